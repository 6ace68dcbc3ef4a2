//! The thread for slow results. It holds one running task and the latest list of waiting ones, so that a held key
//! never queues stale work.

use std::sync::{Arc, Condvar, Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

use super::{Finished, Task};
use crate::base::Control;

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
        let task = queue.waiting.pop()?;
        let control = Control::new();
        queue.running =
            Some(Running { task: task.clone(), control: control.clone(), since: Instant::now(), cancelled_at: None });
        Some((task, control))
    }

    fn serve(self: Arc<Self>, thread: usize) {
        std::thread::spawn(move || {
            while let Some((task, control)) = self.next(thread) {
                let finished = task.run(&control);
                let mut queue = self.queue();
                if queue.thread != thread {
                    return;
                }
                queue.running = None;
                if control.check().is_ok() {
                    queue.finished.push(finished);
                }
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
            if goes_on && let Some(at) = wanted.iter().position(|task| *task == running.task) {
                wanted.remove(at);
            } else {
                running.cancel();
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
