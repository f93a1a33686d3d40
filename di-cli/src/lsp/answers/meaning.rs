//! What a mention stands for: a name of the container, or something in the Rust source.

use super::view::{View, around, written};
use crate::lsp::index::{Declaration, Target};
use crate::syntax::{Callable, File, Kind, Mention, Span, is_type, path_at};

/// What references and rename go by.
#[derive(PartialEq)]
pub enum Name {
    Service(String),
    Parameter(String),
    Tag(String),
    Setting(String),
}

impl View<'_> {
    pub fn name(&self, file: &File, mention: &Mention) -> Option<Name> {
        let text = || mention.text.clone();
        Some(match mention.kind {
            Kind::Id | Kind::Service(_) | Kind::Parent if mention.text == ".inner" => return None,
            Kind::Id | Kind::Service(_) | Kind::Parent => Name::Service(self.id(file, mention)),
            Kind::ParameterName | Kind::Parameter(_) => Name::Parameter(text()),
            Kind::Variable(_) => Name::Parameter(format!("env({})", mention.text)),
            Kind::Tag { .. } => Name::Tag(text()),
            Kind::Setting(_) => Name::Setting(text()),
            _ => return None,
        })
    }

    /// What the part of a mention at this offset names in the source, and the span of that part.
    pub fn in_source(&self, file: &File, mention: &Mention, offset: usize) -> Option<(Span, Declaration)> {
        let (whole, defined) = (mention.span.clone(), around(file, mention));
        let path = path_at(&file.text[whole.clone()], offset.saturating_sub(whole.start))
            .map(|it| whole.start + it.start..whole.start + it.end);
        let of_type = |span: Span| (span.clone(), Target::Type(written(file, span.start, &file.text[span])));
        let (span, target) = match &mention.kind {
            Kind::Type => of_type(path?),
            Kind::Id | Kind::Service(_) | Kind::Parent if is_type(&mention.text) => of_type(path?),
            Kind::Constant | Kind::Callable(Callable::Path(_)) => {
                let (path, segment) = (path?, file.text.word_at(offset.clamp(whole.start, whole.end)));
                let is_last = path.start == whole.start && segment.end == path.end;
                match file.text[segment.clone()].starts_with(char::is_uppercase) {
                    true if !is_last && path.start <= segment.start => of_type(path.start..segment.end),
                    _ => (whole.clone(), Target::Path(written(file, whole.start, &mention.text))),
                }
            }
            Kind::Callable(callable) => (whole, self.target(callable, defined?)?),
            Kind::Field => (whole, Target::Field(self.class(defined?)?, mention.text.clone())),
            Kind::Argument(call) => {
                let (function, name) =
                    (self.callee(defined?, call.as_ref())?, mention.text.trim_start_matches('$').to_owned());
                return Some((whole, self.indexes.ask(move |reader| reader.parameter(&function, &name))?));
            }
            _ => return None,
        };
        Some((span, self.declaration(target)?))
    }

    pub fn declaration(&self, target: Target) -> Option<Declaration> {
        self.indexes.ask(move |reader| reader.declaration(&target))
    }
}

/// The keys of a setting up to the one at this offset.
pub fn setting_up_to(mention: &Mention, offset: usize) -> &str {
    let at = offset.saturating_sub(mention.span.start);
    let rest = mention.text.get(at..).unwrap_or_default();
    &mention.text[..rest.find('.').map_or(mention.text.len(), |length| at + length)]
}
