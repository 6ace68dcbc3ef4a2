//! The sensitivities of a block of entries.

use std::collections::HashMap;
use std::ops::Range;

use super::Report;
use crate::base::{Control, Result};
use crate::number::{display, largest};
use crate::optimizer::sensitivity::{Differences, Slopes};

#[derive(Clone, Debug)]
pub struct SlopeMap {
    slopes: HashMap<(usize, usize), Slopes>,
    /// The largest finite slope in size.
    pub steepest: f64,
}

impl SlopeMap {
    /// The slopes by the entries of K in these rows and columns that the method's class allows.
    pub fn new(report: &Report, rows: Range<usize>, columns: Range<usize>, control: &Control) -> Result<Self> {
        let (tableau, stages) = (&report.tableau, report.tableau.stages());
        let differences = Differences::new(tableau, &report.xi, control)?;
        let row =
            |i: usize| (columns.start..columns.end.min(tableau.class().row_length(i, stages))).map(move |j| (i, j));
        let cells: Vec<(usize, usize)> = (rows.start..rows.end.min(stages + 1)).flat_map(row).collect();
        let mut slopes = HashMap::new();
        for (done, &(i, j)) in cells.iter().enumerate() {
            control.reach(done, cells.len())?;
            slopes.insert((i, j), differences.slopes(i, j)?);
        }
        let sizes = slopes.values().flat_map(|slopes| [slopes.left.abs(), slopes.right.abs()]);
        Ok(Self { steepest: largest(sizes.filter(|size| size.is_finite())), slopes })
    }

    pub fn at(&self, row: usize, column: usize) -> Option<Slopes> {
        self.slopes.get(&(row, column)).copied()
    }
}

/// A slope with its sign.
pub fn signed(slope: f64, digits: usize) -> String {
    format!("{}{}", if slope > 0.0 { "+" } else { "" }, display::significant(slope, digits))
}

/// One slope, or both if they differ.
pub fn described(slopes: Slopes) -> String {
    match slopes.is_kink() {
        true => format!("{} on the left, {} on the right", signed(slopes.left, 4), signed(slopes.right, 4)),
        false => signed(slopes.right, 4),
    }
}
