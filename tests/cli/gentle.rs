//! `gentle`, as far as files, streams and exit statuses go. The language is tested in `src/gentle`.

use crate::support::{Scratch, files, read, run, run_in};

const WRITER: &str = "'use' names 'token' Word 'action' OpenOutput(STRING) 'action' Put(STRING)
    'root' Word Target(-> Name) OpenOutput(Name) Put(\"new\") print(1 / 0)";

/// A specification that writes to `target`, and then has a run-time error.
fn writing_to(target: &str) -> Scratch {
    let names = format!(
        "'module' names 'export' Target 'action' Target(-> STRING) 'rule' Target(-> {target:?})"
    );
    Scratch::with(&[
        ("a.g", WRITER.as_bytes()),
        ("names.g", names.as_bytes()),
        ("Word.t", b"[a-z]+ { yysetpos(); return Word; }"),
        ("input", b"word"),
        ("old", b"old"),
    ])
}

#[test]
fn what_was_written_before_a_fault_is_kept() {
    let scratch = writing_to("old");
    scratch.run("gentle a.g input").fails(3, "division by zero");
    assert_eq!(scratch.read("old"), "new");
}

#[test]
fn open_output_replaces_neither_the_specification_nor_its_input() {
    for name in ["a.g", "./names.g", "Word.t", "input"] {
        let scratch = writing_to(name);
        let before = scratch.read(name);
        scratch.run("gentle a.g input").fails(2, "refusing to overwrite");
        assert_eq!(scratch.read(name), before);
    }
    writing_to("no/folder").run("gentle a.g input").fails(2, "a.g:2:33");
}

#[test]
fn a_closed_pipe_ends_the_run_unless_it_may_write_files() {
    let count =
        "'action' Count(INT) 'rule' Count(N): gt(N, 0) print(N) Count(N - 1) 'rule' Count(_)";
    let endless = format!("{count} 'root' Count(1000000000)");
    let writing = format!(
        "{count} 'action' OpenOutput(STRING) 'action' PutI(INT)
         'root' Count(50000) OpenOutput(\"file\") PutI(7)"
    );
    let scratch = Scratch::with(&[("a.g", endless.as_bytes()), ("b.g", writing.as_bytes())]);
    for command in ["gentle a.g", "gentle b.g"] {
        let (reader, writer) = std::io::pipe().unwrap();
        drop(reader);
        assert!(scratch.command(command).stdout(writer).status().unwrap().success(), "{command}");
    }
    assert_eq!(scratch.read("file"), "7");
}

#[test]
fn the_input_is_a_file_or_standard_input() {
    let scratch = Scratch::with(&[
        ("sum.g", b"\xEF\xBB\xBF'token' Number(-> INT)\r\n'root' Number(-> A) Number(-> B) print(A + B)\r\n"),
        ("wide", b"\xFF\xFE1\0\r\0\n\x002\0"),
    ]);
    assert_eq!(scratch.run("gentle sum.g wide").ok(), "3\n");
    assert_eq!(run_in(scratch.path(), "gentle sum.g", "3 4").ok(), "7\n");
    assert_eq!(scratch.run("gentle sum.g missing --check").ok(), "");
    scratch.run("gentle sum.g").fails(1, "found the end of the input");
    scratch.run("gentle sum.g missing").fails(2, "cannot read missing");
    scratch.run("gentle sum.g wide --max-steps 0").fails(3, "limit of 0 steps");
    assert_eq!(run("gentle -", "'root' print(5)").ok(), "5\n");
    run("gentle -", "'root' \"x\"").fails(2, "cannot be both");
}

#[test]
fn tiny_in_gentle_agrees_with_the_tests_of_its_folder() {
    let programs = files("examples/tiny/tests");
    assert!(!programs.is_empty());
    for path in programs {
        let text = read(&path);
        let says = |key: &str| -> Vec<&str> {
            text.lines()
                .filter_map(|line| line.split_once(key))
                .flat_map(|it| it.1.split(" | "))
                .collect()
        };
        let compiled = run("gentle examples/gentle/tiny/tiny.g", text.clone());
        if says("// error: ").is_empty() {
            let scratch = Scratch::with(&[("a.icode", compiled.ok().as_bytes())]);
            let ran = run_in(scratch.path(), "run a.icode", says("// in: ").join("\n"));
            assert_eq!(ran.out.lines().collect::<Vec<_>>(), says("// out: "), "{path:?}");
        } else {
            compiled.fails(1, "error");
        }
    }
}
