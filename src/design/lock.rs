//! Edits that keep the order.

use super::repair::{Adjusted, Repair};
use crate::base::{Control, Place, Result};
use crate::method::{Method, Tableau};

/// An order to keep while a method is edited, and the entries that must not move for it.
///
/// The other entries move as little as possible, in the Euclidean norm, so that every |γ(t)Φ(t) − 1| stays under
/// 1e-13. The class is kept, and so are the order of b̂, a last stage that equals b, and where a nearby
/// solution has them: zeros, an equal diagonal, and a low-storage form or as few work arrays.
///
/// ```
/// use downwind::{Control, OrderLock, Place};
///
/// let heun = downwind::open("SSP22")?;
/// let moved = OrderLock::new(2).edit(&heun, &[(Place::A(1, 0), "2/3")], &Control::new())?;
/// assert_eq!(moved.method.tableau().b(), [0.25, 0.75]);
/// # Ok::<(), downwind::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct OrderLock {
    /// The order. If the method has less, the nearest one that has this much is sought.
    pub order: usize,
    /// Entries of A, b or b̂ that stay as they are, beside those that are edited.
    pub held: Vec<Place>,
}

impl OrderLock {
    /// A lock on `order` that holds no further entries.
    pub fn new(order: usize) -> Self {
        Self { order, held: Vec::new() }
    }

    /// `method` with each expression of `edits` at its place, and the other entries moved to keep the order.
    ///
    /// # Errors
    /// As for [`Method::with_entry`]; if the conditions fix an edited entry or have no solution nearby; if the order
    /// is past 10, or its conditions are too many for this many stages; or if cancelled.
    pub fn edit(&self, method: &Method, edits: &[(Place, &str)], control: &Control) -> Result<Adjusted> {
        let edited = method.with_each_entry(edits.iter().map(|(place, text)| (place, *text)))?;
        self.holding(edits.iter().map(|(place, _)| place.clone())).restore(method, &edited, control)
    }

    /// This lock with `places` held too.
    pub(crate) fn holding(&self, places: impl IntoIterator<Item = Place>) -> Self {
        Self { order: self.order, held: self.held.iter().cloned().chain(places).collect() }
    }

    /// `after` with the order restored. It is an edit of `before`, of the same size; what differs is held.
    pub(crate) fn restore(&self, before: &Method, after: &Method, control: &Control) -> Result<Adjusted> {
        Repair::new(self.order, &self.held, before, after, control)?.carry_out(control)
    }

    /// Refuses at once what no edit of `method` could keep.
    pub(crate) fn require_fit(&self, method: &Method) -> Result<()> {
        Repair::new(self.order, &self.held, method, method, &Control::new()).map(drop)
    }

    /// K after one entry has been moved by `change` with the order kept, if that can be done.
    pub(crate) fn nudged(
        &self,
        method: &Method,
        (row, column): (usize, usize),
        change: f64,
        control: &Control,
    ) -> Result<Option<Tableau>> {
        let held = self.holding([Place::in_k(row, column, method.stages())]).held;
        Repair::new(self.order, &held, method, method, control)?.nudged((row, column), change, control)
    }
}
