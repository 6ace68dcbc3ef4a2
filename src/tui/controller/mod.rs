//! Events become actions, and actions go to the view or the part of the app that they are for.

mod dialogs;
mod lookahead;
mod mouse;

use std::time::Instant;

use crossterm::event::{Event, KeyCode, KeyEvent, KeyEventKind, KeyModifiers};
use ratatui::buffer::Buffer;
use ratatui::layout::Rect;

use super::app::dialog::{Dialog, HelpPage, Purpose};
use super::app::input::paste_into;
use super::app::method_list::SummaryResult;
use super::app::{App, Change, Effect, Start};
use super::keymap::{Action, Move, Way, moved, neighbour};
use super::layout::{Pane, ViewId};
use super::paint::{Look, Target};
use super::screen::Scene;
use super::view::Dial;
use super::views::trial_radius::TrialRadius;
use super::views::{self, Views, compare};

pub struct Controller {
    pub app: App,
    pub views: Views,
    pub look: Look,
    /// What the worker is busy with, and how far it is.
    pub progress: Option<(&'static str, f64)>,
    has_mouse: bool,
    withheld: Option<lookahead::Withheld>,
    /// The keys that have followed an Enter which waits for the list.
    queued: Vec<KeyEvent>,
    /// Whether the last event was a paste into the tableau, which people end with Enter as they do a typed row.
    follows_paste: bool,
    /// The clickable places of the last frame, the topmost last.
    pub targets: Vec<(Rect, Target)>,
}

impl Controller {
    pub fn new(start: Start, has_mouse: bool) -> Self {
        Self {
            look: start.look,
            app: App::new(start),
            views: views::all(),
            progress: None,
            has_mouse,
            withheld: None,
            queued: Vec::new(),
            follows_paste: false,
            targets: Vec::new(),
        }
    }

    /// Draws a frame. What actions asked for on the way is wanted only if this frame asks again.
    pub fn draw(&mut self, buffer: &mut Buffer) {
        self.spread_changes();
        self.app.results.take_wanted();
        self.app.collect_edits();
        self.targets =
            Scene { app: &self.app, views: &self.views, look: self.look, progress: self.progress }.draw(buffer);
    }

    /// Takes one event from the terminal. Returns whether the screen may have changed.
    pub fn handle(&mut self, event: Event) -> bool {
        self.spread_changes();
        let follows_paste = std::mem::take(&mut self.follows_paste);
        match event {
            Event::Key(key) if key.modifiers == KeyModifiers::ALT && !self.is_taking_text() => return false,
            Event::Key(key) if key.code == KeyCode::Enter && follows_paste => return false,
            Event::Key(key) if self.must_queue(key) => self.queued.push(key),
            Event::Key(key) if key.kind != KeyEventKind::Release => {
                self.queued.clear();
                self.app.message = None;
                if !self.withhold(key) {
                    self.press(key);
                }
            }
            Event::Paste(text) => {
                self.app.message = None;
                self.release_letters();
                self.app.document_mut().nudging = None;
                self.paste(&text);
            }
            Event::Mouse(mouse) if self.point(mouse) => {}
            Event::Resize(..) => return true,
            _ => return false,
        }
        self.app.refresh();
        true
    }

    fn is_waiting_for_list(&self) -> bool {
        self.app.list.search.as_ref().is_some_and(|search| search.is_accepted)
    }

    /// Keys after an Enter are meant for the method that it opens. Only those that give up do not wait for that.
    fn must_queue(&self, key: KeyEvent) -> bool {
        let gives_up = matches!(self.views.action(key), Some(Action::Back | Action::Interrupt | Action::Suspend));
        self.is_waiting_for_list() && !gives_up
    }

    /// Fills in a row of the list, and goes on with the keys that have waited for it.
    pub fn take_summary(&mut self, summary: SummaryResult) {
        self.app.take_summary(summary);
        if !self.is_waiting_for_list() {
            for key in std::mem::take(&mut self.queued) {
                self.handle(Event::Key(key));
            }
        }
    }

