//! Panics that are caught on purpose, and so should not be reported as crashes.

use std::cell::Cell;
use std::panic::{AssertUnwindSafe, catch_unwind};

use super::{Error, Result};

thread_local! {
    static EXPECTED: Cell<bool> = const { Cell::new(false) };
}

/// Runs `work`, and returns the text of its panic if it has one. A hook that asks [`is_expected`] can stay silent.
pub fn caught<T>(work: impl FnOnce() -> T) -> std::result::Result<T, String> {
    let before = EXPECTED.replace(true);
    let result = catch_unwind(AssertUnwindSafe(work));
    EXPECTED.set(before);
    result.map_err(|payload| match payload.downcast::<String>() {
        Ok(formatted) => *formatted,
        Err(payload) => payload.downcast_ref::<&str>().copied().unwrap_or("no message").to_owned(),
    })
}

/// Runs `work`, so that a bug in it becomes an error.
pub fn contained<T>(work: impl FnOnce() -> Result<T>) -> Result<T> {
    caught(work).unwrap_or_else(|message| Err(Error::Numerical(format!("internal error: {message}"))))
}

pub fn is_expected() -> bool {
    EXPECTED.get()
}
