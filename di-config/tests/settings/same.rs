//! Random settings, written as TOML, YAML, XML and variables, load the same.

use std::collections::BTreeMap;
use std::time::Duration;

use di_config::{Config, Loader};
use fastrand::Rng;

use crate::loader;

#[derive(Config, Debug, PartialEq)]
struct Settings {
    name: String,
    count: i64,
    share: f64,
    is_on: bool,
    wait: Duration,
    limit: Option<u16>,
    #[config(singular = "host")]
    hosts: Vec<String>,
    #[config(key = "name", singular = "rule")]
    rules: BTreeMap<String, Rule>,
    store: Store,
}

#[derive(Config, Debug, PartialEq)]
struct Rule {
    note: String,
    size: u8,
}

#[derive(Config, Debug, PartialEq)]
enum Store {
    Memory,
    Redis { url: String },
}

const PIECES: &[&str] = &[
    "a", " ", "007", "1.10", "true", "null!", "~", "'", "\"", "\\", "#", ": ", ",", "[", "{", "<&>", "$A", "%", "é",
    "\n", "\t",
];

fn text(random: &mut Rng) -> String {
    (0..random.usize(..4)).map(|_| PIECES[random.usize(..PIECES.len())]).collect()
}

fn settings(random: &mut Rng) -> Settings {
    let rule = |random: &mut Rng| Rule { note: text(random), size: random.u8(..) };
    Settings {
        name: text(random),
        count: [i64::MIN, i64::MAX, 0, random.i64(..)][random.usize(..4)],
        share: [0.0, 2.0, -1e300, random.f64()][random.usize(..4)],
        is_on: random.bool(),
        wait: Duration::from_millis(random.u64(..100_000_000)),
        limit: random.bool().then(|| random.u16(..)),
        hosts: (0..random.usize(..4)).map(|_| text(random)).collect(),
        rules: (0..random.usize(..3)).map(|number| (format!("rule_{number}"), rule(random))).collect(),
        store: if random.bool() { Store::Memory } else { Store::Redis { url: text(random) } },
    }
}

/// Each scalar's path, its text, and whether it is quoted where quotes tell text from numbers.
fn leaves(it: &Settings) -> Vec<(String, String, bool)> {
    let mut all = vec![
        ("name".to_owned(), it.name.clone(), true),
        ("count".to_owned(), it.count.to_string(), false),
        ("share".to_owned(), format!("{:?}", it.share), false),
        ("is_on".to_owned(), it.is_on.to_string(), false),
        ("wait".to_owned(), format!("{}ms", it.wait.as_millis()), true),
    ];
    all.extend(it.limit.map(|limit| ("limit".to_owned(), limit.to_string(), false)));
    all.push(match &it.store {
        Store::Memory => ("store".to_owned(), "memory".to_owned(), true),
        Store::Redis { url } => ("store.redis.url".to_owned(), url.clone(), true),
    });
    for (name, Rule { note, size }) in &it.rules {
        all.push((format!("rules.{name}.note"), note.clone(), true));
        all.push((format!("rules.{name}.size"), size.to_string(), false));
    }
    all
}

/// Rust's escapes for these texts are TOML's and YAML's too.
fn literal(text: &str, is_text: bool) -> String {
    if is_text { format!("{text:?}") } else { text.to_owned() }
}

fn toml(it: &Settings) -> String {
    let lines = leaves(it).into_iter().map(|(path, text, is_text)| format!("{path} = {}\n", literal(&text, is_text)));
    format!("{}hosts = {:?}\n", lines.collect::<String>(), it.hosts)
}

fn yaml(it: &Settings) -> String {
    let (mut document, mut open) = (format!("hosts: {:?}", it.hosts), Vec::new());
    for (path, text, is_text) in leaves(it) {
        let keys: Vec<String> = path.split('.').map(str::to_owned).collect();
        let shared = keys.iter().zip(&open).take_while(|(key, open)| key == open).count();
        for (depth, key) in keys.iter().enumerate().skip(shared) {
            document += &format!("\n{}{key}:", "  ".repeat(depth));
        }
        document += &format!(" {}", literal(&text, is_text));
        open = keys;
    }
    document
}

fn xml(it: &Settings) -> String {
    let escaped = |text: &str| {
        let signs = text.chars().map(|sign| match sign {
            '<' | '&' | '\'' | '\n' | '\t' => format!("&#{};", u32::from(sign)),
            _ => sign.to_string(),
        });
        signs.collect::<String>()
    };
    let on_top = leaves(it).into_iter().filter(|(path, ..)| !path.contains('.'));
    let attributes: String = on_top.map(|(key, text, _)| format!(" {key}='{}'", escaped(&text))).collect();
    let mut children: String = it.hosts.iter().map(|host| format!("<host>{}</host>", escaped(host))).collect();
    for (name, Rule { note, size }) in &it.rules {
        children += &format!("<rule name='{name}' note='{}' size='{size}'/>", escaped(note));
    }
    if let Store::Redis { url } = &it.store {
        children += &format!("<store><redis url='{}'/></store>", escaped(url));
    }
    format!("<app{attributes}>{children}</app>")
}

fn variables(it: &Settings) -> Vec<(String, String)> {
    let named = |path: &str| format!("APP__{}", path.replace('.', "__").to_uppercase());
    let hosts = it.hosts.iter().enumerate().map(|(at, host)| (named(&format!("hosts.{at}")), host.clone()));
    leaves(it).into_iter().map(|(path, text, _)| (named(&path), text)).chain(hosts).collect()
}

#[test]
fn each_way_to_write_settings_loads_the_same_value() {
    let folder = tempfile::tempdir().unwrap();
    let env_file = folder.path().join(".env");
    for seed in 0..400 {
        let mut expected = settings(&mut Rng::with_seed(seed));
        // An XML element without content is null, and its text is trimmed.
        expected.hosts.iter_mut().for_each(|host| *host = format!("h{host}h"));
        let line = |(name, text): (String, String)| format!("{name}='{}'\n", text.replace('\'', r"'\''"));
        std::fs::write(&env_file, variables(&expected).into_iter().map(line).collect::<String>()).unwrap();
        let loaders = [
            loader("a.toml", &toml(&expected)),
            loader("a.yaml", &yaml(&expected)),
            loader("a.xml", &xml(&expected)),
            Loader::new().env_vars("APP", variables(&expected)),
            Loader::new().env_vars("APP", [("", ""); 0]).env_file(&env_file),
        ];
        for loader in loaders {
            let loaded: Settings = loader.load().unwrap_or_else(|error| panic!("seed {seed}: {error}"));
            assert_eq!(loaded, expected, "seed {seed}, {loader:?}");
        }
    }
}
