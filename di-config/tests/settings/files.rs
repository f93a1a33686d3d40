//! TOML, replacement, and files as editors save them.

use std::collections::BTreeMap;

use di_config::{Config, Loader, Source};

use crate::shop::Shop;
use crate::{loader, refusal, summary};

#[test]
fn a_fault_in_toml_is_at_its_line() {
    let text = "dsn = 'x'\nattempts = 0\n\n[rules.login]\nlimit = '3'\nlimt = 3\n";
    let faults = summary(&refusal::<Shop>(loader("app.toml", text)));
    let places: Vec<&str> = faults.iter().map(|fault| fault.split_once(": ").unwrap().0).collect();
    assert_eq!(places, ["app.toml:2:12", "app.toml:5:9", "app.toml:6:1"], "{faults:?}");
}

#[test]
fn each_line_that_is_not_toml_is_reported() {
    let faults = summary(&refusal::<Shop>(loader("app.toml", "dsn = redis\nattempts = 1\nattempts = 2\n")));
    assert!(
        faults.len() == 2 && faults[0].starts_with("app.toml:1:") && faults[1].starts_with("app.toml:3:"),
        "{faults:?}"
    );
}

#[test]
fn text_in_toml_keeps_its_spelling() {
    for written in ["1.10", "0x1F", "2024-01-02"] {
        assert_eq!(loader("app.toml", &format!("dsn = {written}")).load::<Shop>().unwrap().dsn, written);
    }
}

#[test]
fn a_layer_can_replace_a_list_or_a_map() {
    let first = loader("app.yaml", "{ dsn: x, hosts: [a], rules: { login: { limit: 1 } } }");
    let xml = "<app><hosts _replace='true'><host>b</host></hosts><rules _replace='true'><rule name='s' limit='2'/></rules></app>";
    for (name, text) in [
        ("b.yaml", "hosts: !replace [b]\nrules: !replace\n  s: { limit: 2 }"),
        ("b.toml", "hosts = { '!replace' = ['b'] }\n[rules.'!replace'.s]\nlimit = 2"),
        ("b.json", r#"{"hosts": {"!replace": ["b"]}, "rules": {"!replace": {"s": {"limit": 2}}}}"#),
        ("b.xml", xml),
    ] {
        let replaced = first.clone().source(Source::new(name, text));
        let shop: Shop = replaced.source(Source::new("c.yaml", "hosts: [c]")).load().unwrap();
        assert_eq!(
            (shop.hosts.join(","), shop.rules.into_keys().collect::<String>()),
            ("b,c".into(), "s".into()),
            "{name}"
        );
    }
}

#[test]
fn a_dotenv_file_is_sent_to_env_file() {
    let folder = tempfile::tempdir().unwrap();
    for name in [".env", ".env.local", "prod.env"] {
        std::fs::write(folder.path().join(name), "APP__DSN=x").unwrap();
        let error = refusal::<Shop>(Loader::new().file(folder.path().join(name))).to_string();
        assert!(error.contains("env_file"), "{error}");
    }
}

#[test]
fn a_file_loads_however_it_was_saved_or_the_error_says_why() {
    #[derive(Config, Debug, PartialEq)]
    struct Settings {
        name: String,
        sizes: BTreeMap<String, u8>,
    }
    let expected = Settings { name: "é\nb".to_owned(), sizes: BTreeMap::from([("a".to_owned(), 1)]) };
    let folder = tempfile::tempdir().unwrap();
    for (name, text) in [
        ("a.toml", "name = '''é\nb'''\n# note\n[sizes]\na = 1\n"),
        ("a.yaml", "name: |-\n  é\n  b\n# note\nsizes:\n  a: 1\n"),
        (".env", "A__NAME='é\nb'\n# note\nA__SIZES__A=1\n"),
    ] {
        let path = folder.path().join(name);
        let load = |bytes: Vec<u8>| {
            std::fs::write(&path, bytes).unwrap();
            let loader = Loader::new().env_vars("A", [("", ""); 0]);
            if name == ".env" { loader.env_file(&path) } else { loader.file(&path) }.load::<Settings>()
        };
        for (mark, end) in [("", "\n"), ("\u{feff}", "\n"), ("", "\r\n"), ("\u{feff}", "\r\n"), ("", "\r")] {
            match load(format!("{mark}{}", text.replace('\n', end)).into()) {
                Ok(loaded) => assert_eq!(loaded, expected, "{name} {end:?}"),
                Err(error) => assert!((name, end) == ("a.toml", "\r") && error.to_string().contains("carriage return")),
            }
        }
        match load(format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_le_bytes).collect()) {
            Ok(loaded) => assert_eq!(loaded, expected, "{name}"),
            Err(error) => assert!(name == ".env" && error.to_string().contains("UTF-8"), "{error}"),
        }
    }
}
