//! The least memory of a step, and the steps that have it.

use downwind::{Budget, Control, DesignBrief, Export, Method, Settings, Stepper};
use proptest::prelude::*;

use crate::support::*;

fn within(work_arrays: Option<usize>, budget: Option<Budget>) -> Settings {
    let mut settings = Settings::default();
    settings.work_arrays = work_arrays;
    settings.budget = budget;
    settings
}

fn rate(t: f64, u: f64) -> f64 {
    t.sin() - u * u
}

/// A step of 0.3 from u(0.5) = 0.7, with f̃ = f + `shift`.
fn stepped(stepper: &mut Stepper, shift: f64) -> f64 {
    let mut u = [0.7];
    stepper.step(0.5, 0.3, &mut u, |t, y, out| out[0] = rate(t, y[0]), |t, y, out| out[0] = rate(t, y[0]) + shift);
    u[0]
}

/// The same by the definition.
fn by_tableau(method: &Method, shift: f64) -> f64 {
    let tableau = method.tableau();
    let k_tilde = method.perturbation().map(|k_tilde| [k_tilde.a(), vec![k_tilde.b().to_vec()]].concat());
    let mut rates = Vec::new();
    let mut u = 0.0;
    for (i, row) in [tableau.a(), vec![tableau.b().to_vec()]].concat().iter().enumerate() {
        let downwind: f64 = k_tilde.as_ref().map_or(0.0, |rows| rows[i].iter().sum());
        u = 0.7 + 0.3 * (row.iter().zip(&rates).map(|(a, rate)| a * rate).sum::<f64>() - shift * downwind);
        rates.push(rate(0.5 + 0.3 * row.iter().sum::<f64>(), u));
    }
    u
}

/// Williamson 1980 for the first three, Ketcheson 2008 for SSP104, and the others by exact ranks.
#[test]
fn known_methods_have_their_known_memory() {
    let known =
        [("FE", 1), ("Williamson33", 2), ("Gill44", 2), ("CK45-2N", 2), ("SSP104", 2), ("ssp3:196", 2), ("RK44", 3)];
    for (id, arrays) in known.into_iter().chain([("SSP53", 3), ("SSP54", 3), ("SSP75", 4), ("DW165", 5)]) {
        let method = method(id);
        assert_eq!(method.work_arrays().unwrap(), arrays, "{id}");
        let mut stepper = method.with(&within(Some(arrays), None)).stepper().unwrap();
        assert_eq!(stepper.work_arrays(), arrays, "{id}");
        assert_close(stepped(&mut stepper, 0.0), by_tableau(&method, 0.0), 1e-12);
        let refusal = method.with(&within(Some(arrays - 1), None)).stepper().unwrap_err().to_string();
        assert!(refusal.contains(&format!("at least {arrays} work array")), "{id}: {refusal}");
    }
}

#[test]
fn every_best_buy_takes_its_step_in_its_least_memory() {
    for id in downwind::method_ids() {
        let method = method(id);
        let Ok(least) = method.with(&within(None, Some(Budget::Best))).work_arrays() else { continue };
        let mut convex = method.with(&within(None, Some(Budget::Best))).stepper().unwrap();
        let mut small = method.with(&within(Some(least), Some(Budget::Best))).stepper().unwrap();
        assert_eq!(small.work_arrays(), least, "{id}");
        assert!((stepped(&mut small, 0.25) - stepped(&mut convex, 0.25)).abs() < 1e-9, "{id}");
        if let Some((_, named)) = id.split_once("-w") {
            assert_eq!(method.stepper().unwrap().work_arrays().to_string(), named[..1], "{id}");
        }
    }
}

