//! The design view.

use super::{Driven, open};

#[test]
fn a_search_is_set_up_by_keys_and_its_leader_opens() {
    open("RK44")
        .expect("D4<Enter>", &["order 5 need at least 6"])
        .expect("l3<Enter>llk<Enter>", &["f only"])
        .run_until("Optimal: radius 2 with 4 evaluations")
        .expect("", &["upper bound", "for the same work", "▲▲▲▲"])
        .expect("<Enter>", &["designed*", "R(K) 2 ", "order 3", "Proven"])
        .expect("u", &["downwind  RK44"]);
}

#[test]
fn the_explorer_answers_while_a_search_runs_and_esc_keeps_its_best() {
    let mut explorer = open("RK44");
    explorer.expect("D16<Enter><Enter>", &["searching"]).run_until("Best found");
    explorer.expect("]", &["RK44*", "searching"]).expect("<Esc>", &["¬searching", "Best found"]);
    explorer.expect("<Enter>", &["16 stages", "order 5"]);
}
