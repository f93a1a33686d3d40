//! What a variable's text means as a flag, a list or a duration.

use std::time::Duration;

/// `true`, `yes`, `on`, `1`, or their opposites, in any case.
pub fn flag(text: &str) -> Option<bool> {
    match text.trim().to_ascii_lowercase().as_str() {
        "true" | "yes" | "on" | "1" => Some(true),
        "false" | "no" | "off" | "0" => Some(false),
        _ => None,
    }
}

/// The items of `a,b` or of `[a, "b"]`. `None` for text with more structure than that.
pub fn list(text: &str) -> Option<Vec<&str>> {
    let text = text.trim();
    let Some(mut rest) = text.strip_prefix('[').and_then(|text| text.strip_suffix(']')) else {
        // `[::1]:80` is an item, but `[a, b` is a slip.
        let is_unclosed = text.starts_with('[') && !text.contains(']');
        let items = text.split(',').map(str::trim).filter(|item| !item.is_empty());
        return (!is_unclosed && !text.starts_with('{')).then(|| items.collect());
    };
    let mut items = Vec::new();
    while !rest.trim().is_empty() {
        let (item, after) = first_item(rest.trim_start())?;
        items.push(item);
        rest = if after.trim().is_empty() { "" } else { after.trim_start().strip_prefix(',')? };
    }
    Some(items)
}

/// An item in brackets, and what follows it.
fn first_item(text: &str) -> Option<(&str, &str)> {
    if let Some(quote) = text.chars().next().filter(|first| matches!(first, '"' | '\'')) {
        return text[1..].split_once(quote).filter(|(item, _)| !item.contains('\\'));
    }
    let (item, after) = text.split_at(text.find(',').unwrap_or(text.len()));
    (!item.is_empty() && !item.contains(['[', ']', '{', '}'])).then_some((item.trim_end(), after))
}

/// A number with a unit, or several, as in `1h 30m`.
pub fn duration(text: &str) -> Option<Duration> {
    // humantime panics on a sum that just overflows, so it gets one term at a time.
    let (mut total, mut rest) = (Duration::ZERO, text.trim());
    loop {
        let unit = rest.find(char::is_alphabetic).unwrap_or(rest.len());
        let end = rest[unit..].find(|c: char| c.is_ascii_digit()).map_or(rest.len(), |length| unit + length);
        total = total.checked_add(humantime::parse_duration(&rest[..end]).ok()?)?;
        rest = &rest[end..];
        if rest.is_empty() {
            return Some(total);
        }
    }
}

/// The text that [`duration`] reads back.
pub fn of_duration(duration: Duration) -> String {
    humantime::format_duration(duration).to_string()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_list_has_commas_and_perhaps_brackets() {
        for text in ["a,b", " a , b, ", "[a, b]", r#"[ "a", 'b', ]"#] {
            assert_eq!(list(text).unwrap(), ["a", "b"], "{text}");
        }
        assert_eq!(list(r#"["a,b", ""]"#).unwrap(), ["a,b", ""]);
        assert_eq!(list("[::1]:80,[::2]:80").unwrap(), ["[::1]:80", "[::2]:80"]);
        assert!(list("").unwrap().is_empty() && list("[]").unwrap().is_empty());
        for text in ["[a, b", "[[a], [b]]", "[a,,b]", r#"["a" b]"#, r#"["a\n"]"#, "{a: 1, b: 2}"] {
            assert_eq!(list(text), None, "{text}");
        }
    }

    #[test]
    fn a_duration_is_a_sum_that_never_overflows() {
        assert_eq!(duration(" 1h 30m"), Some(Duration::from_secs(5400)));
        assert_eq!(duration("1.5s500 ms"), Some(Duration::from_secs(2)));
        assert_eq!(duration("0"), Some(Duration::ZERO));
        assert_eq!(duration(&of_duration(Duration::MAX)), Some(Duration::MAX));
        for text in ["", "5", "s", "1h 5", "18446744073709551615s 1000ms", "18446744073709551615.5s 0.5s"] {
            assert_eq!(duration(text), None, "{text}");
        }
    }
}
