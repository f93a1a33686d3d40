//! `cargo di tags`

use clap::Args;
use di_description::TagUsage;

use super::{Listing, attributes, or_nothing};
use crate::description::{Links, wording};
use crate::output::{self, FAINT, HEADING, NAME, Outcome, PLAIN, Row, WARNING, paint, table};

#[derive(Args)]
pub struct Options {
    /// Show only this tag, and those that start with it and a colon
    name: Option<String>,
    #[command(flatten)]
    listing: Listing,
}

pub fn run(options: &Options) -> Outcome {
    let container = options.listing.selection.container()?;
    let is_asked =
        |tag: &&TagUsage| options.name.as_ref().is_none_or(|name| *name == tag.name || is_kind_of(tag, name));
    // A pass has sorted all its services into kinds.
    let is_split =
        |tag: &&TagUsage| tag.services.is_empty() && container.tags.iter().any(|it| is_kind_of(it, &tag.name));
    let tags: Vec<&TagUsage> = container.tags.iter().filter(is_asked).filter(|tag| !is_split(tag)).collect();
    if let Some(name) = options.name.as_ref().filter(|_| tags.is_empty()) {
        return Err(output::unknown("tag", name, container.tags.iter().map(|tag| tag.name.as_str()), "cargo di tags"));
    }
    options.listing.format.print(&tags, || {
        let links = Links::of(&container);
        or_nothing(tags.iter().map(|tag| text(tag, &links)).collect::<Vec<_>>().join("\n"), "tags", None)
    })
}

/// As `events.listener:crate::Started` is of `events.listener`.
fn is_kind_of(tag: &TagUsage, name: &str) -> bool {
    tag.name.strip_prefix(name).is_some_and(|rest| rest.starts_with(':'))
}

fn text(tag: &TagUsage, links: &Links<'_>) -> String {
    let consumers = match tag.consumers.as_slice() {
        [] => paint(WARNING, "nothing consumes it"),
        all => paint(FAINT, &format!("consumed by {}", all.join(", "))),
    };
    let rows = tag.services.iter().map(|member| {
        let service = links.service(&member.id);
        let is_removed = service.is_some_and(|service| service.removed.is_some());
        vec![
            (NAME, member.id.clone()),
            (PLAIN, service.map(|service| wording::class(service).to_owned()).unwrap_or_default()),
            (PLAIN, attributes(&member.attributes)),
            (FAINT, member.origin.clone().unwrap_or_default()),
            (WARNING, if is_removed { "removed" } else { "" }.to_owned()),
        ]
    });
    let rows: Vec<Row> = rows.collect();
    let members = if rows.is_empty() { "  no service has it\n".to_owned() } else { table("  ", &[], &rows) };
    format!("{}  {consumers}\n{members}", paint(HEADING, &tag.name))
}
