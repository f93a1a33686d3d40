//! A secret shows in no build error, and in no answer to `cargo di`.

use builds::{Package, assert_has, diagnostics};
use di_build::{Bundle, ContainerBuilder, Error};
use di_config::{Config, Secret};

#[derive(Config)]
struct Settings {
    #[config(secret, default = "")]
    password: String,
    tokens: Secret<std::collections::BTreeMap<String, String>>,
    #[config(default = 1)]
    size: u8,
}

struct Vault;

impl Bundle for Vault {
    type Config = Settings;
    const KEY: &str = "vault";
    const FOLDER: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/../browser");

    fn load(&self, settings: Settings, _: &mut ContainerBuilder) -> Result<(), Error> {
        let _ = (settings.password, settings.tokens, settings.size);
        Ok(())
    }
}

const SOURCE: &str = "pub struct Port(pub u16); pub struct Login(pub di_config::Secret<u16>, pub u8);
    #[derive(di_config::Config)] pub struct Live { pub pin: u8 }";

#[test]
fn no_build_error_shows_one() {
    let port = "services: { crate::Port: { public: true, arguments: ['%vault.password%'] } }";
    for (services, place) in [
        ("vault: { password: hunter2, size: x }", "services.yaml:1:"),
        ("vault: { password: hunter2, sise: 1 }", "services.yaml:1:"),
        ("vault: { password: [hunter2] }", "services.yaml:1:"),
        ("vault: { password: 'a%hunter2%b' }", "services.yaml:1:"),
        ("vault: { password: @hunter2 }", "services.yaml:1:"),
        ("vault:\n  password: \"hunter2\n", "services.yaml:"),
        ("vault: { tokens: { hunter2: [] } }", "services.yaml:1:"),
        ("vault: { tokens: { hunter2: a, hunter2: b } }", "services.yaml:1:"),
        (&format!("vault: {{ password: hunter2 }}\n{port}"), "services.yaml:1:"),
        ("parameters: { a: hunter2, b: '%c%' }\nvault: { password: '%a%', size: '%b%' }", "services.yaml:1:"),
        ("services: { crate::Login: { public: true, arguments: [hunter2, 300] } }", "services.yaml:1:"),
    ] {
        let text = diagnostics(Package::new(SOURCE, services).builder().add_bundle(Vault));
        assert!(text.contains(place) && !text.contains("hunter2"), "{services}\n{text}");
    }
}

#[test]
fn the_path_of_a_setting_that_holds_one_is_no_secret() {
    let services = "vault: { password: '%setting(pin)%' }
services:
  crate::Live: { settings: { env_prefix: LIVE } }
  list: { class: 'Vec<u8>', public: true, factory: crate::list, arguments: ['%vault.password%'] }";
    let source = format!("{SOURCE} pub fn list(all: Vec<u8>) -> Vec<u8> {{ all }}");
    assert_has(&diagnostics(Package::new(&source, services).builder().add_bundle(Vault)), &["the setting `pin`"]);
}
