//! Renames an id, a parameter or a tag.

use std::collections::HashMap;

use gen_lsp_types as lsp;
use lsp_server::ErrorCode;

use super::Refusal;
use super::meaning::Name;
use super::references;
use super::view::View;
use crate::lsp::client::Client;
use crate::lsp::documents::Documents;
use crate::lsp::places::{self, Place, range};
use crate::syntax::{Kind, Mention, is_type};

pub struct Renamed {
    edits: Vec<(Place, String)>,
    /// What changes besides the wiring.
    notices: Vec<String>,
}

fn refusal(message: String) -> Refusal {
    Refusal { code: ErrorCode::RequestFailed, message }
}

pub fn prepare(view: &View<'_>, offset: usize) -> Result<Option<lsp::PrepareRenamePlaceholder>, Refusal> {
    let renamable = renamable(view, offset)?;
    Ok(renamable.map(|(it, _)| lsp::PrepareRenamePlaceholder {
        range: range(&view.file.text, &it.span),
        placeholder: it.text.clone(),
    }))
}

/// `None` where another server may have something to rename.
fn renamable<'v>(view: &'v View<'_>, offset: usize) -> Result<Option<(&'v Mention, Name)>, Refusal> {
    let Some(mention) = view.file.outline().mention_at(offset) else { return Ok(None) };
    let Some(name) = view.name(&view.file, mention) else { return Ok(None) };
    let (text, found) = (&mention.text, references::of_name(view, &name));
    let is_declared =
        found.iter().any(|(_, it, _)| matches!(it.kind, Kind::Id | Kind::ParameterName | Kind::Tag { .. }));
    let obstacle = match &name {
        _ if !view.is_complete() => "may be used in files that the build hasn't reached. Fix its errors first".to_owned(),
        Name::Service(id) if is_type(id) => {
            "is a Rust type. Rename it in the source; a quick fix then offers its new path".to_owned()
        }
        Name::Setting(_) => {
            "is a field, and a key in the files of every deployment. Rename it in the source".to_owned()
        }
        Name::Parameter(name) if name.contains('(') => {
            "is the name of a variable or a processor, which the deployment knows too".to_owned()
        }
        Name::Tag(tag) if tag.starts_with("container.") || is_read_by_a_bundle(view, tag) => {
            "is a tag that a bundle reads".to_owned()
        }
        _ => match found.iter().find(|(file, ..)| !view.files.is_own(&file.path)) {
            Some((file, ..)) => {
                format!("is also in `{}`, which isn't this package's to change", view.files.name(&file.path))
            }
            None if is_declared => return Ok(Some((mention, name))),
            None => {
                "is declared in no service file or attribute. It may be a part of another service, or come from a bundle or the build script".to_owned()
            }
        },
    };
    Err(refusal(format!("`{text}` {obstacle}")))
}

fn is_read_by_a_bundle(view: &View<'_>, tag: &str) -> bool {
    let mut consumers = view.wiring.tags().filter(|it| it.name == tag).flat_map(|it| &it.consumers);
    consumers.any(|it| view.wiring.behind(it).is_none_or(|(_, service)| service.bundle.is_some()))
        && in_script(view, tag).is_none()
}

/// The name of a source of the build script that has this name in a string.
fn in_script(view: &View<'_>, name: &str) -> Option<String> {
    let spellings = [format!("\"{name}\""), format!("\"@{name}\""), format!("%{name}%")];
    let has_it = |path: &&std::path::PathBuf| {
        view.files.get(path).is_some_and(|file| spellings.iter().any(|it| file.text.contains(it)))
    };
    view.files.script.iter().find(has_it).map(|path| view.files.name(path))
}

pub fn to(view: &View<'_>, offset: usize, new: &str) -> Result<Option<Renamed>, Refusal> {
    let Some((Mention { text: old, .. }, name)) = renamable(view, offset)? else { return Ok(None) };
    check(view, &name, old, new)?;
    let mut found = references::of_name(view, &name);
    found.sort_by_key(|(file, _, span)| (&file.path, span.start));
    let edits = found.iter().map(|(file, mention, span)| {
        let edit = mention.scalar.edit(&file.text, span, new);
        (Place::of(file, &edit.span), edit.text)
    });

    let mut notices = Vec::from_iter(if let Name::Service(id) = &name { accessor_notice(view, id, new) } else { None });
    notices
        .extend(in_script(view, old).map(|file| format!("`{file}` has `{old}` in a string, which is left as it is.")));
    notices.extend(if let Name::Tag(tag) = &name { key_notice(view, tag, new) } else { None });
    if let Some((file, ..)) = found.iter().find(|(file, ..)| !view.files.is_in_package(&file.path)) {
        notices.push(format!("`{}` changes too, and other packages may use it.", view.files.name(&file.path)));
    }
    Ok(Some(Renamed { edits: edits.collect(), notices }))
}

