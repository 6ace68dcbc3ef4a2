//! The browser.

use std::cell::Cell;

use ratatui::layout::Rect;

use crate::number::display;
use crate::report::scheme;
use crate::tui::app::App;
use crate::tui::app::method_list::{Column, Listing};
use crate::tui::keymap::{Action, Binding, Key, Move, Way};
use crate::tui::layout::Pane;
use crate::tui::paint::{
    BAD, FAINT, KEY, PLAIN, Painter, SELECTED, STRONG, Target, columns, following, row, split_bottom, split_top,
};
use crate::tui::view::{Card, Hint, Home, View, hints};

const REVERSE: Binding = Binding::new(&[Key::Char('!')], "reverse", "Reverse the order of the methods");

const ID_WIDTH: usize = 18;
const NAME_WIDTH: u16 = 24;

fn heading(column: Column) -> (&'static str, usize) {
    match column {
        Column::Id => ("  method", ID_WIDTH),
        Column::Class => ("class", 5),
        Column::Stages => ("s", 4),
        Column::Order => ("p", 3),
        Column::SspCoefficient => ("R(K)", 7),
        Column::OptimalRadius => ("R^opt", 8),
        Column::PerEvaluation => ("/eval", 9),
        Column::WorkArrays => ("work", 5),
    }
}

/// Each column with its part of `line`, and the rest of the line. The class and the id give way to the numbers, and
/// the class to the names.
fn layout(line: Rect) -> (Vec<(Column, Rect)>, Rect) {
    let width_of = |column: Column| match column {
        Column::Class if line.width < 60 || (80..110).contains(&line.width) => 2,
        Column::SspCoefficient if line.width < 56 => 0,
        _ => heading(column).1,
    };
    let numbers: usize = Column::ALL[1..].iter().map(|&column| width_of(column)).sum();
    let mut offset = 0;
    let place = |column: Column| {
        let width = if column == Column::Id {
            usize::from(line.width).saturating_sub(numbers).min(ID_WIDTH)
        } else {
            width_of(column)
        };
        offset += width;
        (column, columns(line, offset - width, width))
    };
    (Column::ALL.map(place).to_vec(), columns(line, offset + 2, usize::MAX))
}

#[derive(Default)]
pub struct Methods {
    scroll: Cell<usize>,
}

impl View for Methods {
    fn card() -> Card<Self> {
        Card {
            title: "Methods",
            home: Home::Pane(Pane::Methods),
            keys: &[(REVERSE, |_, app| {
                app.list.sort_by(app.list.order().map_or(app.list.column, |(column, _)| column))
            })],
        }
    }

    fn subtitle(&self, app: &App, _: u16) -> String {
        let total = app.list.shown().len();
        let position = app.list.position().map(|position| format!("{} of {total}", position + 1));
        let filter =
            (app.list.search.is_none() && !app.list.filter.is_empty()).then(|| format!("/{}", app.list.filter));
        let progress = app.list.progress().map(|(done, all)| format!("computing {}%", 100 * done / all));
        progress.into_iter().chain(filter).chain(position).collect::<Vec<_>>().join(" · ")
    }

    fn hints(&self, _: &App) -> Vec<Hint> {
        hints![
            Hint::shared(&[Move::Up, Move::Down].map(Action::Move)).worded("preview"),
            Hint::shared(&[Move::Left, Move::Right].map(Action::Move)),
            Action::Enter,
            Action::Find,
            Action::Pane(Way::Up),
            super::rivals::OPEN,
            Action::TypeOperator
        ]
    }

    fn act(&mut self, app: &mut App, action: Action) -> bool {
        match action {
            Action::Move(movement) => app.move_in_list(movement),
            Action::Enter => app.accept_listing(),
            _ => return false,
        }
        true
    }

    fn click(&mut self, app: &mut App, target: Target) {
        match target {
            Target::Listing(origin) => app.preview(&origin),
            Target::Heading(index) => app.list.sort_by(Column::ALL[index]),
            _ => {}
        }
    }

