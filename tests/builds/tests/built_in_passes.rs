//! Compiles the source of the built-in passes in this crate, where only the public API is in reach, and runs it.

#[path = "../../../di-build/src/compiler/passes/mod.rs"]
mod passes;

/// All else that they use: constants, and algorithms on numbered nodes.
#[path = "../../../di-build/src/model"]
#[allow(dead_code)]
mod model {
    pub mod codes;
    pub mod graph;
    pub mod reserved;
}

use std::cell::RefCell;
use std::rc::Rc;

use builds::{Package, SHOP};
use di_build::*;

const SOURCE: &str = r#"
#[derive(Injectable)]
#[di(public)]
pub struct Outbox { #[di(tagged = "transport")] all: Vec<Arc<dyn Mailer>>, host: String }
"#;

const SERVICES: &str = "
parameters: { host: localhost }
services:
  _defaults: { bind: { $host: '%host%' } }
  _instanceof: { crate::Mailer: { tags: [transport] } }
  base: { abstract: true, class: crate::mail::Smtp, arguments: { $port: 25 } }
  smtp: { parent: base }
  crate::Outbox: ~
  chain: { public: true, stack: [crate::Link: ['@.inner'], { class: crate::Link, constructor: last }] }
  news: { class: crate::Newsletter, autowire: true, public: true }
  link: { class: crate::Link, constructor: last, public: true, calls: [set_next: ['@?absent']] }
  unused: { class: crate::Logger }
";

/// Each service, with the references and texts that it takes.
fn outline(container: &ContainerBuilder) -> Vec<String> {
    let mut lines = Vec::new();
    for (id, definition) in container.definitions() {
        let mut line = format!("{id}:");
        definition.walk_values(|value| {
            if let Some(text) = value.as_reference().or(value.as_str()) {
                line += &format!(" {text}");
            }
        });
        lines.push(line);
    }
    lines
}

#[test]
fn a_users_copy_of_the_built_in_passes_wires_as_they_do() {
    let outlines = Rc::new(RefCell::new(Vec::new()));
    let (by_copies, by_built_ins) = (Rc::clone(&outlines), Rc::clone(&outlines));
    let package = Package::new(&format!("{SHOP}{SOURCE}"), SERVICES);
    let mut container = package.builder();
    container.add_pass_at(Phase::BeforeOptimization, i32::MAX, move |container: &mut ContainerBuilder| {
        let mut copy = container.clone();
        for pass in [
            passes::resolve_stacks::run,
            passes::apply_attributes::run,
            passes::define_implied::run_early,
            passes::apply_instanceof::run,
            passes::resolve_parents::run,
            passes::define_implied::run,
            passes::resolve_decorators::run,
            passes::autowire::run,
            passes::resolve_parameters::run,
            passes::resolve_tagged::run,
            passes::resolve_references::run,
            passes::resolve_locators::run,
            passes::check_bindings::run,
            passes::remove_unused::run,
        ] {
            pass(&mut copy)?;
        }
        by_copies.borrow_mut().push(outline(&copy));
        Ok(())
    });
    container.add_pass_at(Phase::AfterRemoving, 0, move |container: &mut ContainerBuilder| {
        by_built_ins.borrow_mut().push(outline(container));
        Ok(())
    });
    container.compile().unwrap();

    let expected = [
        "smtp: localhost",
        "crate::Outbox: smtp localhost",
        "news: dyn crate::Mailer",
        "link:",
        ".chain.0: .chain.0.inner",
        ".chain.0.inner:",
    ];
    assert_eq!(outlines.take(), [expected, expected]);
}
