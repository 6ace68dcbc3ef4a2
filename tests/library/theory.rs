//! Order, stability, families and time stepping, against closed forms.

use std::cell::Cell;

use downwind::{Algorithm, Bivariate, Control, Error, Method, Perturbation, Properties, Stepper};

use crate::support::*;

fn properties(method: &Method) -> Properties {
    Properties::new(method, &report(method), &Control::new()).unwrap()
}

#[test]
fn every_built_in_method_has_the_order_it_claims() {
    assert!(downwind::method_ids().count() >= 56);
    for id in downwind::method_ids() {
        let text = std::fs::read_to_string(format!("{}/methods/{id}.yaml", env!("CARGO_MANIFEST_DIR"))).unwrap();
        let claim = text.lines().find_map(|line| line.strip_prefix("order: ")).unwrap();
        assert_eq!(report(&method(id)).order.order.to_string(), claim, "{id}");
        for alias in text
            .lines()
            .filter_map(|line| line.strip_prefix("aliases: ["))
            .flat_map(|list| list.trim_end_matches(']').split(", "))
        {
            assert_eq!(method(&alias.to_uppercase()), method(id), "{alias}");
        }
    }
}

/// Telling which method a tableau is passes over the others by their size, and relies on this.
#[test]
fn in_the_catalog_only_an_error_estimate_has_stages_that_b_does_not_need() {
    for id in downwind::method_ids() {
        let text = std::fs::read_to_string(format!("{}/methods/{id}.yaml", env!("CARGO_MANIFEST_DIR"))).unwrap();
        let tableau = method(id).tableau();
        let a = tableau.a();
        let stages = tableau.stages();
        let mut needed: Vec<bool> = tableau.b().iter().map(|&weight| weight != 0.0).collect();
        for _ in 0..stages {
            needed = (0..stages).map(|j| needed[j] || (0..stages).any(|i| needed[i] && a[i][j] != 0.0)).collect();
        }
        let idle = needed.iter().filter(|&&is_needed| !is_needed).count();
        let has_estimate = text.contains("\nb_hat:") || text.contains("\nb_error:");
        assert!(idle <= if has_estimate { stages / 2 } else { 0 }, "{id} has {idle} such stages");
    }
}

#[test]
fn few_digits_are_forgiven_but_a_small_edit_is_not() {
    let rounded = report(&read("A: [[], [0.5], [0, 0.5], [0, 0, 1]]\nb: [0.1667, 0.3333, 0.3333, 0.1667]")).order;
    assert!(rounded.order == 4 && rounded.residual > 1e-4);
    let edited = report(&read("A: [[], [0.501], [0, 1/2], [0, 0, 1]]\nb: [1/6, 1/3, 1/3, 1/6]")).order;
    assert_eq!((edited.order, edited.first_failure().unwrap().as_str()), (1, "b·c = 1/2 fails (it is 0.500333)"));
}

#[test]
fn families_have_their_orders_radii_and_intervals() {
    for (id, order, radius) in
        [("ssp1:7", 1, 7.0), ("ssp2:2", 2, 1.0), ("ssp2:50", 2, 49.0), ("ssp3:4", 3, 2.0), ("ssp3:49", 3, 42.0)]
    {
        let report = report(&method(id));
        assert_eq!(
            (report.order.order, report.ssp_coefficient, report.optimum.unwrap().radius),
            (order, radius, radius),
            "{id}"
        );
    }
    for (id, order, interval) in
        [("rkc1:5", 1, 50.0), ("rkc1:30", 1, 1800.0), ("rkc2:10", 2, 66.0), ("rkc2:30", 2, 2.0 * 899.0 / 3.0)]
    {
        assert_eq!(report(&method(id)).order.order, order, "{id}");
        assert_close(properties(&method(id)).stability.real_interval, interval, 1e-7);
    }
    assert!(["ssp3:8", "ssp2:1", "rkc1:0", "ssp1:201", "ssp1:x"].iter().all(|id| downwind::open(id).is_err()));
}

#[test]
fn stability_intervals() {
    let intervals = |id| {
        let stability = properties(&method(id)).stability;
        (stability.real_interval, stability.imaginary_interval)
    };
    assert_eq!([intervals("FE"), intervals("SSP22")], [(2.0, 0.0); 2]);
    assert_close(intervals("SSP33").1, 3f64.sqrt(), 1e-9);
    assert_close(intervals("RK44").1, 8f64.sqrt(), 1e-9);
    for a_stable in ["BE", "GL2", "GL3", "RadauIIA3", "LobattoIIIA3", "LobattoIIIC4", "TR-BDF2", "SDIRK54"] {
        assert_eq!(intervals(a_stable), (f64::INFINITY, f64::INFINITY), "{a_stable}");
    }
}

