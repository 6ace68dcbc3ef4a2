//! The explorer without a terminal, for this crate's tests and benchmarks. It is not part of the public API.

use std::path::PathBuf;
use std::sync::{Mutex, PoisonError};

use crossterm::event::{Event, KeyCode, KeyEvent, KeyModifiers};
use ratatui::backend::{Backend, CrosstermBackend};
use ratatui::buffer::Buffer;
use ratatui::layout::Rect;

use super::app::Start;
use super::app::method_list::{SummaryJob, SummaryResult};
use super::controller::Controller;
use crate::base::{Control, Result};
use crate::catalog::{Catalog, Origin};
use crate::method::Method;

pub use super::app::Effect;
pub use super::app::dialog::Recovery;
pub use super::host::journal::Journal;
pub use super::layout::Pane;
pub use super::paint::{Look, Target};
pub use super::views::all as all_views;
pub use super::work::{Fetched, Query, Results, Role, Subject, Urgency, Worker};

/// An explorer on a screen in memory.
pub struct Explorer {
    pub controller: Controller,
    screen: Buffer,
    worker: Option<Worker>,
}

impl Explorer {
    /// Opens `method` on a screen of `width` × `height`.
    ///
    /// # Errors
    /// If the method cannot be opened.
    pub fn open(method: &str, width: u16, height: u16) -> Result<Self> {
        Self::with_folders(&[], method, width, height)
    }

    /// The same, with the user's methods in `folders`.
    pub fn with_folders(folders: &[PathBuf], method: &str, width: u16, height: u16) -> Result<Self> {
        let catalog = Catalog { folders: folders.to_vec() };
        let original = catalog.find(method)?.load()?;
        let start = Start {
            catalog,
            method: original.method.clone(),
            original,
            xi: None,
            discretisation: None,
            lock: None,
            budget: None,
            look: Look { ascii: false, colour: true },
        };
        Ok(Self {
            controller: Controller::new(start, true),
            screen: Buffer::empty(Rect::new(0, 0, width, height)),
            worker: None,
        })
    }

    /// Presses keys: characters as they are, and others by name, as in `1<Enter>` or `<C-r>`.
    pub fn press(&mut self, keys: &str) {
        let mut rest = keys;
        while let Some(first) = rest.chars().next() {
            let named = rest
                .strip_prefix('<')
                .and_then(|rest| rest.split_once('>'))
                .and_then(|(name, after)| Some((named_key(name)?, after)));
            let (key, after) = named.unwrap_or((KeyCode::Char(first).into(), &rest[first.len_utf8()..]));
            rest = after;
            self.controller.handle(Event::Key(key));
        }
    }

    fn render(&mut self) -> Buffer {
        let mut next = Buffer::empty(self.screen.area);
        self.controller.draw(&mut next);
        next
    }

    /// Does all that the real explorer does for a frame, slow work going to a worker, and returns the bytes sent.
    pub fn frame(&mut self) -> usize {
        let worker = self.worker.take().unwrap_or_else(|| Worker::spawn(|| ()));
        for finished in worker.take_finished() {
            self.controller.app.results.store(finished);
        }
        let next = self.render();
        let mut bytes = Vec::new();
        let _ = CrosstermBackend::new(&mut bytes).draw(self.screen.diff(&next).into_iter());
        worker.assign(self.controller.app.results.take_wanted());
        self.screen = next;
        self.worker = Some(worker);
        bytes.len()
    }

    /// Draws until every result is in, and returns the screen as text.
    pub fn settle(&mut self) -> String {
        self.controller.release_letters();
        for job in self.controller.app.list.take_summary_jobs(&self.controller.app.settings) {
            self.controller.take_summary(run_once(job));
        }
        loop {
            self.screen = self.render();
            let wanted = self.controller.app.results.take_wanted();
            if wanted.is_empty() {
                return self.text();
            }
            for task in wanted {
                self.controller.app.results.store(task.run(&Control::new()));
            }
        }
    }

    fn text(&self) -> String {
        let line = |cells: &[ratatui::buffer::Cell]| {
            cells.iter().map(|cell| cell.symbol()).collect::<String>().trim_end().to_owned() + "\n"
        };
        self.screen.content.chunks(usize::from(self.screen.area.width).max(1)).map(line).collect()
    }

    /// One frame at another size, without waiting for slow results.
    pub fn glance(&mut self, width: u16, height: u16) -> (String, &Buffer) {
        self.screen = Buffer::empty(Rect::new(0, 0, width, height));
        self.screen = self.render();
        (self.text(), &self.screen)
    }
}

/// The entry of K in row `i` and column `j`, as it was typed.
pub fn entry_text(method: &Method, i: usize, j: usize) -> &str {
    method.row(i)[j].text()
}

/// An error if `control` has been cancelled.
pub fn check(control: &Control) -> Result<()> {
    control.check()
}

/// The summaries of the catalog are the same for every explorer.
fn run_once(job: SummaryJob) -> SummaryResult {
    static DONE: Mutex<Vec<SummaryResult>> = Mutex::new(Vec::new());
    let done = || DONE.lock().unwrap_or_else(PoisonError::into_inner);
    let known = done().iter().find(|done| done.job == job).cloned();
    if let Some(mut known) = known {
        known.job = job;
        return known;
    }
    let delivery = job.run();
    if matches!(delivery.job.origin, Origin::BuiltIn(_) | Origin::Family(..)) {
        done().push(delivery.clone());
    }
    delivery
}

fn named_key(name: &str) -> Option<KeyEvent> {
    let keys = super::keymap::bindings().flat_map(|(binding, _)| binding.keys);
    let mut named =
        keys.filter_map(|key| if let super::keymap::Key::Named(code, name) = *key { Some((name, code)) } else { None });
    match name.strip_prefix("C-").and_then(|letter| letter.chars().next()) {
        Some(letter) => Some(KeyEvent::new(KeyCode::Char(letter), KeyModifiers::CONTROL)),
        None => named.find(|(known, _)| *known == name).map(|(_, code)| code.into()),
    }
}
