//! `cargo di why`

use std::cmp::Reverse;
use std::collections::{BinaryHeap, HashMap};

use clap::Args;
use di_description::{Description, Service};
use serde::Serialize;

use super::Listing;
use crate::description::{Links, lookup, reach, wording};
use crate::output::{FAINT, GOOD, NAME, Outcome, PLAIN, Row, count, paint, table};

/// Cycles can hold any number of paths that lead nowhere.
const MOST_DEAD_ENDS: usize = 100_000;

#[derive(Args)]
pub struct Options {
    /// The id of a service or an alias
    id: String,
    /// Show at most this many paths, the shortest first
    #[arg(long, value_name = "N", default_value_t = 20, value_parser = clap::value_parser!(u16).range(1..))]
    limit: u16,
    #[command(flatten)]
    listing: Listing,
}

#[derive(Serialize)]
struct Answer<'a> {
    id: &'a str,
    removed: &'a Option<String>,
    /// All public and eager services that lead to it, whatever the limit.
    roots: Vec<&'a str>,
    paths: Vec<Vec<Step<'a>>>,
    is_complete: bool,
}

#[derive(Serialize)]
struct Step<'a> {
    id: &'a str,
    class: &'a Option<String>,
    /// How the one before takes it. For the first, why the container keeps it.
    via: String,
}

pub fn run(options: &Options) -> Outcome {
    let container = options.listing.selection.container()?;
    let (links, target) = (Links::of(&container), lookup::service(&container, &options.id)?);
    let above = reach([target], |service| users(service, &links));
    let roots = above.iter().filter(|(service, _)| links.root_reason(service).is_some());
    let (paths, is_complete) = shortest_paths(&container, &links, target, options.limit.into());
    let answer = Answer {
        id: &target.id,
        removed: &target.removed,
        roots: roots.map(|(service, _)| service.id.as_str()).collect(),
        paths: paths.iter().map(|path| steps(path, &links)).collect(),
        is_complete,
    };
    options.listing.format.print(&answer, || text(&answer))
}

fn users<'a>(service: &Service, links: &Links<'a>) -> Vec<&'a Service> {
    let mut users: Vec<_> = links.users(service).iter().map(|(user, _)| *user).collect();
    users.dedup_by_key(|user| &user.id);
    users
}

/// Searches up from the target. Knowing how far each service is from a root keeps the search from wandering.
fn shortest_paths<'a>(
    container: &'a Description,
    links: &Links<'a>,
    target: &'a Service,
    limit: usize,
) -> (Vec<Vec<&'a Service>>, bool) {
    let roots = container.services.iter().filter(|service| links.root_reason(service).is_some());
    let below = reach(roots, |service| links.dependencies(service).into_iter().map(|(used, _)| used).collect());
    let distances: HashMap<&str, usize> = below.into_iter().map(|(it, distance)| (it.id.as_str(), distance)).collect();

    // Each is a service, and the position of the path that it continues.
    let mut tree: Vec<(&Service, Option<usize>)> = vec![(target, None)];
    let mut pending = BinaryHeap::from([(Reverse(0), 0, Reverse(0))]);
    let (mut found, mut dead_ends) = (Vec::new(), 0);
    while let Some((_, length, Reverse(position))) = pending.pop() {
        let nodes = std::iter::successors(Some(tree[position]), |(_, before)| before.map(|before| tree[before]));
        let path: Vec<&Service> = nodes.map(|(service, _)| service).collect();
        let is_root = links.root_reason(path[0]).is_some();
        if (is_root && found.len() == limit) || dead_ends == MOST_DEAD_ENDS {
            return (found, false);
        }
        let known = tree.len();
        for user in users(path[0], links).into_iter().filter(|user| path.iter().all(|step| step.id != user.id)) {
            if let Some(distance) = distances.get(user.id.as_str()) {
                pending.push((Reverse(length + 1 + distance), length + 1, Reverse(tree.len())));
                tree.push((user, Some(position)));
            }
        }
        dead_ends += usize::from(tree.len() == known && !is_root);
        found.extend(is_root.then_some(path));
    }
    (found, true)
}

fn steps<'a>(path: &[&'a Service], links: &Links<'a>) -> Vec<Step<'a>> {
    let taken = path.windows(2).map(|pair| {
        let all = links.dependencies(pair[0]).into_iter().filter(|(used, _)| used.id == pair[1].id);
        all.map(|(_, link)| wording::manner(link)).collect::<Vec<_>>().join("; ")
    });
    let ways = links.root_reason(path[0]).into_iter().chain(taken);
    path.iter().zip(ways).map(|(service, via)| Step { id: &service.id, class: &service.class, via }).collect()
}

fn text(answer: &Answer<'_>) -> String {
    let id = paint(NAME, answer.id);
    if answer.paths.is_empty() {
        return match answer.removed {
            Some(reason) => format!("{id} was removed: {}.\n", paint(PLAIN, reason)),
            None => format!("No public or eager service leads to {id}.\n"),
        };
    }
    let rows = answer.paths.iter().flat_map(|path| {
        let rows = path.iter().enumerate().map(|(depth, step)| {
            let branch = if depth == 0 { String::new() } else { "  ".repeat(depth - 1) + "└ " };
            let via = (if depth == 0 { GOOD } else { FAINT }, step.via.clone());
            vec![(NAME, branch + step.id), (PLAIN, step.class.clone().unwrap_or_default()), via]
        });
        [Row::new()].into_iter().chain(rows)
    });
    let mut text = table("", &[], &rows.skip(1).collect::<Vec<_>>());
    if !answer.is_complete {
        let roots = count(answer.roots.len(), "public or eager service");
        text += &format!("\nThere are more paths, from {roots} in all. Raise `--limit` to see them.\n");
    }
    text
}
