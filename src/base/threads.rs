//! Starting threads. The work is boxed, so that the code that starts one is compiled once, not for each closure.

use std::io;
use std::thread::{self, JoinHandle};

type Work = Box<dyn FnOnce() + Send>;

/// As [`thread::spawn`].
pub fn spawn(work: impl FnOnce() + Send + 'static) -> JoinHandle<()> {
    thread::spawn(Box::new(work) as Work)
}

/// The same, with an error if the system has no thread to give.
pub fn try_spawn(work: impl FnOnce() + Send + 'static) -> io::Result<JoinHandle<()>> {
    thread::Builder::new().spawn(Box::new(work) as Work)
}
