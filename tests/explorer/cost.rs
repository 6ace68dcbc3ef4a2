//! The staircase, and what a chosen stair changes.

use super::{Driven, copied, open};

#[test]
fn the_bounds_pane_names_the_best_buy() {
    open("SSP54")
        .expect("", &["costs more than it gains"])
        .expect("<Tab>", &["Best buy: none; leave it unperturbed", "60% more work"]);
    open("SSP95").expect("<Tab>", &["Best buy: 2.6957", "9 evaluations"]);
    open("GL2").expect("$", &["not offered for implicit"]).expect("e", &["The perturbation has huge", "¬time step"]);
}

#[test]
fn a_chosen_stair_reaches_the_form_the_experiments_and_the_exports() {
    let mut explorer = open("SSP75");
    explorer
        .expect("$", &["▲▲▼▲▲▲▲"])
        .expect(">>", &["best within 11: radius 1.228744"])
        .expect("<Esc><Esc>", &["r = 1.228744"]);
    assert!(copied(&mut explorer, "y<Enter>").contains("h <= 1.228744 h0"));
    explorer.expect(":advection<Enter>", &["guaranteed 1.228"]).expect("$=", &["¬best within"]);
}

#[test]
fn each_export_is_what_its_label_says() {
    let mut explorer = open("RK44");
    let text = copied(&mut explorer, "y<Tab>yaml<Enter>");
    explorer.paste(&text).expect("<Tab>", &["Your K̃: 0.68501"]);
    assert!(copied(&mut explorer, "yyaml<Enter>").contains("A_tilde"));
    assert!(!copied(&mut explorer, "y<Shift-Tab>yaml<Enter>").contains("A_tilde"));
}
