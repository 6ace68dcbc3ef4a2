//! Methods whose last digits are noise have one radius, by every route.

use dashu_ratio::RBig;
use downwind::{Algorithm, Control, Method, Perturbation, Tableau};
use proptest::prelude::*;

use crate::support::*;

/// The optimal second-order SSP method with each entry off by a few units in the decimal `place`.
fn jittered(stages: usize, place: usize, noise: &[i8]) -> Method {
    let mut noise = noise.iter().cycle();
    let mut entry = |bottom: usize| RBig::ONE / RBig::from(bottom) + RBig::from(*noise.next().unwrap()) * tiny(place);
    let rows = (0..=stages).map(|i| (0..i).map(|_| entry(if i < stages { stages - 1 } else { stages })).collect());
    from_rows(&rows.collect())
}

proptest! {
    #![proptest_config(seeded(24))]

    #[test]
    fn every_route_gives_the_proven_radius(
        stages in 3..15usize,
        place in prop::sample::select(vec![10, 13, 16, 17, 25, 40]),
        noise in prop::collection::vec(-4..=4i8, 37),
        xi in prop::sample::select(vec!["1", "1", "1/4"]),
    ) {
        let (method, ratio, control) = (jittered(stages, place, &noise), xi.parse().unwrap(), Control::new());
        let tableau = method.tableau();
        let proven = downwind::certify(&method, &ratio, 12, &control).unwrap().lower().parse::<RBig>().unwrap().to_f64().value();
        let report = downwind::Report::new(&method, &ratio, &control).unwrap();
        let best = report.optimum.unwrap();
        for found in [best.radius, radius(&tableau, xi, Algorithm::Sweep)] {
            assert_close(found, proven, 1e-10);
        }
        assert_close(optimum(&tableau, xi, Algorithm::Lp).radius, proven, 1e-6);
        prop_assert!(best.form.r() >= proven * (1.0 - 1e-6));

        let given = |k_tilde: &Perturbation| downwind::perturbed_radius(&tableau, k_tilde, &ratio, &control).unwrap();
        let split = radius(&tableau, "1", Algorithm::Split) * f64::from(u8::from(xi == "1"));
        for lesser in [report.ssp_coefficient, given(&best.perturbation), given(&Perturbation::none(&tableau)), split] {
            prop_assert!(lesser <= proven * (1.0 + 1e-10), "{} > {}", lesser, proven);
        }
    }

    /// The definition, in exact arithmetic, holds just under R(K) and fails just above.
    #[test]
    fn the_ssp_coefficient_is_that_of_the_typed_entries(stages in 3..8usize, place in 14..60usize, noise in prop::collection::vec(-4..=4i8, 11)) {
        let method = jittered(stages, place, &noise);
        let found = report(&method).ssp_coefficient;
        let (k, zeros) = (typed_rows(&method), vec![Vec::new(); stages + 1]);
        let holds_at = |r: f64| least_coefficient(&k, &zeros, &exact(r), &RBig::ONE) >= RBig::ZERO;
        prop_assert!(holds_at(found * (1.0 - 1e-10)) && !holds_at(found * (1.0 + 1e-10)));
    }
}

#[test]
fn large_exact_methods_keep_their_whole_radius() {
    for (id, expected) in [("ssp2:60", 59.0), ("ssp3:64", 56.0), ("ssp1:200", 200.0)] {
        assert_eq!(radius(&method(id).tableau(), "1", Algorithm::Sweep), expected);
    }
}

/// The θ-method has R(K) = 1/(1 − θ), and no perturbation helps. Two copies that lean on each other make A full.
#[test]
fn a_very_large_radius_is_not_taken_for_infinite() {
    for (theta, expected) in [("1 - 1e-7", 1e7), ("1 - 1e-12", 1e12), ("1 - 1e-30", 1e30)] {
        let report = report(&read(&format!("A: [[{theta}]]\nb: [1]")));
        assert_close(report.ssp_coefficient, expected, 1e-10);
        assert_close(report.optimum.unwrap().radius, expected, 1e-10);
        assert_close(radius(&report.tableau, "1", Algorithm::Lp), expected, 1e-10);
    }
    let full = read("parameters: {t: 1 - 1e-8}\nA: [[t - 1e-20, 1e-20], [1e-20, t - 1e-20]]\nb: [1/2, 1/2]");
    assert_close(radius(&full.tableau(), "1", Algorithm::Sweep), 1e8, 1e-6);
}

#[test]
fn a_radius_just_under_two_is_not_rounded_up() {
    let nearly_midpoint = read("A: [[1/2 - 1e-8]]\nb: [1]").tableau();
    assert_close(radius(&nearly_midpoint, "1", Algorithm::Lp), 1.0 / (0.5 + 1e-8), 1e-11);
    let full = read("parameters: {t: 1/4 - 1e-8}\nA: [[t, 1/4], [1/4, t]]\nb: [1/2, 1/2]").tableau();
    assert!(radius(&full, "1", Algorithm::Sweep) < 2.0);
}

proptest! {
    #![proptest_config(seeded(40))]

    #[test]
    fn a_full_matrix_that_has_a_radius_has_a_perturbation(entries in prop::collection::vec(-500..=1000i32, 30)) {
        let rows: Vec<Vec<f64>> = entries.chunks(5).map(|row| row.iter().map(|&entry| f64::from(entry) / 1000.0).collect()).collect();
        let tableau = Tableau::new(&rows[..5], &rows[5]).unwrap();
        let best = optimum(&tableau, "1", Algorithm::Sweep);
        prop_assert!(best.form.r() >= 0.99 * best.radius && holds(&tableau, &best.perturbation, best.form.r(), "1"));
    }
}

/// Fractions of twelve digits are good to 1e-24, so a wrong digit in one shows even at the precision of `f64`.
#[test]
fn every_catalog_method_meets_its_order_as_well_as_its_digits_allow() {
    for id in downwind::method_ids() {
        let method = method(id);
        let text = downwind::export(&method, downwind::Export::Yaml, None, &Default::default()).unwrap();
        let coefficients: String =
            text.lines().filter(|line| line.contains('[') && !line.starts_with("aliases")).collect();
        let numbers = coefficients.split(|c: char| !c.is_ascii_digit() && c != '.');
        let decimals = numbers.clone().filter_map(|number| Some(number.split_once('.')?.1.len())).max();
        let fraction_digits = numbers.filter(|number| !number.contains('.')).map(str::len).max().unwrap_or(0);
        let last_place = match decimals {
            // Printed with 14 decimals, but optimised to nine: its published weights sum to 1 + 3e-10.
            _ if id == "SSP53" => 1e-10,
            Some(places) if places >= 6 => 10f64.powi(-(places as i32)),
            _ if fraction_digits >= 7 => 10f64.powi(4 - 2 * fraction_digits as i32),
            _ => 0.0,
        };
        let order = report(&method).order;
        let tableau = method.tableau();
        // A residual is a sum of products of p entries, times a density of up to p!.
        let size = tableau.a().concat().iter().fold(1.0, |most: f64, entry| most.max(entry.abs()));
        let growth = (1..=order.order).product::<usize>() as f64 * tableau.stages() as f64 * size;
        assert!(order.residual <= growth * last_place.max(f64::EPSILON), "{id}: {:e}", order.residual);
    }
}
