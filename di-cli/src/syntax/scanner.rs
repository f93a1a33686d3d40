//! What the readers of all syntaxes do alike: note mentions, and look into text.

use super::scalar::Scalar;
use super::{CURSOR, Callable, Definition, Kind, Mention, Outline, Slot, SlotKey, Span, is_type};

/// Anything deeper is skipped. The build refuses it too.
pub const MAX_DEPTH: usize = 64;

pub struct Scanner<'a> {
    pub file: &'a str,
    pub outline: Outline,
    pub is_conditional: bool,
    /// The positions of the definitions that have begun and not ended.
    open: Vec<usize>,
}

impl<'a> Scanner<'a> {
    pub fn new(file: &'a str) -> Self {
        Self { file, outline: Outline::default(), is_conditional: false, open: Vec::new() }
    }

    pub fn written(&self, scalar: &Scalar) -> &'a str {
        &self.file[scalar.span.clone()]
    }

    pub fn text(&self, scalar: &Scalar) -> String {
        scalar.quoting.decode(self.written(scalar))
    }

    pub fn has_cursor(&self, scalar: &Scalar) -> bool {
        self.written(scalar).contains(CURSOR)
    }

    pub fn begin(&mut self, definition: Definition) {
        self.open.push(self.outline.definitions.len());
        self.outline.definitions.push(Definition { is_conditional: self.is_conditional, ..definition });
    }

    pub fn end(&mut self) {
        self.open.pop();
    }

    /// Notes something of the innermost definition.
    pub fn tell(&mut self, change: impl FnOnce(&mut Definition)) {
        if let Some(&position) = self.open.last() {
            change(&mut self.outline.definitions[position]);
        }
    }

    /// A slot for what the innermost definition stands for, if its id is a type.
    pub fn own_slot(&self) -> Option<Slot> {
        let id = &self.outline.definitions[*self.open.last()?].id;
        is_type(id).then(|| Slot::of_type(id))
    }

    pub fn part(&mut self, scalar: &Scalar, span: Span, kind: Kind) -> String {
        let text = scalar.quoting.decode(&self.file[span.clone()]);
        let definition = self.open.last().copied();
        self.outline.mentions.push(Mention { span, text: text.clone(), kind, scalar: scalar.clone(), definition });
        text
    }

    pub fn whole(&mut self, scalar: &Scalar, kind: Kind) -> String {
        self.part(scalar, scalar.span.clone(), kind)
    }

    /// A name in which parameters are filled in.
    pub fn name(&mut self, scalar: &Scalar, kind: Kind) -> String {
        self.template(scalar);
        self.whole(scalar, kind)
    }

    pub fn callable(&mut self, scalar: &Scalar, make: impl FnOnce(String) -> Callable) -> Callable {
        let callable = make(self.text(scalar));
        self.name(scalar, Kind::Callable(callable.clone()));
        callable
    }

    /// An id, after any `@`, `?`, `!` and `>`.
    pub fn reference(&mut self, scalar: &Scalar, kind: Kind) -> String {
        let id = self.written(scalar).trim_start_matches(['@', '?', '!', '>']);
        self.part(scalar, scalar.span.end - id.len()..scalar.span.end, kind)
    }

    /// The key of an argument or a binding: a position, `$name`, a type, or a type and a name.
    pub fn selector(&mut self, scalar: &Scalar, call: Option<&str>) -> Slot {
        let (written, start, call) = (self.written(scalar), scalar.span.start, call.map(str::to_owned));
        if let Ok(position) = written.trim_start_matches("index_").parse() {
            return Slot { call, key: SlotKey::Position(position) };
        }
        let is_only_a_type = is_type(written) || written.starts_with(char::is_uppercase);
        let dollar = written.find('$').unwrap_or(if is_only_a_type { written.len() } else { 0 });
        let mut key = SlotKey::Name(written[dollar..].trim_start_matches('$').to_owned());
        if dollar < written.len() {
            self.part(scalar, start + dollar..scalar.span.end, Kind::Argument(call.clone()));
        }
        if dollar > 0 {
            key = SlotKey::Type(self.part(scalar, start..start + written[..dollar].trim_end().len(), Kind::Type));
        }
        Slot { call, key }
    }

    /// Text where any value may stand.
    pub fn text_value(&mut self, scalar: &Scalar, slot: Option<&Slot>) {
        self.template(scalar);
        if self.has_cursor(scalar) && !self.written(scalar).contains('%') {
            self.whole(scalar, Kind::Value(slot.cloned()));
        }
    }

    /// The parameters, variables and settings in a text.
    pub fn template(&mut self, scalar: &Scalar) {
        let (mut at, end) = (scalar.span.start, scalar.span.end);
        while let Some(start) = self.file[at..end].find('%').map(|distance| at + distance + 1) {
            let rest = &self.file[start..end];
            let mut name = rest.split(|it: char| it == '%' || it.is_ascii_whitespace()).next().unwrap_or_default();
            // In `%ho|:%port%`, the name that is being typed ends before the colon.
            if let Some((_, after)) = name.split_once(CURSOR).filter(|_| !name.ends_with(')')) {
                name = &name
                    [..name.len() - after.trim_start_matches(|it| super::is_word_character(it) || it == '.').len()];
            }
            let is_closed = rest[name.len()..].starts_with('%');
            if !name.is_empty() && (is_closed || name.contains(CURSOR)) {
                self.placeholder(scalar, start..start + name.len(), is_closed);
            }
            at = if is_closed { start + name.len() + 1 } else { start };
        }
    }

    /// What stands between two percent signs.
    fn placeholder(&mut self, scalar: &Scalar, span: Span, is_closed: bool) {
        let written = &self.file[span.clone()];
        let Some((word @ ("env" | "setting"), inner)) = written.split_once('(') else {
            self.part(scalar, span, Kind::Parameter(if is_closed { "" } else { "%" }));
            return;
        };
        let missing = if inner.ends_with(')') {
            ""
        } else if is_closed {
            ")"
        } else {
            ")%"
        };
        let (mut start, end) = (span.end - inner.len(), span.end - usize::from(inner.ends_with(')')));
        if word == "setting" {
            self.part(scalar, start..end, Kind::Setting(missing));
            return;
        }
        let mut previous = "";
        for piece in self.file[start..end].split(':') {
            let span = start..start + piece.len();
            if span.end == end {
                self.part(scalar, span.clone(), Kind::Variable(missing));
            } else if previous == "default" && !piece.is_empty() {
                self.part(scalar, span.clone(), Kind::Parameter(""));
            }
            // The word after `key:` or `default:` is no processor.
            (start, previous) = (span.end + 1, if ["key", "default"].contains(&previous) { "" } else { piece });
        }
    }

    /// The `service("id")` and `parameter("name")` in Rust code.
    pub fn expression(&mut self, scalar: &Scalar) {
        let written = self.written(scalar);
        for function in ["service", "parameter"] {
            for (at, _) in written.match_indices(function) {
                let Some(list) = written[at + function.len()..].trim_start().strip_prefix('(').map(str::trim_start)
                else {
                    continue;
                };
                let Some(quote) = ["\"", "\\\"", "&quot;"].into_iter().find(|quote| list.starts_with(quote)) else {
                    continue;
                };
                if written[..at].ends_with(|it| super::is_word_character(it) || matches!(it, '.' | ':')) {
                    continue;
                }
                let rest = &list[quote.len()..];
                let (start, length) = (scalar.span.end - rest.len(), rest.find(quote).unwrap_or(rest.len()));
                let kind = if function == "service" { Kind::Service(None) } else { Kind::Parameter("") };
                self.part(scalar, start..start + length, kind);
            }
        }
    }
}
