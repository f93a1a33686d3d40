//! `cargo di graph`

mod browser;
mod dot;
mod html;
mod layout;
mod mermaid;
mod model;
mod svg;

use clap::{Args, ValueEnum};
use model::Graph;

use crate::description::{Links, lookup};
use crate::output::{self, Outcome, refusal};
use crate::project::Selection;

#[derive(Args)]
pub struct Options {
    /// Draw only this service, what it needs, and what needs it
    id: Option<String>,
    /// Go at most this many steps from ID
    #[arg(long, value_name = "N", requires = "id")]
    depth: Option<usize>,
    /// What to print [default: dot]
    #[arg(long, value_enum)]
    format: Option<Syntax>,
    /// Show the HTML page in a browser, and print nothing
    #[arg(long)]
    open: bool,
    #[command(flatten)]
    selection: Selection,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum Syntax {
    /// For Graphviz
    Dot,
    /// For Markdown that draws Mermaid
    Mermaid,
    /// One offline page, with search and details
    Html,
}

pub fn run(options: &Options) -> Outcome {
    if options.open && options.format.is_some_and(|format| format != Syntax::Html) {
        return Err(refusal("`--open` shows only the HTML page", "leave out `--format`"));
    }
    let package = options.selection.package()?;
    let container = options.selection.container_of(&package)?;
    let links = Links::of(&container);
    let graph = match &options.id {
        Some(id) => Graph::around(lookup::service(&container, id)?, options.depth.unwrap_or(usize::MAX), &links),
        None => Graph::whole(&container, &links),
    };
    let page = || html::page(&graph, &links, &package.name, &container.environment);
    match options.format.unwrap_or(Syntax::Dot) {
        _ if options.open => browser::show(&page(), &package),
        Syntax::Dot => output::print_verbatim(&dot::text(&graph)),
        Syntax::Mermaid => output::print_verbatim(&mermaid::text(&graph)),
        Syntax::Html => output::print_verbatim(&page()),
    }
}
