//! Moving among the methods of one order: edits that keep it, more digits for it, and the search for the best.

mod bonds;
mod cell_matrix;
mod conditions;
pub mod designer;
pub mod lock;
mod order_barriers;
mod path;
mod projection;
pub mod refine;
pub mod repair;

/// A row and a column of K, whose rows past the stages are b and then b̂.
type Cell = (usize, usize);
