//! `design`, as a process.

use crate::downwind;

fn printed(line: &str, threads: &str) -> String {
    let output =
        downwind(&line.split_whitespace().collect::<Vec<_>>()).env("RAYON_NUM_THREADS", threads).output().unwrap();
    assert!(output.status.success(), "{line}");
    String::from_utf8(output.stdout).unwrap()
}

#[test]
fn the_result_is_the_same_on_any_number_of_threads_and_its_file_says_how_to_find_it_again() {
    let line = "design --stages 8 --order 5 --seed 3 --starts 70";
    let text = printed(line, "1");
    assert_eq!(text, printed(line, "5"));
    let command = text.split_once("downwind design").unwrap().1.lines().next().unwrap().trim_end_matches('"');
    let form = |text: &str| text.split_once("shu_osher").unwrap().1.to_owned();
    assert_eq!(form(&printed(&format!("design{command}"), "2")), form(&text));
}

#[cfg(target_os = "linux")]
#[test]
fn ctrl_c_delivers_the_best_so_far() {
    let data = tempfile::tempdir().unwrap();
    let line =
        format!("exec $0 design --stages 12 --order 5 --seconds 600 --output {}/best.yaml", data.path().display());
    let mut terminal = crate::pty::Terminal::run(&line, data.path(), (120, 36), true);
    assert_eq!(terminal.wait_for("Best found").send("\x03").wait_for("Wrote").status(), Some(0));
    assert!(printed(&format!("show {}/best.yaml", data.path().display()), "1").contains("12 stages · order 5"));
}
