//! How `cargo di` asks: a variable names a folder, which holds the question and takes the answers.

/// The variable that names the folder.
pub const VARIABLE: &str = "DI_DESCRIBE";
/// The file that holds the folder of the package that is asked.
pub const PACKAGE_FILE: &str = "package";
/// The file that holds an environment to use in place of `DI_ENV`, if there is one.
pub const ENVIRONMENT_FILE: &str = "environment";
/// The extension of the answers. Each container has one, and their names sort in the order of writing.
pub const ANSWER_EXTENSION: &str = "json";
