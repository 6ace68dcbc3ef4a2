//! The trace pane: the steps of the splitting, and one level up, the bisection on r.

use std::time::{Duration, Instant};

use ratatui::layout::Rect;

use super::trial_radius;
use crate::number::display;
use crate::optimizer::splitting::{Outcome, Rule, Side, Step};
use crate::report::trace::{Bisection, TraceView, Tracer, rule_name, step_name};
use crate::tui::app::{App, Change};
use crate::tui::keymap::{Action, Binding, Key, Move, Way, key_of, moved, neighbour};
use crate::tui::layout::Pane;
use crate::tui::paint::matrices::{Matrices, Scroll, Spot, first_notable};
use crate::tui::paint::{
    ACCENT, BAD, CHANGED, FAINT, GOOD, KEY, PLAIN, Painter, SELECTED, STRONG, Target, columns, following, row,
    split_top,
};
use crate::tui::view::{Card, Hint, Home, View, hints};
use crate::tui::work::Fetched;
use crate::tui::work::queries::queries;

pub const NEXT: Binding = Binding::new(&[Key::Char('n')], "step", "Next step of the trace");
pub const PREVIOUS: Binding = Binding::new(&[Key::Char('p')], "step", "Previous step of the trace");
const LAST: Binding = Binding::new(&[Key::Char('N')], "end", "Last step: the verdict");
const FIRST: Binding = Binding::new(&[Key::Char('P')], "start", "First step");
const PLAY: Binding = Binding::new(&[Key::Char(' ')], "play", "Play or pause the trace");
const RULE: Binding =
    Binding::new(&[Key::Char('m')], "rule", "Switch between the paper's splitting rule and the repaired one");
const LEVEL: Binding = Binding::new(&[Key::Char('b')], "bisection", "Go up to the bisection on r, or back down");

const PACE: Duration = Duration::from_millis(1200);

queries! {
    TraceOf { r: Option<f64>, rule: Rule, position: usize } -> TraceView, Instant, "splitting",
        |query, _, report, control| {
            let r = query.r.unwrap_or(report.default_r());
            Tracer { tableau: &report.tableau, xi: &report.xi, r, rule: query.rule }.view(query.position, control)
        };
    BisectionOf { rule: Rule } -> Bisection, Soon, "bisecting",
        |query, _, report, control| Bisection::new(&report.tableau, &report.xi, query.rule, control);
}

/// What the pane steps through.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
enum Level {
    #[default]
    Splitting,
    Bisection,
}

#[derive(Default)]
pub struct Trace {
    rule: Rule,
    level: Level,
    /// Positions may lie past the end of their lists, and then stand for the end; so they survive an edit.
    step: usize,
    tried: usize,
    /// When the next step is shown, while the trace is playing.
    plays_on_at: Option<Instant>,
    scroll: Scroll,
}

impl Trace {
    fn trace(&self, app: &App) -> Fetched<TraceView> {
        app.fetch(TraceOf { r: app.settings.r, rule: self.rule, position: self.step })
    }

    fn bisection(&self, app: &App) -> Fetched<Bisection> {
        app.fetch(BisectionOf { rule: self.rule })
    }

    fn position(&mut self) -> &mut usize {
        match self.level {
            Level::Splitting => &mut self.step,
            Level::Bisection => &mut self.tried,
        }
    }

    fn last_position(&self, app: &App) -> usize {
        let length = match self.level {
            Level::Splitting => self.trace(app).latest().map(|trace| trace.length),
            Level::Bisection => self.bisection(app).latest().map(|bisection| bisection.tries.len()),
        };
        length.map_or(usize::MAX, |length| length.saturating_sub(1))
    }

    fn go(&mut self, app: &mut App, movement: Move) {
        let last = self.last_position(app);
        let position = self.position();
        *position = if movement == Move::End { usize::MAX } else { moved((*position).min(last), movement).min(last) };
        (self.plays_on_at, self.scroll) = (None, Scroll::default());
        app.layout.reveal(Pane::Trace);
    }

    fn play(&mut self, app: &mut App) {
        let starts = self.plays_on_at.is_none();
        let starts_over = starts && self.last_position(app) <= *self.position();
        self.go(app, if starts_over { Move::Home } else { Move::Left });
        self.plays_on_at = starts.then(|| Instant::now() + PACE);
    }

    fn switch_rule(&mut self, app: &mut App) {
        self.rule = neighbour(&[Rule::Sum, Rule::Max], self.rule, Way::Up);
        app.layout.reveal(Pane::Trace);
    }

    fn switch_level(&mut self, app: &mut App) {
        self.level = neighbour(&[Level::Splitting, Level::Bisection], self.level, Way::Up);
        app.results.retry_cancelled();
        app.layout.focus_on(Pane::Trace);
    }

