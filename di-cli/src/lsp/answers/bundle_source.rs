//! Finds the field behind a bundle's setting.
//!
//! Its type is compiled only for the build script, so the index doesn't have it. This goes by the names in the text.

use std::path::Path;

use walkdir::WalkDir;

use super::view::View;
use crate::lsp::places::Place;
use crate::syntax::{File, Language, fields_of, paths_in};

/// `keys` start with the bundle's own.
pub fn setting(view: &View<'_>, keys: &[String]) -> Option<Place> {
    let (key, keys) = keys.split_first()?;
    let bundle = view.wiring.bundles().find(|bundle| bundle.key == *key)?;
    let paths = WalkDir::new(Path::new(&bundle.folder).join("src")).sort_by_file_name().into_iter().flatten();
    let rust = paths.filter(|entry| Language::of(entry.path()) == Language::Rust);
    let mut files: Vec<File> = rust.filter_map(|entry| File::read(&crate::files::canonical(entry.path()))).collect();
    // Of several bundles in one crate, it is the one with this key.
    files.sort_by_key(|file| !(file.text.contains("type Config") && file.text.contains(&format!("{key:?}"))));

    let (file, start) = files.iter().find_map(|file| Some((file, file.text.find("type Config")? + "type ".len())))?;
    let written = file.text[start..].split(';').next()?;
    let mut types: Vec<String> = paths_in(written)
        .into_iter()
        .skip(1)
        .filter_map(|it| Some(written[it].rsplit("::").next()?.to_owned()))
        .collect();
    let mut place = Place::of(file, &file.text.word_at(start));
    for key in keys {
        let mut structs = types
            .iter()
            .flat_map(|name| files.iter().filter_map(move |file| Some((file, fields_of(&file.text, name)?))));
        let Some((file, fields)) = structs.next() else { break };
        let named = fields.iter().find(|it| file.text[it.name.clone()] == *key);
        // Otherwise it is the key of an entry, whose fields follow.
        if let Some(field) = named.or_else(|| fields.iter().find(|it| it.strings.contains(key))) {
            place = Place::of(file, &field.name);
            types = field.words.clone();
        }
    }
    Some(place)
}
