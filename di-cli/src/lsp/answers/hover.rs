//! Hover. Values come only from the description, in which secrets are masked and no variable was read.

use di_description::Service;
use gen_lsp_types as lsp;

use super::meaning::setting_up_to;
use super::schema;
use super::view::{View, around};
use crate::description::Links;
use crate::lsp::index::{Declaration, Target, Written};
use crate::lsp::places::range;
use crate::output::one_line;
use crate::syntax::{Kind, Mention};

const MOST_LISTED: usize = 12;

pub fn at(view: &View<'_>, offset: usize) -> Option<lsp::Hover> {
    let mention = view.file.outline().mention_at(offset)?;
    let (mut span, name) = (mention.span.clone(), mention.text.as_str());
    let paragraphs = match &mention.kind {
        Kind::Id | Kind::Service(_) | Kind::Parent => service(view, mention),
        Kind::ParameterName | Kind::Parameter(_) => parameter(view, name)?,
        Kind::Variable(_) => variable(name),
        Kind::Tag { .. } => tag(view, name)?,
        Kind::Setting(_) => {
            let path = setting_up_to(mention, offset);
            let (_, node) = view.wiring.settings().into_iter().find(|(known, _)| known == path)?;
            vec![
                block("rust", &format!("{path}: {}", node.ty)),
                node.doc.clone().unwrap_or_default(),
                "A setting, which is loaded at run time.".to_owned(),
            ]
        }
        Kind::Key { path, .. } => {
            let key = schema::keys(view.wiring, path).into_iter().find(|key| key.name == name.replace('-', "_"))?;
            vec![key.description?.to_owned()]
        }
        _ => {
            let (part, Declaration { heading, docs, .. }) = view.in_source(&view.file, mention, offset)?;
            span = part;
            vec![block("rust", &heading), docs]
        }
    };
    let value = paragraphs.into_iter().filter(|it| !it.is_empty()).collect::<Vec<_>>().join("\n\n");
    let contents = (!value.is_empty())
        .then_some(lsp::Contents::MarkupContent(lsp::MarkupContent { kind: lsp::MarkupKind::Markdown, value }))?;
    Some(lsp::Hover { contents, range: Some(range(&view.file.text, &span)) })
}

fn service(view: &View<'_>, mention: &Mention) -> Vec<String> {
    let id = view.id(&view.file, mention);
    let is_own = matches!(mention.kind, Kind::Id) || mention.text == ".inner";
    let found = view.wiring.behind(&id);
    let service = view.wiring.defined_as(&id).filter(|_| is_own).or(found.map(|(_, it)| it));
    let defined = match (&mention.kind, service) {
        (Kind::Id, _) => around(&view.file, mention).filter(|it| it.definition.alias.is_none()),
        _ => None,
    };
    let defined = defined.or_else(|| view.defined(service.map_or(&id, |it| it.former_id.as_ref().unwrap_or(&it.id))));
    let found_class = service.and_then(|it| it.class.clone()).map(|text| Written { text, place: None });
    let class = defined.and_then(|it| view.class(it)).or(found_class);
    let found_callee = || match service?.constructor.as_ref().filter(|it| it.contains("::") && !it.contains(' ')) {
        Some(path) => Some(Target::Path(Written { text: path.clone(), place: None })),
        None => class.clone().map(Target::Constructor),
    };
    let callee = defined.and_then(|it| view.callee(it, None)).or_else(found_callee).and_then(|it| view.declaration(it));
    let ty = class.clone().and_then(|class| view.declaration(Target::Type(class)));

    let shown = service.and_then(|it| it.class.clone()).or(class.map(|it| it.text));
    let lines: Vec<String> = shown.into_iter().chain(callee.as_ref().map(|it| it.heading.clone())).collect();
    let mut paragraphs = Vec::from_iter((!lines.is_empty()).then(|| block("rust", &lines.join("\n"))));
    paragraphs.extend(ty.into_iter().chain(callee).map(|it| it.docs));
    if let Some(((container, _), service)) = found.zip(service) {
        paragraphs.extend(use_of(&Links::of(container), service, &id));
    }
    paragraphs
}

