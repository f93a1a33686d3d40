//! The reference in XML. Each setting is an element, so that it has a line and a comment of its own.

use di_source::CollectVec;

use super::{notes, yaml_text};
use crate::tree::spec::{Shape, Spec};
use crate::value::TreeValue;
use crate::{Kind, Tree, Value};

/// Comments can't nest, so inside a block that is commented out, prose is a `<?note … ?>`, which readers skip.
struct Writer {
    text: String,
    depth: usize,
    is_in_comment: bool,
}

pub fn write(tree: &Tree) -> String {
    let root = notes::with_inherited_secrets(&tree.root);
    let name = if is_name(&tree.name) { &tree.name } else { "config" };
    let mut writer = Writer { text: String::new(), depth: 0, is_in_comment: false };
    writer.line(r#"<?xml version="1.0" encoding="UTF-8"?>"#);
    writer.prose(notes::lines(&root));
    writer.element(name, "", &root);
    writer.text
}

impl Writer {
    fn setting(&mut self, name: &str, singular: Option<&str>, spec: &Spec) {
        self.prose(notes::lines(spec));
        if !is_name(name) {
            return self.prose(vec![format!("XML can't spell the key `{name}`.")]);
        }
        let is_writable = notes::writable_default(spec).is_some_and(|value| survives(spec, &value));
        let is_live = is_writable || (notes::is_made_of_defaults(spec) && has_live_child(spec));
        self.commented_out_unless(is_live, spec.below().is_empty(), |writer| match &spec.shape {
            Shape::Collection(collection) => match (&collection.key_attribute, collection.is_keyed) {
                (Some(key), _) => writer.element(singular.unwrap_or(name), &format!(" {key}=\"\""), &collection.item),
                (None, false) => writer.element(singular.unwrap_or(name), "", &collection.item),
                (None, true) => writer.element(name, "", spec),
            },
            _ => writer.element(name, "", spec),
        });
    }

    fn element(&mut self, name: &str, attributes: &str, spec: &Spec) {
        if spec.below().is_empty() {
            let default = notes::shown_default(spec).and_then(|value| match value.kind() {
                Kind::List(_) | Kind::Map(_) if !value.leaves().is_empty() => Some(yaml_text::inline(&value)),
                _ => value.spelling(),
            });
            return self.line(&format!("<{name}{attributes}>{}</{name}>", escaped(&default.unwrap_or_default())));
        }
        self.line(&format!("<{name}{attributes}>"));
        self.depth += 1;
        match &spec.shape {
            Shape::Section(section) => {
                for (position, (key, child)) in section.children.iter().enumerate() {
                    self.text += if position > 0 { "\n" } else { "" };
                    let singular = spec.singulars.iter().find(|(_, plural)| plural == key);
                    self.setting(key, singular.map(|(singular, _)| singular.as_str()), child);
                }
            }
            Shape::Collection(collection) => self.commented_out_unless(false, false, |writer| {
                writer.element(if collection.is_keyed { "name" } else { "item" }, "", &collection.item);
            }),
            Shape::Choice(variants) => {
                for (key, variant) in variants {
                    self.prose(variant.info.iter().flat_map(|info| info.lines()).map(str::to_owned).collect_vec());
                    self.commented_out_unless(false, false, |writer| match &variant.content {
                        Some(content) => writer.setting(key, None, content),
                        None => writer.line(&format!("<{key}/>")),
                    });
                }
            }
            _ => {}
        }
        self.depth -= 1;
        self.line(&format!("</{name}>"));
    }

    fn commented_out_unless(&mut self, is_live: bool, is_one_line: bool, write: impl FnOnce(&mut Self)) {
        if is_live || self.is_in_comment {
            return write(self);
        }
        let mut inner = Self { text: String::new(), depth: self.depth, is_in_comment: true };
        write(&mut inner);
        if is_one_line || inner.text.lines().count() == 1 {
            return self.line(&format!("<!-- {} -->", inner.text.trim()));
        }
        self.line("<!--");
        self.text += &inner.text;
        self.line("-->");
    }

    fn prose(&mut self, lines: Vec<String>) {
        for line in lines {
            let line = without_double_dashes(&line);
            self.line(&if self.is_in_comment {
                format!("<?note {} ?>", line.replace("?>", "? >"))
            } else {
                format!("<!-- {line} -->")
            });
        }
    }

    fn line(&mut self, text: &str) {
        let text = if self.is_in_comment { &without_double_dashes(text) } else { text };
        self.text += &format!("{}{text}\n", "  ".repeat(self.depth));
    }
}

fn has_live_child(spec: &Spec) -> bool {
    let Shape::Section(section) = &spec.shape else { return false };
    let is_live = |child: &Spec| {
        notes::writable_default(child).is_some_and(|value| survives(child, &value))
            || (notes::is_made_of_defaults(child) && has_live_child(child))
    };
    notes::is_live(spec) && section.children.iter().any(|(name, child)| is_name(name) && is_live(child))
}

/// XML has no quotes, so some text would come back trimmed, or as a number or null.
fn survives(spec: &Spec, value: &Value) -> bool {
    match value.kind() {
        Kind::String(text) if text.trim() != text || text.is_empty() || text.contains(char::is_control) => false,
        Kind::String(text) if text.eq_ignore_ascii_case("null") => false,
        Kind::String(text) => {
            let is_word = text.starts_with(char::is_alphabetic) && text.to_lowercase().parse::<bool>().is_err();
            is_word || matches!(spec.shape, Shape::Text)
        }
        Kind::Float(number) => number.is_finite(),
        _ => !value.is_collection(),
    }
}

fn is_name(name: &str) -> bool {
    name.starts_with(|c: char| c.is_alphabetic() || c == '_')
        && name.chars().all(|c| c.is_alphanumeric() || "_-.".contains(c))
}

fn escaped(text: &str) -> String {
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;")
}

fn without_double_dashes(text: &str) -> String {
    text.replace("--", "- -").replace("--", "- -")
}
