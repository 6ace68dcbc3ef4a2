//! Flags and names that a command has no use for.

use super::args::{Arguments, Command, DesignRequest};
use super::values::TableFormat;
use crate::base::text::quoted;

impl Arguments {
    /// What was given but has no effect, each with the reason.
    pub fn ignored(&self) -> Vec<String> {
        let Self { command, explorer, options } = self;
        let is_text_only = matches!(command, Some(Command::Completions { .. } | Command::Man | Command::Probe { .. }));
        let has_no_method = is_text_only
            || matches!(
                command,
                Some(
                    Command::List { beats: None, .. }
                        | Command::Linear { method: None, .. }
                        | Command::Design(DesignRequest { from: None, .. })
                )
            );
        let has_no_json = is_text_only || matches!(command, None | Some(Command::Export(_)));
        let has_table_format = match command {
            Some(Command::Table { format, .. }) => *format != TableFormat::Text,
            Some(Command::Scan(scan)) => scan.csv || scan.format != TableFormat::Text,
            _ => false,
        };
        let ignores_xi = is_text_only || matches!(command, Some(Command::Check { .. }));
        let takes_budget = matches!(
            command,
            None | Some(
                Command::Perturb { .. }
                    | Command::Show { .. }
                    | Command::Cfl { .. }
                    | Command::Design(_)
                    | Command::Estimate(_)
                    | Command::Export(_)
                    | Command::Certify { .. }
                    | Command::Experiment(_)
            )
        );
        let takes_operator = matches!(
            command,
            None | Some(Command::Cfl { .. } | Command::List { .. } | Command::Table { .. } | Command::Design(_))
        );
        let flags = [
            (
                options.evaluations.is_some() && !takes_budget,
                "--evaluations is ignored: this command has no one perturbation",
            ),
            (options.operator.is_some() && !takes_operator, "--operator is ignored: `downwind cfl` takes it"),
            (options.json && has_no_json, "--json is ignored: there is no JSON form of this"),
            (options.json && has_table_format, "--format is ignored: --json goes before it"),
            (!options.set.is_empty() && has_no_method, "--set is ignored: this command takes no method"),
            (options.keep_order.is_some() && has_no_method, "--keep-order is ignored: this command takes no method"),
            (options.pick.is_some() && has_no_method, "--pick is ignored: this command takes no method"),
            (options.xi.is_some() && ignores_xi, "--xi is ignored: this command does not depend on it"),
            (explorer.no_mouse && command.is_some(), "--no-mouse is ignored: it is for the explorer"),
        ];
        let mut warnings = Vec::new();
        if command.is_some()
            && let Some(name) = &explorer.method
        {
            warnings.push(format!("{} is ignored: a command's method comes after the command", quoted(name)));
        }
        warnings.extend(flags.into_iter().filter(|(applies, _)| *applies).map(|(_, why)| why.to_owned()));
        warnings
    }
}
