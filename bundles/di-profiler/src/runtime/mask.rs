//! Hides secrets: by the names that they go by, and then wherever their values turn up again.

use std::collections::BTreeMap;

use axum::http::HeaderMap;
use di_core::Injectable;

const MASK: &str = "******";
const SECRETS: [&str; 8] = ["pass", "pwd", "cookie", "auth", "token", "secret", "key", "session"];
/// A shorter value is too likely to be in other text by chance. A cookie is often as plain as `theme=dark`.
const SHORTEST_FIELD: usize = 4;
const SHORTEST_IN_HEADER: usize = 8;
/// Each is looked for in every text of a profile.
const MAX_KNOWN: usize = 200;

/// Hides the values of the headers and fields whose names sound secret.
#[derive(Injectable)]
pub struct Mask {
    #[di(value = "%profiler.secrets%")]
    further_secrets: Vec<String>,
}

/// The secret values that one request has shown.
#[derive(Clone, Default)]
pub struct Known(Vec<String>);

impl Known {
    fn add(&mut self, value: &str, shortest: usize) {
        if value.len() >= shortest && self.0.len() < MAX_KNOWN && !self.0.iter().any(|known| known == value) {
            // The longest first, since it may hold another.
            self.0.insert(self.0.partition_point(|known| known.len() > value.len()), value.to_owned());
        }
    }

    pub fn hide(&self, text: &mut String) {
        for value in &self.0 {
            if text.contains(value) {
                *text = text.replace(value, MASK);
            }
        }
    }
}

impl Mask {
    fn is_secret(&self, name: &str) -> bool {
        let name = name.to_lowercase();
        let mut words = SECRETS.into_iter().chain(self.further_secrets.iter().map(String::as_str));
        words.any(|word| name.contains(&word.to_lowercase()))
    }

    fn pair(&self, name: &str, value: &str) -> (String, String) {
        // A URL, as in `Referer` or `?next=`, may have a secret in its own query.
        let value = match value.split_once('?') {
            _ if self.is_secret(name) => MASK.to_owned(),
            Some((address, query)) if self.is_secret(query) => format!("{}?{MASK}", without_credentials(address)),
            _ => self.text(value),
        };
        (name.to_owned(), value)
    }

    pub(super) fn fields(&self, encoded: &[u8], known: &mut Known) -> Vec<(String, String)> {
        let mut pairs = Vec::new();
        for (name, value) in form_urlencoded::parse(encoded) {
            if self.is_secret(&name) {
                known.add(&value, SHORTEST_FIELD);
            }
            pairs.push(self.pair(&name, &value));
        }
        pairs
    }

    pub(super) fn headers(&self, headers: &HeaderMap, known: &mut Known) -> Vec<(String, String)> {
        let mut pairs = Vec::new();
        for (name, value) in headers {
            let text = String::from_utf8_lossy(value.as_bytes());
            if !value.is_sensitive() && !self.is_secret(name.as_str()) {
                pairs.push(self.pair(name.as_str(), &text));
                continue;
            }
            // After its value, a cookie that is being set has only attributes.
            let pieces = text.split(';').take(if name == "set-cookie" { 1 } else { usize::MAX });
            for piece in pieces.map(str::trim) {
                let separator = if name.as_str().ends_with("cookie") { '=' } else { ' ' };
                known.add(piece.split_once(separator).map_or(piece, |(_, value)| value), SHORTEST_IN_HEADER);
            }
            pairs.push((name.to_string(), MASK.to_owned()));
        }
        pairs
    }

    /// Hides the parts of a path that its route gives a secret name, as in `/reset/{token}`.
    pub(super) fn path(&self, path: &str, route: &str, known: &mut Known) -> String {
        let (mut patterns, mut is_rest_secret, mut shown) = (route.split('/'), false, Vec::new());
        for part in path.split('/') {
            let pattern = patterns.next().unwrap_or_default();
            let is_secret = is_rest_secret || pattern.split_once('{').is_some_and(|(_, name)| self.is_secret(name));
            is_rest_secret |= is_secret && pattern.contains("{*");
            if is_secret {
                known.add(part, SHORTEST_FIELD);
            }
            shown.push(if is_secret { MASK } else { part });
        }
        shown.join("/")
    }

    /// The fields of a span or of a log record.
    pub(super) fn recorded(&self, fields: &mut BTreeMap<&'static str, String>, known: &mut Known) {
        for (name, value) in fields.iter_mut().filter(|(name, _)| !["service", "event"].contains(name)) {
            if self.is_secret(name) {
                known.add(value.trim_matches('"'), SHORTEST_IN_HEADER);
            }
            *value = self.pair(name, value).1;
        }
    }

