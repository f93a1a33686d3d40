//! Prints the impls through which `di-axum` and `di-tokio` reach services, scopes, workers and `shutdown()`.

use super::printer::{Names, Printer};
use crate::compiler::code::{Code, code, each};
use crate::compiler::plan::parts::{Accessor, Effect, Holding, Plan, ROOT, Realm};

pub fn impls(container: &Printer<'_>) -> Code {
    let plan = container.plan;
    let services = plan.by_type.iter().flatten().map(|accessor| provides(plan, accessor));
    let root = root(container, &container.own_services(), &container.borrowed_services());
    let realms = plan.realms.iter().map(lifecycle);
    code!(impl di::Root for Container { #root } #{each(realms)} #{each(services)})
}

/// The methods of `di::Root` that have something to give. `own` leads to the services, and `borrowed` borrows them.
pub fn root(container: &Printer<'_>, own: &Code, borrowed: &Code) -> Code {
    let mut methods = Code::new();
    if let Some(stop) = container.plan.stop {
        let slot = &container.plan.nodes[stop].name;
        methods.push(&code!(fn own_stop(&self) -> Option<&di::Arc<di::Stop>> { #own.#slot.get() }));
    }
    if container.has_workers() {
        methods
            .push(&code!(fn take_workers(&self) -> di::Outcome<::std::vec::Vec<di::Worker>> { #own.workers.take() }));
    }
    if container.realm.shutdown.has_work {
        methods.push(&code!(fn hooks(&self) -> Option<&(dyn di::Hooks + Sync)> { Some(#borrowed) }));
    }
    methods
}

/// A container with wiring errors claims every type, so that its handlers add no errors of their own.
pub fn stand_in() -> Code {
    code! {
        impl di::Root for Container {}
        impl di::Realm for Container {
            fn shut_down(&self) -> di::Eventually<'_, ()> { unreachable!() }
        }
        impl<T: ?Sized> di::Provides<T> for Container {
            type Owner = Self;
            type Output = di::Arc<T>;
            fn as_owner(&self) -> Option<&Self> { unreachable!() }
            fn provide(_: &Self) -> di::Eventually<'_, di::Arc<T>> { unreachable!() }
        }
    }
}

fn lifecycle(realm: &Realm) -> Code {
    let Names { front, init, .. } = Names::of(&realm.scope);
    let shutdown = eventually(realm.shutdown.is_async, &code!(self.shutdown()));
    let mut impls = code! {
        impl di::Realm for #front {
            #[inline]
            fn shut_down(&self) -> di::Eventually<'_, ()> { #shutdown }
        }
    };
    if !realm.scope.is_empty() {
        let build = eventually(realm.build.is_async, &code!(self.build()));
        impls.push(&code! {
            impl di::ScopeInit for #init {
                type Scope = #front;
                #[inline]
                fn open(self) -> di::Eventually<'static, #front> { #build }
            }
        });
    }
    impls
}

fn eventually(is_async: bool, call: &Code) -> Code {
    if is_async { code!(di::Eventually::Later(di::boxed(#call))) } else { code!(di::Eventually::Now(#call)) }
}

fn provides(plan: &Plan, accessor: &Accessor) -> Code {
    let node = &plan.nodes[accessor.node];
    let (name, ty) = (&accessor.name, &node.ty);
    let front = Names::of(&plan.realms[node.realm].scope).front;
    let as_owner = if node.realm == ROOT { code!(Some(self)) } else { code!(None) };
    let (output, convert) = match node.holding {
        Holding::Shared => (code!(di::Arc<#ty>), code!(di::Arc::clone)),
        Holding::Optional => (code!(Option<di::Arc<#ty>>), code!(Option::<&_>::cloned)),
        Holding::Value => (code!(di::Arc<#ty>), code!(di::Arc::new)),
        Holding::Arc => (code!(di::Arc<#ty>), code!(::std::convert::identity)),
        Holding::Box => (code!(di::Arc<#ty>), code!(di::share_boxed)),
    };
    let value = match accessor.effect {
        Effect::Plain => code!(di::Eventually::Now(Ok(#convert(owner.#name())))),
        Effect::Fallible => code!(di::Eventually::Now(owner.#name().map(#convert))),
        Effect::Async => code!(di::Eventually::Later(di::boxed(async move { owner.#name().await.map(#convert) }))),
    };
    code! {
        #[allow(clippy::arc_with_non_send_sync, clippy::map_identity)]
        impl di::Provides<#ty> for Container {
            type Owner = #front;
            type Output = #output;
            #[inline]
            fn as_owner(&self) -> Option<&#front> { #as_owner }
            #[inline]
            fn provide(owner: &#front) -> di::Eventually<'_, Self::Output> { #value }
        }
    }
}
