//! Completion. The file is read with a mark at the cursor, and the mention that has the mark says what may stand there.

mod names;
mod words;

use std::collections::HashSet;

use gen_lsp_types as lsp;
use lsp::CompletionItemKind as Icon;

use super::view::{View, around, written};
use crate::lsp::index::{Offer, Sort};
use crate::lsp::places::range;
use crate::syntax::{CURSOR, Callable, Edit, File, Kind, Language, Mention, Quoting, Span, path_at};

/// Of more, only those that match what is typed are sent, and the editor asks again at the next letter.
const MOST_SENT: usize = 200;

struct Item {
    label: String,
    icon: Icon,
    detail: Option<String>,
    docs: Option<String>,
    /// What is written after the label.
    suffix: &'static str,
    /// Whether it is syntax, which gets no quotes.
    is_raw: bool,
}

impl Item {
    fn new(label: impl Into<String>, icon: Icon) -> Self {
        Self { label: label.into(), icon, detail: None, docs: None, suffix: "", is_raw: false }
    }

    fn raw(label: impl Into<String>, icon: Icon) -> Self {
        Self { is_raw: true, ..Self::new(label, icon) }
    }
}

impl From<Offer> for Item {
    fn from(Offer { name, sort, detail }: Offer) -> Self {
        let icon = match sort {
            Sort::Type => Icon::Struct,
            Sort::Module => Icon::Module,
            Sort::Function => Icon::Function,
            Sort::Constant => Icon::Constant,
            Sort::Field => Icon::Field,
        };
        Self { detail, ..Self::new(name, icon) }
    }
}

/// The place of the cursor, in the file with the mark.
struct Spot<'a> {
    view: &'a View<'a>,
    file: &'a File,
    mention: &'a Mention,
    offset: usize,
}

pub fn at(view: &View<'_>, offset: usize) -> Option<lsp::CompletionList> {
    let text = &view.file.text;
    let file = File::new(view.file.path.clone(), [&text[..offset], CURSOR, &text[offset..]].concat());
    let has_mark = |it: &&Mention| it.span.start <= offset && offset + CURSOR.len() <= it.span.end;
    let mention = file.outline().mentions.iter().filter(has_mark).min_by_key(|it| it.span.len())?;
    let spot = Spot { view, file: &file, mention, offset };
    let (span, mut items) = spot.items()?;
    // An edit must stay on the cursor's line.
    if file.text[span.clone()].contains(['\n', '\r']) {
        return None;
    }
    let mut seen = HashSet::new();
    items.retain(|item| !item.label.is_empty() && !item.label.contains(CURSOR) && seen.insert(item.label.clone()));
    let is_cut = items.len() > MOST_SENT;
    if is_cut {
        items.retain(|item| super::has_letters(&item.label, &text[span.start..offset]));
        items.truncate(MOST_SENT);
    }
    // With one more `::`, or a sign such as `@`, other things are offered.
    let is_incomplete = is_cut
        || matches!(
            mention.kind,
            Kind::Value(_) | Kind::Type | Kind::Id | Kind::Import | Kind::Constant | Kind::Callable(Callable::Path(_))
        );
    let items = items.into_iter().enumerate().map(|(rank, item)| spot.finished(item, &span, rank)).collect();
    Some(lsp::CompletionList { is_incomplete, items, ..Default::default() })
}

