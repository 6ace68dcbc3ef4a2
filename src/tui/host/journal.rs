//! Unsaved edits on disk, so that they survive any end of the process.
//!
//! Each explorer writes its own `NAME.json` after every edit, and holds a lock on `NAME.lock`. The system drops the
//! lock when the process dies, however it dies, and that is how the next explorer tells an orphan from a neighbour.

use std::fs::{self, File};
use std::path::{Path, PathBuf};
use std::sync::mpsc::{self, Receiver, Sender};
use std::thread::JoinHandle;

use serde::{Deserialize, Serialize};

use crate::base::{CollectVec, Error, Result, Sort, threads};
use crate::catalog::{Catalog, Loaded, Origin};
use crate::formats::file::{self, Fingerprint};
use crate::formats::{Format, yaml};
use crate::method::Method;
use crate::tui::app::App;
use crate::tui::app::dialog::{Dialog, Question, Recovery};
use crate::tui::app::document::Document;

/// One document with unsaved edits. `M` is a method in memory, and its YAML on disk.
#[derive(Serialize, Deserialize)]
struct Kept<M> {
    id: String,
    /// Whether the id is one of the catalog's.
    in_catalog: bool,
    /// The method file that saving writes to, and what it held.
    file: Option<(PathBuf, Option<Fingerprint>)>,
    original: M,
    method: M,
    cursor: (usize, usize),
    shows_perturbation: bool,
    /// Text that was being typed and had no value yet.
    typing: Option<String>,
}

impl Kept<Method> {
    fn of(document: &Document) -> Self {
        Self {
            id: document.origin.id(),
            in_catalog: matches!(document.origin, Origin::BuiltIn(_) | Origin::Family(..)),
            file: match &document.origin {
                Origin::File(path) if document.format == Format::Yaml && path.to_str().is_some() => {
                    Some((path.clone(), document.fingerprint))
                }
                _ => None,
            },
            original: document.original.clone(),
            method: if document.has_bad_text() { document.method() } else { document.live() }.clone(),
            cursor: document.position(),
            shows_perturbation: document.shows_perturbation,
            typing: document
                .typing
                .as_ref()
                .filter(|_| document.has_bad_text())
                .map(|typing| typing.input.value().to_owned()),
        }
    }

    fn written(self) -> Kept<String> {
        let Self { id, in_catalog, file, original, method, cursor, shows_perturbation, typing } = self;
        Kept {
            id,
            in_catalog,
            file,
            original: yaml::write(&original.draft()),
            method: yaml::write(&method.draft()),
            cursor,
            shows_perturbation,
            typing,
        }
    }
}

impl Kept<String> {
    fn restore(&self, app: &mut App) -> Result<()> {
        let read = |text: &str| Method::assemble(yaml::parse(text)?);
        let (original, method) = (read(&self.original)?, read(&self.method)?);
        let known = self.in_catalog.then(|| Catalog::default().find(&self.id).ok()).flatten();
        let home = known.or(self.file.as_ref().map(|(path, _)| Origin::File(path.clone())));
        // Two explorers may have edited the same method, and both versions are wanted.
        let home = home
            .filter(|home| app.shelf.index_of(home).is_none_or(|open| !app.shelf.documents[open].has_unsaved_edits()));
        let origin = home.unwrap_or_else(|| {
            app.shelf.loose_origin(&format!("{} (restored)", self.id.trim_end_matches(" (restored)")))
        });
        // Journals of format 1 have another hash. A file that holds the method as it was opened has not changed.
        let unchanged =
            origin.load().ok().filter(|now| original.with_comments(now.method.about.comments.clone()) == now.method);
        // Nor do they have the file's comments.
        let commented = |kept: Method| {
            unchanged.as_ref().map_or(kept.clone(), |now| kept.with_comments(now.method.about.comments.clone()))
        };
        let (original, method) = (commented(original), commented(method));
        let fingerprint = self.file.as_ref().and_then(|(_, held)| unchanged.map_or(*held, |now| now.fingerprint));
        let loaded = Loaded { fingerprint, ..Loaded::new(origin, original) };
        let mut document = if self.in_catalog && !matches!(loaded.origin, Origin::Loose(_)) {
            Document::new(loaded)
        } else {
            Document::unsaved(loaded)
        };
        document.commit(method);
        document.shows_perturbation = self.shows_perturbation;
        document.move_to(self.cursor.0, self.cursor.1);
        self.typing.iter().for_each(|text| document.start_typing(text, false));
        document.read_typing().into_iter().for_each(|(method, _)| document.preview(method));
        app.shelf.documents.retain(|open| open.origin != document.origin);
        app.adopt(document);
        Ok(())
    }
}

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
        let with_contents =
            |claim: Claim| serde_json::from_slice(&fs::read(&claim.path).ok()?).ok().map(|kept| (claim, kept));
        let mut orphans = claims.filter_map(with_contents).collect_vec();
        orphans.order_by_key(|(claim, _)| fs::metadata(&claim.path).and_then(|file| file.modified()).ok());
        let ((sender, entries), (fail, failures)) = (mpsc::channel(), mpsc::channel());
        Self {
            orphans,
            writer: Some((
                sender,
                threads::spawn(move || {
                    write_entries(folder.as_deref(), &entries, |error| fail.send(error).map_or((), |()| alarm()))
                }),
            )),
            failures,
        }
    }

    /// Asks the user about the edits that other explorers have left behind.
    pub fn offer(&self, app: &mut App) {
        let ids = self.orphans.iter().flat_map(|(_, kept)| kept).map(|kept| kept.id.clone()).collect_vec();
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
            .collect_vec();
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
    let kept = kept.into_iter().map(Kept::written).collect_vec();
    file::write_atomically(&claim.path, &serde_json::to_string(&kept).map_err(|error| Error::file(&claim.path, error))?)
        .map(drop)
}
