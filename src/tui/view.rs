//! What a view is. Each of the five panes is one too.

use std::any::Any;
use std::cell::Cell;
use std::time::Instant;

use ratatui::layout::Rect;

use super::app::{App, Change};
use super::keymap::{self, Action, Binding, Key, Way};
use super::layout::Pane;
use super::paint::{Painter, Target};
use crate::base::{Error, Result};
use crate::number::{Scalar, display, expression};

/// A view owns its settings, keys, hints, queries and drawing.
pub trait View: Any {
    fn card() -> Card<Self>
    where
        Self: Sized;

    /// Draws inside the frame.
    fn draw(&self, app: &App, painter: &mut Painter<'_>, area: Rect);

    /// For the right of the top line of a frame of this width. Parts after a ` · ` are dropped where room is short.
    fn subtitle(&self, _app: &App, _width: u16) -> String {
        String::new()
    }

    /// The keys worth naming while it has the focus, the most useful first.
    fn hints(&self, _app: &App) -> Vec<Hint> {
        Vec::new()
    }

    /// The height of its frame at which all of it shows, if there is one.
    fn height(&self, _app: &App, _painter: &Painter<'_>, _width: u16) -> Option<u16> {
        None
    }

    /// The width and height of the frame that it gets while it has the focus, if need be in place of other panes.
    /// A view that has such a need takes the focus when it is opened.
    fn needs(&self, _app: &App) -> Option<(u16, u16)> {
        None
    }

    /// What it has to say of the entry under the cursor.
    fn remark(&self, _app: &App) -> Option<String> {
        None
    }

    /// Takes an arrow, Enter, Esc or Del while it has the focus. Returns whether that meant anything to it.
    fn act(&mut self, _app: &mut App, _action: Action) -> bool {
        false
    }

    fn click(&mut self, _app: &mut App, _target: Target) {}

    /// It has just been asked for.
    fn opened(&mut self, _app: &App) {}

    fn notice(&mut self, _change: Change) {}

    /// The first line in sight, if it is a page that the arrows scroll.
    fn scroll(&self) -> Option<&Cell<usize>> {
        None
    }

    fn dial(&mut self) -> Option<&mut dyn Dial> {
        None
    }

    /// When it next changes by itself.
    fn due(&self) -> Option<Instant> {
        None
    }

    fn tick(&mut self, _app: &mut App) {}

    /// Stops what it is doing by itself, at an Esc while it has the focus. Returns whether there was anything to stop.
    fn stop(&mut self, _app: &mut App) -> bool {
        false
    }
}

/// One of a view's own keys, and what it does.
pub type Command<V> = (Binding, fn(&mut V, &mut App));

/// What a view is called, where it shows, and its own keys.
pub struct Card<V: 'static> {
    pub title: &'static str,
    pub home: Home,
    pub keys: &'static [Command<V>],
}

#[derive(Clone, Copy)]
pub enum Home {
    Pane(Pane),
    /// It shows only once this has opened it.
    Study(Binding),
}

/// The value that the keys for "lower", "raise", "type" and "follow" act on.
pub trait Dial {
    /// Its name, and a line on what it takes.
    fn describe(&self) -> (&'static str, String);
    fn text(&self, app: &App) -> String;
    fn turn(&mut self, app: &mut App, way: Way);
    fn set(&mut self, app: &mut App, text: &str) -> Result<()>;
    /// Lets it follow the method again.
    fn release(&mut self, app: &mut App);
}

/// The value of what was typed for a dial.
pub fn typed_number(text: &str) -> Result<f64> {
    expression::constant(text).map(|value| value.approx()).map_err(|fault| Error::Input(fault.to_string()))
}

/// The next multiple of `step`.
pub fn stepped(value: f64, step: f64, way: Way) -> f64 {
    const ON_A_STEP: f64 = 1e-6;
    let steps = match way {
        Way::Up => (value / step + ON_A_STEP).floor() + 1.0,
        Way::Down => (value / step - ON_A_STEP).ceil() - 1.0,
    };
    display::significant(steps.max(0.0) * step, 12).parse().unwrap_or(value)
}

/// Some keys and a word or two, for the bottom line.
#[derive(Clone)]
pub struct Hint {
    pub keys: String,
    pub words: &'static str,
    /// What a click on it presses.
    pub key: Option<Key>,
}

impl Hint {
    /// The keys of `bindings`, named by the first.
    pub fn of(bindings: &[Binding]) -> Self {
        Self {
            keys: bindings.iter().map(Binding::key).collect::<Vec<_>>().join(" "),
            words: bindings.first().map_or("", |first| first.hint),
            key: bindings.first().and_then(|first| first.keys.first()).copied(),
        }
    }

    pub fn shared(actions: &[Action]) -> Self {
        Self::of(&actions.iter().map(|&action| keymap::binding(action)).collect::<Vec<_>>())
    }

    /// The keys of an action that goes both ways.
    pub fn pair(action: fn(Way) -> Action) -> Self {
        Self::shared(&[action(Way::Down), action(Way::Up)])
    }

    pub fn fixed(keys: &str, words: &'static str) -> Self {
        Self { keys: keys.to_owned(), words, key: None }
    }

    /// Whether its key goes to the pane with the focus, and so to no other.
    pub fn needs_focus(&self) -> bool {
        let action = self.key.and_then(|key| keymap::action(key.event()));
        self.key.is_none() || matches!(action, Some(Action::Move(_) | Action::Enter | Action::Back | Action::Clear))
    }

    pub fn worded(self, words: &'static str) -> Self {
        Self { words, ..self }
    }
}

impl From<Action> for Hint {
    fn from(action: Action) -> Self {
        Self::shared(&[action])
    }
}

impl From<Binding> for Hint {
    fn from(binding: Binding) -> Self {
        Self::of(&[binding])
    }
}

/// A list of hints, from hints, actions and bindings.
macro_rules! hints {
    ($($hint:expr),* $(,)?) => { vec![$($crate::tui::view::Hint::from($hint)),*] };
}
pub(super) use hints;
