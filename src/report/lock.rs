//! What keeping the order did to a method, in words.

use crate::base::text::{count, listed};
use crate::design::repair::Adjusted;
use crate::number::display;

/// "Order 4 kept: 9 entries moved, by up to 0.13."
pub fn sentence(order: usize, adjusted: &Adjusted) -> String {
    match adjusted.moved.len() {
        0 => format!("Order {order} kept: nothing else had to move."),
        n => {
            let most = display::significant(adjusted.largest_move, 2);
            format!("Order {order} kept: {} moved, by up to {most}.", count(n, "entry", "entries"))
        }
    }
}

/// Which zeros had to be filled, if any.
pub fn filled_note(adjusted: &Adjusted) -> Option<String> {
    const NAMED: usize = 6;
    match adjusted.filled.as_slice() {
        [] => None,
        [only] => Some(format!("The zero at {only} had to be filled.")),
        many if many.len() > NAMED => Some(format!("{} zeros had to be filled.", many.len())),
        many => Some(format!("The zeros at {} had to be filled.", listed(many))),
    }
}
