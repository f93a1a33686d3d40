//! Draws the graph as SVG. The page's style sheet gives it its colours.

use unicode_width::UnicodeWidthStr;

use super::layout::{self, Link, Point, Route};
use super::model::{Edge, Graph, Kind, Node};
use crate::description::wording;
use crate::output::one_line;

/// In a graph of this size, the edges to a service with many users would bury all others.
const LARGE: usize = 60;
const MANY_USERS: usize = 12;
const LONGEST_LINE: usize = 40;
const HEIGHT: f64 = 40.0;
/// Of a character in the monospaced fonts of a name and of smaller text.
const NAME_WIDTH: f64 = 7.9;
const SMALL_WIDTH: f64 = 6.1;

/// The content of the `<svg>`, and its size.
pub fn draw(graph: &Graph<'_>) -> (String, Point) {
    let mut users = vec![0; graph.nodes.len()];
    graph.edges.iter().for_each(|edge| users[edge.to] += 1);
    let is_hub = |node: usize| graph.nodes.len() > LARGE && users[node] > MANY_USERS && graph.focus != Some(node);
    let captions: Vec<Caption> =
        graph.nodes.iter().zip(0..).map(|(node, at)| Caption::of(node, is_hub(at).then_some(users[at]))).collect();
    let sizes: Vec<Point> = captions.iter().map(|caption| (caption.width(), HEIGHT)).collect();

    let (loose, routed): (Vec<&Edge>, Vec<&Edge>) =
        graph.edges.iter().partition(|edge| is_hub(edge.to) || edge.from == edge.to);
    let link = |edge: &&Edge| {
        let width = clipped(&edge.label).width() as f64 * SMALL_WIDTH;
        Link { from: edge.from, to: edge.to, label: (width, if edge.label.is_empty() { 0.0 } else { 14.0 }) }
    };
    let layout = layout::arrange(&sizes, &routed.iter().map(link).collect::<Vec<_>>());

    let side = |node: usize, direction: f64| {
        (layout.centres[node].0 + direction * sizes[node].0 / 2.0, layout.centres[node].1)
    };
    let mut svg = String::new();
    for (edge, Route { points, label }) in routed.into_iter().zip(&layout.routes) {
        // An edge that closes a cycle runs from right to left.
        let direction = (layout.centres[edge.to].0 - layout.centres[edge.from].0).signum();
        let shift = if direction < 0.0 { 10.0 } else { 0.0 };
        let [start, end] = [side(edge.from, direction), side(edge.to, -direction)].map(|(x, y)| (x, y + shift));
        let between = points.iter().skip(1).take(points.len().saturating_sub(2)).copied();
        let points: Vec<Point> = [start].into_iter().chain(between).chain([end]).collect();
        svg += &draw_edge(edge, "", &curve(&points), *label);
    }
    for edge in loose {
        let ((x, y), (end_x, end_y)) = (side(edge.from, 1.0), side(edge.to, -1.0));
        svg += &if edge.from == edge.to {
            draw_edge(edge, "", &format!("M{x:.0} {:.0}c30 -8 30 28 0 20", y - 10.0), None)
        } else {
            let (out, back) = (x + 120.0, end_x - 120.0);
            let path = format!("M{x:.0} {y:.0}C{out:.0} {y:.0} {back:.0} {end_y:.0} {end_x:.0} {end_y:.0}");
            draw_edge(edge, " loose", &path, None)
        };
    }
    for (position, (node, caption)) in graph.nodes.iter().zip(&captions).enumerate() {
        svg += &draw_node(position, node, caption, layout.centres[position]);
    }
    (svg, layout.size)
}

/// A curve through the points, level at each.
fn curve(points: &[Point]) -> String {
    let start = points.first().map(|(x, y)| format!("M{x:.0} {y:.0}"));
    let segments = points.windows(2).map(|pair| {
        let ((x0, y0), (x1, y1)) = (pair[0], pair[1]);
        let middle = f64::midpoint(x0, x1);
        format!("C{middle:.0} {y0:.0} {middle:.0} {y1:.0} {x1:.0} {y1:.0}")
    });
    start.into_iter().chain(segments).collect()
}

