//! Finds the names in service files and attributes, each with its exact place.
//!
//! The build's own readers stop at the first fault, and keep only meanings. These readers accept any text, since a file
//! in an editor is half typed most of the time. They report nothing: what is an error is for the build to say.

mod file;
mod outline;
mod paths;
mod rust;
mod scalar;
mod scanner;
mod text;
mod xml;
mod yaml;

pub use file::{File, Language};
pub use outline::{Callable, Definition, Gap, Kind, Mention, Outline, Owner, Role, Room, Slot, SlotKey};
pub use paths::{is_type, is_word_character, path_at, paths_in};
pub use rust::{field_name, fields_of};
pub use scalar::{Edit, Quoting, Span};
pub use text::Text;

/// Stands at the cursor while a file is read for completion, so that there is a name even where nothing is typed yet.
pub const CURSOR: &str = "__cursor__";
