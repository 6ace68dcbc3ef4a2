//! Which perturbation is the best buy, in words.

use super::Report;
use crate::analysis::cost::Cost;
use crate::base::text::count;
use crate::method::Method;
use crate::number::display;
use crate::optimizer::tradeoff::{Stair, Tradeoff};

/// What [`strip`] means.
pub const STRIP_LEGEND: &str = "▲ f  ▼ f̃  ◆ both";

pub fn evaluations(cost: &Cost) -> String {
    count(cost.evaluations(), "evaluation", "evaluations")
}

/// A sign for each stage, which tells the operators that it needs.
pub fn strip(cost: &Cost) -> String {
    let sign = |stage| match cost.needs(stage) {
        (true, true) => '◆',
        (true, false) => '▲',
        (false, true) => '▼',
        (false, false) => '·',
    };
    (0..cost.upwind.len()).map(sign).collect()
}

/// What is special about a stair.
pub fn remark(tradeoff: &Tradeoff, stair: &Stair) -> String {
    let kind = if stair.is_unperturbed() {
        Some("unperturbed")
    } else if Some(stair) == tradeoff.with_property_c() {
        Some("property C")
    } else {
        None
    };
    (stair == tradeoff.best()).then_some("best buy").into_iter().chain(kind).collect::<Vec<_>>().join(", ")
}

/// The best buy, and what the largest radius would cost beside it.
pub fn sentence(tradeoff: &Tradeoff) -> String {
    let best = tradeoff.best();
    let top = tradeoff.stairs().last().unwrap_or(tradeoff.best());
    let percent = |ratio: f64| display::significant(100.0 * (ratio - 1.0), if ratio < 2.0 { 2 } else { 3 });
    let each = display::short_radius(best.per_evaluation());
    let buy = if best.is_unperturbed() {
        format!("Best buy: none; leave it unperturbed ({}, {each} each).", evaluations(&best.cost))
    } else {
        format!("Best buy: {} with {}, {each} each.", display::radius(best.radius), evaluations(&best.cost))
    };
    if top == best {
        return buy;
    }
    let work = top.cost.evaluations() as f64 / best.cost.evaluations() as f64;
    format!("{buy} R^opt gains {}% for {}% more work.", percent(top.radius / best.radius), percent(work))
}

/// What the best buy costs, for someone who has R^opt before them and has not met the staircase.
pub fn plain_sentence(tradeoff: &Tradeoff) -> String {
    let best = tradeoff.best();
    let is_top = tradeoff.stairs().last() == Some(best);
    let downwind = best.cost.downwind_evaluations();
    let cost = format!("{} a step, {downwind} of them of the downwind operator f̃", evaluations(&best.cost));
    match (best.is_unperturbed(), is_top) {
        (true, true) => format!("A step takes {}.", evaluations(&best.cost)),
        (true, false) => {
            format!("That costs more than it gains: its {} go further as they are.", evaluations(&best.cost))
        }
        (false, true) => format!("That takes {cost}."),
        (false, false) => format!("The best buy is {}, with {cost}.", display::radius(best.radius)),
    }
}

/// The radius and the cost of the method's own K̃, if it has one.
pub fn own(method: &Method, report: &Report) -> Option<Stair> {
    Some(Stair { radius: report.perturbed_radius?, cost: Cost::new(&report.tableau, &method.perturbation()?) })
}

pub fn own_sentence(own: &Stair) -> String {
    let each = display::short_radius(own.per_evaluation());
    format!("Your K̃: {} with {}, {each} each.", display::radius(own.radius), evaluations(&own.cost))
}
