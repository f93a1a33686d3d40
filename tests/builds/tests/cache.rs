//! A build that reuses the last one writes the same bytes as a clean one.

use std::fs;
use std::path::PathBuf;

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

    /// Builds with the caches and then without, and gives those that the first build used as they were.
    #[track_caller]
    fn reused_after(&self, file: &str, old: &str, new: &str) -> Vec<&'static str> {
        let caches = || ["run", "layout"].map(|name| (name, self.read(&format!("container.{name}.cache"))));
        let before = caches();
        self.application.edit(file, old, new).run();
        let (code, after) = (self.read("container.rs"), caches());

        fs::remove_dir_all(&self.output).unwrap();
        self.application.edit(MAIN, "use", "use").run();
        assert_eq!(code, self.read("container.rs"));
        before.into_iter().filter(|cache| after.contains(cache)).map(|(name, _)| name).collect()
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
