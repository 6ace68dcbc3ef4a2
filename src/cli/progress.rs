//! A progress bar on standard error, for work that takes long enough to want one.

use std::io::{self, IsTerminal};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError, Sender};
use std::thread::JoinHandle;
use std::time::Duration;

use indicatif::{ProgressBar, ProgressStyle};

use crate::base::{Control, Result};

const PATIENCE: Duration = Duration::from_millis(300);
const TICK: Duration = Duration::from_millis(100);

/// Runs `work`, and shows its progress if there is a terminal.
pub fn with_progress<T>(label: &'static str, work: impl FnOnce(&Control) -> Result<T>) -> Result<T> {
    let control = Control::new();
    let _watcher = Watcher::start(label, &control);
    work(&control)
}

/// The thread that draws the bar. Dropping this clears the bar, so that no output lands beside it.
struct Watcher(Option<(Sender<()>, JoinHandle<()>)>);

impl Watcher {
    fn start(label: &'static str, control: &Control) -> Self {
        if !io::stderr().is_terminal() {
            return Self(None);
        }
        let control = control.clone();
        let (working, finished) = mpsc::channel();
        let thread = std::thread::Builder::new().spawn(move || draw_until(&finished, label, &control));
        Self(thread.ok().map(|thread| (working, thread)))
    }
}

impl Drop for Watcher {
    fn drop(&mut self) {
        if let Some((working, thread)) = self.0.take() {
            drop(working);
            let _ = thread.join();
        }
    }
}

fn draw_until(finished: &Receiver<()>, label: &'static str, control: &Control) {
    let waits = |time| finished.recv_timeout(time) == Err(RecvTimeoutError::Timeout);
    if !waits(PATIENCE) {
        return;
    }
    let style = ProgressStyle::with_template("{msg} [{bar:30}] {percent}% {elapsed}")
        .unwrap_or_else(|_| ProgressStyle::default_bar());
    let bar = ProgressBar::new(1000).with_style(style.progress_chars("=> ")).with_message(label);
    while waits(TICK) {
        bar.set_position((1000.0 * control.progress()) as u64);
    }
    bar.finish_and_clear();
}
