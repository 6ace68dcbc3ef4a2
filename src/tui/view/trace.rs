//! The trace pane: the steps of the splitting, and one level up, the bisection on r.

use ratatui::layout::Rect;

use super::matrices::{Matrices, Spot, first_notable};
use super::paint::{
    ACCENT, BAD, CHANGED, FAINT, GOOD, KEY, PLAIN, Painter, SELECTED, STRONG, columns, following, row, split_top,
};
use super::shu_osher::r_caption;
use crate::number::display;
use crate::optimizer::splitting::{Outcome, Side, Step};
use crate::report::trace::{Bisection, TraceView, rule_name, step_name};
use crate::tui::keymap::{Action, Way, key_of};
use crate::tui::state::settings::Level;
use crate::tui::state::{Pane, Target};

pub fn draw(painter: &mut Painter<'_>, area: Rect) {
    let app = painter.app;
    if app.settings.level == Level::Bisection {
        let inside = painter.pane(area, Pane::Trace, "bisection on r");
        return painter
            .answer(inside, &app.bisection(), |painter, bisection| draw_bisection(painter, area, inside, bisection));
    }
    let trace = app.trace();
    let inside = painter.pane(area, Pane::Trace, &r_caption(app, trace.latest().map(|trace| trace.r)));
    painter.answer(inside, &trace, |painter, trace| draw_step(painter, area, inside, trace));
}

/// The position, the rule and a note, on the bottom line of the frame.
fn draw_footer(painter: &mut Painter<'_>, area: Rect, unit: &str, (index, length): (usize, usize), note: &str) {
    let settings = &painter.app.settings;
    let keys = format!("{} {}", key_of(Action::Step(Way::Up)), key_of(Action::Step(Way::Down)));
    let rest = painter.caption(Painter::footer(area), &keys, KEY);
    let rest = painter.caption(
        rest,
        &format!("{unit} {} of {length}{}", index + 1, if settings.playing { " ▶" } else { "" }),
        PLAIN,
    );
    let rest = painter.caption(columns(rest, 1, usize::MAX), &key_of(Action::Rule), KEY);
    let rest = painter.caption(rest, rule_name(settings.rule), PLAIN);
    if let Some(offset) = usize::from(rest.width).checked_sub(painter.width(note) + 2) {
        painter.caption(columns(rest, offset, usize::MAX), note, FAINT);
    }
}

fn draw_step(painter: &mut Painter<'_>, area: Rect, inside: Rect, trace: &TraceView) {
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
    draw_footer(painter, area, "step", (shown.index, trace.length), &note);
    let name = crate::base::text::sentence(step_name(shown.step));
    let name = name.trim_end_matches('.').replacen("re-", "Re-", 1);
    let text =
        if shown.sentence.starts_with(&name) { shown.sentence.clone() } else { format!("{name}. {}", shown.sentence) };
    let rest = painter.prose(inside, &text, PLAIN);
    painter.put(row(inside, 0), &name, name_style);

    let has_changed = |spot: Spot| (spot.of(&shown.after) - spot.of(&shown.before)).abs() > 1e-14;
    let is_negative = |spot: Spot| spot.of(&shown.after) < 0.0;
    let interest =
        first_notable(&shown.after, |spot| Some(spot) == fault).or_else(|| first_notable(&shown.after, is_negative));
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
        pane: Pane::Trace,
    };
    let has_room = usize::from(rest.height) > shown.after.gamma.len() + 1;
    matrices.draw(painter, split_top(rest, has_room.into()).1);
}

fn draw_bisection(painter: &mut Painter<'_>, area: Rect, inside: Rect, bisection: &Bisection) {
    let tries = &bisection.tries;
    let index = painter.app.settings.bisection_step.min(tries.len().saturating_sub(1));
    let Some(tried) = tries.get(index) else {
        painter.prose(inside, "K is zero, so there is nothing to search for.", PLAIN);
        return;
    };
    draw_footer(painter, area, "try", (index, tries.len()), "Enter opens its trace");
    let (low, high) = (display::radius(tried.bracket.low), display::radius(tried.bracket.high));
    let text = match (index + 1 == tries.len(), tried.feasible) {
        (true, _) => format!(
            "The search ends here: by this rule the splitting reaches r = {}.",
            display::radius(bisection.radius)
        ),
        (_, true) => format!("The splitting succeeds, so its radius lies between {low} and {high}."),
        (_, false) => format!("The splitting fails, so its radius lies between {low} and {high}."),
    };
    let list = painter.prose(inside, &text, PLAIN);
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
        painter.target(line, Target::Try(number));
    }
    painter.mark_more(list, first > 0, false);
}
