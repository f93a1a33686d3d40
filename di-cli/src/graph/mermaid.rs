//! The graph as a Mermaid flowchart.

use super::model::{Graph, Kind, Node};

type Class = (&'static str, &'static str, fn(&Node<'_>) -> bool);

const CLASSES: [Class; 3] = [
    ("public", "stroke-width:3px", |node| node.is_public),
    ("decorator", "stroke:#8250df", |node| node.service.decorates.is_some()),
    ("scoped", "fill:#fff1c2,color:#000", |node| node.service.scope.is_some()),
];

pub fn text(graph: &Graph<'_>) -> String {
    let mut text = "flowchart LR\n".to_owned();
    for (position, node) in graph.nodes.iter().enumerate() {
        let label = node.lines().iter().map(|line| escaped(line)).collect::<Vec<_>>().join("<br>");
        let (open, close) = if node.service.decorates.is_some() { ("[[", "]]") } else { ("[", "]") };
        text += &format!("  n{position}{open}\"{label}\"{close}\n");
    }
    for edge in &graph.edges {
        let arrow = match edge.kind {
            Kind::Plain | Kind::Case => "-->",
            Kind::Decorates => "==>",
            Kind::Tagged => "--o",
            Kind::Handle => "-.->",
        };
        let label = if edge.label.is_empty() { String::new() } else { format!("|\"{}\"|", escaped(&edge.label)) };
        text += &format!("  n{} {arrow}{label} n{}\n", edge.from, edge.to);
    }
    for (name, look, applies) in CLASSES {
        let members = graph.nodes.iter().enumerate().filter(|(_, node)| applies(node));
        let members: Vec<String> = members.map(|(position, _)| format!("n{position}")).collect();
        if !members.is_empty() {
            text += &format!("  classDef {name} {look}\n  class {} {name}\n", members.join(","));
        }
    }
    text
}

/// Mermaid reads HTML, Markdown and icons such as `fa:fa-user` in a label, so most punctuation becomes a code.
fn escaped(text: &str) -> String {
    let code =
        |c: char| if c.is_alphanumeric() || " .,".contains(c) { c.to_string() } else { format!("#{};", u32::from(c)) };
    // A path stays readable, since an icon has a single colon.
    text.split("::").map(|part| part.chars().map(code).collect::<String>()).collect::<Vec<_>>().join("::")
}
