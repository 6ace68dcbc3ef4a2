//! Exported time steps, compiled and run beside the library's own stepper, which works from K and K̃.

use std::path::Path;
use std::process::Command;

use downwind::{Budget, Control, Export, Optimum, Perturbation, Stepper, Tradeoff};

use crate::burgers;
use crate::support::*;

/// Each method with its budget; without one it is exported alone.
const CASES: [(&str, Option<Budget>); 7] = [
    ("SSP104", None),
    ("ssp2:7", None),
    ("DP5", None),
    ("RK44", Some(Budget::Best)),
    ("SSP95", Some(Budget::Best)),
    ("SSP75", Some(Budget::Evaluations(12))),
    ("PD8", Some(Budget::Best)),
];

fn optimum(id: &str, budget: Budget) -> Optimum {
    let tableau = method(id).tableau();
    let xi = Default::default();
    let control = Control::new();
    Tradeoff::of(&tableau, &xi, &control).unwrap().within(budget).unwrap().optimum(&tableau, &xi, &control).unwrap()
}

fn step(id: &str, budget: Option<Budget>, format: Export) -> String {
    let optimum = budget.map(|budget| optimum(id, budget));
    downwind::export_step(&method(id), format, optimum.as_ref(), &Default::default()).unwrap()
}

/// u after a step of 0.3 from u(0.5) = 0.7, with f = sin t − u² and an f̃ that differs; and the number of calls.
fn expected(id: &str, budget: Option<Budget>) -> (f64, f64) {
    let tableau = method(id).tableau();
    let k_tilde = budget.map_or(Perturbation::none(&tableau), |budget| optimum(id, budget).perturbation);
    let mut u = [0.7];
    let calls = &std::cell::Cell::new(0.0);
    let rate = |shift: f64| {
        move |t: f64, y: &[f64], rate: &mut [f64]| {
            calls.set(calls.get() + 1.0);
            rate[0] = t.sin() - y[0] * y[0] + shift;
        }
    };
    Stepper::new(&tableau, &k_tilde).unwrap().step(0.5, 0.3, &mut u, rate(0.0), rate(0.25));
    (u[0], calls.get())
}

/// Compiles `source`, runs it, and compares what it prints, "u calls" on a line for each case.
fn compile_and_compare(compiler: &str, file: &str, source: &str, flags: &[&str], cases: &[(&str, Option<Budget>)]) {
    let folder = tempfile::tempdir().unwrap();
    let program = folder.path().join(Path::new("step").with_extension(std::env::consts::EXE_EXTENSION));
    std::fs::write(folder.path().join(file), source).unwrap();
    let built =
        Command::new(compiler).current_dir(&folder).arg(file).args(flags).arg("-o").arg(&program).output().unwrap();
    assert!(built.status.success(), "{}", String::from_utf8_lossy(&built.stderr));
    let printed = String::from_utf8(Command::new(program).output().unwrap().stdout).unwrap();
    assert_eq!(printed.lines().count(), cases.len());
    for (line, &(id, budget)) in printed.lines().zip(cases) {
        let numbers = line.split(' ').map(|x| x.parse().unwrap()).collect::<Vec<f64>>();
        let (u, calls) = expected(id, budget);
        assert!((numbers[0] - u).abs() < 1e-9 && numbers[1] == calls, "{id}: {line}, against {u} {calls}");
    }
}

#[test]
fn the_rust_steps_compile_and_agree() {
    const RUN: &str = "pub fn run() {
        let (mut u, calls) = ([0.7], &std::cell::Cell::new(0));
        let rate = |shift: f64| move |t: f64, y: &[f64], rate: &mut [f64]| { calls.set(calls.get() + 1); rate[0] = t.sin() - y[0] * y[0] + shift };
        rk_step(0.5, 0.3, &mut u, rate(0.0), rate(0.25), &mut [0.0; RK_WORK]);
        println!(\"{} {}\", u[0], calls.get());
    }";
    let module =
        |(n, &(id, budget)): (usize, &(&str, _))| format!("mod m{n} {{\n{}{RUN}}}\n", step(id, budget, Export::Rust));
    let runs: String = (0..CASES.len()).map(|n| format!("m{n}::run();")).collect();
    let source = CASES.iter().enumerate().map(module).collect::<String>() + &format!("fn main() {{ {runs} }}");
    compile_and_compare("rustc", "step.rs", &source, &["-Dwarnings"], &CASES);
}

#[test]
fn the_c_steps_compile_and_agree_where_there_is_a_compiler() {
    const MAIN: &str = "#include <math.h>\n#include <stdio.h>
        static void f(size_t n, double t, const double *u, double *rate, void *calls) { rate[n - 1] = sin(t) - *u * *u; ++*(int *)calls; }
        static void g(size_t n, double t, const double *u, double *rate, void *calls) { f(n, t, u, rate, calls); *rate += 0.25; }
        int main(void) { double u = 0.7, work[RK_WORK]; int calls = 0;
            rk_step(1, 0.5, 0.3, &u, f, g, &calls, work); printf(\"%.17g %d\\n\", u, calls); return 0; }\n";
    for (id, budget) in CASES.into_iter().filter(|_| Command::new("cc").arg("--version").output().is_ok()) {
        let flags = ["-std=c99", "-Wall", "-Wextra", "-Werror", "-lm"];
        compile_and_compare("cc", "step.c", &(step(id, budget, Export::C) + MAIN), &flags, &[(id, budget)]);
    }
}

#[test]
fn the_low_storage_methods_need_two_arrays() {
    for id in ["SSP33", "SSP43", "SSP104", "ssp2:2", "ssp2:25"] {
        assert!(step(id, None, Export::C).contains("#define RK_WORK 2\n"), "{id}");
    }
}

#[test]
fn burgers_keeps_its_total_variation_at_the_radius_and_not_far_past_it() {
    for id in ["RK44", "SSP33", "SSP95"] {
        let tableau = method(id).tableau();
        let best = optimum(id, Budget::Best);
        let keeps = |factor: f64| {
            burgers::keeps_total_variation(&tableau, &best.perturbation, factor * best.radius * burgers::EULER_CFL)
                .unwrap()
        };
        assert!(keeps(1.0) && !keeps(5.0), "{id}");
    }
}
