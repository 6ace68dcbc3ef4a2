//! Keys while a dialog is open, and what its answer does.

use crossterm::event::{KeyCode, KeyEvent};
use tui_input::Input;

use super::files::typed_path;
use super::{action_while_typing, moved, neighbour, paste_into, type_into};
use crate::analysis::form::require_radius;
use crate::base::text::sentence;
use crate::base::{Error, Result};
use crate::catalog::Origin;
use crate::experiments::{advection, logistic};
use crate::method::StepRatio;
use crate::number::{Scalar, expression};
use crate::report::scan::Span;
use crate::tui::keymap::{self, Action, Move, Way};
use crate::tui::state::dialog::{Dialog, HelpPage, Menu, MenuItem, Prompt, Purpose, Question, Recovery};
use crate::tui::state::{App, Effect};
use crate::tui::work::Subject;

/// The exit status that shells give to a program ended by Ctrl-C.
pub const INTERRUPTED: u8 = 130;

impl App {
    pub(super) fn prompt(&mut self, purpose: Purpose, text: &str, is_suggested: bool) {
        self.dialog =
            Some(Dialog::Prompt(Prompt { purpose, input: Input::new(text.to_owned()), is_suggested, problem: None }));
    }

    pub(super) fn open_menu(&mut self, title: &'static str, wanted: fn(Action) -> bool) {
        let item = |binding: &keymap::Binding| MenuItem {
            label: binding.help.to_owned(),
            keys: keymap::key_of(binding.action),
            action: binding.action,
        };
        let items = keymap::bindings().filter(|binding| wanted(binding.action)).map(item).collect();
        self.dialog = Some(Dialog::Menu(Menu { title, items, input: Input::default(), selected: 0 }));
    }

    pub(super) fn quit(&mut self, status: u8) {
        if self.documents.iter().any(|document| document.has_unsaved_edits()) {
            self.dialog = Some(Dialog::Question(Question::Quit));
        } else {
            self.effects.push(Effect::Exit { status, keep_edits: false });
        }
    }

