//! The staircase of radius against evaluations, and the choice of a stair.

use std::cell::Cell;

use ratatui::layout::Rect;

use crate::base::{Error, Result};
use crate::formats::step_equations;
use crate::number::{display, largest};
use crate::optimizer::tradeoff::{Budget, Stair, Tradeoff};
use crate::report::memory::Memory;
use crate::report::tradeoff;
use crate::tui::app::App;
use crate::tui::keymap::{Action, Binding, Destination, Key, Move, Way};
use crate::tui::paint::plot::{Axis, Plot, Series, Shape};
use crate::tui::paint::{
    ACCENT, CHANGED, FAINT, GOOD, KEY, Line, PLAIN, Painter, SELECTED, Target, following, row, split_bottom, split_top,
};
use crate::tui::view::{Card, Dial, Hint, Home, View, hints};
use crate::tui::work::queries::{MemoryOf, TradeoffOf, WorkArraysOf};

pub const OPEN: Binding = Binding::new(&[Key::Char('$')], "cost", "Cost: radius against evaluations, and the best buy");

#[derive(Default)]
pub struct Cost {
    /// Whether the equations of the chosen step are shown in place of the staircase.
    shows_step: bool,
    scroll: Cell<usize>,
}

fn place_of_choice(app: &App, found: &Tradeoff) -> Option<usize> {
    let chosen = found.within(app.settings.budget?).ok()?;
    found.stairs().iter().position(|stair| stair == chosen)
}

fn choose(app: &mut App, place: impl FnOnce(Option<usize>) -> Option<usize>) {
    let Some(found) = app.fetch(TradeoffOf {}).current().cloned() else { return };
    let stair =
        place(place_of_choice(app, &found)).map_or(found.best(), |n| &found.stairs()[n.min(found.stairs().len() - 1)]);
    app.choose_budget(Some(Budget::Evaluations(stair.cost.evaluations())));
}

impl Dial for Cost {
    fn describe(&self) -> (&'static str, String) {
        ("Evaluations a step", "At most this many of f and f̃ together, or \"best\".".to_owned())
    }

    fn text(&self, app: &App) -> String {
        app.chosen_stair().map_or("best".to_owned(), |stair| stair.cost.evaluations().to_string())
    }

    fn turn(&mut self, app: &mut App, way: Way) {
        choose(app, |now| now.map(|n| if way == Way::Up { n + 1 } else { n.saturating_sub(1) }));
    }

    fn set(&mut self, app: &mut App, text: &str) -> Result<()> {
        let budget: Budget = text.parse()?;
        let found =
            app.fetch(TradeoffOf {}).settled().unwrap_or(Err(Error::input("the staircase is still being found")))?;
        found.within(budget)?;
        app.choose_budget(Some(budget));
        Ok(())
    }

    fn release(&mut self, app: &mut App) {
        app.choose_budget(None);
    }
}

impl View for Cost {
    fn card() -> Card<Self> {
        Card { title: "Cost", home: Home::Study(OPEN), keys: &[] }
    }

    fn subtitle(&self, _: &App) -> String {
        if self.shows_step { "the step" } else { "what each evaluation buys" }.to_owned()
    }

    fn scroll(&self) -> Option<&Cell<usize>> {
        self.shows_step.then_some(&self.scroll)
    }

    fn hints(&self, app: &App) -> Vec<Hint> {
        hints![
            Hint::pair(Action::Adjust).worded("choose a step"),
            Hint::from(Action::Enter).worded(if self.shows_step { "staircase" } else { "its equations" }),
            Action::ChooseExport(Destination::File),
        ]
        .into_iter()
        .chain(app.settings.budget.map(|_| Hint::from(Action::Follow).worded("use R^opt")))
        .collect()
    }

    fn needs(&self, _: &App) -> Option<(u16, u16)> {
        Some((60, 18))
    }

    fn dial(&mut self) -> Option<&mut dyn Dial> {
        Some(self)
    }

    fn act(&mut self, app: &mut App, action: Action) -> bool {
        if action == Action::Enter {
            self.shows_step = !self.shows_step;
            return true;
        }
        if self.shows_step {
            return false;
        }
        let Action::Move(movement @ (Move::Up | Move::Down)) = action else { return false };
        self.turn(app, if movement == Move::Down { Way::Up } else { Way::Down });
        true
    }

    fn click(&mut self, app: &mut App, target: Target) {
        if let Target::Row(n) = target {
            choose(app, |_| Some(n));
        }
    }

