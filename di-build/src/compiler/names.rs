//! Makes the Rust names of accessors and scopes from ids.

use di_index::identifiers::ident;
use di_source::CollectVec;

use crate::model::text::Id;

/// `app.mailer` is `app_mailer`, `crate::mail::HTTPClient<u8>` is `http_client`, `dyn Mailer $backup` is `backup_mailer`.
pub fn accessor_name(id: &Id) -> String {
    snake_case(&format!("{} {}", id.argument().unwrap_or_default(), id.short_name().trim_start_matches("r#")))
}

pub fn snake_case(text: &str) -> String {
    let characters: Vec<char> = text.chars().collect_vec();
    let (mut snake, mut is_in_word) = (String::new(), false);
    for (at, &character) in characters.iter().enumerate() {
        if character.is_uppercase() {
            let (before, after) = (characters[at.saturating_sub(1)], characters.get(at + 1));
            is_in_word &= before.is_uppercase() && !after.is_some_and(|c| c.is_lowercase());
        }
        let mut add = |letter: char| {
            let is_kept = letter.is_alphanumeric() && (letter.is_ascii() || ident(&format!("a{letter}")).is_some());
            let needs_underscore = if snake.is_empty() { letter.is_numeric() } else { !is_in_word };
            if is_kept && needs_underscore {
                snake.push('_');
            }
            if is_kept {
                snake.push(letter);
            }
            is_in_word = is_kept;
        };
        if character.is_ascii() { add(character.to_ascii_lowercase()) } else { character.to_lowercase().for_each(add) }
    }
    snake
}

pub fn pascal_case(snake: &str) -> String {
    let capitalize =
        |word: &str| word.chars().take(1).flat_map(char::to_uppercase).chain(word.chars().skip(1)).collect::<String>();
    snake.split('_').map(capitalize).collect()
}

#[cfg(test)]
mod tests {
    use super::accessor_name;

    #[test]
    fn ids_become_snake_case() {
        for (id, accessor) in [
            ("app.mailer", "app_mailer"),
            ("crate::mail::Smtp", "smtp"),
            ("dyn crate::Mailer + Send", "mailer"),
            ("crate::HTTPClient<crate::Tls>", "http_client"),
            ("crate::S3Store", "s3_store"),
            ("my-cache..Redis", "my_cache_redis"),
            ("dyn crate::Mailer $backup", "backup_mailer"),
            ("2fa", "_2fa"),
            ("café.½", "café"),
        ] {
            assert_eq!(accessor_name(&id.into()), accessor);
        }
    }
}
