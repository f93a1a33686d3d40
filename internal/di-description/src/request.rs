//! How `cargo di` asks: a variable names a folder, which holds the question and takes the answers.

/// The variable that names the folder.
pub const VARIABLE: &str = "DI_DESCRIBE";
/// The file that holds the folder of the package that is asked.
pub const PACKAGE_FILE: &str = "package";
/// The file that holds an environment to use in place of `DI_ENV`, if there is one.
pub const ENVIRONMENT_FILE: &str = "environment";
/// The extension of the answers. Each container has one, and their names sort in the order of writing.
pub const ANSWER_EXTENSION: &str = "json";

/// If this file exists, the script only writes into it how it was started, and ends. That is a JSON array: the script's
/// path, and then the name and the value of each variable.
pub const LAUNCH_FILE: &str = "launch";
/// If this file exists, an editor asks, and the answer leaves out what that has no use for. It is a JSON object, with the
/// unsaved text of each file by its canonical path.
pub const UNSAVED_FILE: &str = "unsaved";
/// The file in which an editor names the Rust files that don't parse, one on each line.
pub const BROKEN_FILE: &str = "broken";
