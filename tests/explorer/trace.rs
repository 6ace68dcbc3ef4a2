//! Stepping through the splitting.

use downwind::harness::Explorer;

use super::{Driven, open};

#[test]
fn the_trace_steps_and_keeps_its_place() {
    open("RK44")
        .expect("nn", &["step 3 of", "Split."])
        .expect("]", &["step 3 of"])
        .expect("uN", &["Feasible"])
        .expect(">", &["Stuck at stage 4", "finds no perturbation", "r = 0.69"])
        .expect("=P", &["step 1 of", "r = R^opt"]);
    open("DC4")
        .expect("r0.77<Enter>N", &["Stuck at", "Yet the", "falls short"])
        .expect("m", &["[repaired]", "Feasible"]);
    open("RK44").expect("b", &[]).expect("nn", &["between 0.5 and 0.75"]).expect("<Enter>N", &["r = 0.75", "Stuck"]);
    open("GL2").expect("r3.4<Enter>", &[]).expect("N", &["Undecided"]);
}

#[test]
fn playing_stops_at_the_verdict() {
    let mut explorer = open("RK44");
    explorer.expect(" ", &["step 1 of 5 ▶"]);
    for _ in 0..4 {
        explorer.controller.tick(explorer.controller.due().unwrap());
    }
    assert!(explorer.expect("", &["Feasible"]).controller.due().is_none());
}

#[test]
fn a_long_run_is_summed_up_and_a_new_method_starts_at_its_first_step() {
    let mut explorer = open("GL2");
    explorer.expect("r3.4<Enter>", &[]).expect("N", &["step 11 of 11"]).expect("p", &["Summary. 392 more steps"]);
    explorer.expect("/rk4<Enter>", &["step 1 of"]);
}

#[test]
fn the_step_at_which_the_rules_part_is_marked() {
    let mut explorer = open("DC4");
    explorer.expect("r0.77<Enter>P", &["rules part at"]);
    assert!((0..40).any(|_| explorer.expect("n", &[]).settle().contains("◆ rules part")));
    explorer.expect("", &["this rule adds both sizes"]);
    open("RK44").expect("P", &["¬rules part"]);
}

/// The weights are those of the paper's optimal perturbation of the classical method.
#[test]
fn the_selected_row_is_written_as_its_formula() {
    let formula = "Y₃ = 0.540 uₙ + 0.342 (Y₂ + h/r·F₂) + 0.117 (Y₁ − h/r·F̃₁)";
    open("RK44").expect("<Tab><Tab><Home>jj", &[formula]).expect("N", &["Many perturbations"]);
}

#[test]
fn a_whole_step_fits_as_signs() {
    for (method, stages, size) in [("PD8", 13, (80, 24)), ("rkc2:35", 35, (140, 45))] {
        let mut explorer = Explorer::open(method, size.0, size.1).unwrap();
        for keys in ["P", "n", "n", "n", "N"] {
            let screen = explorer.expect(keys, &["[signs]", "α^down["]).settle();
            let rows: Vec<&str> = screen.lines().filter_map(|line| line.split(" │ ").nth(1)).collect();
            assert_eq!((rows.len(), rows[stages].replace(' ', "").chars().count()), (stages + 1, stages), "{screen}");
        }
    }
}
