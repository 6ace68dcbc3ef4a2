//! The explorer on a real terminal: losing it, sparing it, and giving it back.

use std::path::Path;

use rustix::process::Signal;
use tempfile::tempdir;

use crate::pty::Terminal;

fn start(script: &str, data: &Path) -> Terminal {
    let mut terminal = Terminal::run(script, data, (120, 36), true);
    terminal.wait_for("R^opt");
    terminal
}

fn explore(data: &Path) -> Terminal {
    start("exec $0 RK44", data)
}

fn journals(data: &Path) -> Vec<String> {
    let files = std::fs::read_dir(data.join("unsaved")).into_iter().flatten().flatten().map(|file| file.path());
    files
        .filter(|path| path.extension().is_some_and(|extension| extension == "json"))
        .filter_map(|path| std::fs::read_to_string(path).ok())
        .collect()
}

fn assert_edit_is_offered(data: &Path) {
    let mut next = start("exec $0 FE", data);
    next.wait_for("unsaved edits to RK44").send("y").wait_for("R^opt 0.650629").send("q").wait_for("Quit?").send("d");
    assert_eq!((next.status(), journals(data).len()), (Some(0), 0));
}

#[test]
fn an_edit_and_its_undoing_leave_the_terminal_as_it_was() {
    let data = tempdir().unwrap();
    let mut terminal = explore(data.path());
    terminal
        .wait_for("0.685016")
        .send("1\r")
        .wait_for("R^opt 0.650629")
        .wait_for("order 1")
        .send("u")
        .wait_for("R^opt 0.685016");
    assert!(!terminal.is_restored());
    let sent = String::from_utf8_lossy(&terminal.bytes).into_owned();
    assert!(sent.contains("\x1b[36") && !sent.contains("[38;5;"), "only the 16 basic colours are used");
    assert_eq!(terminal.send("q").status(), Some(0));
    assert!(terminal.is_restored());
}

#[test]
fn a_lost_terminal_ends_the_program_and_keeps_the_edit_in_progress() {
    for (script, controlling) in [("exec $0", true), ("trap '' HUP; exec $0", true), ("trap '' HUP; exec $0", false)] {
        let data = tempdir().unwrap();
        let mut terminal = Terminal::run(script, data.path(), (120, 36), controlling);
        assert_eq!(
            terminal.wait_for("0.685016").send("1").wait_for("0.650629").hang_up().status(),
            Some(129),
            "{script}"
        );
        assert_edit_is_offered(data.path());
    }
}

#[test]
fn edits_survive_signals() {
    for (signal, status) in [(Signal::TERM, Some(143)), (Signal::INT, Some(130)), (Signal::KILL, None)] {
        let data = tempdir().unwrap();
        let mut terminal = explore(data.path());
        terminal
            .send("1\r")
            .wait_until("the journal", |_| journals(data.path()).iter().any(|journal| journal.contains("- [1]")));
        assert_eq!(terminal.signal(signal).status(), status);
        assert!(status.is_none() || terminal.is_restored());
        assert_edit_is_offered(data.path());
    }
}

#[test]
fn two_explorers_keep_their_edits_apart() {
    let data = tempdir().unwrap();
    let mut first = explore(data.path());
    first.send("1\r").wait_until("one journal", |_| journals(data.path()).len() == 1);
    let mut second = explore(data.path());
    second.send("2\r").wait_until("two journals", |_| journals(data.path()).len() == 2);
    assert_eq!((second.send("q").wait_for("Quit?").send("d").status(), first.hang_up().status()), (Some(0), Some(129)));
    assert_edit_is_offered(data.path());
}

