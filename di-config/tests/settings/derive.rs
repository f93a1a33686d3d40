use std::collections::{BTreeMap, BTreeSet, HashMap};
use std::net::SocketAddr;
use std::num::NonZeroU16;
use std::path::PathBuf;
use std::time::Duration;

use di_config::{Config, Tree};
use serde::Deserialize;

use crate::shop::{Cache, Level, Pool, Rule, Shop, Storage};
use crate::{faults, load, loader, yaml};

#[test]
fn only_required_settings_must_be_written() {
    let expected = Shop {
        attempts: 10,
        window: Duration::from_secs(3600),
        dsn: "x".into(),
        log_level: Level::Info,
        storage: None,
        pool: Pool { size: 4, idle_share: 0.5, protocol: "1.10".into() },
        cache: Cache { enabled: false, ttl: 60 },
        hosts: Vec::new(),
        rules: BTreeMap::new(),
        retries: None,
    };
    assert_eq!(load::<Shop>("dsn: x"), expected);
    assert_eq!(Tree::of::<Shop>("").process(expected.to_value()).unwrap().build::<Shop>().unwrap(), expected);
}

#[test]
fn an_enum_is_a_name_or_a_name_with_settings() {
    assert_eq!(load::<Level>("only_errors"), Level::OnlyErrors);
    assert_eq!(load::<Storage>("in-memory"), Storage::InMemory);
    assert_eq!(load::<Storage>("in_memory: ~"), Storage::InMemory);
    assert_eq!(load::<Storage>("disk: /var"), Storage::Disk("/var".into()));
    assert_eq!(load::<Storage>("redis: { url: r }"), Storage::Redis { url: "r".into(), database: 0 });
    assert_eq!(faults::<Storage>("redis"), ["app.yaml:1:1: `redis.url` is required, but not set"]);
    assert_eq!(faults::<Storage>("in_memory: 3"), ["app.yaml:1:1: `in_memory` is not valid: it takes no settings"]);
}

#[test]
fn a_later_layer_merges_into_the_same_variant_and_replaces_another() {
    let merged = |later: &str| loader("a.yaml", "redis: { url: r }").value(yaml(later)).load::<Storage>().unwrap();
    assert_eq!(merged("redis: { database: 2 }"), Storage::Redis { url: "r".into(), database: 2 });
    assert_eq!(merged("redis"), Storage::Redis { url: "r".into(), database: 0 });
    assert_eq!(merged("disk: d"), Storage::Disk("d".into()));
}

#[test]
fn a_map_keeps_its_keys_and_takes_a_list_of_named_entries() {
    let rules = BTreeMap::from([("log-in".to_owned(), Rule { limit: 3, is_strict: true })]);
    assert_eq!(load::<Shop>("{ dsn: x, rules: { log-in: { limit: 3, is-strict: true } } }").rules, rules);
    assert_eq!(load::<Shop>("{ dsn: x, rules: [{ name: log-in, limit: 3, is_strict: true }] }").rules, rules);
}

#[test]
fn an_entry_with_a_field_for_its_key_gets_it() {
    #[derive(Config)]
    struct Users {
        #[config(key = "name")]
        users: HashMap<String, User>,
    }
    #[derive(Config)]
    struct User {
        name: String,
        value: u8,
    }
    for text in ["users: { ann: { value: 1 } }", "users: [{ name: ann, value: 1 }]"] {
        let ann = &load::<Users>(text).users["ann"];
        assert_eq!((ann.name.as_str(), ann.value), ("ann", 1));
    }
}

#[test]
fn standard_types_are_read_and_checked() {
    #[derive(Config)]
    struct All {
        listen: SocketAddr,
        workers: NonZeroU16,
        separator: char,
        version: String,
        tags: BTreeSet<String>,
        pages: BTreeMap<u16, PathBuf>,
        huge: u64,
        ratio: f32,
    }
    let all: All = load(
        "{ listen: '[::1]:80', workers: 2, separator: ;, version: 1.10, tags: [b, a, b], pages: { 404: x }, \
         huge: 18446744073709551615, ratio: 1 }",
    );
    assert_eq!((all.listen.port(), all.workers.get(), all.separator, all.version.as_str()), (80, 2, ';', "1.10"));
    assert_eq!((all.tags.len(), all.pages[&404].to_str(), all.huge, all.ratio), (2, Some("x"), u64::MAX, 1.0));

    let bad = "listen: x\nworkers: 0\nseparator: ab\nversion: []\ntags: {a: b}\npages: {x: y}\n\
               huge: 18446744073709551616\nratio: 1e300";
    let found = faults::<All>(bad);
    assert_eq!(found.len(), 8, "{found:#?}");
    assert!(found[5].ends_with("for the key `x`, expected a whole number from 0 to 65535"), "{found:#?}");
    assert!(found[6].ends_with("from 0 to 18446744073709551615"), "{found:#?}");
}

#[test]
fn any_deserialize_type_is_a_leaf() {
    #[derive(Deserialize, Debug, PartialEq)]
    struct Point(u8, u8);
    #[derive(Config, Debug, PartialEq)]
    struct Drawing {
        start: Point,
        #[config(default = Point(9, 9))]
        end: Point,
        #[config(default = [5, 5])]
        middle: Point,
        label: Option<Point>,
        path: Vec<Point>,
    }
    let expected = Drawing { start: Point(1, 2), end: Point(9, 9), middle: Point(5, 5), label: None, path: vec![] };
    assert_eq!(load::<Drawing>("start: [1, 2]"), expected);
    assert_eq!(
        faults::<Drawing>("end: 3\npath: [[1, 2], [1, 300]]"),
        [
            "app.yaml:1:1: `start` is required, but not set",
            "app.yaml:1:6: `end` must be a valid `Point`",
            "app.yaml:2:20: `path.1` must be a valid `Point`",
        ]
    );
}

