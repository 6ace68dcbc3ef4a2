//! Typing a method in from nothing, and giving it parameters.

use super::App;
use super::dialog::Purpose;
use super::document::Document;
use crate::base::{Error, Result, limits};
use crate::catalog::Loaded;
use crate::method::{Draft, Method};
use crate::number::display;

impl App {
    pub fn new_method(&mut self, stages: &str) -> Result<()> {
        let stages = stages.parse().ok().filter(|stages| (1..=limits::STAGES).contains(stages));
        let stages = stages.ok_or_else(|| Error::Input(format!("a method has 1 to {} stages", limits::STAGES)))?;
        let method = Method::assemble(Draft::butcher(vec![Vec::new(); stages], vec![String::new(); stages]))?;
        let origin = self.shelf.loose_origin("new");
        self.adopt_loose(Document::new(Loaded::new(origin, method)));
        self.document_mut().is_new = true;
        Ok(())
    }

    /// Once a new method is whole, later edits are compared with it, and not with its zeros.
    pub(super) fn notice_filling(&mut self) {
        let document = self.document_mut();
        if document.is_new && !document.is_filling() {
            document.is_new = false;
            document.original = document.method().clone();
            self.rebase();
        }
    }

    /// Offers to make a parameter of an unknown name in what is being typed. Returns whether there was one.
    pub(super) fn offer_parameter(&mut self) -> bool {
        let document = self.document();
        let Some(typing) = &document.typing else { return false };
        let known = typing.with_parameters.as_ref().unwrap_or(document.method());
        let Some(name) = document.unknown_name(known, typing.input.value()) else { return false };
        let present = document.method().entry(&document.cursor).map_or(0.0, |entry| entry.float());
        let is_whole_entry = typing.input.value().trim() == name && present != 0.0;
        let value = if is_whole_entry {
            display::simple_fraction(present).unwrap_or(display::shortest(present))
        } else {
            "1/2".to_owned()
        };
        self.prompt(Purpose::Parameter(name), &value, true);
        true
    }

    /// Defines a parameter for what is being typed, and goes on as Enter would.
    pub fn define_parameter(&mut self, name: &str, value: &str) -> Result<()> {
        let method = self.document().method().clone();
        if let Some(typing) = &mut self.document_mut().typing {
            typing.with_parameters =
                Some(typing.with_parameters.as_ref().unwrap_or(&method).with_new_parameter(name, value)?);
        }
        self.read_typing();
        self.enter_in_cell();
        Ok(())
    }
}
