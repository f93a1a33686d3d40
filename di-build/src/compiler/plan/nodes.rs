//! Makes a node for each service and each bound trait that is needed.

use di_index::{Param, Ty, identifiers};
use di_source::{CollectVec, Diagnostic};

use super::moves::SHARE_A_PART;
use super::parts::{Block, Conversion, Effect, Expr, Holding, Node, NodeId, ROOT, Recipe, Role, Storage};
use super::{Planned, Planner};
use crate::compiler::code::code;
use crate::compiler::names::{accessor_name, snake_case};
use crate::compiler::reflect::Wrapper;
use crate::model::codes;
use crate::model::definition::{Definition, Kind, Provenance};
use crate::model::registry::Registry;
use crate::model::text::{Id, Written};

/// What planning needs to know of a node, and emitting doesn't.
pub struct Details<'a> {
    pub stored_id: &'a Id,
    pub ty: Ty,
    /// If it is built only once, the scope in which that holds. The container's is empty.
    pub once_in: Option<String>,
    /// The parameters that its caller fills, and how many of them have been planned.
    pub assisted: Vec<Param>,
    pub assisted_so_far: usize,
    /// The type argument and the target of each `Scoped` that it takes.
    pub scoped: Vec<(Ty, NodeId)>,
}

/// Where a node lives, as far as its own definition says.
pub enum WrittenScope {
    Container,
    Named(Written),
    /// It has no lifetime of its own, and lives where its dependencies do.
    Inferred,
}

impl Details<'_> {
    pub fn scope(&self, registry: &Registry, node: &Node) -> WrittenScope {
        let Some(definition) = registry.definitions.get(self.stored_id) else { return WrittenScope::Inferred };
        match &definition.scope {
            Some(scope) => WrittenScope::Named(scope.clone()),
            None if !node.is_shared() || definition.provenance == Provenance::Inline || definition.select.is_some() => {
                WrittenScope::Inferred
            }
            None => WrittenScope::Container,
        }
    }
}

impl<'a> Planner<'a> {
    /// Returns the public ids and their nodes.
    pub(super) fn plan_roots(&mut self) -> Vec<(&'a Id, NodeId)> {
        let registry = self.registry;
        let is_root = |it: &Definition| it.is_root() || it.is_synthetic || it.settings.is_some();
        let services = registry.definitions.iter().filter(|(_, it)| is_root(it));
        let aliases = registry.aliases.iter().filter(|(_, alias)| alias.is_public).map(|(id, _)| (id, true));
        let mut public = Vec::new();
        for (id, is_public) in services.map(|(id, definition)| (id, definition.is_public())).chain(aliases) {
            let node = self.node(id, false);
            if let (Ok(node), true) = (self.keep(node), is_public) {
                public.push((id, node));
            }
        }
        public
    }

    /// The node that a reference to `id` means. With `anew`, it makes an instance of its own even if `id` is shared.
    pub(super) fn node(&mut self, id: &Id, anew: bool) -> Planned<NodeId> {
        let asked = (id.clone(), anew);
        if let Some(&known) = self.known.get(&asked) {
            return Ok(known?);
        }
        let registry = self.registry;
        let (service_id, definition) = registry.follow(id).ok_or_else(|| self.reflector.unbuildable(id))?;
        let binds = |id: &&Id| !matches!(self.reflector.bound_trait(id), Ok(None));
        let stored_id = registry.alias_chain(id).find(binds).unwrap_or(service_id);
        let is_copy = anew && definition.is_shared();
        let stored = (stored_id.clone(), is_copy);
        let known = self.known.get(&stored).copied().unwrap_or_else(|| {
            let created = self.create(stored_id, service_id, definition, is_copy);
            self.keep(created)
        });
        self.known.extend([(stored, known), (asked, known)]);
        Ok(known?)
    }

