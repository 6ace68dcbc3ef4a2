//! A search for a method, on threads of its own so that the worker stays free.

use std::sync::mpsc::{self, Receiver};

use crate::base::{Control, Error, Result, panics};
use crate::design::designer::{DesignBrief, DesignProgress, design};

enum News {
    SoFar(DesignProgress),
    Ended(Result<DesignProgress>),
}

pub struct DesignRun {
    pub brief: DesignBrief,
    pub progress: DesignProgress,
    pub failure: Option<Error>,
    control: Control,
    /// `None` once it has ended.
    news: Option<Receiver<News>>,
}

impl DesignRun {
    pub fn start(brief: DesignBrief) -> Result<Self> {
        brief.validate()?;
        let control = Control::new();
        let (sender, news) = mpsc::channel();
        let wanted = brief.clone();
        let stop = control.clone();
        let run = move || {
            let watch = |progress: &DesignProgress| drop(sender.send(News::SoFar(progress.clone())));
            drop(sender.send(News::Ended(panics::contained(|| design(&wanted, &stop, watch)))));
        };
        std::thread::Builder::new()
            .spawn(run)
            .map_err(|error| Error::Limit(format!("no thread to search with: {error}")))?;
        Ok(Self { brief, progress: DesignProgress::default(), failure: None, control, news: Some(news) })
    }

    pub fn is_running(&self) -> bool {
        self.news.is_some()
    }

    /// Takes in what has happened since the last call.
    pub fn catch_up(&mut self) {
        while let Some(news) = self.news.as_ref().and_then(|news| news.try_recv().ok()) {
            match news {
                News::SoFar(progress) => self.progress = progress,
                News::Ended(Ok(progress)) => {
                    self.progress = progress;
                    self.news = None;
                }
                News::Ended(Err(error)) => {
                    self.failure = Some(error);
                    self.news = None;
                }
            }
        }
    }

    /// Ends it with what it has found by now. Returns whether it was running.
    pub fn stop(&mut self) -> bool {
        self.control.cancel();
        self.catch_up();
        self.news.take().is_some()
    }
}

impl Drop for DesignRun {
    fn drop(&mut self) {
        self.control.cancel();
    }
}
