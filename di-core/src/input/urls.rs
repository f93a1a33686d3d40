//! `url:`, `query_string:` and `urlencode:`. Nothing is normalized, so any scheme and any host come through as written.

use super::processors::{Processed, Refusal};
use super::{Data, convert};

/// How deep `a[b][c]=1` may nest.
const MAX_DEPTH: usize = 64;

/// `url:`
pub fn url(data: Data) -> Processed {
    let text = data.into_text()?;
    let invalid =
        || Refusal::from("is not a URL with a scheme and a host; write `/`, `?` or `#` in a password with `%`");
    let (rest, fragment) = split_off(&text, '#');
    let (rest, query) = split_off(rest, '?');
    let (scheme, rest) = rest.split_once("://").ok_or_else(invalid)?;
    let (authority, path) = split_off(rest, '/');
    let (account, address) = authority.rsplit_once('@').map_or((None, authority), |(account, it)| (Some(account), it));
    let (host, port) = address.rsplit_once(':').filter(|_| !address.ends_with(']')).unwrap_or((address, ""));
    let is_scheme = !scheme.is_empty() && scheme.chars().all(|c| c.is_ascii_alphanumeric() || "+-.".contains(c));
    if !is_scheme || host.is_empty() {
        return Err(invalid());
    }
    let port = match port.parse::<u16>() {
        Ok(port) => Data::Int(port.into()),
        Err(_) if port.is_empty() => Data::Null,
        // A later `@` suggests that this is the start of a password.
        Err(_) if account.is_none() && text.contains('@') => return Err(invalid()),
        Err(_) => return Err("is a URL whose port is not a number from 0 to 65535".into()),
    };
    let (user, password) = account.map(|account| split_off(account, ':')).unzip();
    let text = |part: Option<&str>| part.map_or(Data::Null, |part| Data::Text(part.to_owned()));
    let parts = [
        ("scheme", text(Some(scheme))),
        ("host", text(Some(host))),
        ("port", port),
        ("user", user.map_or(Data::Null, decoded)),
        ("pass", password.flatten().map_or(Data::Null, decoded)),
        ("path", text(path.or(Some("")))),
        ("query", text(query)),
        ("fragment", text(fragment)),
    ];
    Ok(Data::Map(parts.into_iter().map(|(key, part)| (key.to_owned(), part)).collect()))
}

fn split_off(text: &str, sign: char) -> (&str, Option<&str>) {
    text.split_once(sign).map_or((text, None), |(before, after)| (before, Some(after)))
}

/// `query_string:`, of a URL or of a query alone.
pub fn query_string(data: Data) -> Processed {
    let text = data.into_text()?;
    let query = match split_off(split_off(&text, '#').0, '?') {
        (_, Some(query)) => query,
        (before, None) if split_off(before, '=').0.contains("://") => "",
        _ => &text,
    };
    let mut root = Data::Map(Vec::new());
    for pair in query.split('&') {
        let pair = pair.replace('+', " ");
        let (name, value) = split_off(&pair, '=');
        let name = decoded(name).into_text()?;
        let keys = keys_of(&name);
        if keys.len() > MAX_DEPTH {
            return Err(format!("nests deeper than the limit of {MAX_DEPTH} levels").into());
        }
        if !keys[0].is_empty() {
            *keys.into_iter().fold(&mut root, entry) = decoded(value.unwrap_or_default());
        }
    }
    Ok(with_lists(root, true))
}

/// `a`, `b` and an empty one for `a[b][]`.
fn keys_of(name: &str) -> Vec<&str> {
    match name.strip_suffix(']').and_then(|name| name.split_once('[')) {
        Some((first, inner)) => std::iter::once(first).chain(inner.split("][")).collect(),
        None => vec![name],
    }
}

/// The place for a key. An empty one is the next number.
fn entry<'d>(parent: &'d mut Data, key: &str) -> &'d mut Data {
    let Data::Map(entries) = parent else {
        *parent = Data::Map(Vec::new());
        return entry(parent, key);
    };
    let next = || entries.iter().filter_map(|(key, _)| key.parse::<u32>().ok()).max().map_or(0, |it| u64::from(it) + 1);
    let key = if key.is_empty() { next().to_string() } else { key.to_owned() };
    let position = entries.iter().position(|(known, _)| *known == key).unwrap_or_else(|| {
        entries.push((key, Data::Null));
        entries.len() - 1
    });
    &mut entries[position].1
}

/// A map with the keys `0`, `1`, … is a list.
fn with_lists(data: Data, is_root: bool) -> Data {
    let Data::Map(entries) = data else { return data };
    let is_list = !is_root && entries.iter().enumerate().all(|(position, (key, _))| *key == position.to_string());
    let entries = entries.into_iter().map(|(key, value)| (key, with_lists(value, false)));
    if is_list { Data::List(entries.map(|(_, value)| value).collect()) } else { Data::Map(entries.collect()) }
}

/// A `%` that starts no escape is itself.
fn decoded(text: &str) -> Data {
    let mut pieces = text.split('%');
    let mut bytes = Vec::from(pieces.next().unwrap_or_default());
    for piece in pieces {
        let digits = piece.get(..2).filter(|digits| digits.bytes().all(|digit| digit.is_ascii_hexdigit()));
        match digits.and_then(|digits| u8::from_str_radix(digits, 16).ok()) {
            Some(byte) => bytes.extend([byte].into_iter().chain(piece[2..].bytes())),
            None => bytes.extend([b'%'].into_iter().chain(piece.bytes())),
        }
    }
    String::from_utf8(bytes).map_or_else(|binary| Data::Bytes(binary.into_bytes()), Data::Text)
}

/// `urlencode:`
pub fn urlencode(data: Data) -> Processed {
    let bytes = match data {
        Data::Bytes(bytes) => bytes,
        other => convert::<String>(&other).map_err(|_| "is not text")?.into_bytes(),
    };
    let encoded = bytes.into_iter().map(|byte| match byte {
        b'-' | b'.' | b'_' | b'~' | b'0'..=b'9' | b'A'..=b'Z' | b'a'..=b'z' => char::from(byte).to_string(),
        _ => format!("%{byte:02X}"),
    });
    Ok(Data::Text(encoded.collect()))
}
