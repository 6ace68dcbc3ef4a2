//! Completing a path that is being typed.

use std::path::{MAIN_SEPARATOR, is_separator};

use tui_input::Input;

use super::dialog::{Prompt, Purpose};
use super::files::typed_path;

impl Purpose {
    pub fn takes_path(&self) -> bool {
        matches!(self, Self::Open | Self::SaveAs { .. } | Self::Export(_) | Self::Operator)
    }
}

/// The names in `folder` that begin with `start`, in order. That of a folder ends with a separator.
fn names_in(folder: &str, start: &str) -> Vec<String> {
    let Ok(files) = std::fs::read_dir(typed_path(if folder.is_empty() { "." } else { folder })) else {
        return Vec::new();
    };
    let mut names = Vec::new();
    for file in files.flatten() {
        let Ok(mut name) = file.file_name().into_string() else { continue };
        let is_hidden = name.starts_with('.') && start.is_empty();
        if name.starts_with(start) && !is_hidden {
            name.extend(file.path().is_dir().then_some(MAIN_SEPARATOR));
            names.push(name);
        }
    }
    names.sort();
    names
}

impl Prompt {
    /// Extends the text as far as all the files that it may begin agree, and lists them if there are several.
    pub fn complete_path(&mut self) {
        const MOST_LISTED: usize = 12;
        let text = self.input.value();
        let (folder, start) = text.split_at(text.rfind(is_separator).map_or(0, |at| at + 1));
        let names = names_in(folder, start);
        self.is_suggested = false;
        self.problem = None;
        let (Some(first), Some(last)) = (names.first(), names.last()) else {
            self.completions = Some("No file begins like that.".to_owned());
            return;
        };
        let common: String = first.chars().zip(last.chars()).take_while(|(a, b)| a == b).map(|(c, _)| c).collect();
        self.input = Input::new(format!("{folder}{common}"));
        let more = if names.len() > MOST_LISTED { "  …" } else { "" };
        self.completions = (names.len() > 1).then(|| names[..names.len().min(MOST_LISTED)].join("  ") + more);
    }
}
