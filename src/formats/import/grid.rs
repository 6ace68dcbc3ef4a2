//! Finding c, A and the weights in rows of cells. Tables, LaTeX and spreadsheets all end here.

use super::cells::{is_entry, value};
use super::found::{Found, Part};
use crate::base::{Error, Result, limits};

#[derive(Clone, Debug, Default)]
pub struct Row {
    pub line: usize,
    pub cells: Vec<String>,
    /// Whether a horizontal rule stands above it.
    pub ruled: bool,
}

impl Row {
    fn is_blank(&self) -> bool {
        self.cells.iter().all(String::is_empty)
    }

    fn first(&self) -> &str {
        self.cells.first().map_or("", String::as_str)
    }

    /// The length up to the last cell that is `wanted`.
    fn reach(&self, wanted: impl Fn(&str) -> bool) -> usize {
        self.cells.iter().rposition(|cell| wanted(cell)).map_or(0, |last| last + 1)
    }

    /// The length up to the last cell that is not empty.
    pub fn length(&self) -> usize {
        self.reach(|cell| !cell.is_empty())
    }

    pub fn sum_from(&self, column: usize) -> f64 {
        self.cells.iter().skip(column).filter_map(|cell| value(cell)).sum()
    }

    /// A title, a note, or column headings such as `c, a1, a2` or `c, 1, 2, 3`.
    fn is_text(&self) -> bool {
        let numbers: Vec<Option<usize>> =
            self.cells.iter().skip(1).filter(|cell| !cell.is_empty()).map(|cell| cell.parse().ok()).collect();
        let counts = |from: usize| numbers.iter().zip(from..).all(|(number, expected)| *number == Some(expected));
        let is_heading = value(self.first()).is_none() && numbers.len() >= 3 && (counts(0) || counts(1));
        is_heading
            || !self.cells.iter().any(|cell| if self.cells.len() > 1 { is_entry(cell) } else { value(cell).is_some() })
    }
}

/// One way to read the rows.
#[derive(Clone, Copy, PartialEq)]
struct Layout {
    has_nodes: bool,
    weight_rows: usize,
    /// Whether the first stage, which is all zeros in an explicit method, was left as an empty row.
    blank_first: bool,
}

pub struct Grid {
    rows: Vec<Row>,
    title: Option<String>,
    /// Whether a bar or a heading marks the first column as the nodes.
    nodes_marked: bool,
    follows_blank_row: bool,
}

/// The order that a label such as `4`, `(4)`, `p = 4` or `4th order` states.
pub fn stated_order(label: &str) -> Option<usize> {
    let label = super::pattern!(
        r"(?i)^[(\[]?\s*(?:(?:order|ord\.?|p)\s*[=:]?\s*)?(\d{1,2})(?:st|nd|rd|th)?(?:[ -]order)?\s*[)\]]?$"
    )
    .captures(label)?;
    label[1].parse().ok()
}

impl Grid {
    pub fn new(mut rows: Vec<Row>, mut nodes_marked: bool) -> Result<Self> {
        if rows.iter().any(|row| row.length() > 2 * limits::STAGES)
            || rows.iter().filter(|row| !row.is_blank()).count() > 2 * limits::STAGES
        {
            return Err(Error::too_many_stages());
        }
        let start =
            rows.iter().position(|row| !row.is_text()).ok_or_else(|| Error::input("there are no numbers in it"))?;
        let above: Vec<Row> = rows.drain(..start).collect();
        rows.truncate(rows.iter().rposition(|row| !row.is_text()).map_or(0, |last| last + 1));
        for at in 1..rows.len() {
            rows[at].ruled |= rows[at - 1].ruled && rows[at - 1].is_blank();
        }
        rows.retain(|row| !row.is_blank());
        let filled = |row: &Row| row.cells.iter().filter(|cell| !cell.is_empty()).cloned().collect::<Vec<_>>();
        let heading = above.iter().rev().find(|row| filled(row).len() > 1);
        let is_nodes =
            |cell: &String| ["c", "c_i", "ci", "nodes", "node"].iter().any(|name| name.eq_ignore_ascii_case(cell));
        if let Some(column) = heading.and_then(|row| row.cells.iter().position(is_nodes)).filter(|_| !nodes_marked) {
            nodes_marked = true;
            for row in &mut rows {
                row.cells.resize(row.cells.len().max(column + 1), String::new());
                let node = row.cells.remove(column);
                row.cells.insert(0, node);
            }
        }
        // Empty columns at the left, and a column of row labels, are not part of the tableau.
        let at = usize::from(nodes_marked);
        while rows.iter().all(|row| row.cells.len() > at && !is_entry(&row.cells[at]))
            && rows.iter().any(|row| row.cells.len() > at + 1)
        {
            rows.iter_mut().for_each(|row| drop(row.cells.remove(at)));
        }
        // Nor is a column of remarks at the right. One bad cell alone there is left to be refused.
        let last = rows.iter().map(Row::length).max().unwrap_or(0).saturating_sub(1);
        let remarks: Vec<&String> =
            rows.iter().filter_map(|row| row.cells.get(last)).filter(|cell| !cell.is_empty()).collect();
        if last > at
            && remarks.len() > 1
            && remarks.iter().all(|cell| cell.starts_with(char::is_alphabetic) && value(cell).is_none())
        {
            rows.iter_mut().for_each(|row| row.cells.truncate(last));
        }
        let title = above
            .iter()
            .map(filled)
            .find(|cells| cells.len() == 1 && !cells[0].starts_with("sep="))
            .map(|cells| cells.concat());
        let follows_blank_row = above.last().is_some_and(|row| row.is_blank() && row.cells.len() > 1);
        Ok(Self { rows, title, nodes_marked, follows_blank_row })
    }

