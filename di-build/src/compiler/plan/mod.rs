//! Checks the definitions against the source, and decides everything that the generated code does.
//!
//! Nodes are planned on demand, starting from the public and eager services. Then the graph as a whole gives each its
//! scope, its effects and its position in the order. From those follow the decisions, which complete the plan.

mod accessors;
mod analysis;
mod by_type;
mod calls;
mod decisions;
mod depth;
mod effects;
mod inputs;
mod literals;
mod nodes;
mod order;
mod outline;
pub mod parts;
mod passing;
mod roles;
mod scopes;
mod storage;
mod values;

use std::cell::{Cell, OnceCell};
use std::collections::{HashMap, HashSet};

use di_index::{Hidden, Index, ItemId, Name, Param, Paths, Ty};
use di_source::{Diagnostic, Origin};
pub use literals::{float, integer};
pub use outline::{Outline, outline};
use parts::{Edge, Id, Input, InputId, NodeId, Nodes, Plan, Table};

use crate::compiler::reflect::{self, Fault, Reflector};
use crate::model::definition::{Definition, Value};
use crate::{ContainerBuilder, Error, codes};

/// Fails without a diagnostic of its own if it meets a fault that has been reported already.
/// A plan may come with a warning.
pub fn plan(container: &ContainerBuilder, index: &Index, site: ItemId) -> Result<(Plan, Option<Diagnostic>), Error> {
    let mut planner = Planner {
        container,
        index,
        site,
        pointer_width: index.pointer_width(),
        paths: index.paths(site),
        reflector: Reflector::new(container, index),
        nodes: Table::new(),
        details: Table::new(),
        known: HashMap::new(),
        current: NodeId::new(0),
        inputs: Table::new(),
        expanded_defaults: Cell::new(0),
        use_counts: OnceCell::new(),
        unshareable: HashSet::new(),
        faults: Vec::new(),
        is_complete: true,
    };
    let public = planner.plan_roots();
    while planner.current.index() < planner.nodes.len() {
        let planned = planner.fill_current();
        planner.keep(planned);
        planner.current = NodeId::new(planner.current.index() + 1);
    }

    let by_type = planner.by_type(&public);
    let Planner { mut nodes, details, inputs, mut faults, is_complete, .. } = planner;
    let written_scopes: Vec<_> =
        details.iter().zip(nodes.iter()).map(|(details, node)| details.scope(container, node)).collect();
    let scopes = scopes::assign(&mut nodes, &written_scopes.into(), &mut faults);
    let realms = accessors::realms(container, &scopes, &nodes, &public, &mut faults);
    let mut plan = Plan::new(nodes, realms, inputs);
    analysis::complete(container, &mut plan, &mut faults);
    if !is_complete || !faults.is_empty() {
        return Err(faults.into_iter().collect());
    }
    decisions::make(&mut plan, by_type.as_deref());
    let warning = depth::warning(&plan, &details, index);
    Ok((plan, warning))
}

type Planned<T> = Result<T, Fault>;

struct Planner<'a> {
    container: &'a ContainerBuilder,
    index: &'a Index,
    /// The module that includes the container.
    site: ItemId,
    pointer_width: u32,
    paths: Paths<'a>,
    reflector: Reflector<'a>,
    nodes: Nodes,
    details: Table<NodeId, nodes::Details<'a>>,
    /// By id, and by whether a new instance was asked for. `None` if the service is faulty.
    known: HashMap<(String, bool), Option<NodeId>>,
    /// The node being filled in.
    current: NodeId,
    inputs: Table<InputId, Input>,
    /// Roughly the bytes of the defaults that have been copied into inputs.
    expanded_defaults: Cell<usize>,
    use_counts: OnceCell<HashMap<&'a str, usize>>,
    /// The fields that have been reported for not being `Send + Sync`.
    unshareable: HashSet<String>,
    faults: Vec<Diagnostic>,
    is_complete: bool,
}

