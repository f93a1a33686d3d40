//! What a pass can read in a definition, and ask about a service's type.

use builds::{Package, diagnostics};
use di_build::{ContainerBuilder, Error, Factory, Phase, Reference, Value, ValueKind};

const SOURCE: &str = "
pub trait Listener<E>: Send + Sync {}
pub trait Audit: Listener<events::Stopped> {}
pub mod events { pub struct Started; pub struct Stopped; }
pub use events::Started;

pub struct Log;
impl Listener<Started> for Log {}
impl Listener<events::Stopped> for Log {}
impl Log { pub fn open(path: &str) -> std::io::Result<Self> {} }

pub struct Relay<E>(E);
impl<E> Relay<E> { pub fn new() -> Self {} }
impl<E> Listener<Vec<E>> for Relay<E> {}

pub struct Clock;
impl Clock { pub fn audit(&self) -> std::sync::Arc<dyn Audit> {} }

pub struct Everything;
impl<E> Listener<E> for Everything {}

pub struct Generated;
listen!(Listener, Generated);

pub struct Bus;
impl Bus { pub fn new(all: Vec<std::sync::Arc<dyn Listener<Started>>>) -> Self {} }
";

const SERVICES: &str = "
parameters: { kind: crate::Clock }
services:
  base: { abstract: true, factory: 'crate::Log::open', arguments: [a.log] }
  log: { parent: base }
  other_name: '@log'
  crate::Relay<crate::Started>: ~
  clock: { class: '%kind%' }
  audit: { factory: ['@clock', audit] }
  everything: { class: crate::Everything }
  generated: { class: crate::Generated }
";

fn with_container(test: impl FnOnce(&mut ContainerBuilder)) {
    test(&mut Package::new(SOURCE, SERVICES).builder());
}

/// The code and the headline of the only error.
#[track_caller]
fn refusal<T: std::fmt::Debug>(result: Result<T, Error>) -> String {
    let error = result.unwrap_err();
    let [fault] = error.diagnostics() else { panic!("{error}") };
    assert!(!fault.labels().is_empty() && !fault.helps().is_empty(), "{fault}");
    format!("{} {}", fault.code(), fault.message())
}

#[test]
fn a_type_is_found_through_parents_factories_parameters_and_aliases() {
    with_container(|container| {
        for (id, expected) in [
            ("log", "crate::Log"),
            ("other_name", "crate::Log"),
            ("crate::Relay<crate::Started>", "crate::Relay<crate::events::Started>"),
            ("clock", "crate::Clock"),
            ("audit", "dyn crate::Audit"),
        ] {
            assert_eq!(container.service_type(id).unwrap(), expected);
        }
    });
}

#[test]
fn an_answer_follows_each_change_to_the_definition() {
    with_container(|container| {
        container.define("made").set_factory("crate::Log::open");
        assert_eq!(container.service_type("made").unwrap(), "crate::Log");
        container.definition_mut("made").unwrap().set_factory("crate::Relay::<u8>::new");
        assert_eq!(container.service_type("made").unwrap(), "crate::Relay<u8>");

        let mut copy = container.clone();
        copy.definition_mut("made").unwrap().set_factory_method(Reference::new("clock"), "audit");
        assert_eq!(copy.service_type("made").unwrap(), "dyn crate::Audit");
        assert_eq!(container.service_type("made").unwrap(), "crate::Relay<u8>");
    });
}

#[test]
fn a_trait_is_implemented_for_any_or_for_given_arguments() {
    with_container(|container| {
        for (id, name, expected) in [
            ("log", "crate::Listener", true),
            ("log", "dyn crate::Listener<crate::Started>", true),
            ("log", "crate::Listener<u8>", false),
            ("clock", "crate::Listener", false),
            ("audit", "crate::Listener", true),
            ("audit", "crate::Listener<crate::Started>", false),
            ("everything", "crate::Listener<u8>", true),
            ("clock", "Clone", false),
        ] {
            assert_eq!(container.implements(id, name).unwrap(), expected, "{id}: {name}");
        }
    });
}

#[test]
fn each_impl_comes_with_its_arguments_and_its_place() {
    with_container(|container| {
        let events = |id: &str| -> Vec<String> {
            let all = container.implementations(id, "crate::Listener").unwrap();
            all.iter().map(|found| found.type_arguments().join(", ")).collect()
        };
        assert_eq!(events("log"), ["crate::events::Started", "crate::events::Stopped"]);
        assert_eq!(events("crate::Relay<crate::Started>"), ["Vec<crate::events::Started>"]);
        assert_eq!(events("audit"), ["crate::events::Stopped"]);
        assert_eq!(events("clock"), [""; 0]);
        let place = container.implementations("log", "crate::Listener").unwrap()[1].origin().to_string();
        assert_eq!(place, "src/lib.rs:9:6");
    });
}

#[test]
fn what_the_index_cannot_tell_is_an_error_and_never_a_no() {
    with_container(|container| {
        assert_eq!(
            refusal(container.implements("generated", "crate::Listener")),
            "DI0312 the index can't see whether `crate::Generated` implements `crate::Listener`"
        );
        assert!(refusal(container.implements("clock", "sqlx::Executor")).starts_with("DI0312"));
        assert!(refusal(container.implementations("generated", "crate::Listener")).starts_with("DI0312"));
        assert!(refusal(container.implementations("everything", "crate::Listener")).starts_with("DI0312"));
    });
}

