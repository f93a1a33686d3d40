//! Graphs of numbered nodes: their order, their cycles, and the error that names one.

mod order;

use di_source::{CollectVec, Diagnostic, Origin};
pub use order::{Search, components, cycle_within};

use super::codes;

/// One cycle for each group of nodes that has any.
pub fn cycles(edges: &[Vec<usize>]) -> Vec<Vec<usize>> {
    components(edges).iter().filter_map(|component| cycle_within(component, edges)).collect_vec()
}

/// Each step is a name, and the place where it refers to the next.
pub fn cycle_error(what: &str, steps: &[(&str, &Origin)]) -> Diagnostic {
    const MOST_LABELS: usize = 12;
    let names: Vec<&str> = steps.iter().chain(steps.first()).map(|(name, _)| *name).collect_vec();
    let path = match names.split_at_checked(MOST_LABELS) {
        Some((first, rest @ [_, _, _, ..])) => {
            format!("{} -> {} more -> {}", first.join(" -> "), rest.len() - 1, names[0])
        }
        _ => names.join(" -> "),
    };
    let fault = Diagnostic::error(codes::CYCLE, format!("{what} form a cycle: {path}"));
    let labels = steps.iter().zip(&names[1..]).take(MOST_LABELS);
    labels.fold(fault, |fault, ((name, origin), next)| fault.also(origin, format!("`{name}` needs `{next}`")))
}
