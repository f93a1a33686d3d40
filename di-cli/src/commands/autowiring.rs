//! `cargo di autowiring`

use clap::Args;
use di_description::Resolution;

use super::{Listing, matches, or_nothing};
use crate::description::wording;
use crate::output::{FAINT, NAME, Outcome, PLAIN, Row, WARNING, table};

#[derive(Args)]
pub struct Options {
    /// List only those with this in the type or in a service's id
    text: Option<String>,
    #[command(flatten)]
    listing: Listing,
}

pub fn run(options: &Options) -> Outcome {
    let (mut types, text) = (options.listing.selection.container()?.autowiring, options.text.as_deref());
    types.retain(|it| matches(text, [&it.ty].into_iter().chain(&it.service).chain(&it.candidates).map(String::as_str)));
    types.sort_by(|one, other| one.ty.cmp(&other.ty));
    options.listing.format.print(&types, || {
        let rows: Vec<Row> = types.iter().map(row).collect();
        or_nothing(table("", &["TYPE", "SERVICE", "WHY"], &rows), "types", text)
    })
}

fn row(resolution: &Resolution) -> Row {
    let (ty, why) = ((PLAIN, resolution.ty.clone()), wording::chosen(resolution.reason));
    match &resolution.service {
        Some(id) => vec![ty, (NAME, id.clone()), (FAINT, why.to_owned())],
        None if resolution.candidates.is_empty() => {
            vec![ty, (WARNING, "none".to_owned()), (FAINT, "its alias leads to no service".to_owned())]
        }
        None => vec![ty, (WARNING, "none".to_owned()), (FAINT, format!("{why}: {}", resolution.candidates.join(", ")))],
    }
}