#[test]
fn radau_has_a_pade_approximant_and_its_stage_order() {
    let radau = properties(&method("RadauIIA2"));
    let found = [radau.stability.numerator, radau.stability.denominator].concat();
    assert_eq!(found.len(), 5);
    for (&got, expected) in found.iter().zip([1.0, 1.0 / 3.0, 1.0, -2.0 / 3.0, 1.0 / 6.0]) {
        assert_close(got, expected, 1e-12);
    }
    assert_eq!(
        (radau.stage_order, properties(&method("GL3")).stage_order, properties(&method("DP5")).embedded_order),
        (2, 3, Some(4))
    );
    assert_close(properties(&method("FE")).principal_error_norm.unwrap(), 0.5, 1e-15);
}

/// One step on u′ = zu, with f̃ = −z̃u, is φ(z, z̃) in either basis.
#[test]
fn the_bivariate_polynomial_is_what_a_step_does() {
    let tableau = method("Merson43").tableau();
    let xi = "3".parse().unwrap();
    let control = Control::new();
    let k_tilde = optimum(&tableau, "3", Algorithm::Sweep).perturbation;
    let z = -0.7;
    let z_tilde = 0.4;
    let r = 0.3;
    let mut u = [1.0];
    Stepper::new(&tableau, &k_tilde).unwrap().step(
        0.0,
        1.0,
        &mut u,
        |_, u, rate| rate[0] = z * u[0],
        |_, u, rate| rate[0] = -z_tilde * u[0],
    );
    let value = |polynomial: Bivariate, x: f64, y: f64| {
        polynomial.terms().iter().map(|&(a, b, c)| c * x.powi(a as i32) * y.powi(b as i32)).sum()
    };
    assert_close(
        value(Bivariate::stability_polynomial(&tableau, &k_tilde, &control).unwrap(), z, z_tilde),
        u[0],
        1e-12,
    );
    assert_close(
        value(
            Bivariate::expansion(&tableau, &k_tilde, r, &xi, &control).unwrap(),
            1.0 + z / r,
            1.0 + z_tilde / (3.0 * r),
        ),
        u[0],
        1e-10,
    );
}

#[test]
fn the_linear_bound_is_reliable_up_to_its_limit_and_refused_past_it() {
    let bound = downwind::linear_bound(16, 2, &Control::new()).unwrap();
    assert_close(bound.radius, 240f64.sqrt(), 1e-7);
    assert_close(bound.polynomial.terms().iter().map(|&(a, b, c)| c * (a as f64 - b as f64)).sum(), bound.radius, 1e-6);
    assert!(matches!(downwind::linear_bound(17, 2, &Control::new()), Err(Error::Limit(_))));
}

#[test]
fn the_perturbed_stepper_keeps_its_order() {
    // u′ = −2tu² has the solution 1/(1 + t²).
    let f = |t: f64, u: &[f64], rate: &mut [f64]| rate[0] = -2.0 * t * u[0] * u[0];
    for (id, order) in [("Mid22", 2.0), ("Heun33", 3.0), ("RK44", 4.0), ("SSP75", 5.0)] {
        let tableau = method(id).tableau();
        let mut stepper = Stepper::new(&tableau, &optimum(&tableau, "1", Algorithm::Sweep).perturbation).unwrap();
        let mut error = |steps: i32| {
            let mut u = [1.0];
            let h = 2.0 / f64::from(steps);
            for n in 0..steps {
                stepper.step(f64::from(n) * h, h, &mut u, f, f);
            }
            (u[0] - 0.2).abs()
        };
        assert_close((error(64) / error(128)).log2(), order, 0.05);
    }
}

#[test]
fn the_stepper_evaluates_only_what_its_columns_need() {
    let count = |id: &str, perturbed: bool| {
        let tableau = method(id).tableau();
        let calls = [Cell::new(0), Cell::new(0)];
        let k_tilde = if perturbed {
            optimum(&tableau, "1", Algorithm::Sweep).perturbation
        } else {
            Perturbation::none(&tableau)
        };
        let [f, f_tilde] =
            calls.each_ref().map(|calls| move |_: f64, _: &[f64], _: &mut [f64]| calls.set(calls.get() + 1));
        Stepper::new(&tableau, &k_tilde).unwrap().step(0.0, 0.1, &mut [1.0], f, f_tilde);
        calls.map(Cell::into_inner)
    };
    // The last stage of DP5 has no weight, and SSP85 uses f̃ in place of f at one stage.
    assert_eq!([count("DP5", false), count("SSP85", true)], [[6, 0], [7, 1]]);
}
