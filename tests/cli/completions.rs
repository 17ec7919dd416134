//! The completion scripts.

use crate::support::run;

/// What Bash offers for the last word of `line`.
#[cfg(unix)]
fn offers(line: &str) -> String {
    const COMPLETE: &str = r#"
        eval "$("$0" completions bash)"
        COMP_WORDS=(minilax-ag "$@") COMP_CWORD=$#
        [[ $(complete -p minilax-ag) =~ -F\ ([^ ]+) ]]
        "${BASH_REMATCH[1]}" minilax-ag "${COMP_WORDS[$#]}" "${COMP_WORDS[$# - 1]}"
        echo "${COMPREPLY[*]}"
    "#;
    let mut bash = std::process::Command::new("bash");
    bash.args(["-c", COMPLETE, crate::support::BINARY]).args(line.split(' '));
    crate::support::Outcome::of(bash.current_dir(crate::support::ROOT)).ok().trim().to_owned()
}

#[test]
#[cfg(unix)]
fn bash_completes_commands_flags_and_values() {
    assert_eq!(offers("ch"), "check");
    assert_eq!(offers("run --trace-e"), "--trace-exec");
    assert_eq!(offers("compile p.mlx --emit a"), "ast attrs");
    assert_eq!(offers("check --lang pasc"), "pascal");
    assert_eq!(offers("help ex"), "explain");
    assert_eq!(offers("run exam"), "", "with no offer, Bash completes a file's name");
}

#[test]
fn the_other_scripts_are_for_this_command() {
    assert!(run("completions zsh", "").ok().starts_with("#compdef minilax-ag\n"));
    let fish = run("completions fish", "").ok();
    let is_flag = |it: &&str| it.contains(" -l trace-exec ");
    assert!(fish.lines().find(is_flag).unwrap().starts_with("complete -c minilax-ag "));
}