#[test]
fn control_z_suspends_and_control_c_quits() {
    let data = tempdir().unwrap();
    explore(data.path()).send("\x1a").wait_for("no shell to suspend to");
    let mut terminal = start("set -m; $0; echo in the shell; read line; fg", data.path());
    assert!(terminal.send("\x1a").wait_for("in the shell").is_restored());
    terminal.send("\n").wait_for("0.685016").send("1").wait_for("0.650629").send("\x03").wait_for("R^opt 0.685016");
    assert_eq!(terminal.send("\x03").status(), Some(130));
    assert!(terminal.is_restored());
}

#[test]
fn a_slow_line_is_spared() {
    let data = tempdir().unwrap();
    let mut terminal = explore(data.path());
    terminal.wait_for("Proven").wait_until_idle();
    let moving = terminal.send("j").wait_until_idle();
    terminal.send("k").wait_for("a[2,1]").wait_until_idle();
    let nudging = terminal.send("]").wait_until_idle();
    println!("moving {moving} bytes, nudging {nudging}");
    assert!((1..400).contains(&moving) && (1..4000).contains(&nudging), "{moving} and {nudging} bytes");

    let before = terminal.bytes.len();
    terminal.send(&"]".repeat(200)).wait_for("a[2,1] = 2.51").wait_until_idle();
    let burst = String::from_utf8_lossy(&terminal.bytes[before..]).into_owned();
    assert!(burst.matches("\x1b[?2026h").count() < 100 && !burst.contains("\x1b[2J"), "the burst was not drained");
}

#[test]
fn the_clipboard_is_reached_by_osc_52_and_a_paste_is_not_keys() {
    let data = tempdir().unwrap();
    let mut terminal = explore(data.path());
    terminal.send("yjulia\r").wait_for("clipboard (OSC 52)");
    // "# Runge-K" in base 64.
    assert!(String::from_utf8_lossy(&terminal.bytes).contains("\x1b]52;c;IyBSdW5nZS1L"));
    terminal.send("\x1b[200~qy\x1b[201~").wait_for("Nothing was pasted");
    terminal.send("\x1b[200~0 |\r1/2 | 1/2\r---\r | 0 1\x1b[201~").wait_for("R^opt 0.732050");
}

#[test]
fn no_color_sets_no_colour_and_keeps_the_selection() {
    let data = tempdir().unwrap();
    let mut terminal = start("NO_COLOR=1 exec $0", data.path());
    let screen = terminal.wait_for("Proven").screen();
    let cells: Vec<_> = (0..36).flat_map(|row| (0..120).filter_map(move |column| screen.cell(row, column))).collect();
    assert!(cells.iter().all(|cell| cell.fgcolor() == vt100::Color::Default));
    assert_eq!(cells.iter().filter(|cell| cell.inverse()).map(|cell| cell.contents()).collect::<String>(), "[1/2]");
}

#[test]
fn a_flag_or_a_locale_makes_everything_ascii() {
    for script in ["exec $0 --ascii", "LC_ALL=C exec $0"] {
        let data = tempdir().unwrap();
        assert!(start(script, data.path()).send("g").wait_for("order bound").bytes.is_ascii(), "{script}");
    }
}

#[test]
fn resizing_the_mouse_and_standard_input() {
    let data = tempdir().unwrap();
    let mut terminal = start("echo 'A = [0 0; 1/2 0]; b = [0 1]' | $0 -", data.path());
    terminal
        .wait_for("0.732050")
        .resize(1, 1)
        .resize(40, 10)
        .wait_for("Needs 60")
        .resize(80, 24)
        .wait_for("Bounds  Shu");
    // A click on the tab of the trace.
    let row = terminal.screen().rows(0, 80).position(|row| row.contains("Bounds  Shu")).unwrap();
    terminal.send(&format!("\x1b[<0;24;{}M", row + 1)).wait_for("step 1 of");
    terminal
        .send("M")
        .wait_until("no mouse", |terminal| terminal.screen().mouse_protocol_mode() == vt100::MouseProtocolMode::None);
    assert_eq!(terminal.send("q").status(), Some(0));
}

