//! The reference in YAML. Prose starts with `##`, and a setting that is commented out with `# `.

use di_source::{CollectVec, PushAll};

use super::{notes, yaml_text};
use crate::Tree;
use crate::tree::spec::{Shape, Spec};

struct Line {
    depth: usize,
    text: String,
    kind: LineKind,
}

#[derive(PartialEq)]
enum LineKind {
    Prose,
    Live,
    CommentedOut,
}

pub fn write(tree: &Tree) -> String {
    let root = notes::with_inherited_secrets(&tree.root);
    let mut lines = prose(notes::lines(&root), 0);
    if tree.name.is_empty() {
        lines.push_all((!lines.is_empty()).then(blank));
        lines.push_all(inside(&root, 0, true));
    } else {
        let inside = inside(&root, 1, true);
        lines.push(Line { depth: 0, text: format!("{}:", yaml_text::text(&tree.name)), kind: LineKind::Live });
        lines.push_all(inside);
    }
    let lines = lines.into_iter().map(|Line { depth, text, kind }| {
        let mark = match kind {
            LineKind::Prose => "## ",
            LineKind::Live => "",
            LineKind::CommentedOut => "# ",
        };
        format!("{}{mark}{text}", "  ".repeat(depth)).trim_end().to_owned() + "\n"
    });
    lines.collect()
}

fn setting(head: &str, spec: &Spec, depth: usize, is_live: bool) -> Vec<Line> {
    let mut lines = prose(notes::lines(spec), depth);
    let line = |value: &str, is_live| Line {
        depth,
        text: format!("{head} {value}"),
        kind: if is_live { LineKind::Live } else { LineKind::CommentedOut },
    };
    let default = notes::writable_default(spec);
    if spec.is_leaf() || notes::is_bare_choice(spec) {
        let shown = notes::shown_default(spec).map_or("~".to_owned(), |value| yaml_text::inline(&value));
        lines.push(line(&shown, is_live && default.is_some()));
        return lines;
    }
    let is_open = is_live && notes::is_made_of_defaults(spec) && notes::is_live(spec);
    let inside = inside(spec, depth + 1, is_open);
    // A key with nothing under it is null, which may mean something else than an empty map.
    let is_open = is_open && inside.iter().any(|line| line.kind == LineKind::Live);
    lines.push(line(if inside.is_empty() { "{}" } else { "" }, is_open));
    lines.push_all(inside);
    lines
}

fn inside(spec: &Spec, depth: usize, is_live: bool) -> Vec<Line> {
    let key = |name: &str| format!("{}:", yaml_text::text(name));
    let blocks: Vec<Vec<Line>> = match &spec.shape {
        Shape::Section(section) => {
            section.children.iter().map(|(name, child)| setting(&key(name), child, depth, is_live)).collect_vec()
        }
        Shape::Collection(collection) => {
            let name = collection.key_attribute.as_deref().unwrap_or("name");
            let head = if collection.is_keyed { key(name) } else { "-".to_owned() };
            let mut item = setting(&head, &collection.item, depth, false);
            // The collection's own notes say what a simple item is, and no item is required.
            let start = notes::lines(&collection.item).len();
            item.splice(..start, prose(collection.item.info.iter().flat_map(|info| info.lines()), depth));
            vec![item]
        }
        Shape::Choice(variants) => {
            let blocks = variants.iter().map(|(name, variant)| {
                let mut lines = prose(variant.info.iter().flat_map(|info| info.lines()), depth);
                match &variant.content {
                    Some(content) => lines.push_all(setting(&key(name), content, depth, false)),
                    None => lines.push(Line { depth, text: key(name) + " ~", kind: LineKind::CommentedOut }),
                }
                lines
            });
            blocks.collect_vec()
        }
        _ => Vec::new(),
    };
    let separated =
        blocks.into_iter().enumerate().flat_map(|(at, block)| (at > 0).then(blank).into_iter().chain(block));
    separated.collect_vec()
}

fn prose(lines: impl IntoIterator<Item = impl Into<String>>, depth: usize) -> Vec<Line> {
    lines.into_iter().map(|text| Line { depth, text: text.into(), kind: LineKind::Prose }).collect_vec()
}

fn blank() -> Line {
    Line { depth: 0, text: String::new(), kind: LineKind::Live }
}