    /// `service` is the definition at the end of any aliases.
    fn create(&mut self, stored_id: &'a Id, service_id: &Id, service: &Definition, anew: bool) -> Planned<NodeId> {
        let is_binding = self.registry.aliases.contains_key(stored_id);
        let origin = self.registry.origin_of(stored_id);
        let mut ty = self.reflector.exposed(stored_id)?;
        if let Some(principal) = ty.as_object().filter(|principal| !self.index.inherits_thread_safety(principal)) {
            ty = principal.clone().object(true);
        }
        if let Some(principal) = ty.as_object()
            && let Some((method, reason)) = self.index.object_obstacle(principal)
        {
            let message = format!("`{}` can't be a trait object", self.index.show(principal));
            return Err(Diagnostic::error(codes::WRONG_TYPE, message)
                .at(&origin, "this service would be one")
                .also(&method, format!("this {reason}"))
                .help("give that method `where Self: Sized`, use `#[async_trait]`, or wire the concrete type")
                .into());
        }
        let is_shared = service.is_shared() && !anew;
        let holding = match &service.select {
            Some(select) if select.outcomes().any(|case| matches!(case.kind, Kind::Null)) => Holding::Optional,
            Some(_) => Holding::Shared,
            None if is_shared || service.is_synthetic => Holding::Shared,
            None if self.wrapper_of(stored_id) == Wrapper::Arc => Holding::Arc,
            None if ty.as_object().is_some() => Holding::Box,
            None => Holding::Value,
        };
        let id = if is_binding { stored_id } else { service.written_id(stored_id) };
        let position = self.nodes.len();
        let readable: String = accessor_name(id).chars().filter(char::is_ascii).take(40).collect();
        let assisted = self.assisted_params(service_id, service)?;
        let class_origin = service.class.as_ref().filter(|_| !is_binding).map_or(&origin, |class| &class.origin);
        self.nodes.push(Node {
            id: id.clone(),
            name: identifiers::internal(&snake_case(&format!("s{position} {readable}"))),
            ty: if service.is_split { self.spell_parts(&ty, service)? } else { self.spell(&ty, class_origin)? },
            arguments: assisted.iter().map(|param| self.caller_argument(param)).try_collect_vec()?,
            is_moved: false,
            origin,
            holding,
            recipe: Recipe::Synthetic,
            binds_trait: stored_id.argument().is_none() && self.reflector.bound_trait(stored_id)?.is_some(),
            is_eager: !is_binding && is_shared && service.is_eager() && !service.is_synthetic,
            start: None,
            run: None,
            shutdown: None,
            is_exclusive: false,
            edges: Vec::new(),
            inputs: Vec::new(),
            realm: ROOT,
            role: Role::Dependency,
            effect: Effect::Plain,
            waits_for: Vec::new(),
            cycle: None,
            eager_needs: Vec::new(),
            storage: Storage::Slot,
            can_become_needless: false,
            guarded_by: None,
            is_called_indirectly: false,
            shutdown_step: None,
        });
        let once_in = is_shared.then(|| service.scope().unwrap_or_default().to_owned());
        Ok(self.details.push(Details { stored_id, ty, once_in, assisted, assisted_so_far: 0, scoped: Vec::new() }))
    }

    /// What the service is in once its construction is over.
    pub(super) fn wrapper_of(&self, id: &Id) -> Wrapper {
        let blueprint = self.registry.follow(id).and_then(|(id, _)| self.reflector.blueprint(id).ok());
        blueprint.map_or(Wrapper::None, |blueprint| blueprint.last().wrapper)
    }

    pub(super) fn fill_current(&mut self) -> Planned<()> {
        let (position, stored_id) = (self.current, self.details[self.current].stored_id);
        // Until it is planned, a node must not pass for a synthetic one.
        self.nodes[position].recipe = Recipe::Construct(Block::of(Expr::Service));
        let Some(definition) = self.current_definition() else {
            return self.bind(&self.registry.aliases[stored_id].target);
        };
        let checks = [
            self.check_lifecycle(definition),
            self.check_worker(definition).and_then(|()| self.plan_hooks(definition)),
            self.check_thread_safety(stored_id),
        ];
        for checked in checks {
            _ = self.keep(checked);
        }
        self.nodes[position].recipe = match &definition.select {
            _ if definition.is_synthetic => Recipe::Synthetic,
            Some(select) => self.select(select)?,
            None => self.construct(stored_id, definition)?,
        };
        self.add_limits(definition)
    }

