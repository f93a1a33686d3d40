//! A setting's own variable, `.env` files, secrets in files, and variables inside serde's types.

use std::collections::BTreeMap;

use di_config::{Config, Loader, Secret, Tree};
use serde::{Deserialize, Serialize};

use crate::{loader, refusal, summary};

#[derive(Config, Debug)]
struct Settings {
    #[config(env = "DATABASE_URL", default = "none")]
    url: Secret<String>,
    #[config(env = "PORT", default = 80)]
    port: u16,
    #[config(default)]
    retry: Retry,
}

#[derive(Deserialize, Serialize, Debug, PartialEq)]
#[serde(rename_all = "camelCase", deny_unknown_fields)]
struct Retry {
    max_delay: u32,
    label: String,
    codes: Vec<u16>,
    share: Share,
}

impl Default for Retry {
    fn default() -> Self {
        Self { max_delay: 1, label: "usual".to_owned(), codes: vec![500], share: Share(1) }
    }
}

#[derive(Deserialize, Serialize, Debug, PartialEq)]
#[serde(try_from = "u8")]
struct Share(u8);

impl TryFrom<u8> for Share {
    type Error = &'static str;

    fn try_from(percent: u8) -> Result<Self, Self::Error> {
        if percent <= 100 { Ok(Self(percent)) } else { Err("a share ends at 100") }
    }
}

fn with(variables: &[(&str, &str)]) -> Loader {
    Loader::new().env_vars("APP", variables.iter().copied())
}

fn load(variables: &[(&str, &str)]) -> Settings {
    with(variables).load().unwrap()
}

#[test]
fn a_setting_has_its_own_variable_and_the_prefixed_one_wins() {
    assert_eq!(load(&[("PORT", "1")]).port, 1);
    assert_eq!(load(&[("APP__PORT", "2"), ("PORT", "1")]).port, 2);
    assert_eq!(
        summary(&refusal::<Settings>(with(&[("PORT", "x")]))),
        ["PORT: `port` must be a whole number from 0 to 65535"]
    );
}

#[test]
fn env_reads_only_the_named_variables() {
    #[derive(Config)]
    struct Cargo {
        #[config(env = "CARGO_PKG_NAME")]
        name: String,
        cargo_pkg_version: Option<String>,
    }
    let cargo: Cargo = Loader::new().env().load().unwrap();
    assert_eq!((cargo.name.as_str(), cargo.cargo_pkg_version), ("di-config", None));
    assert!(refusal::<Cargo>(Loader::new()).to_string().contains("`name`"));
}

#[test]
fn dotenv_files_fill_what_is_lacking_and_the_last_wins() {
    let folder = tempfile::tempdir().unwrap();
    let path = |name| folder.path().join(name);
    std::fs::write(path("a"), "DB_HOST=a\nPORT=1\nAPP__RETRY__LABEL=a").unwrap();
    std::fs::write(path("b"), "PORT=2\nDATABASE_URL=pg://$DB_HOST:$PORT/shop").unwrap();
    let files = |loader: Loader| loader.env_file(path("a")).env_file(path("none")).env_file(path("b"));

    let settings: Settings = files(with(&[])).load().unwrap();
    assert_eq!((settings.url.expose().as_str(), settings.port, settings.retry.label), ("pg://a:2/shop", 2, "a".into()));
    let settings: Settings = files(with(&[("PORT", "3")])).load().unwrap();
    assert_eq!((settings.url.expose().as_str(), settings.port), ("pg://a:3/shop", 3));
    assert!(refusal::<Settings>(files(Loader::new())).to_string().contains("never read"));

    std::fs::write(path("b"), "\nPORT=x\nDATABASE_URL=hunter2 $(x)").unwrap();
    let error = refusal::<Settings>(files(with(&[]))).to_string();
    assert!(error.contains("b:2") && error.contains("b:3") && !error.contains("hunter2"), "{error}");
}

#[test]
fn a_secret_may_be_in_a_file() {
    let file = tempfile::NamedTempFile::new().unwrap();
    let path = file.path().to_str().unwrap();
    for (content, name) in [(" a \n\n", "DATABASE_URL_FILE"), (" a \n\r\n", "APP__URL_FILE")] {
        std::fs::write(&file, content).unwrap();
        assert_eq!(load(&[(name, path)]).url.expose(), " a \n");
    }
    for (variables, words) in [
        (&[("DATABASE_URL_FILE", path), ("DATABASE_URL", "b")][..], "and so is `DATABASE_URL`"),
        (&[("DATABASE_URL_FILE", "nowhere")], "DATABASE_URL_FILE"),
        (&[("APP__PORT_FILE", path)], "port_file"),
    ] {
        let error = refusal::<Settings>(with(variables)).to_string();
        assert!(error.contains(words), "{error}");
    }
}

#[test]
fn one_underscore_gets_a_warning() {
    let merged = with(&[("APP_PORT", "1"), ("APP_OTHER", "1")]).process(&Tree::of::<Settings>("")).unwrap();
    let [warning] = merged.warnings() else { panic!("{:?}", merged.warnings()) };
    assert!(warning.to_string().contains("APP_PORT") && warning.to_string().contains("APP__PORT"), "{warning}");
}

