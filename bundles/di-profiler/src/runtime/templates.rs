//! The built-in ways to show a panel.

use std::time::Duration;

use askama::Template;
use axum::BoxError;
use di_core::Injectable;

use super::{Panel, PanelTemplate, Row};

#[derive(Template)]
#[template(path = "panel.html")]
struct View<'a> {
    panel: &'a Panel,
    /// The time that the bars' column stands for, if there is one.
    scale: Option<Duration>,
}

/// Where a row's bar starts and how wide it is, in percent.
fn bar(row: &Row, scale: &Duration) -> (f32, f32) {
    let percent = |time: Duration| 100.0 * time.div_duration_f32(*scale);
    (percent(row.time.start), percent(row.time.end.saturating_sub(row.time.start)))
}

/// The template `table`.
#[derive(Injectable)]
#[di(tag("profiler.template", name = "table"))]
pub struct Table;

impl PanelTemplate for Table {
    fn render(&self, panel: &Panel) -> Result<String, BoxError> {
        Ok(View { panel, scale: None }.render()?)
    }
}

/// The template `timeline`: a table with a bar for each row's time.
#[derive(Injectable)]
#[di(tag("profiler.template", name = "timeline"))]
pub struct Timeline;

impl PanelTemplate for Timeline {
    fn render(&self, panel: &Panel) -> Result<String, BoxError> {
        let scale = panel.rows.iter().map(|row| row.time.end).max().filter(|end| !end.is_zero());
        Ok(View { panel, scale }.render()?)
    }
}