    fn trace_the_selected_r(&mut self, app: &mut App) {
        let bisection = self.bisection(app);
        let Some(tries) = bisection.current().map(|bisection| &bisection.tries) else { return };
        app.settings.r = tries.get(self.tried).or(tries.last()).map(|tried| tried.r);
        (self.level, self.step) = (Level::Splitting, 0);
    }
}

impl View for Trace {
    fn card() -> Card<Self> {
        Card {
            title: "Trace",
            home: Home::Pane(Pane::Trace),
            keys: &[
                (NEXT, |trace, app| trace.go(app, Move::Down)),
                (PREVIOUS, |trace, app| trace.go(app, Move::Up)),
                (LAST, |trace, app| trace.go(app, Move::End)),
                (FIRST, |trace, app| trace.go(app, Move::Home)),
                (PLAY, Self::play),
                (RULE, Self::switch_rule),
                (LEVEL, Self::switch_level),
            ],
        }
    }

    fn subtitle(&self, app: &App) -> String {
        match self.level {
            Level::Splitting => trial_radius::caption(app, self.trace(app).latest().map(|trace| trace.r)),
            Level::Bisection => "bisection on r".to_owned(),
        }
    }

    fn hints(&self, _: &App) -> Vec<Hint> {
        let (step, pane) = (Hint::of(&[NEXT, PREVIOUS]), Action::Pane(Way::Up));
        if self.level == Level::Splitting {
            return hints![
                step,
                PLAY,
                Hint::pair(Action::Adjust),
                LEVEL,
                RULE,
                LAST,
                Action::Follow,
                pane,
                Action::Zoom
            ];
        }
        let (enter, back) = (Hint::from(Action::Enter).worded("trace this r"), Hint::from(LEVEL).worded("back"));
        hints![step, enter, RULE, back, PLAY, pane, Action::Zoom]
    }

    fn act(&mut self, app: &mut App, action: Action) -> bool {
        match (self.level, action) {
            (Level::Bisection, Action::Enter) => self.trace_the_selected_r(app),
            (Level::Splitting, Action::Enter) => self.go(app, Move::Down),
            (Level::Bisection, Action::Move(movement)) | (_, Action::Move(movement @ (Move::Home | Move::End))) => {
                self.go(app, movement)
            }
            (_, Action::Move(movement)) => self.scroll.shift(movement),
            _ => return false,
        }
        true
    }

    fn click(&mut self, _: &mut App, target: Target) {
        if let Target::Row(number) = target {
            self.tried = number;
        }
    }

    fn notice(&mut self, change: Change) {
        match change {
            Change::Budget => {}
            Change::Method => self.scroll = Scroll::default(),
            Change::TrialRadius => self.level = Level::Splitting,
        }
    }

    fn due(&self) -> Option<Instant> {
        self.plays_on_at
    }

    fn tick(&mut self, app: &mut App) {
        let last = self.last_position(app);
        let position = self.position();
        *position = position.saturating_add(1).min(last);
        self.plays_on_at = (*position < last).then(|| Instant::now() + PACE);
    }

    fn stop(&mut self, _: &mut App) -> bool {
        self.plays_on_at.take().is_some()
    }

    fn draw(&self, app: &App, painter: &mut Painter<'_>, area: Rect) {
        match self.level {
            Level::Splitting => {
                painter.answer(area, &self.trace(app), |painter, trace| self.draw_step(painter, area, trace))
            }
            Level::Bisection => {
                painter.answer(area, &self.bisection(app), |painter, tries| self.draw_bisection(painter, area, tries))
            }
        }
    }
}

impl Trace {
    /// The position, the rule and a note, on the bottom line of the frame.
    fn draw_footer(
        &self,
        painter: &mut Painter<'_>,
        area: Rect,
        unit: &str,
        (index, length): (usize, usize),
        note: &str,
    ) {
        let rest = painter.caption(Painter::footer(area), &Hint::of(&[NEXT, PREVIOUS]).keys, KEY);
        let rest = painter.caption(
            rest,
            &format!("{unit} {} of {length}{}", index + 1, if self.plays_on_at.is_some() { " ▶" } else { "" }),
            PLAIN,
        );
        let rest = painter.caption(columns(rest, 1, usize::MAX), &RULE.key(), KEY);
        let rest = painter.caption(rest, rule_name(self.rule), PLAIN);
        if let Some(offset) = usize::from(rest.width).checked_sub(painter.width(note) + 2) {
            painter.caption(columns(rest, offset, usize::MAX), note, FAINT);
        }
    }

