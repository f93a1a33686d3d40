//! Arguments that come from the caller.

#[cfg(test)]
mod tests;

#[deny(clippy::pedantic)]
mod container {
    di_core::include_container!("assisted");
}

use std::sync::Arc;

use di_core::{Assisted, AsyncAssisted, Injectable, factory};

#[derive(Injectable)]
pub struct Pool;

#[derive(Injectable)]
#[di(public)]
pub struct Report {
    pool: Arc<Pool>,
    #[di(assisted)]
    title: String,
}

pub struct Page(String);

impl Page {
    pub fn new(title: &str, _: Arc<Pool>, number: u8) -> Result<Self, std::io::Error> {
        if number == 0 { Err(std::io::Error::other("no page 0")) } else { Ok(Self(format!("{title} {number}"))) }
    }
}

pub struct Download(String);

#[factory(public)]
async fn download(#[di(value = "%host%")] host: &str, #[di(assisted)] path: &str) -> Download {
    tokio::task::yield_now().await;
    Download(format!("{host}/{path}"))
}

#[derive(Injectable)]
#[di(public)]
pub struct Office {
    reports: Assisted<Report, String>,
    pages: Assisted<Page, (String, u8)>,
    downloads: AsyncAssisted<Download, String>,
    reports_later: AsyncAssisted<Report, String>,
}
