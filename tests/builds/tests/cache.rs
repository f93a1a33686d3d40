//! A build that reuses the last one writes the same bytes as a clean one.

use std::fs::{self, File};
use std::path::PathBuf;
use std::time::UNIX_EPOCH;

use builds::Application;

const MAIN: &str = "src/main.rs";

struct Built {
    application: Application,
    output: PathBuf,
}

impl Built {
    /// Both kinds of place are below a function body: that of a service, and that of a run-time value.
    fn new() -> Self {
        let application = Application::from_readme();
        application.edit(MAIN, "%sender%", "%env(default:sender:SENDER)%");
        application.edit(MAIN, "fn main()", "fn main() { print!(env!(\"OUT_DIR\")) }\nfn unused()");
        Self { output: PathBuf::from(application.run()).join("di"), application }
    }

    fn read(&self, file: &str) -> String {
        fs::read_to_string(self.output.join(file)).unwrap()
    }

    fn cache(&self, name: &str) -> PathBuf {
        self.output.join(format!("container.{name}.cache"))
    }

    /// Builds with the caches and then without, and gives those that the first build didn't write again.
    #[track_caller]
    fn reused_after(&self, file: &str, old: &str, new: &str) -> Vec<&'static str> {
        // A cache that is never read would be written with the same bytes, so only its time tells.
        let mut caches = vec!["run", "layout"];
        for name in &caches {
            File::options().write(true).open(self.cache(name)).unwrap().set_modified(UNIX_EPOCH).unwrap();
        }
        self.application.edit(file, old, new).run();
        caches.retain(|name| self.cache(name).metadata().unwrap().modified().unwrap() == UNIX_EPOCH);
        self.assert_is_as_if_clean();
        caches
    }

    #[track_caller]
    fn assert_is_as_if_clean(&self) {
        let code = self.read("container.rs");
        fs::remove_dir_all(&self.output).unwrap();
        self.application.edit(MAIN, "use", "use").run();
        assert_eq!(code, self.read("container.rs"));
    }
}

#[test]
fn a_cached_build_gives_the_bytes_of_a_clean_one() {
    let built = Built::new();
    let longer_body = format!("{}        println!", "        // é\n".repeat(100));
    assert_eq!(built.reused_after(MAIN, "        println!", &longer_body), ["run", "layout"]);
    let code = built.read("container.rs");
    assert!(code.contains("src/main.rs:129") && code.contains("src/main.rs:131:"), "{code}");

    assert_eq!(built.reused_after(MAIN, "struct Smtp", "fn added() {}\nstruct Smtp"), ["layout"]);
    assert_eq!(built.reused_after("config/services.yaml", "services:", "\nservices:"), ["layout"]);
    assert_eq!(built.reused_after(MAIN, "port: u16", "port: u32"), [""; 0]);
}

#[test]
fn the_code_comes_from_the_cache_that_is_reused() {
    let built = Built::new();
    for (name, old, new) in [("run", "println!", "print!"), ("layout", "struct Smtp", "fn added() {}\nstruct Smtp")] {
        // As long as the words that it replaces, so that the cache stays well formed.
        let mark = format!("{name:-<9}");
        let marked = fs::read_to_string(built.cache(name)).unwrap().replace("Generated", &mark);
        fs::write(built.cache(name), marked).unwrap();
        built.application.edit(MAIN, old, new).run();
        assert!(built.read("container.rs").starts_with(&format!("// {mark} by di-build")), "{name}");
    }
}

#[test]
#[cfg(unix)]
fn a_link_that_leads_elsewhere_ends_the_reuse() {
    let built = Built::new();
    let link = built.application.path("config/services.yaml");
    for target in ["config/one.yaml", "config/two.yaml"] {
        fs::copy(&link, built.application.path(target)).unwrap();
    }
    for target in ["config/one.yaml", "config/two.yaml"] {
        fs::remove_file(&link).unwrap();
        std::os::unix::fs::symlink(built.application.path(target), &link).unwrap();
        built.application.edit(MAIN, "use", "use").run();
        assert!(built.read("container.rs").contains(&format!("from `{target}:")), "{target}");
    }
    built.assert_is_as_if_clean();
}