    fn draw(&self, app: &App, painter: &mut Painter<'_>, area: Rect) {
        let list = &app.list;
        let mut inside = area;
        let total = list.shown().len();
        let position = list.position();
        let order = list.order();
        if let Some(search) = &list.search {
            let rest = painter.put(row(inside, 0), "/", KEY);
            painter.input(rest, &search.input, STRONG);
            inside = split_top(inside, 1).1;
        }
        for (index, (column, cell)) in layout(row(inside, 0)).0.into_iter().enumerate() {
            let arrow = if order == Some((column, true)) { "▼" } else { "▲" };
            let is_on_operator = column == Column::PerEvaluation && app.settings.discretisation.is_some();
            let title = if is_on_operator { "ν/eval" } else { heading(column).0 };
            let (text, style) = if order.is_some_and(|(sorted, _)| sorted == column) {
                (format!("{title}{arrow}"), KEY)
            } else {
                (title.to_owned(), FAINT)
            };
            if column == Column::Id {
                painter.put(cell, &text, style)
            } else {
                painter.put_right(cell, if cell.width < 3 { "" } else { &text }, style)
            };
            painter.target(cell, Target::Heading(index));
        }
        let selected = list.selected.as_ref().and_then(|origin| list.listing(origin)).filter(|_| position.is_some());
        let note = selected
            .filter(|_| app.layout.focus == Pane::Methods)
            .map(|listing| painter.wrapped(&description(app, listing), inside.width, FAINT));
        let note_rows = if note.is_some() { (usize::from(inside.height) / 4).min(3) } else { 0 };
        let (rows, below) = split_bottom(split_top(inside, 1).1, note_rows);
        painter.lines(below, &note.unwrap_or_default());
        if total == 0 {
            let is_member = list
                .search
                .as_ref()
                .and_then(|search| crate::method::family::Family::parse(search.input.value()))
                .is_some();
            let text = match list.progress() {
                _ if is_member => "Enter makes this member of the family.".to_owned(),
                Some((done, all)) if list.is_filtering_incomplete() => {
                    format!("Going through the list: {done} of {all}…")
                }
                _ => "No method matches.".to_owned(),
            };
            painter.put(rows, &text, FAINT);
        }
        let height = usize::from(rows.height);
        // One row beyond the selection stays in sight on either side, and a jump lands in the middle.
        let near =
            |first, offset: isize| following(first, position.unwrap_or(0).saturating_add_signed(offset), height, total);
        let before = self.scroll.get();
        let is_far = position.is_some_and(|position| position + 1 < before || position > before + height);
        let first = if is_far { near(0, height as isize / 2) } else { near(near(near(before, 1), -1), 0) };
        self.scroll.set(first);
        for (n, listing) in list.shown().skip(first).take(height).enumerate() {
            draw_listing(app, painter, row(rows, n), listing, Some(first + n) == position);
        }
        painter.mark_more(rows, first > 0, first + height < total);
    }
}

/// The scheme that the row is of, and what the method is.
fn description(app: &App, listing: &Listing) -> String {
    if let Some(Err(error)) = &listing.summary {
        return error.to_string();
    }
    let source = listing.about.source.as_ref().map(|source| format!("({source})"));
    let ranked = app.summary_of(listing).and_then(|summary| Some(scheme::sentence(&summary.ranked()?.scheme)));
    ranked.into_iter().chain(listing.about.description.clone()).chain(source).collect::<Vec<_>>().join(" ")
}

fn draw_listing(app: &App, painter: &mut Painter<'_>, line: Rect, listing: &Listing, is_selected: bool) {
    let (cells, rest) = layout(line);
    let is_edited =
        app.shelf.index_of(&listing.origin).is_some_and(|index| app.shelf.documents[index].has_unsaved_edits());
    let label = format!("{}{}{}", if is_selected { "›" } else { " " }, if is_edited { "*" } else { " " }, listing.id);
    painter.put_clipped(cells[0].1, &label, PLAIN);
    match &listing.summary {
        Some(Err(error)) => {
            let problem =
                if let crate::base::Error::File { problem, .. } = error { problem.clone() } else { error.to_string() };
            painter.put_clipped(
                columns(line, usize::from(cells[0].1.width) + 1, usize::MAX),
                &format!("✗ {problem}"),
                BAD,
            );
        }
        _ => {
            let summary = app.summary_of(listing);
            for (column, cell) in &cells[1..] {
                let (text, style) = match (column, &summary) {
                    (_, None) => continue,
                    (Column::Class, Some(summary)) => {
                        (summary.class.abbreviation().to_owned(), if is_selected { PLAIN } else { FAINT })
                    }
                    (_, Some(summary)) => (column.value(summary).map(display::short_radius).unwrap_or_default(), PLAIN),
                };
                let is_initial = *column == Column::Class && cell.width < 4;
                painter.put_right(*cell, if is_initial { &text[..1] } else { &text }, style);
            }
            // A name that is cut short tells little.
            if rest.width >= NAME_WIDTH {
                painter.put_clipped(rest, listing.about.name.as_deref().unwrap_or_default(), PLAIN);
            }
        }
    }
    if is_selected {
        painter.buffer.set_style(line, if app.layout.focus == Pane::Methods { SELECTED } else { KEY });
    }
    painter.target(line, Target::Listing(listing.origin.clone()));
}
