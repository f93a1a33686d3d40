//! The graph for Graphviz.

use super::model::{Graph, Kind};

pub fn text(graph: &Graph<'_>) -> String {
    let mut text = "digraph container {\n  rankdir=LR;\n  node [shape=box, fontname=\"sans-serif\"];\n".to_owned();
    text += "  edge [fontname=\"sans-serif\", fontsize=10];\n";
    for (position, node) in graph.nodes.iter().enumerate() {
        let label: Vec<String> = node.lines().iter().map(|line| escaped(line)).collect();
        let looks = [
            (node.is_public, ", penwidth=2"),
            (node.service.decorates.is_some(), ", peripheries=2, color=\"#8250df\""),
            (node.service.scope.is_some(), ", style=\"rounded,filled\", fillcolor=\"#fff1c2\""),
        ];
        let looks: String = looks.into_iter().filter(|(applies, _)| *applies).map(|(_, look)| look).collect();
        text += &format!("  n{position} [label=\"{}\"{looks}];\n", label.join("\\n"));
    }
    for edge in &graph.edges {
        let look = match edge.kind {
            Kind::Plain => None,
            Kind::Decorates => Some("style=bold, color=\"#8250df\""),
            Kind::Tagged => Some("style=dotted, color=\"#1a7f37\""),
            Kind::Handle => Some("style=dashed, color=\"#bc4c00\""),
            Kind::Case => Some("arrowhead=odiamond"),
        };
        let attributes = look.map(|look| format!(" [label=\"{}\", {look}]", escaped(&edge.label)));
        text += &format!("  n{} -> n{}{};\n", edge.from, edge.to, attributes.unwrap_or_default());
    }
    text + "}\n"
}

/// Graphviz reads entities even in a plain label.
fn escaped(text: &str) -> String {
    text.replace('\\', "\\\\").replace('"', "\\\"").replace('&', "&amp;")
}
