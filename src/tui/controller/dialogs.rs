//! Keys while a dialog is open, and what its answer does.

use crossterm::event::{KeyCode, KeyEvent, KeyModifiers};

use super::Controller;
use crate::base::text::sentence;
use crate::base::{Error, Result};
use crate::tui::app::Effect;
use crate::tui::app::dialog::{Dialog, HelpPage, Menu, MenuItem, Prompt, Purpose, Question, Recovery};
use crate::tui::app::document::Document;
use crate::tui::app::files::typed_path;
use crate::tui::app::input::{action_while_typing, paste_into, type_into};
use crate::tui::keymap::{self, Action, Binding, Move, Way, moved, neighbour};

/// The exit status that shells give to a program ended by Ctrl-C.
pub const INTERRUPTED: u8 = 130;

impl Controller {
    /// The commands that are `wanted`. Those that are `rare` show only once typing has found them.
    pub(super) fn open_menu(
        &mut self,
        title: &'static str,
        wanted: fn(Action) -> bool,
        is_rare: impl Fn(Action) -> bool,
    ) {
        let item = |(binding, action): (Binding, Action)| MenuItem {
            label: binding.help.to_owned(),
            keys: binding.key(),
            is_rare: is_rare(action),
            action,
        };
        let items = self.views.bindings().filter(|(_, action)| wanted(*action)).map(item).collect();
        self.app.dialog = Some(Dialog::Menu(Menu::new(title, items)));
    }

    pub(super) fn paste_in_dialog(&mut self, text: &str) {
        match &mut self.app.dialog {
            Some(Dialog::Menu(menu)) => paste_into(&mut menu.input, text),
            Some(Dialog::Prompt(prompt)) => {
                if std::mem::take(&mut prompt.is_suggested) {
                    prompt.input.reset();
                }
                paste_into(&mut prompt.input, text);
            }
            _ => {}
        }
    }

    /// The dialog is taken out, and put back by whatever leaves it open.
    pub(super) fn press_in_dialog(&mut self, key: KeyEvent) {
        let leaves = matches!(action_while_typing(key), Some(Action::Back | Action::Interrupt));
        match self.app.dialog.take() {
            Some(Dialog::Question(question)) => self.answer(question, key),
            _ if leaves => {}
            Some(Dialog::Menu(menu)) => self.press_in_menu(menu, key),
            Some(Dialog::Prompt(prompt)) => self.press_in_prompt(prompt, key),
            Some(Dialog::Help { page, scroll }) => match keymap::action(key) {
                Some(Action::Help | Action::Quit | Action::Enter) => {}
                Some(Action::Commands) => self.act(Action::Commands),
                Some(Action::Pane(_) | Action::Move(Move::Left | Move::Right)) => {
                    self.app.dialog = Some(Dialog::Help {
                        page: neighbour(&[HelpPage::Keys, HelpPage::Symbols], page, Way::Up),
                        scroll: 0.into(),
                    });
                }
                action => {
                    let movement = match action {
                        Some(Action::Move(movement)) => movement,
                        None if key.code == KeyCode::Char(' ') => Move::PageDown,
                        _ => Move::Left,
                    };
                    self.app.dialog = Some(Dialog::Help { page, scroll: moved(scroll.get(), movement).into() });
                }
            },
            None => {}
        }
    }

    fn press_in_menu(&mut self, mut menu: Menu, key: KeyEvent) {
        match action_while_typing(key) {
            Some(Action::Enter) => {
                if let Some(item) = menu.matches().get(menu.selected) {
                    return self.act(item.action);
                }
            }
            Some(Action::Pane(way)) => menu.page = neighbour(&Vec::from_iter(0..menu.pages.len()), menu.page, way),
            Some(Action::Move(movement @ (Move::Up | Move::Down | Move::PageUp | Move::PageDown))) => {
                menu.selected = moved(menu.selected, movement).min(menu.matches().len().saturating_sub(1));
            }
            _ => {
                if type_into(&mut menu.input, key) {
                    menu.selected = 0;
                }
            }
        }
        self.app.dialog = Some(Dialog::Menu(menu));
    }

