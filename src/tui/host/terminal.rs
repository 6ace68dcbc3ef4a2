//! Taking over the terminal and giving it back, without ever failing on one that has gone.

use std::io::{self, IsTerminal, Write};
use std::sync::atomic::{AtomicBool, Ordering};

use crossterm::clipboard::CopyToClipboard;
use crossterm::event::{DisableBracketedPaste, EnableBracketedPaste};
use crossterm::style::{Attribute, Print, SetAttribute};
use crossterm::terminal::{
    self, BeginSynchronizedUpdate, Clear, ClearType, EndSynchronizedUpdate, EnterAlternateScreen, LeaveAlternateScreen,
};
use crossterm::{cursor, execute, queue};
use ratatui::backend::CrosstermBackend;
use ratatui::{Frame, Terminal};

/// Clicks and the wheel only. crossterm's own command also reports every motion, which a slow line can do without.
const MOUSE_ON: &str = "\x1b[?1000h\x1b[?1006h";
const MOUSE_OFF: &str = "\x1b[?1006l\x1b[?1000l";

static TAKEN_OVER: AtomicBool = AtomicBool::new(false);

pub fn has_terminal() -> bool {
    // The method may come through standard input, and the keys then come from the controlling terminal.
    let has_keys = io::stdin().is_terminal() || std::fs::File::open("/dev/tty").is_ok();
    io::stdout().is_terminal() && has_keys && std::env::var_os("TERM").is_none_or(|term| term != "dumb")
}

/// Gives the terminal back, if it was taken. Errors are ignored: there would be nowhere to report them.
pub fn restore_terminal() {
    if TAKEN_OVER.swap(false, Ordering::SeqCst) {
        let _ = execute!(
            io::stdout(),
            EndSynchronizedUpdate,
            SetAttribute(Attribute::Reset),
            Print(MOUSE_OFF),
            DisableBracketedPaste,
            LeaveAlternateScreen,
            cursor::Show
        );
        let _ = terminal::disable_raw_mode();
    }
}

/// Collects what ratatui writes, so that a frame leaves in one piece, and so that ratatui never sees an error:
/// its `Drop` would print one to the dead terminal, and abort.
#[derive(Default)]
struct Pending(std::rc::Rc<std::cell::RefCell<Vec<u8>>>);

impl Write for Pending {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.0.borrow_mut().write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

pub struct Screen {
    terminal: Terminal<CrosstermBackend<Pending>>,
    pending: Pending,
    mouse: bool,
}

impl Screen {
    pub fn enter(mouse: bool) -> io::Result<Self> {
        let pending = Pending::default();
        let mut screen = Self { terminal: Self::blank_terminal(&pending)?, pending, mouse };
        screen.reenter()?;
        Ok(screen)
    }

    fn blank_terminal(pending: &Pending) -> io::Result<Terminal<CrosstermBackend<Pending>>> {
        Terminal::new(CrosstermBackend::new(Pending(pending.0.clone())))
    }

    /// Sets the terminal up, whatever state it is in, and has the next frame drawn in full.
    pub fn reenter(&mut self) -> io::Result<()> {
        // After a stop, the shell has left the terminal in its own mode, though crossterm believes it raw.
        if TAKEN_OVER.swap(true, Ordering::SeqCst) {
            terminal::disable_raw_mode()?;
        }
        terminal::enable_raw_mode()?;
        self.terminal = Self::blank_terminal(&self.pending)?;
        queue!(self.pending, EnterAlternateScreen, EnableBracketedPaste, Clear(ClearType::All))?;
        self.set_mouse(self.mouse)
    }

    fn send(&mut self) -> io::Result<()> {
        let mut stdout = io::stdout().lock();
        // crossterm names even the basic colours by their 256-colour codes, which a 16-colour terminal misreads.
        let frame = String::from_utf8_lossy(&self.pending.0.take()).replace("\x1b[38;5;", "\x1b[3");
        stdout.write_all(frame.as_bytes())?;
        stdout.flush()
    }

    pub fn draw(&mut self, render: impl FnOnce(&mut Frame<'_>)) -> io::Result<()> {
        queue!(self.pending, BeginSynchronizedUpdate)?;
        self.terminal.draw(render)?;
        queue!(self.pending, EndSynchronizedUpdate)?;
        self.send()
    }

    pub fn set_mouse(&mut self, on: bool) -> io::Result<()> {
        self.mouse = on;
        queue!(self.pending, Print(if on { MOUSE_ON } else { MOUSE_OFF }))?;
        self.send()
    }

    /// OSC 52 reaches the clipboard of the user's own machine, through SSH.
    pub fn copy(&mut self, text: &str) -> io::Result<()> {
        queue!(self.pending, CopyToClipboard::to_clipboard_from(text))?;
        self.send()
    }

    /// Stops the job until the shell continues it. Returns false if there is no shell that could, as under
    /// `ssh -t host downwind`, where stopping would freeze the session.
    #[cfg(unix)]
    pub fn suspend(&mut self) -> io::Result<bool> {
        use rustix::process::{Signal, getpgrp, getsid, kill_current_process_group};
        if getsid(None)? == getpgrp() {
            return Ok(false);
        }
        restore_terminal();
        kill_current_process_group(Signal::STOP)?;
        self.reenter()?;
        Ok(true)
    }

    #[cfg(not(unix))]
    pub fn suspend(&mut self) -> io::Result<bool> {
        Ok(false)
    }
}

impl Drop for Screen {
    fn drop(&mut self) {
        restore_terminal();
    }
}

/// Drops the keys that wait in the terminal, so that they do not answer a question that has yet to be shown.
pub fn drop_typed_ahead() {
    #[cfg(unix)]
    {
        let _ = rustix::termios::tcflush(io::stdout(), rustix::termios::QueueSelector::IFlush);
    }
}
