//! The stable step, beside closed forms, published values and real grids.

use downwind::{Budget, Cfl, Control, DesignBrief, NodeBounds, Operator, Settings};

use crate::support::*;

fn with_budget(budget: Option<Budget>) -> Settings {
    let mut settings = Settings::default();
    settings.budget = budget;
    settings
}

fn cfl(id: &str, operator: &str) -> Cfl {
    method(id).cfl(&operator.parse().unwrap()).unwrap()
}

/// The values for DG are Cockburn and Shu's, and that for WENO is Wang and Spiteri's.
#[test]
fn known_limits_are_met_from_below() {
    let exact =
        [("FE", "upwind1", 1.0), ("FE", "diffusion", 0.5), ("SSP22", "dg1", 1.0 / 3.0), ("ssp2:40", "upwind1", 39.0)];
    for (id, operator, limit) in
        exact.into_iter().chain([("RK44", "central2", 8f64.sqrt()), ("SSP33", "central2", 3f64.sqrt())])
    {
        let found = cfl(id, operator);
        assert!(found.stable <= limit && !found.is_weakly_unstable, "{id} on {operator}: {found:?}");
        assert!(found.stable > limit * (1.0 - 1e-6), "{id} on {operator}: {found:?}");
    }
    for (id, operator, printed) in [("SSP33", "dg2", "0.209"), ("RK44", "dg3", "0.145"), ("SSP33", "upwind5", "1.43")] {
        assert_truncates_to(cfl(id, operator).stable, printed, id);
    }
}

#[test]
fn slow_growth_at_every_step_is_called_weak() {
    for (id, operator) in [("SSP22", "dg2"), ("FE", "central2"), ("FE", "dg1"), ("SSP22", "upwind5")] {
        assert!(cfl(id, operator).is_weakly_unstable, "{id} on {operator}");
    }
}

#[test]
fn implicit_methods_have_their_stability() {
    let stability = |method: &downwind::Method| downwind::Stability::of(&method.tableau(), &Control::new()).unwrap();
    let theta = |theta: &str| read(&format!("A: [[{theta}]]\nb: [1]"));
    let kinds =
        ["1", "1/2", "0.4", "-1"].map(|text| stability(&theta(text))).map(|own| (own.is_a_stable(), own.is_l_stable()));
    assert_eq!(kinds, [(true, true), (true, false), (false, false), (false, false)]);
    assert!(stability(&method("SDIRK54")).is_l_stable() && !stability(&method("RK44")).is_a_stable());
    assert_eq!(cfl("SDIRK54", "dg2").stable, f64::INFINITY);
    assert_close(theta("0.4").cfl(&"upwind1".parse().unwrap()).unwrap().stable, 1.0 / (1.0 - 0.8), 1e-6);
}

const CELLS: usize = 60;

/// −uₓ on a periodic grid by the difference with these weights around each point, or by its mirror image.
fn difference(weights: &[f64], is_upwind: bool, u: &[f64], rate: &mut [f64]) {
    let reach = weights.len() / 2;
    for (j, rate) in rate.iter_mut().enumerate() {
        let at =
            |k: usize| if is_upwind { -u[(CELLS + j + k - reach) % CELLS] } else { u[(CELLS + j + reach - k) % CELLS] };
        *rate = weights.iter().enumerate().map(|(k, weight)| weight * at(k)).sum();
    }
}

/// −uₓ by DG with monomials (x − xⱼ)ⁿ turned into Legendre coefficients: the strong form, which the library does not use.
fn galerkin(degree: usize, is_upwind: bool, u: &[f64], rate: &mut [f64]) {
    let size = degree + 1;
    let own = |j: usize| &u[j % CELLS * size..][..size];
    let at_right = |j: usize| own(j).iter().sum::<f64>();
    let at_left = |j: usize| own(j).iter().enumerate().map(|(n, c)| if n % 2 == 0 { *c } else { -c }).sum::<f64>();
    for (j, rates) in (CELLS..).zip(rate.chunks_mut(size)) {
        for (m, rate) in rates.iter_mut().enumerate() {
            let derivative: f64 = own(j).iter().skip(m + 1).step_by(2).sum();
            let jump = if is_upwind {
                (at_left(j) - at_right(j - 1)) * (-1f64).powi(m as i32)
            } else {
                at_left(j + 1) - at_right(j)
            };
            *rate = -((2 * m + 1) as f64) * (2.0 * derivative + jump);
        }
    }
}

