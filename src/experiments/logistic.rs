//! The paper's Example 1: u′ = sign(sin t)·u(1 − u) on [0, 100], where h₀ = h̃₀ = 1.

use super::{in_unit_interval, integrate};
use crate::base::{Control, Result};
use crate::method::{StepRatio, Tableau};
use crate::number::display::significant;
use crate::optimizer::tradeoff::{Budget, radius_within};

pub const END: f64 = 100.0;
pub const STARTS: [f64; 2] = [1e-8, 1.0 - 1e-8];
/// The steps that a single run accepts.
pub const STEPS: std::ops::RangeInclusive<f64> = 0.01..=END;

pub fn require_step(h: f64) -> Result<f64> {
    super::require_within("h", h, STEPS)
}

fn rate(t: f64, u: f64) -> f64 {
    let sine = t.sin();
    if sine == 0.0 { 0.0 } else { sine.signum() * u * (1.0 - u) }
}

/// The steps that keep u′ = sign(sin t)·u(1 − u) in [0, 1] up to t = 100, from u = 1e-8 and u = 1 − 1e-8.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Logistic {
    /// R^opt·h₀, with h₀ = 1.
    pub guaranteed: f64,
    /// The largest h, in thousandths, up to which every stage value stays in [0, 1]; at most 100.
    pub observed: f64,
}

impl Logistic {
    /// Runs the experiment.
    ///
    /// # Errors
    /// For an implicit method, or if cancelled.
    pub fn run(tableau: &Tableau, control: &Control) -> Result<Self> {
        Self::within(tableau, None, control)
    }

    /// The same for the perturbation that `budget` buys, if there is one.
    pub(crate) fn within(tableau: &Tableau, budget: Option<Budget>, control: &Control) -> Result<Self> {
        let mut stepper = super::plain_stepper(tableau)?;
        let guaranteed = radius_within(tableau, &StepRatio::default(), budget, &control.quiet())?;
        let mut passed = 0;
        while passed < 1000 * END as usize {
            control.reach(passed, passed + 500)?;
            // Small steps are the costly ones, so those that are guaranteed are tried at hundredths only.
            let next = passed + if (passed + 10) as f64 <= 1000.0 * guaranteed { 10 } else { 1 };
            let mut inside = true;
            for start in STARTS {
                integrate(&mut stepper, rate, start, END, next as f64 / 1000.0, |_, u, _| {
                    inside &= in_unit_interval(u);
                    inside && control.check().is_ok()
                });
            }
            if !inside {
                break;
            }
            passed = next;
        }
        Ok(Self { guaranteed, observed: passed as f64 / 1000.0 })
    }
}

/// One run, as points (t, u).
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Run {
    pub step_ends: Vec<(f64, f64)>,
    pub stages: Vec<(f64, f64)>,
    /// The stage values and step ends that lie outside [0, 1].
    pub outside: Vec<(f64, f64)>,
}

/// The runs from both starting values with the step `h`. A run ends where it blows up.
pub fn runs(tableau: &Tableau, h: f64, control: &Control) -> Result<[Run; 2]> {
    const BLOWN_UP: f64 = 10.0;
    /// More stage values than this could not be told apart in a plot.
    const KEPT_STAGES: f64 = 4000.0;
    require_step(h)?;
    let mut stepper = super::plain_stepper(tableau)?;
    let keep_stages = END / h * tableau.stages() as f64 <= KEPT_STAGES;
    let runs = STARTS.map(|start| {
        let mut run = Run { step_ends: vec![(0.0, start)], ..Run::default() };
        integrate(&mut stepper, rate, start, END, h, |t, u, is_step_end| {
            let point = (t, if u.is_nan() { BLOWN_UP } else { u.clamp(-BLOWN_UP, BLOWN_UP) });
            if !in_unit_interval(u) {
                run.outside.push(point);
            }
            if is_step_end {
                run.step_ends.push(point);
            } else if keep_stages {
                run.stages.push(point);
            }
            u.abs() < BLOWN_UP && control.check().is_ok()
        });
        run
    });
    control.check().map(|()| runs)
}

/// The earliest value of either run that lies outside [0, 1].
pub fn first_exit(runs: &[Run; 2]) -> Option<(f64, f64)> {
    runs.iter().filter_map(|run| run.outside.first().copied()).min_by(|a, b| a.0.total_cmp(&b.0))
}

/// What [`first_exit`] found, in words.
pub fn exit_sentence(exit: Option<(f64, f64)>) -> String {
    let Some((t, u)) = exit else { return "every stage stays in [0, 1].".to_owned() };
    let value = if u > 1.0 { format!("1 + {}", significant(u - 1.0, 2)) } else { significant(u, 2) };
    format!("a stage leaves [0, 1] at t = {}, with u = {value}.", significant(t, 4))
}