#[test]
fn slow_work_shows_progress_and_can_be_cancelled() {
    let data = tempdir().unwrap();
    let mut terminal = start("exec $0 rkc2:200", data.path());
    terminal.send("vproof\r").wait_for("proving").wait_for("Esc cancels");
    terminal.send("\x1b").wait_for("Cancelled").wait_until_idle();
    let mut command = Terminal::run("exec $0 certify rkc2:200", data.path(), (80, 24), true);
    command.wait_for("proving [");
}

#[test]
fn keys_that_a_slow_line_splits_or_joins_never_change_the_method() {
    let data = tempdir().unwrap();
    let mut terminal = explore(data.path());
    for (packets, then) in [(["\x1b", "[", "B"], "a[3,1] = 0"), (["\x1b", "O", "A"], "a[2,1] = 1/2")] {
        for packet in packets {
            terminal.send(packet);
            std::thread::sleep(std::time::Duration::from_millis(30));
        }
        terminal.wait_for(then);
    }
    terminal.send("7").wait_for("a[2,1] = 7").send("\x1b\x1b[B").wait_for("a[3,1] = 0");
    terminal.send("7").wait_for("a[3,1] = 7").send("\x1b\r").wait_for("a[3,1] = 0").send("\x1b").wait_for("? help");
    terminal.send("Runge and Kutta, 1901 [X]\r").wait_for("Nothing was pasted");
    // With an edit, this would ask a question instead.
    assert_eq!(terminal.send("q").status(), Some(0));
}

#[test]
fn a_tableau_pasted_without_brackets_opens() {
    let data = tempdir().unwrap();
    explore(data.path()).send("A = [0 0; 1/2 0]\rb = [0 1]\r").wait_for("R^opt 0.732050").wait_for("pasted*");
}

#[test]
fn edits_that_cannot_be_kept_are_warned_of_and_never_left_on_that_promise() {
    let data = tempfile::NamedTempFile::new().unwrap();
    let mut terminal = explore(data.path());
    terminal.send("7\r").wait_for("will not survive").send("q").wait_for("Quit?").send("k").wait_for("cannot be kept");
    assert_eq!(terminal.signal(Signal::TERM).status(), Some(143));
    assert!(terminal.screen().contents().contains("- [7]"));
}

#[test]
fn alt_and_unknown_sequences_never_change_the_method() {
    let data = tempdir().unwrap();
    let mut terminal = explore(data.path());
    terminal
        .send("7")
        .wait_for("a[2,1] = 7")
        .send("\x1b]11;rgb:1e1e/1e1e/1e1e\x07")
        .send("\x1b[3$5")
        .wait_for("a[2,1] = 75");
    terminal.send("\x1bb").send("\x1b[F").send("1").wait_for("a[2,1] = 751").send("\x1b\x7f").wait_until_idle();
    terminal.send("2").wait_for("a[2,1] = 2").wait_for("Enter commit").send("\x1b").wait_for("a[2,1] = 1/2");
    assert_eq!(terminal.send("q").status(), Some(0));
}

#[test]
fn keys_in_one_packet_keep_their_enter() {
    let data = tempdir().unwrap();
    explore(data.path()).send("/").wait_for("Enter open").send("p=4 s<=5\rF").wait_for("Frontier");
}

#[test]
fn keys_typed_before_a_question_do_not_answer_it() {
    let data = tempdir().unwrap();
    let mut first = explore(data.path());
    first.send("1\r").wait_until("the journal", |_| journals(data.path()).len() == 1);
    first.send("qd").wait_for("Quit?");
    assert_eq!(first.hang_up().status(), Some(129));

    let mut late = Terminal::run("sleep 0.3; exec $0", data.path(), (120, 36), true);
    late.send("dy").wait_for("Restore unsaved edits?").send("/dp5").wait_until_idle();
    assert_eq!(late.hang_up().status(), Some(129));
    assert_edit_is_offered(data.path());
}
