//! The derive, the loader and the descriptions, as a program uses them. One crate keeps the suite quick.

mod builder;
mod derive;
mod faults;
#[cfg(all(feature = "toml", feature = "xml"))]
mod files;
mod layers;
mod placeholders;
mod reference;
#[cfg(all(feature = "toml", feature = "xml"))]
mod same;
mod schema;
mod secrets;
mod shop;
#[cfg(feature = "toml")]
mod variables;
#[cfg(feature = "xml")]
mod xml;

use di_config::{Config, Error, Loader, Source, Value};

fn loader(name: &str, text: &str) -> Loader {
    Loader::new().source(Source::new(name, text))
}

fn yaml(text: &str) -> Value {
    Value::from_yaml(&Source::new("app.yaml", text)).unwrap()
}

fn load<T: Config>(text: &str) -> T {
    loader("app.yaml", text).load().unwrap()
}

fn refusal<T: Config>(loader: Loader) -> Error {
    loader.load::<T>().err().expect("the settings are refused")
}

/// Each fault as `place: message`.
fn summary(error: &Error) -> Vec<String> {
    let faults = error.diagnostics().iter().map(|fault| match fault.labels().first() {
        Some(label) => format!("{}: {}", label.origin(), fault.message()),
        None => fault.message().to_owned(),
    });
    faults.collect()
}

fn faults<T: Config>(text: &str) -> Vec<String> {
    summary(&refusal::<T>(loader("app.yaml", text)))
}

/// Compares with a file in `expected/`. `DI_BLESS=1` rewrites it, for review.
fn assert_expected(name: &str, actual: &str) {
    let file = std::path::Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/settings/expected").join(name);
    if std::env::var_os("DI_BLESS").is_some() {
        std::fs::write(&file, actual).unwrap();
    }
    assert!(std::fs::read_to_string(&file).unwrap().replace('\r', "") == actual, "{name} is now:\n{actual}");
}
