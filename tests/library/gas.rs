//! What the gas example claims.

#[path = "../../examples/gas/runs.rs"]
mod runs;
#[path = "../../examples/gas/scheme.rs"]
mod scheme;

use runs::{Integrator, METHODS};

#[test]
fn the_fifth_order_shows_and_costs_less_than_the_third() {
    let [third, fourth, fifth] = METHODS.map(|id| {
        let mut integrator = Integrator::new(id).unwrap();
        assert_eq!(integrator.work_arrays(), 2, "{id}");
        let (_, coarse) = integrator.smooth_flow(160);
        let (evaluations, error) = integrator.smooth_flow(320);
        ((coarse / error).log2(), evaluations, error)
    });
    assert!((2.9..3.5).contains(&third.0) && fourth.0 > 3.9 && fifth.0 > 4.9, "{third:?} {fourth:?} {fifth:?}");
    assert!(fifth.1 < third.1 && 10.0 * fifth.2 < third.2 && fifth.2 < fourth.2, "{third:?} {fourth:?} {fifth:?}");
}

#[test]
fn the_gas_stays_a_gas_at_the_guaranteed_step_and_not_far_past_it() {
    for id in METHODS {
        let mut integrator = Integrator::new(id).unwrap();
        let found = integrator.shock_tube(1.0);
        assert!(found.density > 0.0 && found.density < 0.07 && found.pressure > 0.0 && found.speed <= 1.0, "{id}");
        let found = integrator.shock_tube(40.0);
        assert!(found.density.min(found.pressure) < 0.0, "{id}");
    }
}
