//! Proofs and sensitivities.

use dashu_ratio::RBig;
use downwind::{Algorithm, Certificate, Control, Method, Place};
use proptest::prelude::*;

use crate::support::*;

fn certify(method: &Method, xi: &str, digits: usize) -> Certificate {
    downwind::certify(method, &xi.parse().unwrap(), digits, &Control::new()).unwrap()
}

fn ends(proof: &Certificate) -> (RBig, Option<RBig>) {
    (proof.lower().parse().unwrap(), proof.upper().map(|upper| upper.parse().unwrap()))
}

#[test]
fn known_polynomials() {
    assert_eq!(certify(&method("RK44"), "1", 20).polynomial().unwrap(), ["-4", "4", "2", "1"]);
    assert_eq!(certify(&method("Mid22"), "1", 20).polynomial().unwrap(), ["-2", "2", "1"]);
    assert_eq!(certify(&method("Gill44"), "1", 20).polynomial(), None);
    assert_eq!(certify(&method("PD8"), "1", 20).polynomial(), None);
}

#[test]
fn an_attained_bound_is_proven_exactly() {
    for (id, radius) in [("SSP104", "6"), ("ssp3:16", "12"), ("LobattoIIIA2", "2")] {
        let proof = certify(&method(id), "1", 20);
        assert_eq!((proof.lower().as_str(), proof.upper().as_deref()), (radius, Some(radius)));
    }
}

#[test]
fn three_hundred_digits_of_the_midpoint_method_enclose_root_three_minus_one() {
    let (lower, upper) = ends(&certify(&method("Mid22"), "1", 300));
    let upper = upper.unwrap();
    assert!((&lower + RBig::ONE).sqr() < RBig::from(3) && RBig::from(3) < (&upper + RBig::ONE).sqr());
    assert!(upper - lower < tiny(300));
}

/// Stage 4 has v₄ = (1 − r)³ − 10⁻¹⁸r³, which turns negative a millionth under r = 1, too faintly for `f64`.
#[test]
fn the_proof_and_the_radius_see_what_floating_point_cannot() {
    let fragile = read("A: [[], [1], [1, 1], [1 + 1e-18, 1 - 2e-18, 1 + 1e-18]]\nb: [1/4, 1/4, 1/4, 1/4]");
    let upper = ends(&certify(&fragile, "1", 20)).1.unwrap().to_f64().value();
    assert!(upper < 1.0 - 1e-7);
    assert_close(radius(&fragile.tableau(), "1", Algorithm::Sweep), upper, 1e-10);
}

proptest! {
    #![proptest_config(seeded(64))]

    #[test]
    fn certificates_hold_by_the_definition(rows in any::<bool>().prop_flat_map(|diagonal| random_rows(1..6, diagonal)), xi in prop::sample::select(vec!["1", "1/8", "3"])) {
        let method = from_rows(&rows);
        let proof = certify(&method, xi, 20);
        let (lower, upper) = ends(&proof);
        let k_tilde: Rows = proof.a_tilde().iter().chain([&proof.b_tilde()]).map(|row| row.iter().map(|entry| entry.parse().unwrap()).collect()).collect();
        prop_assert!(least_coefficient(&rows, &k_tilde, &lower, &xi.parse().unwrap()) >= RBig::ZERO);
        // The LP shares no code with the sweep that proves the upper end.
        let by_lp = radius(&method.tableau(), xi, Algorithm::Lp);
        let Some(upper) = upper else { return if by_lp.is_infinite() { Ok(()) } else { Err(TestCaseError::fail("no upper end")) } };
        prop_assert!(&upper - &lower <= &lower * tiny(20));
        assert_close(upper.to_f64().value(), by_lp, 1e-5);
        if let Some(polynomial) = proof.polynomial() {
            let at = |r: &RBig| polynomial.iter().rev().fold(RBig::ZERO, |total, c| total * r + c.parse::<RBig>().unwrap());
            prop_assert!(at(&lower) * at(&upper) <= RBig::ZERO);
        }
    }

    #[test]
    fn slopes_match_exact_difference_quotients(rows in random_rows(2..6, false), row in any::<prop::sample::Index>(), column in any::<prop::sample::Index>()) {
        let i = 1 + row.index(rows.len() - 1);
        let j = column.index(i);
        let place = if i + 1 == rows.len() { Place::B(j) } else { Place::A(i, j) };
        let slopes = downwind::sensitivity(&from_rows(&rows).tableau(), &place, &Default::default(), &Control::new()).unwrap();
        let proven = |step: &RBig| {
            let mut moved = rows.clone();
            moved[i][j] += step;
            ends(&certify(&from_rows(&moved), "1", 40)).0
        };
        for (slope, step) in [(slopes.left, -tiny(16)), (slopes.right, tiny(16))] {
            let quotient = ((proven(&step) - proven(&RBig::ZERO)) / step).to_f64().value();
            let agrees = if slope.is_infinite() { slope * quotient > 0.0 && quotient.abs() > 1e4 } else { (slope - quotient).abs() <= 1e-3 * quotient.abs() + 1e-5 };
            prop_assert!(agrees, "{} against {}", slope, quotient);
        }
    }
}

/// With b = (1, 0), R^opt = min(1, 1/a₂₁).
#[test]
fn a_kink_has_two_slopes() {
    let twice_euler = read("A: [[], [1]]\nb: [1, 0]").tableau();
    let slopes = downwind::sensitivity(&twice_euler, &Place::A(1, 0), &Default::default(), &Control::new()).unwrap();
    assert!(slopes.is_kink() && slopes.left == 0.0);
    assert_close(slopes.right, -1.0, 1e-5);
}
