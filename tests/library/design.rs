//! The designer, and the methods of the catalog that it found.

use dashu_ratio::RBig;
use downwind::{Budget, Class, Control, DesignBrief, Designed, Perturbation, Stepper, Tradeoff};

use crate::burgers;
use crate::support::*;

fn brief(stages: usize, order: usize, change: impl FnOnce(&mut DesignBrief)) -> DesignBrief {
    let mut brief = DesignBrief::new(stages, order);
    brief.starts = Some(30);
    change(&mut brief);
    brief
}

fn best(brief: &DesignBrief) -> Designed {
    downwind::design(brief, &Control::new(), |_| ()).unwrap().best.unwrap()
}

/// K and the radius, from the digits alone.
fn judged(designed: &Designed, xi: &str) -> (Rows, f64) {
    let [alpha, beta] = [designed.alpha(), designed.beta()]
        .map(|rows| rows.iter().map(|row| row.iter().map(|text| number(text)).collect()).collect::<Rows>());
    let mut k: Rows = Vec::new();
    let mut radius: f64 = f64::INFINITY;
    for (i, (alpha, beta)) in alpha.iter().zip(&beta).enumerate() {
        assert!(
            alpha.iter().all(|weight| *weight >= RBig::ZERO)
                && alpha.iter().fold(RBig::ZERO, |sum, x| sum + x) <= RBig::ONE
        );
        let rest = RBig::ONE - alpha.get(i).unwrap_or(&RBig::ZERO);
        let entry = |j: usize| (0..i).fold(beta[j].clone(), |sum, stage| sum + &alpha[stage] * &k[stage][j]) / &rest;
        k.push((0..beta.len()).map(entry).collect());
        for (alpha, beta) in alpha.iter().zip(beta).filter(|(_, beta)| !beta.is_zero()) {
            radius = radius.min((alpha / beta.clone().max(-beta * number(xi))).to_f64().value());
        }
    }
    (k, radius)
}

/// The radii are those of Spiteri and Ruuth 2002, Ketcheson 2008, Ruuth and Spiteri 2004, and the paper.
#[test]
fn the_small_published_optima_are_met() {
    let plain = |brief: &mut DesignBrief| brief.downwind = false;
    let cases = [
        (brief(5, 3, plain), "2.650"),
        (brief(5, 4, plain), "1.508"),
        (brief(10, 4, plain), "6"),
        (brief(2, 2, |brief| brief.evaluations = 3), "1.215"),
        (brief(9, 5, |brief| brief.starts = Some(60)), "2.695"),
        // The optimal two-stage method of order 3 has the radius 1 + √3.
        (brief(2, 3, |brief| brief.class = Class::DiagonallyImplicit), "2.732050"),
    ];
    for (brief, published) in cases {
        let found = best(&brief);
        let (k, radius) = judged(&found, "1");
        assert_truncates_to(radius, published, published);
        assert!(residual_of(&k, brief.order) <= 1e-30 && found.radius() <= radius * (1.0 + 1e-15));
        assert!(found.cost().evaluations() <= brief.evaluations);
    }
}

#[test]
fn a_given_method_is_improved_for_any_step_ratio() {
    let mut brief = DesignBrief::improving(&method("RK44"), &"0.5".parse().unwrap(), &Control::new()).unwrap();
    brief.starts = Some(10);
    let found = best(&brief);
    let tableau = method("RK44").tableau();
    let before = Tradeoff::of(&tableau, &brief.xi, &Control::new()).unwrap().best().clone();
    let (k, radius) = judged(&found, "0.5");
    assert!(radius > before.radius && found.cost().evaluations() <= before.cost.evaluations());
    assert!(residual_of(&k, 4) <= 1e-30);
    assert_close(radius, found.radius(), 1e-12);
}

#[test]
fn what_cannot_exist_is_refused_and_only_an_attained_bound_is_optimal() {
    let standing = |stages, order| {
        downwind::design(&brief(stages, order, |brief| brief.downwind = false), &Control::new(), |_| ())
    };
    for (stages, order, reason) in
        [(3, 4, "at least 4"), (4, 4, "at least 5"), (9, 5, "at most order 4"), (33, 2, "32 stages")]
    {
        assert!(standing(stages, order).unwrap_err().to_string().contains(reason), "{reason}");
    }
    assert!(standing(6, 2).unwrap().is_optimal() && !standing(5, 4).unwrap().is_optimal());
}

fn designed() -> Vec<&'static str> {
    let is_designed = |id: &&str| method(id).name().is_some_and(|name| name.starts_with("Designed"));
    let ids: Vec<_> = downwind::method_ids().filter(is_designed).collect();
    assert!(ids.len() >= 17);
    ids
}

/// A circular orbit, whose position is (cos t, sin t).
#[test]
fn the_designed_methods_converge_at_their_order() {
    for id in designed() {
        let tableau = method(id).tableau();
        let order = report(&method(id)).order.order;
        let error = |steps: u32| {
            let gravity = |_: f64, u: &[f64], rate: &mut [f64]| {
                let pull = -u[0].hypot(u[1]).powi(-3);
                rate.copy_from_slice(&[u[2], u[3], pull * u[0], pull * u[1]]);
            };
            let mut stepper = Stepper::new(&tableau, &Perturbation::none(&tableau)).unwrap();
            let mut u = [1.0, 0.0, 0.0, 1.0];
            for _ in 0..steps {
                stepper.step(0.0, 2.0 / f64::from(steps), &mut u, gravity, gravity);
            }
            (u[0] - 2f64.cos()).hypot(u[1] - 2f64.sin())
        };
        let steps = [64, 64, 32, 16, 12, 6][order - 3];
        let observed = (error(steps) / error(2 * steps)).log2();
        assert!((observed - order as f64).abs() < 0.5, "{id}: {observed}");
    }
}

#[test]
fn the_designed_methods_keep_the_total_variation_at_their_radius() {
    for id in designed() {
        let tableau = method(id).tableau();
        let xi = Default::default();
        let control = Control::new();
        let tradeoff = Tradeoff::of(&tableau, &xi, &control).unwrap();
        let best = tradeoff.within(Budget::Best).unwrap().optimum(&tableau, &xi, &control).unwrap();
        assert!(
            burgers::keeps_total_variation(&tableau, &best.perturbation, best.radius * burgers::EULER_CFL).unwrap(),
            "{id}"
        );
    }
}
