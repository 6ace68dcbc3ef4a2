//! The worker, with queries that never end by themselves.

use std::sync::{Arc, mpsc};
use std::time::Duration;

use downwind::harness::{Fetched, Query, Results, Role, Subject, Urgency, Worker, check};
use downwind::{Control, Report, Result};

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
        while self.endless && check(control).is_ok() {
            std::thread::yield_now();
        }
        check(control).map(|()| self.number)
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
    let subject = Subject::new(&downwind::open("FE").unwrap(), &Default::default());
    let worker = Worker::spawn(|| ());
    let results = Results::default();
    let barrier = Arc::new(std::sync::Barrier::new(2));
    results.fetch(Role::Current, &subject, Stuck(barrier.clone()));
    worker.assign(results.take_wanted());
    barrier.wait();
    let (started, _starts) = mpsc::channel();
    let probe = Probe { number: 1, endless: false, started };
    while results.fetch(Role::Current, &subject, probe.clone()).current().is_none() {
        worker.assign(results.take_wanted());
        std::thread::sleep(Duration::from_millis(20));
        for finished in worker.take_finished() {
            results.store(finished);
        }
    }
    barrier.wait();
}

#[test]
fn a_newer_request_cancels_the_older_ones() {
    let subject = Subject::new(&downwind::open("FE").unwrap(), &Default::default());
    let (started, starts) = mpsc::channel();
    let (notify, notified) = mpsc::channel();
    let worker = Worker::spawn(move || notify.send(()).unwrap());
    let results = Results::default();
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
    for each in finished {
        results.store(each);
    }
    assert!(matches!(ask(100), Fetched::Current(answer) if *answer == 100));
    assert!(matches!(ask(101), Fetched::Stale(answer) if *answer == 100));
}
