//! What a collector makes of a request.

use std::ops::Range;
use std::time::Duration;

use axum::BoxError;

use crate::Exchange;

const MAX_ROWS: usize = 200;
const MAX_CHARACTERS: usize = 300;

/// Makes one panel of each profile. Tag it `profiler.collector`, with an `id`, a `template` and a `priority`.
pub trait Collector: Send + Sync {
    /// Runs when the response is ready.
    fn collect(&self, exchange: &Exchange) -> Panel;
}

/// Shows a panel. Tag it `profiler.template`, with a `name`.
pub trait PanelTemplate: Send + Sync {
    /// Gives HTML, in which the panel's text is escaped.
    ///
    /// # Errors
    ///
    /// The page then gets a 500.
    fn render(&self, panel: &Panel) -> Result<String, BoxError>;
}

/// Rows of text. It cuts off what is too long, so a profile's size is bounded whatever the request was.
#[non_exhaustive]
pub struct Panel {
    /// Its name in the toolbar and the menu.
    pub title: &'static str,
    /// The few words that the toolbar shows.
    pub summary: String,
    /// The headings.
    pub columns: &'static [&'static str],
    /// The rows that were kept.
    pub rows: Vec<Row>,
    /// How many were not.
    pub omitted: usize,
}

/// One line of a panel.
#[non_exhaustive]
pub struct Row {
    /// A text for each column.
    pub cells: Vec<String>,
    /// How far the first is indented.
    pub depth: usize,
    /// When it happened, from the start of the request.
    pub time: Range<Duration>,
}

impl Row {
    /// A row without a time.
    pub fn new(cells: impl IntoIterator<Item: AsRef<str>>) -> Self {
        let cells = cells.into_iter().map(|cell| shortened(cell.as_ref())).collect();
        Self { cells, depth: 0, time: Range::default() }
    }

    /// Places it below an earlier row.
    #[must_use]
    pub fn indented(self, depth: usize) -> Self {
        Self { depth, ..self }
    }

    /// Gives it a bar in the `timeline` template.
    #[must_use]
    pub fn during(self, time: Range<Duration>) -> Self {
        Self { time, ..self }
    }
}

impl Panel {
    /// A panel without rows.
    pub fn new(title: &'static str, summary: impl AsRef<str>) -> Self {
        Self { title, summary: shortened(summary.as_ref()), columns: &[], rows: Vec::new(), omitted: 0 }
    }

    /// Sets its headings and rows.
    #[must_use]
    pub fn with_rows(self, columns: &'static [&'static str], rows: impl IntoIterator<Item = Row>) -> Self {
        let mut rows = rows.into_iter();
        Self { columns, rows: rows.by_ref().take(MAX_ROWS).collect(), omitted: rows.count(), ..self }
    }
}

pub(super) fn shortened(text: &str) -> String {
    match text.char_indices().nth(MAX_CHARACTERS) {
        Some((end, _)) => format!("{}…", &text[..end]),
        None => text.to_owned(),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_panel_is_bounded() {
        let panel = Panel::new("Big", "").with_rows(&["Text"], (0..250).map(|_| Row::new(["é".repeat(1000)])));
        assert_eq!((panel.rows.len(), panel.omitted), (200, 50));
        assert_eq!(panel.rows[0].cells, ["é".repeat(300) + "…"]);
    }
}