#[test]
fn rounded_entries_do_not_hide_the_rank_and_short_exact_ones_do_not_lower_it() {
    let tableau = method("CK45-2N").tableau();
    let rounded = |row: &[f64]| format!("[{}]", row.iter().map(|x| format!("{x:.9}")).collect::<Vec<_>>().join(", "));
    let rows: Vec<String> = tableau.a().iter().map(|row| rounded(row)).collect();
    assert_eq!(read(&format!("A: [{}]\nb: {}", rows.join(", "), rounded(tableau.b()))).work_arrays().unwrap(), 2);
    let near_two = "A: [[], [0.125], [0.125, 0.125], [0.126, 0.125, 0.125]]\nb: [0.25, 0.25, 0.125, 0.375]";
    assert_eq!(read(near_two).work_arrays().unwrap(), 3);
}

#[test]
fn a_constant_stays_so_to_the_last_bit() {
    for id in ["SSP33", "SSP104", "SSP54", "SSP75", "RK44", "DW205-w2"] {
        let least = method(id).with(&within(None, Some(Budget::Best))).work_arrays().unwrap();
        for arrays in [None, Some(least)] {
            let mut u = [1.0];
            let still = |_: f64, _: &[f64], rate: &mut [f64]| rate[0] = 0.0;
            method(id)
                .with(&within(arrays, Some(Budget::Best)))
                .stepper()
                .unwrap()
                .step(0.0, 0.1, &mut u, still, still);
            assert_eq!(u, [1.0], "{id}");
        }
    }
}

#[test]
fn a_step_can_keep_its_start() {
    let mut settings = Settings::default();
    settings.keep_start = true;
    for (id, arrays) in [("SSP33", 2), ("SSP104", 3), ("CK45-2N", 3), ("RK44", 3), ("FE", 2)] {
        let mut stepper = method(id).with(&settings).stepper().unwrap();
        assert_close(stepped(&mut stepper, 0.0), by_tableau(&method(id), 0.0), 1e-13);
        assert_eq!((stepper.start(), stepper.work_arrays()), (Some(&[0.7][..]), arrays), "{id}");
    }
    assert_eq!(method("SSP33").stepper().unwrap().start(), None);
}

/// Shu and Osher's method with a limiter, written out.
#[test]
fn the_limiter_gets_each_later_stage_and_the_result() {
    let limit = |u: f64| u.min(0.68);
    let euler = |t: f64, u: f64| u + 0.3 * rate(t, u);
    let first = limit(euler(0.5, 0.7));
    let second = limit(0.75 * 0.7 + 0.25 * euler(0.8, first));
    let mut u = [0.7];
    let mut times = Vec::new();
    let f = |t: f64, y: &[f64], out: &mut [f64]| out[0] = rate(t, y[0]);
    method("SSP33").stepper().unwrap().step_limited(0.5, 0.3, &mut u, f, f, |t, y| {
        times.push(t);
        y[0] = if times.len() < 3 { limit(y[0]) } else { y[0] };
    });
    assert_close(u[0], 0.7 / 3.0 + 2.0 / 3.0 * euler(0.65, second), 1e-14);
    assert_eq!(times, [0.8, 0.65, 0.8]);
}

#[test]
fn a_file_of_format_3_opens_whole() {
    let text = include_str!("../files/format-3.yaml");
    let method = read(text);
    assert_eq!(downwind::export(&method, Export::Yaml, None, &Default::default()).unwrap(), text);
    assert_eq!((method.tableau().b(), method.perturbation().unwrap().b()), (&[1.25, -0.25][..], &[0.0, 0.25][..]));
}

#[test]
fn a_faulty_step_is_refused_at_its_line() {
    let faults = [
        ("v = u + f(u)", "line 2: each evaluation of f must have the factor h"),
        ("v = u + h*f(x)", "line 2: unknown name 'x'"),
        ("v = u * w", "line 2: a step cannot multiply two arrays"),
        ("v = u + 1", "line 2: a number is added"),
        ("v = (u + h*f(w)", "line 2: a bracket is not closed"),
        ("v = 0.6*u + 0.5*w + h*f(w)", "in the result sum to 1.1"),
    ];
    for (line, said) in faults {
        let error =
            downwind::read(format!("step: |\n  w = u + h*f(u)\n  {line}\n").as_bytes()).unwrap_err().to_string();
        assert!(error.contains(said), "{line}: {error}");
    }
}