    fn spread_changes(&mut self) {
        for change in self.app.outbox.changes.drain(..) {
            for slot in &mut self.views.0 {
                slot.view.notice(change);
                if change == Change::Method
                    && slot.is_study()
                    && let Some(scroll) = slot.view.scroll()
                {
                    scroll.set(0);
                }
            }
        }
    }

    /// When a view next changes by itself.
    pub fn due(&self) -> Option<Instant> {
        self.views
            .0
            .iter()
            .filter_map(|slot| slot.view.due())
            .chain(self.withheld.as_ref().map(|withheld| withheld.until))
            .min()
    }

    /// Lets the views that are due by `now` change.
    pub fn tick(&mut self, now: Instant) {
        if self.withheld.as_ref().is_some_and(|withheld| withheld.until <= now) {
            self.release_letters();
        }
        for slot in self.views.0.iter_mut().filter(|slot| slot.view.due().is_some_and(|due| due <= now)) {
            slot.view.tick(&mut self.app);
        }
    }

    /// Whether characters go into a line of text, and so cannot run as commands.
    pub fn is_taking_text(&self) -> bool {
        match &self.app.dialog {
            Some(dialog) => matches!(dialog, Dialog::Menu(_) | Dialog::Prompt(_)),
            None => self.app.document().typing.is_some() || self.app.list.search.is_some(),
        }
    }

    fn press(&mut self, key: KeyEvent) {
        let app = &mut self.app;
        let action = self.views.action(key);
        if !matches!(action, Some(Action::Nudge(_))) {
            app.document_mut().nudging = None;
        }
        match (action, key.code) {
            (Some(action @ (Action::Suspend | Action::Redraw)), _) => self.act(action),
            _ if app.dialog.is_some() => self.press_in_dialog(key),
            _ if app.document().typing.is_some() => {
                if let Some(action) = app.press_in_cell(key) {
                    self.act(action);
                }
            }
            _ if app.list.search.is_some() => app.press_in_search(key),
            (action, KeyCode::Char(c)) if starts_name(app, action, key) => app.type_in_cell(&c.to_string(), true),
            (Some(action), _) => self.act(action),
            (None, KeyCode::Char(c @ ('0'..='9' | '+' | '-' | '.' | '(')))
                if key.modifiers != KeyModifiers::CONTROL =>
            {
                self.start_number(c)
            }
            (None, _) => {}
        }
    }

    fn paste(&mut self, text: &str) {
        if self.app.dialog.is_some() {
            self.paste_in_dialog(text);
        } else if let Some(search) = &mut self.app.list.search {
            paste_into(&mut search.input, text);
            self.app.search_changed();
        } else {
            self.app.paste_in_tableau(text);
            self.follows_paste = !self.app.is_taking_keys();
        }
    }

    /// A number goes to whatever the focused pane has that takes one.
    fn start_number(&mut self, first: char) {
        let is_for_dial = match self.app.layout.focus {
            Pane::ShuOsher | Pane::Trace => true,
            Pane::Study => self.study_has_dial(),
            _ => false,
        };
        if is_for_dial { self.ask_for_dial(Some(first)) } else { self.app.type_in_cell(&first.to_string(), true) }
    }

    fn study_has_dial(&mut self) -> bool {
        self.views.at_mut(Pane::Study, &self.app.layout).dial().is_some()
    }

    /// Hands over the dial of the view on show, or else that of r.
    fn with_dial<T>(&mut self, operate: impl FnOnce(&mut dyn Dial, &mut App) -> T) -> T {
        let shown = self.app.layout.shown_study().and_then(|id| self.views.0[id.0].view.dial());
        operate(shown.unwrap_or(&mut TrialRadius), &mut self.app)
    }