#[test]
fn defaults_may_be_rust_expressions() {
    const HOST: &str = "localhost";
    #[derive(Config)]
    struct Defaults {
        #[config(default = HOST)]
        host: String,
        #[config(default = 60 * 60)]
        seconds: u64,
        #[config(default = Duration::from_millis(1500), max = Duration::from_secs(2))]
        pause: Duration,
        #[config(default = ["a", "b"])]
        names: Vec<String>,
        #[config(default = -1)]
        offset: Option<i8>,
    }
    let all: Defaults = load("");
    assert_eq!((all.host.as_str(), all.seconds, all.pause.as_millis(), all.offset), (HOST, 3600, 1500, Some(-1)));
    assert_eq!(all.names, ["a", "b"]);

    let given: Defaults = load("{ names: [c], offset: ~ }");
    assert_eq!((given.names, given.offset), (vec!["c".to_owned()], None));
    assert_eq!(faults::<Defaults>("pause: 3s"), ["app.yaml:1:8: `pause` is not valid: it must be at most 2s"]);
}

#[test]
fn validation_functions_run_on_whole_values_only() {
    fn lower_case(text: &str) -> Result<(), &'static str> {
        if text == text.to_lowercase() { Ok(()) } else { Err("use lower case") }
    }
    fn ordered(range: &Range) -> Result<(), String> {
        if range.from <= range.to { Ok(()) } else { Err(format!("{} is above {}", range.from, range.to)) }
    }
    #[derive(Config)]
    #[config(validate = ordered)]
    struct Range {
        from: u8,
        to: u8,
    }
    #[derive(Config)]
    struct Outer {
        #[config(validate = lower_case, rename = "type")]
        kind: String,
        r#in: Range,
    }
    let outer: Outer = load("{ type: a, in: { from: 1, to: 2 } }");
    assert_eq!((outer.kind.as_str(), outer.r#in.to), ("a", 2));
    assert_eq!(
        faults::<Outer>("type: A\nin: { from: 3, to: 2 }"),
        ["app.yaml:1:7: `type` is not valid: use lower case", "app.yaml:2:1: `in` is not valid: 3 is above 2"]
    );
    assert_eq!(faults::<Outer>("type: a\nin: { from: x, to: 2 }").len(), 1);
}

#[test]
fn short_forms_and_merge_options() {
    #[derive(Config, Debug, PartialEq)]
    #[config(shorthand = "url", can_be_enabled, ignore_extra_keys)]
    struct Proxy {
        enabled: bool,
        url: Option<String>,
    }
    #[derive(Config)]
    struct Client {
        proxy: Proxy,
        #[config(cast_to_list)]
        added: Vec<u8>,
        #[config(no_deep_merge)]
        replaced: Vec<u8>,
    }
    let base = loader("a.yaml", "{ proxy: p, added: 1, replaced: [1] }");
    let client: Client = base.value(yaml("{ added: [2], replaced: [2] }")).load().unwrap();
    assert_eq!(client.proxy, Proxy { enabled: true, url: Some("p".into()) });
    assert_eq!((client.added, client.replaced), (vec![1, 2], vec![2]));
    assert_eq!(load::<Client>("proxy: { other: 1 }").proxy, Proxy { enabled: true, url: None });
    assert!(!load::<Client>("proxy: false").proxy.enabled && !load::<Client>("").proxy.enabled);
}

#[test]
fn newtypes_generics_and_recursion() {
    #[derive(Config, Debug, PartialEq)]
    struct Port(#[config(default = 80, min = 1)] u16);
    #[derive(Config)]
    struct Menu<T> {
        target: T,
        children: Vec<Menu<T>>,
        next: Option<Box<Menu<T>>>,
    }
    let menu: Menu<Port> = load("{ children: [{ children: [{ target: 3 }] }], next: { target: 4 } }");
    assert_eq!([&menu.target, &menu.children[0].children[0].target], [&Port(80), &Port(3)]);
    assert_eq!(menu.next.unwrap().target, Port(4));
    assert_eq!(
        faults::<Menu<Port>>("children: [{ next: { target: 0 } }]"),
        ["app.yaml:1:30: `children.0.next.target` must be a whole number from 1 to 65535"]
    );
    assert!(Tree::of::<Menu<Port>>("").yaml_reference().contains("same settings"));
}

#[test]
fn a_type_without_settings_refuses_any_key() {
    #[derive(Config, Debug, PartialEq)]
    struct Nothing;
    assert_eq!(load::<Nothing>(""), Nothing);
    assert_eq!(faults::<()>("a: 1"), ["app.yaml:1:1: `a` is not a known setting"]);
}

#[test]
fn a_collection_that_must_not_be_empty_is_required() {
    #[derive(Config)]
    struct Hosts {
        #[config(not_empty)]
        hosts: Vec<String>,
    }
    assert_eq!(load::<Hosts>("hosts: [a]").hosts, ["a"]);
    assert_eq!(faults::<Hosts>(""), ["`hosts` is required, but not set"]);
    assert_eq!(faults::<Hosts>("hosts: []"), ["app.yaml:1:8: `hosts` must not be empty"]);
}