    /// Hides what follows a secret name and `=` or `:`, and the password of a URL.
    pub(super) fn text(&self, text: &str) -> String {
        let (text, mut shown) = (without_credentials(text), String::new());
        let mut rest = text.as_str();
        while let Some(at) = rest.find(['=', ':']) {
            let (before, after) = (&rest[..at], &rest[at + 1..]);
            shown.push_str(&rest[..=at]);
            let is_in_name = |c: char| c.is_alphanumeric() || matches!(c, '_' | '-');
            let name = before.trim_end_matches([' ', '"', '\'', '\\']).rsplit(|c| !is_in_name(c)).next();
            rest = after;
            if !after.starts_with([':', '='])
                && !after.starts_with("//")
                && name.is_some_and(|name| self.is_secret(name))
            {
                let value = after.trim_start();
                shown.push_str(&after[..after.len() - value.len()]);
                shown.push_str(MASK);
                rest = &value[value_length(value)..];
            }
        }
        shown + rest
    }

    /// Hides the quoted text of a statement that names a secret. Nothing tells which column a literal is for.
    pub(super) fn sql(&self, sql: &str) -> String {
        if !self.is_secret(sql) {
            return sql.to_owned();
        }
        // A backslash may escape a quote, so that nothing after it is known to be outside one.
        let (sql, rest) = sql.split_once('\\').map_or((sql, ""), |(start, _)| (start, "…"));
        let pieces = sql.split('\'').enumerate().map(|(position, piece)| if position % 2 == 1 { MASK } else { piece });
        pieces.collect::<Vec<_>>().join("'") + rest
    }
}

/// How far a value goes: to its closing quote or bracket, or else to the end of its word.
fn value_length(text: &str) -> usize {
    let scheme = ["Bearer ", "Basic "].into_iter().find(|scheme| text.starts_with(scheme)).map_or(0, str::len);
    let (mut quote, mut is_escaped, mut depth) = (None, false, 0);
    for (at, letter) in text.char_indices().skip(scheme) {
        match (quote, letter) {
            _ if std::mem::take(&mut is_escaped) => {}
            (Some(_), '\\') => is_escaped = true,
            (Some(open), _) => quote = (letter != open).then_some(open),
            (None, '"' | '\'') => quote = Some(letter),
            (None, '(' | '[' | '{') => depth += 1,
            (None, ')' | ']' | '}') if depth > 0 => depth -= 1,
            (None, _) if depth == 0 && (letter.is_whitespace() || "&,;)]}".contains(letter)) => return at,
            (None, _) => {}
        }
    }
    text.len()
}

fn without_credentials(text: &str) -> String {
    let mut pieces = text.split("://");
    let mut shown = pieces.next().unwrap_or_default().to_owned();
    for piece in pieces {
        let authority = &piece[..piece.find(|c: char| c.is_whitespace() || c == '/').unwrap_or(piece.len())];
        shown += "://";
        match authority.rfind('@').and_then(|at| Some((authority[..at].find(':')?, at))) {
            Some((colon, at)) => shown += &format!("{}:{MASK}{}", &piece[..colon], &piece[at..]),
            None => shown += piece,
        }
    }
    shown
}

#[cfg(test)]
mod tests {
    use super::*;

    fn mask() -> Mask {
        Mask { further_secrets: vec!["IBAN".into()] }
    }

    #[test]
    fn secrets_are_known_by_their_decoded_names() {
        let encoded = b"name=a+b&new_%50assword=1&iban=2&next=/a%3Ftoken%3D3&back=/b%3Fpage%3D4";
        let fields = mask().fields(encoded, &mut Known::default());
        let values: Vec<_> = fields.iter().map(|(_, value)| value).collect();
        assert_eq!(values, ["a b", MASK, MASK, "/a?******", "/b?page=4"]);
    }

    #[test]
    fn text_loses_only_its_secrets() {
        for (text, shown) in [
            ("user=ada password=hunter2 ok", "user=ada password=****** ok"),
            (r#"{"api_key": "a \" b", "n": 1}"#, r#"{"api_key": ******, "n": 1}"#),
            (r#"Login { token: Some("a b"), tries: 2 }"#, "Login { token: ******, tries: 2 }"),
            ("Authorization: Bearer abc.def sent", "Authorization: ****** sent"),
            ("at postgres://app:p@ss@db:5432/x?é", "at postgres://app:******@db:5432/x?é"),
            ("crate::session::Store took 3ms", "crate::session::Store took 3ms"),
            ("token=", "token=******"),
        ] {
            assert_eq!(mask().text(text), shown);
        }
    }

    #[test]
    fn a_statement_that_names_a_secret_loses_its_literals() {
        assert_eq!(mask().sql("SELECT 1 WHERE name = 'ada'"), "SELECT 1 WHERE name = 'ada'");
        assert_eq!(mask().sql("SET password = 'a', n = 2"), "SET password = '******', n = 2");
        assert_eq!(mask().sql(r"SET password = 'a\'b'"), "SET password = '******…");
    }

    #[test]
    fn a_route_names_the_secret_parts_of_a_path() {
        let mut known = Known::default();
        assert_eq!(mask().path("/keys/7/abcdef", "/keys/{id}/{token}", &mut known), "/keys/7/******");
        assert_eq!(mask().path("/f/a/b", "/f/{*secret}", &mut known), "/f/******/******");
        let mut text = "reset with abcdef".to_owned();
        known.hide(&mut text);
        assert_eq!(text, "reset with ******");
    }
}