    /// Asks for the dial's value, starting with a character that has been typed or else with the value it has.
    fn ask_for_dial(&mut self, first: Option<char>) {
        self.with_dial(|dial, app| {
            let (title, explanation) = dial.describe();
            let text = first.map_or_else(|| dial.text(app), String::from);
            app.prompt(Purpose::Dial { title, explanation }, &text, first.is_none());
        });
    }

    pub fn act(&mut self, action: Action) {
        let app = &mut self.app;
        match action {
            Action::Move(movement) => self.move_in(self.app.layout.focus, movement),
            Action::Enter => self.enter(),
            Action::Back => self.back(),
            Action::Clear => {
                self.offer(self.app.layout.focus, action);
            }
            Action::Own(view, index) => self.views.0[view.0].run(index, app),
            Action::Show(view) => self.toggle_study(view),
            Action::Pane(way) => app.layout.focus_on(neighbour(&app.layout.panes(), app.layout.focus, way)),
            Action::Zoom => app.layout.switch_zoom(),
            Action::Find => app.start_search(),
            Action::Nudge(way) => app.nudge(way),
            Action::NudgeStep(way) => app.change_nudge_step(way),
            Action::Undo => app.undo(),
            Action::Redo => app.redo(),
            Action::Reset => app.reset(),
            Action::AddStage => app.add_stage(),
            Action::RemoveStage => app.remove_stage(),
            Action::Rename => app.prompt(Purpose::Name, app.subject.clone().method.name().unwrap_or_default(), true),
            Action::Lock => app.switch_lock(),
            Action::Hold => app.switch_hold(),
            Action::ChooseOrder => app.ask_for_order(),
            Action::Refine => app.refine_digits(),
            Action::Adjust(way) => self.with_dial(|dial, app| dial.turn(app, way)),
            Action::TypeSetting => self.ask_for_dial(None),
            Action::Follow => self.with_dial(|dial, app| dial.release(app)),
            Action::TypeStepRatio => app.prompt(Purpose::StepRatio, &app.subject.xi.to_string(), true),
            Action::TypeOperator => app.ask_for_operator(),
            Action::Views => {
                let heads: Vec<Action> = self.views.heads().map(Action::Show).collect();
                let is_view = |action| matches!(action, Action::Show(_) | Action::Pin | Action::Unpin);
                self.open_menu("Views", is_view, |action| !heads.contains(&action));
            }
            Action::Pin => match app.switch_pin() {
                Ok(true) => app.say(format!(
                    "Pinned {}. Edit it or find others; {} compares them.",
                    app.label(),
                    compare::OPEN.key()
                )),
                Ok(false) => app.say(format!("Unpinned {}.", app.label())),
                Err(error) => app.complain(error),
            },
            Action::Unpin => {
                app.pinned.clear();
                app.outbox.edits_changed = true;
            }
            Action::Save => app.save(false),
            Action::SaveAs => app.ask_for_name(false),
            Action::Open => app.prompt(Purpose::Open, "", false),
            Action::ChooseMethod if app.offer_methods() => {}
            Action::ChooseMethod => app.say("Its text has no other method."),
            Action::Pick(index) => app.pick(index).unwrap_or_else(|error| app.complain(error)),
            Action::New => app.prompt(Purpose::New, "4", true),
            Action::ChooseExport(to) => app.choose_export(to),
            Action::Export(exported) => app.export(exported).unwrap_or_else(|error| app.complain(error)),
            Action::Help => app.dialog = Some(Dialog::Help { page: HelpPage::Keys, scroll: 0.into() }),
            Action::Commands => self.open_menu(
                "Commands",
                |action| !matches!(action, Action::Move(_) | Action::Commands | Action::Interrupt),
                |_| false,
            ),
            Action::Mouse => self.switch_mouse(),
            Action::Redraw => app.outbox.effects.push(Effect::Redraw),
            Action::Suspend => app.outbox.effects.push(Effect::Suspend),
            Action::Interrupt => app.quit(dialogs::INTERRUPTED),
            Action::Quit => app.quit(0),
        }
    }

