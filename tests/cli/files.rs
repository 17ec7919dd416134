//! Output files, pipes, and many programs at once.

use std::io::Read;
use std::process::{Command, Stdio};

use pretty_assertions::assert_eq;

use crate::support::{BINARY, Scratch, minilax, run};

fn homework() -> Scratch {
    let [good, bad, endless] = ["WRITE (7)", "i := b", "WHILE TRUE DO WRITE (1) END"].map(minilax);
    Scratch::with(&[
        ("good.mlx", good.as_bytes()),
        ("bad.mlx", bad.as_bytes()),
        ("endless.mlx", endless.as_bytes()),
        ("old.icode", b"old"),
    ])
}

#[test]
fn a_saved_listing_runs() {
    let folder = homework();
    assert_eq!(folder.run("compile good.mlx -o old.icode").ok(), "");
    assert_eq!(folder.read("old.icode"), folder.run("compile good.mlx").ok());
    assert_eq!(folder.run("run old.icode").ok(), "    7\n");
}

#[test]
fn a_failed_compilation_keeps_the_old_file() {
    let folder = homework();
    folder.run("compile bad.mlx -o old.icode").fails(1, "not assignment compatible");
    assert_eq!(folder.read("old.icode"), "old");
    assert_eq!(std::fs::read_dir(folder.path()).unwrap().count(), 4);
}

#[test]
fn the_source_is_never_overwritten() {
    let folder = homework();
    for command in ["compile good.mlx -o", "view good.mlx -o", "check good.mlx --trace-out"] {
        folder.run(&format!("{command} ./good.mlx")).fails(2, "refusing to overwrite");
    }
    let mut command = Command::new(BINARY);
    command.current_dir(folder.path()).args(["compile", "-", "-o", "good.mlx"]);
    command.stdin(std::fs::File::open(folder.path().join("good.mlx")).unwrap());
    assert_eq!(command.output().unwrap().status.code(), Some(2));
    assert_eq!(folder.read("good.mlx"), minilax("WRITE (7)"));
}

#[test]
fn check_reports_on_each_file() {
    let outcome = homework().run("check good.mlx bad.mlx missing.mlx endless.mlx");
    let verdicts = "good.mlx: ok\nbad.mlx: 1 error\nmissing.mlx: not checked\nendless.mlx: ok\n";
    assert_eq!((outcome.status, outcome.out.as_str()), (2, verdicts));
}

#[test]
fn a_closed_pipe_ends_quietly() {
    let folder = homework();
    let mut command = Command::new(BINARY);
    command.current_dir(folder.path()).args(["run", "endless.mlx"]);
    let mut child = command.stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    child.stdout.take().unwrap().read_exact(&mut [0; 6]).unwrap();
    let output = child.wait_with_output().unwrap();
    assert_eq!((output.status.code(), output.stderr), (Some(0), vec![]));
}

#[test]
#[cfg(target_os = "linux")]
fn a_failed_write_is_exit_2() {
    let folder = homework();
    for verb in ["compile", "run", "--help"] {
        let full = std::fs::File::options().write(true).open("/dev/full").unwrap();
        let mut command = Command::new(BINARY);
        command.current_dir(folder.path()).args([verb, "good.mlx"]).stdout(full);
        assert_eq!(command.output().unwrap().status.code(), Some(2));
    }
    folder.run("compile good.mlx -o nowhere/good.icode").fails(2, "cannot write");
}

#[test]
fn completions_name_the_flags() {
    for shell in ["bash", "zsh", "fish"] {
        assert!(run(&format!("completions {shell}"), "").ok().contains("trace-attrs"));
    }
}
