//! Everything that is printed goes through here. Colour follows the terminal and `NO_COLOR`.

mod table;

use std::error::Error;
use std::io::{self, Write};

use anstyle::{AnsiColor, Style};
use clap::ValueEnum;
use serde::Serialize;
pub use table::{Cell, Row, table};

/// The error is ready to be printed.
pub type Outcome<T = ()> = Result<T, Box<dyn Error>>;

pub const PLAIN: Style = Style::new();
pub const HEADING: Style = Style::new().bold();
pub const FAINT: Style = Style::new().dimmed();
pub const NAME: Style = AnsiColor::Cyan.on_default();
pub const GOOD: Style = AnsiColor::Green.on_default();
pub const WARNING: Style = AnsiColor::Yellow.on_default().bold();
pub const ERROR: Style = AnsiColor::Red.on_default().bold();

#[derive(Clone, Copy, Default, PartialEq, ValueEnum)]
pub enum Format {
    /// For people
    #[default]
    Text,
    /// For programs
    Json,
}

impl Format {
    pub fn print(self, data: &impl Serialize, text: impl FnOnce() -> String) -> Outcome {
        match self {
            Self::Text => print(&text()),
            Self::Json => print_json(data),
        }
    }
}

pub fn print(text: &str) -> Outcome {
    write(anstream::stdout().lock(), text)
}

/// For output that is a file, and has no colour to strip.
pub fn print_verbatim(text: &str) -> Outcome {
    write(io::stdout().lock(), text)
}

pub fn print_json(data: &impl Serialize) -> Outcome {
    print_verbatim(&(serde_json::to_string_pretty(data)? + "\n"))
}

fn write(mut stream: impl Write, text: &str) -> Outcome {
    match stream.write_all(text.as_bytes()).and_then(|()| stream.flush()) {
        // A reader such as `head` may stop early.
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => Err(format!("error: cannot print: {error}").into()),
        _ => Ok(()),
    }
}

/// Writes to standard error, where a failure has nowhere to be reported.
pub fn tell(message: &str) {
    _ = writeln!(anstream::stderr(), "{}", coloured(message));
}

pub fn warn(message: &str) {
    tell(&format!("warning: {message}"));
}

/// An error, and the way out.
pub fn refusal(message: impl AsRef<str>, help: impl AsRef<str>) -> Box<dyn Error> {
    format!("error: {}\nhelp: {}", message.as_ref(), help.as_ref()).into()
}

/// The error for a name that is not among those that `lister` shows.
pub fn unknown<'a>(what: &str, wrong: &str, known: impl IntoIterator<Item = &'a str>, lister: &str) -> Box<dyn Error> {
    let known: Vec<&str> = known.into_iter().collect();
    let near = di_source::nearest(wrong, &known).or_else(|| known.iter().find(|it| contains(it, wrong)));
    let help = near.map_or_else(|| format!("`{lister}` lists them"), |near| format!("did you mean `{near}`?"));
    refusal(format!("there is no {what} `{}`", one_line(wrong)), help)
}

/// How listings match their `TEXT`.
pub fn contains(text: &str, part: &str) -> bool {
    text.to_lowercase().contains(&part.to_lowercase())
}

/// Colours the first word of the lines that start an error or a warning.
pub fn coloured(message: &str) -> String {
    let line = |line: &str| {
        let (start, rest) = line.split_at(line.find(':').unwrap_or(0));
        let style = match start.split('[').next() {
            Some("error") => ERROR,
            Some("warning") => WARNING,
            Some("help" | "note") => HEADING,
            _ => PLAIN,
        };
        paint(style, start) + &one_line(rest)
    };
    message.lines().map(line).collect::<Vec<_>>().join("\n")
}

pub fn paint(style: Style, text: &str) -> String {
    format!("{style}{}{style:#}", one_line(text))
}

/// A user's text that can neither break a line nor command the terminal.
pub fn one_line(text: &str) -> String {
    let is_unsafe = |c: char| c.is_control() || matches!(c, '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}');
    text.chars().map(|c| if is_unsafe(c) { c.escape_default().to_string() } else { c.to_string() }).collect()
}

pub fn count(number: usize, noun: &str) -> String {
    format!("{number} {noun}{}", if number == 1 { "" } else { "s" })
}
