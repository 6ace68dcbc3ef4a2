//! The best perturbation for linear problems.

use std::collections::BTreeMap;

use dashu_ratio::RBig;
use downwind::linear::{linear_optimum, linear_perturbation};
use downwind::{Control, StepRatio};
use proptest::prelude::*;

use crate::support::*;

/// The coefficient of each xᵃyᵇ.
type Terms = BTreeMap<(usize, usize), RBig>;

/// φ by its definition: Yᵢ = 1 + Σⱼ r((K + K̃)ᵢⱼ(x − 1) + ξK̃ᵢⱼ(y − 1))Yⱼ.
fn phi(k: &Rows, k_tilde: &Rows, r: &RBig, xi: &RBig) -> Terms {
    let mut stages: Vec<Terms> = Vec::new();
    for (row, tilde) in k.iter().zip(k_tilde) {
        let mut stage = Terms::from([((0, 0), RBig::ONE)]);
        for (j, earlier) in stages.iter().enumerate() {
            let (on_x, on_y) = (r * (&row[j] + &tilde[j]), r * xi * &tilde[j]);
            for (&(a, b), value) in earlier {
                *stage.entry((a + 1, b)).or_default() += &on_x * value;
                *stage.entry((a, b + 1)).or_default() += &on_y * value;
                *stage.entry((a, b)).or_default() -= (&on_x + &on_y) * value;
            }
        }
        stages.push(stage);
    }
    stages.pop().unwrap()
}

/// The terms under `degree` raised to it, by the factor (x + ξy)/(1 + ξ), which is 1 on z̃ = −z.
fn raised(mut terms: Terms, degree: usize, xi: &RBig) -> Terms {
    for total in 0..degree {
        for b in 0..=total {
            let share = terms.remove(&(total - b, b)).unwrap_or_default() / (RBig::ONE + xi);
            *terms.entry((total - b, b + 1)).or_default() += &share * xi;
            *terms.entry((total - b + 1, b)).or_default() += share;
        }
    }
    terms
}

/// The solution of the equations, each of which ends with its right side.
fn solved(mut rows: Rows) -> Vec<RBig> {
    for column in 0..rows.len() {
        let pivot = (column..rows.len()).find(|&i| !rows[i][column].is_zero()).expect("independent products");
        rows.swap(column, pivot);
        let unit: Vec<RBig> = rows[column].iter().map(|entry| entry / &rows[column][column]).collect();
        for row in &mut rows {
            let factor = row[column].clone();
            *row = row.iter().zip(&unit).map(|(entry, unit)| entry - &factor * unit).collect();
        }
        rows[column] = unit;
    }
    rows.into_iter().map(|mut row| row.pop().unwrap()).collect()
}

/// The K̃ of the proof at `r`, in which the first `on_y` subdiagonal entries that are not zero give nearly multiples of y.
fn constructed(k: &Rows, r: &RBig, xi: &RBig, mut on_y: usize, sign_at_zero: i32) -> Rows {
    let stages = k.len() - 1;
    let mut k_tilde: Rows = (0..=stages).map(|i| vec![RBig::ZERO; i]).collect();
    for i in 1..=stages {
        let (a, small) = (&k[i][i - 1], RBig::from(i) * tiny(12));
        k_tilde[i][i - 1] = if a.is_zero() {
            small * RBig::from(sign_at_zero)
        } else if on_y > 0 {
            on_y -= 1;
            -a * (RBig::ONE + small)
        } else {
            a * small
        };
    }
    let wanted = raised(phi(k, &k_tilde, r, xi), stages - 1, xi);
    for m in 2..=stages {
        let degree = stages - m + 1;
        let part = |terms: &Terms| {
            Vec::from_iter((0..degree).map(|b| terms.get(&(degree - b, b)).cloned().unwrap_or_default()))
        };
        let now = part(&phi(k, &k_tilde, r, xi));
        let mut equations: Rows = vec![Vec::new(); degree];
        for j in 0..degree {
            let mut probe = k_tilde.clone();
            probe[j + m][j] = RBig::ONE;
            for (b, value) in part(&phi(k, &probe, r, xi)).into_iter().enumerate() {
                equations[b].push(value - &now[b]);
            }
        }
        for (b, value) in part(&wanted).into_iter().enumerate() {
            equations[b].push(value - &now[b]);
        }
        for (j, entry) in solved(equations).into_iter().enumerate() {
            k_tilde[j + m][j] = entry;
        }
    }
    k_tilde
}