    /// The rows under the one rule inside the table, if there is just one.
    fn ruled_weight_rows(&self) -> Option<usize> {
        let rules: Vec<usize> =
            (1..self.rows.len()).filter(|&at| self.rows[at].ruled).map(|at| self.rows.len() - at).collect();
        let between_all_rows = rules.len() == self.rows.len() - 1 && rules.len() > 1;
        rules.first().copied().filter(|&below| below <= 2 && !between_all_rows)
    }

    fn stages(&self, layout: Layout) -> usize {
        self.rows.len() + usize::from(layout.blank_first) - layout.weight_rows
    }

    /// A row of weights without the order that may stand after it, and that order.
    fn weights(&self, row: &Row, layout: Layout) -> (Row, Option<usize>) {
        let end = self.stages(layout) + usize::from(layout.has_nodes);
        let beside = row.cells.iter().skip(end).filter(|cell| !cell.is_empty()).cloned().collect::<Vec<_>>().join(" ");
        let trimmed = Row { cells: row.cells.iter().take(end).cloned().collect(), ..row.clone() };
        match stated_order(&beside).filter(|_| (trimmed.sum_from(layout.has_nodes.into()) - 1.0).abs() < 1e-2) {
            Some(order) => (trimmed, Some(order).filter(|&order| order > 0)),
            None => (row.clone(), stated_order(row.first()).filter(|&order| layout.has_nodes && order > 1)),
        }
    }

    fn fits(&self, layout: Layout) -> bool {
        let Some(split) =
            self.rows.len().checked_sub(layout.weight_rows).filter(|&split| split > 0 || layout.blank_first)
        else {
            return false;
        };
        let weights: Vec<Row> = self.rows[split..].iter().map(|row| self.weights(row, layout).0).collect();
        let (stage_rows, skip) = (&self.rows[..split], usize::from(layout.has_nodes));
        let end = self.stages(layout) + skip;
        let all = || stage_rows.iter().chain(&weights);
        let nonzero = |cell: &str| !cell.is_empty() && value(cell) != Some(0.0);
        let written = all().map(Row::length).max().unwrap_or(0);
        let ruled = self.ruled_weight_rows();
        let labelled = |row: &Row| {
            // A 1 here could as well be the node of a last stage whose weights are missing.
            value(row.first()).is_none() || stated_order(row.first()).is_some_and(|order| order != 1 || ruled.is_some())
        };
        let shape_fits = all().all(|row| row.reach(nonzero) <= end)
            && if layout.has_nodes {
                weights.iter().all(labelled)
            } else {
                (end..=end + 1).contains(&written) || ruled.is_some()
            };
        // A table that writes its zeros out has no reason to leave its last column empty.
        let lacks_column =
            written < end && stage_rows.first().is_some_and(|row| row.length() == written && written > skip + 1);
        let explicit = || stage_rows.iter().enumerate().all(|(i, row)| row.reach(nonzero) <= i + 1 + skip);
        shape_fits
            && !lacks_column
            && ruled.is_none_or(|below| below == layout.weight_rows)
            && (!layout.blank_first
                || self.follows_blank_row
                    && (layout.has_nodes || explicit())
                    && stage_rows.first().is_none_or(|row| row.reach(nonzero) > skip))
    }

    /// Whether most first cells are the sums of their rows.
    fn has_row_sums(&self, layout: Layout) -> bool {
        let stage_rows = &self.rows[..self.rows.len() - layout.weight_rows];
        let agrees = |row: &&Row| (value(row.first()).unwrap_or(0.0) - row.sum_from(1)).abs() < 1e-2;
        2 * stage_rows.iter().filter(agrees).count() > stage_rows.len()
    }

