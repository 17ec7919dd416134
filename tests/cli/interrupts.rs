//! Ctrl-C and SIGTERM.

use std::fs;
use std::io::{BufRead, BufReader};
use std::os::unix::process::ExitStatusExt;
use std::process::{Command, Stdio};

use crate::support::{Scratch, minilax};

const SIGNALS: [i32; 2] = [2, 15];

/// Sends the signal once standard error has shown `cue`, and gives standard output.
fn interrupt(mut command: Command, cue: &str, signal: i32) -> String {
    let pipe = Stdio::piped;
    let mut child = command.stdin(pipe()).stdout(pipe()).stderr(pipe()).spawn().unwrap();
    let (_open_input, mut errors) =
        (child.stdin.take(), BufReader::new(child.stderr.take().unwrap()));
    assert!((&mut errors).lines().any(|line| line.unwrap().contains(cue)));
    // Time for a program to get from the cue to its loop.
    std::thread::sleep(std::time::Duration::from_secs(1));
    let kill = format!("kill -{signal} {}", child.id());
    assert!(Command::new("sh").args(["-c", &kill]).status().unwrap().success());
    let output = child.wait_with_output().unwrap();
    assert_eq!(output.status.signal(), Some(signal));
    String::from_utf8(output.stdout).unwrap()
}

#[test]
fn the_output_so_far_is_written() {
    let program = minilax("WRITE (7); WHILE TRUE DO i := 1 END");
    let folder = Scratch::with(&[("p.mlx", program.as_bytes())]);
    for signal in SIGNALS {
        let command = folder.command("run p.mlx --trace-attrs=CodeSize");
        assert_eq!(interrupt(command, "CodeSize", signal), "    7\n");
    }
}

#[test]
fn no_temporary_file_stays() {
    let folder = Scratch::with(&[("p.mlx", minilax("i := b").as_bytes()), ("log", b"old")]);
    for signal in SIGNALS {
        interrupt(folder.command("check p.mlx - --trace-out log"), "error", signal);
        assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 2);
        assert_eq!(folder.read("log"), "old");
    }
}