fn on_grid(operator: &str, is_upwind: bool, u: &[f64], rate: &mut [f64]) {
    match operator {
        "upwind1" => difference(&[-1.0, 1.0, 0.0], is_upwind, u, rate),
        "upwind3" => difference(&[1.0, -6.0, 3.0, 2.0, 0.0].map(|x| x / 6.0), is_upwind, u, rate),
        "upwind5" => difference(&[-2.0, 15.0, -60.0, 20.0, 30.0, -3.0, 0.0].map(|x| x / 60.0), is_upwind, u, rate),
        "central2" => difference(&[-0.5, 0.0, 0.5], is_upwind, u, rate),
        "central4" => difference(&[1.0, -8.0, 0.0, 8.0, -1.0].map(|x| x / 12.0), is_upwind, u, rate),
        "diffusion" => difference(&[-1.0, 2.0, -1.0], true, u, rate),
        "upwind3+0.25*diffusion" => {
            on_grid("upwind3", is_upwind, u, rate);
            let mut diffusion = [0.0; CELLS];
            on_grid("diffusion", true, u, &mut diffusion);
            for (rate, diffusion) in rate.iter_mut().zip(diffusion) {
                *rate += 0.25 * diffusion;
            }
        }
        // The trapezoidal rule on the two ends of each cell, with the values there as unknowns.
        "dgsem1" => {
            let at = |j: usize, end: usize| u[j % CELLS * 2 + end];
            for (j, rates) in (CELLS..).zip(rate.chunks_mut(2)) {
                let slope = at(j, 1) - at(j, 0);
                let jumps = if is_upwind { [at(j, 0) - at(j - 1, 1), 0.0] } else { [0.0, at(j + 1, 0) - at(j, 1)] };
                rates.copy_from_slice(&jumps.map(|jump| -slope - 2.0 * jump));
            }
        }
        _ => galerkin(u.len() / CELLS - 1, is_upwind, u, rate),
    }
}

#[test]
fn a_real_grid_decays_just_under_the_limit_and_grows_just_over_it() {
    let differences = ["upwind1", "upwind3", "upwind5", "central2", "central4", "diffusion", "upwind3+0.25*diffusion"]
        .map(|name| (name.to_owned(), 1));
    let galerkin = (1..=7).map(|degree| (format!("dg{degree}"), degree + 1)).chain([("dgsem1".to_owned(), 2)]);
    for (operator, size) in differences.into_iter().chain(galerkin) {
        for budget in
            [None, Some(Budget::Best)].into_iter().filter(|budget| budget.is_none() || operator != "diffusion")
        {
            let rk4 = method("RK44");
            let study = rk4.with(&with_budget(budget));
            let limit = study.cfl(&operator.parse().unwrap()).unwrap().stable;
            let mut stepper = study.stepper().unwrap();
            let mut growth = |nu: f64| {
                let mut random = fastrand::Rng::with_seed(5);
                let mut u: Vec<f64> = (0..CELLS * size).map(|_| random.f64() - 0.5).collect();
                let mut norms = [0.0; 2];
                for norm in &mut norms {
                    for _ in 0..400 {
                        stepper.step(
                            0.0,
                            nu,
                            &mut u,
                            |_, u, r| on_grid(&operator, true, u, r),
                            |_, u, r| on_grid(&operator, false, u, r),
                        );
                    }
                    *norm = u.iter().enumerate().map(|(n, x)| x * x / (2 * (n % size) + 1) as f64).sum::<f64>();
                }
                norms[1] / norms[0]
            };
            assert!(growth(0.99 * limit) <= 1.0 + 1e-6, "{operator} {budget:?}: {limit}");
            assert!(growth(1.02 * limit) > 10.0, "{operator} {budget:?}: {limit}");
        }
    }
}

