//! What the explorer knows, apart from results.

pub mod browser;
pub mod dialog;
pub mod document;
pub mod settings;

use std::cell::{Cell, RefCell};
use std::sync::Arc;

use ratatui::layout::Rect;

use self::browser::{Browser, Column};
use self::dialog::Dialog;
use self::document::Document;
use self::settings::Settings;
use super::keymap::Action;
use super::work::queries::{ProofOf, ReportOf};
use super::work::{Fetched, Query, Results, Role, Subject};
use crate::base::Place;
use crate::catalog::{Catalog, Loaded, Origin};
use crate::method::{Method, StepRatio};
use crate::optimizer::certificate::Certificate;
use crate::report::Report;

/// What the terminal can show.
#[derive(Clone, Copy, Debug)]
pub struct Look {
    pub ascii: bool,
    pub colour: bool,
}

/// What the explorer opens with.
pub struct Start {
    pub catalog: Catalog,
    pub original: Loaded,
    /// The original with the command line's settings applied.
    pub method: Method,
    /// The ξ from the command line.
    pub xi: Option<StepRatio>,
    pub look: Look,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Pane {
    Tableau,
    Bounds,
    ShuOsher,
    Trace,
    Study,
    Methods,
}

/// The views beyond the five panes. One is open at a time.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Study {
    Scan,
    Stability,
    Linear,
    Proof,
    Check,
    Compare,
    Logistic,
    LevequeYee,
    Advection,
}

#[derive(Clone, Debug)]
pub struct Message {
    pub text: String,
    pub is_error: bool,
}

/// What only the host can do.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Effect {
    Copy(String),
    Mouse(bool),
    Redraw,
    Suspend,
    CancelWork,
    /// Take over the edits that earlier explorers left, throw them away, or leave them.
    Recover(dialog::Recovery),
    Exit {
        status: u8,
        keep_edits: bool,
    },
}

/// What a click at some place on the screen means.
#[derive(Clone, Debug, PartialEq)]
pub enum Target {
    Pane(Pane),
    Cell(Place),
    Listing(Origin),
    Sort(Column),
    Try(usize),
    MenuItem(usize),
    Action(Action),
}

/// A scroll position that drawing keeps within bounds. `None` follows whatever is of interest.
pub type Scroll = Cell<Option<(usize, usize)>>;

#[derive(Default)]
pub struct Scrolls {
    pub tableau: Cell<(usize, usize)>,
    pub methods: Cell<usize>,
    pub bounds: Cell<usize>,
    pub study: Cell<usize>,
    pub shu_osher: Scroll,
    pub trace: Scroll,
    /// Where the two matrix panes were last drawn from, which is where scrolling by hand starts.
    pub shown: Cell<[(usize, usize); 2]>,
}

pub struct App {
    pub look: Look,
    pub catalog: Catalog,
    /// Every method that has been opened, with its edits. It is never empty.
    pub documents: Vec<Document>,
    pub current: usize,
    /// A pasted method whose opening was undone.
    pub closed: Option<Document>,
    pub browser: Browser,
    pub settings: Settings,
    pub subject: Arc<Subject>,
    pub original: Arc<Subject>,
    /// The method that others are compared with, and its label.
    pub pinned: Option<(String, Arc<Subject>)>,
    /// The second method of the LeVeque–Yee view while none is pinned.
    pub rival: Option<(String, Arc<Subject>)>,
    pub results: Results,
    pub focus: Pane,
    /// The pane under the tableau, where there is room for only one.
    pub tab: Pane,
    pub study: Option<Study>,
    pub zoomed: bool,
    pub dialog: Option<Dialog>,
    pub message: Option<Message>,
    /// What the worker is busy with, and how far it is.
    pub progress: Option<(&'static str, f64)>,
    pub mouse: bool,
    pub scrolls: Scrolls,
    /// The clickable places of the last frame, the topmost last.
    pub targets: RefCell<Vec<(Rect, Target)>>,
    pub effects: Vec<Effect>,
    /// Whether the unsaved edits may differ from what the host last recorded.
    pub edits_changed: bool,
}

impl App {
    pub fn new(start: Start, mouse: bool) -> Self {
        let mut document = Document::new(start.original);
        // Settings from the command line can be typed again, and so are not worth a question on leaving.
        document.saved = Some(start.method.clone());
        document.commit(start.method);
        let subject = Subject::new(&document.original, &start.xi);
        let mut app = Self {
            look: start.look,
            browser: Browser::new(start.catalog.origins()),
            catalog: start.catalog,
            original: subject.clone(),
            settings: Settings::new(start.xi),
            documents: vec![document],
            current: 0,
            closed: None,
            subject,
            pinned: None,
            rival: None,
            results: Results::default(),
            focus: Pane::Tableau,
            tab: Pane::Bounds,
            study: None,
            zoomed: false,
            dialog: None,
            message: None,
            progress: None,
            mouse,
            scrolls: Scrolls::default(),
            targets: RefCell::default(),
            effects: Vec::new(),
            edits_changed: false,
        };
        app.select(0);
        app.announce_format();
        app
    }

