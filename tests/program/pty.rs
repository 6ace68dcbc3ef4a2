//! A pseudo-terminal with an emulator on its far side.

use std::fs::File;
use std::io::{Read, Write};
use std::path::Path;
use std::process::{Child, Command};
use std::time::{Duration, Instant};

use rustix::event::{PollFd, PollFlags, Timespec, poll};
use rustix::process::{Pid, Signal, kill_process};
use rustix::pty::{OpenptFlags, grantpt, openpt, ptsname, unlockpt};
use rustix::termios::{LocalModes, Winsize, tcgetattr, tcsetwinsize};

/// Only a guard against hanging: no test depends on how fast anything is.
const PATIENCE: Duration = Duration::from_secs(60);

fn nonzero(size: u16) -> std::num::NonZeroU16 {
    size.try_into().unwrap()
}

pub struct Terminal {
    master: Option<File>,
    child: Child,
    emulator: vt100::Parser,
    /// All that the program has written.
    pub bytes: Vec<u8>,
}

impl Terminal {
    /// Runs a shell `script`, in which `$0` is the program, in a session of its own.
    /// If the terminal is not `controlling`, closing it sends no SIGHUP.
    pub fn run(script: &str, data: &Path, (columns, rows): (u16, u16), controlling: bool) -> Self {
        let master = File::from(openpt(OpenptFlags::RDWR | OpenptFlags::NOCTTY | OpenptFlags::CLOEXEC).unwrap());
        grantpt(&master).and_then(|()| unlockpt(&master)).unwrap();
        tcsetwinsize(&master, Winsize { ws_col: columns, ws_row: rows, ws_xpixel: 0, ws_ypixel: 0 }).unwrap();
        let flags = rustix::fs::OFlags::RDWR | rustix::fs::OFlags::NOCTTY | rustix::fs::OFlags::CLOEXEC;
        let slave = File::from(
            rustix::fs::open(ptsname(&master, Vec::new()).unwrap(), flags, rustix::fs::Mode::empty()).unwrap(),
        );
        let mut command = Command::new("setsid");
        command.args(controlling.then_some("--ctty")).args(["sh", "-c", script, env!("CARGO_BIN_EXE_downwind")]);
        command.env("DOWNWIND_DATA", data).env("TERM", "xterm").env("LC_ALL", "C.UTF-8").env_remove("NO_COLOR");
        let child =
            command.stdin(slave.try_clone().unwrap()).stdout(slave.try_clone().unwrap()).stderr(slave).spawn().unwrap();
        Self {
            master: Some(master),
            child,
            emulator: vt100::Parser::new(nonzero(rows), nonzero(columns), 0),
            bytes: Vec::new(),
        }
    }

    pub fn screen(&self) -> &vt100::Screen {
        self.emulator.screen()
    }

    pub fn send(&mut self, keys: &str) -> &mut Self {
        self.master.as_ref().unwrap().write_all(keys.as_bytes()).unwrap();
        self
    }

    pub fn resize(&mut self, columns: u16, rows: u16) -> &mut Self {
        self.emulator.screen_mut().set_size(nonzero(rows), nonzero(columns));
        tcsetwinsize(
            self.master.as_ref().unwrap(),
            Winsize { ws_col: columns, ws_row: rows, ws_xpixel: 0, ws_ypixel: 0 },
        )
        .unwrap();
        self
    }

    /// Takes in what comes within `millis`, and returns how many bytes that was.
    fn read_some(&mut self, millis: i64) -> usize {
        let mut chunk = [0; 1 << 16];
        let timeout = Timespec { tv_sec: 0, tv_nsec: millis * 1_000_000 };
        let is_ready = |master: &&File| poll(&mut [PollFd::new(master, PollFlags::IN)], Some(&timeout)) == Ok(1);
        let length =
            self.master.as_ref().filter(is_ready).and_then(|mut master| master.read(&mut chunk).ok()).unwrap_or(0);
        self.emulator.process(&chunk[..length]);
        self.bytes.extend(&chunk[..length]);
        length
    }

    #[track_caller]
    pub fn wait_until(&mut self, what: &str, mut holds: impl FnMut(&mut Self) -> bool) -> &mut Self {
        let start = Instant::now();
        while !holds(self) {
            assert!(start.elapsed() < PATIENCE, "never saw {what}:\n{}", self.screen().contents());
            if self.read_some(20) == 0 {
                std::thread::sleep(Duration::from_millis(5));
            }
        }
        self
    }

    #[track_caller]
    pub fn wait_for(&mut self, text: &str) -> &mut Self {
        self.wait_until(text, |terminal| terminal.screen().contents().contains(text))
    }

    /// The state letter and the context switches of each thread.
    fn threads(&self) -> Vec<String> {
        let tasks = std::fs::read_dir(format!("/proc/{}/task", self.child.id())).unwrap();
        let status = tasks.filter_map(|task| std::fs::read_to_string(task.ok()?.path().join("status")).ok());
        status
            .map(|text| {
                text.lines().filter(|line| line.starts_with("State") || line.contains("ctxt_switches")).collect()
            })
            .collect()
    }

    /// The most memory that the program has held, with its unit.
    #[allow(dead_code, reason = "the benchmark asks")]
    pub fn peak_memory(&self) -> String {
        let status = std::fs::read_to_string(format!("/proc/{}/status", self.child.id())).unwrap();
        status.lines().find_map(|line| line.strip_prefix("VmHWM:")).unwrap().trim().to_owned()
    }

    /// Waits for half a second in which no thread wakes and no byte comes. Returns the bytes that came before.
    #[track_caller]
    pub fn wait_until_idle(&mut self) -> usize {
        let before = self.bytes.len();
        self.wait_until("an idle program", |terminal| {
            let threads = terminal.threads();
            terminal.read_some(500) == 0
                && threads == terminal.threads()
                && threads.iter().all(|thread| thread.contains("sleeping"))
        });
        self.bytes.len() - before
    }

    /// Whether the terminal is as a shell expects it.
    pub fn is_restored(&self) -> bool {
        let screen = self.screen();
        let modes = tcgetattr(self.master.as_ref().unwrap()).unwrap().local_modes;
        let has_mouse = screen.mouse_protocol_mode() != vt100::MouseProtocolMode::None;
        modes.contains(LocalModes::ICANON | LocalModes::ECHO)
            && !(screen.alternate_screen() || screen.hide_cursor() || screen.bracketed_paste() || has_mouse)
    }

    pub fn signal(&mut self, signal: Signal) -> &mut Self {
        kill_process(Pid::from_child(&self.child), signal).unwrap();
        self
    }

    pub fn hang_up(&mut self) -> &mut Self {
        self.master = None;
        self
    }

    /// The exit status; `None` if a signal killed the program.
    #[track_caller]
    pub fn status(&mut self) -> Option<i32> {
        self.wait_until("the end of the program", |terminal| terminal.child.try_wait().unwrap().is_some());
        while self.read_some(0) > 0 {}
        self.child.wait().unwrap().code()
    }
}

impl Drop for Terminal {
    fn drop(&mut self) {
        let _ = self.child.kill();
        let _ = self.child.wait();
    }
}