    /// Returns whether `action` meant anything to the view in `pane`.
    fn offer(&mut self, pane: Pane, action: Action) -> bool {
        self.views.at_mut(pane, &self.app.layout).act(&mut self.app, action)
    }

    fn move_in(&mut self, pane: Pane, movement: Move) {
        if self.offer(pane, Action::Move(movement)) {
            return;
        }
        let pages = self.views.pages(pane, &self.app.layout);
        match movement {
            Move::Left | Move::Right if pane == Pane::Study || pages.len() > 1 => {
                let ring = if pages.len() > 1 { pages } else { self.views.heads().collect() };
                let here = self.views.id_at(pane, &self.app.layout);
                self.turn_to(neighbour(&ring, here, if movement == Move::Right { Way::Up } else { Way::Down }));
            }
            _ => {
                let scroll = self.views.at(pane, &self.app.layout).view.scroll();
                if let Some(scroll) = scroll {
                    scroll.set(moved(scroll.get(), movement));
                }
            }
        }
    }

    fn enter(&mut self) {
        let focus = self.app.layout.focus;
        if self.offer(focus, Action::Enter) {
            return;
        }
        if focus == Pane::Study && self.study_has_dial() {
            self.ask_for_dial(None);
        } else {
            self.app.layout.focus = Pane::Tableau;
        }
    }

    /// Shows another view in place of the one with the focus.
    fn turn_to(&mut self, view: ViewId) {
        if self.views.0[view.0].is_study() {
            self.app.layout.close_study();
            self.toggle_study(view);
            self.app.layout.focus_on(Pane::Study);
        } else {
            self.app.layout.close_study();
            self.app.layout.focus_on(Pane::Bounds);
        }
    }

    /// Opens a view, or closes it if it is the one on show.
    fn toggle_study(&mut self, view: ViewId) {
        let layout = &mut self.app.layout;
        if layout.study == Some(view) && layout.tab == Pane::Study {
            return layout.close_study();
        }
        layout.study = Some(view);
        layout.reveal(Pane::Study);
        self.views.0[view.0].view.opened(&self.app);
        if self.views.0[view.0].view.needs(&self.app).is_some() {
            self.app.layout.focus = Pane::Study;
        }
        self.app.results.retry_cancelled();
    }

    /// Undoes the innermost thing that is going on.
    fn back(&mut self) {
        if self.views.at_mut(self.app.layout.focus, &self.app.layout).stop(&mut self.app) {
            return;
        }
        let document = self.app.document_mut();
        let was_editing = document.pending.is_some() || document.refining.is_some();
        document.pending = None;
        document.refining = None;
        let layout = &mut self.app.layout;
        if was_editing {
            self.app.say("Cancelled; the method is as it was.");
        } else if self.progress.take().is_some() {
            self.app.outbox.effects.push(Effect::CancelWork);
            self.app.say("Cancelled. An edit, or opening a view, starts it again.");
        } else if layout.zoomed {
            layout.switch_zoom();
        } else if layout.focus != Pane::Tableau {
            layout.focus = Pane::Tableau;
        } else if layout.study.is_some() {
            layout.close_study();
        } else {
            layout.tab = Pane::Bounds;
            self.offer(Pane::Tableau, Action::Back);
        }
    }
}

/// In a method that is being typed in, letters start the name of a parameter. Only undo and quit keep their keys.
fn starts_name(app: &App, action: Option<Action>, key: KeyEvent) -> bool {
    let is_letter = matches!(key.code, KeyCode::Char(c) if c.is_lowercase()) && key.modifiers.is_empty();
    let is_typing_in = app.document().is_filling() && app.layout.focus == Pane::Tableau;
    is_letter && is_typing_in && !matches!(action, Some(Action::Undo | Action::Quit))
}
