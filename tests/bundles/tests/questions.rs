//! A bundle asks about types in its own terms, where `crate::` is the bundle.

use std::cell::RefCell;
use std::rc::Rc;

use builds::Package;
use di_build::{Bundle, ContainerBuilder, Error};

/// Has the crate of the log bundle, and notes what it is told.
struct Curious(Rc<RefCell<Vec<String>>>);

impl Bundle for Curious {
    type Config = ();
    const KEY: &str = "curious";
    const FOLDER: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/log");

    fn load(&self, (): (), container: &mut ContainerBuilder) -> Result<(), Error> {
        container.register("base", "crate::Store").set_abstract(true);
        container.define("own").set_parent("base");
        let answers = Rc::clone(&self.0);
        let ask = move |container: &ContainerBuilder, id: &str| -> Result<(), Error> {
            let (ty, is_sink) = (container.service_type(id)?, container.implements(id, "crate::Sink")?);
            answers.borrow_mut().push(format!("{id}: {ty} {is_sink}"));
            Ok(())
        };
        ask(container, "own")?;
        container.add_pass(move |container: &mut ContainerBuilder| {
            ["own", "theirs", "printer"].into_iter().try_for_each(|id| ask(container, id))
        });
        Ok(())
    }
}

#[test]
fn a_type_of_the_application_is_not_taken_for_the_bundles_with_its_name() {
    let source = "pub struct Store; pub struct Printer; impl log_bundle::Sink for Printer {}";
    let package =
        Package::new(source, "services: { theirs: { class: crate::Store }, printer: { class: crate::Printer } }");
    package.write("Cargo.toml", "[package]\nname = 'shop'\n[dependencies]\nlog-bundle = '1'\n[workspace]");
    let answers = Rc::default();
    // The crate's own services lack their settings here, which doesn't keep the passes from running.
    _ = package.builder().add_bundle(Curious(Rc::clone(&answers))).compile();
    let expected = [
        "own: log_bundle::Store true",
        "own: log_bundle::Store true",
        "theirs: shop::Store false",
        "printer: crate::Printer true",
    ];
    assert_eq!(answers.take(), expected);
}
