//! Cuts Rust into items without parsing them. A build script is unoptimized, so `syn` gets only the items that are used.

mod attribute;
mod item;
pub mod lexical;
pub mod plain;
mod text;
mod tokens;

pub use attribute::Attribute;
pub use item::{Keyword, RawItem, item_end, split_items};
pub use text::{Excerpt, TextBuilder};
pub use tokens::{FRAGMENT_END, FRAGMENT_START, Kind, Tokens};
