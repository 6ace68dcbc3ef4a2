//! One scheme has one set of figures, wherever they are shown.

use downwind::harness::Explorer;
use downwind::{Downwind, Settings};
use serde_json::Value;

use super::{Driven, copied, open};

#[derive(Debug, PartialEq)]
struct Figures {
    /// In millionths, rounded down.
    radius: u64,
    evaluations: usize,
    work_arrays: usize,
    uses_f_tilde: bool,
}

fn millionths(radius: f64) -> u64 {
    (radius * 1e6 + 1e-6) as u64
}

/// The first number after `label`.
fn after(text: &str, label: &str) -> Option<f64> {
    text.split_once(label)?.1.split([' ', ',', '\n']).next()?.parse().ok()
}

/// The last number before `label`.
fn before(text: &str, label: &str) -> usize {
    text.split_once(label).unwrap().0.rsplit(' ').next().unwrap().parse().unwrap()
}

impl Figures {
    fn of_json(step: &Value) -> Self {
        let count = |key: &str| step[key].as_u64().unwrap() as usize;
        Self {
            radius: millionths(step["radius"].as_f64().unwrap()),
            evaluations: count("evaluations"),
            work_arrays: count("work_arrays"),
            uses_f_tilde: step["uses_f_tilde"] == true,
        }
    }

    fn of_line(line: &str) -> Self {
        Self {
            radius: millionths(after(line, "adius ").unwrap_or(0.0)),
            evaluations: before(line, " evaluation"),
            work_arrays: before(line, " work array"),
            uses_f_tilde: line.contains("of f̃)"),
        }
    }

    fn of_c(code: &str) -> Self {
        let downwind = code.matches("    f_tilde(n, ").count();
        Self {
            radius: millionths(after(code, "step is monotone for h <= ").unwrap_or(0.0)),
            evaluations: code.matches("    f(n, ").count() + downwind,
            work_arrays: after(code, "#define RK_WORK ").unwrap() as usize,
            uses_f_tilde: downwind > 0,
        }
    }

    /// The calls are counted, and a pulse must stay non-negative at the radius.
    fn of_stepper(id: &str, flags: &[&str]) -> Self {
        let value = |flag: &str| flags.iter().position(|known| *known == flag).map(|at| flags[at + 1]);
        let mut settings = Settings::default();
        settings.budget = value("--evaluations").map(|budget| budget.parse().unwrap());
        settings.work_arrays = value("--work-arrays").map(|arrays| arrays.parse().unwrap());
        if flags.contains(&"--no-downwind") {
            settings.downwind = Downwind::Without;
        }
        let scheme = downwind::open(id).unwrap().with(&settings).scheme().unwrap();
        let mut stepper = scheme.stepper().unwrap();
        let mut pulse = [0.0; 64];
        pulse[32] = 1.0;
        let (mut up, mut down) = (0, 0);
        let upwind = |_: f64, u: &[f64], rate: &mut [f64]| {
            up += 1;
            (0..64).for_each(|j| rate[j] = u[(j + 63) % 64] - u[j]);
        };
        let downwind = |_: f64, u: &[f64], rate: &mut [f64]| {
            down += 1;
            (0..64).for_each(|j| rate[j] = u[j] - u[(j + 1) % 64]);
        };
        stepper.step(0.0, scheme.radius(), &mut pulse, upwind, downwind);
        assert!(pulse.iter().all(|&u| u > -1e-11), "{id} {flags:?}");
        let radius = millionths(scheme.radius());
        Self { radius, evaluations: up + down, work_arrays: stepper.work_arrays(), uses_f_tilde: down > 0 }
    }
}

fn run(arguments: &[&str]) -> String {
    let output = std::process::Command::new(env!("CARGO_BIN_EXE_downwind")).args(arguments).output().unwrap();
    String::from_utf8(output.stdout).unwrap()
}

