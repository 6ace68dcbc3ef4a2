//! Unsaved edits on disk, so that they survive any end of the process.
//!
//! Each explorer writes its own `NAME.json` after every edit, and holds a lock on `NAME.lock`. The system drops the
//! lock when the process dies, however it dies, and that is how the next explorer tells an orphan from a neighbour.

mod kept;

use std::fs::{self, File};
use std::path::{Path, PathBuf};
use std::sync::mpsc::{self, Receiver, Sender};
use std::thread::JoinHandle;

use serde_json::Value;

use self::kept::Kept;
use crate::base::{Error, Result};
use crate::formats::file;
use crate::method::Method;
use crate::tui::app::App;
use crate::tui::app::dialog::{Dialog, Question, Recovery};

/// A journal file, and the lock that makes it this process's.
struct Claim {
    path: PathBuf,
    _lock: File,
}

impl Claim {
    fn fresh(folder: &Path) -> std::io::Result<Self> {
        fs::create_dir_all(folder)?;
        let (lock, path) = tempfile::Builder::new().prefix("edits-").suffix(".lock").tempfile_in(folder)?.keep()?;
        // Where the file system has no locks, edits are still kept; they may then be offered too early.
        let _ = lock.try_lock();
        Ok(Self { path: path.with_extension("json"), _lock: lock })
    }

    fn orphan(path: PathBuf) -> Option<Self> {
        let lock = File::options().append(true).create(true).open(path.with_extension("lock")).ok()?;
        let is_held = matches!(lock.try_lock(), Err(fs::TryLockError::WouldBlock));
        (!is_held).then_some(Self { path, _lock: lock })
    }

    fn read(&self) -> Option<Vec<Kept<String>>> {
        let json: Value = serde_json::from_slice(&fs::read(&self.path).ok()?).ok()?;
        json.as_array()?.iter().map(Kept::from_json).collect()
    }

    fn delete(self) {
        let _ = fs::remove_file(&self.path);
        let _ = fs::remove_file(self.path.with_extension("lock"));
    }
}

/// The edits as they now stand, and where to say that they have been written.
type Entry = (Vec<Kept<Method>>, Option<Sender<Result<()>>>);

pub struct Journal {
    orphans: Vec<(Claim, Vec<Kept<String>>)>,
    writer: Option<(Sender<Entry>, JoinHandle<()>)>,
    failures: Receiver<Error>,
}

impl Journal {
    /// `alarm` is called when writing starts to fail.
    pub fn open(folder: Option<PathBuf>, alarm: impl Fn() + Send + 'static) -> Self {
        let files =
            folder.iter().filter_map(|folder| fs::read_dir(folder).ok()).flatten().flatten().map(|file| file.path());
        let claims = files
            .filter(|path| path.extension().is_some_and(|extension| extension == "json"))
            .filter_map(Claim::orphan);
        let mut orphans = claims.filter_map(|claim| claim.read().map(|kept| (claim, kept))).collect::<Vec<_>>();
        orphans.sort_by_cached_key(|(claim, _)| fs::metadata(&claim.path).and_then(|file| file.modified()).ok());
        let ((sender, entries), (fail, failures)) = (mpsc::channel(), mpsc::channel());
        Self {
            orphans,
            writer: Some((
                sender,
                std::thread::spawn(move || {
                    write_entries(folder.as_deref(), &entries, |error| fail.send(error).map_or((), |()| alarm()))
                }),
            )),
            failures,
        }
    }

    /// Asks the user about the edits that other explorers have left behind.
    pub fn offer(&self, app: &mut App) {
        let ids = self.orphans.iter().flat_map(|(_, kept)| kept).map(|kept| kept.id.clone()).collect::<Vec<_>>();
        if !ids.is_empty() {
            app.dialog = Some(Dialog::Question(Question::Recover(ids)));
        }
    }

    pub fn settle(&mut self, choice: Recovery, app: &mut App) {
        for (claim, kept) in std::mem::take(&mut self.orphans) {
            match choice {
                Recovery::Later => {}
                Recovery::Discard => claim.delete(),
                Recovery::Restore => match kept.iter().try_for_each(|kept| kept.restore(app)) {
                    // The old file goes only once the new one holds its edits.
                    Ok(()) if self.flush(app).is_ok() => claim.delete(),
                    Ok(()) => {}
                    Err(error) => app.complain(Error::file(&claim.path, error)),
                },
            }
        }
        if choice == Recovery::Restore && app.message.is_none() {
            app.say("Restored. Methods with unsaved edits have a * in the list.");
        }
    }

    fn send(&self, app: Option<&App>, written: Option<Sender<Result<()>>>) {
        let documents = app.iter().flat_map(|app| &app.shelf.documents);
        let kept = documents
            .filter(|document| document.has_unsaved_edits() || document.has_bad_text())
            .map(Kept::of)
            .collect::<Vec<_>>();
        self.writer.iter().zip([(kept, written)]).for_each(|((sender, _), entry)| drop(sender.send(entry)));
    }

    /// Has the unsaved edits written, without waiting for the disk.
    pub fn record(&self, app: &App) {
        self.send(Some(app), None);
    }

    /// Writes the unsaved edits, and waits for the disk.
    pub fn flush(&self, app: &App) -> Result<()> {
        let (written, outcome) = mpsc::channel();
        self.send(Some(app), Some(written));
        outcome.recv().unwrap_or_else(|_| Err(Error::input("the writer has stopped")))
    }

    /// Leaves nothing for the next start.
    pub fn discard(self) {
        self.send(None, None);
    }

    pub fn take_failure(&self) -> Option<Error> {
        self.failures.try_recv().ok()
    }
}

/// Also runs when a panic unwinds, so the last edit is on disk before the process ends.
impl Drop for Journal {
    fn drop(&mut self) {
        if let Some((sender, writer)) = self.writer.take() {
            drop(sender);
            let _ = writer.join();
        }
    }
}

fn write_entries(folder: Option<&Path>, entries: &Receiver<Entry>, fail: impl Fn(Error)) {
    let (mut claim, mut has_failed) = (None, false);
    while let Ok(first) = entries.recv() {
        // Only the latest of a burst of edits is worth writing.
        let (kept, written) =
            entries.try_iter().fold(first, |(_, waiting), (kept, written)| (kept, written.or(waiting)));
        let outcome = write_entry(folder, &mut claim, kept);
        written.iter().for_each(|written| written.send(outcome.clone()).unwrap_or(()));
        let had_failed = std::mem::replace(&mut has_failed, outcome.is_err());
        outcome.err().filter(|_| !had_failed).into_iter().for_each(&fail);
    }
}

fn write_entry(folder: Option<&Path>, claim: &mut Option<Claim>, kept: Vec<Kept<Method>>) -> Result<()> {
    if kept.is_empty() {
        claim.take().into_iter().for_each(Claim::delete);
        return Ok(());
    }
    let folder = folder.ok_or_else(|| Error::input("there is no home directory; set DOWNWIND_DATA"))?;
    let claim = match claim {
        Some(claim) => claim,
        None => claim.insert(Claim::fresh(folder).map_err(|error| Error::file(folder, error))?),
    };
    let json = Value::Array(kept.iter().map(Kept::to_json).collect::<Vec<_>>());
    file::write_atomically(&claim.path, &json.to_string()).map(drop)
}
