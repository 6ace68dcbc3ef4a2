//! What can stand in front of the panes and take the keys.

use std::cell::Cell;
use std::path::PathBuf;

use tui_input::Input;

use crate::method::family::Family;
use crate::report::query::text_fit;
use crate::tui::keymap::Action;

pub enum Dialog {
    Help { page: HelpPage, scroll: Cell<usize> },
    Menu(Menu),
    Prompt(Prompt),
    Question(Question),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum HelpPage {
    Symbols,
    Keys,
}

pub struct MenuItem {
    pub label: String,
    pub keys: String,
    pub action: Action,
    /// Whether it stays out of sight until something is typed.
    pub is_rare: bool,
}

pub struct Page {
    pub label: String,
    pub note: String,
    pub items: Vec<MenuItem>,
}

/// A list that typing narrows down. If it has several pages, Tab turns them.
pub struct Menu {
    pub title: &'static str,
    pub pages: Vec<Page>,
    pub page: usize,
    pub input: Input,
    pub selected: usize,
}

impl Menu {
    pub fn new(title: &'static str, items: Vec<MenuItem>) -> Self {
        Self::with_pages(title, vec![Page { label: String::new(), note: String::new(), items }])
    }

    pub fn with_pages(title: &'static str, pages: Vec<Page>) -> Self {
        Self { title, pages, page: 0, input: Input::default(), selected: 0 }
    }

    /// The items that match what has been typed, the best first.
    pub fn matches(&self) -> Vec<&MenuItem> {
        let mut scored: Vec<_> = self.pages[self.page]
            .items
            .iter()
            .filter(|item| !item.is_rare || !self.input.value().is_empty())
            .filter_map(|item| Some((text_fit(&item.label, self.input.value())?, item)))
            .collect();
        scored.sort_by_key(|&(score, _)| std::cmp::Reverse(score));
        scored.into_iter().map(|(_, item)| item).collect()
    }
}

/// What a typed line is for.
#[derive(Clone, Debug, PartialEq)]
pub enum Purpose {
    /// The value that the view on show has to set, or else r.
    Dial {
        title: &'static str,
        explanation: String,
    },
    StepRatio,
    Operator,
    Order,
    Name,
    Open,
    SaveAs {
        then_quit: bool,
    },
    /// The text is ready, and needs a file.
    Export(String),
    Stages(Family),
    /// The number of stages of a new method.
    New,
    /// The value of a new parameter with this name.
    Parameter(String),
}

pub struct Prompt {
    pub purpose: Purpose,
    pub input: Input,
    /// Whether the text is still the suggestion, which the first character typed replaces.
    pub is_suggested: bool,
    pub problem: Option<String>,
    /// The files that Tab could not choose between.
    pub completions: Option<String>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Recovery {
    Restore,
    Discard,
    Later,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Question {
    Quit,
    /// The file exists, or has changed since it was opened.
    Save {
        path: PathBuf,
        has_changed: bool,
        then_quit: bool,
    },
    Export {
        path: PathBuf,
        text: String,
    },
    /// Earlier explorers left edits to these methods.
    Recover(Vec<String>),
    /// The user has asked to throw those away, which cannot be undone.
    Discard(Vec<String>),
}
