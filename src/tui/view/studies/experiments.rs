//! The paper's three experiments, run on the tableau as edited.

use ratatui::layout::Rect;
use ratatui::style::Style;

use crate::experiments::leveque_yee::LevequeYee;
use crate::experiments::logistic;
use crate::number::display::{short_radius, significant};
use crate::number::largest;
use crate::tui::view::bounds::bar;
use crate::tui::view::paint::{ACCENT, BAD, CHANGED, FAINT, GOOD, KEY, Line, PLAIN, Painter, STRONG, split_bottom};
use crate::tui::view::plot::{Axis, Plot, Series, Shape};
use crate::tui::work::queries::{AdvectionOf, LevequeYeeOf, LogisticOf, PulseOf, RunsOf};
use crate::tui::work::{Fetched, Role};

/// A guaranteed step and an observed one, each with a bar on the scale that ends at `full`.
fn steps(painter: &Painter<'_>, width: u16, label: &str, (guaranteed, observed): (f64, f64), full: f64) -> Line {
    let bar_width = (usize::from(width).saturating_sub(painter.width(label) + 37) / 2).min(24);
    let part = |name: &str, text: String, value: f64, style: Style| {
        let bar = bar(value / full.max(f64::MIN_POSITIVE), bar_width, painter.app.look.ascii);
        [(format!("{name} {text:<7}"), PLAIN), (format!("{bar:bar_width$} "), style)]
    };
    let parts = [
        part("guaranteed", short_radius(guaranteed), guaranteed, ACCENT),
        part("observed", significant(observed, 4), observed, GOOD),
    ];
    std::iter::once((label.to_owned(), STRONG)).chain(parts.concat()).collect()
}

