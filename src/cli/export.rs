//! `export`.

use std::io::{self, IsTerminal};

use crossterm::clipboard::CopyToClipboard;

use super::Subject;
use super::args::ExportRequest;
use super::output::Output;
use super::progress::with_progress;
use crate::base::{Control, Error, Result};
use crate::design::refine::refine;
use crate::formats::{self, Export, file};
use crate::optimizer::Algorithm;
use crate::report::memory::step_cost;
use crate::step::{Step, StepOptions};

pub fn export(mut subject: Subject, request: &ExportRequest, out: &mut Output) -> Result<()> {
    subject.warn_of_left_out(out);
    if request.refine {
        subject.loaded.method = with_progress("refining", |control| refine(&subject.loaded.method, control))?;
    }
    // The first note only says that the order was kept.
    for note in subject.notes.iter().skip(1) {
        out.warn(note);
    }
    let method = &subject.loaded.method;
    let is_perturbed = request.perturbed || subject.budget.is_some();
    let (optimum, notes) =
        is_perturbed.then(|| super::perturb::optimum(&subject, Algorithm::Sweep)).transpose()?.unzip();
    let own_size = || method.perturbation().and_then(|own| formats::size_warning(method, &own)).into_iter().collect();
    for note in &notes.unwrap_or_else(own_size) {
        out.warn(note);
    }
    let format = request.format.map_or(if request.step { Export::C } else { Export::Yaml }, |name| name.0);
    let text = if request.step {
        let ExportRequest { work_arrays, keep_start, limiter, .. } = *request;
        let options = StepOptions { work_arrays, keep_start, limiter };
        let step = Step::of(method, optimum.as_ref(), &subject.xi, options, &Control::new())?;
        match (step.guarantee, step.forgone) {
            (None, None) if !is_perturbed => {
                out.warn("this step is not monotone; --evaluations best gives one that is")
            }
            (_, Some((_, arrays))) => {
                out.warn(&format!("this step is not convex; the one that is takes {arrays} work arrays"))
            }
            _ => {}
        }
        formats::step_code(method, &step, format)?
    } else if let Some(form) = request.vectors {
        formats::export_vectors(method, form.into(), &step_cost(method, optimum.as_ref()), format)?
    } else {
        formats::export(method, format, optimum.as_ref(), &subject.xi)?
    };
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
