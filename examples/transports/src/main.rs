//! Lists the transports that a compiler pass collected. The pass is in `build.rs`.

use std::sync::Arc;

di_core::include_container!();

trait Transport: Send + Sync {
    fn describe(&self) -> String;
}

struct Sendmail;

impl Transport for Sendmail {
    fn describe(&self) -> String {
        "the sendmail program".to_owned()
    }
}

struct Smtp(String);

impl Smtp {
    fn new(host: &str) -> Self {
        Self(host.to_owned())
    }
}

impl Transport for Smtp {
    fn describe(&self) -> String {
        format!("SMTP to {}", self.0)
    }
}

struct Chain {
    charset: String,
    transports: Vec<(String, Arc<dyn Transport>)>,
}

impl Chain {
    fn new(charset: String) -> Self {
        Self { charset, transports: Vec::new() }
    }

    fn add(&mut self, alias: String, transport: Arc<dyn Transport>) {
        self.transports.push((alias, transport));
    }
}

fn main() -> Result<(), di_core::Error> {
    let container = Container::init().build()?;
    let chain = container.chain();
    for (alias, transport) in &chain.transports {
        println!("{alias}: {} in {}", transport.describe(), chain.charset);
    }
    Ok(())
}
