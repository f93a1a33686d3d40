//! `cargo di explain`

use clap::Args;

use crate::output::{self, ERROR, FAINT, GOOD, HEADING, NAME, Outcome, PLAIN, Row, paint, refusal, table};

/// In each, a page starts with `## CODE: title`.
const CHAPTERS: [&str; 6] = [
    include_str!("../../errors/files.md"),
    include_str!("../../errors/ids.md"),
    include_str!("../../errors/source.md"),
    include_str!("../../errors/container.md"),
    include_str!("../../errors/settings.md"),
    include_str!("../../errors/lints.md"),
];

#[derive(Args)]
pub struct Options {
    /// A code such as DI0201. Without one, all are listed
    code: Option<String>,
}

struct Page {
    code: &'static str,
    title: &'static str,
    text: &'static str,
}

fn pages() -> impl Iterator<Item = Page> {
    CHAPTERS.into_iter().flat_map(|chapter| chapter.split("\n## ").skip(1)).filter_map(|page| {
        let (heading, text) = page.split_once('\n')?;
        let (code, title) = heading.trim_end().split_once(": ")?;
        Some(Page { code, title, text })
    })
}

pub fn has_page(code: &str) -> bool {
    pages().any(|page| page.code == code)
}

pub fn run(options: &Options) -> Outcome {
    let Some(typed) = &options.code else {
        let rows = pages().map(|page| vec![(NAME, page.code.to_owned()), (PLAIN, page.title.to_owned())]);
        return output::print(&table("", &[], &rows.collect::<Vec<Row>>()));
    };
    let code = format!("DI{:0>4}", typed.to_uppercase().trim_start_matches("DI"));
    let page = pages().find(|page| page.code == code).ok_or_else(|| {
        let is_rustc = typed.starts_with("E0");
        let help =
            if is_rustc { format!("try `rustc --explain {typed}`") } else { "`cargo di explain` lists them".into() };
        refusal(format!("there is no error code `{typed}`"), help)
    })?;
    output::print(&text(&page))
}

fn text(page: &Page) -> String {
    let mut text = paint(HEADING, &format!("{}: {}", page.code, page.title)) + "\n";
    let mut is_code = false;
    for line in page.text.trim_end().lines() {
        let style = match line.chars().next() {
            _ if line.starts_with("```") => {
                is_code = !is_code;
                continue;
            }
            Some('-') if is_code => ERROR,
            Some('+') if is_code => GOOD,
            Some('`') if line.ends_with("`:") => FAINT,
            _ => PLAIN,
        };
        let indent = if is_code && !line.is_empty() { "  " } else { "" };
        text += &format!("{indent}{}\n", paint(style, line));
    }
    text
}
