//! What the index has to assume, rustc checks. A wrong assumption fails the build at the line that it matters to.

use builds::{Application, assert_has};

const MAIN: &str = "src/main.rs";
const SERVICES: &str = "config/services.yaml";

const CHECKS: &str = r#"di_core::include_container!();
pub trait Check: Send + Sync {}
#[cfg(has_auth)] #[derive(di_core::Injectable)] #[di(tag("check"))] pub struct Auth;
#[cfg(has_auth)] impl Check for Auth {}
#[derive(di_core::Injectable)] #[di(public)]
pub struct Gate(#[di(tagged = "check")] Vec<std::sync::Arc<dyn Check>>);
fn main() { print!("{}", Container::init().build().unwrap().gate().0.len()); }
"#;

fn with_source(source: &str) -> Application {
    let application = Application::from_readme();
    application.write(MAIN, source).write(SERVICES, "services:\n  app: { resource: ../src }\n");
    application
}

#[test]
fn a_cfg_that_the_script_prints_itself_is_refused_until_the_builder_sets_it() {
    let application = with_source(CHECKS);
    assert_eq!(application.run(), "0");

    application.edit("build.rs", "fn main() {", r#"fn main() { println!("cargo::rustc-cfg=has_auth");"#);
    assert_has(&application.errors(), &["`cfg(has_auth)` were off", "set_cfg(\"has_auth\")", "src/main.rs:3"]);

    let script = r#"fn main() { di_build::ContainerBuilder::new().set_cfg("has_auth").load("config/services.yaml").generate(); }"#;
    application.write("build.rs", script);
    let run = application.cargo("run", &[]);
    assert!(run.output == "1" && !run.log.contains("warning"), "{run:?}");
}

#[test]
fn debug_assertions_follow_rustc_and_not_the_profiles_name() {
    let application = with_source(&CHECKS.replace("has_auth", "debug_assertions"));
    assert_eq!(application.run(), "1");
    let run = application.cargo("rustc -- -Cdebug-assertions=off", &[]);
    assert!(run.is_success, "{}", run.log);
    let program = builds::target().join("debug/hello");
    assert_eq!(builds::Run::of(&mut application.command(program)).output, "0");
}

#[test]
fn a_feature_that_another_member_turns_on_is_never_missed_in_silence() {
    let application = with_source(
        r#"di_core::include_container!();
        #[derive(di_core::Injectable)] #[di(public)]
        pub struct Gate(#[di(tagged = "check")] Vec<std::sync::Arc<dyn kit::Check>>);
        fn main() { print!("{}", Container::init().build().unwrap().gate().0.len()); }"#,
    );
    let core = builds::checkout().join("di-core");
    application
        .edit("Cargo.toml", "[dependencies]", "[workspace]\nmembers = ['other']\n[dependencies]\nkit.path = 'kit'")
        .write(SERVICES, "services:\n  app: { resource: ../src }\n  kit: { resource: ../kit/src }\n")
        .write("other/Cargo.toml", "[package]\nname = 'other'\n[dependencies]\nkit = { path = '../kit', features = ['auth'] }")
        .write("other/src/lib.rs", "")
        .write("kit/Cargo.toml", format!("[package]\nname = 'kit'\nedition = '2024'\n[features]\nauth = []\n[dependencies]\ndi-core.path = {core:?}"))
        .write(
            "kit/src/lib.rs",
            r#"pub trait Check: Send + Sync {}
            #[cfg(feature = "auth")] #[derive(di_core::Injectable)] #[di(tag("check"))] pub struct Auth;
            #[cfg(feature = "auth")] impl Check for Auth {}"#,
        );
    assert_eq!(application.run(), "0");

    let run = application.cargo("build --workspace", &[]);
    assert!(!run.is_success, "{run:?}");
    assert_has(&run.log, &["`cfg(feature = \"auth\")` in `kit` were off", "kit/src/lib.rs:2"]);

    application.edit("Cargo.toml", "kit.path = 'kit'", "kit = { path = 'kit', features = ['auth'] }");
    assert_eq!(application.run(), "1");
}

#[test]
fn a_signature_that_hides_a_future_or_a_result_fails_the_build() {
    let application = with_source(
        "di_core::include_container!();
        pub struct Pool;
        impl Pool { pub async fn close(&self) {} pub fn check(&self) -> Result<(), std::fmt::Error> { Ok(()) } }
        fn main() {}",
    );
    for (line, lost) in [
        ("shutdown: { method: close, signature: 'fn(&self)' }", "future"),
        ("shutdown: { method: check, signature: 'fn(&self)' }", "`Result`"),
        ("calls: [{ method: close, signature: 'fn(&self)' }]", "future"),
        ("calls: [{ method: check, signature: 'fn(&self)' }]", "`Result`"),
    ] {
        application.write(SERVICES, format!("services:\n  crate::Pool: {{ eager: true, {line} }}\n"));
        assert_has(&application.errors(), &[lost, "config/services.yaml:2"]);
    }
}

#[test]
fn a_service_whose_impl_a_derive_makes_is_not_passed_over_in_silence() {
    let application = with_source(
        r#"di_core::include_container!();
        pub trait Check: Send + Sync {}
        #[derive(di_core::Injectable, maker::Guard)] pub struct Auth;
        #[derive(di_core::Injectable)] #[di(public)]
        pub struct Gate(#[di(tagged = "check")] Vec<std::sync::Arc<dyn Check>>);
        fn main() { print!("{}", Container::init().build().unwrap().gate().0.len()); }"#,
    );
    let rule = "services:\n  _instanceof: { crate::Check: { tags: [check] } }\n  app: { resource: ../src }\n";
    application
        .edit("Cargo.toml", "[dependencies]", "[dependencies]\nmaker.path = 'maker'")
        .write(SERVICES, rule)
        .write("maker/Cargo.toml", "[package]\nname = 'maker'\nedition = '2024'\n[lib]\nproc-macro = true")
        .write(
            "maker/src/lib.rs",
            r#"use proc_macro::TokenStream;
            #[proc_macro_derive(Guard)] pub fn guard(_: TokenStream) -> TokenStream { "".parse().unwrap() }"#,
        );
    assert_eq!(application.run(), "0");

    application.edit("maker/src/lib.rs", "\"\"", "\"impl Check for Auth {}\"");
    assert_has(&application.errors(), &["`crate::Auth` implements `crate::Check`", "src/main.rs:3"]);

    application.edit(MAIN, "pub struct Auth", "#[di(tag(\"check\"))] pub struct Auth");
    assert_eq!(application.run(), "1");
}

#[test]
fn a_hidden_impl_is_caught_whatever_would_have_taken_its_service() {
    let application = with_source("");
    let maker = r#"use proc_macro::TokenStream;
        #[proc_macro_derive(Guard)]
        pub fn guard(_: TokenStream) -> TokenStream { "impl Check for Auth {} impl On<u8> for Auth {}".parse().unwrap() }"#;
    application
        .edit("Cargo.toml", "[dependencies]", "[dependencies]\nmaker.path = 'maker'")
        .write("maker/Cargo.toml", "[package]\nname = 'maker'\nedition = '2024'\n[lib]\nproc-macro = true")
        .write("maker/src/lib.rs", maker);
    let write = |rule: &str, module: &str, rest: &str| {
        let source = format!(
            "pub trait Check: Send + Sync {{}} pub trait On<E: Copy> {{}} pub trait Off<E: Copy> {{}} fn main() {{}}
            mod inner {{ use super::*; #[derive(di_core::Injectable, maker::Guard)] #[di(tag(\"other\"))] struct Auth; {module} }}
            {rest}"
        );
        let rules = format!("services:\n  _instanceof: {{ {rule} }}\n  app: {{ resource: ../src }}\n");
        application.write(MAIN, source).write(SERVICES, rules);
    };
    let include = "di_core::include_container!();";

    write("crate::Check: { tags: [check] }", include, "");
    assert_has(&application.errors(), &["`crate::inner::Auth` implements `crate::Check`", "src/main.rs:2"]);

    write("crate::On: { tags: [check] }, crate::Off: { tags: [off] }", include, "");
    let errors = application.errors();
    assert!(errors.contains("implements `crate::On`") && !errors.contains("crate::Off"), "{errors}");

    let user = "#[derive(di_core::Injectable)] #[di(public)] pub struct Gate(Option<std::sync::Arc<dyn Check>>);";
    write("", &format!("{include} {user}"), "");
    assert_has(&application.errors(), &["implements `crate::Check`", "pass it to `crate::inner::Gate`"]);

    write("crate::Check: { tags: [check] }", "", include);
    let run = application.cargo("build", &[]);
    assert!(run.is_success, "{}", run.log);
    assert_has(&run.log, &["can't see whether `crate::inner::Auth` implements `crate::Check`"]);
}
