//! Cancellation and progress for slow work.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicU32, Ordering::Relaxed};

use super::{Error, Result};

const TICKS: f64 = 10_000.0;

/// Keeps a failure as a result to be shown, but lets a cancellation through.
pub fn unless_cancelled<T>(result: Result<T>) -> Result<Result<T>> {
    match result {
        Err(Error::Cancelled) => Err(Error::Cancelled),
        other => Ok(other),
    }
}

/// A handle for cancelling slow work and watching its progress. Clones share their state.
#[derive(Clone, Debug, Default)]
pub struct Control {
    cancelled: Arc<AtomicBool>,
    ticks: Arc<AtomicU32>,
    /// The part of the whole job, as a start and a length, that this handle's 0 to 1 stands for.
    span: Option<(f64, f64)>,
}

impl Control {
    /// A handle that has not been cancelled.
    pub fn new() -> Self {
        Self::default()
    }

    /// Makes the work that was given this handle return [`Error::Cancelled`] soon.
    pub fn cancel(&self) {
        self.cancelled.store(true, Relaxed);
    }

    /// The share of the work that is done, from 0 to 1.
    pub fn progress(&self) -> f64 {
        f64::from(self.ticks.load(Relaxed)) / TICKS
    }

    pub(crate) fn check(&self) -> Result<()> {
        if self.cancelled.load(Relaxed) { Err(Error::Cancelled) } else { Ok(()) }
    }

    /// Records that `done` of `total` steps are finished, and checks for cancellation.
    pub(crate) fn reach(&self, done: usize, total: usize) -> Result<()> {
        let (start, length) = self.span.unwrap_or((0.0, 1.0));
        if length > 0.0 {
            let share = (done as f64 / total.max(1) as f64).min(1.0);
            self.ticks.store(((start + length * share) * TICKS) as u32, Relaxed);
        }
        self.check()
    }

    /// A handle for the part of this work between the shares `from` and `to`.
    pub(crate) fn part(&self, from: f64, to: f64) -> Self {
        let (start, length) = self.span.unwrap_or((0.0, 1.0));
        Self { span: Some((start + length * from, length * (to - from))), ..self.clone() }
    }

    /// A handle for an inner loop, which can be cancelled but reports no progress.
    pub(crate) fn quiet(&self) -> Self {
        self.part(0.0, 0.0)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn parts_report_into_the_whole_and_share_cancellation() {
        let whole = Control::new();
        let second_half = whole.part(0.5, 1.0);
        second_half.reach(1, 2).unwrap();
        whole.quiet().reach(1, 10).unwrap();
        assert_eq!(whole.progress(), 0.75);
        whole.cancel();
        assert_eq!(second_half.check(), Err(Error::Cancelled));
    }
}
