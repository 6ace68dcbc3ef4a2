//! The Shu–Osher pane, the trace and the views.

use super::{moved, neighbour};
use crate::base::{Error, Result};
use crate::experiments::{advection, leveque_yee, logistic};
use crate::number::{Scalar, display};
use crate::optimizer::Optimum;
use crate::optimizer::splitting::Rule;
use crate::report::forms::Kind;
use crate::report::trace::{Bisection, TraceView};
use crate::tui::keymap::{self, Action, Move, Way, key_of};
use crate::tui::state::dialog::Purpose;
use crate::tui::state::settings::Level;
use crate::tui::state::{App, Pane, Study};
use crate::tui::work::queries::{BisectionOf, TraceOf};
use crate::tui::work::{Fetched, Subject};

/// The next multiple of `step`.
fn stepped(value: f64, step: f64, way: Way) -> f64 {
    let steps = if way == Way::Up { (value / step + 1e-6).floor() + 1.0 } else { (value / step - 1e-6).ceil() - 1.0 };
    display::significant(steps.max(0.0) * step, 12).parse().unwrap_or(value)
}

impl App {
    pub fn trace(&self) -> Fetched<TraceView> {
        self.fetch(TraceOf { r: self.settings.r, rule: self.settings.rule, position: self.settings.step })
    }

    pub fn bisection(&self) -> Fetched<Bisection> {
        self.fetch(BisectionOf { rule: self.settings.rule })
    }

    /// The optimum of the present tableau, if it is at hand.
    pub(super) fn optimum(&self) -> Result<Optimum> {
        self.report()
            .current()
            .ok_or_else(|| Error::input("R^opt is still being computed; try again in a moment"))?
            .optimum
            .clone()
    }

    fn last_position(&self) -> Option<usize> {
        match self.settings.level {
            Level::Splitting => self.trace().latest().map(|trace| trace.length),
            Level::Bisection => self.bisection().latest().map(|bisection| bisection.tries.len()),
        }
        .map(|length| length.saturating_sub(1))
    }

    pub(super) fn step(&mut self, movement: Move) {
        let last = self.last_position().unwrap_or(usize::MAX);
        let position = self.settings.position();
        *position = match movement {
            Move::End => usize::MAX,
            _ => moved((*position).min(last), movement).min(last),
        };
        self.settings.playing = false;
        self.scrolls.trace.set(None);
        self.reveal(Pane::Trace);
    }

    pub(super) fn play(&mut self) {
        let starts = !self.settings.playing;
        let at_end = self.last_position().is_some_and(|last| *self.settings.position() >= last);
        self.step(if starts && at_end { Move::Home } else { Move::Left });
        self.settings.playing = starts;
    }

    /// Takes the next step of a trace that is playing.
    pub fn tick(&mut self) {
        let last = self.last_position().unwrap_or(usize::MAX);
        let position = self.settings.position();
        *position = position.saturating_add(1).min(last);
        self.settings.playing = *position < last;
    }

    pub(super) fn switch_rule(&mut self) {
        self.settings.rule = neighbour(&[Rule::Sum, Rule::Max], self.settings.rule, Way::Up);
        self.reveal(Pane::Trace);
    }

    pub(super) fn switch_level(&mut self) {
        self.settings.level = neighbour(&[Level::Splitting, Level::Bisection], self.settings.level, Way::Up);
        self.results.retry_cancelled();
        self.focus_on(Pane::Trace);
    }

    /// In the bisection, opens the trace of the r that is selected.
    pub(super) fn enter_trace(&mut self) {
        if self.settings.level == Level::Splitting {
            return self.step(Move::Down);
        }
        let bisection = self.bisection();
        let Some(tries) = bisection.current().map(|bisection| &bisection.tries) else { return };
        self.settings.r = tries.get(self.settings.bisection_step).or(tries.last()).map(|tried| tried.r);
        (self.settings.level, self.settings.step) = (Level::Splitting, 0);
    }

    pub(super) fn next_form(&mut self) {
        self.settings.form = neighbour(&[Kind::Canonical, Kind::Perturbed, Kind::Butcher], self.settings.form, Way::Up);
        self.reveal(Pane::ShuOsher);
    }

    pub(super) fn move_in_matrices(&mut self, pane: Pane, movement: Move) {
        if pane == Pane::Trace
            && (self.settings.level == Level::Bisection || matches!(movement, Move::Home | Move::End))
        {
            return self.step(movement);
        }
        let scroll = if pane == Pane::Trace { &self.scrolls.trace } else { &self.scrolls.shu_osher };
        let (row, column) = scroll.get().unwrap_or(self.scrolls.shown.get()[usize::from(pane == Pane::Trace)]);
        scroll.set(Some(match movement {
            Move::Left => (row, column.saturating_sub(1)),
            Move::Right => (row, column + 1),
            _ => (moved(row, movement), column),
        }));
    }

