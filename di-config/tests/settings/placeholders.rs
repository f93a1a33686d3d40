use std::collections::BTreeMap;

use di_config::{Config, Dynamic, Error, Node, Processed, Tree};

use crate::shop::Level;
use crate::{summary, yaml};

const SMTP_PORT: u16 = 25;

fn short(text: &str) -> Result<(), &'static str> {
    if text.len() < 5 { Ok(()) } else { Err("too long") }
}

#[derive(Config)]
struct Mail {
    #[config(default = "localhost", not_empty)]
    host: String,
    #[config(default = SMTP_PORT, min = 1)]
    port: Dynamic<u16>,
    #[config(default = "%env(RETRIES)%")]
    retries: Dynamic<u8>,
    copies: Vec<String>,
    #[config(build_time)]
    transports: Vec<String>,
    #[config(default = "a", validate = short)]
    checked: String,
    #[config(default)]
    spool: bool,
    level: Option<Level>,
    limits: BTreeMap<String, u8>,
}

fn process(tree: &Tree, layers: &[&str]) -> Result<Processed, Error> {
    tree.process_with_placeholders(layers.iter().map(|text| yaml(text)), |text| text.contains("%env("))
}

#[test]
fn text_and_dynamic_settings_pass_one_on_with_its_origin() {
    let text = "host: 'smtp.%env(H)%'\nport: '%env(P)%'\ncopies: ['%env(C)%']";
    let merged = process(&Tree::of::<Mail>("mail"), &[text]).unwrap();
    let mail: Mail = merged.build().unwrap();
    assert_eq!((mail.host.as_str(), mail.copies[0].as_str()), ("smtp.%env(H)%", "%env(C)%"));
    assert_eq!((mail.port.placeholder(), mail.port.literal()), (Some("%env(P)%"), None));
    assert_eq!(mail.retries.placeholder(), Some("%env(RETRIES)%"));
    assert_eq!(mail.port.origin().to_string(), "app.yaml:2:7");
    assert_eq!(merged.find("host").unwrap().origin().to_string(), "app.yaml:1:7");
    assert!(mail.transports.is_empty() && mail.checked == "a" && !mail.spool && mail.level.is_none());
}

#[test]
fn a_dynamic_literal_is_checked() {
    let tree = Tree::of::<Mail>("mail");
    assert_eq!(process(&tree, &[]).unwrap().build::<Mail>().unwrap().port.literal(), Some(&25));
    assert_eq!(
        summary(&process(&tree, &["port: 0"]).unwrap_err()),
        ["app.yaml:1:7: `mail.port` must be a whole number from 1 to 65535"]
    );
}

#[test]
fn all_other_settings_are_needed_at_build_time() {
    let cases = [
        ("spool: X", "spool"),
        ("level: X", "level"),
        ("checked: X", "checked"),
        ("copies: X", "copies"),
        ("transports: [X]", "transports.0"),
        ("limits: X", "limits"),
        ("limits: { a: X }", "limits.a"),
        ("limits: { X: 1 }", "limits.%env(A)%"),
    ];
    for (text, key) in cases {
        let error = process(&Tree::of::<Mail>("mail"), &[&text.replace('X', "'%env(A)%'")]).unwrap_err();
        let messages: Vec<_> = error.diagnostics().iter().map(|fault| fault.message()).collect();
        assert_eq!(messages, [format!("`mail.{key}` is needed at build time")]);
    }
}

#[test]
fn one_that_a_later_layer_replaces_is_harmless() {
    let layers = ["{ spool: '%env(A)%', limits: '%env(B)%' }", "{ spool: true, limits: { a: 1 } }"];
    let mail: Mail = process(&Tree::of::<Mail>("mail"), &layers).unwrap().build().unwrap();
    assert!(mail.spool && mail.limits["a"] == 1);
}

#[test]
fn builder_nodes_are_marked() {
    let root = Node::map()
        .child("size", Node::integer().min(1).dynamic())
        .child("free", Node::variable())
        .child("wiring", Node::variable().build_time());
    let tree = Tree::new("", root);
    let merged = process(&tree, &["{ size: '%env(A)%', free: { a: '%env(B)%' } }"]).unwrap();
    assert!(merged.find("size").unwrap().is_placeholder());
    assert_eq!(
        summary(&process(&tree, &["wiring: { a: '%env(B)%' }"]).unwrap_err()),
        ["app.yaml:1:14: `wiring` is needed at build time"]
    );
    assert!(tree.process([yaml("size: '%env(A)%'")]).is_err(), "without a predicate, it is only text");
}
