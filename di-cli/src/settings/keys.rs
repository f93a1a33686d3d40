//! Each setting that holds a value, with its variables and its users.

use di_description::{Description, Service, SettingsNode, SettingsService, SettingsShape};
use serde::Serialize;

use crate::description::Links;

#[derive(Serialize)]
pub struct Key<'a> {
    /// `<name>` stands for a key of a map, and `<n>` for a position in a list.
    pub path: String,
    #[serde(rename = "type")]
    pub ty: String,
    /// As it is written in Rust. `None` if it is required.
    pub default: Option<String>,
    pub secret: bool,
    /// The one that wins comes last.
    pub variables: Vec<String>,
    pub doc: Option<&'a str>,
    pub users: Vec<User<'a>>,
    pub origin: &'a Option<String>,
}

#[derive(Serialize)]
pub struct User<'a> {
    pub service: &'a str,
    pub via: &'a str,
}

pub fn all<'a>(container: &'a Description, service: &'a SettingsService) -> Vec<Key<'a>> {
    let uses = uses(container, service);
    let mut keys = Vec::new();
    let mut pending = vec![(&service.root, Vec::new(), false)];
    while let Some((node, path, is_secret)) = pending.pop() {
        let secret = is_secret || node.option("secret").is_some();
        let has_parts =
            node.children.iter().any(|child| !matches!(child.shape, SettingsShape::Value | SettingsShape::Name));
        for child in node.children.iter().rev().filter(|child| child.shape != SettingsShape::Name) {
            let key = match node.shape {
                SettingsShape::List if !has_parts => continue,
                SettingsShape::List => "<n>",
                SettingsShape::Map => "<name>",
                _ => &child.key,
            };
            pending.push((child, [&path[..], &[key]].concat(), secret));
        }
        let is_only_parts =
            matches!(node.shape, SettingsShape::Section | SettingsShape::Map) && node.option("env").is_none();
        if is_only_parts || path.is_empty() {
            continue;
        }
        let (variables, path) = (variables(service, node, &path), path.join("."));
        let is_below = |used: &str| {
            used.is_empty() || path.strip_prefix(used).is_some_and(|it| it.is_empty() || it.starts_with('.'))
        };
        let is_above = |used: &str| used.strip_prefix(&path).is_some_and(|it| it.starts_with('.'));
        let users = uses.iter().filter(|(used, _)| is_below(used) || is_above(used));
        let users = users.map(|&(_, (service, via))| User { service, via }).collect();
        let (doc, origin) = (node.doc.as_deref(), &node.origin);
        keys.push(Key { path, ty: type_of(node), default: default_of(node), secret, variables, doc, users, origin });
    }
    keys
}

/// Each path that is passed, with the service that gets it and how. An empty path is the whole.
fn uses<'a>(container: &'a Description, settings: &SettingsService) -> Vec<(&'a str, (&'a str, &'a str))> {
    let links = Links::of(container);
    let takers = |of: &Service| {
        let users = links.users(of).iter().filter(|(user, _)| user.removed.is_none());
        let is_whole = |user: &Service, via: &str| !of.is_settings || user.settings.iter().all(|it| it.via != via);
        users
            .filter(|(user, link)| is_whole(user, &link.via))
            .map(|(user, link)| (&*user.id, &*link.via))
            .collect::<Vec<_>>()
    };
    let mut all: Vec<_> =
        links.service(&settings.id).map(takers).unwrap_or_default().into_iter().map(|it| ("", it)).collect();
    for service in container.services.iter().filter(|service| service.removed.is_none()) {
        for used in service.settings.iter().filter(|used| used.service == settings.id) {
            let users = if service.is_section { takers(service) } else { vec![(&*service.id, &*used.via)] };
            all.extend(users.into_iter().map(|user| (used.path.as_str(), user)));
        }
    }
    all
}

fn variables(service: &SettingsService, node: &SettingsNode, path: &[&str]) -> Vec<String> {
    let own = node.option("env").and_then(|it| it.value.as_str()).map(str::to_owned);
    let prefixed = service.env_prefix.as_ref().map(|prefix| {
        let name = path.join("__").to_uppercase().replace(['-', '.'], "_");
        format!("{}__{name}", prefix.written.trim_end_matches('_'))
    });
    own.into_iter().chain(prefixed).collect()
}

fn type_of(node: &SettingsNode) -> String {
    if node.shape != SettingsShape::Choice {
        return node.ty.clone();
    }
    node.children.iter().map(|variant| variant.key.as_str()).collect::<Vec<_>>().join(" | ")
}

fn default_of(node: &SettingsNode) -> Option<String> {
    match node.option("default") {
        Some(option) => Some(option.written.clone().unwrap_or_else(|| "Default::default()".to_owned())),
        None if node.optional => Some("None".to_owned()),
        None if node.shape == SettingsShape::List && node.option("not_empty").is_none() => Some("[]".to_owned()),
        None => None,
    }
}
