//! What a collector makes of a request.

use std::ops::Range;
use std::time::Duration;

use axum::BoxError;

use super::Exchange;
use super::mask::Known;

const MAX_ROWS: usize = 200;
const MAX_COLUMNS: usize = 16;
const MAX_CHARACTERS: usize = 300;
/// For a statement or a log message.
pub(super) const MAX_LONG_TEXT: usize = 2000;

/// Makes one panel of each profile. Implementing it for a service is the whole registration.
///
/// The tag `profiler.collector` can give it an `id`, a `template` and a `priority`.
pub trait Collector: Send + Sync {
    /// Runs when the response is ready, and holds it up.
    fn collect(&self, exchange: &Exchange) -> Panel;

    /// Runs after the response is sent, on a thread where it may block. Its panel replaces the first.
    fn collect_late(&self, exchange: &Exchange) -> Option<Panel> {
        _ = exchange;
        None
    }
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
#[derive(Clone, Debug)]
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
    /// Why it is incomplete, if it is.
    pub(super) notice: Option<String>,
}

/// One line of a panel.
#[derive(Clone, Debug)]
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
        Self::up_to(MAX_CHARACTERS, cells)
    }

    pub(super) fn up_to(characters: usize, cells: impl IntoIterator<Item: AsRef<str>>) -> Self {
        let cells = cells.into_iter().map(|cell| shortened(cell.as_ref(), characters)).collect();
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
        Self {
            title,
            summary: shortened(summary.as_ref(), MAX_CHARACTERS),
            columns: &[],
            rows: Vec::new(),
            omitted: 0,
            notice: None,
        }
    }

    /// Sets its headings and rows.
    #[must_use]
    pub fn with_rows(self, columns: &'static [&'static str], rows: impl IntoIterator<Item = Row>) -> Self {
        let mut rows = rows.into_iter();
        Self { columns, rows: rows.by_ref().take(MAX_ROWS).collect(), omitted: rows.count(), ..self }
    }

    /// As it may be kept. Its fields are public, so a collector may have filled them with anything.
    pub(super) fn for_storage(mut self, known: &Known) -> Self {
        self.omitted += self.rows.len().saturating_sub(MAX_ROWS);
        self.rows.truncate(MAX_ROWS);
        self.rows.shrink_to_fit();
        for row in &mut self.rows {
            row.cells.truncate(MAX_COLUMNS);
            row.cells.shrink_to_fit();
            row.depth = row.depth.min(MAX_COLUMNS);
        }
        let cells = self.rows.iter_mut().flat_map(|row| &mut row.cells);
        for text in cells.chain([&mut self.summary]).chain(&mut self.notice) {
            known.hide(text);
            *text = shortened(text, MAX_LONG_TEXT);
        }
        self
    }
}

pub(super) fn shortened(text: &str, characters: usize) -> String {
    match text.char_indices().nth(characters) {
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

    #[test]
    fn so_is_one_whose_fields_were_set_directly() {
        let mut panel = Panel::new("Big", "");
        panel.rows = vec![Row { cells: vec!["x".repeat(5000); 50], ..Row::new([""]) }; 250];
        let panel = panel.for_storage(&Known::default());
        assert_eq!((panel.rows.len(), panel.omitted, panel.rows[0].cells.len()), (200, 50, 16));
        assert_eq!(panel.rows[0].cells[0].chars().count(), 2001);
    }
}