fn designed(brief: &DesignBrief) -> downwind::Designed {
    downwind::design(brief, &Control::new(), |_| ()).unwrap().best.unwrap()
}

fn budgeted(stages: usize, order: usize, starts: usize) -> DesignBrief {
    let mut brief = DesignBrief::new(stages, order);
    brief.work_arrays = Some(2);
    brief.downwind = false;
    brief.starts = Some(starts);
    brief
}

/// Higueras and Roldán 2019 have 2.180752 for a step that keeps its start, and Ketcheson 2008 has 6.
#[test]
fn a_design_within_a_budget_meets_the_published_radii_and_keeps_its_step() {
    for (mut brief, keep_start, radius) in [(budgeted(5, 3, 30), true, 2.180752), (budgeted(10, 4, 60), false, 6.0)] {
        brief.keep_start = keep_start;
        let best = designed(&brief);
        assert!(best.radius() >= radius, "{}", best.radius());
        let method = read(&downwind::export(&best.method().unwrap(), Export::Yaml, None, &Default::default()).unwrap());
        let as_tableau = read(&downwind::export(&method, Export::C, None, &Default::default()).unwrap());
        assert!(exact_residual(&as_tableau, brief.order) < 1e-28);
        let mut settings = Settings::default();
        settings.keep_start = keep_start;
        let code = method.with(&settings).step_code(Export::C).unwrap();
        assert!(code.contains("#define RK_WORK 2\n") && code.contains("each stage is a convex"), "{code}");
    }
}

#[test]
fn a_design_from_a_method_within_the_budget_is_no_worse_than_it() {
    let mut brief = budgeted(10, 4, 1);
    brief.from = Some(method("SSP104"));
    assert_eq!(designed(&brief).radius(), 6.0);

    let mut brief = DesignBrief::new(20, 6);
    (brief.work_arrays, brief.starts, brief.from) = (Some(3), Some(1), Some(method("DW206-w3")));
    assert!(designed(&brief).radius() > 20.0 * 0.345);
}

/// From a method that needs f̃, a search without it must not hand that method back.
#[test]
fn a_given_method_does_not_lift_the_ban_on_downwinding() {
    let mut brief = DesignBrief::new(5, 4);
    (brief.downwind, brief.evaluations, brief.starts, brief.from) = (false, 7, Some(40), Some(method("SSP54")));
    let best = designed(&brief);
    assert!(best.cost().evaluations() == 5 && (best.radius() - 1.508).abs() < 1e-3, "{}", best.radius());
}

#[test]
fn an_impossible_budget_is_refused() {
    let mut brief = budgeted(4, 2, 1);
    brief.work_arrays = Some(1);
    let error = downwind::design(&brief, &Control::new(), |_| ()).unwrap_err().to_string();
    assert!(error.contains("at least 2 work arrays"), "{error}");
}

/// Ketcheson, Macdonald and Gottlieb 2009.
#[test]
fn implicit_designs_of_order_5_meet_the_published_radii() {
    for (stages, radius) in [(6, 4.97), (8, 7.555), (10, 10.125)] {
        let mut brief = DesignBrief::new(stages, 5);
        brief.class = downwind::Class::DiagonallyImplicit;
        brief.starts = Some(30);
        assert!(designed(&brief).radius() >= radius, "{stages}");
    }
}

/// A step on `registers` arrays with weights in sixteenths, of which some are negative.
fn planted(registers: usize, stages: &[(bool, Vec<i32>)]) -> String {
    let names = ["u", "v", "w", "x"];
    let mut text = "step: |\n  v = u\n  w = u\n  x = u\n".to_owned();
    for (is_down, numbers) in stages {
        text += &format!("  e = u + h/3*{}(u)\n", if *is_down { "f_tilde" } else { "f" });
        for (k, own) in numbers.chunks(4).take(registers).enumerate() {
            let terms = own.iter().zip(names).take(registers).map(|(n, name)| format!(" + ({n}/16)*({name} - e)"));
            text += &format!("  new{k} = e{}\n", terms.collect::<String>());
        }
        text.extend((0..registers).rev().map(|k| format!("  {} = new{k}\n", names[k])));
    }
    text
}