fn check(view: &View<'_>, name: &Name, old: &str, new: &str) -> Result<(), Refusal> {
    let is_plain = new.starts_with(char::is_alphanumeric)
        && new.chars().all(|it| it.is_alphanumeric() || "_.-:/".contains(it))
        && !new.contains("::");
    if !is_plain || new.ends_with(':') {
        return Err(refusal(format!(
            "`{new}` can't be a name here. Start with a letter, and use letters, digits and `_.-:/`"
        )));
    }
    let is_reserved = match name {
        Name::Parameter(_) => new.contains(':') || new.starts_with("kernel."),
        _ => new.starts_with("container.") || new == "service_container",
    };
    if is_reserved {
        return Err(refusal(format!("`{new}` would mean something else to the build. Choose another name")));
    }
    let (renamed, is_known) = match name {
        Name::Service(_) => {
            (Name::Service(new.to_owned()), view.wiring.behind(new).is_some() || view.wiring.alias(new).is_some())
        }
        Name::Parameter(_) => (Name::Parameter(new.to_owned()), view.wiring.parameters().any(|it| it.name == new)),
        Name::Tag(_) | Name::Setting(_) => (Name::Tag(new.to_owned()), view.wiring.tags().any(|it| it.name == new)),
    };
    let is_declared =
        references::of_name(view, &renamed).iter().any(|(_, it, _)| matches!(it.kind, Kind::Id | Kind::ParameterName));
    if new != old && (is_known || is_declared) { Err(refusal(format!("`{new}` is taken already"))) } else { Ok(()) }
}

fn accessor_notice(view: &View<'_>, id: &str, new: &str) -> Option<String> {
    let services = view.wiring.services().filter(|it| it.id == id).map(|it| &it.accessor);
    let old = services.chain(view.wiring.aliases().filter(|it| it.id == id).map(|it| &it.accessor)).flatten().next()?;
    let new = Some(di_build::__private::accessor_name(new)).filter(|new| new != old)?;
    let is_synthetic = view.wiring.defined_as(id).is_some_and(|it| it.synthetic);
    let setter = if is_synthetic { format!(", and `with_{old}` becomes `with_{new}`") } else { String::new() };
    Some(format!("The accessor `{old}()` becomes `{new}()`{setter}. Rust code that calls it must follow."))
}

/// A locator's `index_by` defaults to the last part of its tag.
fn key_notice(view: &View<'_>, tag: &str, new: &str) -> Option<String> {
    let [old, new] = [tag, new].map(|name| name.rsplit('.').next().unwrap_or(name));
    let mut tagged = view.wiring.tags().filter(|it| it.name == tag).flat_map(|it| &it.services);
    let has_keys = old != new && tagged.any(|it| it.attributes.contains_key(old) || it.attributes.contains_key(new));
    has_keys.then(|| {
        format!(
            "A locator without `index_by` takes its keys from the attribute `{new}` now, and no longer from `{old}`."
        )
    })
}

impl Renamed {
    /// An editor that can ask before an edit does so. Any editor shows the notices.
    pub fn announced(self, client: &Client, documents: &Documents) -> lsp::WorkspaceEdit {
        const NOTICE: &str = "notice";
        let (plain, notice) = (documents.edit(&self.edits), self.notices.join(" "));
        if notice.is_empty() {
            return plain;
        }
        client.show(lsp::MessageType::Warning, notice.clone());
        if !client.can("/workspace/workspaceEdit/changeAnnotationSupport") {
            return plain;
        }
        let changes = plain.changes.into_iter().flatten().map(|(uri, edits)| {
            let version = places::path(&uri).and_then(|path| Some(documents.get(&path)?.version));
            let annotated = |text_edit| {
                lsp::Edit::AnnotatedTextEdit(lsp::AnnotatedTextEdit { annotation_id: NOTICE.to_owned(), text_edit })
            };
            lsp::DocumentChange::TextDocumentEdit(lsp::TextDocumentEdit {
                text_document: lsp::OptionalVersionedTextDocumentIdentifier {
                    version,
                    text_document_identifier: lsp::TextDocumentIdentifier { uri },
                },
                edits: edits.into_iter().map(annotated).collect(),
            })
        });
        let annotation = lsp::ChangeAnnotation { label: notice, needs_confirmation: Some(true), description: None };
        lsp::WorkspaceEdit {
            changes: None,
            document_changes: Some(changes.collect()),
            change_annotations: Some(HashMap::from([(NOTICE.to_owned(), annotation)])),
        }
    }
}
