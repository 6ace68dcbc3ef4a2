//! One step of the splitting, in the trace pane: in numbers, or as a map of signs.

use ratatui::layout::Rect;
use ratatui::style::Style;

use crate::base::text::sentence;
use crate::method::Side;
use crate::number::display;
use crate::optimizer::is_swept;
use crate::optimizer::splitting::{Outcome, Phase};
use crate::report::trace::{TraceView, step_name};
use crate::tui::app::App;
use crate::tui::layout::Pane;
use crate::tui::paint::matrices::{Cursor, Mark, Matrices, Spot, first_notable, formula_lines, row_label};
use crate::tui::paint::{BAD, CHANGED, GOOD, KEY, Line, PLAIN, Painter, STRONG, row, signs, split_top};

pub struct StepView<'a> {
    pub app: &'a App,
    pub trace: &'a TraceView,
    pub cursor: &'a Cursor,
    /// The user's choice between signs and numbers. Without one, signs show where the numbers do not fit.
    pub prefers_signs: Option<bool>,
}

impl StepView<'_> {
    fn has_changed(&self, spot: Spot) -> bool {
        (spot.of(&self.trace.shown.after) - spot.of(&self.trace.shown.before)).abs() > 1e-14
    }

    fn mark(&self, spot: Spot) -> Option<Mark> {
        let shown = &self.trace.shown;
        let was_negative_in_both = |(i, j): (usize, usize)| shown.before.up[i][j].max(shown.before.down[i][j]) < 0.0;
        match (shown.step, spot) {
            (Phase::Verdict(Outcome::Stuck { row, side: Side::Up }), Spot::Up(i, 0))
            | (Phase::Verdict(Outcome::Stuck { row, side: Side::Down }), Spot::Down(i, 0))
                if i == row =>
            {
                Some(Mark::Stuck)
            }
            (Phase::Split, _) if spot.position().is_some_and(was_negative_in_both) => Some(Mark::Disputed),
            _ => self.has_changed(spot).then_some(Mark::Changed),
        }
    }

    /// The name of the step, its style, and the whole text, which starts with that name.
    fn narration(&self) -> (String, Style, String) {
        let shown = &self.trace.shown;
        let name = if self.trace.is_summary { "summary" } else { step_name(shown.step) };
        let name = sentence(name).trim_end_matches('.').replacen("re-", "Re-", 1);
        let mut text =
            if shown.sentence.starts_with(&name) { String::new() } else { format!("{name}. ") } + &shown.sentence;
        let style = match shown.step {
            Phase::Verdict(Outcome::Feasible) => GOOD.patch(STRONG),
            Phase::Verdict(Outcome::Stuck { .. }) => BAD,
            Phase::Verdict(Outcome::Undecided) => CHANGED,
            _ => STRONG,
        };
        if shown.step == Phase::Verdict(Outcome::Feasible) && shown.index > 1 {
            text += " Many perturbations reach one r: the Shu–Osher pane shows another, ";
            let has_sweep = self.app.report().latest().is_some_and(|report| is_swept(&report.tableau));
            text += if has_sweep { "which keeps γ and uses f̃ least." } else { "which the LP found." };
        }
        (name, style, text)
    }

    /// The selected entry's weights, before and after the step.
    fn numbers(&self, (i, j): (usize, usize)) -> Vec<Line> {
        let shown = &self.trace.shown;
        let label = row_label(&self.trace.shown.after, i);
        let line = |(name, spot): (String, Spot)| {
            let [before, after] = [&shown.before, &shown.after].map(|form| spot.of(form));
            let was = if self.has_changed(spot) {
                format!("  was {}", display::significant(before, 3))
            } else {
                String::new()
            };
            let style = if after < 0.0 { BAD } else { PLAIN };
            vec![(format!("{name:14}"), KEY), (display::significant(after, 4), style), (was, CHANGED)]
        };
        let place = format!("[{label},{}]", j + 1);
        let spots = [
            (format!("γ[{label}]"), Spot::Gamma(i)),
            (format!("α^up{place}"), Spot::Up(i, j)),
            (format!("α^down{place}"), Spot::Down(i, j)),
        ];
        spots.map(line).to_vec()
    }

    /// Returns whether it has drawn signs.
    pub fn draw(&self, painter: &mut Painter<'_>, area: Rect) -> bool {
        let form = &self.trace.shown.after;
        let (name, style, text) = self.narration();
        let narrate = |painter: &mut Painter<'_>, area: Rect| {
            let rest = painter.prose(area, &text, PLAIN);
            painter.put(row(area, 0), &name, style);
            rest
        };
        let interest = first_notable(form, |spot| self.mark(spot).is_some_and(|mark| mark != Mark::Changed))
            .or_else(|| first_notable(form, |spot| spot.of(form) < 0.0))
            .or_else(|| first_notable(form, |spot| self.has_changed(spot)));
        let selected = self.cursor.settle(form, interest);
        let matrices = Matrices {
            form,
            names: (Some("γ"), "α^up", Some("α^down")),
            mark: &|spot| self.mark(spot),
            selected,
            has_focus: self.app.layout.focus == Pane::Trace,
            cursor: self.cursor,
        };
        let formula = |painter: &mut Painter<'_>, area: Rect| {
            let area = split_top(area, (area.height > 1).into()).1;
            let lines =
                formula_lines(painter, form, selected.0, &self.app.subject.xi, (area.width, area.height.into()));
            painter.lines(area, &lines);
        };
        let under_text = split_top(area, painter.wrapped(&text, area.width, PLAIN).len() as u16).1;
        let spare = usize::from(under_text.height).checked_sub(form.gamma.len() + 1);
        let grid = split_top(under_text, spare.is_some_and(|spare| spare > 2).into()).1;
        let shows_signs = self.prefers_signs.unwrap_or(!matrices.fits(grid));
        if !shows_signs {
            narrate(painter, area);
            let rest = matrices.draw(painter, grid);
            formula(painter, rest);
            return false;
        }
        // The map comes first: where it would not be whole under the text, the text goes beside it.
        let is_text_beside = spare.is_none() && usize::from(area.height) > form.gamma.len();
        let mut panel = signs::draw(&matrices, painter, if is_text_beside { area } else { grid });
        let rest = narrate(painter, if is_text_beside { panel } else { area });
        panel = if is_text_beside { split_top(rest, 1).1 } else { panel };
        let rest = painter.lines(panel, &self.numbers(selected));
        formula(painter, rest);
        true
    }
}
