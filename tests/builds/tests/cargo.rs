//! The README's package, outside the workspace and through Cargo itself: reruns, environments and failed builds.

use builds::{Application, assert_has};

const MAIN: &str = "src/main.rs";
const SERVICES: &str = "config/services.yaml";

#[track_caller]
fn assert_fresh(application: &Application) {
    let log = application.cargo("build", &[]).log;
    assert!(log.contains("Finished") && !log.contains("Compiling") && !log.contains("warning"), "{log}");
}

fn count_errors(log: &str) -> usize {
    log.lines().filter(|line| line.starts_with("error") && !line.contains("could not compile")).count()
}

#[test]
fn the_readme_runs_and_a_second_build_compiles_nothing() {
    let application = Application::from_readme();
    assert_eq!(application.run(), "news@example.test via localhost:25: Hello\n");
    assert_fresh(&application);

    let run = application.cargo("run", &[("SMTP_HOST", "relay")]);
    assert!(run.output.contains("via relay:25") && !run.log.contains("Compiling"), "{run:?}");
}

#[test]
#[cfg(unix)]
fn a_container_without_settings_links_no_code_for_them() {
    let application = Application::from_readme();
    application.run();
    let program = builds::target().join("debug/hello");
    let symbols = String::from_utf8_lossy(&std::fs::read(program).unwrap()).into_owned();
    assert!(symbols.contains("5Setup4read"), "the names in this binary can't be searched");
    for name in ["di_config", "di_source", "9AllLoaded4load", "8Settings7request"] {
        assert!(!symbols.contains(name), "{name}");
    }
}

#[test]
fn each_kind_of_change_reruns_the_script() {
    let application = Application::from_readme();
    let imports = "imports: [{ resource: 'more/*.yaml' }, { resource: local/own.yaml, ignore_errors: not_found }]";
    application.edit(SERVICES, "parameters:\n  sender: news@example.test", &format!("{imports}\nparameters:"));
    application.write("config/more/a.yaml", "parameters: { sender: first }");
    assert_has(&application.run(), &["first via"]);
    assert_fresh(&application);

    application.edit("config/more/a.yaml", "first", "edited");
    assert_has(&application.run(), &["edited via"]);
    application.write("config/more/b.yaml", "parameters: { sender: matched }");
    assert_has(&application.run(), &["matched via"]);
    application.write("config/local/own.yaml", "parameters: { sender: appeared }");
    assert_has(&application.run(), &["appeared via"]);

    application.edit(MAIN, "fn new(host: &str, port: u16)", "fn new(port: u64, host: String)");
    application.write("src/extra.rs", "#[derive(Debug, di_core::Injectable)] #[di(public)] pub struct Extra;");
    application.edit(MAIN, "use std", "mod extra;\nuse std");
    application.edit(MAIN, "    Ok(())", "    println!(\"{:?}\", container.extra());\n    Ok(())");
    assert_has(&application.run(), &["localhost:25", "Extra"]);
    assert_fresh(&application);
}

#[test]
fn the_environment_follows_the_profile_unless_it_is_set() {
    let application = Application::from_readme();
    application.edit(SERVICES, "news@example.test", "'%kernel.environment%'");
    assert_has(&application.run(), &["dev via"]);
    assert_has(&application.cargo("run", &[("DI_ENV", "staging")]).output, &["staging via"]);
    assert_has(&application.cargo("run --release", &[]).output, &["prod via"]);
}

#[test]
fn wiring_errors_and_rustcs_own_show_together_and_nothing_follows_from_them() {
    let application = Application::from_readme();
    application.edit(SERVICES, "$port: 25", "$port: 70000").edit(
        MAIN,
        "    Ok(())",
        "    let _: u8 = \"\";\n    Ok(())",
    );
    let log = application.errors();
    assert_has(&log, &["error[DI0308]", "config/services.yaml:10:52", "src/main.rs:5:1", "error[E0308]"]);
    assert_eq!(count_errors(&log), 2, "{log}");

    application.edit(SERVICES, "70000", "7000").edit(MAIN, "let _: u8 = \"\";", "");
    assert_has(&application.run(), &["localhost:7000"]);
}

#[test]
fn a_file_that_cannot_be_read_is_the_only_error() {
    let application = Application::from_readme();
    application.edit(SERVICES, "'@smtp'", "@smtp");
    let log = application.errors();
    assert_has(&log, &["error[DI0002]", "config/services.yaml:11:"]);
    assert_eq!(count_errors(&log), 1, "{log}");
}

