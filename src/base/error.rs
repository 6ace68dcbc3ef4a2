//! The library's one error type.

use std::path::{Path, PathBuf};

use super::Place;

/// The result of anything in this crate that can fail.
pub type Result<T> = std::result::Result<T, Error>;

/// Why something could not be read or computed. The message names the place and the cause.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// An entry is not a valid expression.
    #[error("{place}: {problem}")]
    #[non_exhaustive]
    Entry {
        /// The entry.
        place: Place,
        /// What is wrong with it.
        problem: String,
    },
    /// The input is malformed or ambiguous.
    #[error("{0}")]
    Input(String),
    /// The input is past a documented limit.
    #[error("{0}")]
    Limit(String),
    /// The quantity is not defined for this method or these settings.
    #[error("{0}")]
    Undefined(String),
    /// A matrix is singular, or the arithmetic could not reach a checked result.
    #[error("{0}")]
    Numerical(String),
    /// The LP solver failed. This says nothing about feasibility.
    #[error("the LP solver failed: {0}")]
    Solver(String),
    /// A file could not be read or written.
    #[error("{}: {problem}", path.display())]
    #[non_exhaustive]
    File {
        /// The file.
        path: PathBuf,
        /// What went wrong.
        problem: String,
    },
    /// The work was cancelled through its [`Control`](super::Control).
    #[error("cancelled")]
    Cancelled,
}

impl Error {
    pub(crate) fn input(message: impl Into<String>) -> Self {
        Self::Input(message.into())
    }

    pub(crate) fn undefined(message: impl Into<String>) -> Self {
        Self::Undefined(message.into())
    }

    pub(crate) fn numerical(message: impl Into<String>) -> Self {
        Self::Numerical(message.into())
    }

    /// An input error on a line, counted from 1.
    pub(crate) fn on_line(line: usize, message: impl std::fmt::Display) -> Self {
        Self::Input(format!("line {line}: {message}"))
    }

    pub(crate) fn file(path: &Path, problem: impl ToString) -> Self {
        Self::File { path: path.to_owned(), problem: problem.to_string() }
    }

    pub(crate) fn too_many_stages() -> Self {
        Self::Limit(format!("the method is larger than the limit of {} stages", super::limits::STAGES))
    }
}
