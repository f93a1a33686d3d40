//! Decides when a user gets a shared service for itself, and plans the parts of split tuples.

use di_index::{Answer, Function, Param, Ty};
use di_source::{CollectVec, Diagnostic, KeyMap};

use super::parts::{Edge, Expr, NodeId};
use super::{Planned, Planner};
use crate::compiler::code::{Code, code, terminated};
use crate::model::definition::{Callable, Definition, Provenance};
use crate::model::registry::Registry;
use crate::model::text::Id;
use crate::model::{codes, reserved};

pub(super) const SHARE_A_PART: &str =
    "give this part one user that takes it by value, or wrap it in a `Mutex` where the tuple is made";

impl Planner<'_> {
    /// Whether the current service may have this shared one for itself, since nothing else can reach it.
    pub(super) fn is_movable(&self, id: &Id, class: &Ty, param: &Param) -> bool {
        let Some((service_id, service)) = self.registry.follow(id).filter(|(_, it)| !is_managed(it)) else {
            return false;
        };
        let is_inner = self.current_definition().and_then(|it| it.placement.inner.as_ref()?.target()) == Some(id);
        if service.provenance == Provenance::Inline
            || ((is_inner || param.name == "self") && self.uses(service_id) == 1)
        {
            return true;
        }
        self.is_clone(class) != Answer::Yes && self.why_not_moved(service_id, service).is_none()
    }

    /// `None` if only being `Clone` could keep a shared service from being moved into the current one.
    pub(super) fn why_not_moved(&self, id: &Id, service: &Definition) -> Option<String> {
        Some(match (&self.details[self.current].once_in, self.uses(id)) {
            _ if service.is_public() => "it is public".to_owned(),
            _ if is_managed(service) => "the container builds it early, shuts it down, or is given it".to_owned(),
            (_, uses @ 2..) => format!("it has {uses} users"),
            (None, _) => format!("`{}` is built more than once", self.current_id()),
            (Some(scope), _) if scope != service.scope().unwrap_or_default() => "it outlives its user".to_owned(),
            _ => return None,
        })
    }

    /// Notes that the current node is the only user of a copy, which is then built as often as that.
    pub(super) fn note_move(&mut self, node: NodeId) {
        let once_in = self.details[self.current].once_in.clone();
        self.nodes[node].is_moved = once_in.is_some();
        self.details[node].once_in = once_in;
    }

    pub(super) fn is_clone(&self, class: &Ty) -> Answer {
        if class.as_object().is_some() {
            Answer::No
        } else {
            self.index.implements(class, &Ty::foreign("std::clone::Clone", Vec::new()))
        }
    }

    pub(super) fn uses(&self, id: &Id) -> usize {
        self.use_counts.get_or_init(|| count_uses(self.registry)).get(id).copied().unwrap_or_default()
    }

    /// Takes the current service out of its tuple.
    pub(super) fn part(&mut self, definition: &Definition, function: &Function) -> Planned<Expr> {
        let Some(Callable::Method { service, .. }) = &definition.factory else {
            return Err(self.reflector.unbuildable(self.current_id()));
        };
        let id = service.target().ok_or_else(|| self.unfinished(service))?;
        let is_once = self.details[self.current].once_in.as_deref()
            == Some(self.registry.follow(id).and_then(|(_, it)| it.scope()).unwrap_or_default());
        if !is_once || definition.arguments.values().len() > 0 {
            let message = format!("`{}` is one part of a tuple, so it can't be built on its own", self.current_id());
            return Err(Diagnostic::error(codes::OWNERSHIP, message)
                .at(&definition.origin, "there is only one of it")
                .help("keep it shared, in its tuple's scope and without `arguments`, and take no `Provider` of it")
                .into());
        }
        let tuple = self.node(id, false)?;
        self.link(Edge { to: tuple, origin: service.origin.clone(), handle: None });
        Ok(Expr::Part {
            tuple: Box::new(Expr::Get(tuple)),
            position: function.name.parse().unwrap_or_default(),
            can_fail: false,
        })
    }

    /// The type that the node of a split tuple holds.
    pub(super) fn spell_parts(&self, tuple: &Ty, definition: &Definition) -> Result<Code, Diagnostic> {
        let parts = tuple.parts().into_iter().map(|part| self.spell(part, &definition.origin)).try_collect_vec()?;
        Ok(code!((#{terminated(parts.iter().map(|part| code!(di::Part<#part>)))})))
    }
}

fn is_managed(service: &Definition) -> bool {
    let is_given = service.is_synthetic || service.select.is_some() || service.settings.is_some();
    is_given || service.is_eager() || service.carries(reserved::SLICE) || service.shutdown.is_some()
}

/// How many references and public ids lead to each definition.
fn count_uses(registry: &Registry) -> KeyMap<&Id, usize> {
    let mut counts = KeyMap::new();
    let mut count = |id: &Id| registry.follow(id).into_iter().for_each(|(id, _)| *counts.entry(id).or_default() += 1);
    for (id, definition) in &registry.definitions {
        definition.walk_values(|value| value.target().into_iter().for_each(&mut count));
        definition.is_public().then(|| count(id));
    }
    registry.aliases.iter().filter(|(_, alias)| alias.is_public).for_each(|(id, _)| count(id));
    counts
}