#[test]
fn without_an_include_the_script_itself_fails() {
    let application = Application::from_readme();
    application.write(MAIN, "fn main() {}").write(SERVICES, "services: { crate::Gone: { public: true } }");
    assert_has(&application.errors(), &["failed to run custom build command", "error[DI0302]"]);
}

#[test]
fn source_that_does_not_parse_is_left_to_rustc() {
    let application = Application::from_readme();
    application.edit(MAIN, "    address: String,", "    address String,");
    let log = application.errors();
    assert_has(&log, &["expected `:`", "src/main.rs:12:"]);
    assert!(!log.contains("DI0302") && !log.contains("custom build command"), "{log}");
}

#[test]
fn a_misused_attribute_is_an_error_on_its_own_tokens() {
    let application = Application::from_readme();
    application.edit(MAIN, "#[di(public)]", "#[di(pubic)]");
    assert_has(&application.errors(), &["src/main.rs:28:6", "`public`"]);
}

#[test]
fn a_misused_factory_is_an_error_on_its_own_tokens() {
    let application = Application::from_readme();
    let misuses = [
        ("#[factory(egaer)] fn a() -> u8 { 0 }", "egaer", "`eager`"),
        ("#[factory] fn b(#[di(default)] it: u8) -> u8 { it }", "default", "`default`"),
        ("#[factory] fn nothing() {}", "nothing", "add `-> Type`"),
        ("#[factory] struct Plain;", "Plain", "derive `Injectable`"),
        ("impl Plain { #[factory] fn c(&self) -> u8 { 0 } }", "&self", "can't take `self`"),
        ("#[derive(di_core::Injectable)] #[di(split)] struct Pair;", "split", "`split`"),
    ];
    application.write(MAIN, misuses.map(|it| it.0).join("\n") + "\nuse di_core::factory;\nfn main() {}");
    let log = application.errors();
    for (line, (code, culprit, advice)) in misuses.into_iter().enumerate() {
        let place = format!("src/main.rs:{}:{}\n", line + 1, code.find(culprit).unwrap() + 1);
        assert!(log.split("\nerror").any(|it| it.contains(&place) && it.contains(advice)), "{code}: {log}");
    }
}

#[test]
fn a_mismatch_that_only_rustc_sees_leads_to_the_definition() {
    let application = Application::from_readme();
    let blind =
        "  lock: { class: std::sync::Barrier, public: true, signature: 'fn(n: bool) -> Self', arguments: [true] }";
    application.edit(SERVICES, "services:\n", &format!("services:\n{blind}\n"));
    assert_has(&application.errors(), &["error[E0308]", "// config/services.yaml:6"]);
}

#[test]
fn a_warning_is_shown_and_the_build_goes_on() {
    let application = Application::from_readme();
    application.edit(
        SERVICES,
        "    arguments:",
        "    deprecated: { package: app, version: '2', message: '%service_id% is old' }\n    arguments:",
    );
    let run = application.cargo("run", &[]);
    assert!(run.is_success, "{}", run.log);
    assert_has(&run.log, &["warning: hello", "[DI0208]", "smtp is old"]);
}

#[test]
fn a_binary_can_hold_the_container_of_its_librarys_types() {
    let application = Application::from_readme();
    application.write("src/lib.rs", "#[derive(Debug, di_core::Injectable)] #[di(public)] pub struct Clock;");
    application.edit(MAIN, "    Ok(())", "    println!(\"{:?}\", container.clock());\n    Ok(())");
    assert_has(&application.run(), &["Hello", "Clock"]);
}

