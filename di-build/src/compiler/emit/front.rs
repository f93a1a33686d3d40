//! Prints the public type of a realm, with its accessors.

use std::collections::HashSet;

use proc_macro2::TokenStream;
use quote::{format_ident, quote};
use syn::ext::IdentExt;

use super::expression::Body;
use super::handles::outcome;
use super::services::held_type;
use super::{Names, Printer};
use crate::compiler::plan::model::{Accessor, Effect, Holding, Node, ROOT, Storage};

impl Printer<'_> {
    /// The public services that `build()` puts in fields of their own, so that looking one up checks nothing.
    /// Dependents come first, to be dropped first.
    fn fields(&self) -> Vec<&Node> {
        let public: HashSet<usize> = self.realm.accessors.iter().map(|accessor| accessor.node).collect();
        let fields = self.nodes().rev().filter(|(position, node)| public.contains(position) && self.has_field(node));
        fields.map(|(_, node)| node).collect()
    }

    fn has_field(&self, node: &Node) -> bool {
        self.position == ROOT && node.is_ready()
    }

    pub fn front(&self) -> TokenStream {
        let Names { front, services, .. } = &self.names;
        let fields = self.fields();
        let (content, own) = if fields.is_empty() {
            (quote!(#services), quote!(self.0))
        } else {
            (quote!(Built), quote!(self.0.services))
        };
        let built = (!fields.is_empty()).then(|| {
            let (names, types): (Vec<_>, Vec<_>) = fields.iter().map(|node| (&node.name, held_type(node))).unzip();
            let services = if self.realm.is_pinned { quote!(di::Arc<#services>) } else { quote!(#services) };
            quote!(struct Built { #(#names: #types,)* services: #services })
        });
        let doc = match self.position {
            ROOT => " The application's services. A clone shares them.".to_owned(),
            _ => format!(" The services of one `{}` scope. A clone shares them.", self.realm.scope),
        };
        let accessors = self.realm.accessors.iter().map(|accessor| self.accessor(accessor, &own));
        let of_container = (self.position == ROOT).then(|| self.container_methods(&own));
        let (shutdown, open, name) = (self.shutdown_method(&own), self.open(&fields), front.to_string());
        quote! {
            #[doc = #doc]
            #[derive(Clone)]
            pub struct #front(di::Arc<#content>);

            #built

            impl #front {
                #(#accessors)*
                #of_container
                #shutdown
                #open
            }

            impl ::std::fmt::Debug for #front {
                fn fmt(&self, f: &mut ::std::fmt::Formatter<'_>) -> ::std::fmt::Result {
                    f.debug_struct(#name).finish_non_exhaustive()
                }
            }
        }
    }

    fn accessor(&self, Accessor { name, node: position, .. }: &Accessor, own: &TokenStream) -> TokenStream {
        let node = &self.plan.nodes[*position];
        let (doc, ty, slot) = (self.defined_at(node), &node.ty, &node.name);
        let value =
            if self.has_field(node) { quote!(self.0.#slot) } else { Body::new(self, node, own.clone()).get(*position) };
        let (output, value) = match node.holding {
            Holding::Optional => (quote!(Option<&di::Arc<#ty>>), quote!(#value.as_ref())),
            Holding::Shared if self.has_field(node) => (quote!(&di::Arc<#ty>), quote!(&#value)),
            Holding::Shared => (quote!(&di::Arc<#ty>), value),
            _ => (held_type(node), value),
        };
        let if_built = (self.position != ROOT && node.is_shared()).then(|| {
            let (name, inner) =
                (format_ident!("{}_if_built", name), (node.holding == Holding::Optional).then(|| quote!(?.as_ref())));
            quote! {
                /// The service, if this scope has built it.
                #[inline]
                #[must_use]
                pub fn #name(&self) -> Option<&di::Arc<#ty>> { #own.#slot.get() #inner }
            }
        });
        if node.lookup() == Effect::Plain {
            return quote!(#doc #[inline] #[must_use] pub fn #name(&self) -> #output { #value } #if_built);
        }
        let (asyncness, value) = ((node.lookup() == Effect::Async).then(|| quote!(async)), outcome(&value));
        quote! {
            #doc
            ///
            /// # Errors
            ///
            /// Constructing it or one of its dependencies fails. The next call tries again.
            #[inline]
            pub #asyncness fn #name(&self) -> Result<#output, di::Error> { #value }
            #if_built
        }
    }

    fn container_methods(&self, own: &TokenStream) -> TokenStream {
        let Names { init, services, .. } = &self.names;
        let scopes = self.plan.realms[1..].iter().map(|realm| {
            let (Names { init, services, .. }, name) =
                (Names::of(&realm.scope), format_ident!("{}_scope", realm.scope));
            quote! {
                /// Begins a scope. Its `build()` opens it.
                pub fn #name(&self) -> #init { #init { services: #services::new(di::Arc::clone(&#own)) } }
            }
        });
        let ids = self.realm.accessors.iter().flat_map(|accessor| &accessor.ids);
        let answers = self.realm.accessors.iter().map(|accessor| self.answer(accessor, own));
        quote! {
            /// Begins a container. Its `build()` finishes it.
            pub fn init() -> #init { #init { services: #services::new(), env: di::EnvSources::default() } }

            #(#scopes)*

            /// A public service by an id that is only known at run time.
            ///
            /// # Errors
            ///
            /// There is no such public service, it isn't a `T`, it is async and not yet built, or constructing it fails.
            pub fn get<T: ?Sized + 'static>(&self, id: &str) -> Result<di::Arc<T>, di::Error> {
                di::Request::run(id, |request| self.__answer(id, request))
            }

            #[inline]
            fn __answer(&self, id: &str, request: di::Request<'_>) -> di::Outcome<()> {
                match id { #(#answers)* _ => request.refuse() }
            }

            /// Whether there is a public service with this id.
            #[inline]
            #[must_use]
            pub fn has(&self, id: &str) -> bool {
                const IDS: &[&str] = &[#(#ids),*];
                IDS.contains(&id)
            }

            /// Checks the environment variables that only services behind handles need, which `build()` doesn't.
            ///
            /// # Errors
            ///
            /// All that are missing or malformed.
            pub fn check_env(&self) -> Result<(), di::Error> { #own.setup.check_all() }
        }
    }

    /// One arm of `get`. It has no closure: rustc's time grows with the square of their number in one function.
    fn answer(&self, Accessor { name, ids, node: position }: &Accessor, own: &TokenStream) -> TokenStream {
        let node = &self.plan.nodes[*position];
        let (ty, slot, id, accessor) = (&node.ty, &node.name, &node.id, name.unraw().to_string());
        let unbuilt = quote!(di::needs_await(#id, #accessor));
        let pattern = quote!(#(#ids)|* if request.wants::<#ty>());
        let value = match node.lookup() {
            _ if self.has_field(node) && node.holding == Holding::Optional => quote!(self.0.#slot),
            _ if self.has_field(node) => quote!(&self.0.#slot),
            Effect::Async if !node.is_shared() => return quote!(#pattern => Err(#unbuilt),),
            Effect::Async => quote!(di::if_built(#own.#slot.get(), #id, #accessor)?),
            _ => Body::new(self, node, own.clone()).get(*position),
        };
        let value = match node.holding {
            Holding::Shared => quote!(Some(di::Arc::clone(#value))),
            Holding::Optional => quote!(#value.clone()),
            Holding::Value => quote!(Some(di::Arc::from(Box::new(#value)))),
            Holding::Arc => quote!(Some(#value)),
            Holding::Box => quote!(Some(di::share_boxed(#value))),
        };
        quote!(#pattern => request.give::<#ty>(#value),)
    }

    fn shutdown_method(&self, own: &TokenStream) -> TokenStream {
        let (asyncness, awaited) = self.realm.shutdown_is_async.then(|| (quote!(async), quote!(.await))).unzip();
        let work = if self.shutdown_state().is_some() { quote!(#own.shut_down() #awaited) } else { quote!(Ok(())) };
        quote! {
            /// Calls the `shutdown` method of each service that was built, dependents first, and each only once.
            ///
            /// # Errors
            ///
            /// Those of all methods that failed. The others still ran.
            pub #asyncness fn shutdown(&self) -> Result<(), di::Error> { #work }
        }
    }

    /// The end of `build()`: builds and starts the eager services, and cleans up if that fails.
    fn open(&self, fields: &[&Node]) -> TokenStream {
        let (realm, services) = (self.realm, &self.names.services);
        let pinned = match (realm.is_pinned, fields.is_empty()) {
            (true, _) => {
                quote!(let services = di::Arc::new_cyclic(|this| #services { this: this.clone(), ..services });)
            }
            (false, true) => quote!(let services = di::Arc::new(services);),
            (false, false) => TokenStream::new(),
        };
        let awaited = (realm.start_up == Effect::Async).then(|| quote!(.await));
        let cleanup = self.shutdown_state().map(|_| match (realm.shutdown_is_async, realm.build_is_async) {
            (false, _) => quote!(services.shut_down()),
            (true, true) => quote!(services.shut_down().await),
            (true, false) => quote!(di::at_once(services.shut_down())),
        });
        let attempt = |step: TokenStream| match &cleanup {
            Some(cleanup) => quote!(if let Err(error) = #step { return Err(di::after_cleanup(error, #cleanup)); }),
            None => quote!(#step?;),
        };
        let (mutable, early) = self.has_early().then(|| (quote!(mut), attempt(quote!(services.build_early())))).unzip();
        let start_up = self.has_start_up().then(|| attempt(quote!(services.start_up() #awaited)));
        // Once the services are in their `Arc`, nothing can be moved out.
        let moved = fields.iter().rev().filter(|node| realm.is_pinned && node.storage == Storage::Moved);
        let moved = moved.map(|node| &node.name);
        let values = fields.iter().map(|Node { name, storage, .. }| match storage {
            Storage::Moved if realm.is_pinned => quote!(#name),
            Storage::Moved => quote!(#name: services.#name.take()),
            _ => quote!(#name: services.#name.built().clone()),
        });
        let content =
            if fields.is_empty() { quote!(services) } else { quote!(di::Arc::new(Built { #(#values,)* services })) };
        let asyncness = realm.build_is_async.then(|| quote!(async));
        quote! {
            #asyncness fn __open(#mutable services: #services) -> di::Outcome<Self> {
                #early
                #(let #moved = services.#moved.take();)*
                #pinned
                #start_up
                Ok(Self(#content))
            }
        }
    }
}
