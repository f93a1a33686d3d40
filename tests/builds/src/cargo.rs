//! Runs Cargo on a throwaway package, as a user would.

use std::ffi::OsStr;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::{Mutex, MutexGuard, PoisonError};

use crate::Package;

/// One package that depends on this checkout. They share a target folder, so only one exists at a time.
pub struct Application {
    package: Package,
    _alone: MutexGuard<'static, ()>,
}

/// How a command ended.
#[derive(Debug)]
pub struct Run {
    /// Whether it exited with 0.
    pub is_success: bool,
    /// What the program printed.
    pub output: String,
    /// What Cargo and rustc printed.
    pub log: String,
}

impl Run {
    /// Runs a command to its end.
    pub fn of(command: &mut Command) -> Self {
        let ended = command.output().unwrap();
        let text = |bytes: Vec<u8>| String::from_utf8(bytes).unwrap().replace('\r', "");
        Self { is_success: ended.status.success(), output: text(ended.stdout), log: text(ended.stderr) }
    }
}

/// The root of this checkout.
pub fn checkout() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).ancestors().nth(2).unwrap().to_owned()
}

/// The code that follows this line of a page, with `../di/` leading to this checkout.
pub fn code_after(page: &str, line: &str) -> String {
    let (page, root) = (page.replace('\r', ""), checkout().to_str().unwrap().replace('\\', "/"));
    let (_, block) = page.split_once(&format!("{line}\n\n```")).unwrap();
    let code = block.split_once('\n').unwrap().1.split_once("```").unwrap().0;
    code.replace("../di/", &format!("{root}/"))
}

/// The target folder that all applications share.
pub fn target() -> PathBuf {
    let outer = std::env::var_os("CARGO_TARGET_DIR").map_or(checkout().join("target"), PathBuf::from);
    checkout().join(outer).join("applications")
}

impl Application {
    /// A folder with only a lock file. With this checkout's versions, nothing needs to be downloaded.
    pub fn empty() -> Self {
        static ALONE: Mutex<()> = Mutex::new(());
        let application =
            Self { _alone: ALONE.lock().unwrap_or_else(PoisonError::into_inner), package: Package::empty() };
        application.write("Cargo.lock", std::fs::read(checkout().join("Cargo.lock")).unwrap());
        application
    }

    /// The four files of the README's first container.
    pub fn from_readme() -> Self {
        let application = Self::empty();
        for file in ["Cargo.toml", "build.rs", "config/services.yaml", "src/main.rs"] {
            application.copy_block(include_str!("../../../README.md"), file);
        }
        application
    }

    /// Writes the file that a page shows under its name.
    pub fn copy_block(&self, page: &str, file: &str) {
        self.write(file, code_after(page, &format!("`{file}`:")));
    }

    /// Replaces text that must be in the file.
    pub fn edit(&self, file: &str, old: &str, new: &str) -> &Self {
        let text = std::fs::read_to_string(self.path(file)).unwrap();
        assert!(text.contains(old), "{file} lacks {old}");
        self.write(file, text.replacen(old, new, 1));
        self
    }

    /// A program that runs in the package, and whose calls of Cargo use the shared target folder.
    pub fn command(&self, program: impl AsRef<OsStr>) -> Command {
        let mut command = Command::new(program);
        command.current_dir(self.path("")).env_remove("DI_ENV").env_remove("SMTP_HOST");
        command.env("CARGO_TARGET_DIR", target());
        command.envs([("CARGO_NET_OFFLINE", "true"), ("CARGO_TERM_COLOR", "never"), ("CARGO_TERM_QUIET", "false")]);
        // Neither debug information nor optimization matters here, and both take time.
        command.envs([("CARGO_PROFILE_DEV_DEBUG", "false"), ("CARGO_PROFILE_RELEASE_OPT_LEVEL", "0")]);
        command
    }

    /// Runs Cargo with these arguments and variables.
    pub fn cargo(&self, arguments: &str, variables: &[(&str, &str)]) -> Run {
        Run::of(self.command(env!("CARGO")).args(arguments.split(' ')).envs(variables.iter().copied()))
    }

    /// What `cargo run` prints. It must succeed.
    #[track_caller]
    pub fn run(&self) -> String {
        let run = self.cargo("run", &[]);
        assert!(run.is_success, "{}", run.log);
        run.output
    }

    /// What `cargo build` says. It must fail.
    #[track_caller]
    pub fn errors(&self) -> String {
        let run = self.cargo("build", &[]);
        assert!(!run.is_success && !run.log.contains("panicked at"), "{}", run.log);
        run.log
    }
}

impl std::ops::Deref for Application {
    type Target = Package;

    fn deref(&self) -> &Package {
        &self.package
    }
}
