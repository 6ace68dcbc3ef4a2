//! What the journal keeps of one document, and how that becomes a document again.

use std::path::PathBuf;

use serde_json::{Value, json};

use crate::base::Result;
use crate::catalog::{Catalog, Loaded, Origin};
use crate::formats::file::Fingerprint;
use crate::formats::{Format, yaml};
use crate::method::Method;
use crate::tui::app::App;
use crate::tui::app::document::Document;

/// One document with unsaved edits. `M` is a method in memory, and its YAML on disk.
pub struct Kept<M> {
    pub id: String,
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
    pub fn of(document: &Document) -> Self {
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

    pub fn to_json(&self) -> Value {
        json!({
            "id": self.id,
            "in_catalog": self.in_catalog,
            "file": self.file.as_ref().map(|(path, held)| (path.to_str(), held.map(|held| held.0))),
            "original": yaml::write(&self.original.draft()),
            "method": yaml::write(&self.method.draft()),
            "cursor": self.cursor,
            "shows_perturbation": self.shows_perturbation,
            "typing": self.typing,
        })
    }
}

impl Kept<String> {
    /// `None` if `json` is not what [`Kept::to_json`] writes.
    pub fn from_json(json: &Value) -> Option<Self> {
        let text = |key: &str| json[key].as_str().map(str::to_owned);
        let cursor = |axis: usize| json["cursor"][axis].as_u64()?.try_into().ok();
        Some(Self {
            id: text("id")?,
            in_catalog: json["in_catalog"].as_bool()?,
            file: json["file"][0].as_str().map(|path| (path.into(), json["file"][1].as_u64().map(Fingerprint))),
            original: text("original")?,
            method: text("method")?,
            cursor: (cursor(0)?, cursor(1)?),
            shows_perturbation: json["shows_perturbation"].as_bool()?,
            typing: text("typing"),
        })
    }

    pub fn restore(&self, app: &mut App) -> Result<()> {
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
