//! The real binary: its commands, the examples in the docs, and the explorer in a pseudo-terminal.

mod commands;
mod design;
mod docs;
#[cfg(target_os = "linux")]
mod pty;
#[cfg(target_os = "linux")]
mod terminal;
mod vectors;

const PROGRAM: &str = env!("CARGO_BIN_EXE_downwind");

/// The program, with a data directory that does not exist.
fn downwind(arguments: &[&str]) -> assert_cmd::Command {
    let mut command = assert_cmd::Command::new(PROGRAM);
    command.args(arguments).env("DOWNWIND_DATA", concat!(env!("CARGO_TARGET_TMPDIR"), "/no-data"));
    command
}
