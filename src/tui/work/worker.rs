//! The thread for slow results. It holds one running task and the latest list of waiting ones, so that a held key
//! never queues stale work.

use std::sync::{Arc, Condvar, Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

use super::{Finished, Task};
use crate::base::Control;

#[derive(Default)]
struct Queue {
    /// The most urgent is last.
    waiting: Vec<Task>,
    running: Option<(Task, Control, Instant)>,
    finished: Vec<Finished>,
    closed: bool,
}

#[derive(Default)]
struct Shared {
    queue: Mutex<Queue>,
    has_work: Condvar,
}

impl Shared {
    fn queue(&self) -> MutexGuard<'_, Queue> {
        self.queue.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn next(&self) -> Option<(Task, Control)> {
        let idle = |queue: &mut Queue| queue.waiting.is_empty() && !queue.closed;
        let mut queue = self.has_work.wait_while(self.queue(), idle).unwrap_or_else(PoisonError::into_inner);
        let (task, control) = (queue.waiting.pop()?, Control::new());
        queue.running = Some((task.clone(), control.clone(), Instant::now()));
        Some((task, control))
    }
}

pub struct Worker(Arc<Shared>);

impl Worker {
    /// `notify` is called whenever a task has ended.
    pub fn spawn(notify: impl Fn() + Send + 'static) -> Self {
        let shared = Arc::new(Shared::default());
        let own = shared.clone();
        std::thread::spawn(move || {
            while let Some((task, control)) = own.next() {
                let finished = task.run(&control);
                let mut queue = own.queue();
                queue.running = None;
                queue.finished.extend(control.check().is_ok().then_some(finished));
                drop(queue);
                notify();
            }
        });
        Self(shared)
    }

    /// Makes `wanted`, most urgent first, the whole of the work. The running task is cancelled if it is no longer
    /// wanted, or if something more urgent is.
    pub fn assign(&self, mut wanted: Vec<Task>) {
        let mut queue = self.0.queue();
        wanted.retain(|task| queue.finished.iter().all(|finished| finished.task != *task));
        if let Some((running, control, _)) = &queue.running {
            let is_overtaken = wanted.first().is_some_and(|first| first.urgency < running.urgency);
            match wanted.iter().position(|task| task == running).filter(|_| !is_overtaken && control.check().is_ok()) {
                Some(at) => drop(wanted.remove(at)),
                None => control.cancel(),
            }
        }
        wanted.reverse();
        queue.waiting = wanted;
        if !queue.waiting.is_empty() {
            self.0.has_work.notify_one();
        }
    }

    /// Stops all work, and returns what was left undone.
    pub fn abandon(&self) -> Vec<Task> {
        let mut queue = self.0.queue();
        let mut undone = std::mem::take(&mut queue.waiting);
        if let Some((task, control, _)) = &queue.running {
            control.cancel();
            undone.push(task.clone());
        }
        undone
    }

    pub fn take_finished(&self) -> Vec<Finished> {
        std::mem::take(&mut self.0.queue().finished)
    }

    pub fn is_busy(&self) -> bool {
        let queue = self.0.queue();
        queue.running.is_some() || !queue.waiting.is_empty()
    }

    /// What is being done and how far it is, once it has taken long enough to be noticed.
    pub fn progress(&self) -> Option<(&'static str, f64)> {
        const NOTICEABLE: Duration = Duration::from_millis(200);
        let queue = self.0.queue();
        let (task, control, _) = queue
            .running
            .as_ref()
            .filter(|(_, control, since)| since.elapsed() >= NOTICEABLE && control.check().is_ok())?;
        Some((task.activity, control.progress()))
    }
}

impl Drop for Worker {
    fn drop(&mut self) {
        self.abandon();
        self.0.queue().closed = true;
        self.0.has_work.notify_one();
    }
}

#[cfg(test)]
mod tests {
    use std::sync::mpsc;

    use super::super::{Fetched, Query, Results, Role, Subject, Urgency};
    use super::*;
    use crate::base::Result;
    use crate::report::Report;

    /// Announces that it has started, and if `endless`, runs until it is cancelled.
    #[derive(Clone)]
    struct Probe {
        number: usize,
        endless: bool,
        started: mpsc::Sender<usize>,
    }

    impl PartialEq for Probe {
        fn eq(&self, other: &Self) -> bool {
            self.number == other.number
        }
    }

    impl Query for Probe {
        type Answer = usize;
        const URGENCY: Urgency = Urgency::Soon;
        const ACTIVITY: &'static str = "probing";

        fn answer(&self, _: &Subject, _: &Arc<Report>, control: &Control) -> Result<usize> {
            self.started.send(self.number).unwrap();
            while self.endless && control.check().is_ok() {
                std::thread::yield_now();
            }
            control.check().map(|()| self.number)
        }
    }

    #[test]
    fn a_newer_request_cancels_the_older_ones() {
        let subject = Subject::new(&crate::open("FE").unwrap(), &Default::default());
        let ((started, starts), (notify, notified)) = (mpsc::channel(), mpsc::channel());
        let (worker, results) = (Worker::spawn(move || notify.send(()).unwrap()), Results::default());
        let ask = |number| {
            results.fetch(Role::Current, &subject, Probe { number, endless: number < 100, started: started.clone() })
        };
        ask(0);
        worker.assign(results.take_wanted());
        assert_eq!(starts.recv(), Ok(0));
        for number in 1..=100 {
            ask(number);
            worker.assign(results.take_wanted());
        }
        let finished = notified.iter().map(|()| worker.take_finished()).find(|finished| !finished.is_empty()).unwrap();
        assert_eq!(finished.len(), 1);
        finished.into_iter().for_each(|each| results.store(each));
        assert!(matches!(ask(100), Fetched::Current(answer) if *answer == 100));
        assert!(matches!(ask(101), Fetched::Stale(answer) if *answer == 100));
    }
}