/// Just past its limit this method has an island of growth, a hundredth of the step wide, and then it is stable again.
#[test]
fn an_island_of_growth_ends_the_stable_range() {
    let design = method("DW245-w2-dg4");
    let limit = cfl("DW245-w2-dg4", "dg4").stable;
    let mut stepper = design.stepper().unwrap();
    let mut grows = |nu: f64| {
        let mut random = fastrand::Rng::with_seed(5);
        let mut u: Vec<f64> = (0..CELLS * 5).map(|_| random.f64() - 0.5).collect();
        for _ in 0..2000 {
            stepper.step(0.0, nu, &mut u, |_, u, r| galerkin(4, true, u, r), |_, u, r| galerkin(4, false, u, r));
        }
        u.iter().any(|x| x.abs() > 100.0)
    };
    assert_eq!([0.999, 1.003, 1.011].map(|share| grows(share * limit)), [false, true, false]);
}

#[test]
fn the_designs_for_dg_beat_the_usual_methods_in_two_arrays() {
    for (id, operator) in [("SSP103-w2-dg2", "dg2"), ("SSP124-w2-dg3", "dg3"), ("DW245-w2-dg4", "dg4")] {
        let for_each = |id: &str| {
            let found = cfl(id, operator);
            found.stable / found.cost.evaluations() as f64
        };
        assert!(for_each(id) > 1.1 * for_each("SSP104").max(for_each("CK45-2N")), "{id}");
    }
}

/// They fill the disc of `upwind1`, with one further out at the end.
#[test]
fn a_long_list_finds_its_one_outlier() {
    let mut random = fastrand::Rng::with_seed(1);
    let in_disc = |(angle, size): (f64, f64)| (size * angle.cos() - 1.0, size * angle.sin());
    let mut values: Vec<_> = (0..30_000).map(|_| in_disc((7.0 * random.f64(), random.f64()))).collect();
    values.push((-1.0, 1.01));
    let stable = method("FE").cfl(&Operator::from_eigenvalues("", &values).unwrap()).unwrap().stable;
    assert_close(stable, 2.0 / (1.0 + 1.01 * 1.01), 1e-6);
}

/// Kubatko, Yeager and Ketcheson 2014; Isherwood, Grant and Gottlieb 2018.
#[test]
fn designs_meet_the_published_values() {
    let mut brief = DesignBrief::new(5, 3);
    brief.downwind = false;
    brief.starts = Some(20);
    let best = |brief: &DesignBrief| downwind::design(brief, &Control::new(), |_| ()).unwrap().best.unwrap();
    brief.nodes = Some(NodeBounds::Increasing);
    let increasing = best(&brief);
    assert!(increasing.radius() > 2.63505 && increasing.method().unwrap().tableau().c().is_sorted());
    brief.nodes = None;
    brief.operator = Some("dg2".parse().unwrap());
    let mut settings = Settings::default();
    settings.euler_cfl = Some(0.5);
    assert!(best(&brief).method().unwrap().with(&settings).cfl(&"dg2".parse().unwrap()).unwrap().usable() > 0.4325);
}

#[test]
fn a_step_with_f_tilde_has_no_monotone_number_with_diffusion() {
    let operator: Operator = "upwind5 + 1/2*diffusion".parse().unwrap();
    let monotone = |id: &str| method(id).scheme().unwrap().cfl(&operator, Some(0.5), &Control::new()).unwrap().monotone;
    assert_eq!([monotone("SSP33"), monotone("DW205-w2")], [Some(0.5), None]);
    for (text, said) in [("dg2+diffusion", "a difference and diffusion"), ("upwind1+-1*diffusion", "between")] {
        assert!(text.parse::<Operator>().unwrap_err().to_string().contains(said), "{text}");
    }
}
