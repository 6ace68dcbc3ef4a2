//! The user's choices of what to look at.

use super::App;
use crate::base::Place;
use crate::experiments::{advection, logistic};
use crate::method::StepRatio;
use crate::number::{Rational, Scalar, Value, display, power_of_ten, rational_from};
use crate::optimizer::splitting::Rule;
use crate::report::forms::Kind;
use crate::report::scan::Span;

/// What the trace pane steps through.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Level {
    #[default]
    Splitting,
    Bisection,
}

/// A value that is `None` follows the method until the user sets it.
#[derive(Default)]
pub struct Settings {
    pub xi: Option<StepRatio>,
    pub r: Option<f64>,
    pub h: Option<f64>,
    pub cfl: Option<f64>,
    pub span: Option<(Place, Span)>,
    /// The nudge step is ten to this power.
    pub nudge_exponent: isize,
    pub decimals: bool,
    pub slopes: bool,
    pub form: Kind,
    pub rule: Rule,
    pub level: Level,
    /// Positions may lie past the end of their lists, and then stand for the end; so they survive an edit.
    pub step: usize,
    pub bisection_step: usize,
    pub playing: bool,
    pub insists_on_proof: bool,
}

impl Settings {
    pub fn new(xi: Option<StepRatio>) -> Self {
        Self { xi, nudge_exponent: -2, ..Self::default() }
    }

    /// Drops the values that made sense for one method only.
    pub fn follow_all(&mut self) {
        (self.r, self.h, self.cfl, self.span) = (None, None, None, None);
    }

    pub fn nudge_step(&self) -> Value {
        Value::exact(power_of_ten(self.nudge_exponent))
    }

    pub fn position(&mut self) -> &mut usize {
        match self.level {
            Level::Splitting => &mut self.step,
            Level::Bisection => &mut self.bisection_step,
        }
    }
}

impl App {
    /// R^opt in hundredths, inside `range`: the largest step that is guaranteed.
    fn guaranteed_step(&self, range: std::ops::RangeInclusive<f64>) -> f64 {
        let radius = self.report().latest().map_or(1.0, |report| report.default_r());
        ((100.0 * radius + 1e-9).floor() / 100.0).clamp(*range.start(), *range.end())
    }

    pub fn logistic_step(&self) -> f64 {
        self.settings.h.unwrap_or_else(|| self.guaranteed_step(logistic::STEPS))
    }

    pub fn cfl_number(&self) -> f64 {
        self.settings.cfl.unwrap_or_else(|| self.guaranteed_step(advection::CFL_NUMBERS))
    }

    /// The range of the graph. Unless it was chosen, it has round ends, so that a nudge moves the marker and not the axes.
    pub fn span(&self) -> Span {
        let place = &self.document().cursor;
        if let Some((_, span)) = self.settings.span.as_ref().filter(|(chosen_for, _)| chosen_for == place) {
            return span.clone();
        }
        let value = self.subject.method.entry(place).map_or(0.0, |entry| entry.float());
        let (centre, reach) = match place {
            Place::Parameter(_) => (0.0, 3.0 * (value.abs() / 3.0).ceil().max(1.0)),
            _ => {
                let reach = 2f64.powf(value.abs().max(1.0).log2().floor());
                ((2.0 * value / reach).round() * reach / 2.0, reach)
            }
        };
        let end = |x: f64| -> Rational { display::rounded(&rational_from(x), 6) };
        Span { from: end(centre - reach), to: end(centre + reach) }
    }

    /// The range of the graph, made `factor` times as wide around the present value.
    pub fn scaled_span(&self, factor: f64) -> Span {
        let Span { from, to } = self.span();
        let centre = self.subject.method.entry(&self.document().cursor).map_or(0.0, |entry| entry.float());
        let reach = (0.5 * factor * (to.approx() - from.approx()).abs()).clamp(1e-9 * centre.abs().max(1e-3), 1e299);
        Span { from: rational_from(centre - reach), to: rational_from(centre + reach) }
    }
}