    fn draw(&self, app: &App, painter: &mut Painter<'_>, area: Rect) {
        const LEAST_PLOT: u16 = 7;
        if self.shows_step {
            let memory = app.fetch(MemoryOf { budget: app.settings.budget.unwrap_or(Budget::Best) });
            return painter
                .page(area, &self.scroll, &memory, |painter, memory| step_lines(painter, memory, area.width));
        }
        let arrays = app.fetch(WorkArraysOf {}).current().cloned().unwrap_or_default();
        let own = app.report().current().and_then(|report| tradeoff::own(&app.subject.method, report));
        painter.answer(area, &app.fetch(TradeoffOf {}), |painter, found| {
            let rows = 1 + found.stairs().len() + usize::from(own.is_some());
            let sentence = painter.wrapped(&tradeoff::sentence(found), area.width, PLAIN);
            let (area, below) = split_bottom(area, sentence.len());
            painter.lines(below, &sentence);
            let (above, table) = split_bottom(area, rows.min(12));
            let has_plot = above.height >= LEAST_PLOT && found.best().radius.is_normal();
            if has_plot {
                plot(found, own.as_ref()).draw(painter, above);
            }
            strips(
                painter,
                if has_plot { table } else { area },
                found,
                &arrays,
                own.as_ref(),
                place_of_choice(app, found),
            );
        });
    }
}

fn step_lines(painter: &Painter<'_>, memory: &Memory, width: u16) -> Vec<Line> {
    let forms = memory.forms_sentence().unwrap_or_default();
    let mut lines = painter.wrapped(&format!("It needs {}. {forms}", memory.arrays()), width, PLAIN);
    lines.extend(painter.wrapped(&memory.legend(), width, FAINT));
    lines.push(Line::new());
    for (mut label, equation) in step_equations(&memory.step, 6) {
        for mut line in painter.wrapped(&equation, width.saturating_sub(7), PLAIN) {
            line.insert(0, (format!("{:>5}  ", std::mem::take(&mut label)), FAINT));
            lines.push(line);
        }
    }
    lines
}

fn plot(found: &Tradeoff, own: Option<&Stair>) -> Plot {
    let point = |stair: &Stair| (stair.cost.evaluations() as f64, stair.radius);
    let corners: Vec<_> = found.stairs().iter().map(point).collect();
    let all = || corners.iter().copied().chain(own.map(point));
    let left = all().map(|(x, _)| x).fold(f64::INFINITY, f64::min) - 1.0;
    let right = largest(all().map(|(x, _)| x)) + 1.0;
    let ends = corners.iter().skip(1).map(|&(x, _)| x).chain([right]);
    let stairs = corners.iter().zip(ends).flat_map(|(&(x, y), end)| [(x, y), (end, y)]).collect();
    let rate = found.best().per_evaluation();
    let mut series = vec![
        Series::new("as good a buy", ".", FAINT, Shape::Dotted(vec![(left, rate * left), (right, rate * right)])),
        Series::new("radius", "*", ACCENT, Shape::Line(stairs)),
        Series::new("best buy", "◆", GOOD, Shape::Marks(vec![point(found.best())])),
    ];
    series.extend(own.map(|own| Series::new("your K̃", "×", CHANGED, Shape::Marks(vec![point(own)]))));
    let top = largest(all().map(|(_, y)| y).filter(|y| y.is_finite())).max(f64::MIN_POSITIVE);
    Plot { x: Axis::linear("evaluations", (left, right)), y: Axis::linear("radius", (0.0, 1.2 * top)), series }
}

/// A row for each stair, with a sign for what each stage needs.
fn strips(
    painter: &mut Painter<'_>,
    area: Rect,
    found: &Tradeoff,
    arrays: &[usize],
    own: Option<&Stair>,
    chosen: Option<usize>,
) {
    let (heading, list) = split_top(area, 1);
    painter.put_clipped(heading, &format!("cost radius   each   work  stages: {}", tradeoff::STRIP_LEGEND), FAINT);
    let remarked = found.stairs().iter().map(|stair| (stair, tradeoff::remark(found, stair)));
    let rows: Vec<_> = remarked.chain(own.map(|own| (own, "your K̃".to_owned()))).collect();
    let height = usize::from(list.height);
    let first = following(0, chosen.unwrap_or(0), height, rows.len());
    for (n, (stair, remark)) in rows.iter().enumerate().skip(first).take(height) {
        let radius = display::radius(stair.radius);
        let each = display::short_radius(stair.per_evaluation());
        let work = arrays.get(n).map(usize::to_string).unwrap_or_default();
        let numbers = format!("{:>4} {radius:8} {each:7}{work:>4}  ", stair.cost.evaluations());
        let line = row(list, n - first);
        let rest = painter.put(line, &numbers, if chosen == Some(n) { SELECTED } else { PLAIN });
        let rest = painter.put_clipped(rest, &tradeoff::strip(&stair.cost), KEY);
        painter.put_clipped(rest, &format!("  {remark}"), if *stair == found.best() { GOOD } else { FAINT });
        if n < found.stairs().len() {
            painter.target(line, Target::Row(n));
        }
    }
    painter.mark_more(list, first > 0, first + height < rows.len());
}