    pub fn document(&self) -> &Document {
        &self.documents[self.current]
    }

    pub fn document_mut(&mut self) -> &mut Document {
        &mut self.documents[self.current]
    }

    pub fn say(&mut self, text: impl Into<String>) {
        self.message = Some(Message { text: text.into(), is_error: false });
    }

    pub fn complain(&mut self, problem: impl ToString) {
        self.message = Some(Message { text: crate::base::text::sentence(problem), is_error: true });
    }

    pub fn announce_format(&mut self) {
        let document = self.document();
        if document.format != crate::formats::Format::Yaml {
            self.say(format!("Read as {}.", document.format));
        }
    }

    /// Makes the document at `index` the one on screen.
    pub fn select(&mut self, index: usize) {
        self.current = index;
        let document = &self.documents[index];
        self.browser.ensure_listed(&document.origin, &document.original);
        self.original = Subject::new(&document.original, &self.settings.xi);
        self.subject = self.original.clone();
        self.settings.follow_all();
        self.scrolls = Scrolls { methods: self.scrolls.methods.clone(), ..Scrolls::default() };
        self.refresh();
        // Another method's numbers would stand dimmed for long enough to mislead.
        if !self.subject.is_small {
            self.results.forget();
        }
    }

    /// Brings the subject up to date with the document.
    pub fn refresh(&mut self) {
        let live = self.documents[self.current].live();
        if *live != self.subject.method {
            self.subject = if *live == self.original.method {
                self.original.clone()
            } else {
                Subject::new(live, &self.settings.xi)
            };
        }
    }

    pub fn is_edited(&self) -> bool {
        self.subject != self.original
    }

    pub fn fetch<Q: Query>(&self, query: Q) -> Fetched<Q::Answer> {
        self.results.fetch(Role::Current, &self.subject, query)
    }

    pub fn proof(&self) -> Fetched<Certificate> {
        self.fetch(ProofOf { insisted: self.settings.insists_on_proof })
    }

    pub fn report(&self) -> Fetched<Report> {
        self.report_of(Role::Current, &self.subject)
    }

    pub fn report_of(&self, role: Role, subject: &Arc<Subject>) -> Fetched<Report> {
        match self.results.fetch(role, subject, ReportOf {}) {
            Fetched::Current(report) => Fetched::Current(Arc::clone(&report)),
            Fetched::Stale(report) => Fetched::Stale(Arc::clone(&report)),
            Fetched::Failed(error) => Fetched::Failed(error),
            Fetched::Waiting => Fetched::Waiting,
        }
    }

    /// The report on the unedited method, if there have been edits.
    pub fn original_report(&self) -> Option<Arc<Report>> {
        self.is_edited().then(|| self.report_of(Role::Original, &self.original).current().cloned()).flatten()
    }

    /// The panes in the order in which Tab visits them.
    pub fn panes(&self) -> Vec<Pane> {
        let all = [Pane::Tableau, Pane::Bounds, Pane::ShuOsher, Pane::Trace, Pane::Study, Pane::Methods];
        all.into_iter().filter(|&pane| pane != Pane::Study || self.study.is_some()).collect()
    }

    /// The view that is on show, as opposed to open behind another tab.
    pub fn shown_study(&self) -> Option<Study> {
        self.study.filter(|_| !matches!(self.tab, Pane::ShuOsher | Pane::Trace))
    }

    /// Brings `pane` into sight. The focus follows only if it would otherwise be hidden.
    pub fn reveal(&mut self, pane: Pane) {
        self.tab = pane;
        if self.zoomed || self.focus != Pane::Tableau {
            self.focus = pane;
        }
    }

    pub fn focus_on(&mut self, pane: Pane) {
        self.focus = pane;
        if pane != Pane::Tableau {
            self.tab = pane;
        }
    }
}