    pub(super) fn paste_in_dialog(&mut self, text: &str) {
        match &mut self.dialog {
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
        match self.dialog.take() {
            Some(Dialog::Question(question)) => self.answer(question, key),
            _ if leaves => {}
            Some(Dialog::Menu(menu)) => self.press_in_menu(menu, key),
            Some(Dialog::Prompt(prompt)) => self.press_in_prompt(prompt, key),
            Some(Dialog::Help { page, scroll }) => match keymap::action(key) {
                Some(Action::Help | Action::Quit | Action::Enter) => {}
                Some(Action::Commands) => self.act(Action::Commands),
                Some(Action::Pane(_) | Action::Move(Move::Left | Move::Right)) => {
                    self.dialog = Some(Dialog::Help {
                        page: neighbour(&[HelpPage::Keys, HelpPage::Symbols], page, Way::Up),
                        scroll: 0.into(),
                    });
                }
                action => {
                    let movement = match action {
                        Some(Action::Move(movement)) => movement,
                        Some(Action::Play) => Move::PageDown,
                        _ => Move::Left,
                    };
                    self.dialog = Some(Dialog::Help { page, scroll: moved(scroll.get(), movement).into() });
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
            Some(Action::Move(movement @ (Move::Up | Move::Down | Move::PageUp | Move::PageDown))) => {
                menu.selected = moved(menu.selected, movement).min(menu.matches().len().saturating_sub(1));
            }
            _ => {
                if type_into(&mut menu.input, key) {
                    menu.selected = 0;
                }
            }
        }
        self.dialog = Some(Dialog::Menu(menu));
    }

    fn press_in_prompt(&mut self, mut prompt: Prompt, key: KeyEvent) {
        if key.code == KeyCode::Enter {
            let Err(error) = self.submit(&prompt.purpose, prompt.input.value().trim()) else { return };
            prompt.problem = Some(sentence(error));
        } else {
            if std::mem::take(&mut prompt.is_suggested)
                && matches!(key.code, KeyCode::Char(_))
                && key.modifiers != crossterm::event::KeyModifiers::CONTROL
            {
                prompt.input.reset();
            }
            type_into(&mut prompt.input, key);
            prompt.problem = None;
        }
        self.dialog = Some(Dialog::Prompt(prompt));
    }

    fn submit(&mut self, purpose: &Purpose, text: &str) -> Result<()> {
        if text.is_empty() {
            return Err(Error::input("type something, or press Esc"));
        }
        let number =
            || expression::constant(text).map(|value| value.approx()).map_err(|fault| Error::Input(fault.to_string()));
        match purpose {
            Purpose::Radius => self.set_radius(require_radius(number()?)?),
            Purpose::Step => self.settings.h = Some(logistic::require_step(number()?)?),
            Purpose::Cfl => self.settings.cfl = Some(advection::require_cfl(number()?)?),
            Purpose::Range => self.settings.span = Some((self.document().cursor.clone(), Span::parse(text)?)),
            Purpose::StepRatio => self.set_step_ratio(text.parse()?),
            Purpose::Name => self.commit(Ok(self.document().method().renamed(text))),
            Purpose::SaveAs { then_quit } => self.save_to(self.save_path(text), *then_quit)?,
            Purpose::Export(export) => match typed_path(text) {
                path if path.is_file() => {
                    self.dialog = Some(Dialog::Question(Question::Export { path, text: export.clone() }))
                }
                path => self.write_export(&path, export)?,
            },
            Purpose::Open => self.open_afresh(self.catalog.find(&typed_path(text).to_string_lossy())?)?,
            Purpose::Stages(family) => self.open_afresh(self.catalog.find(&format!("{}:{text}", family.prefix()))?)?,
        }
        Ok(())
    }

    /// Opens a method by name. A file without unsaved edits is read again, since it may have changed.
    fn open_afresh(&mut self, origin: Origin) -> Result<()> {
        match self
            .index_of(&origin)
            .filter(|&index| matches!(origin, Origin::File(_)) && !self.documents[index].has_unsaved_edits())
        {
            Some(index) => {
                self.documents[index] = crate::tui::state::document::Document::new(origin.load()?);
                self.browser.relist(&origin, &self.documents[index].original);
                self.select(index);
            }
            None => self.open(&origin)?,
        }
        self.leave_browser(self.tab);
        Ok(())
    }

    /// ξ belongs to the session, and also to a method that has a K̃, which is made for one ξ.
    fn set_step_ratio(&mut self, xi: StepRatio) {
        let method = self.document().method();
        if method.has_perturbation() || method.step_ratio().is_some() {
            self.commit(Ok(method.with_step_ratio(&xi)));
        }
        let xi = Some(xi);
        if let Some((_, pinned)) = &mut self.pinned {
            *pinned = Subject::new(&pinned.method, &xi);
        }
        self.settings.xi = xi;
        self.browser.outdate();
        self.select(self.current);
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
            (Question::Quit | Question::Recover(_), _) if interrupted => {
                Ok(Some(Effect::Exit { status: INTERRUPTED, keep_edits: true }))
            }
            (Question::Quit, 'y') => Ok(Some(Effect::Exit { status: 0, keep_edits: false })),
            (Question::Quit, 'k') => Ok(Some(Effect::Exit { status: 0, keep_edits: true })),
            (Question::Quit, 's') => {
                if !self.document().has_unsaved_edits() {
                    self.select(
                        self.documents.iter().position(|document| document.has_unsaved_edits()).unwrap_or(self.current),
                    );
                }
                return self.save(true);
            }
            (Question::Recover(_), 'y') => Ok(Some(Effect::Recover(Recovery::Restore))),
            (Question::Recover(_), _) if action == Some(Action::Enter) => Ok(Some(Effect::Recover(Recovery::Restore))),
            (Question::Recover(_), 'd') => Ok(Some(Effect::Recover(Recovery::Discard))),
            (Question::Recover(_), 'n') => Ok(Some(Effect::Recover(Recovery::Later))),
            (Question::Save { path, then_quit, .. }, 'y') => self.write(path, *then_quit).map(|()| None),
            (Question::Export { path, text }, 'y') => self.write_export(path, text).map(|()| None),
            _ if letter == 'n' || interrupted => Ok(None),
            _ => return self.dialog = Some(Dialog::Question(question)),
        };
        match outcome {
            Ok(effect) => self.effects.extend(effect),
            Err(error) => self.complain(format!("not written: {error}")),
        }
    }
}
