//! What a user's pass can see, change and report.

use std::cell::RefCell;
use std::rc::Rc;

use builds::{Package, SHOP, assert_has, diagnostics};
use di_build::{ContainerBuilder, Diagnostic, Error, Phase, Reference, Tag};

const SERVICES: &str = "\
parameters: { host: localhost, rank: 7 }
services:
  smtp: { class: crate::mail::Smtp, arguments: ['%host%', 25], tags: [{ name: transport, alias: mail }] }
  sendmail: { class: crate::mail::Sendmail, tags: [{ name: transport, priority: '%rank%' }] }
  dyn crate::Mailer: '@smtp'
  newsletter: { class: crate::Newsletter, autowire: true, public: true }
";

/// What a pass in this phase makes of the container.
fn seen<T: 'static>(phase: Phase, look: impl Fn(&ContainerBuilder) -> T + 'static) -> T {
    let (package, result) = (Package::new(SHOP, SERVICES), Rc::new(RefCell::new(None)));
    let sink = Rc::clone(&result);
    let pass = move |container: &mut ContainerBuilder| {
        *sink.borrow_mut() = Some(look(container));
        Ok(())
    };
    package.builder().add_pass_at(phase, 0, pass).compile().unwrap();
    result.take().unwrap()
}

fn ids(container: &ContainerBuilder) -> Vec<String> {
    container.definitions().map(|(id, _)| id.to_owned()).collect()
}

#[test]
fn passes_run_by_phase_then_priority_then_order() {
    let (package, order) = (Package::new(SHOP, SERVICES), Rc::new(RefCell::new(String::new())));
    let mut container = package.builder();
    for (phase, priority, name) in [
        (Phase::AfterRemoving, 900, 'g'),
        (Phase::Remove, 0, 'f'),
        (Phase::BeforeRemoving, 0, 'e'),
        (Phase::Optimize, 500, 'd'),
        (Phase::BeforeOptimization, -1, 'b'),
        (Phase::BeforeOptimization, -1, 'c'),
        (Phase::BeforeOptimization, 1, 'a'),
    ] {
        let order = Rc::clone(&order);
        container.add_pass_at(phase, priority, move |_: &mut ContainerBuilder| {
            order.borrow_mut().push(name);
            Ok(())
        });
    }
    container.compile().unwrap();
    assert_eq!(order.take(), "abcdefg");
}

#[test]
fn unused_private_services_are_gone_after_removing() {
    assert_eq!(seen(Phase::BeforeRemoving, ids), ["smtp", "sendmail", "newsletter"]);
    assert_eq!(seen(Phase::AfterRemoving, ids), ["smtp", "newsletter"]);
}

#[test]
fn parameters_are_resolved_in_the_optimize_phase() {
    let host = |container: &ContainerBuilder| {
        container.definition("smtp").unwrap().arguments().get(0).unwrap().as_str().unwrap().to_owned()
    };
    assert_eq!([seen(Phase::BeforeOptimization, host), seen(Phase::Optimize, host)], ["%host%", "localhost"]);
}

#[test]
fn tagged_services_come_by_priority_with_their_attributes() {
    let tagged = seen(Phase::BeforeOptimization, |container| container.find_tagged("transport"));
    let rows: Vec<(&str, i64, Option<String>)> =
        tagged.iter().map(|tagged| (tagged.id(), tagged.priority(), tagged.attribute("alias").unwrap())).collect();
    assert_eq!(rows, [("sendmail", 7, None), ("smtp", 0, Some("mail".to_owned()))]);
}

#[test]
fn the_graph_shows_users_through_autowiring_and_aliases() {
    let graph = seen(Phase::BeforeOptimization, ContainerBuilder::graph);
    assert_eq!(graph.users_of("smtp"), ["newsletter"]);
    assert_eq!(graph.dependencies_of("newsletter"), ["smtp"]);
    assert!(graph.users_of("sendmail").is_empty());
}

#[test]
fn a_pass_changes_aliases_definitions_parameters_and_tags() {
    let package = Package::new(SHOP, SERVICES);
    let rewire = |container: &mut ContainerBuilder| {
        container.alias_mut("dyn crate::Mailer")?.set_target("sendmail");
        container.definition_mut("sendmail")?.remove_tag("transport").add_tag(Tag::new("local").with("fast", true));
        assert!(container.remove_definition("smtp").is_some() && container.remove_parameter("host").is_some());
        assert!(container.find_tagged("transport").is_empty() && container.find_tagged("local")[0].attribute("fast")?);
        Ok(())
    };
    let compiled = package.builder().add_pass(rewire).compile().unwrap();
    assert!(compiled.code().contains("mail::Sendmail") && !compiled.code().contains("Smtp"));
}

#[test]
fn what_a_late_pass_adds_is_resolved_and_autowired() {
    let package = Package::new(SHOP, SERVICES);
    let add = |container: &mut ContainerBuilder| {
        container.register("second", "crate::Newsletter").set_autowire(true).set_public(true);
        container.register("relay", "crate::mail::Smtp").set_public(true).add_argument("%host%").add_argument("%rank%");
        Ok(())
    };
    let compiled = package.builder().add_pass_at(Phase::AfterRemoving, 0, add).compile().unwrap();
    assert!(compiled.code().contains("pub fn second(") && compiled.code().contains("pub fn relay("));
}

