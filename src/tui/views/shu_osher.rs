//! The Shu–Osher pane.

use std::cell::Cell;

use ratatui::layout::Rect;

use super::trial_radius;
use crate::base::Result;
use crate::base::text::sentence;
use crate::number::display;
use crate::optimizer::Optimum;
use crate::optimizer::tradeoff::{Budget, optimize_within};
use crate::report::Report;
use crate::report::forms::{FormView, Kind};
use crate::tui::app::{App, Change};
use crate::tui::keymap::{Action, Binding, Destination, Key, Way, neighbour};
use crate::tui::layout::Pane;
use crate::tui::paint::matrices::{self, Cursor, Mark, Matrices, Spot, first_notable, formula_lines};
use crate::tui::paint::{FAINT, KEY, PLAIN, Painter, STRONG, Target, split_bottom, split_left, split_top};
use crate::tui::view::{Card, Hint, Home, View, hints};
use crate::tui::work::queries::queries;
use crate::tui::work::{Fetched, Subject};

const NEXT_FORM: Binding = Binding::new(&[Key::Char('w')], "form", "Switch the form: canonical, perturbed, K̃");

const KINDS: [(Kind, &str); 3] = [(Kind::Canonical, "canonical"), (Kind::Perturbed, "perturbed"), (Kind::Butcher, "K̃")];

/// The room between the two forms.
const GUTTER: u16 = 2;

queries! {
    FormsOf { r: Option<f64> } -> Forms, Instant, "solving",
        |query, subject, report, _| Ok(Forms::new(subject, report, query.r, None));
    BudgetFormsOf { r: Option<f64>, budget: Budget } -> Forms, Soon, "costing",
        |query, subject, report, control| {
            let chosen = optimize_within(&report.tableau, &report.xi, Some(query.budget), control)?;
            Ok(Forms::new(subject, report, query.r, Some(&chosen)))
        };
}

/// One form of each kind, in the order of [`KINDS`].
pub struct Forms([Result<FormView>; 3]);

impl Forms {
    fn new(subject: &Subject, report: &Report, r: Option<f64>, chosen: Option<&Optimum>) -> Self {
        Self(KINDS.map(|(kind, _)| FormView::new(&subject.method, report, kind, r, chosen)))
    }

    fn of(&self, kind: Kind) -> &Result<FormView> {
        &self.0[kind as usize]
    }
}

/// The widths of the canonical and the perturbed form, with as many decimals as let both fit in `width`.
fn side_by_side(stages: usize, width: u16) -> Option<(u16, u16)> {
    let widths = |decimals| (matrices::width(stages, 1, decimals) as u16, matrices::width(stages, 2, decimals) as u16);
    [6, 4, 3].map(widths).into_iter().find(|(left, right)| left + GUTTER + right <= width)
}

/// Whether a frame of this width has room for both forms.
pub fn shows_both(app: &App, width: u16) -> bool {
    side_by_side(app.subject.method.stages(), width.saturating_sub(4)).is_some()
}

#[derive(Default)]
pub struct ShuOsher {
    kind: Kind,
    cursor: Cursor,
    /// Whether the last frame had room for the canonical and the perturbed form together.
    has_room_for_both: Cell<bool>,
}

impl ShuOsher {
    fn forms(&self, app: &App) -> Fetched<Forms> {
        let r = app.settings.r;
        app.settings.budget().map_or_else(|| app.fetch(FormsOf { r }), |budget| app.fetch(BudgetFormsOf { r, budget }))
    }

    fn next_form(&mut self, app: &mut App) {
        self.kind = match self.kind {
            Kind::Canonical if self.has_room_for_both.get() => Kind::Butcher,
            kind => neighbour(&KINDS.map(|(kind, _)| kind), kind, Way::Up),
        };
        app.layout.reveal(Pane::ShuOsher);
    }

