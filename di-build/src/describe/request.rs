//! How `cargo di` asks: a variable names a folder, which holds the question and takes the answer.

use std::fs;
use std::path::{Path, PathBuf};
use std::sync::LazyLock;

/// The variable that names the folder.
pub const VARIABLE: &str = "DI_DESCRIBE";
/// The file that holds the folder of the package that is asked.
pub const PACKAGE_FILE: &str = "package";
/// The file that holds an environment to use in place of `DI_ENV`, if there is one.
pub const ENVIRONMENT_FILE: &str = "environment";

pub struct Request {
    pub folder: PathBuf,
    pub environment: Option<String>,
}

/// What `cargo di` asks of this build script. No result of an earlier run may stand in for the answer.
pub fn request() -> Option<&'static Request> {
    static REQUEST: LazyLock<Option<Request>> = LazyLock::new(|| {
        let folder = PathBuf::from(std::env::var_os(VARIABLE)?);
        // The build scripts of dependencies see the variable too, and their output is shared with ordinary builds.
        let asked = fs::read_to_string(folder.join(PACKAGE_FILE)).ok()?;
        let environment = fs::read_to_string(folder.join(ENVIRONMENT_FILE)).ok();
        (Path::new(&asked) == std::env::var_os("CARGO_MANIFEST_DIR")?).then_some(Request { folder, environment })
    });
    REQUEST.as_ref()
}
