//! Checks the definitions against the source, and decides everything that the generated code does.
//!
//! Nodes are planned on demand, starting from the public and eager services. Then the graph as a whole gives each its
//! scope, its effects and its position in the order. From those follow the decisions, which complete the plan.

mod accessors;
mod analysis;
mod assisted;
mod async_scopes;
mod by_type;
mod calls;
mod collections;
mod constants;
mod construction;
mod decisions;
mod defaults;
mod delegation;
mod depth;
mod effects;
mod expressions;
mod formulas;
mod hooks;
mod inputs;
mod limits;
mod literals;
mod misfits;
mod moves;
mod nodes;
mod one_thread;
mod order;
mod outline;
pub mod parts;
mod passing;
mod roles;
mod scopes;
mod selection;
mod settings;
mod slices;
mod storage;
mod values;
mod visibility;
mod workers;

use std::cell::OnceCell;

use di_index::{Index, ItemId, Param, Paths};
use di_source::{CollectVec, Diagnostic, KeyMap, Origin};
pub use literals::{float, integer};
pub use outline::{Outline, outline};
use parts::{Edge, Input, InputId, LoadedSettings, NodeId, Nodes, Numbered, Plan, Table};
pub use workers::RUNTIMES;

use crate::compiler::reflect::{Program, Reflector};
use crate::model::definition::{Definition, Value};
use crate::model::fault::{Diagnostics, Fault, Reported};
use crate::model::registry::Registry;
use crate::model::secrets::Secrets;
use crate::model::text::Id;

/// `site` is the module that includes the container. The checks that need no types must have run.
pub fn plan(
    registry: &Registry,
    program: &Program,
    secrets: &Secrets,
    site: ItemId,
    diagnostics: &mut Diagnostics,
) -> Result<Plan, Reported> {
    let index = &program.index;
    let mut planner = Planner {
        registry,
        secrets,
        index,
        site,
        pointer_width: index.pointer_width(),
        paths: index.paths(site),
        reflector: Reflector::new(registry, program),
        nodes: Table::new(),
        details: Table::new(),
        known: KeyMap::new(),
        current: NodeId::new(0),
        inputs: Table::new(),
        settings: Vec::new(),
        defaults: formulas::DefaultBudget::default(),
        resolvable: formulas::Resolvable::default(),
        use_counts: OnceCell::new(),
        unshareable: KeyMap::new(),
        diagnostics,
        failure: None,
    };
    let public = planner.plan_roots();
    let slices = planner.slices();
    while planner.current.index() < planner.nodes.len() {
        let planned = planner.fill_current();
        _ = planner.keep(planned);
        planner.current = NodeId::new(planner.current.index() + 1);
    }

    let by_type = planner.by_type(&public);
    let stop = planner.find_stop();
    let Planner { mut nodes, details, inputs, resolvable, settings, diagnostics, failure, .. } = planner;
    let mut faults = Vec::new();
    let written_scopes =
        details.iter().zip(nodes.iter()).map(|(details, node)| details.scope(registry, node)).collect_vec();
    let scopes = scopes::assign(&mut nodes, &written_scopes.into(), &mut faults);
    let realms = accessors::realms(registry, &scopes, &nodes, &public, &mut faults);
    let mut plan = Plan::new(nodes, realms, inputs);
    plan.settings = settings.into_iter().flatten().collect_vec();
    plan.resolvable = (0..).zip(resolvable).filter_map(|(level, list)| Some((level, list.into_inner()?))).collect_vec();
    (plan.stop, plan.slices) = (stop, slices);
    faults.append(&mut slices::scoped_members(&plan));
    plan.can_be_run = workers::RUNTIMES.iter().any(|runtime| index.package_depends_on(runtime));
    analysis::complete(registry, &mut plan, &mut faults);
    if let Some(reported) = diagnostics.errors(faults).or(failure) {
        return Err(reported);
    }
    decisions::make(&mut plan, by_type.as_deref());
    if let Some(reported) = diagnostics.errors(async_scopes::faults(&plan, &details, index)) {
        return Err(reported);
    }
    diagnostics.add_all(workers::warnings(&plan, index));
    diagnostics.add_all(depth::warning(&plan, &details, index));
    diagnostics.add_all(one_thread::warnings(&plan, &details, index));
    Ok(plan)
}

type Planned<T> = Result<T, Fault>;

struct Planner<'a> {
    registry: &'a Registry,
    secrets: &'a Secrets,
    index: &'a Index,
    /// The module that includes the container.
    site: ItemId,
    pointer_width: u32,
    paths: Paths<'a>,
    reflector: Reflector<'a>,
    nodes: Nodes,
    details: Table<NodeId, nodes::Details<'a>>,
    /// By id, and by whether a new instance was asked for.
    known: KeyMap<(Id, bool), Result<NodeId, Reported>>,
    /// The node being filled in.
    current: NodeId,
    inputs: Table<InputId, Input>,
    /// By position, with gaps for those that are faulty.
    settings: Vec<Option<LoadedSettings>>,
    defaults: formulas::DefaultBudget,
    resolvable: formulas::Resolvable,
    use_counts: OnceCell<KeyMap<&'a Id, usize>>,
    /// The fields that have been reported for not being `Send + Sync`.
    unshareable: KeyMap<Origin, Reported>,
    diagnostics: &'a mut Diagnostics,
    failure: Option<Reported>,
}

impl<'a> Planner<'a> {
    /// Reports a fault, so that the caller can go on to independent ones.
    fn keep<T>(&mut self, planned: Planned<T>) -> Result<T, Reported> {
        planned.map_err(|fault| self.fail(fault))
    }

    fn fail(&mut self, fault: Fault) -> Reported {
        *self.failure.insert(self.diagnostics.error(fault))
    }

    /// Plans each item, and fails only after all have been tried.
    fn each<I, T>(
        &mut self,
        items: impl IntoIterator<Item = I>,
        mut plan: impl FnMut(&mut Self, I) -> Planned<T>,
    ) -> Planned<Vec<T>> {
        let (mut results, mut failure) = (Vec::new(), None);
        for item in items {
            match plan(self, item) {
                Ok(result) => results.push(result),
                Err(fault) => failure = Some(self.fail(fault)),
            }
        }
        match failure {
            Some(reported) => Err(reported.into()),
            None => Ok(results),
        }
    }

    fn current_id(&self) -> &Id {
        &self.nodes[self.current].id
    }

    fn current_definition(&self) -> Option<&'a Definition> {
        self.registry.definitions.get(self.details[self.current].stored_id)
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
}
