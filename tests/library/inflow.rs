//! What the inflow example claims.

#[path = "../../examples/inflow/advection.rs"]
mod advection;
#[path = "../../examples/inflow/runs.rs"]
mod runs;

use advection::{Advection, Inflow};

#[test]
fn carrying_the_inflow_restores_the_order() {
    for (id, lowered, full) in [("SSP104", 3.3, 3.9), ("DW245-w2", 2.5, 4.8)] {
        let [plain, carried] = [Inflow::AtStageTime, Inflow::Carried].map(|inflow| {
            let error = |cells| runs::with_fixed_step(id, &Advection { cells, inflow }, 0.9, 1.0).unwrap().error;
            ((error(40) / error(80)).log2(), error(80))
        });
        assert!(plain.0 < lowered && carried.0 > full && 20.0 * carried.1 < plain.1, "{id}: {plain:?} {carried:?}");
    }
}

#[test]
fn error_control_finds_the_stable_step() {
    let problem = Advection { cells: 80, inflow: Inflow::Carried };
    for id in ["SSP33", "SSP104"] {
        let controlled = runs::with_error_control(id, &problem, 1e-5, 10.0).unwrap();
        let fixed = runs::with_fixed_step(id, &problem, 1.0, 10.0).unwrap();
        let ratio = controlled.evaluations as f64 / fixed.evaluations as f64;
        assert!(
            ratio < 1.05 && 300 * controlled.rejected < controlled.evaluations && controlled.error < 1e-2,
            "{id}: {ratio}, {}",
            controlled.rejected
        );
    }
}