    fn press_in_prompt(&mut self, mut prompt: Prompt, key: KeyEvent) {
        if key.code == KeyCode::Enter {
            let Err(error) = self.submit(&prompt.purpose, prompt.input.value().trim()) else { return };
            prompt.problem = Some(sentence(error));
        } else if key.code == KeyCode::Tab && prompt.purpose.takes_path() {
            prompt.complete_path();
        } else {
            if std::mem::take(&mut prompt.is_suggested)
                && matches!(key.code, KeyCode::Char(_))
                && key.modifiers != KeyModifiers::CONTROL
                && key.modifiers != KeyModifiers::ALT
            {
                prompt.input.reset();
            }
            type_into(&mut prompt.input, key);
            prompt.problem = None;
            prompt.completions = None;
        }
        if let Some(function) = super::lookahead::function_in(&prompt) {
            return self.app.type_in_cell(function, true);
        }
        self.app.dialog = Some(Dialog::Prompt(prompt));
    }

    fn submit(&mut self, purpose: &Purpose, text: &str) -> Result<()> {
        if text.is_empty() {
            return Err(Error::input("type something, or press Esc"));
        }
        match purpose {
            Purpose::Dial { .. } => self.with_dial(|dial, app| dial.set(app, text))?,
            Purpose::StepRatio => self.app.set_step_ratio(text.parse()?),
            Purpose::Operator => self.app.set_operator(text)?,
            Purpose::Order => {
                self.app.lock_order(text.parse().map_err(|_| Error::input("an order is a whole number"))?)?
            }
            Purpose::Name => self.app.commit(Ok(self.app.document().method().renamed(text))),
            Purpose::SaveAs { then_quit } => self.app.save_to(self.app.save_path(text), *then_quit)?,
            Purpose::Export(export) => match typed_path(text) {
                path if path.is_file() => {
                    self.app.dialog = Some(Dialog::Question(Question::Export { path, text: export.clone() }))
                }
                path => self.app.write_export(&path, export)?,
            },
            Purpose::Open => self.app.open_afresh(self.app.catalog.find(&typed_path(text).to_string_lossy())?)?,
            Purpose::New => self.app.new_method(text)?,
            Purpose::Parameter(name) => self.app.define_parameter(name, text)?,
            Purpose::Stages(family) => {
                self.app.open_afresh(self.app.catalog.find(&format!("{}:{text}", family.prefix()))?)?
            }
        }
        Ok(())
    }

    fn ask(&mut self, question: Question) {
        self.app.dialog = Some(Dialog::Question(question));
    }

    fn answer(&mut self, question: Question, key: KeyEvent) {
        let action = action_while_typing(key);
        let letter = match (action, key.code) {
            (Some(Action::Back), _) => 'n',
            (None, KeyCode::Char(c)) => c.to_ascii_lowercase(),
            _ => ' ',
        };
        let interrupted = action == Some(Action::Interrupt);
        let outcome = match (&question, letter) {
            (Question::Quit | Question::Recover(_) | Question::Discard(_), _) if interrupted => {
                Ok(Some(Effect::Exit { status: INTERRUPTED, keep_edits: true }))
            }
            (Question::Quit, 'd') => Ok(Some(Effect::Exit { status: 0, keep_edits: false })),
            (Question::Quit, 'y' | 'k') => Ok(Some(Effect::Exit { status: 0, keep_edits: true })),
            (Question::Quit, 's') => {
                if self.app.shelf.unsaved().next().is_none() {
                    self.app.open_leader();
                }
                let first_unsaved = self.app.shelf.documents.iter().position(Document::has_unsaved_edits);
                if !self.app.document().has_unsaved_edits()
                    && let Some(index) = first_unsaved
                {
                    self.app.select(index);
                }
                return self.app.save(true);
            }
            (Question::Recover(_), 'y') => Ok(Some(Effect::Recover(Recovery::Restore))),
            (Question::Recover(_), _) if action == Some(Action::Enter) => Ok(Some(Effect::Recover(Recovery::Restore))),
            (Question::Recover(ids), 'd') => return self.ask(Question::Discard(ids.clone())),
            (Question::Discard(_), 'y') => Ok(Some(Effect::Recover(Recovery::Discard))),
            (Question::Discard(ids), _) => return self.ask(Question::Recover(ids.clone())),
            (Question::Recover(_), 'n') => Ok(Some(Effect::Recover(Recovery::Later))),
            (Question::Save { path, then_quit, .. }, 'y') => self.app.write(path, *then_quit).map(|()| None),
            (Question::Export { path, text }, 'y') => self.app.write_export(path, text).map(|()| None),
            _ if letter == 'n' || interrupted => Ok(None),
            _ => return self.ask(question),
        };
        match outcome {
            Ok(effect) => self.app.outbox.effects.extend(effect),
            Err(error) => self.app.complain(format!("not written: {error}")),
        }
    }
}
