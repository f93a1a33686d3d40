//! `cargo di parameters`

use clap::Args;

use super::{Listing, matches, or_nothing};
use crate::output::{FAINT, NAME, Outcome, PLAIN, Row, table};

#[derive(Args)]
pub struct Options {
    /// List only those with this in their name
    text: Option<String>,
    #[command(flatten)]
    listing: Listing,
}

pub fn run(options: &Options) -> Outcome {
    let (mut parameters, text) = (options.listing.selection.container()?.parameters, options.text.as_deref());
    parameters.retain(|parameter| matches(text, [parameter.name.as_str()]));
    parameters.sort_by(|one, other| one.name.cmp(&other.name));
    options.listing.format.print(&parameters, || {
        let rows = parameters.iter().map(|parameter| {
            let origin = parameter.origin.as_deref().unwrap_or("built in");
            vec![(NAME, parameter.name.clone()), (PLAIN, parameter.text.clone()), (FAINT, origin.to_owned())]
        });
        or_nothing(table("", &["NAME", "VALUE", "ORIGIN"], &rows.collect::<Vec<Row>>()), "parameters", text)
    })
}
