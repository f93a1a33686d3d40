//! The build script's end of `cargo di`: reads the tool's request, and writes the answer.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::sync::LazyLock;
use std::{env, fs};

use di_description::request::{
    ANSWER_EXTENSION, BROKEN_FILE, ENVIRONMENT_FILE, LAUNCH_FILE, PACKAGE_FILE, UNSAVED_FILE, VARIABLE,
};
use di_description::{Description, Json};

use crate::model::lookups::Lookups;

pub struct Request {
    /// The folder that takes the answers.
    folder: PathBuf,
    /// The environment to use in place of `DI_ENV`.
    pub environment: Option<String>,
    /// If an editor asks, the texts that it has yet to save.
    pub unsaved: Option<BTreeMap<PathBuf, String>>,
    /// The names of the Rust files that the editor has found not to parse.
    pub broken: Vec<String>,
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
        if folder.join(LAUNCH_FILE).exists() {
            tell_launch(&folder.join(LAUNCH_FILE));
        }
        let environment = fs::read_to_string(folder.join(ENVIRONMENT_FILE)).ok();
        let unsaved = fs::read_to_string(folder.join(UNSAVED_FILE)).ok().map(|text| read_unsaved(&text));
        let broken =
            fs::read_to_string(folder.join(BROKEN_FILE)).unwrap_or_default().lines().map(str::to_owned).collect();
        Some(Self { folder, environment, unsaved, broken, lookups: Lookups::noting() })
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

/// The language server then runs the script itself, so Cargo's lock is free again at once.
fn tell_launch(file: &Path) -> ! {
    let mut words = vec![Json::from(env::current_exe().unwrap_or_default().to_string_lossy())];
    for (name, value) in env::vars_os() {
        if let (Some(name), Some(value)) = (name.to_str(), value.to_str()) {
            words.extend([Json::from(name), Json::from(value)]);
        }
    }
    if let Err(problem) = fs::write(file, Json::Array(words).to_string()) {
        eprintln!("cannot answer `cargo di`: {problem}");
    }
    std::process::exit(1)
}

fn read_unsaved(text: &str) -> BTreeMap<PathBuf, String> {
    let mut texts = BTreeMap::new();
    if let Ok(Json::Object(files)) = text.parse() {
        for (path, text) in files {
            texts.insert(PathBuf::from(path), text.as_str().unwrap_or_default().to_owned());
        }
    }
    texts
}
