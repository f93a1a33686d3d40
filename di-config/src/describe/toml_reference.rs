//! The reference in TOML. Prose starts with `##`, and a setting that is commented out with `# `.

use di_source::{CollectVec, PushAll};

use super::notes;
use super::yaml_text::double_quoted;
use crate::tree::spec::{Shape, Spec};
use crate::value::TreeValue;
use crate::{Kind, Tree, Value};

/// Each block is a setting or a table's header, with its notes.
type Blocks = Vec<Vec<String>>;

pub fn write(tree: &Tree) -> String {
    let root = notes::with_inherited_secrets(&tree.root);
    let blocks = match tree.name.as_str() {
        "" => [vec![prose(&root)], inside(&root, "", true)].concat(),
        name => table(&key(name), &root, true),
    };
    let texts = blocks.iter().filter(|block| !block.is_empty()).map(|block| block.join("\n") + "\n");
    texts.collect_vec().join("\n")
}

/// What is in a table. TOML wants its plain keys before any table inside it.
fn inside(spec: &Spec, path: &str, is_live: bool) -> Blocks {
    let (children, is_live): (Vec<(&str, &Spec)>, bool) = match &spec.shape {
        Shape::Section(section) => (section.children.iter().map(|(key, it)| (key.as_str(), it)).collect_vec(), is_live),
        Shape::Collection(it) => (vec![(it.key_attribute.as_deref().unwrap_or("name"), &it.item)], false),
        Shape::Choice(variants) => {
            (variants.iter().filter_map(|(key, it)| Some((key.as_str(), it.content.as_ref()?))).collect_vec(), false)
        }
        _ => (Vec::new(), false),
    };
    let (mut plain, mut tables) = (Vec::new(), Vec::new());
    for (name, child) in children {
        if is_table(child) {
            let path = if path.is_empty() { key(name) } else { format!("{path}.{}", key(name)) };
            tables.push_all(table(&path, child, is_live));
        } else {
            let shown = notes::shown_default(child).filter(|value| !value.is_null());
            let line = format!("{} = {}", key(name), shown.as_ref().map_or_else(|| blank(child).to_owned(), inline));
            plain.push(block(child, line, is_live && notes::writable_default(child).is_some_and(|it| !has_null(&it))));
        }
    }
    [plain, tables].concat()
}

fn table(path: &str, spec: &Spec, is_live: bool) -> Blocks {
    let (header, content) = match &spec.shape {
        Shape::Collection(list) if !list.is_keyed => (format!("[[{path}]]"), inside(&list.item, path, false)),
        _ => (
            format!("[{path}]"),
            inside(spec, path, is_live && notes::is_made_of_defaults(spec) && notes::is_live(spec)),
        ),
    };
    let is_open = content.iter().flatten().any(|line| !line.starts_with('#'));
    [vec![block(spec, header, is_open)], content].concat()
}

fn is_table(spec: &Spec) -> bool {
    match &spec.shape {
        Shape::Section(_) => true,
        Shape::Collection(collection) => collection.is_keyed || is_table(&collection.item),
        Shape::Choice(_) => !notes::is_bare_choice(spec),
        _ => false,
    }
}

fn block(spec: &Spec, line: String, is_live: bool) -> Vec<String> {
    [prose(spec), vec![if is_live { line } else { format!("# {line}") }]].concat()
}

fn prose(spec: &Spec) -> Vec<String> {
    notes::lines_with(spec, inline).iter().map(|line| format!("## {line}").trim_end().to_owned()).collect_vec()
}

/// TOML has no null, so this stands where there is no default.
fn blank(spec: &Spec) -> &'static str {
    match spec.shape {
        Shape::Boolean => "false",
        Shape::Integer(_) | Shape::Float(_) => "0",
        Shape::Collection(_) => "[]",
        Shape::Recursive(..) => "{}",
        _ => "\"\"",
    }
}

fn has_null(value: &Value) -> bool {
    value.leaves().iter().any(|leaf| leaf.is_null())
}

fn key(name: &str) -> String {
    let is_bare = !name.is_empty() && name.chars().all(|c| c.is_ascii_alphanumeric() || matches!(c, '_' | '-'));
    if is_bare { name.to_owned() } else { double_quoted(name) }
}

fn inline(value: &Value) -> String {
    match value.kind() {
        Kind::Bool(flag) => flag.to_string(),
        Kind::Int(number) => number.to_string(),
        Kind::Float(number) => format!("{number:?}").to_lowercase(),
        Kind::String(text) => double_quoted(text),
        Kind::List(items) => format!("[{}]", items.iter().map(inline).collect_vec().join(", ")),
        Kind::Map(map) if !map.is_empty() => {
            let set = map.iter().filter(|entry| !entry.value().is_null());
            let entries = set.map(|entry| format!("{} = {}", key(entry.key()), inline(entry.value())));
            format!("{{ {} }}", entries.collect_vec().join(", "))
        }
        _ => "{}".to_owned(),
    }
}
