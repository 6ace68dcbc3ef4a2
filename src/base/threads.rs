//! Work on all cores.

use std::num::NonZero;
use std::sync::OnceLock;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::thread;

use super::{Control, Error, Result, panics};

/// One for each core, unless `RAYON_NUM_THREADS` gives a number.
pub fn thread_count() -> usize {
    let asked = std::env::var("RAYON_NUM_THREADS").ok().and_then(|text| text.parse().ok());
    asked.or(thread::available_parallelism().ok()).map_or(1, NonZero::get)
}

/// The results of `work` on each item, in their order. Progress counts the items that are done.
pub fn map_in_parallel<T: Sync, R: Send + Sync>(
    items: &[T],
    control: &Control,
    work: impl Fn(&T, &Control) -> Result<R> + Sync,
) -> Result<Vec<R>> {
    let results: Vec<OnceLock<Result<R>>> = items.iter().map(|_| OnceLock::new()).collect();
    let taken = AtomicUsize::new(0);
    let done = AtomicUsize::new(0);
    let take_turns = || {
        loop {
            let number = taken.fetch_add(1, Relaxed);
            let Some(item) = items.get(number) else { break };
            results[number].get_or_init(|| panics::contained(|| work(item, &control.quiet())));
            if control.reach(done.fetch_add(1, Relaxed) + 1, items.len()).is_err() {
                break;
            }
        }
    };
    thread::scope(|scope| {
        for _ in 1..thread_count() {
            // If no thread can be had, this one does all the work.
            let _ = thread::Builder::new().spawn_scoped(scope, take_turns);
        }
        take_turns();
    });
    results.into_iter().map(|result| result.into_inner().unwrap_or(Err(Error::Cancelled))).collect()
}
