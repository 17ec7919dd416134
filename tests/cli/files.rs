//! Output files, pipes, and many programs at once.

use std::fs::{self, File};
use std::io::{self, Read};
use std::process::Stdio;

use pretty_assertions::assert_eq;

use crate::support::{Outcome, Scratch, minilax, run, run_in};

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
fn the_machine_code_of_every_language_runs_the_same() {
    for example in ["minilax/primes.mlx", "pascal/hanoi.pas", "winzig/collatz.wz"] {
        let code = run(&format!("compile examples/{example} --emit machine"), "").ok();
        let folder = Scratch::with(&[("saved.icode", code.as_bytes())]);
        let wanted = run(&format!("run examples/{example}"), "5").ok();
        assert_eq!(run_in(folder.path(), "run saved.icode", "5").ok(), wanted);
    }
}

#[test]
fn a_failed_compilation_keeps_the_old_file() {
    let folder = homework();
    folder.run("compile bad.mlx -o old.icode").fails(1, "not assignment compatible");
    assert_eq!(folder.read("old.icode"), "old");
    assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 4);
}

#[test]
fn the_source_is_never_overwritten() {
    let folder = homework();
    for command in ["compile good.mlx -o", "view good.mlx -o", "check good.mlx --trace-out"] {
        folder.run(&format!("{command} ./good.mlx")).fails(2, "refusing to overwrite");
    }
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
    let mut command = folder.command("run endless.mlx");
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
        let full = File::options().write(true).open("/dev/full").unwrap();
        assert_eq!(Outcome::of(folder.command(&format!("{verb} good.mlx")).stdout(full)).status, 2);
    }
    folder.run("compile good.mlx -o nowhere/good.icode").fails(2, "cannot write");
}

#[test]
fn no_output_replaces_the_file_on_standard_input() {
    let folder = homework();
    for words in ["compile - -o", "run good.mlx --trace-out", "view good.mlx --input - -o"] {
        let mut command = folder.command(&format!("{words} good2.mlx"));
        fs::copy(folder.path().join("good.mlx"), folder.path().join("good2.mlx")).unwrap();
        command.stdin(File::open(folder.path().join("good2.mlx")).unwrap());
        Outcome::of(&mut command).fails(2, "it is standard input");
        assert_eq!(folder.read("good2.mlx"), folder.read("good.mlx"));
    }
}

#[test]
fn a_trace_may_share_the_file_of_standard_output() {
    let folder = homework();
    let mut command = folder.command("run good.mlx --trace-out log");
    Outcome::of(command.stdout(File::create(folder.path().join("log")).unwrap())).ok();
    assert!(folder.read("log").contains("Type") && folder.read("log").ends_with("    7\n"));
}

#[test]
fn a_reader_that_leaves_changes_no_result() {
    let folder = homework();
    let status = |words: &str| {
        let unread = io::pipe().unwrap().1;
        let mut command = folder.command(words);
        Outcome::of(command.stdout(unread.try_clone().unwrap()).stderr(unread)).status
    };
    assert_eq!(status("compile good.mlx --trace-attrs -o old.icode"), 0);
    assert_eq!(folder.read("old.icode"), folder.run("compile good.mlx").ok());
    for words in [
        "compile bad.mlx --trace-attrs",
        "compile bad.mlx --emit ast",
        "run bad.mlx --trace-out -",
        "check good.mlx bad.mlx --trace-attrs",
        "explain bad.mlx 2:1",
        "view bad.mlx -o -",
    ] {
        assert_eq!(status(words), 1, "{words}");
    }
    assert_eq!(status("run endless.mlx --max-steps 100"), 3);
    assert_eq!(status("run endless.mlx --trace-exec"), 0);
    for flag in ["--trace-attrs", "--trace-exec"] {
        let mut command = folder.command(&format!("run good.mlx {flag}"));
        assert_eq!(Outcome::of(command.stderr(io::pipe().unwrap().1)).ok(), "    7\n");
    }
}

#[test]
#[cfg(unix)]
fn a_dangling_link_is_followed() {
    let folder = homework();
    let link = |target, name| std::os::unix::fs::symlink(target, folder.path().join(name)).unwrap();
    link("second", "first");
    link("new.icode", "second");
    folder.run("compile good.mlx -o first").ok();
    assert_eq!(folder.read("new.icode"), folder.run("compile good.mlx").ok());
    link("ring", "ring");
    link("nowhere/new.icode", "lost");
    for name in ["ring", "lost"] {
        folder.run(&format!("compile good.mlx -o {name}")).fails(2, "cannot write");
    }
    assert!(
        ["first", "second", "ring", "lost"].iter().all(|it| folder.path().join(it).is_symlink())
    );
}

#[test]
#[cfg(target_os = "linux")]
fn a_regular_file_among_the_devices_is_replaced() {
    let (folder, file) = (homework(), tempfile::NamedTempFile::new_in("/dev/shm").unwrap());
    fs::write(&file, "old").unwrap();
    folder.run(&format!("compile good.mlx -o {}", file.path().display())).ok();
    assert_eq!(
        fs::read_to_string(&file).unwrap(),
        folder.run("compile good.mlx -o /dev/stdout").ok()
    );
}
