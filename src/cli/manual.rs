//! The manual page.

use clap::CommandFactory;

use super::args::{Arguments, EXAMPLES};

/// One page for the program and all its commands.
pub fn man_page() -> std::io::Result<String> {
    let mut command = Arguments::command().disable_help_subcommand(true).after_help(None);
    let mut page = Vec::new();
    let whole = clap_mangen::Man::new(command.clone());
    whole.render_title(&mut page)?;
    whole.render_name_section(&mut page)?;
    whole.render_synopsis_section(&mut page)?;
    whole.render_description_section(&mut page)?;
    whole.render_options_section(&mut page)?;
    let mut page = String::from_utf8_lossy(&page).into_owned() + ".SH COMMANDS\n";
    let literal = |text: &str| format!(".nf\n{}\n.fi\n", text.trim_end().replace('\\', "\\e").replace('-', "\\-"));
    for each in command.get_subcommands_mut() {
        let nested: Vec<clap::Command> = each.get_subcommands().cloned().collect();
        let prefix = if nested.is_empty() { String::new() } else { format!("{} ", each.get_name()) };
        for leaf in if nested.is_empty() { vec![each.clone()] } else { nested } {
            let name = format!("{prefix}{}", leaf.get_name());
            let help = leaf.bin_name(format!("downwind {name}")).disable_help_flag(true).term_width(72).render_help();
            page += &format!(".SS {name}\n{}", literal(&help.to_string()));
        }
    }
    Ok(page + ".SH EXAMPLES\n" + &literal(EXAMPLES.trim_start_matches("Examples:\n")))
}
