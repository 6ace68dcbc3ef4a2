//! The threads that turn keys, signals and a lost terminal into messages.
//!
//! The main thread never reads the terminal: once that is gone, crossterm's `read` spins and does not return.

use std::io;
use std::sync::mpsc::{self, Sender};
use std::thread;

use crossterm::event::{self, Event};

use super::HUNG_UP;
use crate::tui::state::browser::{Delivery, Errand};

pub enum Signal {
    Terminal(Event),
    /// The worker has ended a task.
    Worked,
    Summary(Box<Delivery>),
    Suspend,
    Resumed,
    /// The program must end now, with this status.
    Ended(u8),
}

pub fn read_terminal(sender: &Sender<Signal>) {
    let sender = sender.clone();
    thread::spawn(move || {
        while event::read().is_ok_and(|event| sender.send(Signal::Terminal(event)).is_ok()) {}
        let _ = sender.send(Signal::Ended(HUNG_UP));
    });
}

/// Computes the browser's summaries, one after another.
pub fn run_errands(sender: &Sender<Signal>) -> Sender<Errand> {
    let (sender, (errands, queue)) = (sender.clone(), mpsc::channel::<Errand>());
    thread::spawn(move || {
        queue.iter().try_for_each(|errand| sender.send(Signal::Summary(Box::new(errand.run())))).is_ok()
    });
    errands
}

#[cfg(unix)]
pub fn watch_process(sender: &Sender<Signal>) -> io::Result<()> {
    use rustix::event::{PollFd, PollFlags, poll};
    use signal_hook::consts::{SIGCONT, SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGTSTP};

    let mut signals = signal_hook::iterator::Signals::new([SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGTSTP, SIGCONT])?;
    let for_signals = sender.clone();
    thread::spawn(move || {
        let meaning = |signal| match signal {
            SIGTSTP => Signal::Suspend,
            SIGCONT => Signal::Resumed,
            _ => Signal::Ended(128 + signal as u8),
        };
        signals.forever().try_for_each(|signal| for_signals.send(meaning(signal))).is_ok()
    });

    // Under nohup or setsid no SIGHUP may come. Polling for no event sleeps until the terminal hangs up.
    let for_hangup = sender.clone();
    thread::spawn(move || {
        let stdout = io::stdout();
        let mut terminal = [PollFd::new(&stdout, PollFlags::empty())];
        while poll(&mut terminal, None) == Err(rustix::io::Errno::INTR) {}
        if terminal[0].revents().intersects(PollFlags::HUP | PollFlags::ERR) {
            let _ = for_hangup.send(Signal::Ended(HUNG_UP));
        }
    });
    Ok(())
}

#[cfg(not(unix))]
pub fn watch_process(_: &Sender<Signal>) -> io::Result<()> {
    Ok(())
}
