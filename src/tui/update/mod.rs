//! Events become actions, and actions change the state.

mod browse;
mod dialogs;
mod edit;
mod files;
mod lower;
mod mouse;

use crossterm::event::{Event, KeyCode, KeyEvent, KeyEventKind, KeyModifiers};
use tui_input::backend::crossterm::EventHandler;
use tui_input::{Input, InputRequest};

pub use self::files::typed_path;
use super::keymap::{self, Action, Move, Way};
use super::state::dialog::{Dialog, HelpPage, Purpose};
use super::state::{App, Effect, Pane};

/// Rows that a page key moves by.
const PAGE: usize = 10;

/// `position` after `movement` along a list, which may leave it past the end.
fn moved(position: usize, movement: Move) -> usize {
    match movement {
        Move::Up => position.saturating_sub(1),
        Move::Down => position.saturating_add(1),
        Move::PageUp => position.saturating_sub(PAGE),
        Move::PageDown => position.saturating_add(PAGE),
        Move::Home => 0,
        Move::End => usize::MAX,
        Move::Left | Move::Right => position,
    }
}

/// The neighbour of `current` in the ring `all`.
fn neighbour<T: Copy + PartialEq>(all: &[T], current: T, way: Way) -> T {
    let at = all.iter().position(|each| *each == current).unwrap_or(0);
    all[(at + if way == Way::Up { 1 } else { all.len() - 1 }) % all.len()]
}

/// The action of a key that keeps its meaning while a line is being typed.
fn action_while_typing(key: KeyEvent) -> Option<Action> {
    let is_text = matches!(key.code, KeyCode::Char(_) | KeyCode::Backspace | KeyCode::Delete)
        && key.modifiers != KeyModifiers::CONTROL;
    keymap::action(key).filter(|_| !is_text)
}

/// Gives a key to a line of text. Returns whether the text changed.
fn type_into(input: &mut Input, key: KeyEvent) -> bool {
    input.handle_event(&Event::Key(key)).is_some_and(|change| change.value)
}

/// Inserts pasted text into a line, without anything that is not text.
fn paste_into(input: &mut Input, text: &str) {
    for c in crate::base::text::inert(text.trim()).chars().take(2 * crate::base::limits::ENTRY_CHARS) {
        input.handle(InputRequest::InsertChar(c));
    }
}

impl App {
    /// Takes one event from the terminal. Returns whether the screen may have changed.
    pub fn handle(&mut self, event: Event) -> bool {
        match event {
            Event::Key(key) if key.kind != KeyEventKind::Release => {
                self.message = None;
                self.press(key);
            }
            Event::Paste(text) => {
                self.message = None;
                self.paste(&text);
            }
            Event::Mouse(mouse) if self.point(mouse) => {}
            Event::Resize(..) => return true,
            _ => return false,
        }
        self.refresh();
        true
    }

    /// Whether characters go into a line of text, and so cannot run as commands.
    pub fn is_taking_text(&self) -> bool {
        match &self.dialog {
            Some(dialog) => matches!(dialog, Dialog::Menu(_) | Dialog::Prompt(_)),
            None => self.document().typing.is_some() || self.browser.search.is_some(),
        }
    }

    fn press(&mut self, key: KeyEvent) {
        match (keymap::action(key), key.code) {
            (Some(action @ (Action::Suspend | Action::Redraw)), _) => self.act(action),
            _ if self.dialog.is_some() => self.press_in_dialog(key),
            _ if self.document().typing.is_some() => self.press_in_cell(key),
            _ if self.browser.search.is_some() => self.press_in_search(key),
            (Some(action), _) => self.act(action),
            (None, KeyCode::Char(c @ ('0'..='9' | '-' | '.' | '('))) if key.modifiers != KeyModifiers::CONTROL => {
                self.start_number(c)
            }
            (None, _) => {}
        }
    }

    /// A number goes to whatever the focused pane has that takes one.
    fn start_number(&mut self, first: char) {
        match (self.focus, self.setting()) {
            (Pane::ShuOsher | Pane::Trace | Pane::Study, Some(purpose)) => {
                self.prompt(purpose, &first.to_string(), false)
            }
            _ => self.type_in_cell(&first.to_string(), true),
        }
    }

