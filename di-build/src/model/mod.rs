//! The model: what the user declared, as data, and the loaders that read it. It knows nothing of Rust's types.

pub mod definition;
pub mod load;
pub mod parameters;
pub mod suggestions;
