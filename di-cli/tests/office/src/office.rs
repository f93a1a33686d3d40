use std::sync::Arc;

use di_core::Injectable;

use crate::mail::Mailer;
use crate::store::Store;

#[derive(di_config::Config, Injectable)]
#[di(settings(env_prefix = "OFFICE"))]
pub struct Settings {
    pub desk: Desk,
}

#[derive(di_config::Config)]
pub struct Desk {
    /// Where it stands.
    #[config(default = 1)]
    pub floor: u8,
}

/// Prints on paper.
pub struct Printer {
    /// Whether it uses both sides.
    pub duplex: bool,
}

impl Printer {
    /// Warms it up.
    pub fn new(queue: String, store: Arc<dyn Store>, copies: u8) -> Self {
        Self { duplex: queue.len() > copies.into() && Arc::strong_count(&store) > 0 }
    }

    pub fn spare() -> Self {
        Self { duplex: false }
    }

    pub fn notify(&mut self, _mailer: Arc<dyn Mailer>) {}

    pub fn tray(&self, _sheets: u16) -> Tray {
        Tray
    }
}

pub struct Tray;

pub fn borrowed_printer(_days: u8) -> Printer {
    Printer::spare()
}

#[derive(Injectable)]
#[di(public, start = "open", tag("room"))]
pub struct Reception {
    #[di(service = "printer")]
    printer: Arc<Printer>,
    #[di(value = "🦀 %queue% at %setting(desk.floor)%")]
    sign: String,
}

impl Reception {
    pub fn open(&self) {}
}

pub fn safe(_code: di_config::Secret<String>) -> Tray {
    Tray
}

pub fn sale(_discounts: Vec<Arc<dyn crate::sales::Discount>>) -> Tray {
    Tray
}

pub fn pair() -> (Printer, Tray) {
    (Printer::spare(), Tray)
}
