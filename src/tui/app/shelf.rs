//! Every method that has been opened, with its edits.

use super::document::Document;
use crate::catalog::Origin;

pub struct Shelf {
    /// It is never empty.
    pub documents: Vec<Document>,
    pub current: usize,
    /// A pasted method whose opening was undone.
    pub closed: Option<Document>,
}

impl Shelf {
    pub fn new(first: Document) -> Self {
        Self { documents: vec![first], current: 0, closed: None }
    }

    pub fn index_of(&self, origin: &Origin) -> Option<usize> {
        self.documents.iter().position(|document| document.origin == *origin)
    }

    /// An origin with the first of `label`, `label 2`, … that is not in use.
    pub fn loose_origin(&self, label: &str) -> Origin {
        let numbered = (1..).map(|n| Origin::Loose(if n == 1 { label.to_owned() } else { format!("{label} {n}") }));
        numbered
            .take(self.documents.len() + 1)
            .find(|origin| self.index_of(origin).is_none())
            .unwrap_or(Origin::Loose(label.to_owned()))
    }

    pub fn unsaved(&self) -> impl Iterator<Item = &Document> {
        self.documents.iter().filter(|document| document.has_unsaved_edits())
    }
}
