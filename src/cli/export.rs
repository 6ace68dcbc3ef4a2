//! `export`.

use std::io::{self, IsTerminal};

use crossterm::clipboard::CopyToClipboard;

use super::Subject;
use super::args::ExportRequest;
use super::output::{Output, with_progress};
use crate::base::{Error, Result};
use crate::design::refine::refine;
use crate::formats::{self, file};
use crate::optimizer::Algorithm;

pub fn export(mut subject: Subject, request: &ExportRequest, out: &mut Output) -> Result<()> {
    if request.refine {
        subject.loaded.method = with_progress("refining", |control| refine(&subject.loaded.method, control))?;
    }
    // The first note only says that the order was kept.
    subject.notes.iter().skip(1).for_each(|note| out.warn(note));
    let (optimum, note) =
        request.perturbed.then(|| super::perturb::optimum(&subject, Algorithm::Sweep)).transpose()?.unzip();
    note.flatten().iter().for_each(|note| out.warn(note));
    let text = formats::export(&subject.loaded.method, request.format.0, optimum.as_ref(), &subject.xi)?;
    match &request.output {
        Some(path) if path.is_file() && !request.force => {
            Err(Error::file(path, "the file exists; --force replaces it"))
        }
        Some(path) => file::write_atomically(path, &text).map(drop),
        None if request.clipboard => {
            formats::require_clipboard_size(&text)?;
            if !io::stderr().is_terminal() {
                return Err(Error::input("--clipboard needs a terminal"));
            }
            crossterm::execute!(io::stderr(), CopyToClipboard::to_clipboard_from(text))
                .map_err(|error| Error::Input(error.to_string()))?;
            out.line("Sent to the terminal's clipboard.")
        }
        None => out.verbatim(&text),
    }
}
