//! `cargo di show`

use clap::Args;
use di_description::{Alias, Argument, Change, Chosen, Service, TypeArgument};
use serde_json::json;

use super::{Listing, attributes};
use crate::description::{Links, lookup, wording};
use crate::output::{Cell, ERROR, FAINT, GOOD, HEADING, NAME, Outcome, PLAIN, Row, WARNING, paint, table};

#[derive(Args)]
pub struct Options {
    /// The id of a service or an alias
    id: String,
    #[command(flatten)]
    listing: Listing,
}

pub fn run(options: &Options) -> Outcome {
    let container = options.listing.selection.container()?;
    let links = Links::of(&container);
    let lookup::Resolved { aliases: chain, service } = lookup::resolve(&container, &options.id)?;
    let users = service.into_iter().flat_map(|service| links.users(service));
    let layers = service.map(|service| links.decoration(service)).filter(|layers| layers.len() > 1);
    let data = json!({
        "aliases": chain,
        "service": service,
        "users": users.map(|(user, link)| json!({ "id": user.id, "via": link.via })).collect::<Vec<_>>(),
        "decoration": layers.iter().flatten().map(|layer| &layer.id).collect::<Vec<_>>(),
    });
    options.listing.format.print(&data, || {
        let aliases = chain.iter().map(|alias| page(&alias.id, &alias_sections(alias)));
        let end = match (service, chain.last()) {
            (Some(service), _) => page(&service.id, &sections(service, &links)),
            (None, Some(last)) if lookup::alias(&container, &last.target).is_some() => {
                "The aliases form a cycle.\n".to_owned()
            }
            (None, last) => format!("There is no service {}.\n", paint(ERROR, last.map_or("", |it| &it.target))),
        };
        aliases.chain([end]).collect::<Vec<_>>().join("\n")
    })
}

pub const USERS: &str = "Used by";