    /// One form, and under it its sentence. The form that `has_cursor` also has its selected row written out.
    fn draw_form(&self, app: &App, painter: &mut Painter<'_>, area: Rect, view: &Result<FormView>, has_cursor: bool) {
        let view = match view {
            Ok(view) => view,
            Err(error) => {
                painter.prose(area, &sentence(error), PLAIN);
                return;
            }
        };
        let mut sentence = painter.wrapped(&view.sentence, area.width, PLAIN);
        let is_limiting = |spot: Spot| view.beyond.as_ref().is_some_and(|beyond| spot.of(beyond) < 0.0);
        let selected = self.cursor.settle(&view.form, first_notable(&view.form, is_limiting));
        let has_focus = has_cursor && app.layout.focus == Pane::ShuOsher;
        if has_focus && view.kind != Kind::Butcher {
            let spare = usize::from(area.height).saturating_sub(sentence.len() + view.form.gamma.len() + 1);
            let room = (area.width, spare.clamp(1, 4));
            sentence.splice(..0, formula_lines(painter, &view.form, selected.0, &app.subject.xi, room));
        }
        let matrices = Matrices {
            form: &view.form,
            names: match view.kind {
                Kind::Canonical => (Some("v"), "α", None),
                Kind::Perturbed => (Some("γ"), "α^up", Some("α^down")),
                Kind::Butcher => (None, "K̃", None),
            },
            mark: &|spot| is_limiting(spot).then_some(Mark::Limiting),
            selected,
            has_focus,
            cursor: &self.cursor,
        };
        let (above, below) = split_bottom(area, sentence.len());
        let rest = matrices.draw(painter, above);
        painter.lines(if rest.height > 1 { split_top(rest.union(below), 1).1 } else { below }, &sentence);
    }
}

impl View for ShuOsher {
    fn card() -> Card<Self> {
        Card { title: "Shu–Osher", home: Home::Pane(Pane::ShuOsher), keys: &[(NEXT_FORM, Self::next_form)] }
    }

    fn subtitle(&self, app: &App, width: u16) -> String {
        let forms = self.forms(app);
        let r = forms.latest().and_then(|forms| Some(forms.of(self.kind).as_ref().ok()?.r));
        match self.kind {
            Kind::Butcher => String::new(),
            _ if shows_both(app, width) => trial_radius::caption(app, r),
            Kind::Canonical => {
                format!("before perturbing{}", r.map_or(String::new(), |r| format!(" · r = {}", display::radius(r))))
            }
            Kind::Perturbed => trial_radius::caption(app, r),
        }
    }

    fn height(&self, app: &App, _: &Painter<'_>, width: u16) -> Option<u16> {
        const FRAME_AND_TEXT: u16 = 6;
        let captions = if shows_both(app, width) { 2 } else { 0 };
        Some(app.subject.method.stages() as u16 + FRAME_AND_TEXT + captions)
    }

    fn hints(&self, app: &App) -> Vec<Hint> {
        let mut hints = hints![
            NEXT_FORM,
            Hint::pair(Action::Adjust),
            Action::Pane(Way::Up),
            Action::Zoom,
            Action::TypeSetting,
            Action::ChooseExport(Destination::File),
            Action::Back
        ];
        if app.settings.r.is_some() {
            hints.insert(2, Action::Follow.into());
        }
        hints
    }

    fn act(&mut self, app: &mut App, action: Action) -> bool {
        match action {
            Action::Move(movement) => self.cursor.shift(movement),
            Action::Enter => self.next_form(app),
            _ => return false,
        }
        true
    }

    fn click(&mut self, _: &mut App, target: Target) {
        self.cursor.click(&target);
        if let Target::Heading(n) = target {
            self.kind = KINDS[n].0;
        }
    }

    fn notice(&mut self, change: Change) {
        match change {
            Change::Method => self.cursor = Cursor::default(),
            Change::Scheme if self.kind == Kind::Canonical => self.kind = Kind::Perturbed,
            _ => {}
        }
    }

    fn draw(&self, app: &App, painter: &mut Painter<'_>, area: Rect) {
        let widths = side_by_side(app.subject.method.stages(), area.width);
        self.has_room_for_both.set(widths.is_some());
        let widths = widths.filter(|_| self.kind != Kind::Butcher);
        let mut footer = painter.control(Painter::footer(area), NEXT_FORM, &NEXT_FORM.key(), KEY);
        for (n, (kind, name)) in KINDS.into_iter().enumerate() {
            let is_shown = kind == self.kind || widths.is_some() && kind != Kind::Butcher;
            let (text, style) = if is_shown { (format!("[{name}]"), PLAIN) } else { (name.to_owned(), FAINT) };
            footer = painter.button(footer, Target::Heading(n), &text, style);
        }
        painter.answer(area, &self.forms(app), |painter, forms| {
            let Some((left_width, _)) = widths else {
                return self.draw_form(app, painter, area, forms.of(self.kind), true);
            };
            let (left, right) = split_left(area, left_width);
            let halves = [
                (left, Kind::Canonical, "Before the perturbation"),
                (split_left(right, GUTTER).1, Kind::Perturbed, "After it, with Euler steps of f and of f̃"),
            ];
            for (half, kind, caption) in halves {
                painter.put_clipped(half, caption, STRONG);
                self.draw_form(app, painter, split_top(half, 1).1, forms.of(kind), kind == Kind::Perturbed);
            }
        });
    }
}