    /// The value that the keys for "lower", "raise" and "type" act on: that of the view on show, or else r.
    pub fn setting(&self) -> Option<Purpose> {
        match self.shown_study() {
            None => Some(Purpose::Radius),
            Some(Study::Scan) => Some(Purpose::Range),
            Some(Study::Logistic) => Some(Purpose::Step),
            Some(Study::Advection) => Some(Purpose::Cfl),
            Some(_) => None,
        }
    }

    pub(super) fn set_radius(&mut self, r: f64) {
        self.settings.r = Some(r);
        self.settings.level = Level::Splitting;
        if self.tab != Pane::Trace {
            self.reveal(Pane::ShuOsher);
        }
    }

    pub(super) fn adjust(&mut self, way: Way) {
        let optimum = self.report().latest().map_or(1.0, |report| report.default_r());
        let inside = |value: f64, range: std::ops::RangeInclusive<f64>| {
            let step = if value < 0.2 || value == 0.2 && way == Way::Down { 0.01 } else { 0.05 };
            Some(stepped(value, step, way).clamp(*range.start(), *range.end()))
        };
        match self.setting() {
            Some(Purpose::Range) => {
                self.settings.span =
                    Some((self.document().cursor.clone(), self.scaled_span(if way == Way::Up { 2.0 } else { 0.5 })));
            }
            Some(Purpose::Step) => self.settings.h = inside(self.logistic_step(), logistic::STEPS),
            Some(Purpose::Cfl) => self.settings.cfl = inside(self.cfl_number(), advection::CFL_NUMBERS),
            _ => {
                let about_a_hundredth = 10f64.powf((optimum.max(1e-299) / 20.0).log10().floor());
                self.set_radius(stepped(self.settings.r.unwrap_or(optimum), about_a_hundredth, way));
            }
        }
    }

    pub(super) fn type_setting(&mut self) {
        let purpose = self.setting().unwrap_or(Purpose::Radius);
        let now = match purpose {
            Purpose::Range => format!(
                "{}..{}",
                display::significant(self.span().from.approx(), 6),
                display::significant(self.span().to.approx(), 6)
            ),
            Purpose::Step => display::shortest(self.logistic_step()),
            Purpose::Cfl => display::shortest(self.cfl_number()),
            _ => self
                .settings
                .r
                .or(self.report().latest().map(|report| report.default_r()))
                .map(display::radius)
                .unwrap_or_default(),
        };
        self.prompt(purpose, &now, true);
    }

    pub(super) fn follow(&mut self) {
        match self.setting() {
            Some(Purpose::Range) => self.settings.span = None,
            Some(Purpose::Step) => self.settings.h = None,
            Some(Purpose::Cfl) => self.settings.cfl = None,
            _ => self.settings.r = None,
        }
    }

    /// Opens a view, or closes it if it is the one on show.
    pub(super) fn toggle_study(&mut self, study: Study) {
        if self.study == Some(study) && self.tab == Pane::Study {
            return self.close_study();
        }
        self.study = Some(study);
        self.settings.insists_on_proof = study == Study::Proof;
        self.scrolls.study.set(0);
        self.results.retry_cancelled();
        self.reveal(Pane::Study);
        if study == Study::LevequeYee && self.rival.is_none() {
            let method = crate::catalog::open(leveque_yee::RIVAL).ok();
            self.rival =
                method.map(|method| (leveque_yee::RIVAL.to_owned(), Subject::new(&method, &Default::default())));
        }
    }

    pub(super) fn close_study(&mut self) {
        (self.study, self.settings.insists_on_proof) = (None, false);
        if self.tab == Pane::Study {
            self.tab = Pane::Bounds;
        }
        if self.focus == Pane::Study {
            self.focus = Pane::Tableau;
        }
    }

    pub(super) fn move_in_study(&mut self, movement: Move) {
        let all: Vec<Study> = keymap::bindings()
            .filter_map(|binding| if let Action::Show(study) = binding.action { Some(study) } else { None })
            .collect();
        match (self.study, movement) {
            (Some(study), Move::Left) => self.toggle_study(neighbour(&all, study, Way::Down)),
            (Some(study), Move::Right) => self.toggle_study(neighbour(&all, study, Way::Up)),
            _ => self.scrolls.study.set(moved(self.scrolls.study.get(), movement)),
        }
    }

    pub(super) fn pin(&mut self) {
        let label = self.document().origin.id() + if self.is_edited() { " (edited)" } else { "" };
        self.say(format!(
            "Pinned {label}. Edit it or find another method; {} compares the two.",
            key_of(Action::Show(Study::Compare))
        ));
        self.pinned = Some((label, self.subject.clone()));
    }
}