#[test]
fn a_variable_changes_one_key_of_a_serde_type() {
    let variables = [("APP__RETRY__MAX_DELAY", "5"), ("APP__RETRY__LABEL", "007")];
    assert_eq!(load(&variables).retry, Retry { max_delay: 5, label: "007".to_owned(), ..Retry::default() });

    let file = loader("a.yaml", "retry: { maxDelay: 2, label: a, codes: [1, 2], share: 3 }");
    let variables = [("APP__RETRY__MAXDELAY", "5"), ("APP__RETRY__CODES__1", "9")];
    let retry = file.env_vars("APP", variables).load::<Settings>().unwrap().retry;
    assert_eq!(retry, Retry { max_delay: 5, label: "a".to_owned(), codes: vec![1, 9], share: Share(3) });
    assert_eq!(load(&[("APP__RETRY__CODES", "7,8")]).retry.codes, [7, 8]);
}

#[test]
fn a_serde_type_keeps_its_own_message() {
    for (name, text, words) in
        [("APP__RETRY__SHARE", "101", "a share ends at 100"), ("APP__RETRY__LABLE", "a", "lable")]
    {
        let error = refusal::<Settings>(with(&[(name, text)])).to_string();
        assert!(error.contains(name) && error.contains(words), "{error}");
    }
}

#[test]
fn the_keys_of_a_secret_map_never_show() {
    #[derive(Config, Debug)]
    struct Vault {
        tokens: Secret<BTreeMap<String, u8>>,
    }
    let merged = loader("a.toml", "[tokens]\nhunter2 = 1").process(&Tree::of::<Vault>("")).unwrap();
    let mut shown = format!("{merged} {merged:?} {:?}", merged.redacted());
    assert_eq!(merged.build::<Vault>().unwrap().tokens.expose()["hunter2"], 1);
    for (name, text) in [
        ("a.toml", "[tokens]\nhunter2 = 'x'"),
        ("a.toml", "[tokens]\nhunter2 = 1\nhunter2 = 2"),
        ("a.yaml", "tokens: { hunter2: 300 }"),
        ("a.yaml", "tokens: { hunter2: 1, hunter2: 2 }"),
    ] {
        shown += &refusal::<Vault>(loader(name, text)).to_string();
    }
    shown += &refusal::<Vault>(with(&[("APP__TOKENS__HUNTER2", "x")])).to_string();
    assert!(!shown.to_lowercase().contains("hunter2"), "{shown}");
}

#[test]
fn a_variable_reaches_a_flattened_or_tagged_type_or_is_refused() {
    #[derive(Deserialize, Debug, Default, PartialEq)]
    #[serde(default, rename_all = "camelCase")]
    struct Limits {
        max_delay: u32,
        min_delay: u32,
    }
    #[derive(Deserialize, Debug)]
    struct Client {
        #[serde(flatten)]
        limits: Limits,
    }
    #[derive(Deserialize, Debug, PartialEq)]
    #[serde(tag = "kind", rename_all_fields = "kebab-case")]
    enum Store {
        Disk { root_path: Option<String> },
    }
    #[derive(Deserialize, Debug)]
    struct Open {
        #[serde(flatten)]
        rest: BTreeMap<String, serde_json::Value>,
    }
    #[derive(Config, Debug)]
    struct All {
        client: Client,
        store: Store,
        open: Open,
    }
    let with = |variables: &[(&str, &str)]| {
        loader("a.yaml", "{ client: {}, store: { kind: Disk }, open: {} }").env_vars("APP", variables.iter().copied())
    };
    let set = [("APP__CLIENT__MAX_DELAY", "5"), ("APP__CLIENT__MIN_DELAY", "1"), ("APP__STORE__ROOT_PATH", "7")];
    let all: All = with(&[&set[..], &[("APP__OPEN__ANY_KEY", "x")]].concat()).load().unwrap();
    assert_eq!(all.client.limits, Limits { max_delay: 5, min_delay: 1 });
    assert_eq!((all.store, &all.open.rest["any_key"]), (Store::Disk { root_path: Some("7".into()) }, &"x".into()));
    for name in ["APP__CLIENT__MAX_DELAYS", "APP__STORE__ROOT"] {
        let error = refusal::<All>(with(&[(name, "5")])).to_string();
        assert!(error.contains(name) && error.contains("no key of this name"), "{error}");
    }
}

#[test]
fn near_misses_get_the_right_spelling() {
    #[derive(Config, Debug)]
    struct Mail {
        port: Option<u16>,
    }
    #[derive(Config, Debug)]
    struct All {
        mail: Mail,
        hosts: Vec<String>,
    }
    let all: All = with(&[("APP__MAIL__PORT", "1")]).load().unwrap();
    assert_eq!((all.mail.port, all.hosts.len()), (Some(1), 0));
    assert!(refusal::<All>(with(&[("APP__MAIL_PORT", "1")])).to_string().contains("`MAIL__PORT`"));
    assert!(refusal::<All>(loader("a.yaml", "hosts: !replac [a]")).to_string().contains("did you mean `!replace`?"));
}
