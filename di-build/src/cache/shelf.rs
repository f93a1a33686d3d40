//! A file of texts that is only good for one key and one build of the script.

use std::fs;
use std::path::PathBuf;

use crate::output::output_path;

pub struct Shelf {
    /// The file and the key. `None` where nothing can be kept.
    place: Option<(PathBuf, String)>,
}

impl Shelf {
    pub fn new(container: &str, purpose: &str, key: String) -> Self {
        let script = std::env::current_exe().and_then(fs::metadata).and_then(|it| Ok((it.len(), it.modified()?)));
        let path = output_path(container, &format!("{purpose}.cache"));
        Self { place: path.ok().zip(script.ok().map(|script| format!("{script:?}\n{key}"))) }
    }

    pub fn take(&self) -> Option<impl Iterator<Item = String> + use<>> {
        let (path, key) = self.place.as_ref()?;
        let mut texts = decode(&fs::read_to_string(path).ok()?)?.into_iter();
        (texts.next()? == *key).then_some(texts)
    }

    pub fn put<'a>(&'a self, texts: impl IntoIterator<Item = &'a str>) {
        if let Some((path, key)) = &self.place {
            _ = fs::write(path, encode([key.as_str()].into_iter().chain(texts)));
        }
    }
}

/// Shows that the writing wasn't cut short.
const END: &str = "end";

fn encode<'a>(texts: impl Iterator<Item = &'a str>) -> String {
    texts.fold(String::new(), |file, text| file + &text.len().to_string() + "\n" + text) + END
}

fn decode(mut file: &str) -> Option<Vec<String>> {
    let mut texts = Vec::new();
    while file != END {
        let (length, rest) = file.split_once('\n')?;
        let (text, rest) = rest.split_at_checked(length.parse().ok()?)?;
        texts.push(text.to_owned());
        file = rest;
    }
    Some(texts)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn any_text_comes_back_and_no_part_of_a_file_does() {
        let texts = ["", "end", "3\nabc", "é\r\n"];
        let file = encode(texts.into_iter());
        assert_eq!(decode(&file).unwrap(), texts);
        for (length, _) in file.char_indices() {
            assert_eq!(decode(&file[..length]), None, "{length}");
        }
    }
}