/// The figures in the header, in the export dialog and in its file must be those of `step`, as must a stepper's.
fn assert_all_agree(explorer: &mut Explorer, id: &str, step: &Value) {
    let expected = Figures::of_json(step);
    let flags: Vec<&str> = step["flags"].as_array().unwrap().iter().map(|flag| flag.as_str().unwrap()).collect();
    let header = explorer.settle().lines().nth(2).unwrap().to_owned();
    assert_eq!(Figures::of_line(&header), expected, "{id} {flags:?}: {header}");
    let dialog = explorer.expect("y", &[]).settle();
    let note = dialog.lines().skip_while(|line| !line.contains("Tab [")).nth(1).unwrap();
    assert_eq!(Figures::of_line(note.split('┃').nth(1).unwrap()), expected, "{id} {flags:?}: {note}");
    let code = copied(explorer, "<Enter>");
    assert_eq!(Figures::of_c(&code), expected, "{id} {flags:?}");
    assert_eq!(code, run(&[&["export", id, "--step"], &flags[..]].concat()), "{id} {flags:?}");
    assert_eq!(Figures::of_stepper(id, &flags), expected, "{id} {flags:?}");
}

#[test]
fn the_scheme_of_a_row_has_the_same_figures_everywhere() {
    let mut random = fastrand::Rng::with_seed(1505);
    let settings: [(&[&str], &str); 3] = [
        (&[], "none"),
        (&["--operator", "upwind3"], "upwind3"),
        (&["--operator", "upwind1", "--euler-cfl", "1"], "upwind1 1"),
    ];
    for (options, typed) in settings {
        let mut rows: Vec<Value> =
            serde_json::from_str(&run(&[&["list", "explicit", "--json"], options].concat())).unwrap();
        // A family member is opened by its id alone.
        rows.retain(|row| !row["id"].as_str().unwrap().contains(':'));
        let mut explorer = open("FE");
        explorer.expect(&format!("@{typed}<Enter>"), &[]);
        for _ in 0..12 {
            let row = &rows[random.usize(..rows.len())];
            let id = row["id"].as_str().unwrap();
            explorer.expect(&format!("/{id} explicit<Enter>"), &[&format!("downwind  {id} ")]);
            assert_all_agree(&mut explorer, id, &row["step"]);
        }
    }
}

#[test]
fn a_random_budget_has_the_same_figures_everywhere() {
    let mut random = fastrand::Rng::with_seed(4024);
    let ids: Vec<&str> = downwind::method_ids().collect();
    for _ in 0..16 {
        let id = ids[random.usize(..ids.len())];
        let Ok(best_buy) = downwind::open(id).unwrap().best_buy() else { continue };
        let budget = (best_buy.cost.evaluations() + random.usize(..4)).to_string();
        let shown: Value = serde_json::from_str(&run(&["show", id, "--json", "--evaluations", &budget])).unwrap();
        let mut explorer = open(id);
        explorer.expect("$", &[]).expect(&format!("{budget}<Enter>"), &[]);
        assert_all_agree(&mut explorer, id, &shown["step"]);
    }
}

#[test]
fn enter_on_a_rival_takes_the_scheme_of_its_row() {
    let mut explorer = open("SSP33");
    explorer.expect("@dg2<Enter>", &["dg2 stable 0.2097", "¬usable"]).expect("W", &["DW245-w2 "]);
    for _ in 0..20 {
        if !explorer.settle().contains("DW245-w2: ") {
            explorer.press("j");
        }
    }
    explorer.expect("<Enter>", &["without f̃: not monotone, 23 evaluations, 2 work arrays"]);
    assert_eq!(Figures::of_c(&copied(&mut explorer, "y<Enter>")).evaluations, 23);
}

/// The method's R(K) is 3.117692, and its two-array form has Euler steps h/2.839565.
#[test]
fn only_a_limiter_is_held_to_the_radius_of_the_convex_form() {
    let mut explorer = open("SSP124-w2-dg3");
    explorer.expect("y<Shift-Tab>", &["Radius 3.117692"]).expect("c limiter", &["for h ≤ 2.839565·h₀"]);
    assert!(copied(&mut explorer, "<Enter>").contains("h <= 2.839565 h0"));
    let plain = copied(&mut explorer, "y<Shift-Tab><Enter>");
    assert!(plain.contains("h <= 3.117692 h0") && !plain.contains("2.839565 h0"));
}

#[test]
fn a_method_without_a_monotone_step_names_both_of_its_schemes() {
    open("CK45-2N")
        .expect("@dg3 1/2<Enter>", &["as it is: not monotone", "dg3 usable 0"])
        .expect("W", &["but no monotone step", "Perturbed"]);
}
