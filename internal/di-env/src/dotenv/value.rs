//! Reads what follows the `=`: quotes, escapes and `$NAME`.

use super::{MAX_EXPANDED_MIB, skip_blanks};

/// How deep `${A:-${B:-…}}` may nest.
const MAX_DEPTH: usize = 32;
const AS_TEXT: &str = "for the text itself, put the value in single quotes";

type Read<T> = Result<T, String>;

pub struct Reader<'t, 'a> {
    /// What is yet to be read.
    pub rest: &'t str,
    pub look_up: &'a dyn Fn(&str) -> Option<String>,
    /// How many bytes `$NAME` may still bring in.
    pub room: &'a mut usize,
}

/// What is around the text being read.
#[derive(Clone, Copy)]
struct Within {
    quotes: bool,
    /// The number of `${…}`.
    braces: usize,
    /// False for a value that nothing gets, in which `${NAME:?}` demands nothing.
    is_used: bool,
}

impl Reader<'_, '_> {
    pub fn value(&mut self, is_used: bool) -> Read<String> {
        if self.rest.starts_with('#') {
            return Ok(String::new());
        }
        let value = self.word(Within { quotes: false, braces: 0, is_used })?;
        let after = skip_blanks(self.rest);
        if after.is_empty() || after.starts_with(['#', '\n']) {
            return Ok(value);
        }
        Err("expected `NAME=value`; put a value with spaces in quotes".to_owned())
    }

    fn next(&mut self) -> Option<char> {
        let mut characters = self.rest.chars();
        let next = characters.next();
        self.rest = characters.as_str();
        next
    }

    fn eat(&mut self, start: &str) -> bool {
        self.rest.strip_prefix(start).inspect(|rest| self.rest = rest).is_some()
    }

    /// Up to the blank that ends the value, or to the `}` that ends a default.
    fn word(&mut self, within: Within) -> Read<String> {
        let mut text = String::new();
        loop {
            let is_over = match within.braces {
                0 => self.rest.starts_with([' ', '\t', '\n']),
                _ => self.rest.starts_with(['}', '\n']),
            };
            let Some(next) = (!is_over).then(|| self.next()).flatten() else { return Ok(text) };
            match next {
                '\'' if !within.quotes => {
                    let quoted = self.rest.split_once('\'');
                    self.rest = quoted.map_or("", |(_, rest)| rest);
                    text += quoted.ok_or_else(|| unclosed('\''))?.0;
                }
                '"' => self.quoted(&mut text, Within { quotes: true, ..within })?,
                '\\' => self.escape(&mut text, within)?,
                '$' => self.dollar(&mut text, within)?,
                // Unlike a space, such as a no-break space is text, unless it ends the line.
                blank if blank.is_whitespace() && within.braces == 0 => {
                    let after = skip_blanks(self.rest);
                    if after.is_empty() || after.starts_with('\n') {
                        return Ok(text);
                    }
                    let length = self.rest[..self.rest.len() - after.len()].find([' ', '\t']);
                    let (run, rest) = self.rest.split_at(length.unwrap_or(self.rest.len() - after.len()));
                    text.push(blank);
                    text += run;
                    self.rest = rest;
                }
                other => text.push(other),
            }
        }
    }

    fn quoted(&mut self, text: &mut String, within: Within) -> Read<()> {
        // A fault inside must not make the further lines of the value look like assignments.
        let mut outcome = Ok(());
        loop {
            match self.next().ok_or_else(|| unclosed('"'))? {
                '"' => return outcome,
                '\\' => self.escape(text, within)?,
                '$' if outcome.is_ok() => outcome = self.dollar(text, within),
                other => text.push(other),
            }
        }
    }

    fn escape(&mut self, text: &mut String, within: Within) -> Read<()> {
        match self.next() {
            Some('\n') => {}
            Some('n') => text.push('\n'),
            Some(sign @ ('\\' | '\'' | '"' | '$' | '`' | ' ')) => text.push(sign),
            Some('}') if within.braces > 0 => text.push('}'),
            other if within.quotes => text.extend(['\\'].into_iter().chain(other)),
            Some(sign) if sign.is_ascii_punctuation() => text.push(sign),
            // A shell would make `C:data` of `C:\data`.
            _ => return Err(format!("a `\\` outside quotes escapes nothing here; {AS_TEXT}")),
        }
        Ok(())
    }

    fn dollar(&mut self, text: &mut String, within: Within) -> Read<()> {
        if self.eat("{") {
            *text += &self.braced(Within { braces: within.braces + 1, ..within })?;
        } else if self.rest.starts_with(|c: char| c.is_ascii_alphabetic() || c == '_') {
            let name = self.name(&['_']);
            *text += &self.variable(&name)?.unwrap_or_default();
        } else if self.rest.starts_with(|c: char| c.is_ascii_digit() || matches!(c, '$' | '(')) {
            return Err(format!("a `$` here starts what only a shell can run; {AS_TEXT}"));
        } else {
            text.push('$');
        }
        Ok(())
    }

    fn name(&mut self, signs: &[char]) -> String {
        let end = self.rest.find(|c: char| !c.is_ascii_alphanumeric() && !signs.contains(&c));
        let (name, rest) = self.rest.split_at(end.unwrap_or(self.rest.len()));
        self.rest = rest;
        name.to_owned()
    }

    fn variable(&mut self, name: &str) -> Read<Option<String>> {
        let value = (self.look_up)(name);
        let room = self.room.checked_sub(value.as_ref().map_or(0, String::len));
        *self.room = room.ok_or_else(|| format!("variables expand past the limit of {MAX_EXPANDED_MIB} MiB"))?;
        Ok(value)
    }

    /// What follows `${`.
    fn braced(&mut self, within: Within) -> Read<String> {
        let malformed = || format!("expected `${{NAME}}`, `${{NAME:-default}}` or `${{NAME:?message}}`; {AS_TEXT}");
        if within.braces > MAX_DEPTH {
            return Err(format!("defaults nest deeper than the limit of {MAX_DEPTH} levels"));
        }
        let name = Some(self.name(&['_', '.'])).filter(|name| !name.is_empty()).ok_or_else(malformed)?;
        let value = self.variable(&name)?;
        if self.eat("}") {
            return Ok(value.unwrap_or_default());
        }
        let needs_content = self.eat(":");
        let value = value.filter(|value| !needs_content || !value.is_empty());
        let operator = ["-", "?", "+"].into_iter().find(|operator| self.eat(operator)).ok_or_else(malformed)?;
        let (start, is_taken) = (self.rest, value.is_some() == (operator == "+"));
        let word = self.word(Within { is_used: within.is_used && is_taken, ..within })?;
        // As written, since a variable in the message may be a secret.
        let message = &start[..start.len() - self.rest.len()];
        if !self.eat("}") {
            return Err(malformed());
        }
        match operator {
            "?" if is_taken && within.is_used => {
                let state = if needs_content { "is empty or not set" } else { "is not set" };
                Err(format!("`{name}` {state}{}{message}", if message.is_empty() { "" } else { ": " }))
            }
            "-" | "+" if is_taken => Ok(word),
            _ => Ok(value.unwrap_or_default()),
        }
    }
}

fn unclosed(quote: char) -> String {
    format!("a `{quote}` is never closed; close it, or write `\\{quote}` for the sign itself")
}
