//! `cargo di expand`

use clap::Args;

use crate::description::wording;
use crate::output::{self, Outcome, refusal};
use crate::project::Selection;

#[derive(Args)]
pub struct Options {
    #[command(flatten)]
    selection: Selection,
}

pub fn run(options: &Options) -> Outcome {
    let container = options.selection.container_as_it_is(&options.selection.package()?)?;
    let code = container.code.as_ref().ok_or_else(|| {
        let problem = refusal("no code is generated while the wiring has errors", "fix the errors above");
        wording::errors(&container) + &problem.to_string()
    })?;
    output::print_verbatim(code)
}
