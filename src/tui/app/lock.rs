//! Locking the order, and edits under the lock.

use super::App;
use super::dialog::Purpose;
use super::document::LockedEdit;
use crate::analysis::order::Order;
use crate::base::{Control, Error, Place, Result};
use crate::design::lock::OrderLock;
use crate::design::refine::refine;
use crate::design::repair::Adjusted;
use crate::method::{Entry, Method};
use crate::report::lock::filled_note;
use crate::tui::keymap::{Action, key_of};
use crate::tui::work::queries::queries;
use crate::tui::work::{Fetched, Role};

queries! {
    Restored { edit: LockedEdit } -> Adjusted, Edit, "keeping the order",
        |query, _, _, control| restored(&query.edit, control);
    Refined { method: Method } -> Method, Edit, "refining",
        |query, _, _, control| refine(&query.method, control);
}

fn restored(edit: &LockedEdit, control: &Control) -> Result<Adjusted> {
    let is_back =
        |place: &Place| edit.before.entry(place).map(Entry::value) == edit.after.entry(place).map(Entry::value);
    if edit.is_nudge && edit.places.iter().all(is_back) {
        return Ok(Adjusted { method: edit.before.clone(), moved: Vec::new(), filled: Vec::new(), largest_move: 0.0 });
    }
    edit.lock.holding(edit.places.clone()).restore(&edit.before, &edit.after, control)
}

fn order_of(method: &Method) -> usize {
    Order::of(&method.tableau(), &Control::new()).map_or(0, |order| order.order)
}

impl App {
    /// Restores the order after an edit: before the frame if that is quick, and otherwise on the worker.
    pub fn keep_order(&mut self, edit: LockedEdit) {
        const QUICK_STAGES: usize = 7;
        const QUICK_ORDER: usize = 5;
        if edit.after.stages() <= QUICK_STAGES && edit.lock.order <= QUICK_ORDER {
            return self.conclude(restored(&edit, &Control::new()), edit);
        }
        self.results.retry_cancelled();
        self.document_mut().pending = Some(edit);
    }

    /// Takes in the edits that the worker has finished, and asks for those that it has not.
    pub fn collect_edits(&mut self) {
        if let Some(edit) = self.document().pending.clone() {
            let answer = self.results.fetch(Role::Current, &self.original, Restored { edit: edit.clone() });
            if let Some(answer) = answer.settled() {
                self.conclude(answer, edit);
            }
        }
        if let Some(method) = self.document_mut().refining.take().filter(|method| method == self.document().method()) {
            match self.results.fetch(Role::Current, &self.original, Refined { method: method.clone() }) {
                Fetched::Current(refined) if *refined == method => {
                    self.say("The order conditions hold to 1e-30 already.")
                }
                Fetched::Current(refined) => {
                    self.say("The order conditions now hold to 1e-30.");
                    self.commit(Ok(Method::clone(&refined)));
                }
                Fetched::Failed(error) => self.complain(error),
                Fetched::Stale(_) | Fetched::Waiting => self.document_mut().refining = Some(method),
            }
        }
        self.refresh();
    }

    fn conclude(&mut self, outcome: Result<Adjusted>, edit: LockedEdit) {
        self.document_mut().pending = None;
        match (outcome, &mut self.document_mut().typing) {
            (Err(error), Some(typing)) => typing.problem = Some(error.to_string()),
            (Err(Error::Cancelled), None) => self.say("Cancelled; the method is as it was."),
            (Err(error), None) => self.complain(format!("{error}; nothing was changed")),
            (Ok(adjusted), _) => {
                let note = filled_note(&adjusted);
                self.edit(|document| document.accept(adjusted, edit));
                if let Some(note) = note {
                    self.say(note);
                }
            }
        }
    }

    /// The order that edits have lost, if they have, and the method as it last had that order.
    fn lost_order(&self) -> Option<(usize, &Method)> {
        const LOOKS_BACK: usize = 200;
        let document = self.document();
        let order = order_of(&document.original);
        let mut earlier = document.history().take(LOOKS_BACK).chain([&document.original]);
        let is_whole = |method: &&Method| method.stages() == document.method().stages() && order_of(method) >= order;
        (order_of(document.method()) < order).then(|| (order, earlier.find(is_whole).unwrap_or(document.method())))
    }

    /// Unlocks; or locks the order, first restoring one that edits have lost.
    pub fn switch_lock(&mut self) {
        let after = self.document().method().clone();
        if self.document().lock().is_some() || self.document().pending.is_some() {
            self.document_mut().pending = None;
            self.edit(|document| document.set_lock(None));
            self.say("The order is unlocked.");
        } else if let Some((order, before)) = self.lost_order() {
            self.keep_order(LockedEdit {
                lock: OrderLock::new(order),
                before: before.clone(),
                after,
                places: Vec::new(),
                is_nudge: false,
            });
        } else if let Err(error) = self.lock_order(order_of(&after)) {
            self.complain(error);
        }
    }

    pub fn ask_for_order(&mut self) {
        let order = self.document().lock().map_or_else(|| order_of(self.document().method()), |lock| lock.order);
        self.prompt(Purpose::Order, &order.to_string(), true);
    }

    /// Locks `order`, moving to the nearest method that has it if this one does not.
    pub fn lock_order(&mut self, order: usize) -> Result<()> {
        if order == 0 {
            return Err(Error::Input(format!(
                "there is no order to lock; {} chooses one to reach",
                key_of(Action::ChooseOrder)
            )));
        }
        let method = self.document().method().clone();
        let mut lock = OrderLock::new(order);
        if let Some(present) = self.document().lock() {
            lock.held = present.held.clone();
        }
        lock.require_fit(&method)?;
        if order_of(&method) < order {
            self.keep_order(LockedEdit {
                lock,
                before: method.clone(),
                after: method,
                places: Vec::new(),
                is_nudge: false,
            });
            return Ok(());
        }
        self.edit(|document| document.set_lock(Some(lock)));
        let hold = key_of(Action::Hold);
        let choose = key_of(Action::ChooseOrder);
        self.say(format!(
            "Other entries now move to keep order {order}. {hold} holds one, {choose} chooses the order."
        ));
        Ok(())
    }

    /// Holds the entry under the cursor, or lets it go. This locks the order if it is not locked yet.
    pub fn switch_hold(&mut self) {
        let place = self.document().cursor.clone();
        if matches!(place, Place::ATilde(..) | Place::BTilde(_)) {
            return self.say("Keeping the order never moves K̃.");
        }
        if self.document().lock().is_none() {
            self.switch_lock();
        }
        let Some(mut lock) = self.document().lock().cloned() else { return };
        let was_held = lock.held.contains(&place);
        self.say(if was_held { format!("{place} may move again.") } else { format!("{place} is held, and marked #.") });
        lock.held.retain(|held| *held != place);
        if !was_held {
            lock.held.push(place);
        }
        self.edit(|document| document.set_lock(Some(lock)));
    }

    pub fn refine_digits(&mut self) {
        self.results.retry_cancelled();
        self.document_mut().refining = Some(self.document().method().clone());
    }
}