/// The largest rank of the blocks of [1, K] under and left of the diagonal, in exact arithmetic.
fn exact_rank(method: &Method) -> usize {
    let k = &typed_rows(method)[..=method.stages()];
    let rank_after = |j: usize| {
        let padded = |row: &Vec<_>| [number("1")].into_iter().chain(row.iter().cloned()).take(j + 2).collect();
        let mut rows: Rows = k[j + 1..].iter().map(padded).collect();
        let mut rank = 0;
        while let Some(pivot) = rows.pop() {
            let Some(column) = pivot.iter().position(|entry| !entry.is_zero()) else { continue };
            rank += 1;
            for row in &mut rows {
                let factor = &row[column] / &pivot[column];
                *row = row.iter().zip(&pivot).map(|(entry, other)| entry - &factor * other).collect();
            }
        }
        rank
    };
    (0..method.stages()).map(rank_after).max().unwrap()
}

proptest! {
    #![proptest_config(seeded(150))]

    #[test]
    fn a_planted_recurrence_gives_back_its_rank_and_its_step(
        registers in 1..=4usize,
        stages in prop::collection::vec((prop::bool::weighted(0.2), prop::collection::vec(prop::sample::select(vec![-5, -2, 1, 2, 3]), 16)), 1..12),
    ) {
        let typed = read(&planted(registers, &stages));
        // Written with its K̃ as a tableau, the method has forgotten its step.
        let first = downwind::export(&typed, Export::Numpy, None, &Default::default()).unwrap();
        let plain = read(&first);
        let rank = exact_rank(&plain);
        prop_assert!(rank <= registers);
        prop_assert_eq!(plain.work_arrays().unwrap(), rank);
        let mut stepper = plain.with(&within(Some(rank), None)).stepper().unwrap();
        prop_assert_eq!(stepper.work_arrays(), rank);
        prop_assert!((stepped(&mut stepper, 0.25) - by_tableau(&typed, 0.25)).abs() < 1e-11);
    }
}

/// The estimate is the trapezoidal rule, which has order 2 only if the last stage is the result.
#[test]
fn weights_with_one_more_entry_add_a_stage_at_the_result_in_every_form() {
    let forms = [
        ("Williamson33", "low_storage: {A: [0, -5/9, -153/128], B: [1/3, 15/16, 8/15]}"),
        ("Wray33", "low_storage_2r: {A: [8/15, 5/12], B: [1/4, 0, 3/4]}"),
        (
            "SSP33",
            "low_storage_3s: {gamma1: [1, 1/4, 2/3], gamma2: [0, 0, 0], gamma3: [0, 3/4, 1/3], delta: [1, 0, 0], beta: [1, 1/4, 2/3]}",
        ),
        ("SSP33", "shu_osher: {alpha: [[], [1], [0, 1/4], [0, 0, 2/3]], beta: [[], [1], [0, 1/4], [0, 0, 2/3]]}"),
    ];
    for (id, form) in forms {
        let pair = read(&format!("{form}\nb_hat: [1/2, 0, 0, 1/2]"));
        let b = [method(id).tableau().b(), &[0.0]].concat();
        assert_eq!((pair.tableau().b(), &pair.tableau().a()[3]), (&b[..], &b), "{id}");
        assert_eq!((pair.scheme().unwrap().evaluations(), pair.work_arrays().unwrap()), (3, 2), "{id}");
        let properties = downwind::methods::Properties::new(&pair, &report(&pair), &Control::new()).unwrap();
        assert_eq!(properties.embedded_order, Some(2), "{id}");
        assert_eq!(read(&downwind::export(&pair, Export::Yaml, None, &Default::default()).unwrap()), pair, "{id}");
    }
}
