//! Exports in the libraries and the loops that they are for.

use downwind::{Export, Method};

use crate::support::*;
use crate::tools::*;

fn exported(method: &Method, format: Export) -> String {
    downwind::export(method, format, None, &Default::default()).unwrap()
}

/// Each `main` solves u′ = −2tu² up to t = 1, and prints u with 10 and 20 steps, and with a tolerance of 1e-8.
fn assert_integrates(format: Export, (file, main): (&str, &str), ids: &[&str], commands: &[&[&str]]) {
    for id in ids {
        let printed = run(&[(file, &(exported(&method(id), format) + main))], commands);
        let errors: Vec<f64> = numbers(&printed).iter().map(|u| (u - 0.5).abs()).collect();
        let order = method(id).order().unwrap() as f64;
        assert!(((errors[0] / errors[1]).log2() - order).abs() < 0.6 && errors[2] < 1e-6, "{id}: {errors:?}");
    }
}

fn has_header(compiler: &str, header: &str) -> bool {
    is_installed(
        &[compiler, "-E", "-include", header, "-x", if compiler == "cc" { "c" } else { "c++" }, "/dev/null"],
        header,
    )
}

#[test]
fn arkode_sees_the_order() {
    let main = "#include <arkode/arkode_erkstep.h>\n#include <nvector/nvector_serial.h>\n#include <stdio.h>
        static int f(sunrealtype t, N_Vector u, N_Vector r, void *data) { NV_Ith_S(r, 0) = -2 * t * NV_Ith_S(u, 0) * NV_Ith_S(u, 0); return 0; }
        int main(void) {
            SUNContext context; SUNContext_Create(0, &context);
            for (int steps = 10; steps <= 30; steps += 10) {
                N_Vector u = N_VNew_Serial(1, context); NV_Ith_S(u, 0) = 1; sunrealtype t;
                void *solver = ERKStepCreate(f, 0, u, context);
                if (ERKStepSetTable(solver, rk_method())) return 1;
                ERKStepSStolerances(solver, 1e-8, 1e-8); ERKStepSetStopTime(solver, 1); ERKStepSetMaxNumSteps(solver, 100000);
                if (steps < 30) ERKStepSetFixedStep(solver, 1.0 / steps);
                if (ERKStepEvolve(solver, 1, u, &t, ARK_NORMAL) < 0) return 1;
                printf(\"%.17g \", NV_Ith_S(u, 0));
            }
        }";
    if has_header("cc", "arkode/arkode_erkstep.h") {
        let compile =
            ["sh", "-c", "L='main.c -w -lsundials_arkode -lsundials_nvecserial -lm'; cc $L -lsundials_core || cc $L"];
        assert_integrates(
            Export::Arkode,
            ("main.c", main),
            &["SSP33", "SSP104", "RK44", "DP5"],
            &[&compile, &["./a.out"]],
        );
    }
}

#[test]
fn odeint_sees_the_order() {
    let main = "#include <cstdio>
        using namespace boost::numeric::odeint;
        using State = std::vector<double>;
        void f(const State &u, State &r, double t) { r[0] = -2 * t * u[0] * u[0]; }
        int main() {
            for (int steps : {10, 20}) { State u{1}; integrate_n_steps(rk_method<State>(), f, u, 0.0, 1.0 / steps, steps); printf(\"%.17g \", u[0]); }
            using Controlled = controlled_runge_kutta<rk_method<State>>;
            State u{1}; integrate_adaptive(Controlled(Controlled::error_checker_type(1e-8, 1e-8)), f, u, 0.0, 1.0, 0.01); printf(\"%.17g\", u[0]);
        }";
    if has_header("c++", "boost/version.hpp") {
        assert_integrates(
            Export::Odeint,
            ("main.cpp", main),
            &["SSP104", "RK44"],
            &[&["c++", "-w", "main.cpp"], &["./a.out"]],
        );
    }
}

#[test]
fn scipy_sees_the_order() {
    let main = "\nfrom scipy.integrate import solve_ivp
solve = lambda **options: solve_ivp(lambda t, u: -2 * t * u * u, (0, 1), [1.0], method=rk_method, dense_output=True, **options)
for h in 0.1, 0.05:\n    print(solve(first_step=h, max_step=h, atol=1e9).y[0, -1])
controlled = solve(atol=1e-8, rtol=1e-8)\nassert abs(controlled.sol(0.5)[0] - 0.8) < 1e-4\nprint(controlled.y[0, -1])\n";
    if is_installed(&["python3", "-c", "import scipy"], "SciPy") {
        assert_integrates(
            Export::Scipy,
            ("main.py", main),
            &["SSP33", "SSP104", "RK44", "DP5"],
            &[&["python3", "main.py"]],
        );
    }
}

#[test]
fn a_file_says_what_is_left_without_f_tilde() {
    assert!(exported(&method("SSP104"), Export::Petsc).contains("h <= 6 h0"));
    for format in [Export::OrdinaryDiffEq, Export::Diffrax, Export::C] {
        assert!(exported(&method("DW205-w2"), format).contains("NOT"), "{format:?}");
    }
}

#[test]
fn two_steps_in_one_program_need_names_and_an_unused_one_does_not_warn() {
    if !is_installed(&["cc", "--version"], "a C compiler") {
        return;
    }
    let named = |id: &str, name: &str| method(id).scheme().unwrap().named_code(Export::C, name).unwrap();
    let main = "#include \"a.h\"\n#include \"a.h\"\n#include \"b.h\"\nint main(void) { return 0; }\n";
    let compiles = |first: &str, second: &str| {
        let command = ["sh", "-c", "cc -std=c99 -pedantic -Wall -Wextra -Werror main.c && echo yes || echo no"];
        run(&[("main.c", main), ("a.h", first), ("b.h", second)], &[&command]) == "yes\n"
    };
    assert!(!compiles(&named("SSP33", "rk_step"), &named("SSP104", "rk_step")));
    assert!(compiles(&named("SSP33", "third"), &named("SSP104", "fourth")));
    assert!(method("SSP33").scheme().unwrap().named_code(Export::C, "x; y").is_err());
}

#[test]
fn the_fortran_step_takes_any_rank_and_the_matlab_step_runs() {
    // One step of SSP33 for u′ = −u with h = 1 gives 1 − 1 + 1/2 − 1/6.
    let code = |language| method("SSP33").step_code(language).unwrap();
    if is_installed(&["gfortran", "--version"], "gfortran") {
        let main = "program main\nuse rk_stepper\nreal(8) :: u(2, 2, 3, 2) = 1, work(24, rk_work)
            call rk_step_any(size(u), 0d0, 1d0, u, f, f, work)\nprint *, u(2, 2, 3, 2)\ncontains
            subroutine f(t, u, r)\nreal(8), intent(in) :: t, u(:)\nreal(8), intent(out) :: r(:)\nr = -u\nend subroutine\nend program\n";
        let printed = run(
            &[("main.f90", &(code(Export::Fortran) + main))],
            &[&["gfortran", "-std=f2008", "main.f90"], &["./a.out"]],
        );
        assert_close(numbers(&printed)[0], 1.0 / 3.0, 1e-14);
    }
    if has_octave() {
        let command = [&OCTAVE[..], &["--eval", "fprintf('%.17g', rk_step(0, 1, 1, @(t, u) -u, []))"]].concat();
        assert_close(numbers(&run(&[("rk_step.m", &code(Export::Matlab))], &[&command]))[0], 1.0 / 3.0, 1e-14);
    }
}
