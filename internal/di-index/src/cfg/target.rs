//! The platform that the crates are compiled for.

use std::env::consts;

use di_source::Host;

/// Cargo describes it in `CARGO_CFG_*` variables. A host can't list those, so each is asked for when it matters.
#[derive(Clone)]
pub struct Target {
    host: Host,
}

impl Target {
    pub fn of(host: &Host) -> Self {
        Self { host: host.clone() }
    }

    /// Whether `cfg(name)` or `cfg(name = "value")` holds.
    pub fn has(&self, name: &str, value: Option<&str>) -> bool {
        let Some(values) = self.variable(name).or_else(|| self.outside_build_script(name)) else { return false };
        value.is_none_or(|value| values.split(',').any(|each| each == value))
    }

    /// Whether Cargo tells a build script of this name whenever rustc has it.
    pub fn always_tells(name: &str) -> bool {
        name.starts_with("target_") || matches!(name, "unix" | "windows" | "panic" | "proc_macro" | "miri")
    }

    /// Whether this is its name, such as `x86_64-unknown-linux-gnu`.
    pub fn is_named(&self, name: &str) -> bool {
        self.host.variable("TARGET").is_some_and(|own| own == name)
    }

    /// Whether Cargo has described it. Otherwise this is no build script, and the package's features are unknown too.
    pub fn is_described(&self) -> bool {
        self.variable("target_os").is_some()
    }

    /// The number of bits in a `usize`.
    pub fn pointer_width(&self) -> u32 {
        self.variable("target_pointer_width").and_then(|bits| bits.parse().ok()).unwrap_or(usize::BITS)
    }

    fn variable(&self, name: &str) -> Option<String> {
        self.host.variable(&format!("CARGO_CFG_{}", variable_name(name)))
    }

    /// Where Cargo has set no variables, the target is the machine that this runs on.
    fn outside_build_script(&self, name: &str) -> Option<String> {
        let own = match name {
            "target_os" => consts::OS,
            "target_arch" => consts::ARCH,
            "target_family" => consts::FAMILY,
            family if family == consts::FAMILY => "",
            _ => return None,
        };
        (!self.is_described()).then(|| own.to_owned())
    }
}

/// A name as it is spelt in Cargo's variables: in upper case, with underscores.
pub fn variable_name(name: &str) -> String {
    name.to_uppercase().replace('-', "_")
}
