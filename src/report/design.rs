//! How a search stands, in words.

use super::cfl;
use super::tradeoff::evaluations;
use crate::base::text::count;
use crate::design::designer::DesignProgress;
use crate::number::display;

pub fn sentence(progress: &DesignProgress) -> String {
    let starts = count(progress.starts, "start", "starts");
    let Some(best) = &progress.best else {
        return format!("None found in {starts}; that does not show that none exists.");
    };
    let mut result = format!("radius {} with {}", display::radius(best.radius()), evaluations(&best.cost()));
    if let Some((on, usable)) = best.usable() {
        result =
            format!("a usable {} of {} on {}; {result}", cfl::quantity(&on), cfl::shown(usable, 5), cfl::setting(&on));
    }
    if progress.is_optimal() {
        format!("Optimal: {result}. It attains the bound for linear problems.")
    } else {
        format!("Best found: {result}, met {} in {starts}.", count(progress.times_met, "time", "times"))
    }
}
