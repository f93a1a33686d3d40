//! Places the nodes in layers from left to right, and routes the edges. dagre stays inside this module.

use dagre::graph::GraphOptions;
use dagre::layout::types::LabelPos;
use dagre::{EdgeLabel, LayoutOptions, NodeLabel, RankDir, Ranker};

/// The shape of a screen.
const ASPECT: f64 = 1.6;
const GAP: f64 = 56.0;

pub type Point = (f64, f64);

/// An edge to route, and the size of its label.
pub struct Link {
    pub from: usize,
    pub to: usize,
    pub label: Point,
}

#[derive(Clone, Default)]
pub struct Route {
    pub points: Vec<Point>,
    pub label: Option<Point>,
}

#[derive(Default)]
pub struct Layout {
    pub centres: Vec<Point>,
    pub routes: Vec<Route>,
    pub size: Point,
}

/// Parts with no link between them are laid out alone, which is quicker, and then packed into columns.
pub fn arrange(sizes: &[Point], links: &[Link]) -> Layout {
    let mut parts: Vec<_> = components(sizes.len(), links).into_iter().map(|it| Part::new(it, sizes, links)).collect();
    parts.sort_by(|one, other| other.layout.size.0.total_cmp(&one.layout.size.0));
    let area: f64 = parts.iter().map(|part| (part.layout.size.0 + GAP) * (part.layout.size.1 + GAP / 2.0)).sum();
    let height = parts.iter().map(|part| part.layout.size.1).fold((area / ASPECT).sqrt() * 1.2, f64::max).max(600.0);

    let centres = vec![(0.0, 0.0); sizes.len()];
    let mut whole = Layout { centres, routes: vec![Route::default(); links.len()], size: (0.0, 0.0) };
    let (mut left, mut top) = (0.0, 0.0);
    for Part { nodes, links, layout } in parts {
        if top > 0.0 && top + layout.size.1 > height {
            (left, top) = (whole.size.0 + GAP, 0.0);
        }
        let moved = |(x, y): Point| (x + left, y + top);
        nodes.into_iter().zip(layout.centres).for_each(|(node, centre)| whole.centres[node] = moved(centre));
        for (link, route) in links.into_iter().zip(layout.routes) {
            let points = route.points.into_iter().map(moved).collect();
            whole.routes[link] = Route { points, label: route.label.map(moved) };
        }
        whole.size = (whole.size.0.max(left + layout.size.0), whole.size.1.max(top + layout.size.1));
        top += layout.size.1 + GAP / 2.0;
    }
    whole
}

fn components(count: usize, links: &[Link]) -> Vec<Vec<usize>> {
    let mut neighbours = vec![Vec::new(); count];
    for link in links {
        neighbours[link.from].push(link.to);
        neighbours[link.to].push(link.from);
    }
    let mut is_seen = vec![false; count];
    let all = (0..count).map(|start| {
        let (mut members, mut pending) = (Vec::new(), vec![start]);
        while let Some(node) = pending.pop() {
            if !std::mem::replace(&mut is_seen[node], true) {
                members.push(node);
                pending.extend(&neighbours[node]);
            }
        }
        members.sort_unstable();
        members
    });
    all.filter(|members| !members.is_empty()).collect()
}

/// The positions of some nodes and links, and their own layout.
struct Part {
    nodes: Vec<usize>,
    links: Vec<usize>,
    layout: Layout,
}

impl Part {
    fn new(nodes: Vec<usize>, sizes: &[Point], all_links: &[Link]) -> Self {
        let links: Vec<usize> =
            (0..all_links.len()).filter(|&link| nodes.binary_search(&all_links[link].from).is_ok()).collect();
        let ends = |link: usize| (all_links[link].from.to_string(), all_links[link].to.to_string(), link.to_string());
        let mut graph =
            dagre::graph::Graph::with_options(GraphOptions { directed: true, multigraph: true, compound: true });
        for &node in &nodes {
            let (width, height) = sizes[node];
            graph.set_node(node.to_string(), Some(NodeLabel { width, height, ..NodeLabel::default() }));
        }
        for &link in &links {
            let ((from, to, name), (width, height)) = (ends(link), all_links[link].label);
            let label = EdgeLabel { width, height, labelpos: LabelPos::Center, ..EdgeLabel::default() };
            graph.set_edge(from, to, Some(label), Some(&name));
        }
        let options = LayoutOptions {
            rankdir: RankDir::LR,
            nodesep: 14.0,
            edgesep: 8.0,
            ranksep: 64.0,
            ranker: Ranker::NetworkSimplex,
            ..LayoutOptions::default()
        };
        dagre::layout(&mut graph, Some(options));

        let centre = |node: &usize| graph.node(&node.to_string()).and_then(|it| it.x.zip(it.y)).unwrap_or_default();
        let route = |link: &usize| {
            let (from, to, name) = ends(*link);
            let routed = graph.edge(&from, &to, Some(&name));
            let points = routed.iter().flat_map(|edge| &edge.points).map(|point| (point.x, point.y));
            Route { points: points.collect(), label: routed.and_then(|edge| edge.x.zip(edge.y)) }
        };
        let (centres, routes): (Vec<Point>, Vec<Route>) =
            (nodes.iter().map(centre).collect(), links.iter().map(route).collect());
        let corners =
            nodes.iter().zip(&centres).map(|(&node, (x, y))| (x + sizes[node].0 / 2.0, y + sizes[node].1 / 2.0));
        let all = corners.chain(routes.iter().flat_map(|route| route.points.iter().copied()));
        let size = all.fold((0.0, 0.0), |(width, height): Point, (x, y)| (width.max(x), height.max(y)));
        Self { nodes, links, layout: Layout { centres, routes, size } }
    }
}