fn draw_edge(edge: &Edge, class: &str, path: &str, label: Option<Point>) -> String {
    let kind = match edge.kind {
        Kind::Plain => "plain",
        Kind::Decorates => "decorates",
        Kind::Tagged => "tagged",
        Kind::Handle => "handle",
        Kind::Case => "case",
    };
    let label = label.filter(|_| !edge.label.is_empty());
    let label =
        label.map(|(x, y)| format!(r#"<text x="{x:.0}" y="{:.0}">{}</text>"#, y - 4.0, escaped(&clipped(&edge.label))));
    format!(
        "<g class=\"edge {kind}{class}\" data-from=\"{}\" data-to=\"{}\"><path d=\"{path}\"/>{}</g>\n",
        edge.from,
        edge.to,
        label.unwrap_or_default()
    )
}

fn draw_node(position: usize, node: &Node<'_>, caption: &Caption, (x, y): Point) -> String {
    let (service, width) = (node.service, caption.width());
    let classes = [
        (node.is_public, " public"),
        (service.decorates.is_some(), " decorator"),
        (service.scope.is_some(), " scoped"),
        (caption.is_hub, " hub"),
        (service.removed.is_some(), " removed"),
    ];
    let classes: String = classes.into_iter().filter(|(applies, _)| *applies).map(|(_, class)| class).collect();
    let (left, top) = (x - width / 2.0, y - HEIGHT / 2.0);
    let radius = if service.scope.is_some() { 16 } else { 5 };
    let frame = service.decorates.as_ref().map(|_| {
        format!(r#"<rect class="frame" x="3" y="3" width="{:.0}" height="{}" rx="3"/>"#, width - 6.0, HEIGHT - 6.0)
    });
    format!(
        "<g class=\"node{classes}\" id=\"n{position}\" transform=\"translate({left:.0} {top:.0})\"><title>{}</title>\
         <rect width=\"{width:.0}\" height=\"{HEIGHT}\" rx=\"{radius}\"/>{}\
         <text class=\"name\" x=\"12\" y=\"{}\">{}</text><text class=\"detail\" x=\"12\" y=\"32\">{}</text></g>\n",
        escaped(&one_line(&service.id)),
        frame.unwrap_or_default(),
        if caption.detail.is_empty() { 25 } else { 18 },
        escaped(&caption.name),
        escaped(&caption.detail),
    )
}

struct Caption {
    name: String,
    detail: String,
    is_hub: bool,
}

impl Caption {
    /// A type's name is what tells it from its neighbours, so its module goes on the second line.
    fn of(node: &Node<'_>, users: Option<usize>) -> Self {
        let (name, class) = (node.name(), wording::class(node.service));
        let path_end = name.find('<').unwrap_or(name.len());
        let (name, place) = match name[..path_end].rfind("::").filter(|_| class == name) {
            Some(last) => (&name[last + 2..], &name[..last]),
            None => (name, if class == name { "" } else { class }),
        };
        let place = Some(place.trim_start_matches("crate::")).filter(|it| !["", "crate"].contains(it)).map(clipped);
        let entries =
            Some(node.service.entries.join(", ")).filter(|it| !it.is_empty()).map(|it| clipped(&format!("entry {it}")));
        let (scope, eager) = (node.service.scope.as_deref().map(clipped), wording::eagerness(node.service));
        let notes = [place, scope, eager, entries, users.map(|it| format!("{it} users"))];
        let detail = notes.into_iter().flatten().collect::<Vec<_>>().join(" · ");
        Self { name: clipped(name), detail, is_hub: users.is_some() }
    }

    fn width(&self) -> f64 {
        (self.name.width() as f64 * NAME_WIDTH).max(self.detail.width() as f64 * SMALL_WIDTH).round() + 24.0
    }
}

fn clipped(text: &str) -> String {
    let text = one_line(text);
    match text.char_indices().nth(LONGEST_LINE) {
        Some((end, _)) => format!("{}…", &text[..end]),
        None => text,
    }
}

pub fn escaped(text: &str) -> String {
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;").replace('"', "&quot;")
}
