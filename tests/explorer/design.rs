//! The design view.

use downwind::harness::{Journal, Recovery};

use super::{Driven, open};

#[test]
fn a_search_is_set_up_by_keys_and_its_leader_opens() {
    open("RK44")
        .expect("Dl5<Enter>", &["order 5 need at least 6"])
        .expect("3<Enter>lllllk<Enter>", &["f only"])
        .run_until("Optimal: radius 2 with 4 evaluations")
        .expect("", &["╌ upper bound", "▲▲▲▲"])
        .expect("<Enter>", &["designed*", "R(K) 2 ", "order 3", "C compares it with"])
        .expect("u", &["downwind  RK44"]);
}

#[test]
fn the_explorer_answers_while_a_search_runs_and_esc_keeps_its_best() {
    let mut explorer = open("RK44");
    explorer.expect("D16<Enter>l5<Enter><Enter>", &["searching"]).run_until("Best found");
    explorer.expect("]", &["RK44*", "searching"]).expect("<Esc>", &["¬searching", "Best found"]);
    explorer.expect("<Enter>", &["16 stages", "order 5"]);
}

#[test]
fn the_form_opens_on_the_method_and_the_leader_is_compared_with_it() {
    open("SSP33")
        .expect("D", &["stages[3]", "order 3", "work arrays 2", "improve SSP33"])
        .expect("k<Enter>", &[])
        .run_until("radius 2 with")
        .expect("<Enter>C", &["designed", "SSP33", "Compare"]);
}

#[test]
fn a_running_search_shows_in_the_header_and_the_hints_follow_the_focus() {
    let mut explorer = open("DW165");
    let screen = explorer.expect("D<Enter><Tab>", &["¬open the leader", "¬Enter search"]).settle();
    assert!(screen.lines().take(2).any(|header| header.contains("searching")), "{screen}");
    open("RK44").expect("D<Enter><Esc><Esc>", &["¬open the leader", "¬Enter search", "¬← → choose"]);
}

#[test]
fn a_leader_is_asked_about_and_outlives_the_explorer_with_its_form() {
    let folder = tempfile::tempdir().unwrap();
    let journal = || Journal::open(Some(folder.path().to_owned()), || ());
    let mut explorer = open("SSP33");
    explorer.expect("Dk<Enter>", &[]).run_until("radius 2 with").expect("q", &["Quit?", "designed"]);
    journal().record(&explorer.controller.app);

    let mut explorer = open("FE");
    journal().settle(Recovery::Restore, &mut explorer.controller.app);
    explorer
        .expect("", &["designed (restored)*", "R(K) 2 "])
        .expect("D", &["stages[4]", "work arrays 2", "improve designed"]);
}

#[test]
fn esc_stops_a_search_only_in_its_own_pane_and_says_so() {
    let mut explorer = open("SSP95");
    explorer.expect("D<Enter>", &["searching…"]).expect("<Tab><Esc>", &["searching…", "¬stopped"]);
    explorer.expect("<Esc>D<Esc>", &["The search is stopped", "¬searching…"]);
}
