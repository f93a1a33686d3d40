//! Prints the impls through which `di-axum` reaches services, scopes and `shutdown()`.

use std::collections::HashSet;

use proc_macro2::TokenStream;
use quote::quote;

use super::Names;
use crate::compiler::plan::model::{Accessor, Effect, Holding, Plan, ROOT, Realm};

pub fn impls(plan: &Plan) -> TokenStream {
    let Some(chosen) = &plan.by_type else { return TokenStream::new() };
    // A service with several accessors gets one impl.
    let mut chosen: HashSet<usize> = chosen.iter().copied().collect();
    let accessors = plan.realms.iter().flat_map(|realm| &realm.accessors);
    let services = accessors.filter(|accessor| chosen.remove(&accessor.node)).map(|accessor| provides(plan, accessor));
    let realms = plan.realms.iter().map(lifecycle);
    quote!(impl di::Root for Container {} #(#realms)* #(#services)*)
}

/// A container with wiring errors claims every type, so that its handlers add no errors of their own.
pub fn stand_in() -> TokenStream {
    quote! {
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

fn lifecycle(realm: &Realm) -> TokenStream {
    let Names { front, init, .. } = Names::of(&realm.scope);
    let eventually = |is_async: bool, call: TokenStream| match is_async {
        true => quote!(di::Eventually::Later(di::boxed(#call))),
        false => quote!(di::Eventually::Now(#call)),
    };
    let shutdown = eventually(realm.shutdown_is_async, quote!(self.shutdown()));
    let open = (!realm.scope.is_empty()).then(|| {
        let build = eventually(realm.build_is_async, quote!(self.build()));
        quote! {
            impl di::ScopeInit for #init {
                type Scope = #front;
                #[inline]
                fn open(self) -> di::Eventually<'static, #front> { #build }
            }
        }
    });
    quote! {
        impl di::Realm for #front {
            #[inline]
            fn shut_down(&self) -> di::Eventually<'_, ()> { #shutdown }
        }
        #open
    }
}

fn provides(plan: &Plan, Accessor { name, node, .. }: &Accessor) -> TokenStream {
    let node = &plan.nodes[*node];
    let (ty, owner) = (&node.ty, Names::of(&plan.realms[node.realm].scope).front);
    let as_owner = if node.realm == ROOT { quote!(Some(self)) } else { quote!(None) };
    let (output, convert) = match node.holding {
        Holding::Shared => (quote!(di::Arc<#ty>), quote!(di::Arc::clone)),
        Holding::Optional => (quote!(Option<di::Arc<#ty>>), quote!(Option::<&_>::cloned)),
        Holding::Value => (quote!(di::Arc<#ty>), quote!(di::Arc::new)),
        Holding::Arc => (quote!(di::Arc<#ty>), quote!(::std::convert::identity)),
        Holding::Box => (quote!(di::Arc<#ty>), quote!(di::share_boxed)),
    };
    let value = match node.lookup() {
        Effect::Plain => quote!(di::Eventually::Now(Ok(#convert(owner.#name())))),
        Effect::Fallible => quote!(di::Eventually::Now(owner.#name().map(#convert))),
        Effect::Async => quote!(di::Eventually::Later(di::boxed(async move { owner.#name().await.map(#convert) }))),
    };
    quote! {
        #[allow(clippy::arc_with_non_send_sync, clippy::map_identity)]
        impl di::Provides<#ty> for Container {
            type Owner = #owner;
            type Output = #output;
            #[inline]
            fn as_owner(&self) -> Option<&#owner> { #as_owner }
            #[inline]
            fn provide(owner: &#owner) -> di::Eventually<'_, Self::Output> { #value }
        }
    }
}