/// A title, which the first doesn't have, and rows.
pub type Section = (&'static str, Vec<Row>);

fn page(id: &str, sections: &[Section]) -> String {
    let parts = sections.iter().filter(|(_, rows)| !rows.is_empty()).map(|(title, rows)| {
        let title = if title.is_empty() { paint(NAME.bold(), id) } else { paint(HEADING, title) };
        format!("{title}\n{}", table("  ", &[], rows))
    });
    parts.collect::<Vec<_>>().join("\n")
}

fn alias_sections(alias: &Alias) -> Vec<Section> {
    let facts = facts([
        ("Alias of", Some(alias.target.clone())),
        ("Defined at", alias.origin.clone()),
        ("Accessor", alias.accessor.as_ref().map(|name| format!("{name}()"))),
        ("Deprecated", alias.deprecated.clone()),
        ("Removed", alias.removed.clone()),
    ]);
    vec![("", facts), ("Passes", changes(&alias.changes))]
}

/// All that is known of a service. The graph's page shows the same.
pub fn sections(service: &Service, links: &Links<'_>) -> Vec<Section> {
    let joined = |parts: Vec<String>| Some(parts.join(", ")).filter(|text| !text.is_empty());
    let facts = facts([
        ("Class", service.class.clone()),
        ("Defined at", service.origin.clone()),
        ("Removed", service.removed.clone()),
        ("Accessor", joined(links.accessors(service)).or(Some("none, as it is private".to_owned()))),
        ("Aliases", joined(links.aliases(service).iter().map(|alias| alias.id.clone()).collect())),
        ("Defined as", service.former_id.clone()),
        ("Notes", joined(wording::traits(service))),
        ("Deprecated", service.deprecated.clone()),
        ("Built with", service.constructor.clone()),
        ("Configurator", service.configurator.clone()),
        ("Start", service.start.clone()),
        ("Run", service.run.clone()),
        ("Shutdown", service.shutdown.clone()),
    ]);
    let calls = service.calls.iter().flat_map(|call| {
        let arguments = call.arguments.iter().map(|it| [vec![(PLAIN, String::new())], argument(it)].concat());
        let mut rows: Vec<Row> = arguments.collect();
        match rows.first_mut() {
            Some(first) => first[0] = (HEADING, call.method.clone()),
            None => rows.push(vec![(HEADING, call.method.clone())]),
        }
        rows
    });
    let choice = service
        .select
        .iter()
        .flat_map(|select| [&select.selector].into_iter().chain(&select.cases).chain(&select.otherwise));
    let tags = service
        .tags
        .iter()
        .map(|it| vec![(NAME, it.name.clone()), (PLAIN, attributes(&it.attributes)), place(&it.origin)]);
    let layers = links.service(&service.id).map(|it| links.decoration(it)).filter(|layers| layers.len() > 1);
    let layers = layers.into_iter().flatten().map(|layer| {
        let mark = if layer.id == service.id { "this one" } else { "" };
        vec![(NAME, layer.id.clone()), (PLAIN, wording::class(layer).to_owned()), (FAINT, mark.to_owned())]
    });
    let users = links.users(service).iter().map(|(user, link)| {
        let removed = if user.removed.is_some() { "removed" } else { "" };
        vec![(NAME, user.id.clone()), (PLAIN, wording::manner(link)), (FAINT, removed.to_owned())]
    });
    vec![
        ("", facts),
        ("Type arguments", service.type_arguments.iter().map(type_argument).collect()),
        ("Arguments", service.arguments.iter().map(argument).collect()),
        ("Properties", service.properties.iter().map(argument).collect()),
        ("Calls", calls.collect()),
        ("Choice", choice.map(argument).collect()),
        ("Tags", tags.collect()),
        ("Decoration, the outermost first", layers.collect()),
        (USERS, users.collect()),
        ("Passes", changes(&service.changes)),
    ]
}

fn facts<const N: usize>(all: [(&str, Option<String>); N]) -> Vec<Row> {
    let style = |key: &str| if ["Removed", "Deprecated"].contains(&key) { WARNING } else { PLAIN };
    all.into_iter().filter_map(|(key, value)| Some(vec![(FAINT, key.to_owned()), (style(key), value?)])).collect()
}

fn argument(argument: &Argument) -> Row {
    let typed = argument.ty.as_ref().map_or_else(|| argument.name.clone(), |ty| format!("{}: {ty}", argument.name));
    let mut how = wording::chosen(argument.chosen).to_owned();
    if is_autowired(argument.chosen) {
        how = format!("autowired: {how}");
    }
    how.extend(argument.parameter.iter().map(|name| format!(", %{name}%")));
    how.extend(argument.tag.iter().map(|tag| format!(", tag {tag}")));
    let style = if matches!(argument.chosen, Chosen::Missing) { ERROR } else { PLAIN };
    vec![(PLAIN, typed), (NAME, argument.value.clone().unwrap_or_default()), (style, how), place(&argument.origin)]
}

fn type_argument(TypeArgument { name, ty, reason, service }: &TypeArgument) -> Row {
    let service = service.iter().filter(|id| *id != ty).map(|id| format!("@{id}")).collect();
    vec![(PLAIN, name.clone()), (NAME, ty.clone()), (PLAIN, reason.clone()), (FAINT, service)]
}

fn is_autowired(chosen: Chosen) -> bool {
    matches!(
        chosen,
        Chosen::NamedAlias
            | Chosen::TypeAlias
            | Chosen::TypeId
            | Chosen::OnlyCandidate
            | Chosen::NoCandidate
            | Chosen::TypeArgument
            | Chosen::AllOfTrait
    )
}

fn place(origin: &Option<String>) -> Cell {
    (FAINT, origin.clone().unwrap_or_default())
}

fn changes(changes: &[Change]) -> Vec<Row> {
    let rows = changes.iter().flat_map(|change| {
        let removed = change.removed.iter().map(|fact| (FAINT, format!("- {fact}")));
        let facts = removed.chain(change.added.iter().map(|fact| (GOOD, format!("+ {fact}"))));
        let names = [change.pass.clone()].into_iter().chain(std::iter::repeat(String::new()));
        names.zip(facts).map(|(name, fact)| vec![(if change.built_in { PLAIN } else { HEADING }, name), fact])
    });
    rows.collect()
}