/// Draws the lines of a slow answer under the plot, unless the plot already says why there is none.
fn summary<T, U>(
    painter: &mut Painter<'_>,
    area: Rect,
    plotted: &Fetched<U>,
    fetched: &Fetched<T>,
    lines: impl FnOnce(&Painter<'_>, &T) -> Vec<Line>,
) {
    if !matches!(plotted, Fetched::Failed(_)) {
        painter.answer(area, fetched, |painter, answer| _ = painter.lines(area, &lines(painter, answer)));
    }
}

pub fn logistic(painter: &mut Painter<'_>, area: Rect) {
    let (app, h) = (painter.app, painter.app.logistic_step());
    let (above, below) = split_bottom(area, 1);
    let runs = app.fetch(RunsOf { h });
    painter.answer(above, &runs, |painter, runs| {
        let exit = logistic::first_exit(runs);
        let verdict = (logistic::exit_sentence(exit), if exit.is_some() { BAD } else { GOOD });
        let rest = painter
            .lines(above, &[vec![(format!("h = {}", significant(h, 6)), KEY), (": ".to_owned(), PLAIN), verdict]]);
        // Values stay near 0 and 1, so what is plotted is the distance to the nearer end. A value that
        // has passed it is marked at the foot of the plot.
        const FLOOR: f64 = 1e-12;
        let distance = |points: &[(f64, f64)]| {
            points.iter().map(|&(t, u)| (t, u.min(1.0 - u).abs().clamp(FLOOR, 1.0))).collect::<Vec<_>>()
        };
        let both = |part: fn(&logistic::Run) -> &[(f64, f64)]| {
            runs.iter().flat_map(|run| distance(part(run))).collect::<Vec<_>>()
        };
        let heights = both(|run| &run.step_ends).into_iter().chain(both(|run| &run.stages)).map(|(_, height)| height);
        let range = heights.fold((1e-8f64, 1e-7f64), |(low, high), height| (low.min(height), high.max(height)));
        let series = vec![
            Series::new("stages", ".", FAINT, Shape::Dots(both(|run| &run.stages))),
            Series::new("", "*", KEY, Shape::Line(distance(&runs[1].step_ends))),
            Series::new("steps", "*", KEY, Shape::Line(distance(&runs[0].step_ends))),
            Series::new(
                "outside [0, 1]",
                "✗",
                BAD,
                Shape::Marks(both(|run| &run.outside).into_iter().map(|(t, _)| (t, range.0 / 3.0)).collect()),
            ),
        ];
        let y = Axis { range: (range.0 / 3.0, 1.1 * range.1), log: true, label: "distance to 0 or 1".to_owned() };
        Plot { x: Axis::linear("t", (0.0, logistic::END)), y, series }.draw(painter, rest);
    });
    summary(painter, below, &runs, &app.fetch(LogisticOf {}), |painter, result| {
        vec![steps(
            painter,
            below.width,
            "largest h  ",
            (result.guaranteed, result.observed),
            result.observed.max(result.guaranteed),
        )]
    });
}

pub fn leveque_yee(painter: &mut Painter<'_>, area: Rect) {
    const LEAST_ERROR: f64 = 1e-16;
    let app = painter.app;
    let own = app.fetch(LevequeYeeOf {});
    let second = app
        .pinned
        .as_ref()
        .or(app.rival.as_ref())
        .map(|(name, pinned)| (name, app.results.fetch(Role::Pinned, pinned, LevequeYeeOf {})));
    painter.answer(area, &own, |painter, own| {
        let mut methods: Vec<(String, &LevequeYee, &'static str, Style)> =
            vec![(app.document().origin.id(), own, "*", KEY)];
        methods.extend(
            second.as_ref().and_then(|(name, result)| Some(((*name).clone(), &**result.current()?, "+", CHANGED))),
        );
        let (above, below) = split_bottom(area, methods.len());
        let mut series = Vec::new();
        let mut outside = Vec::new();
        let mut least: f64 = 1e-2;
        for (name, result, glyph, style) in methods.iter().rev() {
            let points: Vec<(f64, f64)> =
                result.curve.iter().map(|sample| (sample.h, sample.error.clamp(LEAST_ERROR, 1.0))).collect();
            outside.extend(
                points.iter().zip(&result.curve).filter(|(_, sample)| sample.leaves_interval).map(|(point, _)| *point),
            );
            least = points.iter().map(|(_, error)| *error).fold(least, f64::min);
            let is_own = *glyph == "*";
            series.insert(
                0,
                Series::new(if is_own { "guaranteed h" } else { "" }, "┊", *style, Shape::Upright(result.guaranteed)),
            );
            series.push(Series::new(name, glyph, *style, Shape::Line(points)));
        }
        series.push(Series::new("leaves [0, 1]", "○", BAD, Shape::Marks(outside)));
        let (x, y) = (
            Axis { range: (0.015, 3.0), log: true, label: "h".to_owned() },
            Axis { range: (least, 1.0), log: true, label: "error".to_owned() },
        );
        Plot { x, y, series }.draw(painter, above);
        let line = |(name, result, _, style): &(String, &LevequeYee, &str, Style)| {
            let guaranteed = format!(
                "guaranteed h {} ({} with ξ = 1/8)",
                short_radius(result.guaranteed),
                short_radius(result.guaranteed_with_step_ratio)
            );
            vec![
                (format!("{name:10} "), *style),
                (format!("{guaranteed}, observed {}", significant(result.observed(), 3)), PLAIN),
            ]
        };
        painter.lines(below, &methods.iter().map(line).collect::<Vec<_>>());
    });
}

pub fn advection(painter: &mut Painter<'_>, area: Rect) {
    let (app, cfl) = (painter.app, painter.app.cfl_number());
    let (above, below) = split_bottom(area, 2);
    let pulse = app.fetch(PulseOf { cfl });
    painter.answer(above, &pulse, |painter, pulse| {
        let curve = |u: &[f64]| pulse.x.iter().copied().zip(u.iter().copied()).collect::<Vec<_>>();
        let mut series = vec![Series::new("start", ".", FAINT, Shape::Dotted(curve(&pulse.initial)))];
        let mut negative = Vec::new();
        for (name, profile, glyph, style) in
            [("plain", &pulse.unperturbed, "+", CHANGED), ("perturbed", &pulse.perturbed, "*", KEY)]
        {
            let name = if profile.least < 0.0 {
                format!("{name}, dips to {}", significant(profile.least, 2))
            } else {
                format!("{name}, stays ≥ 0")
            };
            negative.extend(curve(&profile.u).into_iter().filter(|(_, u)| profile.least < 0.0 && *u < 0.0));
            series.push(Series::new(name, glyph, style, Shape::Line(curve(&profile.u))));
        }
        series.push(Series::new("", "✗", BAD, Shape::Marks(negative)));
        let all = || pulse.unperturbed.u.iter().chain(&pulse.perturbed.u).copied();
        let range = (-largest(all().map(|u| -u)).max(0.05), largest(all()).max(1.0));
        Plot {
            x: Axis::linear("x", (0.0, 1.0)),
            y: Axis::linear(format!("u, CFL {}", significant(cfl, 4)), range),
            series,
        }
        .draw(painter, above);
    });
    summary(painter, below, &pulse, &app.fetch(AdvectionOf {}), |painter, result| {
        let full = largest([result.unperturbed, result.perturbed, result.guaranteed]);
        vec![
            steps(painter, below.width, "CFL, plain      ", (result.ssp_coefficient, result.unperturbed), full),
            steps(painter, below.width, "CFL, perturbed  ", (result.guaranteed, result.perturbed), full),
        ]
    });
}
