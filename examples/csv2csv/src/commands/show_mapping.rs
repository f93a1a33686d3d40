//! `csv2csv mapping`

use std::sync::Arc;

use di_console::{Command, Console, Outcome};
use di_core::Injectable;

use crate::columns::Columns;

#[derive(Injectable)]
pub struct ShowMapping {
    columns: Arc<Columns>,
}

impl Command for ShowMapping {
    const NAME: &str = "mapping";
    const ABOUT: Option<&str> = Some("Show how each output column is made");
    type Args = ();

    fn run(&self, (): (), console: &Console) -> Outcome {
        let mut lines = vec![("OUTPUT", "INPUT", "RULE".to_owned())];
        for column in self.columns.iter() {
            lines.push((&column.name, column.source.as_deref().unwrap_or("-"), column.mapping.describe()));
        }
        let name_width = lines.iter().map(|(name, ..)| name.chars().count()).max().unwrap_or(0);
        let source_width = lines.iter().map(|(_, source, _)| source.chars().count()).max().unwrap_or(0);

        for (name, source, rule) in lines {
            writeln!(console, "{name:name_width$}  {source:source_width$}  {rule}")?;
        }
        Ok(())
    }
}
