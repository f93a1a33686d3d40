//! `csv2csv mapping`

use std::io::{self, Write};
use std::sync::Arc;

use anyhow::Result;
use clap::ArgMatches;
use di_core::Injectable;

use crate::columns::Columns;
use crate::console::Command;

#[derive(Injectable)]
#[di(tag("command", name = "mapping", about = "Show how each output column is made"))]
pub struct ShowMapping {
    columns: Arc<Columns>,
}

impl Command for ShowMapping {
    fn run(&self, _: &ArgMatches) -> Result<()> {
        let mut lines = vec![("OUTPUT", "INPUT", "RULE".to_owned())];
        for column in self.columns.iter() {
            lines.push((&column.name, column.source.as_deref().unwrap_or("-"), column.mapping.describe()));
        }
        let name_width = lines.iter().map(|(name, ..)| name.chars().count()).max().unwrap_or(0);
        let source_width = lines.iter().map(|(_, source, _)| source.chars().count()).max().unwrap_or(0);

        let mut stdout = io::stdout().lock();
        for (name, source, rule) in lines {
            writeln!(stdout, "{name:name_width$}  {source:source_width$}  {rule}")?;
        }
        Ok(())
    }
}