    pub fn act(&mut self, action: Action) {
        match action {
            Action::Move(movement) => self.move_in(self.focus, movement),
            Action::Enter => self.enter(),
            Action::Back => self.back(),
            Action::Pane(way) => self.focus_on(neighbour(&self.panes(), self.focus, way)),
            Action::Zoom => self.switch_zoom(),
            Action::Find => self.start_search(),
            Action::ReverseSort => self.browser.sort_by(self.browser.column),
            Action::Clear if self.focus == Pane::Tableau => self.set_cell("0"),
            Action::Clear => {}
            Action::Nudge(way) => self.nudge(way),
            Action::NudgeStep(way) => self.change_nudge_step(way),
            Action::Undo => self.undo(),
            Action::Redo => self.redo(),
            Action::Reset => self.reset(),
            Action::AddStage => self.add_stage(),
            Action::RemoveStage => self.remove_stage(),
            Action::Decimals => self.settings.decimals = !self.settings.decimals,
            Action::Layer => self.switch_layer(),
            Action::AdoptOptimum => self.adopt_optimum(),
            Action::DropPerturbation => self.drop_perturbation(),
            Action::Slopes => self.switch_slopes(),
            Action::ApplySuggestion => self.apply_suggestion(),
            Action::Rename => self.prompt(Purpose::Name, self.subject.clone().method.name().unwrap_or_default(), true),
            Action::NextForm => self.next_form(),
            Action::Adjust(way) => self.adjust(way),
            Action::TypeSetting => self.type_setting(),
            Action::Follow => self.follow(),
            Action::TypeStepRatio => self.prompt(Purpose::StepRatio, &self.subject.xi.to_string(), true),
            Action::Step(way) => self.step(if way == Way::Up { Move::Down } else { Move::Up }),
            Action::StepToEnd(way) => self.step(if way == Way::Up { Move::End } else { Move::Home }),
            Action::Play => self.play(),
            Action::Rule => self.switch_rule(),
            Action::Bisection => self.switch_level(),
            Action::Views => {
                self.open_menu("Views", |action| matches!(action, Action::Show(_) | Action::Pin | Action::Unpin))
            }
            Action::Show(study) => self.toggle_study(study),
            Action::Pin => self.pin(),
            Action::Unpin => self.pinned = None,
            Action::Save => self.save(false),
            Action::SaveAs => self.ask_for_name(false),
            Action::Open => self.prompt(Purpose::Open, "", false),
            Action::New => self.new_method(),
            Action::ChooseExport(to) => self.choose_export(to),
            Action::Export { format, perturbed, to } => self.export(format, perturbed, to),
            Action::Help => self.dialog = Some(Dialog::Help { page: HelpPage::Keys, scroll: 0.into() }),
            Action::Commands => self.open_menu("Commands", |action| {
                !matches!(action, Action::Move(_) | Action::Commands | Action::Interrupt)
            }),
            Action::Mouse => self.switch_mouse(),
            Action::Redraw => self.effects.push(Effect::Redraw),
            Action::Suspend => self.effects.push(Effect::Suspend),
            Action::Interrupt => self.quit(dialogs::INTERRUPTED),
            Action::Quit => self.quit(0),
        }
    }

    fn move_in(&mut self, pane: Pane, movement: Move) {
        match pane {
            Pane::Tableau => self.move_cursor(movement),
            Pane::Methods => self.move_in_browser(movement),
            Pane::Bounds => self.scrolls.bounds.set(moved(self.scrolls.bounds.get(), movement)),
            Pane::ShuOsher | Pane::Trace => self.move_in_matrices(pane, movement),
            Pane::Study => self.move_in_study(movement),
        }
    }

    fn enter(&mut self) {
        match self.focus {
            Pane::Methods => self.accept_listing(),
            Pane::Trace => self.enter_trace(),
            Pane::ShuOsher => self.next_form(),
            Pane::Study if self.setting().is_some() => self.type_setting(),
            Pane::Study | Pane::Bounds => self.focus = Pane::Tableau,
            Pane::Tableau => self.type_in_cell(&String::from(self.document().text()), false),
        }
    }

    /// A view is worked from the tableau, but is what the user wants to see larger.
    fn switch_zoom(&mut self) {
        self.zoomed = !self.zoomed;
        match (self.zoomed, self.focus) {
            (true, Pane::Tableau) if self.shown_study().is_some() => self.focus_on(Pane::Study),
            (false, Pane::Study) => self.focus = Pane::Tableau,
            _ => {}
        }
    }

    /// Undoes the innermost thing that is going on.
    fn back(&mut self) {
        if self.settings.playing {
            self.settings.playing = false;
        } else if self.progress.take().is_some() {
            self.effects.push(Effect::CancelWork);
            self.say("Cancelled. An edit, or opening a view, starts it again.");
        } else if self.zoomed {
            self.switch_zoom();
        } else if self.focus != Pane::Tableau {
            self.focus = Pane::Tableau;
        } else if self.study.is_some() {
            self.close_study();
        } else {
            self.settings.slopes = false;
            self.tab = Pane::Bounds;
        }
    }

    fn paste(&mut self, text: &str) {
        if self.dialog.is_some() {
            self.paste_in_dialog(text);
        } else if let Some(search) = &mut self.browser.search {
            paste_into(&mut search.input, text);
            self.search_changed();
        } else {
            self.paste_in_tableau(text);
        }
    }
}
