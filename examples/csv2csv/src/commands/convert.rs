//! `csv2csv convert`

use std::path::{Path, PathBuf};
use std::sync::Arc;

use anyhow::{Context, Result};
use clap::{ArgMatches, arg, value_parser};
use di_core::Injectable;

use crate::columns::Columns;
use crate::console::Command;
use crate::input::{InputFormat, Source, Table, encoding_named};
use crate::output::{Destination, OutputFormat};
use crate::progress::Progress;

#[derive(Injectable)]
#[di(tag("command", name = "convert", about = "Convert a book list"))]
pub struct Convert {
    input_format: Arc<InputFormat>,
    output_format: Arc<OutputFormat>,
    columns: Arc<Columns>,
}

impl Command for Convert {
    fn configure(&self, definition: clap::Command) -> clap::Command {
        definition.args([
            arg!(<INPUT> "The book list, or - for standard input").value_parser(value_parser!(PathBuf)),
            arg!([OUTPUT] "The file to write; without it, the result is printed").value_parser(value_parser!(PathBuf)),
            arg!(-f --force "Overwrite OUTPUT if it exists"),
            arg!(--encoding <NAME> "The encoding of INPUT, such as windows-1250; without it, it is detected")
                .value_parser(encoding_named),
        ])
    }

    fn run(&self, arguments: &ArgMatches) -> Result<()> {
        let input: &PathBuf = arguments.get_one("INPUT").context("INPUT is missing")?;
        let output = arguments.get_one::<PathBuf>("OUTPUT").map_or(Path::new("-"), PathBuf::as_path);

        let Source { name, bytes, size } = Source::open(input)?;
        let mut destination = Destination::open(output, input, arguments.get_flag("force"))?;
        // Rows that scroll by show progress well enough, and a status line would garble them.
        let bytes = if destination.is_terminal() { bytes } else { Progress::on_terminal(bytes, size) };

        let encoding = arguments.get_one("encoding").copied();
        let table = self.input_format.read(bytes, encoding, &self.columns.sources()).with_context(|| name.clone())?;
        self.copy(table, &name, &mut destination)?;
        destination.commit()
    }
}

impl Convert {
    fn copy(&self, mut table: Table, input_name: &str, destination: &mut Destination) -> Result<()> {
        let mut writer = self.output_format.writer(destination);
        writer.write_row(self.columns.iter().map(|column| &column.name))?;
        while let Some(cells) = self.next_row(&mut table).with_context(|| input_name.to_owned())? {
            writer.write_row(&cells)?;
        }
        writer.finish()
    }

    fn next_row(&self, table: &mut Table) -> Result<Option<Vec<String>>> {
        let Some(row) = table.next_row()? else { return Ok(None) };
        let cells = self.columns.iter().map(|column| match &column.source {
            Some(source) => row.read(source, |cell| column.mapping.map(cell)),
            None => column.mapping.map(""),
        });
        cells.collect::<Result<_>>().map(Some)
    }
}