#[test]
fn a_mistaken_question_is_refused_at_its_line() {
    with_container(|container| {
        container.define("bare");
        container.register("misspelt", "crate::Clok");
        assert!(refusal(container.service_type("lgo")).starts_with("DI0201"));
        assert_eq!(refusal(container.service_type("bare")), "DI0206 the service `bare` has no class");
        assert_eq!(refusal(container.service_type("misspelt")), "DI0302 there is no type `crate::Clok`");
        assert_eq!(refusal(container.implements("log", "crate::Clock")), "DI0302 `crate::Clock` is not a trait");

        let error = container.implements("log", "crate::Listner").unwrap_err().to_string();
        assert!(error.contains("questions.rs") && error.contains("did you mean `crate::Listener`?"), "{error}");
    });
}

#[test]
fn a_pass_can_do_what_instanceof_does() {
    let services = "  crate::Log: ~\n  crate::Clock: ~\n  bus: { class: crate::Bus, public: true, arguments: [!tagged_iterator on] }\n";
    let rule = "  _instanceof: { 'crate::Listener<crate::Started>': { tags: [on] } }\n";
    let by_rule = Package::new(SOURCE, &format!("services:\n{services}{rule}")).builder().compile().unwrap();

    let tag_listeners = |container: &mut ContainerBuilder| {
        let ids: Vec<String> = container.definitions().map(|(id, _)| id.to_owned()).collect();
        for id in ids {
            if container.implements(&id, "crate::Listener<crate::Started>")? {
                container.definition_mut(&id)?.add_tag("on");
            }
        }
        Ok(())
    };
    let package = Package::new(SOURCE, &format!("services:\n{services}"));
    let by_pass = package.builder().add_pass(tag_listeners).compile().unwrap();
    assert!(by_rule.code().contains("crate::Log"));
    assert_eq!(by_pass.code(), by_rule.code());
}

#[test]
fn all_that_is_set_can_be_read() {
    with_container(|container| {
        let it = container.define("all");
        assert!(it.parent().is_none() && it.scope().is_none() && it.factory().is_none() && it.signature().is_none());
        assert!(it.start().is_none() && it.shutdown().is_none() && it.decorates().is_none() && it.autowire().is_none());
        assert!(!it.is_lazy() && !it.is_synthetic() && it.properties().len() == 0);

        it.set_parent("base").set_scope("request").set_signature("fn() -> Self").set_start("up").set_shutdown("down");
        it.set_lazy(true).set_autowire(false).set_synthetic(true).set_decorates("log", 3).set_property("name", "a");
        let texts = [it.parent(), it.scope(), it.signature(), it.start(), it.shutdown()].map(Option::unwrap);
        assert_eq!(texts, ["base", "request", "fn() -> Self", "up", "down"]);
        assert!(it.is_lazy() && it.is_synthetic());
        assert_eq!((it.autowire(), it.decorates()), (Some(false), Some(("log", 3))));
        assert_eq!(
            it.properties().map(|(field, value)| (field, value.as_str())).collect::<Vec<_>>(),
            [("name", Some("a"))]
        );

        assert!(matches!(it.set_factory("crate::f").factory(), Some(Factory::Function("crate::f"))));
        assert!(matches!(
            it.set_constructor("open").factory(),
            Some(Factory::Constructor { class: None, name: "open", .. })
        ));
        let Some(Factory::Method { service, name, .. }) = container.definition("audit").unwrap().factory() else {
            panic!()
        };
        assert_eq!((service.as_reference(), name), (Some("clock"), "audit"));
    });
}

#[test]
fn each_value_that_can_be_made_can_be_read() {
    assert!(matches!(Value::from(7).kind(), ValueKind::Scalar));
    assert!(matches!(Value::from(["a", "b"]).kind(), ValueKind::List([_, last]) if last.as_str() == Some("b")));
    assert!(matches!(Value::map([("key", 1)]).kind(), ValueKind::Map(entries) if entries[0].0 == "key"));
    assert!(matches!(Value::constant("crate::MAX").kind(), ValueKind::Constant("crate::MAX")));
    assert!(matches!(Value::expression("1 + 1").kind(), ValueKind::Expression("1 + 1")));
    let (required, optional) = (Value::from(Reference::new("a")), Value::from(Reference::optional("b")));
    assert!(matches!(required.kind(), ValueKind::Reference { id: "a", is_optional: false, .. }));
    assert!(matches!(optional.kind(), ValueKind::Reference { id: "b", is_optional: true, .. }));
    let tagged = Value::tagged("transport", Some("alias"));
    assert!(matches!(tagged.kind(), ValueKind::Tagged { tag: "transport", index_by: Some("alias"), .. }));
}

#[test]
fn a_late_pass_reads_what_the_built_in_ones_have_settled() {
    let services = "services:
  base: { abstract: true, class: crate::Clock, scope: job }
  inner: { parent: base }
  outer: { class: crate::Log, decorates: inner, decoration_priority: 4 }";
    let look = |container: &mut ContainerBuilder| {
        let (inner, outer) = (container.definition("outer.inner")?, container.definition("outer")?);
        let seen = format!("{:?} {:?} {:?}", inner.parent(), inner.scope(), outer.decorates());
        Err(di_build::Diagnostic::error("SEEN", seen + " " + &container.service_type("inner")?).into())
    };
    let text = diagnostics(Package::new(SOURCE, services).builder().add_pass_at(Phase::Optimize, 0, look));
    assert!(text.contains(r#"None Some("job") Some(("inner", 4)) crate::Log"#), "{text}");
}