#[test]
fn code_from_another_version_says_so() {
    let application = Application::from_readme();
    let forge = "; let file = std::env::var(\"OUT_DIR\").unwrap() + \"/di/container.rs\";
        let code = std::fs::read_to_string(&file).unwrap();
        std::fs::write(file, code.replace(\"has_version(\\\"\", \"has_version(\\\"9\")).unwrap();";
    application.edit("build.rs", ";", forge);
    assert_has(&application.errors(), &["this container was generated by di-build", "use di-core"]);
}

#[test]
fn files_beside_the_main_one_are_loaded_as_soon_as_they_exist() {
    let application = Application::from_readme();
    application.edit(SERVICES, "  sender: news@example.test\n", "");
    application.write("config/packages/mail.yaml", "parameters: { sender: package }");
    assert_has(&application.run(), &["package via"]);
    application.write("config/services_dev.yaml", "parameters: { sender: developer }");
    assert_has(&application.run(), &["developer via"]);
    assert_fresh(&application);
    assert_has(&application.cargo("run", &[("DI_ENV", "test")]).output, &["package via"]);
}

/// To the build script, a patched dependency looks like one from git or a registry: it has no path.
#[test]
fn the_manuals_bundle_works_under_another_name_and_without_a_path() {
    let application = Application::from_readme();
    for file in ["greeter/Cargo.toml", "greeter/src/lib.rs", "greeter/src/bundle.rs"] {
        application.copy_block(include_str!("../../../docs/bundles.md"), file);
    }
    let dependency = "hi = { package = 'greeter', version = '0.1'";
    application.edit(
        "Cargo.toml",
        "[dependencies]",
        &format!("[patch.crates-io]\ngreeter.path = 'greeter'\n[dependencies]\n{dependency} }}"),
    );
    application.edit(
        "Cargo.toml",
        "[build-dependencies]",
        &format!("[build-dependencies]\n{dependency}, features = ['build'] }}"),
    );
    application.write("build.rs", "fn main() {
        di_build::ContainerBuilder::new().add_bundle(hi::GreeterBundle).load_project(\"config/services.yaml\").generate();
    }");
    application.write("config/packages/greeter.yaml", "greeter: { word: Howdy }");
    application.edit(
        MAIN,
        "    Ok(())\n}",
        "    println!(\"{}\", container.greeter().greet(\"you\"));\n    Ok(())\n}
        #[derive(Injectable)] struct Loud;
        impl hi::Flourish for Loud { fn apply(&self, text: String) -> String { text + \"!\" } }",
    );
    assert_has(&application.run(), &["Howdy, you!"]);
    assert_fresh(&application);
}

#[test]
fn the_process_wins_over_a_file_and_loses_to_the_program() {
    let application = Application::from_readme();
    let host = |variables| application.cargo("run", variables).output;
    application.write(".env", "SMTP_HOST=file");
    application.edit(MAIN, "init()", "init().env_file(\".env\")");
    assert_has(&host(&[]), &["via file"]);
    assert_has(&host(&[("SMTP_HOST", "process")]), &["via process"]);
    application.edit(MAIN, "init()", "init().env_source(|_| Some(\"source\".into()))");
    assert_has(&host(&[("SMTP_HOST", "process")]), &["via source"]);
}

#[test]
fn a_chain_too_deep_for_rustc_gets_a_warning_whose_fix_works() {
    let application = Application::from_readme();
    let chain = |length: usize| {
        let link = |n| format!("#[derive(di_core::Injectable)] pub struct S{n}(pub std::sync::Arc<S{}>);\n", n + 1);
        let end = format!("#[derive(di_core::Injectable)] pub struct S{length};\ndi_core::include_container!();");
        application.write(MAIN, (1..length).map(link).collect::<String>() + &end + "\nfn main() {}");
        application.cargo("check", &[])
    };
    application.write(SERVICES, "services: { app: { resource: ../src }, top: { alias: crate::S1, public: true } }");
    let short = chain(56);
    assert!(short.is_success && !short.log.contains("DI0406"), "{}", short.log);
    assert_has(&chain(100).log, &["`crate::S1` holds a chain of 100", "#![recursion_limit = \"512\"]"]);
    let fixed = application.edit(MAIN, "#[derive", "#![recursion_limit = \"512\"]\n#[derive").cargo("check", &[]);
    assert!(fixed.is_success && !fixed.log.contains("DI0406"), "{}", fixed.log);
}

#[test]
fn a_container_that_is_no_longer_generated_is_not_used() {
    let application = Application::from_readme();
    application.run();
    application.edit("build.rs", "di_build::compile(", "di_build::ContainerBuilder::new().load(");
    assert_has(&application.errors(), &["didn't generate this container: end it with `generate()`"]);
}

#[test]
fn a_faulty_default_is_blamed_and_not_its_variable() {
    let application = Application::from_readme();
    application.edit(SERVICES, "$port: 25", "$port: '%env(SMTP_HOST)%'");
    let hint = "`SMTP_HOST` is not set, so this is its default, the parameter `env(SMTP_HOST)`";
    assert_has(&application.cargo("run", &[]).log, &[hint]);
    let log = application.cargo("run", &[("SMTP_HOST", "relay")]).log;
    assert!(log.contains("is not a valid `u16`") && !log.contains(hint), "{log}");
}
