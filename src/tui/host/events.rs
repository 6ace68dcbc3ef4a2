//! The threads that turn keys, signals and a lost terminal into messages.

use std::io;
use std::sync::mpsc::{self, Sender};

use crossterm::event::Event;

use super::HUNG_UP;
use super::decoder::Input;
use crate::tui::app::method_list::{SummaryJob, SummaryResult};

pub enum Signal {
    Terminal(Input),
    /// The worker has ended a task, or the journal has failed.
    Worked,
    Summary(Box<SummaryResult>),
    Suspend,
    Resumed,
    /// The program must end now, with this status.
    Ended(u8),
}

pub fn read_terminal(sender: &Sender<Signal>) {
    let sender = sender.clone();
    std::thread::spawn(move || {
        let _ = forward_input(|input| sender.send(Signal::Terminal(input)).is_ok());
        let _ = sender.send(Signal::Ended(HUNG_UP));
    });
}

/// Hands input to `send` until that refuses or the terminal is gone. crossterm's own reader cannot be used: it ends
/// a sequence wherever a packet does, and spins once the terminal is gone.
#[cfg(unix)]
fn forward_input(send: impl Fn(Input) -> bool) -> io::Result<()> {
    use std::io::{IsTerminal, Read};
    use std::os::fd::AsFd;
    use std::time::{Duration, Instant};

    /// An endless stream of keys is passed on this often.
    const LONGEST_HOLD: Duration = Duration::from_millis(50);
    let mut terminal = match io::stdin() {
        stdin if stdin.is_terminal() => stdin.as_fd().try_clone_to_owned()?.into(),
        _ => std::fs::File::open("/dev/tty")?,
    };
    let (packets, arrivals) = mpsc::channel();
    std::thread::spawn(move || {
        let mut packet = [0; 4096];
        loop {
            match terminal.read(&mut packet) {
                Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
                Ok(length @ 1..) if packets.send(packet[..length].to_vec()).is_ok() => {}
                _ => return,
            }
        }
    });
    let mut decoder = super::decoder::Decoder::default();
    while let Ok(first) = arrivals.recv() {
        let mut held_since = Instant::now();
        decoder.feed(&first);
        while let Some(patience) = decoder.patience() {
            let is_overdue = held_since.elapsed() > LONGEST_HOLD && decoder.holds_keys();
            if !is_overdue && let Ok(packet) = arrivals.recv_timeout(patience) {
                decoder.feed(&packet);
            } else if decoder.release().into_iter().all(&send) {
                held_since = Instant::now();
            } else {
                return Ok(());
            }
        }
    }
    Ok(())
}

#[cfg(not(unix))]
fn forward_input(send: impl Fn(Input) -> bool) -> io::Result<()> {
    use crossterm::event::{poll, read};

    let next = |patience| if poll(patience)? { read().map(Some) } else { Ok(None) };
    while super::console::burst(read()?, next)?.into_iter().all(&send) {}
    Ok(())
}

/// Computes the browser's summaries, one after another.
pub fn run_summary_jobs(sender: &Sender<Signal>) -> Sender<SummaryJob> {
    let sender = sender.clone();
    let (jobs, queue) = mpsc::channel::<SummaryJob>();
    std::thread::spawn(move || {
        for job in queue {
            let _ = sender.send(Signal::Summary(Box::new(job.run())));
        }
    });
    jobs
}

#[cfg(unix)]
pub fn watch_process(sender: &Sender<Signal>) -> io::Result<()> {
    use rustix::event::{PollFd, PollFlags, poll};
    use signal_hook::consts::{SIGCONT, SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGTSTP, SIGWINCH};

    let mut signals =
        signal_hook::iterator::Signals::new([SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGTSTP, SIGCONT, SIGWINCH])?;
    let for_signals = sender.clone();
    std::thread::spawn(move || {
        let meaning = |signal| match signal {
            SIGTSTP => Signal::Suspend,
            SIGCONT => Signal::Resumed,
            // The next frame asks for the size.
            SIGWINCH => Signal::Terminal(Input::Event(Event::Resize(0, 0))),
            _ => Signal::Ended(128 + signal as u8),
        };
        for signal in signals.forever() {
            let _ = for_signals.send(meaning(signal));
        }
    });

    // Under nohup or setsid no SIGHUP may come. Polling for no event sleeps until the terminal hangs up.
    let for_hangup = sender.clone();
    std::thread::spawn(move || {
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
