//! Running the code that we write in the programs that it is for.

use std::io::Write;
use std::process::Command;

/// Whether `command` runs. If not, the test is skipped with a word; or fails, where every tool is meant to be there.
pub fn is_installed(command: &[&str], name: &str) -> bool {
    let runs = Command::new(command[0]).args(&command[1..]).output().is_ok_and(|output| output.status.success());
    if !runs {
        assert!(std::env::var_os("DOWNWIND_REQUIRE_TOOLS").is_none(), "{name} is not installed");
        // Unlike eprintln, this is shown for a test that passes.
        let _ = writeln!(std::io::stderr(), "SKIPPED: generated code is not run, since {name} is not installed");
    }
    runs
}

pub const OCTAVE: [&str; 3] = ["octave-cli", "--norc", "--quiet"];

pub fn has_octave() -> bool {
    is_installed(&["octave-cli", "--version"], "Octave")
}

/// Writes `files` to a new folder, runs `commands` there, and returns what the last prints.
pub fn run(files: &[(&str, &str)], commands: &[&[&str]]) -> String {
    let folder = tempfile::tempdir().unwrap();
    for (name, text) in files {
        std::fs::write(folder.path().join(name), text).unwrap();
    }
    let mut printed = String::new();
    for command in commands {
        let program = command[0].strip_prefix("./").map_or(command[0].into(), |built| folder.path().join(built));
        let output = Command::new(program).args(&command[1..]).current_dir(&folder).output().unwrap();
        assert!(output.status.success(), "{command:?}: {}\n{}", String::from_utf8_lossy(&output.stderr), files[0].1);
        printed = String::from_utf8(output.stdout).unwrap();
    }
    printed
}

pub fn numbers(printed: &str) -> Vec<f64> {
    printed.split_whitespace().map(|word| word.parse().unwrap_or_else(|_| panic!("{printed}"))).collect()
}
