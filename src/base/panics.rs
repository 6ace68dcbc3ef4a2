//! Panics that are caught on purpose, and so should not be reported as crashes.

use std::any::Any;
use std::cell::Cell;

thread_local! {
    static EXPECTED: Cell<bool> = const { Cell::new(false) };
}

/// Runs `work`, which catches its own panics, so that a hook that asks [`is_expected`] stays silent.
pub fn expected<T>(work: impl FnOnce() -> T) -> T {
    let before = EXPECTED.replace(true);
    let result = work();
    EXPECTED.set(before);
    result
}

pub fn is_expected() -> bool {
    EXPECTED.get()
}

/// The text that a panic was raised with.
pub fn message(payload: &(dyn Any + Send)) -> String {
    let text = payload.downcast_ref::<&str>().copied().or_else(|| payload.downcast_ref::<String>().map(String::as_str));
    text.unwrap_or("no message").to_owned()
}
