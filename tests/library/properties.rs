//! What must hold for every explicit method.

use downwind::{Algorithm, Control, Report, ShuOsher};
use proptest::prelude::*;

use crate::support::*;

fn step_ratios() -> impl Strategy<Value = &'static str> {
    prop::sample::select(vec!["1", "1", "1/8", "3"])
}

proptest! {
    #![proptest_config(seeded(96))]

    #[test]
    fn the_sweep_agrees_with_the_lp(rows in random_rows(1..8, false), xi in step_ratios()) {
        let tableau = from_rows(&rows).tableau();
        assert_close(radius(&tableau, xi, Algorithm::Sweep), radius(&tableau, xi, Algorithm::Lp), 1e-6);
    }

    #[test]
    fn the_splitting_lies_between_the_ssp_coefficient_and_the_optimum(rows in random_rows(1..8, false)) {
        let report = report(&from_rows(&rows));
        for algorithm in [Algorithm::Split, Algorithm::SplitMax] {
            let split = radius(&report.tableau, "1", algorithm);
            prop_assert!(report.ssp_coefficient <= split * (1.0 + 1e-9));
            prop_assert!(split <= report.optimum.as_ref().unwrap().radius * (1.0 + 1e-9));
        }
    }

    #[test]
    fn the_optimum_is_under_every_bound(mut rows in random_rows(1..8, false), xi in step_ratios()) {
        // Weights that sum to 1 bring the bounds by order into play.
        let weights = rows.last_mut().unwrap();
        weights[0] = weights[1..].iter().fold(dashu_ratio::RBig::ONE, |rest, weight| rest - weight);
        let (ratio, control) = (xi.parse().unwrap(), Control::new());
        let report = Report::new(&from_rows(&rows), &ratio, &control).unwrap();
        let (best, bounds) = (report.optimum.unwrap(), report.bounds.unwrap());
        prop_assert_eq!(bounds.order.is_some(), xi != "1/8");
        let linear = downwind::threshold_factor(&report.tableau, &best.perturbation, &ratio, &control).unwrap();
        for bound in [bounds.max_entry, bounds.r_e, linear].into_iter().chain(bounds.order) {
            prop_assert!(report.ssp_coefficient <= best.radius * (1.0 + 1e-9) && best.radius <= bound * (1.0 + 1e-9), "{} > {}", best.radius, bound);
        }
        if xi == "1" {
            let enclosure = downwind::linear_enclosure(&report.tableau, &control).unwrap();
            let of_all = downwind::linear_bound(report.tableau.stages(), report.linear_order, &control).unwrap().radius;
            prop_assert!(linear <= enclosure.lower * (1.0 + 1e-8) && enclosure.upper.unwrap() <= of_all * (1.0 + 1e-6));
        }
    }

    #[test]
    fn every_perturbation_holds_by_the_definition(rows in random_rows(1..7, false), xi in step_ratios()) {
        let tableau = from_rows(&rows).tableau();
        let algorithms = [Algorithm::Sweep, Algorithm::Lp, Algorithm::Split, Algorithm::SplitMax];
        for algorithm in algorithms.into_iter().take(if xi == "1" { 4 } else { 2 }) {
            let best = optimum(&tableau, xi, algorithm);
            prop_assert!(best.form.r() >= best.radius * (1.0 - 1e-6));
            prop_assert!(holds(&tableau, &best.perturbation, best.form.r(), xi), "{:?}", algorithm);
        }
        let best = optimum(&tableau, xi, Algorithm::Sweep);
        prop_assert!(!holds(&tableau, &best.perturbation, 1.01 * best.radius, xi));
        let given = downwind::perturbed_radius(&tableau, &best.perturbation, &xi.parse().unwrap(), &Control::new());
        assert_close(given.unwrap(), best.radius, 1e-8);
    }

    /// The weights of a stage sum to 1, and rK = α^up − α^down/ξ + (α^up + α^down)·rK.
    #[test]
    fn the_perturbed_form_is_the_same_method(rows in random_rows(1..7, false), xi in step_ratios()) {
        let (tableau, ratio) = (from_rows(&rows).tableau(), xi.parse::<downwind::StepRatio>().unwrap());
        let best = optimum(&tableau, xi, Algorithm::Sweep);
        let form = ShuOsher::perturbed(&tableau, &best.perturbation, 0.5 * best.radius, &ratio).unwrap();
        let (again, k_tilde) = form.to_butcher(&ratio).unwrap();
        let (back, given) = ([again.a(), k_tilde.a()].concat().concat(), [tableau.a(), best.perturbation.a()].concat().concat());
        prop_assert!(back.iter().zip(given).all(|(back, given)| (back - given).abs() < 1e-9));
        let (up, down, mut k) = (form.alpha_up(), form.alpha_down(), tableau.a());
        k.push(tableau.b().to_vec());
        for i in 0..k.len() {
            assert_close(form.gamma()[i] + up[i].iter().chain(&down[i]).sum::<f64>(), 1.0, 1e-10);
            for j in 0..tableau.stages() {
                let earlier: f64 = (0..k.len()).map(|m| (up[i][m] + down[i][m]) * k[m][j]).sum();
                prop_assert!((k[i][j] - (up[i][j] - down[i][j] / ratio.value()) / form.r() - earlier).abs() < 1e-9);
            }
        }
    }
}

#[test]
fn the_papers_splitting_stops_short_on_dc4_and_the_repaired_one_does_not() {
    let tableau = method("DC4").tableau();
    let best = optimum(&tableau, "1", Algorithm::SplitMax);
    assert!(holds(&tableau, &best.perturbation, best.radius, "1"));
    assert_close(best.radius, radius(&tableau, "1", Algorithm::Lp), 1e-7);
    assert!(radius(&tableau, "1", Algorithm::Split) < 0.98 * best.radius);
}

#[test]
fn the_splitting_refuses_unequal_steps() {
    let refused =
        downwind::optimize(&method("RK44").tableau(), &"1/8".parse().unwrap(), Algorithm::Split, &Control::new());
    assert!(matches!(refused, Err(downwind::Error::Undefined(_))));
}

#[test]
fn cancelled_work_says_so() {
    let dp5 = method("DP5");
    let control = Control::new();
    control.cancel();
    assert_eq!(Report::new(&dp5, &Default::default(), &control).err(), Some(downwind::Error::Cancelled));
    assert_eq!(downwind::certify(&dp5, &Default::default(), 20, &control).err(), Some(downwind::Error::Cancelled));
}
