//! Whole tasks, by keys alone, on a small screen and on a large one.

use downwind::harness::{Effect, Explorer};

use super::Driven;

fn at_both_sizes(journey: fn(&mut Explorer)) {
    for (width, height) in [(80, 24), (140, 45)] {
        journey(Explorer::open("RK44", width, height).unwrap().expect("", &["v views", ": commands"]));
    }
}

#[test]
fn a_student_learns_why_rk44_is_not_ssp_and_follows_the_trace_of_pd8() {
    at_both_sizes(|explorer| {
        explorer
            .expect("", &["a[3,1] = 0 but a[3,2]·a[2,1] > 0, so α[3,1] < 0 for every r"])
            .expect("?", &["the paper", "the sweep"])
            .expect("<Esc>nnn<Esc>/pd8<Enter>", &["downwind  PD8"])
            .expect("P", &["step 1 of", "weights are negative", "i signs"])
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
            .expect("y", &["[the best buy]", "9 evaluations"])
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
            .expect("Dhk", &["improve[new]"])
            .expect("hk<Enter>", &["f only"])
            .run_until("radius 1.508")
            .expect("<Enter>", &["designed*", "R(K) 1.508", "order 4", "5 stages"]);
    });
}