/// Whether one of the proof's perturbations has a threshold factor of at least `r`.
fn is_reached(k: &Rows, r: f64, xi: &RBig) -> bool {
    let r = exact(f64::from(r as f32));
    let choices = (0..k.len()).flat_map(|on_y| [(on_y, 1), (on_y, -1)]);
    choices
        .map(|(on_y, sign)| constructed(k, &r, xi, on_y, sign))
        .any(|k_tilde| phi(k, &k_tilde, &r, xi).values().all(|coefficient| *coefficient >= RBig::ZERO))
}

proptest! {
    #![proptest_config(seeded(40))]

    #[test]
    fn the_perturbation_of_the_proof_comes_near_the_optimum_and_does_not_pass_it(
        rows in random_rows(2..6, false),
        xi in prop::sample::select(vec!["1", "1/3", "5/2"]),
    ) {
        let tableau = from_rows(&rows).tableau();
        let optimum = linear_optimum(&tableau, &xi.parse().unwrap(), &Control::new()).unwrap();
        let zeros = (1..rows.len()).filter(|&i| rows[i][i - 1].is_zero()).count();
        prop_assert_eq!(optimum.value.is_some(), zeros <= 1);
        if let Some(value) = optimum.value.filter(|value| value.is_finite()) {
            prop_assert!(value <= optimum.upper && optimum.upper <= value * (1.0 + 1e-10));
            prop_assert!(is_reached(&rows, value * (1.0 - 1e-4), &number(xi)));
            prop_assert!(!is_reached(&rows, value * (1.0 + 1e-4), &number(xi)));
        }
    }
}

/// The paper has (1 + √7)/3 for two stages, and 1.66728 for the classical method.
#[test]
fn the_papers_threshold_factors_are_the_optima() {
    let optimum =
        |id| linear_optimum(&method(id).tableau(), &StepRatio::default(), &Control::new()).unwrap().value.unwrap();
    assert_close(optimum("Mid22"), (1.0 + 7f64.sqrt()) / 3.0, 1e-12);
    assert_truncates_to(optimum("RK44"), "1.66728", "RK44");
    assert_close(optimum("RK38"), optimum("RK44"), 1e-12);
}

#[test]
fn the_search_reaches_the_optimum_with_moderate_entries_and_no_strays() {
    for (id, xi) in [("SSP33", "1"), ("RK44", "1/2"), ("BS3", "1"), ("Merson43", "1"), ("SSP54", "1")] {
        let (tableau, ratio) = (method(id).tableau(), xi.parse().unwrap());
        let found = linear_perturbation(&tableau, &ratio, &Control::new()).unwrap();
        assert_close(found.factor, linear_optimum(&tableau, &ratio, &Control::new()).unwrap().upper, 1e-6);
        let k_tilde = exact_rows(&found.perturbation.a(), found.perturbation.b());
        let k = exact_rows(&tableau.a(), tableau.b());
        let terms = phi(&k, &k_tilde, &exact(found.factor * (1.0 - 1e-9)), &number(xi));
        assert!(terms.values().all(|coefficient| *coefficient > -tiny(13)), "{id}");
        let sizes = k_tilde.concat().into_iter().map(|entry| entry.to_f64().value().abs());
        assert!(sizes.into_iter().all(|size| size == 0.0 || (1e-6..8.1).contains(&size)), "{id}");
    }
}
