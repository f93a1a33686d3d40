use std::collections::BTreeMap;

use di_config::{Config, Dynamic, Loader, Node, Secret, Tree, Value};
use serde::Deserialize;

use crate::{loader, refusal, yaml};

const SECRET: &str = "hunter2";

fn long(text: &str) -> Result<(), String> {
    if text.len() > 8 { Ok(()) } else { Err(format!("{text:?} is too short")) }
}

#[derive(Deserialize, Debug)]
enum Method {
    Plain,
}

#[derive(Config, Debug)]
struct Vault {
    #[config(default = 1)]
    port: u16,
    #[config(secret, default = "hunter2 by default", validate = long, no_overwrite)]
    password: String,
    #[config(secret)]
    pin: Option<Dynamic<u8>>,
    #[config(secret)]
    method: Option<Method>,
    account: Option<Account>,
    tokens: Secret<BTreeMap<String, String>>,
    name: Option<String>,
}

#[derive(Config, Debug)]
#[config(validate = never)]
struct Account {
    key: Secret<String>,
}

fn never(account: &Account) -> Result<(), String> {
    Err(format!("{} is revoked", account.key.expose()))
}

fn assert_hidden(loader: Loader, place: &str) {
    let shown = format!("{loader:?}");
    let error = refusal::<Vault>(loader);
    let shown = format!("{shown} {error} {:?}", error.diagnostics());
    assert!(!shown.contains(SECRET) && error.to_string().contains(place), "{shown}");
}

#[test]
fn no_fault_shows_a_secret() {
    let files = [
        "password: hunter2",
        "password: [hunter2]",
        "password: !hunter2",
        "pin: hunter2",
        "method: hunter2",
        "pasword: hunter2",
        "something: { else: hunter2 }",
        "account: hunter2",
        "account: { key: hunter2 }",
        "tokens: hunter2",
        "name: { password: hunter2 }",
        "{ port: x, password: hunter2hunter2 }",
        "{ name: &a hunter2hunter2, password: *a, port: x }",
        "password: @hunter2",
        "password: *hunter2",
        "password: `hunter2`",
        "password: 'hunter2",
        "password: hunter2: a",
        "password: hunter2\npassword: hunter2",
        "hunter2",
        "{ password:hunter2, port: x }",
        "{ password: a,hunter2 }",
        "password: #hunter2",
    ];
    for text in files {
        assert_hidden(loader("app.yaml", text), "app.yaml:");
    }
    for name in ["APP__PASSWORD", "APP__PIN", "APP__METHOD", "APP__PASWORD", "APP__ACCOUNT", "APP__ACCOUNT__KEY"] {
        assert_hidden(Loader::new().env_vars("APP", [(name, SECRET)]), name);
    }
    assert_hidden(Loader::new().layer("flags", &BTreeMap::from([("pin", SECRET)])), "flags");
    assert_hidden(loader("a.yaml", "password: hunter2hunter2").value(yaml("password: hunter2hunter2")), "a.yaml:1");
}

#[cfg(feature = "xml")]
#[test]
fn no_fault_in_xml_shows_a_secret() {
    for text in [
        "<a port='x' password='hunter2hunter2'/>",
        "<a password='hunter2<'/>",
        "<a password='hunter2&'/>",
        "<a><password>a<hunter2></password></a>",
        "<a><tokens><a>hunter2</a><a>hunter2</a></tokens></a>",
    ] {
        assert_hidden(loader("app.xml", text), "app.xml:1");
    }
}

#[test]
fn what_a_closure_makes_of_a_secret_is_one() {
    let url = |login: Value| Ok(Value::map([("url", format!("db://{:?}", login.get("password").unwrap().as_str()))]));
    let tree = Tree::new("", Node::map().child("password", Node::string().secret()).transform(url));
    let merged = tree.process([yaml("password: hunter2")]).unwrap();
    assert!(merged.get::<String>("url").unwrap().contains(SECRET));
    assert!(merged.to_string().starts_with("url: '<secret>'"), "{merged}");
}

#[test]
fn other_lines_are_still_quoted() {
    let error = refusal::<Vault>(loader("app.yaml", "password: hunter2hunter2\nport: 70000")).to_string();
    assert!(error.contains("2 | port: 70000") && !error.contains(SECRET), "{error}");
}

#[test]
fn no_dump_shows_a_secret() {
    let tree = Tree::of::<Vault>("");
    let merged = tree.process([yaml("{ pin: 123, method: Plain, tokens: { a: hunter2 } }")]).unwrap();
    let vault: Vault = merged.build().unwrap();
    assert_eq!((vault.password.as_str(), vault.tokens.expose()["a"].as_str()), ("hunter2 by default", SECRET));
    assert!(vault.port == 1 && vault.method.is_some() && vault.account.is_none() && vault.name.is_none());

    let dumps = [
        format!("{merged} {merged:?} {:?} {tree:?} {:?} {:?}", merged.value(), vault.tokens, vault.pin),
        serde_json::to_string(&merged.redacted()).unwrap(),
        tree.yaml_reference(),
        tree.xml_reference(),
        tree.json_schema().to_string(),
    ];
    for dump in dumps {
        assert!(!dump.contains(SECRET) && !dump.contains("123"), "{dump}");
    }
    assert_eq!(merged.find("tokens.a").unwrap().origin().text(), None);
}

#[test]
fn a_syntax_error_keeps_the_words_that_quote_nothing() {
    let invalid = "the file's syntax is invalid";
    for (name, text, message, help) in [
        ("a.yaml", "password: 'hunter2", "invalid YAML: unclosed quote", "check the indentation"),
        ("a.yaml", "password: @hunter2", "in YAML, a value that starts with `@` needs quotes", "in YAML, put text"),
        ("a.yaml", "password: *hunter2", invalid, "in YAML, put text"),
        ("a.yaml", "password: *`hunter2`", invalid, "in YAML, put text"),
        ("a.xml", "<a password='<hunter2'/>", "XML does not allow `<` in an attribute", "in YAML, put text"),
        ("a.xml", "<a/></hunter2>", invalid, "remove it"),
    ] {
        let error = refusal::<Vault>(loader(name, text));
        let fault = &error.diagnostics()[0];
        assert_eq!(fault.message(), message, "{text}");
        assert!(fault.helps()[0].starts_with(help) && !error.to_string().contains(SECRET), "{error}");
    }
}

#[test]
fn a_tree_has_secrets_by_its_nodes_and_not_by_its_words() {
    use di_config::__private::has_secrets;

    assert!(has_secrets(&Tree::of::<Vec<Vault>>("")));
    assert!(!has_secrets(&Tree::new("", Node::map().child("writeOnly", Node::boolean()))));
}

#[test]
fn a_secret_that_has_run_into_its_key_is_not_shown() {
    for text in ["password:hunter2: x", "password=hunter2: x", "password:h: unter2"] {
        let error = refusal::<Vault>(loader("a.yaml", text)).to_string();
        assert!(!error.contains("unter2") && !error.contains(":h"), "{error}");
    }
}
