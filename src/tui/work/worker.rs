//! The thread for slow results. It holds one running task and the latest list of waiting ones, so that a held key
//! never queues stale work.

use std::sync::{Arc, Condvar, Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

use super::{Finished, Task};
use crate::base::{Control, threads};

/// A cancelled task that has not ended by now is stuck, as in an LP that cycles, and its thread is given up.
const STUCK: Duration = Duration::from_millis(750);

struct Running {
    task: Task,
    control: Control,
    since: Instant,
    cancelled_at: Option<Instant>,
}

impl Running {
    fn cancel(&mut self) {
        self.control.cancel();
        self.cancelled_at.get_or_insert_with(Instant::now);
    }
}

#[derive(Default)]
struct Queue {
    /// The most urgent is last.
    waiting: Vec<Task>,
    running: Option<Running>,
    finished: Vec<Finished>,
    /// The number of the thread that serves the queue. Any other ends when it can.
    thread: usize,
}

struct Shared {
    queue: Mutex<Queue>,
    has_work: Condvar,
    notify: Box<dyn Fn() + Send + Sync>,
}

impl Shared {
    fn queue(&self) -> MutexGuard<'_, Queue> {
        self.queue.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn next(&self, thread: usize) -> Option<(Task, Control)> {
        let idle = |queue: &mut Queue| queue.waiting.is_empty() && queue.thread == thread;
        let mut queue = self.has_work.wait_while(self.queue(), idle).unwrap_or_else(PoisonError::into_inner);
        let (task, control) = (queue.waiting.pop()?, Control::new());
        queue.running =
            Some(Running { task: task.clone(), control: control.clone(), since: Instant::now(), cancelled_at: None });
        Some((task, control))
    }

    fn serve(self: Arc<Self>, thread: usize) {
        threads::spawn(move || {
            while let Some((task, control)) = self.next(thread) {
                let finished = task.run(&control);
                let mut queue = self.queue();
                if queue.thread != thread {
                    return;
                }
                queue.running = None;
                queue.finished.extend(control.check().is_ok().then_some(finished));
                drop(queue);
                (self.notify)();
            }
        });
    }
}

pub struct Worker(Arc<Shared>);

impl Worker {
    /// `notify` is called whenever a task has ended.
    pub fn spawn(notify: impl Fn() + Send + Sync + 'static) -> Self {
        let shared = Arc::new(Shared { queue: Mutex::default(), has_work: Condvar::new(), notify: Box::new(notify) });
        shared.clone().serve(0);
        Self(shared)
    }

    /// Makes `wanted`, most urgent first, the whole of the work. The running task is cancelled if it is no longer
    /// wanted, or if something more urgent is.
    pub fn assign(&self, mut wanted: Vec<Task>) {
        let mut queue = self.0.queue();
        wanted.retain(|task| queue.finished.iter().all(|finished| finished.task != *task));
        if let Some(running) = &mut queue.running {
            let is_overtaken = wanted.first().is_some_and(|first| first.urgency < running.task.urgency);
            let goes_on = !is_overtaken && running.cancelled_at.is_none();
            match wanted.iter().position(|task| *task == running.task).filter(|_| goes_on) {
                Some(at) => drop(wanted.remove(at)),
                None => running.cancel(),
            }
        }
        if queue.running.take_if(|running| running.cancelled_at.is_some_and(|at| at.elapsed() > STUCK)).is_some() {
            queue.thread += 1;
            self.0.clone().serve(queue.thread);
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
        if let Some(running) = &mut queue.running {
            running.cancel();
            undone.push(running.task.clone());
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
        let running = queue.running.as_ref().filter(|running| running.cancelled_at.is_none())?;
        (running.since.elapsed() >= NOTICEABLE).then(|| (running.task.activity, running.control.progress()))
    }
}

impl Drop for Worker {
    fn drop(&mut self) {
        self.abandon();
        self.0.queue().thread += 1;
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

    /// Heeds no cancellation, and ends only once it is let go.
    #[derive(Clone)]
    struct Stuck(Arc<std::sync::Barrier>);

    impl PartialEq for Stuck {
        fn eq(&self, _: &Self) -> bool {
            true
        }
    }

    impl Query for Stuck {
        type Answer = ();
        const URGENCY: Urgency = Urgency::Soon;
        const ACTIVITY: &'static str = "cycling";

        fn answer(&self, _: &Subject, _: &Arc<Report>, _: &Control) -> Result<()> {
            self.0.wait();
            self.0.wait();
            Ok(())
        }
    }

    #[test]
    fn a_task_that_is_stuck_does_not_block_the_next() {
        let subject = Subject::new(&crate::open("FE").unwrap(), &Default::default());
        let (worker, results, barrier) =
            (Worker::spawn(|| ()), Results::default(), Arc::new(std::sync::Barrier::new(2)));
        results.fetch(Role::Current, &subject, Stuck(barrier.clone()));
        worker.assign(results.take_wanted());
        barrier.wait();
        let (started, _starts) = mpsc::channel();
        let probe = Probe { number: 1, endless: false, started };
        while results.fetch(Role::Current, &subject, probe.clone()).current().is_none() {
            worker.assign(results.take_wanted());
            std::thread::sleep(Duration::from_millis(20));
            worker.take_finished().into_iter().for_each(|finished| results.store(finished));
        }
        barrier.wait();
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
