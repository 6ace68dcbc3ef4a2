//! What a typed line means for the tableau: one entry, or a row of them.

use super::document::Document;
use crate::base::text::count;
use crate::base::{Error, Place, Result};
use crate::formats::{row_cells, with_decimal_point};
use crate::method::Method;
use crate::number::expression::{self, Token};

/// A method after an edit, and the places that were set, in order.
pub type Edited = (Method, Vec<Place>);

impl Document {
    /// The places that `text` fills, with their texts. A row that is whole starts at column 1, and a part at the cursor.
    fn spread(&self, text: &str) -> Result<Vec<(Place, String)>> {
        let stages = self.method().stages();
        let (row, column) = self.position();
        let Some(cells) = row_cells(text).filter(|_| !matches!(self.cursor, Place::Parameter(_))) else {
            return Ok(vec![(self.cursor.clone(), text.to_owned())]);
        };
        if with_decimal_point(text.trim()) != text.trim() {
            return Err(Error::input("write a decimal point, or a space after the comma for two entries"));
        }
        if cells.len() > stages {
            return Err(Error::Input(format!("a row has at most {}", count(stages, "entry", "entries"))));
        }
        let is_whole = cells.len() >= row.min(stages) || column + cells.len() > stages;
        Ok((if is_whole { 0 } else { column }..).map(|j| self.place_at(row, j)).zip(cells).collect())
    }

    /// `method` with `text` at the cursor.
    pub fn with_text(&self, method: &Method, text: &str) -> Result<Edited> {
        let cells = self.spread(text)?;
        let edited = cells.iter().try_fold(method.clone(), |method, (place, text)| method.with_entry(place, text))?;
        Ok((edited, cells.into_iter().map(|(place, _)| place).collect()))
    }

    /// The first name in `text` that `method` does not know, if `text` would make sense with it.
    pub fn unknown_name(&self, method: &Method, text: &str) -> Option<String> {
        let cells = self.spread(text).ok().filter(|_| !matches!(self.cursor, Place::Parameter(_)))?;
        let is_unknown = |name: &str| {
            method.entry(&Place::Parameter(name.to_owned())).is_none() && expression::constant(name).is_err()
        };
        cells.iter().find_map(|(_, cell)| {
            let tokens = expression::tokens(cell).ok()?;
            let is_called = |at: usize| matches!(tokens.get(at + 1), Some((Token::Open, _)));
            tokens.iter().enumerate().find_map(|(at, (token, _))| match token {
                Token::Name(name) if is_unknown(name) && !is_called(at) => Some((*name).to_owned()),
                _ => None,
            })
        })
    }

    /// Whether this is a new method whose last weight has not been typed yet.
    pub fn is_filling(&self) -> bool {
        self.is_new && self.method().row(self.method().stages()).last().is_some_and(|last| last.is_blank())
    }

    /// Moves from `place` to the next cell of the lower triangle, and on through the weights.
    pub fn move_past(&mut self, place: &Place) {
        let Some((row, column)) = place.position_in_k(self.method().stages()) else { return };
        match (column + 1 < row, row < self.method().stages()) {
            (true, _) => self.move_to(row, column + 1),
            (false, true) => self.move_to(row + 1, 0),
            (false, false) => {}
        }
    }
}
