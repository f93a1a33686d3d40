use axum::http::HeaderMap;
use di_core::Injectable;

const MASK: &str = "******";
const SECRETS: [&str; 8] = ["pass", "pwd", "cookie", "auth", "token", "secret", "key", "session"];

/// Hides the values of the headers and fields whose names sound secret.
#[derive(Injectable)]
pub struct Mask {
    #[di(value = "%profiler.secrets%")]
    further_secrets: Vec<String>,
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
            Some((address, query)) if self.is_secret(query) => format!("{address}?{MASK}"),
            _ => value.to_owned(),
        };
        (name.to_owned(), value)
    }

    pub(super) fn fields(&self, encoded: &[u8]) -> Vec<(String, String)> {
        form_urlencoded::parse(encoded).map(|(name, value)| self.pair(&name, &value)).collect()
    }

    pub(super) fn headers(&self, headers: &HeaderMap) -> Vec<(String, String)> {
        let pairs = headers.iter().map(|(name, value)| (name.as_str(), String::from_utf8_lossy(value.as_bytes())));
        pairs.map(|(name, value)| self.pair(name, &value)).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn secrets_are_known_by_their_decoded_names() {
        let mask = Mask { further_secrets: vec!["IBAN".into()] };
        let fields = mask.fields(b"name=a+b&new_%50assword=1&iban=2&next=/a%3Ftoken%3D3&back=/b%3Fpage%3D4");
        let values: Vec<_> = fields.iter().map(|(_, value)| value).collect();
        assert_eq!(values, ["a b", MASK, MASK, "/a?******", "/b?page=4"]);
    }
}