    fn check_lifecycle(&self, definition: &Definition) -> Planned<()> {
        let hook = definition.start.as_ref().or(definition.run.as_ref()).or(definition.shutdown.as_ref());
        let keys = if definition.run.is_some() {
            "`eager`, `start`, `run` and `shutdown`"
        } else {
            "`eager`, `start` and `shutdown`"
        };
        if definition.is_assisted()
            && (definition.flags.shared == Some(true) || definition.is_eager() || hook.is_some())
        {
            let message = format!(
                "`{}` takes arguments from its caller, so the container keeps no instance of it",
                self.current_id()
            );
            return Err(Diagnostic::error(codes::LIFECYCLE, message)
                .at(hook.map_or(&definition.origin, |hook| hook.origin()), "")
                .help(format!("remove `shared`, {keys}, or else `assisted`"))
                .into());
        }
        if definition.is_shared() || !(definition.is_eager() || hook.is_some()) {
            return Ok(());
        }
        Err(Diagnostic::error(
            codes::LIFECYCLE,
            format!("`{}` is not shared, so the container can't start it or shut it down", self.current_id()),
        )
        .at(hook.map_or(&definition.origin, |hook| hook.origin()), "the container keeps no instance of it")
        .help(format!("remove `shared: false`, or else {keys}"))
        .into())
    }

    fn check_thread_safety(&mut self, stored_id: &Id) -> Planned<()> {
        let node = &self.nodes[self.current];
        // A faulty class is met again when the construction is planned.
        let Ok(class) = self.reflector.class(stored_id) else { return Ok(()) };
        let is_split = self.current_definition().is_some_and(|it| it.is_split);
        if class.as_object().is_some() || node.holding == Holding::Value || node.is_exclusive || is_split {
            return Ok(());
        }
        let Some(culprit) = self.index.thread_culprit(&class) else { return Ok(()) };
        if let Some(&reported) = self.unshareable.get(&culprit.field) {
            return Err(reported.into());
        }
        let shown = self.index.show(&culprit.ty);
        let fault = Diagnostic::error(codes::NOT_THREAD_SAFE, format!("`{}` can't be shared between threads", node.id))
            .at(&culprit.field, format!("`{shown}` is not `Send + Sync`"))
            .also(&node.origin, "the container shares this service");
        let fault = match culprit.ty.item() {
            Some(item) => fault
                .also(&self.index.origin(item), "this trait doesn't require them")
                .help(format!("declare it as `trait {}: Send + Sync`", self.index.short_name(&culprit.ty))),
            None if culprit.ty.as_object().is_some() => fault.help(format!("write `{shown} + Send + Sync`")),
            None if self.registry.tuple_of(stored_id).is_some() => fault.help(SHARE_A_PART),
            None => {
                fault.help("use `Arc` for `Rc`, and a `Mutex` or an atomic around what changes; or set `shared: false`")
            }
        };
        let reported = self.fail(fault.into());
        self.unshareable.insert(culprit.field, reported);
        Err(reported.into())
    }

    /// Turns the finished variable into what the current node holds.
    pub(super) fn finish(&self, wrapper: Wrapper, built: &Ty) -> Planned<Expr> {
        let (node, ty) = (&self.nodes[self.current], &self.details[self.current].ty);
        let (value, pointer) = match (node.holding, wrapper) {
            _ if self.current_definition().is_some_and(|it| it.is_split) => {
                return Ok(Expr::Service.then(Conversion::Split(built.parts().len())).then(Conversion::Share));
            }
            _ if node.is_exclusive => {
                return Ok(Expr::Service.then(Conversion::Call(code!(di::Exclusive::new))).then(Conversion::Share));
            }
            (Holding::Value, _) => return Ok(Expr::Service),
            (Holding::Box, Wrapper::None) => (Expr::Service.then(Conversion::NewBox), Ty::BOX),
            (Holding::Box, _) => (Expr::Service, Ty::BOX),
            // `one_thread` warns of it, and rustc keeps the container from leaving its thread.
            (_, Wrapper::None) if self.index.library_thread_culprit(built).is_some() => {
                (Expr::Service.then(Conversion::NewArc), Ty::ARC)
            }
            (_, Wrapper::None) => (Expr::Service.then(Conversion::Share), Ty::ARC),
            (_, Wrapper::Box) => (Expr::Service.then(Conversion::BoxToArc), Ty::ARC),
            (_, Wrapper::Arc) => (Expr::Service, Ty::ARC),
        };
        if let Some(principal) = built.as_object().filter(|_| self.index.thread_culprit(built).is_some()) {
            return Err(Diagnostic::error(
                codes::NOT_THREAD_SAFE,
                format!("`{}` can't be shared between threads", node.id),
            )
            .at(&node.origin, format!("it is built as a `{}`, which is not `Send + Sync`", self.index.show(built)))
            .help(format!("declare it as `trait {}: Send + Sync`", self.index.short_name(principal)))
            .into());
        }
        Ok(self.coerce(value, built, ty, &Ty::foreign(pointer, vec![ty.clone()]), &node.origin)?)
    }
}
