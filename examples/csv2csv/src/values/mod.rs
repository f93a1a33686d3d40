//! Amounts and dates, as people and spreadsheets spell them.

mod amount;
mod date;

pub use amount::{parse_amount, ungrouped};
pub use date::parse_year;