fn use_of(links: &Links<'_>, service: &Service, id: &str) -> Vec<String> {
    let mut users: Vec<&str> =
        links.users(service).iter().map(|(user, _)| user.former_id.as_ref().unwrap_or(&user.id).as_str()).collect();
    users.dedup();
    let accessors = links.accessors(service);
    let is_other = service.id != id && service.former_id.as_deref() != Some(id);
    let facts = [
        is_other.then(|| format!("{} leads to {}.", code(id), code(&service.id))),
        (!accessors.is_empty()).then(|| format!("Public as {}.", list(accessors.iter().map(String::as_str)))),
        service.scope.as_ref().map(|scope| format!("It lives in the scope {}.", code(scope))),
        service.deprecated.as_ref().map(|_| "It is deprecated.".to_owned()),
        service.removed.as_ref().map(|reason| format!("It is left out: {reason}.")),
    ];
    let users = if users.is_empty() {
        "No service uses it.".to_owned()
    } else {
        format!("Used by {}.", list(users.into_iter()))
    };
    vec![facts.into_iter().flatten().collect::<Vec<_>>().join(" "), users]
}

fn parameter(view: &View<'_>, name: &str) -> Option<Vec<String>> {
    if let Some(name) = name.strip_prefix("env(").and_then(|it| it.strip_suffix(')')) {
        return Some(variable(name));
    }
    let (shown, mut paragraphs, mut values) = (view.shown_values(), Vec::new(), Vec::new());
    for container in view.wiring.0 {
        let Some(parameter) = container.parameters.iter().find(|it| it.name == name) else { continue };
        let value = shown(parameter);
        if values.contains(&value) {
            continue;
        }
        if container.environment != view.wiring.0[0].environment {
            paragraphs.push(format!("In {}:", code(&container.environment)));
        }
        paragraphs.push(match &value {
            Some(value) => block("yaml", &format!("{name}: {value}")),
            None => format!("{} isn't shown while errors hide whether it is a secret.", code(name)),
        });
        paragraphs.extend(parameter.origin.as_ref().map(|origin| format!("Set at {}.", code(origin))));
        values.push(value);
    }
    Some(paragraphs)
}

fn variable(name: &str) -> Vec<String> {
    vec![format!("The environment variable {}, which is read at run time.", code(name))]
}

fn tag(view: &View<'_>, name: &str) -> Option<Vec<String>> {
    let usage = view.wiring.tags().find(|it| it.name == name)?;
    let sentence = |none: &str, start: &str, names: Vec<&str>| {
        if names.is_empty() { none.to_owned() } else { format!("{start} {}.", list(names.into_iter())) }
    };
    Some(vec![
        sentence("No service has this tag.", "On", usage.services.iter().map(|it| it.id.as_str()).collect()),
        sentence("Nothing collects it.", "Collected by", usage.consumers.iter().map(String::as_str).collect()),
    ])
}

fn list<'a>(names: impl ExactSizeIterator<Item = &'a str>) -> String {
    let more = names.len().saturating_sub(MOST_LISTED);
    let listed = names.take(MOST_LISTED).map(code).collect::<Vec<_>>().join(", ");
    if more > 0 { format!("{listed} and {more} more") } else { listed }
}

/// More backticks than the text has in a row, so that it stays text.
fn fence(text: &str, least: usize) -> String {
    "`".repeat(text.split(|it| it != '`').map(|run| run.len() + 1).fold(least, usize::max))
}

fn code(text: &str) -> String {
    let (fence, space) = (fence(text, 1), if text.contains('`') { " " } else { "" });
    format!("{fence}{space}{}{space}{fence}", one_line(text))
}

fn block(language: &str, text: &str) -> String {
    format!("{0}{language}\n{text}\n{0}", fence(text, 3))
}
