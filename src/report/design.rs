//! How a search stands, in words.

use super::tradeoff::evaluations;
use crate::base::text::count;
use crate::design::designer::Standing;
use crate::number::display;

pub fn sentence(standing: &Standing) -> String {
    let starts = count(standing.starts, "start", "starts");
    let Some(best) = &standing.best else {
        return format!("None found in {starts}; that does not show that none exists.");
    };
    let result = format!("radius {} with {}", display::radius(best.radius()), evaluations(&best.cost()));
    if standing.is_optimal() {
        format!("Optimal: {result}. It attains the bound for linear problems.")
    } else {
        format!("Best found: {result}, met {} in {starts}.", count(standing.times_met, "time", "times"))
    }
}
