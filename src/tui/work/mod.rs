//! Results on demand. A pane asks for what it shows; cheap answers come at once, and slow ones from the worker.

pub mod design_run;
pub mod queries;
mod worker;

use std::any::{Any, TypeId};
use std::cell::RefCell;
use std::collections::HashMap;
use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::{Arc, OnceLock};

use crate::base::{Control, Error, Result, panics};
use crate::method::{Method, StepRatio};
use crate::optimizer::is_swept;
use crate::report::Report;
pub use worker::Worker;

/// One method with one ξ. Every edit makes a new subject, which is how old answers are told from current ones.
pub struct Subject {
    id: u64,
    pub method: Method,
    pub xi: StepRatio,
    /// Whether its report takes no longer than drawing a frame.
    pub is_small: bool,
    report: OnceLock<Arc<Report>>,
}

impl Subject {
    /// A ξ that the user has `chosen` goes before the method's own.
    pub fn new(method: &Method, chosen: &Option<StepRatio>) -> Arc<Self> {
        const SMALL_STAGES: usize = 16;
        static NEXT_ID: AtomicU64 = AtomicU64::new(0);
        Arc::new(Self {
            id: NEXT_ID.fetch_add(1, Ordering::Relaxed),
            is_small: method.stages() <= SMALL_STAGES && is_swept(&method.tableau()),
            xi: method.step_ratio_or(chosen.as_ref()),
            method: method.clone(),
            report: OnceLock::new(),
        })
    }

    pub fn report(&self, control: &Control) -> Result<Arc<Report>> {
        if let Some(report) = self.report.get() {
            return Ok(report.clone());
        }
        let report = Arc::new(Report::new(&self.method, &self.xi, &control.quiet())?);
        Ok(self.report.get_or_init(|| report).clone())
    }
}

impl PartialEq for Subject {
    fn eq(&self, other: &Self) -> bool {
        self.id == other.id
    }
}

/// How soon an answer is wanted, and so where it is computed.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Urgency {
    /// It changes the method, and so outdates all other work.
    Edit,
    /// Before the frame for a small method, and first on the worker for a large one.
    Instant,
    /// What the user has opened.
    Soon,
    /// Fills in while the user reads.
    Background,
    /// Slowest of all.
    Last,
}

/// A question about a subject.
pub trait Query: Clone + PartialEq + Send + Sync + 'static {
    type Answer: Send + Sync + 'static;
    const URGENCY: Urgency;
    /// What the worker is doing, for the progress line.
    const ACTIVITY: &'static str;

    fn answer(&self, subject: &Subject, report: &Arc<Report>, control: &Control) -> Result<Self::Answer>;
}

/// Whose answer it is. Each role keeps the latest answer to each kind of query.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Role {
    Current,
    Original,
    Pinned(usize),
}

type Shared = Arc<dyn Any + Send + Sync>;

/// A query with its type hidden.
trait AnyQuery: Any + Send + Sync {
    fn equals(&self, other: &dyn Any) -> bool;
    fn run(&self, subject: &Subject, control: &Control) -> Result<Shared>;
}

impl<Q: Query> AnyQuery for Q {
    fn equals(&self, other: &dyn Any) -> bool {
        other.downcast_ref() == Some(self)
    }

    fn run(&self, subject: &Subject, control: &Control) -> Result<Shared> {
        Ok(Arc::new(self.answer(subject, &subject.report(control)?, control)?))
    }
}

#[derive(Clone)]
pub struct Task {
    slot: (Role, TypeId),
    subject: Arc<Subject>,
    query: Arc<dyn AnyQuery>,
    urgency: Urgency,
    activity: &'static str,
}

impl PartialEq for Task {
    fn eq(&self, other: &Self) -> bool {
        self.slot == other.slot && self.subject == other.subject && self.query.equals(&*other.query)
    }
}

pub struct Finished {
    task: Task,
    answer: Result<Shared>,
}

impl Task {
    /// A bug in one computation shows in its pane, and costs nobody their edits.
    pub fn run(self, control: &Control) -> Finished {
        Finished { answer: panics::contained(|| self.query.run(&self.subject, control)), task: self }
    }
}

/// What there is to show for a query.
pub enum Fetched<T> {
    Current(Arc<T>),
    /// The answer for an earlier tableau or setting, while the current one is on its way.
    Stale(Arc<T>),
    Failed(Error),
    Waiting,
}

impl<T> Fetched<T> {
    pub fn current(&self) -> Option<&Arc<T>> {
        if let Self::Current(answer) = self { Some(answer) } else { None }
    }

    /// The answer or the failure, once there is one.
    pub fn settled(self) -> Option<Result<T>>
    where
        T: Clone,
    {
        match self {
            Self::Current(answer) => Some(Ok(T::clone(&answer))),
            Self::Failed(error) => Some(Err(error)),
            Self::Stale(_) | Self::Waiting => None,
        }
    }

    pub fn latest(&self) -> Option<&Arc<T>> {
        if let Self::Current(answer) | Self::Stale(answer) = self { Some(answer) } else { None }
    }
}

#[derive(Default)]
pub struct Results {
    answers: RefCell<HashMap<(Role, TypeId), Finished>>,
    wanted: RefCell<Vec<Task>>,
}

impl Results {
    pub fn fetch<Q: Query>(&self, role: Role, subject: &Arc<Subject>, query: Q) -> Fetched<Q::Answer> {
        let slot = (role, TypeId::of::<Q>());
        let task =
            Task { slot, subject: subject.clone(), query: Arc::new(query), urgency: Q::URGENCY, activity: Q::ACTIVITY };
        let mut answers = self.answers.borrow_mut();
        let mut is_current = answers.get(&slot).is_some_and(|known| known.task == task);
        if !is_current && Q::URGENCY == Urgency::Instant && subject.is_small {
            answers.insert(slot, task.run(&Control::new()));
            is_current = true;
        } else if !is_current {
            // A slot holds one answer, so of two requests in a frame the later stands.
            self.wanted.borrow_mut().retain(|wanted| wanted.slot != slot);
            self.wanted.borrow_mut().push(task);
        }
        match answers.get(&slot).map(|known| known.answer.clone().map(|answer| answer.downcast())) {
            Some(Ok(Ok(answer))) if is_current => Fetched::Current(answer),
            Some(Ok(Ok(answer))) => Fetched::Stale(answer),
            Some(Err(error)) if is_current => Fetched::Failed(error),
            _ => Fetched::Waiting,
        }
    }

    /// The tasks that were asked for since the last call, the most urgent first.
    pub fn take_wanted(&self) -> Vec<Task> {
        let mut wanted = self.wanted.take();
        wanted.sort_by_key(|task| task.urgency);
        wanted
    }

    pub fn store(&self, finished: Finished) {
        self.answers.borrow_mut().insert(finished.task.slot, finished);
    }

    /// Answers slow `tasks` with "cancelled", so that they are not started again.
    pub fn give_up(&self, tasks: Vec<Task>) {
        let slow = tasks.into_iter().filter(|task| task.urgency != Urgency::Instant);
        for task in slow {
            self.store(Finished { task, answer: Err(Error::Cancelled) });
        }
    }

    pub fn retry_cancelled(&self) {
        self.answers.borrow_mut().retain(|_, known| !matches!(known.answer, Err(Error::Cancelled)));
    }

    pub fn forget(&self) {
        self.answers.borrow_mut().clear();
    }
}