impl<'a> Planner<'a> {
    /// Records a fault, so that the caller can go on to independent ones.
    fn keep<T>(&mut self, planned: Planned<T>) -> Option<T> {
        planned
            .map_err(|fault| {
                self.is_complete = false;
                self.faults.extend(fault);
            })
            .ok()
    }

    /// Plans each item, and fails only after all have been tried.
    fn each<I, T>(
        &mut self,
        items: impl IntoIterator<Item = I>,
        mut plan: impl FnMut(&mut Self, I) -> Planned<T>,
    ) -> Planned<Vec<T>> {
        let mut results = Vec::new();
        for item in items {
            let planned = plan(self, item);
            results.push(self.keep(planned));
        }
        results.into_iter().collect::<Option<_>>().ok_or(None)
    }

    fn current_id(&self) -> &str {
        &self.nodes[self.current].id
    }

    fn current_definition(&self) -> Option<&'a Definition> {
        self.container.definitions.get(self.details[self.current].stored_id)
    }

    fn link(&mut self, edge: Edge) {
        self.nodes[self.current].edges.push(edge);
    }

    /// Starts an error about a value, labelled there, where it is used, and at the parameter that takes it.
    fn fault_at(&self, code: &'static str, message: String, value: &Value, label: String, param: &Param) -> Diagnostic {
        Diagnostic::error(code, message)
            .at(&value.origin, label)
            .also(
                value.used_at.as_ref().unwrap_or(&Origin::default()),
                format!("passed to `{}` here", self.current_id()),
            )
            .also(&param.origin, format!("this takes `{}`", self.index.show(&param.ty)))
    }

    fn spell(&self, ty: &Ty, origin: &Origin) -> Result<syn::Type, Diagnostic> {
        self.paths.ty(ty).map_err(|hidden| self.hidden(&hidden, origin))
    }

    fn hidden(&self, hidden: &Hidden, origin: &Origin) -> Diagnostic {
        let (shown, item) = match hidden {
            Hidden::Name(Name::Unseen(_, name)) => return reflect::unknown_import(name).at(origin, "needed here"),
            Hidden::Name(name) => {
                (self.index.show_name(name), if let Name::Item(item) = name { Some(*item) } else { None })
            }
            Hidden::Unnameable(ty) => {
                return Diagnostic::error(
                    codes::NOT_VISIBLE,
                    format!("generated code can't name the type `{}`", self.index.show(ty)),
                )
                .at(origin, "needed here")
                .help("describe the generic function with concrete types in a `signature`, or give a missing `class`");
            }
        };
        let fault =
            Diagnostic::error(codes::NOT_VISIBLE, format!("`{shown}` is not visible where the container is included"))
                .at(origin, "needed here");
        let behind_bundle =
            shown.trim_start_matches(':').split("::").next().filter(|it| self.index.crate_behind_bundle(it).is_some());
        if let Some(krate) = behind_bundle.filter(|krate| self.index.is_bundle_named(krate)) {
            return fault
                .help(format!("add the bundle `{krate}` to `[dependencies]`, as well as to `[build-dependencies]`"))
                .help(format!("or, if another bundle brings it, re-export it there with `pub use {krate};`"));
        }
        if let Some(krate) = behind_bundle {
            return fault
                .note("generated code can name only the application's own dependencies, and what they re-export")
                .help(format!(
                    "re-export it from the bundle that wires it, with `pub use {krate};` or `pub use {shown};`"
                ))
                .help(format!("or add `{krate}` to the application's `[dependencies]`"));
        }
        match item {
            Some(item) if shown.starts_with("crate::") => fault
                .also(&self.index.origin(self.paths.blocker(item)), "this is private")
                .help("make that `pub(crate)`, or re-export the type with `pub(crate) use`"),
            _ => fault
                .help("make it public, and add its crate to `[dependencies]` or re-export it from one that is there"),
        }
    }
}
