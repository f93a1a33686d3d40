//! The build script's end of `cargo di`: reads the tool's request, and writes the answer.

use std::path::{Path, PathBuf};
use std::sync::LazyLock;
use std::{env, fs};

use di_description::Description;
use di_description::request::{ANSWER_EXTENSION, ENVIRONMENT_FILE, PACKAGE_FILE, VARIABLE};

use crate::model::lookups::Lookups;

pub struct Request {
    /// The folder that takes the answers.
    folder: PathBuf,
    /// The environment to use in place of `DI_ENV`.
    pub environment: Option<String>,
    /// Shared by all containers of the script, since a parameter that one of them uses is not unused.
    pub lookups: Lookups,
}

/// What `cargo di` asks of this build script, or `None` in an ordinary build. No result of an earlier run may stand in
/// for the answer.
pub fn request() -> Option<&'static Request> {
    static REQUEST: LazyLock<Option<Request>> = LazyLock::new(Request::read);
    REQUEST.as_ref()
}

impl Request {
    fn read() -> Option<Self> {
        let folder = PathBuf::from(env::var_os(VARIABLE)?);
        let asked_package = fs::read_to_string(folder.join(PACKAGE_FILE)).ok()?;
        // The build scripts of dependencies see the variable too, and their output is shared with ordinary builds.
        if Path::new(&asked_package) != env::var_os("CARGO_MANIFEST_DIR")? {
            return None;
        }
        let environment = fs::read_to_string(folder.join(ENVIRONMENT_FILE)).ok();
        Some(Self { folder, environment, lookups: Lookups::noting() })
    }

    /// Hands the tool the description of one container.
    pub fn answer(&self, description: &Description) {
        // Files are numbered, since a container's name may be any text.
        let number = self.folder.read_dir().map_or(0, Iterator::count);
        let file = self.folder.join(format!("{number:04}.{ANSWER_EXTENSION}"));
        // An error stops Cargo once the script has ended: it compiles nothing more, and reruns the script next time.
        match fs::write(file, description.to_json()) {
            Ok(()) => println!("cargo::error=stopped, since `cargo di` has its answer"),
            Err(problem) => println!("cargo::error=cannot answer `cargo di`: {problem}"),
        }
    }
}
