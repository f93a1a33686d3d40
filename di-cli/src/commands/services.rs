//! `cargo di services`

use clap::Args;
use di_description::Service;
use serde::Serialize;

use super::{Listing, matches, or_nothing};
use crate::description::{Links, wording};
use crate::output::{FAINT, GOOD, NAME, Outcome, PLAIN, Row, table};

#[derive(Args)]
pub struct Options {
    /// List only those with this in their id, class or an alias
    text: Option<String>,
    #[command(flatten)]
    listing: Listing,
}

#[derive(Serialize)]
struct Entry<'a> {
    id: &'a str,
    class: &'a Option<String>,
    accessors: Vec<String>,
    aliases: Vec<&'a str>,
    /// The aliases that the table shows: all but the decorators' `<id>.inner`.
    #[serde(skip)]
    listed_aliases: Vec<&'a str>,
    notes: Vec<String>,
    origin: &'a Option<String>,
    removed: &'a Option<String>,
}

pub fn run(options: &Options) -> Outcome {
    let container = options.listing.selection.container()?;
    let (links, text) = (Links::of(&container), options.text.as_deref());
    let mut entries: Vec<Entry<'_>> = container.services.iter().map(|service| entry(service, &links)).collect();
    entries.retain(|it| matches(text, [it.id].into_iter().chain(it.class.as_deref()).chain(it.aliases.clone())));
    entries.sort_by_key(|entry| (entry.removed.is_some(), entry.id));
    options.listing.format.print(&entries, || {
        let rows: Vec<Row> = entries.iter().map(row).collect();
        or_nothing(table("", &["ID", "CLASS", "ACCESSOR", "NOTES"], &rows), "services", text)
    })
}

fn entry<'a>(service: &'a Service, links: &Links<'a>) -> Entry<'a> {
    let aliases = links.aliases(service);
    Entry {
        id: &service.id,
        class: &service.class,
        accessors: links.accessors(service),
        aliases: aliases.iter().map(|alias| alias.id.as_str()).collect(),
        listed_aliases: aliases.iter().filter(|alias| !alias.is_inner).map(|alias| alias.id.as_str()).collect(),
        notes: wording::traits(service),
        origin: &service.origin,
        removed: &service.removed,
    }
}

fn row(entry: &Entry<'_>) -> Row {
    let aliases = entry.listed_aliases.iter().map(|id| format!("alias {id}"));
    let removed = entry.removed.as_ref().map(|_| "removed".to_owned());
    let notes: Vec<String> = removed.into_iter().chain(entry.notes.clone()).chain(aliases).collect();
    vec![
        (if entry.removed.is_some() { FAINT } else { NAME }, entry.id.to_owned()),
        (PLAIN, entry.class.clone().unwrap_or_default()),
        (GOOD, entry.accessors.join(", ")),
        (FAINT, notes.join(", ")),
    ]
}
