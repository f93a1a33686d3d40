use std::collections::BTreeMap;
use std::time::Duration;

use di_config::{Config, Loader, Source, Tree};
use serde::Serialize;

use crate::shop::{Level, Rule, Shop, Storage};
use crate::{assert_expected, loader, refusal, summary};

fn with_variables(text: &str, variables: &[(&str, &str)]) -> Loader {
    loader("app.yaml", text).env_vars("APP", variables.iter().copied())
}

#[test]
fn files_are_read_in_order_and_only_optional_ones_may_be_missing() {
    let folder = tempfile::tempdir().unwrap();
    let path = |name: &str| folder.path().join(name);
    std::fs::write(path("a.yaml"), "dsn: a\nattempts: 2\nhosts: [a]").unwrap();
    std::fs::write(path("b.json"), r#"{"dsn":"b","hosts":["b"]}"#).unwrap();
    std::fs::write(path("empty.yml"), "# nothing\n").unwrap();
    std::fs::write(path("c.ini"), "dsn = c").unwrap();

    let loader = Loader::new().file(path("a.yaml")).optional_file(path("b.json")).file(path("empty.yml"));
    let shop: Shop = loader.clone().optional_file(path("none.yaml")).load().unwrap();
    assert_eq!((shop.dsn.as_str(), shop.attempts, shop.hosts.join(",").as_str()), ("b", 2, "a,b"));

    let error = refusal::<Shop>(loader.file(path("none.yaml")).optional_file(folder.path()).file(path("c.ini")));
    let codes: Vec<_> = error.diagnostics().iter().map(|fault| fault.code()).collect();
    assert_eq!(codes, ["DI0510", "DI0001", "DI0001"], "{error}");
}

#[test]
fn the_process_environment_is_read() {
    // Cargo sets these for a test. An empty prefix takes every variable.
    #[derive(Config)]
    #[config(ignore_extra_keys)]
    struct Cargo {
        cargo_pkg_name: String,
    }
    assert_eq!(Loader::new().env_prefix("").load::<Cargo>().unwrap().cargo_pkg_name, "di-config");
}

#[test]
fn the_node_decides_what_a_variable_means() {
    let variables = [
        ("APP__DSN", "007"),
        ("APP__ATTEMPTS", "3"),
        ("APP__WINDOW", "90s"),
        ("APP__LOG_LEVEL", "DEBUG"),
        ("APP__CACHE", "on"),
        ("APP__CACHE__TTL", "5"),
        ("APP__POOL", "{ size: 9, protocol: 2.10 }"),
        ("APP__STORAGE__REDIS__URL", "r"),
        ("APP__RETRIES", ""),
        ("APP__RULES__LOGIN__LIMIT", "3"),
        ("APP_OTHER", "x"),
        ("APPLE__DSN", "x"),
    ];
    let shop: Shop = with_variables("retries: 1", &variables).load().unwrap();
    assert_eq!((shop.dsn.as_str(), shop.attempts, shop.window.as_secs(), shop.retries), ("007", 3, 90, None));
    assert_eq!((shop.log_level, shop.cache.enabled, shop.cache.ttl), (Level::Debug, true, 5));
    assert_eq!((shop.pool.size, shop.pool.protocol.as_str()), (9, "2.10"));
    assert_eq!(shop.storage, Some(Storage::Redis { url: "r".into(), database: 0 }));
    assert_eq!(shop.rules["login"].limit, 3);
}

#[test]
fn a_variable_finds_a_key_whatever_its_case_and_dashes() {
    let text = "{ dsn: x, rules: { Log-In: { limit: 1, is_strict: true } } }";
    let shop: Shop = with_variables(text, &[("APP__RULES__LOG_IN__LIMIT", "2")]).load().unwrap();
    assert_eq!(shop.rules, BTreeMap::from([("Log-In".to_owned(), Rule { limit: 2, is_strict: true })]));
}

#[test]
fn a_variable_sets_a_whole_list_or_one_item() {
    let hosts =
        |variables: &[_]| with_variables("{ dsn: x, hosts: [a, b] }", variables).load::<Shop>().map(|shop| shop.hosts);
    assert_eq!(hosts(&[("APP__HOSTS", "c, d")]).unwrap(), ["c", "d"]);
    assert_eq!(hosts(&[("APP__HOSTS", "['c,d']")]).unwrap(), ["c,d"]);
    assert_eq!(hosts(&[("APP__HOSTS", "")]).unwrap(), [""; 0]);
    assert_eq!(hosts(&[("APP__HOSTS__0", "c"), ("APP__HOSTS__2", "d")]).unwrap(), ["c", "b", "d"]);
    assert_eq!(
        summary(&hosts(&[("APP__HOSTS__5", "c")]).unwrap_err()),
        ["APP__HOSTS__5: `hosts.5` leaves a gap in the list"]
    );
}

#[test]
fn a_fault_names_its_variable() {
    let variables =
        [("APP__ATTEMPTS", "0"), ("APP__POOL__SISE", "1"), ("APP__POOL__IDLE_SHARE", "x"), ("APP____X", "")];
    assert_eq!(
        summary(&refusal::<Shop>(with_variables("dsn: x", &variables))),
        [
            "the variable `APP____X` has an empty key in its name",
            "APP__ATTEMPTS: `attempts` must be a whole number from 1 to 1000",
            "APP__POOL__IDLE_SHARE: `pool.idle_share` must be a number from 0 to 1",
            "APP__POOL__SISE: `pool.sise` is not a known setting",
        ]
    );
    assert!(refusal::<Shop>(with_variables("", &[])).to_string().contains("`APP__DSN`"));
}

#[test]
fn flags_set_only_what_was_given() {
    #[derive(Serialize, Default)]
    struct Flags {
        attempts: Option<u32>,
        window: Option<Duration>,
        dsn: Option<String>,
        cache: CacheFlags,
    }
    #[derive(Serialize, Default)]
    struct CacheFlags {
        ttl: Option<u32>,
    }
    let base = loader("app.yaml", "dsn: x");
    let flags = Flags { window: Some(Duration::from_millis(1500)), ..Flags::default() };
    let shop: Shop = base.clone().layer("the flags", &flags).load().unwrap();
    assert_eq!((shop.dsn.as_str(), shop.attempts, shop.window.as_millis()), ("x", 10, 1500));
    assert!(!shop.cache.enabled);

    let error = refusal::<Shop>(base.clone().layer("the flags", &Flags { attempts: Some(0), ..flags }));
    assert_eq!(summary(&error), ["the flags: `attempts` must be a whole number from 1 to 1000"]);
    let error = refusal::<Shop>(base.layer("pairs", &BTreeMap::from([((1, 2), 3)])));
    assert_eq!(summary(&error), ["`pairs` can't be a layer: a key must be text or a number"]);
}

#[test]
fn toml_is_a_layer() {
    let table: toml::Table = "dsn = 2024-01-02\nhosts = ['a']\n[rules.login]\nlimit = 3".parse().unwrap();
    let shop: Shop = Loader::new().layer("app.toml", &table).load().unwrap();
    assert_eq!((shop.dsn.as_str(), shop.hosts.len(), shop.rules["login"].limit), ("2024-01-02", 1, 3));
}

#[test]
fn merged_values_say_where_each_came_from() {
    let loader = loader("app.yaml", "dsn: 'a: b'\nhosts: [a]\nstorage: { disk: /var }\nrules:\n  login: { limit: 1 }")
        .source(Source::new("local.yaml", "hosts: [b]\ncache: true"))
        .env_vars("APP", [("APP__RULES__LOGIN__LIMIT", "3")])
        .layer("the flags", &BTreeMap::from([("attempts", 2)]));
    let merged = loader.process(&Tree::of::<Shop>("")).unwrap();
    assert_expected("merged.yaml", &merged.to_string());
    assert_eq!(crate::yaml(&merged.to_string()), *merged.value());
}
