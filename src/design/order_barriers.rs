//! Orders that no method of some size can have.

use crate::base::text::count;
use crate::base::{Error, Result};
use crate::method::Class;

/// The fewest stages with which a method of `class` may have `order`. The explicit counts are Butcher's.
fn fewest_stages(class: Class, order: usize) -> usize {
    match (class, order) {
        (Class::Explicit, ..=4) => order,
        (Class::Explicit, 5 | 6) => order + 1,
        (Class::Explicit, 7) => order + 2,
        (Class::Explicit, _) => order + 3,
        (Class::DiagonallyImplicit, _) => order.saturating_sub(1),
        (Class::Implicit, _) => order.div_ceil(2),
    }
}

pub fn require_stages(class: Class, stages: usize, order: usize) -> Result<()> {
    let fewest = fewest_stages(class, order);
    if stages >= fewest {
        return Ok(());
    }
    Err(Error::Undefined(format!(
        "{class} methods of order {order} need at least {}",
        count(fewest, "stage", "stages")
    )))
}
