//! The explorer, driven by keys.

mod cost;
mod editing;
mod files;
mod lock;
mod robustness;
mod screens;

use crossterm::event::Event;

use super::harness::Explorer;

fn open(method: &str) -> Explorer {
    Explorer::open(method, 140, 45).unwrap()
}

impl Explorer {
    /// Presses `keys`, and checks that the settled screen has each of `expected`; or lacks it, if it starts with `¬`.
    #[track_caller]
    fn expect(&mut self, keys: &str, expected: &[&str]) -> &mut Self {
        self.press(keys);
        let screen = self.settle();
        for text in expected {
            let holds = text.strip_prefix('¬').map_or_else(|| screen.contains(text), |absent| !screen.contains(absent));
            assert!(holds, "after {keys:?}, expected {text:?}:\n{screen}");
        }
        self
    }

    fn paste(&mut self, text: &str) -> &mut Self {
        self.controller.handle(Event::Paste(text.to_owned()));
        self
    }
}
