//! The staircase of radius against evaluations.

use dashu_ratio::RBig;
use downwind::{Budget, Control, Cost, Method, ShuOsher, Tableau, Tradeoff};
use minilp::{ComparisonOp, OptimizationDirection, Problem};
use proptest::prelude::*;

use crate::support::*;

fn tradeoff(method: &Method, xi: &str) -> Tradeoff {
    Tradeoff::of(&method.tableau(), &xi.parse().unwrap(), &Control::new()).unwrap()
}

/// Whether every row has a D ≥ 0 with (I − wD)α + D ≥ 0 and (I − wD)v ≥ 0, in which the columns that `needs` does
/// not allow are zero.
fn row_lps_are_feasible(tableau: &Tableau, r: f64, xi: f64, needs: impl Fn(usize) -> (bool, bool)) -> bool {
    let canonical = ShuOsher::canonical(tableau, r).unwrap();
    let w = 1.0 + xi;
    let v = canonical.gamma();
    let alpha = canonical.alpha_up();
    (1..v.len()).all(|i| {
        // The unknowns are magnified, so that the solver's tolerance counts for little.
        const SCALE: f64 = 1e4;
        let mut problem = Problem::new(OptimizationDirection::Minimize);
        let d: Vec<_> =
            (0..i).map(|j| problem.add_var(0.0, (0.0, if needs(j).1 { f64::INFINITY } else { 0.0 }))).collect();
        for (j, own) in alpha[i].iter().enumerate().take(i) {
            let terms = (j..i).map(|k| (d[k], if k == j { 1.0 } else { -w * alpha[k][j] }));
            problem.add_constraint(
                terms.collect::<Vec<_>>(),
                if needs(j).0 { ComparisonOp::Ge } else { ComparisonOp::Eq },
                -SCALE * own,
            );
        }
        problem.add_constraint((0..i).map(|k| (d[k], w * v[k])).collect::<Vec<_>>(), ComparisonOp::Le, SCALE * v[i]);
        problem.solve().is_ok()
    })
}

proptest! {
    #![proptest_config(seeded(64))]

    #[test]
    fn each_stair_is_what_row_lps_with_columns_removed_allow(rows in random_rows(2..6, false), xi in prop::sample::select(vec!["1", "1/4", "3"])) {
        let (method, ratio) = (from_rows(&rows), xi.parse::<downwind::StepRatio>().unwrap());
        let tableau = method.tableau();
        let found = tradeoff(&method, xi);
        assert_close(found.stairs().last().unwrap().radius, radius(&tableau, xi, downwind::Algorithm::Lp), 2e-4);
        for stair in found.stairs() {
            let feasible = |share: f64, needs: &dyn Fn(usize) -> (bool, bool)| row_lps_are_feasible(&tableau, share * stair.radius, ratio.value(), needs);
            prop_assert!(feasible(1.0 - 1e-5, &|j| stair.cost.needs(j)) && !feasible(1.0 + 1e-3, &|j| stair.cost.needs(j)));
            for removed in 0..tableau.stages() {
                let (f, f_tilde) = stair.cost.needs(removed);
                prop_assert!(!f || !feasible(1.0 - 1e-5, &|j| (j != removed, true)), "f at {}", removed);
                prop_assert!(!f_tilde || !feasible(1.0 - 1e-5, &|j| (true, j != removed)), "f̃ at {}", removed);
            }
            let optimum = stair.optimum(&tableau, &ratio, &Control::new()).unwrap();
            prop_assert!(holds(&tableau, &optimum.perturbation, optimum.form.r(), xi));
            prop_assert_eq!(&Cost::of(&tableau, &optimum.perturbation).unwrap(), &stair.cost);
        }
    }

    #[test]
    fn each_stair_can_be_proven(rows in random_rows(2..5, false)) {
        let method = from_rows(&rows);
        for stair in tradeoff(&method, "1").stairs() {
            let proof = downwind::certify_stair(&method, &Default::default(), stair, 20, &Control::new()).unwrap();
            let k_tilde: Rows = proof.a_tilde().iter().chain([&proof.b_tilde()]).map(|row| row.iter().map(|entry| number(entry)).collect()).collect();
            prop_assert!(least_coefficient(&rows, &k_tilde, &number(&proof.lower()), &RBig::ONE) >= RBig::ZERO);
            assert_close(number(&proof.upper().unwrap()).to_f64().value(), stair.radius, 1e-9);
            for j in 0..method.stages() {
                let own = |i: usize| rows[i].get(j).cloned().unwrap_or_default();
                let uses = ((0..rows.len()).any(|i| own(i) != -&k_tilde[i][j]), k_tilde.iter().any(|row| !row[j].is_zero()));
                prop_assert_eq!(uses, stair.cost.needs(j));
            }
        }
    }
}

/// The radii with one evaluation a stage are those that Ruuth and Spiteri publish.
#[test]
fn the_published_downwind_methods_are_best_with_one_evaluation_a_stage() {
    for (id, stages, published) in [("SSP54", 5, "1.508"), ("SSP75", 7, "1.178"), ("SSP95", 9, "2.695")] {
        let found = tradeoff(&method(id), "1");
        assert_truncates_to(found.best().radius, published, id);
        assert_eq!((found.best().cost.evaluations(), found.with_property_c()), (stages, Some(found.best())));
    }
}

#[test]
fn too_small_a_budget_and_implicit_methods_are_refused() {
    let rk4 = tradeoff(&method("RK44"), "1");
    assert!(rk4.within(Budget::Evaluations(5)).unwrap_err().to_string().contains("at least 6 evaluations"));
    assert_eq!(rk4.with_property_c(), None);
    assert!(Tradeoff::of(&method("GL2").tableau(), &Default::default(), &Control::new()).is_err());
}
