//! Prints the table from which `build()` learns what is still needed, and how to read run-time values.

use super::places::Holes;
use super::tokens::number;
use super::{inputs, settings};
use crate::compiler::code::{Code, code, commas, each};
use crate::compiler::plan::parts::{Case, Node, NodeId, Plan, Recipe, Role, Table, WiringRow};

pub fn table(plan: &Plan, rows: &Table<NodeId, WiringRow>, holes: &Holes) -> Code {
    let rows = rows.ids().map(|node| row(&plan.nodes[node], &rows[node]));
    let inputs = plan.inputs.iter().map(|input| inputs::input(input, holes));
    let settings = plan.settings.iter().map(|loaded| settings::loaded(loaded, holes));
    let settings =
        if plan.settings.is_empty() { code!(None) } else { code!(Some(di::AllSettings::new(&[#{commas(settings)}]))) };
    let resolvable = plan.resolvable.iter().map(|(level, parameters)| inputs::resolvable(*level, parameters));
    code! {
        #{each(resolvable)}
        static WIRING: di::Wiring =
            di::Wiring { nodes: &[#{commas(rows)}], inputs: &[#{commas(inputs)}], settings: #settings };
    }
}

fn row(node: &Node, row: &WiringRow) -> Code {
    let role = match node.role {
        Role::Root => code!(Root),
        Role::Eager => code!(Eager),
        Role::Member => code!(Member),
        Role::Dependency | Role::Unused => code!(Dependency),
    };
    let needs = row.needs.iter().copied().map(number);
    let handles = row.handles.iter().copied().map(number);
    let inputs = node.inputs.iter().copied().map(number);
    let choice = match &node.recipe {
        Recipe::Select { selector, cases, has_otherwise } => {
            let selector = number(*selector);
            let cases = cases.iter().map(case);
            code!(Some(di::Choice { input: #selector, cases: &[#{commas(cases)}], has_otherwise: #has_otherwise }))
        }
        _ => code!(None),
    };
    code!(di::Node { role: di::Role::#role, needs: &[#{commas(needs)}], handles: &[#{commas(handles)}], inputs: &[#{commas(inputs)}], choice: #choice })
}

fn case(case: &Case) -> Code {
    let name = &case.name;
    match case.node.map(number) {
        Some(node) => code!((#name, Some(#node))),
        None => code!((#name, None)),
    }
}
