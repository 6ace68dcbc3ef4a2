//! Exporting.

use std::path::Path;

use super::dialog::{Dialog, Menu, MenuItem, Page, Purpose};
use super::{App, Effect};
use crate::base::{Control, Error, Result, limits};
use crate::formats::{self, Export, file};
use crate::method::{Class, Method};
use crate::number::display;
use crate::optimizer::Optimum;
use crate::optimizer::tradeoff::{Budget, Stair};
use crate::report::memory::{Memory, step_cost, work_arrays};
use crate::report::tradeoff;
use crate::step::{Step, StepOptions};
use crate::tui::keymap::{Action, Content, Destination, Exported, Variant};
use crate::tui::work::queries::TradeoffOf;

fn contents_on_offer(is_explicit: bool, memory: Option<&Memory>) -> Vec<Content> {
    if !is_explicit {
        return vec![Content::Coefficients];
    }
    let mut contents = vec![Content::Step { limiter: false }, Content::Coefficients, Content::Step { limiter: true }];
    if let Some(memory) = memory {
        if memory.least < memory.step.work_arrays {
            contents.push(Content::LeastStep(memory.least));
        }
        contents.extend(memory.forms.iter().copied().map(Content::Vectors));
    }
    contents
}

fn holds(format: Export, content: Content) -> bool {
    match content {
        Content::Step { limiter: true } => formats::has_step(format) && format != Export::Latex,
        Content::Step { .. } | Content::LeastStep(_) => formats::has_step(format),
        Content::Coefficients | Content::Vectors(_) => true,
    }
}

fn description(format: Export, content: Content) -> String {
    match content {
        Content::Coefficients => "the coefficients".to_owned(),
        Content::Step { .. } if format == Export::Latex => "the equations of one time step".to_owned(),
        Content::Step { limiter: false } => "a function for one time step".to_owned(),
        Content::Step { limiter: true } => "a time step that calls a limiter".to_owned(),
        Content::LeastStep(arrays) => format!("a time step in {}, not convex", work_arrays(arrays)),
        Content::Vectors(form) => format!("the vectors for {}", form.name()),
    }
}

impl App {
    /// The optimum of the present tableau, if it is at hand.
    pub fn optimum(&self) -> Result<Optimum> {
        let pending = || Error::input("R^opt is still being computed; try again in a moment");
        self.report().current().ok_or_else(pending)?.optimum.clone()
    }

    fn stair(&self, budget: Budget) -> Result<Stair> {
        match self.fetch(TradeoffOf {}).settled() {
            Some(found) => found?.within(budget).cloned(),
            None if self.subject.is_small => {
                Stair::within(&self.subject.method.tableau(), &self.subject.xi, budget, &Control::new())
            }
            None => Err(Error::input("the cost is still being computed; try again in a moment")),
        }
    }

    /// The method and the perturbation that `variant` stands for.
    fn contents(&self, variant: Variant) -> Result<(Method, Option<Optimum>)> {
        let method = &self.subject.method;
        Ok(match variant {
            Variant::Alone if method.has_perturbation() => {
                // The comments of a file with a K̃ may describe it.
                (method.with_perturbation(None)?.with_step_ratio(&Default::default()).with_comments(Vec::new()), None)
            }
            Variant::Alone | Variant::Own => (method.clone(), None),
            Variant::Within(budget) => (
                method.clone(),
                Some(self.stair(budget)?.optimum(&method.tableau(), &self.subject.xi, &Control::new())?),
            ),
            Variant::Optimum => (method.clone(), Some(self.optimum()?)),
        })
    }

    /// The step of `variant`, unless the method is implicit or too large to plan between two keys.
    fn memory(&self, variant: Variant) -> Option<Memory> {
        let (method, optimum) =
            self.contents(variant).ok().filter(|(method, _)| method.stages() <= limits::PEELED_STAGES)?;
        Memory::of(&method, optimum.as_ref(), &self.subject.xi, &Control::new()).ok()
    }