#[test]
fn a_missing_tag_attribute_is_reported_at_the_tag() {
    let package = Package::new(SHOP, SERVICES);
    let read = |container: &mut ContainerBuilder| -> Result<(), Error> {
        container.find_tagged("transport").iter().try_for_each(|tagged| tagged.attribute::<String>("alias").map(drop))
    };
    let text = diagnostics(package.builder().add_pass(read));
    assert!(text.starts_with("error[DI0207]: the `transport` tag of `sendmail` has no attribute `alias`"), "{text}");
    assert!(text.contains("config/services.yaml:4:52"), "{text}");
}

#[test]
fn a_reported_warning_lets_the_build_pass_and_an_error_fails_it() {
    let package = Package::new(SHOP, SERVICES);
    let reporting = |diagnostic: Diagnostic| {
        let pass = move |container: &mut ContainerBuilder| {
            let placed = diagnostic.clone().at(container.definition("smtp")?.origin(), "this one");
            container.report(placed);
            Ok(())
        };
        package.builder().add_pass(pass).compile()
    };
    let warning = reporting(Diagnostic::warning("APP1", "too old")).unwrap().warnings()[0].to_string();
    assert!(warning.starts_with("warning[APP1]: too old") && warning.contains("services.yaml:3:3"), "{warning}");
    assert!(reporting(Diagnostic::error("APP2", "too old")).unwrap_err().to_string().starts_with("error[APP2]"));
}

#[test]
fn a_fault_in_a_builder_call_is_reported_at_that_call() {
    let package = Package::new(SHOP, SERVICES);
    let mut container = package.builder();
    let line = line!();
    container.register("logger", "crate::Loger").set_public(true);
    container.define("other").set_class("crate::Newsletter").set_public(true).add_argument(Reference::new("smpt"));
    let faults = container.compile().unwrap_err();
    let place = |fault: &Diagnostic| (fault.code(), fault.labels()[0].origin().position().unwrap().0 - line as usize);
    assert_eq!(faults.diagnostics().iter().map(place).collect::<Vec<_>>(), [("DI0302", 1), ("DI0201", 2)]);
    assert!(faults.to_string().contains("passes.rs"), "{faults}");
}

#[test]
fn setting_the_environment_after_a_file_that_depends_on_it_is_an_error() {
    let package = Package::new(SHOP, "when@dev: { parameters: { verbose: true } }\n");
    assert!(diagnostics(package.builder().set_environment("prod")).starts_with("error[DI0104]"));
}

#[test]
fn the_same_input_gives_the_same_code_in_any_folder() {
    let code = || Package::new(SHOP, SERVICES).builder().compile().unwrap().code().to_owned();
    assert_eq!(code(), code());
}

#[test]
fn a_pass_supplies_parameters_by_a_rule_of_its_own() {
    let package = Package::new(SHOP, "services: { smtp: { class: crate::mail::Smtp, arguments: [a], public: true } }");
    assert!(diagnostics(&package.builder()).contains("`$port`"));
    let ports = |container: &mut ContainerBuilder| {
        let parameters = container.reflection().unwrap().parameters("smtp").unwrap();
        assert_eq!(
            parameters.iter().map(|it| (it.name(), it.is_open())).collect::<Vec<_>>(),
            [("host", false), ("port", true)]
        );
        container.supply(&parameters[1], 2525);
        Ok(())
    };
    assert!(package.builder().add_pass(ports).compile().unwrap().code().contains("2525"));
}

#[test]
fn supplying_a_parameter_of_a_removed_service_is_an_error() {
    let too_late = |container: &mut ContainerBuilder| {
        let parameters = container.reflection().unwrap().parameters("smtp").unwrap();
        container.remove_definition("smtp");
        container.supply(&parameters[1], 2525);
        Ok(())
    };
    let shown = diagnostics(Package::new(SHOP, SERVICES).builder().add_pass(too_late));
    assert!(shown.contains("`smtp` no longer has the parameter `$port`"), "{shown}");
}

#[test]
fn a_fault_that_a_pass_adds_counts_only_if_the_service_is_used() {
    let shown = |id: &'static str| {
        let forbid = move |container: &mut ContainerBuilder| {
            container.definition_mut(id)?.add_fault(Diagnostic::error("APP001", "forbidden"));
            Ok(())
        };
        diagnostics(Package::new(SHOP, SERVICES).builder().add_pass(forbid))
    };
    assert!(shown("smtp").contains("forbidden"));
    assert_eq!(shown("sendmail"), "");
}

#[test]
fn a_service_that_a_pass_defines_for_a_tag_has_its_errors_at_the_tag() {
    let probe = |container: &mut ContainerBuilder| {
        let tagged = container.find_tagged("transport").pop().unwrap();
        container.register("probe", "crate::Probe").set_public(true).set_origin(tagged.origin());
        Ok(())
    };
    let shown = diagnostics(Package::new(SHOP, SERVICES).builder().add_pass(probe));
    assert!(shown.contains("there is no type `crate::Probe`") && shown.contains("services.yaml:3:"), "{shown}");
}

#[test]
fn an_environment_that_is_close_to_a_named_one_gets_a_warning() {
    let package = Package::new("", "when@prod: { parameters: { cache: true } }");
    let warnings = |name| {
        let mut container = ContainerBuilder::for_package(package.path(""));
        diagnostics(container.set_environment(name).load("config/services.yaml"))
    };
    assert_has(&warnings("production"), &["the environment is `production`", "did you mean `DI_ENV=prod`?"]);
    assert_eq!(warnings("prod") + &warnings("dev") + &warnings("staging"), "");
}
