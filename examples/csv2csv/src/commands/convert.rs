//! `csv2csv convert`

use std::io;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use anyhow::{Context, Result};
use di_console::{Command, Console, Outcome, clap};
use di_core::Injectable;
use encoding_rs::Encoding;

use crate::columns::Columns;
use crate::input::{InputFormat, Source, Table, encoding_named};
use crate::output::{Destination, OutputFormat};
use crate::progress::Progress;

/// Convert a book list
#[derive(clap::Args)]
pub struct Args {
    /// The book list, or - for standard input
    input: PathBuf,
    /// The file to write; without it, the result is printed
    output: Option<PathBuf>,
    /// Overwrite OUTPUT if it exists
    #[arg(short, long)]
    force: bool,
    /// The encoding of INPUT, such as windows-1250; without it, it is detected
    #[arg(long, value_name = "NAME", value_parser = encoding_named)]
    encoding: Option<&'static Encoding>,
}

#[derive(Injectable)]
pub struct Convert {
    input_format: Arc<InputFormat>,
    output_format: Arc<OutputFormat>,
    columns: Arc<Columns>,
}

impl Command for Convert {
    const NAME: &str = "convert";
    type Args = Args;

    fn run(&self, args: Args, _: &Console) -> Outcome {
        match self.convert(&args) {
            // `csv2csv convert … | head` has all that it wanted.
            Err(error)
                if error.downcast_ref::<io::Error>().is_some_and(|it| it.kind() == io::ErrorKind::BrokenPipe) =>
            {
                Ok(())
            }
            outcome => Ok(outcome?),
        }
    }
}

impl Convert {
    fn convert(&self, args: &Args) -> Result<()> {
        let output = args.output.as_deref().unwrap_or(Path::new("-"));
        let Source { name, bytes, size } = Source::open(&args.input)?;
        let mut destination = Destination::open(output, &args.input, args.force)?;
        // Rows that scroll by show progress well enough, and a status line would garble them.
        let bytes = if destination.is_terminal() { bytes } else { Progress::on_terminal(bytes, size) };

        let table =
            self.input_format.read(bytes, args.encoding, &self.columns.sources()).with_context(|| name.clone())?;
        self.copy(table, &name, &mut destination)?;
        destination.commit()
    }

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
