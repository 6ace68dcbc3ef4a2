//! Whole tasks, by keys alone, on a small screen and on a large one.

use downwind::harness::{Effect, Explorer};

use super::Driven;

fn at_both_sizes(journey: fn(&mut Explorer)) {
    for (width, height) in [(80, 24), (140, 45)] {
        journey(
            Explorer::open("RK44", width, height).unwrap().expect("", &["v views", "n step", "L lock", "e export"]),
        );
    }
}

#[test]
fn a_student_learns_why_rk44_is_not_ssp_and_follows_the_trace_of_pd8() {
    at_both_sizes(|explorer| {
        explorer
            .expect("", &["a[3,1] = 0 but a[3,2]·a[2,1] > 0", "α[3,1] < 0"])
            .expect("?<Tab>", &["the paper", "the sweep"])
            .expect("<Esc>nnn<Esc>/pd8<Enter>", &["downwind  PD8"])
            .expect("P", &["step 1 of", "weights are negative", "[signs]"])
            .expect("nn", &["Split.", "was -"])
            .expect("jj", &["h/r·F"])
            .expect("z", &["Split.", "¬Tableau"])
            .expect("N", &["Feasible", "0.013"])
            .expect("<Esc><Esc>", &["Tableau"]);
    });
}

#[test]
fn an_author_finds_the_best_fifth_order_method_and_exports_its_step() {
    at_both_sizes(|explorer| {
        explorer
            .expect("/p=5 s<=9 best<Enter>", &["downwind  SSP95"])
            .expect("y", &["[best buy, not convex]", "9 evaluations"])
            .press("<Enter>");
        let Some(Effect::Copy(step)) = explorer.controller.app.outbox.effects.pop() else {
            panic!("nothing was copied")
        };
        assert!(step.contains("void rk_step(") && step.contains("h <= 2.6957"), "{step}");
    });
}

/// The method is the classical one with a spare stage. Spiteri and Ruuth's 1.508 is the optimum without f̃.
#[test]
fn a_designer_types_a_method_with_a_parameter_locks_its_order_and_improves_it() {
    at_both_sizes(|explorer| {
        explorer
            .expect("<C-n>5<Enter>1/2<Enter>0 1/2<Enter>0 0 1<Enter>theta<Enter>", &["Make 'theta' a parameter"])
            .expect("1/4<Enter><Enter><Enter><Enter>1/6 1/3 1/3 1/6 0<Enter>", &["order 4", "R^opt 0.685016"])
            .expect("Lj]", &["order 4  locked", "theta = 0.26"])
            .expect("D", &["improve new"])
            .expect("lll0<Enter>lllk<Enter>", &["f only"])
            .run_until("radius 1.508")
            .expect("<Enter>", &["designed*", "R(K) 1.508", "order 4", "5 stages"]);
    });
}

/// Kraaijevanger's method of four stages has the radius 2 in two arrays.
#[test]
fn an_author_pastes_ssp33_and_leaves_with_a_better_step_in_the_same_memory() {
    at_both_sizes(|explorer| {
        explorer
            .paste("u1 = u + dt*L(u)\nu2 = 3/4*u + 1/4*(u1 + dt*L(u1))\nu = 1/3*u + 2/3*(u2 + dt*L(u2))\n")
            .expect("", &["order 3", "R(K) 1 "])
            .expect("Dk<Enter>", &["work arrays 2"])
            .run_until("radius 2 with")
            .expect("<Enter>y", &["2 work arrays"])
            .press("<Enter>");
        let Some(Effect::Copy(step)) = explorer.controller.app.outbox.effects.pop() else {
            panic!("nothing was copied")
        };
        assert!(step.contains("void rk_step(") && step.contains("h <= 2 h0") && step.contains("RK_WORK 2\n"), "{step}");
    });
}

#[test]
fn an_author_of_a_dg_code_finds_what_beats_ck45() {
    at_both_sizes(|explorer| {
        explorer.expect("/CK45-2N<Enter>@dg3<Enter>", &["downwind  CK45-2N", "dg3"]).expect("W", &["SSP104", "saves"]);
    });
}

#[test]
fn a_student_steps_through_the_splitting_of_dp5_to_its_verdict() {
    at_both_sizes(|explorer| {
        explorer
            .expect("/dp5<Enter>n", &["step 2 of", "Shift."])
            .expect("n", &["Split."])
            .expect("N", &["Feasible", "0.040768"]);
    });
}
