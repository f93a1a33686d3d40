//! What both halves must call alike.

/// The slice that describes the program and its commands. It has none of the application's services.
pub const LISTING: &str = "console";

pub fn slice_of(command: &str) -> String {
    format!("{LISTING}:{command}")
}
