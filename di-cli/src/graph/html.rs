//! The graph as one page that needs no network.

use serde_json::json;

use super::model::Graph;
use super::svg::{self, escaped};
use crate::commands::show;
use crate::description::{Links, wording};
use crate::output::{count, one_line};

pub fn page(graph: &Graph<'_>, links: &Links<'_>, package: &str, environment: &str) -> String {
    let (drawing, (width, height)) = svg::draw(graph);
    let services = graph.nodes.iter().map(|node| {
        let service = node.service;
        let aliases = links.aliases(service).iter().map(|alias| alias.id.as_str());
        let tags = service.tags.iter().map(|tag| tag.name.as_str());
        let words: Vec<&str> = [&service.id, wording::class(service)].into_iter().chain(aliases).chain(tags).collect();
        // The page makes links of the users itself.
        let sections = show::sections(service, links)
            .into_iter()
            .filter(|(title, rows)| !rows.is_empty() && *title != show::USERS);
        let sections = sections.map(|(title, rows)| {
            let rows = rows.iter().map(|row| row.iter().map(|(_, text)| one_line(text)).collect::<Vec<_>>());
            json!({ "title": title, "rows": rows.collect::<Vec<_>>() })
        });
        json!({ "id": one_line(node.name()), "words": words, "sections": sections.collect::<Vec<_>>() })
    });
    let data =
        json!({ "width": width, "height": height, "focus": graph.focus, "services": services.collect::<Vec<_>>() });
    format!(
        include_str!("page/page.html"),
        title = escaped(package),
        summary = escaped(&format!("{} in {}", count(graph.nodes.len(), "service"), one_line(environment))),
        style = include_str!("page/style.css"),
        drawing = drawing,
        // No text may end the script element.
        data = data.to_string().replace('<', "\\u003c"),
        view = include_str!("page/view.js"),
        selection = include_str!("page/selection.js"),
    )
}