    /// What `variant` guarantees and costs.
    fn promise(&self, variant: Variant, memory: Option<&Memory>) -> Result<String> {
        let (method, optimum) = self.contents(variant)?;
        let report = self.report();
        let Some(report) = report.current() else { return Ok(String::new()) };
        let k_tilde = optimum.as_ref().map(|optimum| optimum.perturbation.clone()).or(method.perturbation());
        let stair = optimum
            .map(|optimum| Stair { radius: optimum.radius, cost: optimum.cost })
            .or(tradeoff::own(&method, report));
        let radius = stair.as_ref().map_or(report.ssp_coefficient, |stair| stair.radius);
        let cost = stair.map_or("no f̃".to_owned(), |stair| tradeoff::evaluations(&stair.cost));
        let cost = memory.map_or(cost.clone(), |memory| format!("{cost} and {}", memory.arrays()));
        let warning = k_tilde.and_then(|k_tilde| formats::size_warning(&method, &k_tilde)).unwrap_or_default();
        Ok(match radius {
            0.0 => format!("Not monotone for any step; {cost}. {warning}"),
            _ => format!("Monotone for h ≤ {}·h₀, with {cost}. {warning}", display::radius(radius)),
        })
    }

    pub fn choose_export(&mut self, to: Destination) {
        let is_explicit = self.subject.method.tableau().class() == Class::Explicit;
        let mut formats = Export::ALL;
        formats.sort_by_key(|format| format.names().0);
        let has_own = self.subject.method.has_perturbation();
        // The CFL numbers on screen are those of the method as it stands, so that is what should be taken away.
        let is_alone_first = self.settings.discretisation.is_some() && !has_own;
        let alone = ("the method alone", Variant::Alone);
        let variants = [
            self.settings.budget.map(|budget| ("your choice", Variant::Within(budget))),
            has_own.then_some(("your K̃", Variant::Own)),
            is_alone_first.then_some(alone),
            is_explicit.then_some(("the best buy", Variant::Within(Budget::Best))),
            Some(("the optimum", Variant::Optimum)),
            (!is_alone_first).then_some(alone),
        ];
        let page = |(label, variant)| {
            let memory = self.memory(variant);
            let item = |(format, content): (Export, Content)| MenuItem {
                label: format!("{:8} {}", format.names().1, description(format, content)),
                keys: String::new(),
                is_rare: false,
                action: Action::Export(Exported { format, content, variant, to }),
            };
            let mut items = Vec::new();
            for content in contents_on_offer(is_explicit, memory.as_ref()) {
                items.extend(
                    formats.into_iter().filter(|&format| holds(format, content)).map(|format| item((format, content))),
                );
            }
            let note = self.promise(variant, memory.as_ref()).unwrap_or_else(crate::base::text::sentence);
            Page { label, note, items }
        };
        let title = if to == Destination::File { "Export to a file" } else { "Copy to the clipboard" };
        self.dialog = Some(Dialog::Menu(Menu::with_pages(title, variants.into_iter().flatten().map(page).collect())));
    }

    pub fn export(&mut self, Exported { format, content, variant, to }: Exported) -> Result<()> {
        let (method, optimum) = self.contents(variant)?;
        let xi = &self.subject.xi;
        let step = |options| {
            formats::step_code(&method, &Step::of(&method, optimum.as_ref(), xi, options, &Control::new())?, format)
        };
        let text = match content {
            Content::Coefficients => formats::export(&method, format, optimum.as_ref(), xi),
            Content::Step { limiter } => step(StepOptions { limiter, ..StepOptions::default() }),
            Content::LeastStep(arrays) => step(StepOptions { work_arrays: Some(arrays), ..StepOptions::default() }),
            Content::Vectors(form) => {
                formats::export_vectors(&method, form, &step_cost(&method, optimum.as_ref()), format)
            }
        }?;
        let is_step = matches!(content, Content::Step { .. } | Content::LeastStep(_));
        let (_, language, extension) = format.names();
        if to == Destination::Clipboard {
            formats::require_clipboard_size(&text)?;
            self.say(format!(
                "Sent {} lines of {language} to your terminal's clipboard (OSC 52).",
                text.lines().count()
            ));
            self.outbox.effects.push(Effect::Copy(text));
            return Ok(());
        }
        let stem = match (is_step, format) {
            // MATLAB finds a function by the name of its file.
            (true, Export::Matlab) => "rk_step".to_owned(),
            (true, _) => self.file_stem() + "_step",
            (false, _) => self.file_stem() + if optimum.is_some() { "_perturbed" } else { "" },
        };
        self.prompt(Purpose::Export(text), &format!("{stem}.{extension}"), true);
        Ok(())
    }

    pub fn write_export(&mut self, path: &Path, text: &str) -> Result<()> {
        file::write_atomically(path, text)?;
        self.say(format!("Wrote {}", std::path::absolute(path).as_deref().unwrap_or(path).display()));
        Ok(())
    }
}