    /// Keeps the layouts that fit the shape, and then those that the numbers bear out.
    fn layout(&self) -> Result<Layout> {
        let all = [true, false].into_iter().flat_map(|has_nodes| {
            [(1, false), (2, false), (1, true), (2, true)].map(|(weight_rows, blank_first)| Layout {
                has_nodes,
                weight_rows,
                blank_first,
            })
        });
        let weights = |layout: &Layout| &self.rows[self.rows.len() - layout.weight_rows..];
        let unlabelled = |layout: &Layout| weights(layout).iter().all(|row| value(row.first()).is_none());
        let mut layouts: Vec<Layout> =
            all.filter(|layout| (layout.has_nodes || !self.nodes_marked) && self.fits(*layout)).collect();
        layouts.retain(|layout| {
            !layout.has_nodes || self.nodes_marked || unlabelled(layout) || self.has_row_sums(*layout)
        });
        // Row sums above an empty corner are nodes, even if the rest then makes no sense.
        let with_nodes = Layout { has_nodes: true, weight_rows: 1, blank_first: false };
        let nonzero_firsts =
            self.rows.iter().filter(|row| value(row.first()).is_some_and(|first| first != 0.0)).count();
        if unlabelled(&with_nodes) && nonzero_firsts > 1 && self.has_row_sums(with_nodes) {
            layouts.retain(|layout| layout.has_nodes);
        }
        let width = self.rows.iter().map(Row::length).max().unwrap_or(0);
        let sums_to_one = |layout: &Layout| {
            (self.weights(&weights(layout)[0], *layout).0.sum_from(layout.has_nodes.into()) - 1.0).abs() < 1e-2
        };
        let preferences: [&dyn Fn(&Layout) -> bool; 6] = [
            &|layout| layout.has_nodes && unlabelled(layout) && self.has_row_sums(*layout),
            &|layout| layout.has_nodes && layout.weight_rows == 2 && unlabelled(layout) && sums_to_one(layout),
            &sums_to_one,
            &|layout| layout.has_nodes && self.has_row_sums(*layout),
            &|layout| self.stages(*layout) + usize::from(layout.has_nodes) == width,
            &|layout| !layout.has_nodes && weights(layout).len() == 1 && !layout.blank_first && !self.follows_blank_row,
        ];
        for preferred in preferences {
            if layouts.iter().any(preferred) {
                layouts.retain(preferred);
            }
        }
        let lines = format!("lines {} to {}", self.rows[0].line, self.rows[self.rows.len() - 1].line);
        match layouts.as_slice() {
            [only] => Ok(*only),
            [] => Err(Error::Input(format!(
                "{lines}: {} rows of up to {width} cells are not the rows of A, with or without c, above one or two rows of weights",
                self.rows.len()
            ))),
            _ => Err(Error::Input(format!(
                "{lines}: it is ambiguous which cells are c, A and b; write the zeros out, and leave the cell under c empty"
            ))),
        }
    }

    /// Puts the tableau into `found` as K, or as K̃.
    pub fn read_into(self, found: &mut Found, as_perturbation: bool) -> Result<()> {
        if self.rows.len() > limits::STAGES + 2 {
            return Err(Error::too_many_stages());
        }
        let layout = self.layout()?;
        let (stages, skip) = (self.stages(layout), usize::from(layout.has_nodes));
        let (stage_rows, weight_rows) = self.rows.split_at(self.rows.len() - layout.weight_rows);
        let blank = Row { line: self.rows[0].line, ..Row::default() };
        let stage_rows = || layout.blank_first.then_some(&blank).into_iter().chain(stage_rows);
        let entries = |row: &Row| row.cells.iter().skip(skip).take(stages).cloned().collect::<Vec<_>>();
        let (matrix, weight_parts) =
            if as_perturbation { (Part::ATilde, &[Part::BTilde][..]) } else { (Part::A, &[Part::B, Part::BHat][..]) };
        found.set_matrix(matrix, stage_rows().map(|row| (row.line, entries(row))))?;
        for (row, &part) in weight_rows.iter().zip(weight_parts) {
            let (row, order) = self.weights(row, layout);
            let padded = entries(&row).into_iter().chain(std::iter::repeat(String::new())).take(stages);
            found.set_vector(part, padded.map(|text| (row.line, text)))?;
            if part == Part::B {
                found.about.order = order;
            }
        }
        if !as_perturbation {
            found.about.name = self.title.clone();
            if layout.has_nodes && stage_rows().any(|row| value(row.first()).is_some()) {
                found.set_vector(Part::C, stage_rows().map(|row| (row.line, row.first().to_owned())))?;
            }
        }
        Ok(())
    }

    pub fn read(self) -> Result<Found> {
        let mut found = Found::default();
        self.read_into(&mut found, false).map(|()| found)
    }
}
