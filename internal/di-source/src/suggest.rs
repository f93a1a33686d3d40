/// The known name that a wrong one most likely stands for, if any is close.
pub fn nearest<S: AsRef<str>>(wrong: &str, known: impl IntoIterator<Item = S>) -> Option<S> {
    let (mut nearest, mut least) = (None, usize::MAX);
    for name in known {
        if let Some(distance) = distance(wrong, name.as_ref())
            && distance < least
        {
            (nearest, least) = (Some(name), distance);
        }
    }
    nearest
}

/// Longer names aren't typed by hand, and comparing them takes quadratic time.
const LONGEST_COMPARED: usize = 256;

fn distance(wrong: &str, name: &str) -> Option<usize> {
    if name == wrong || wrong.len().max(name.len()) > LONGEST_COMPARED {
        return None;
    }
    let (wrong, name) = (wrong.to_lowercase(), name.to_lowercase());
    let edits = strsim::osa_distance(&wrong, &name);
    // A shared path must not make unrelated names look alike, so the last part sets the tolerance.
    let tolerance = (last_part(&wrong).chars().count() / 3).max(1);
    if edits <= tolerance && edits < wrong.chars().count() {
        return Some(edits);
    }
    let last_edits = strsim::osa_distance(last_part(&wrong), last_part(&name));
    let is_path = name.contains("::") || wrong.contains("::");
    (last_edits == 0 || (is_path && last_edits < tolerance)).then_some(tolerance + 1 + last_edits)
}

fn last_part(name: &str) -> &str {
    name.rsplit([':', '.', '/']).next().unwrap_or(name)
}

#[cfg(test)]
mod tests {
    use super::nearest;

    #[test]
    fn finds_typos_and_wrong_paths() {
        assert_eq!(nearest("mailr", ["logger", "mailer"]), Some("mailer"));
        assert_eq!(nearest("mail.hots", ["mail.port", "mail.host"]), Some("mail.host"));
        assert_eq!(nearest("crate::Smtp", ["crate::Chain", "crate::mail::Smtp"]), Some("crate::mail::Smtp"));
        assert_eq!(nearest("Mailer", ["mailer"]), Some("mailer"));
    }

    #[test]
    fn offers_nothing_when_nothing_is_near() {
        assert_eq!(nearest("cache", ["mailer", "logger"]), None);
        assert_eq!(nearest("crate::mail::Pool", ["crate::mail::Smtp"]), None);
        assert_eq!(nearest("a", ["b"]), None);
    }
}
