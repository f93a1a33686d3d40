//! The fixes for a name that is nearly right.

use std::sync::Arc;

use di_description::Remedy;

use super::Fix;
use crate::files::Files;
use crate::syntax::{Edit, File, Kind, Mention, Span, is_type, is_word_character, paths_in};

pub fn of(remedy: &Remedy, file: &Arc<File>, fault: &Span, files: &Files) -> Vec<Fix> {
    let (wrong, right) = (remedy.subject.as_str(), remedy.text.as_str());
    // A fault in a parameter's value is reported where that is used.
    let elsewhere = || {
        let is_wrong = |it: &&Mention| matches!(it.kind, Kind::Parameter(_) | Kind::Setting(_)) && it.text == wrong;
        files.iter().find_map(|file| Some((file, (file.outline().mentions.iter().find(is_wrong)?.span.clone(), right))))
    };
    let Some((file, (span, new))) = find(file, fault, wrong, right).map(|found| (file, found)).or_else(elsewhere)
    else {
        return Vec::new();
    };
    let mut fixes = vec![Fix::within(file, format!("Change to `{right}`"), edits(file, &span, new))];

    let has_moved = wrong.contains("::") && last_segment(wrong) == last_segment(right);
    let service_files =
        files.iter().filter(|it| has_moved && it.language.is_of_service_files() && files.is_own(&it.path));
    let mut everywhere = Vec::new();
    for other in service_files {
        for mention in other.outline().mentions.iter().filter(|it| has_paths(it)) {
            let found =
                occurrences(&other.text, &mention.span, wrong).filter(|it| !other.text[..it.start].ends_with(':'));
            everywhere.extend(found.map(|span| (Arc::clone(other), Edit { span, text: right.to_owned() })));
        }
    }
    if everywhere.len() > 1 {
        fixes.push(Fix { title: format!("Change to `{right}` in all {} places", everywhere.len()), edits: everywhere });
    }
    fixes
}

/// The macros and the index share the message for a misspelt option, which can carry no remedy.
pub fn of_option(file: &Arc<File>, fault: &Span) -> Option<Fix> {
    let mention = file.outline().mention_at(fault.start)?;
    let Kind::RustOption(options) = mention.kind else { return None };
    let is_known = [di_attrs::ON_TYPE, di_attrs::ON_FIELD, &["split"]].concat().contains(&mention.text.as_str());
    let right = di_attrs::nearest_option(&mention.text, &[options, &["split"]].concat()).filter(|_| !is_known)?;
    Some(Fix::within(file, format!("Change to `{right}`"), edits(file, &mention.span, right)))
}

fn has_paths(mention: &Mention) -> bool {
    match mention.kind {
        Kind::Type | Kind::Constant | Kind::Callable(_) => true,
        Kind::Id | Kind::Service(_) | Kind::Parent => is_type(&mention.text),
        _ => false,
    }
}

fn last_segment(path: &str) -> &str {
    path.rsplit("::").next().unwrap_or(path)
}

/// Where a text stands within a span, and isn't part of a longer word.
fn occurrences<'a>(file: &'a str, within: &Span, text: &'a str) -> impl Iterator<Item = Span> + use<'a> {
    let start = within.start;
    let spans = file[within.clone()].match_indices(text).map(move |(at, _)| start + at..start + at + text.len());
    spans.filter(|it| {
        !it.is_empty()
            && !file[..it.start].ends_with(is_word_character)
            && !file[it.end..].starts_with(is_word_character)
    })
}

/// What to replace, and by what. The fault's place may be wider than the name, or only the start of what has it.
fn find<'r>(file: &File, fault: &Span, wrong: &str, right: &'r str) -> Option<(Span, &'r str)> {
    let (text, outline) = (&*file.text, file.outline());
    let is_within = |it: &&Mention| it.span.start <= fault.end && fault.start <= it.span.end;
    if let Some(whole) = outline.mentions.iter().filter(is_within).find(|it| it.text == wrong) {
        return Some((whole.span.clone(), right));
    }
    if let Some(span) = occurrences(text, fault, wrong).next() {
        return Some((span, right));
    }
    // A path may be written from another start than the message has.
    let mut paths = paths_in(&text[fault.clone()]).into_iter().map(|it| fault.start + it.start..fault.start + it.end);
    if let Some(path) = paths.find(|it| wrong.contains("::") && last_segment(&text[it.clone()]) == last_segment(wrong))
    {
        return Some((path, right));
    }
    if let Some(((parent, wrong), right)) = wrong.rsplit_once("::").zip(right.rsplit_once("::"))
        && parent == right.0
        && let Some(span) = occurrences(text, fault, wrong).next()
    {
        return Some((span, right.1));
    }
    let around = outline.definitions.iter().filter(|it| it.span.contains(&fault.start)).map(|it| it.span.end).min();
    let line_end = text[fault.start..].find('\n').map_or(text.len(), |length| fault.start + length);
    occurrences(text, &(fault.start..around.unwrap_or(line_end)), wrong).next().map(|span| (span, right))
}

fn edits(file: &File, span: &Span, new: &str) -> Vec<Edit> {
    let is_around = |it: &&Mention| it.span.start <= span.start && span.end <= it.span.end;
    let Some(mention) = file.outline().mentions.iter().find(is_around) else {
        return vec![Edit { span: span.clone(), text: new.to_owned() }];
    };
    let mut edits = vec![mention.scalar.edit(&file.text, span, new)];
    if let Kind::Element { closing: Some(closing), .. } = &mention.kind {
        edits.push(Edit { span: closing.clone(), text: new.to_owned() });
    }
    edits
}
