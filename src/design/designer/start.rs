//! Running one start, in the layout of weights that its brief calls for.

use std::sync::Arc;

use super::barrier_method::solve;
use super::brief::DesignBrief;
use super::candidate::Candidate;
use super::dense_space::DenseSpace;
use super::finish::{Finished, finish};
use super::leaders::Start;
use super::register_space::RegisterSpace;
use super::space::{Guides, Space};
use crate::base::{Control, Result, limits};

pub struct Outcome {
    pub candidate: Arc<Candidate>,
    /// Only what may be a record is finished.
    pub finished: Option<Finished>,
    /// Whether it started from anything but a method with the same radius.
    pub is_independent: bool,
}

/// What `start` converges to, unless that is of no use.
pub fn run(brief: &DesignBrief, start: &Start, control: &Control) -> Result<Option<Outcome>> {
    match brief.work_arrays {
        None => run_in::<DenseSpace<'_>>(brief, start, control),
        Some(_) => run_in::<RegisterSpace<'_>>(brief, start, control),
    }
}

fn run_in<'a, S: Space<'a>>(brief: &'a DesignBrief, start: &'a Start, control: &Control) -> Result<Option<Outcome>> {
    let space = S::new(brief, &start.pattern, start.guides);
    let Some(x) = solve(&space, start.unknowns(&space), start.level, start.rivals, control)? else { return Ok(None) };
    let mut r = x[space.weight_count()];
    let mut finished = None;
    if r > start.rivals.record * (1.0 + limits::SAME_DESIGN) {
        let released = S::new(brief, &start.pattern, Guides { second_node: None, ..start.guides });
        let Some(confirmed) = finish(&released, &x, control)? else { return Ok(None) };
        r = confirmed.radius;
        finished = Some(confirmed);
    }
    let candidate = Arc::new(Candidate { pattern: start.pattern.clone(), r, combinations: space.combinations(&x) });
    let is_far = |(parent, _): &(Arc<Candidate>, f64)| (parent.r / r - 1.0).abs() > limits::ROUGH_DESIGN_GAP;
    Ok(Some(Outcome { candidate, finished, is_independent: start.parent.as_ref().is_none_or(is_far) }))
}

/// Finishes a method that is a solution already.
pub fn confirm(brief: &DesignBrief, candidate: Candidate, control: &Control) -> Result<Option<Outcome>> {
    let finished = match brief.work_arrays {
        None => confirm_in::<DenseSpace<'_>>(brief, &candidate, control),
        Some(_) => confirm_in::<RegisterSpace<'_>>(brief, &candidate, control),
    }?;
    let Some(finished) = finished else { return Ok(None) };
    let candidate = Arc::new(Candidate { r: finished.radius, ..candidate });
    Ok(Some(Outcome { candidate, finished: Some(finished), is_independent: false }))
}

fn confirm_in<'a, S: Space<'a>>(
    brief: &'a DesignBrief,
    candidate: &'a Candidate,
    control: &Control,
) -> Result<Option<Finished>> {
    let space = S::new(brief, &candidate.pattern, Guides::default());
    finish(&space, &space.point_near(candidate, 0.0, &[]), control)
}
