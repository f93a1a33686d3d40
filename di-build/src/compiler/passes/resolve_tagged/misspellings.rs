//! A tag, a key, a priority or an excluded id may all be absent, so only one that is nearly there gets a warning.

use di_source::{CollectVec, DiagnosticExt};

use super::{ByTag, Query};
use crate::model::codes;
use crate::{ContainerBuilder, Diagnostic, Tag, Tagged};

pub(super) fn of(container: &ContainerBuilder, query: &Query, by_tag: &ByTag) -> Vec<Diagnostic> {
    let warning = |message: String, wrong: &str, near: &str| {
        Diagnostic::warning(codes::NO_EFFECT, message)
            .at(&query.origin, "collected here")
            .help(format!("did you mean `{near}`?"))
            .replacing(wrong, near)
    };
    let Some(members) = by_tag.get(&query.tag) else {
        let near = nearly(&query.tag, by_tag.keys().map(String::as_str));
        return Vec::from_iter(
            near.map(|near| warning(format!("no service has the tag `{}`", query.tag), &query.tag, near)),
        );
    };
    let tags = || members.iter().flat_map(|member| &member.uses).map(Tagged::tag);
    let key = query.index_by.as_ref().and_then(|key| {
        let near = nearly(key, tags().flat_map(Tag::attributes).map(|(key, _)| key))?;
        Some(warning(format!("no `{}` tag has the attribute `{key}`", query.tag), key, near))
    });
    let excluded = query.exclude.iter().filter(|id| !container.has(id)).filter_map(|id| {
        let near = nearly(id, members.iter().flat_map(|member| [member.id(), member.uses[0].stands_for()]))?;
        Some(warning(format!("there is no service `{id}` to exclude"), id, near))
    });
    key.into_iter().chain(excluded).chain(tags().filter_map(priority)).collect_vec()
}

fn priority(tag: &Tag) -> Option<Diagnostic> {
    let near = nearly("priority", tag.attributes().map(|(key, _)| key))?;
    let warning = Diagnostic::warning(codes::NO_EFFECT, format!("`{near}` does not order the `{}` tags", tag.name()));
    Some(
        warning
            .at(tag.origin(), "this has the priority 0")
            .help("did you mean `priority`?")
            .replacing(near, "priority"),
    )
}

/// A known name that is one edit away, unless the wanted one is known itself.
fn nearly<'a>(wanted: &str, known: impl Iterator<Item = &'a str>) -> Option<&'a str> {
    let mut near: Option<&str> = None;
    for name in known {
        if name == wanted {
            return None;
        }
        let is_near = name.len().abs_diff(wanted.len()) <= 1 && strsim::osa_distance(name, wanted) == 1;
        if is_near && near.is_none_or(|first| name < first) {
            near = Some(name);
        }
    }
    near
}
