use std::sync::Arc;

use di_core::{Assisted, Injectable};

#[derive(Injectable)]
pub struct Report {
    #[di(assisted)]
    title: String,
    #[di(assisted)]
    year: u16,
}

#[derive(Injectable)]
pub struct Plain;

#[derive(Injectable)]
#[di(public)]
pub struct Direct(Arc<Report>);

#[derive(Injectable)]
#[di(public)]
pub struct Swapped(Assisted<Report, (u16, String)>);

#[derive(Injectable)]
#[di(public)]
pub struct Needless(Assisted<Plain, String>);

pub struct Download;

#[di_core::factory]
async fn download(#[di(assisted)] url: String) -> Download {
    Download
}

#[derive(Injectable)]
#[di(public)]
pub struct Blocking(Assisted<Download, String>);

#[derive(Injectable)]
#[di(eager)]
pub struct Early(#[di(assisted)] String);