    fn draw_step(&self, painter: &mut Painter<'_>, area: Rect, trace: &TraceView) {
        let shown = &trace.shown;
        let (name_style, note, fault) = match shown.step {
            Step::Verdict(Outcome::Feasible) => {
                (GOOD.patch(STRONG), format!("{} raises r, to see it stop", key_of(Action::Adjust(Way::Up))), None)
            }
            Step::Verdict(Outcome::Stuck { row, side }) => (
                BAD,
                "◀ the weight at fault".to_owned(),
                Some(if side == Side::Up { Spot::Up(row, 0) } else { Spot::Down(row, 0) }),
            ),
            Step::Verdict(Outcome::Undecided) => (CHANGED, String::new(), None),
            Step::Start => (STRONG, String::new(), None),
            _ => (STRONG, "* changed in this step".to_owned(), None),
        };
        self.draw_footer(painter, area, "step", (shown.index, trace.length), &note);
        let name = crate::base::text::sentence(step_name(shown.step));
        let name = name.trim_end_matches('.').replacen("re-", "Re-", 1);
        let text = if shown.sentence.starts_with(&name) {
            shown.sentence.clone()
        } else {
            format!("{name}. {}", shown.sentence)
        };
        let rest = painter.prose(area, &text, PLAIN);
        painter.put(row(area, 0), &name, name_style);

        let has_changed = |spot: Spot| (spot.of(&shown.after) - spot.of(&shown.before)).abs() > 1e-14;
        let is_negative = |spot: Spot| spot.of(&shown.after) < 0.0;
        let interest = first_notable(&shown.after, |spot| Some(spot) == fault)
            .or_else(|| first_notable(&shown.after, is_negative));
        let matrices = Matrices {
            form: &shown.after,
            names: (Some("γ"), "α^up", Some("α^down")),
            mark: &|spot| {
                if Some(spot) == fault {
                    Some(("◀", BAD.patch(SELECTED)))
                } else {
                    has_changed(spot).then_some(("*", CHANGED))
                }
            },
            interest: interest.or_else(|| first_notable(&shown.after, has_changed)).unwrap_or_default(),
            scroll: &self.scroll,
        };
        let has_room = usize::from(rest.height) > shown.after.gamma.len() + 1;
        matrices.draw(painter, split_top(rest, has_room.into()).1);
    }

    fn draw_bisection(&self, painter: &mut Painter<'_>, area: Rect, bisection: &Bisection) {
        let tries = &bisection.tries;
        let index = self.tried.min(tries.len().saturating_sub(1));
        let Some(tried) = tries.get(index) else {
            painter.prose(area, "K is zero, so there is nothing to search for.", PLAIN);
            return;
        };
        self.draw_footer(painter, area, "try", (index, tries.len()), "Enter opens its trace");
        let (low, high) = (display::radius(tried.bracket.low), display::radius(tried.bracket.high));
        let text = match (index + 1 == tries.len(), tried.feasible) {
            (true, _) => format!(
                "The search ends here: by this rule the splitting reaches r = {}.",
                display::radius(bisection.radius)
            ),
            (_, true) => format!("The splitting succeeds, so its radius lies between {low} and {high}."),
            (_, false) => format!("The splitting fails, so its radius lies between {low} and {high}."),
        };
        let list = painter.prose(area, &text, PLAIN);
        let (height, full) = (usize::from(list.height), crate::number::largest(tries.iter().map(|tried| tried.r)));
        let first = following(0, index, height, index + 1);
        for (n, (number, tried)) in tries.iter().enumerate().take(index + 1).skip(first).enumerate() {
            let line = row(list, n);
            let (verdict, style) = if tried.feasible { ("✓ feasible", GOOD) } else { ("✗ fails   ", BAD) };
            let label = format!(
                "{}{:>2}  r = {:<16}",
                if number == index { "›" } else { " " },
                number + 1,
                display::significant(tried.r, 13)
            );
            let rest = painter.line(
                line,
                &[(label.as_str(), if number == index { STRONG } else { PLAIN }), (verdict, style), (" ", PLAIN)],
            );
            let rest = painter.put_right(
                rest,
                &format!(" {:>6}", display::significant(tried.bracket.high - tried.bracket.low, 1)),
                FAINT,
            );
            let cell = |r: f64| ((r / full).min(1.0) * f64::from(rest.width.saturating_sub(1))).round() as usize;
            let (from, to) = (cell(tried.bracket.low), cell(tried.bracket.high));
            painter.line(
                rest,
                &[
                    ("·".repeat(from), FAINT),
                    ("━".repeat(to + 1 - from.min(to)), ACCENT),
                    ("·".repeat(rest.width.into()), FAINT),
                ],
            );
            painter.target(line, Target::Row(number));
        }
        painter.mark_more(list, first > 0, false);
    }
}