/// `own.txt` and the variable `OWN` say what the pass does.
const WITH_PASS: &str = r#"
fn main() {
    let mut container = di_build::ContainerBuilder::new();
    container.add_bundle(log_bundle::LogBundle).load("config/services.yaml").add_pass(pass).generate();
}

fn pass(container: &mut di_build::ContainerBuilder) -> Result<(), di_build::Error> {
    println!("cargo::rerun-if-changed=own.txt\ncargo::rerun-if-env-changed=OWN");
    let own = std::fs::read_to_string("own.txt").unwrap() + &std::env::var("OWN").unwrap_or_default();
    let line = container.definition("crate::Newsletter")?.origin().position().unwrap().0;
    let port = match own.split_whitespace().last().unwrap() {
        "line" => line,
        "in-tests" if container.has("crate::Fake") => 1,
        word => word.parse().unwrap_or(25),
    };
    container.definition_mut("smtp")?.set_argument("$port", port as u16).set_public(true);
    Ok(())
}
"#;

#[test]
fn a_script_with_a_pass_is_reused_while_the_pass_does_the_same() {
    let built = Built::new();
    let bundle = format!("log-bundle = {{ path = {:?}", builds::checkout().join("tests/bundles/log"));
    built.application.write("build.rs", WITH_PASS).write("own.txt", "25").write(".cargo/config.toml", "[env]");
    built
        .application
        .edit("Cargo.toml", "[dependencies]", &format!("[dependencies]\n{bundle} }}"))
        .edit("Cargo.toml", "[build-dependencies]", &format!("[build-dependencies]\n{bundle}, features = ['build'] }}"))
        .edit("config/services.yaml", "services:", "log: { prefix: a }\nservices:")
        .edit(
            MAIN,
            "struct Smtp",
            "#[cfg(test)]\n#[derive(Injectable)]\n#[di(tag(\"fake\"))]\nstruct Fake;\nstruct Smtp",
        );
    let built = Built { output: PathBuf::from(built.application.run()).join("di"), ..built };
    let is_reused = |file: &str, old: &str, new: &str| built.reused_after(file, old, new).contains(&"run");
    let is_reused_with_longer_body = || is_reused(MAIN, "        println!", "\n        println!");

    assert!(is_reused_with_longer_body());
    assert!(is_reused("own.txt", "25", "unread 25"));
    assert!(!is_reused("own.txt", "25", "in-tests"));
    assert!(built.read("container.rs").contains("#[cfg(test)]"));
    assert!(!is_reused("own.txt", "in-tests", "line"));
    assert!(!is_reused_with_longer_body());

    built.application.edit(".cargo/config.toml", "[env]", "[env]\nOWN = ' 4321'");
    assert!(!is_reused(MAIN, "use", "use"));
    assert!(built.read("container.rs").contains("4321"));
}

#[test]
fn entries_are_reused_with_the_default_container() {
    let built = Built::new();
    built.application.edit(MAIN, "#[di(public)]", "#[di(public, entry = \"mail\")]");
    built
        .application
        .edit(MAIN, "trait Mailer", "mod mail { di_core::include_container!(\"mail\"); }\ntrait Mailer")
        .run();
    let before = built.read("mail.rs");

    built.application.edit(MAIN, "        println!", "\n        println!").run();
    let reused = built.read("mail.rs");
    assert_eq!(built.reused_after(MAIN, "use", "use"), ["run", "layout"]);
    assert!(reused != before && reused == built.read("mail.rs"));
}

#[test]
fn a_warning_follows_the_source_that_it_quotes() {
    let Built { application, .. } = Built::new();
    application.edit(
        "config/services.yaml",
        "    arguments:",
        "    deprecated: { package: app, version: '2' }\n    arguments:",
    );
    for line in 30..32 {
        let log = application.cargo("build", &[]).log;
        assert!(log.contains("[DI0208]") && log.contains(&format!("src/main.rs:{line}:")), "{log}");
        application.edit(MAIN, "        println!", "\n        println!");
    }
}
