//! The explorer, driven by keys.

mod choosing;
mod cost;
mod design;
mod editing;
mod files;
mod journeys;
mod lock;
mod robustness;
mod scheme;
mod screens;
mod teaching;
mod trace;
mod truth;
mod typing;
mod worker;

use crossterm::event::Event;
use downwind::harness::{Effect, Explorer};

fn open(method: &str) -> Explorer {
    Explorer::open(method, 140, 45).unwrap()
}

/// Presses `keys`, and returns what they sent to the clipboard.
fn copied(explorer: &mut Explorer, keys: &str) -> String {
    explorer.press(keys);
    let Some(Effect::Copy(text)) = explorer.controller.app.outbox.effects.pop() else {
        panic!("{}", explorer.settle())
    };
    text
}

trait Driven {
    /// Presses `keys`, and checks that the settled screen has each of `expected`; or lacks it, if it starts with `¬`.
    fn expect(&mut self, keys: &str, expected: &[&str]) -> &mut Self;

    /// Lets the views run until `text` shows, or until none has more to do.
    fn run_until(&mut self, text: &str) -> &mut Self;

    fn paste(&mut self, text: &str) -> &mut Self;
}

impl Driven for Explorer {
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

    fn run_until(&mut self, text: &str) -> &mut Self {
        while let Some(due) = self.controller.due().filter(|_| !self.settle().contains(text)) {
            std::thread::sleep(std::time::Duration::from_millis(10));
            self.controller.tick(due);
        }
        self.expect("", &[text])
    }

    fn paste(&mut self, text: &str) -> &mut Self {
        self.controller.handle(Event::Paste(text.to_owned()));
        self
    }
}