impl Spot<'_> {
    /// What the items replace, and the items, the best first.
    fn items(&self) -> Option<(Span, Vec<Item>)> {
        let (view, whole, defined) = (self.view, self.mention.span.clone(), around(self.file, self.mention));
        let offers = |offers: Vec<Offer>| offers.into_iter().map(Item::from).collect();
        let items = match &self.mention.kind {
            Kind::Type | Kind::Id if self.file.language != Language::Rust => return self.paths(Sort::Type),
            Kind::Constant => return self.paths(Sort::Constant),
            Kind::Callable(Callable::Path(_)) => return self.paths(Sort::Function),
            Kind::Callable(callable @ (Callable::Function(owner, _) | Callable::Method(owner, _))) => {
                let (owner, has_self) = (view.owner(owner, defined?)?, matches!(callable, Callable::Method(..)));
                offers(view.indexes.gather(move |reader| reader.functions(&owner, has_self)))
            }
            Kind::Argument(call) => self.as_keys(self.arguments(call.as_ref())),
            Kind::Field => {
                let owner = view.class(defined?)?;
                self.as_keys(offers(view.indexes.gather(move |reader| reader.properties(&owner))))
            }
            Kind::Service(slot) => self.services(slot.as_ref(), "").into_iter().flatten().collect(),
            Kind::Parent => self.parents(),
            Kind::Value(slot) => self.values(slot.as_ref()),
            Kind::Parameter(missing) => self.parameters(missing),
            Kind::Setting(missing) => self.settings(missing),
            Kind::Variable(missing) => self.variables(missing),
            Kind::Tag { .. } => self.tags(),
            Kind::Import => return self.imports(),
            _ => self.words()?,
        };
        Some((whole, items))
    }

    fn paths(&self, wanted: Sort) -> Option<(Span, Vec<Item>)> {
        let whole = &self.mention.span;
        let path = path_at(&self.file.text[whole.clone()], self.offset - whole.start)?;
        let span = Some(whole.start + path.start..whole.start + path.end)
            .filter(|it| it.start <= self.offset && self.offset < it.end)?;
        let typed = written(self.file, span.start, &self.file.text[span.start..self.offset]);
        let mut offers = self.view.indexes.gather(move |reader| reader.paths(&typed, wanted));
        offers.sort_by_key(|offer| (offer.sort != wanted, !offer.name.starts_with("crate")));
        Some((span, offers.into_iter().map(Item::from).collect()))
    }

    /// The parameters that have no argument by name yet.
    fn arguments(&self, call: Option<&String>) -> Vec<Item> {
        let Some(function) = around(self.file, self.mention).and_then(|it| self.view.callee(it, call)) else {
            return Vec::new();
        };
        let beside = self.file.outline().mentions.iter().filter(|it| it.definition == self.mention.definition);
        let given: Vec<&String> = beside
            .filter(|it| matches!(&it.kind, Kind::Argument(of) if of.as_ref() == call))
            .map(|it| &it.text)
            .collect();
        let offers = self.view.indexes.gather(move |reader| reader.parameters(&function));
        offers.into_iter().filter(|offer| !given.contains(&&offer.name)).map(Item::from).collect()
    }

    /// Gives each a colon, if the key has none yet.
    fn as_keys(&self, mut items: Vec<Item>) -> Vec<Item> {
        let is_plain = matches!(self.mention.scalar.quoting, Quoting::Plain { .. });
        if is_plain && !self.file.text[self.mention.scalar.span.end..].trim_start_matches(' ').starts_with(':') {
            items.iter_mut().for_each(|item| (item.suffix, item.is_raw) = (": ", true));
        }
        items
    }

    fn finished(&self, item: Item, span: &Span, rank: usize) -> lsp::CompletionItem {
        let new = format!("{}{}", item.label, item.suffix);
        let edit = Some(self.mention.scalar.edit(&self.file.text, span, &new))
            .filter(|it| !item.is_raw && !self.file.text[it.span.clone()].contains('\n'));
        let edit = edit.unwrap_or(Edit { span: span.clone(), text: new });
        // An editor compares this with what stands between the edit's start and the cursor.
        let filter = format!("{}{}", &self.file.text[edit.span.start..span.start], item.label);
        let range = range(&self.view.file.text, &(edit.span.start..edit.span.end - CURSOR.len()));
        lsp::CompletionItem {
            filter_text: Some(filter),
            label: item.label,
            kind: Some(item.icon),
            detail: item.detail,
            documentation: item.docs.map(|value| {
                lsp::Documentation::MarkupContent(lsp::MarkupContent { kind: lsp::MarkupKind::Markdown, value })
            }),
            sort_text: Some(format!("{rank:05}")),
            text_edit: Some(lsp::CompletionItemTextEdit::TextEdit(lsp::TextEdit { range, new_text: edit.text })),
            ..Default::default()
        }
    }
}
