//! The Shu–Osher pane.

use ratatui::layout::Rect;

use super::trial_radius;
use crate::optimizer::tradeoff::{Budget, optimize_within};
use crate::report::forms::{FormView, Kind};
use crate::tui::app::{App, Change};
use crate::tui::keymap::{Action, Binding, Destination, Key, Way, neighbour};
use crate::tui::layout::Pane;
use crate::tui::paint::matrices::{Cursor, Mark, Matrices, Spot, first_notable, formula_lines};
use crate::tui::paint::{FAINT, KEY, PLAIN, Painter, Target, split_bottom, split_top};
use crate::tui::view::{Card, Hint, Home, View, hints};
use crate::tui::work::Fetched;
use crate::tui::work::queries::queries;

const NEXT_FORM: Binding = Binding::new(&[Key::Char('w')], "form", "Switch the form: canonical, perturbed, K̃");

const KINDS: [(Kind, &str); 3] = [(Kind::Canonical, "canonical"), (Kind::Perturbed, "perturbed"), (Kind::Butcher, "K̃")];

queries! {
    FormOf { kind: Kind, r: Option<f64> } -> FormView, Instant, "solving",
        |query, subject, report, _| FormView::new(&subject.method, report, query.kind, query.r, None);
    BudgetFormOf { kind: Kind, r: Option<f64>, budget: Budget } -> FormView, Soon, "costing",
        |query, subject, report, control| {
            let chosen = optimize_within(&report.tableau, &report.xi, Some(query.budget), control)?;
            FormView::new(&subject.method, report, query.kind, query.r, Some(&chosen))
        };
}

#[derive(Default)]
pub struct ShuOsher {
    kind: Kind,
    cursor: Cursor,
}

impl ShuOsher {
    fn form(&self, app: &App) -> Fetched<FormView> {
        let kind = self.kind;
        let r = app.settings.r;
        app.settings
            .budget()
            .map_or_else(|| app.fetch(FormOf { kind, r }), |budget| app.fetch(BudgetFormOf { kind, r, budget }))
    }

    fn next_form(&mut self, app: &mut App) {
        self.kind = neighbour(&KINDS.map(|(kind, _)| kind), self.kind, Way::Up);
        app.layout.reveal(Pane::ShuOsher);
    }
}

impl View for ShuOsher {
    fn card() -> Card<Self> {
        Card { title: "Shu–Osher", home: Home::Pane(Pane::ShuOsher), keys: &[(NEXT_FORM, Self::next_form)] }
    }

    fn subtitle(&self, app: &App) -> String {
        trial_radius::caption(app, self.form(app).latest().filter(|view| view.kind != Kind::Butcher).map(|view| view.r))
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
        let mut footer = painter.control(Painter::footer(area), NEXT_FORM, &NEXT_FORM.key(), KEY);
        for (n, (kind, name)) in KINDS.into_iter().enumerate() {
            let (text, style) = if kind == self.kind { (format!("[{name}]"), PLAIN) } else { (name.to_owned(), FAINT) };
            footer = painter.button(footer, Target::Heading(n), &text, style);
        }
        painter.answer(area, &self.form(app), |painter, view| {
            let mut sentence = painter.wrapped(&view.sentence, area.width, PLAIN);
            let is_limiting = |spot: Spot| view.beyond.as_ref().is_some_and(|beyond| spot.of(beyond) < 0.0);
            let selected = self.cursor.settle(&view.form, first_notable(&view.form, is_limiting));
            let has_focus = app.layout.focus == Pane::ShuOsher;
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
        });
    }
}
