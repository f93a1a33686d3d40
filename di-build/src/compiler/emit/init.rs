//! Prints the builder of a realm: variables, substitutes and `build()`.

use proc_macro2::TokenStream;
use quote::quote;

use super::{Names, Printer, commented, number};
use crate::compiler::plan::model::{Holding, ROOT, Recipe, Role};

impl Printer<'_> {
    pub fn init(&self) -> TokenStream {
        let Names { front, init, services } = &self.names;
        let is_root = self.position == ROOT;
        let setters = self.realm.setters.iter().map(|setter| {
            let (name, ty, substitute) = (&setter.name, &self.plan.nodes[setter.node].ty, self.substitute(setter.node));
            let doc = format!(
                " Uses this as `{}` everywhere. It gets no calls, and is neither started nor shut down.",
                commented(&setter.ids[0])
            );
            quote!(#[doc = #doc] #[inline] pub fn #name(mut self, service: di::Arc<#ty>) -> Self { #substitute self })
        });
        let replacements = self.realm.replaceable.iter().map(|&node| {
            let (ty, substitute) = (&self.plan.nodes[node].ty, self.substitute(node));
            quote!(impl di::Replace<#ty> for #init { #[inline] fn stand_in(&mut self, service: di::Arc<#ty>) { #substitute } })
        });
        let (env_field, env_methods) = is_root.then(|| (quote!(env: di::EnvSources), env_methods())).unzip();
        let (doc, name) = (format!(" Prepares a [`{front}`]."), init.to_string());
        let build = self.build();
        quote! {
            #[doc = #doc]
            #[must_use = "nothing happens until `build()` is called"]
            pub struct #init { services: #services, #env_field }

            impl #init {
                #env_methods
                #(#setters)*

                /// Uses this for a bound trait, outside its decorators. Tagged collections and direct references keep
                /// the original.
                pub fn replace<T: ?Sized>(mut self, service: di::Arc<T>) -> Self where Self: di::Replace<T> {
                    di::Replace::stand_in(&mut self, service);
                    self
                }

                #build
            }

            #(#replacements)*

            impl ::std::fmt::Debug for #init {
                fn fmt(&self, f: &mut ::std::fmt::Formatter<'_>) -> ::std::fmt::Result {
                    f.debug_struct(#name).finish_non_exhaustive()
                }
            }
        }
    }

    fn substitute(&self, position: usize) -> TokenStream {
        let node = &self.plan.nodes[position];
        let (name, position) = (&node.name, number(position));
        let value = if node.holding == Holding::Optional { quote!(Some(service)) } else { quote!(service) };
        let is_asked =
            (self.position == ROOT && self.plan.has_wiring_table) || node.start.is_some() || node.shutdown.is_some();
        let noted = is_asked.then(|| quote!(self.services.setup.substitute(#position);));
        quote!(self.services.#name.set(#value); #noted)
    }

    fn build(&self) -> TokenStream {
        let front = &self.names.front;
        let resolves = self.position == ROOT && self.plan.has_wiring_table;
        let (mutable, resolve) =
            resolves.then(|| (quote!(mut), quote!(self.services.setup.resolve(&WIRING, self.env)?;))).unzip();
        let setup = self.setup(&quote!(self.services));
        let synthetic =
            self.nodes().filter(|(_, node)| matches!(node.recipe, Recipe::Synthetic) && node.role != Role::Unused);
        let synthetic: Vec<_> = synthetic
            .map(|(position, node)| {
                let setter = self
                    .realm
                    .setters
                    .iter()
                    .find(|setter| setter.node == position)
                    .map(|setter| setter.name.to_string());
                let (id, name, position) = (&node.id, &node.name, number(position));
                quote!((#id, #setter, #setup.needs(#position) && self.services.#name.get().is_none()))
            })
            .collect();
        let require = (!synthetic.is_empty()).then(|| quote!(di::require_synthetic(&[#(#synthetic),*])?;));
        let (asyncness, awaited) = self.realm.build_is_async.then(|| (quote!(async), quote!(.await))).unzip();
        quote! {
            /// Builds and starts the eager services. All others are built on first use.
            ///
            /// # Errors
            ///
            /// A run-time value is missing or malformed, a synthetic service wasn't passed in, or an eager service
            /// fails. What was built by then is shut down.
            pub #asyncness fn build(#mutable self) -> Result<#front, di::Error> {
                #resolve
                #require
                #front::__open(self.services) #awaited
            }
        }
    }
}

fn env_methods() -> TokenStream {
    quote! {
        /// Sets an environment variable for this container only. It wins over every other source.
        pub fn env(mut self, name: impl Into<String>, value: impl Into<String>) -> Self {
            self.env.set(name.into(), value.into());
            self
        }

        /// Asks this function for a variable before asking the process.
        pub fn env_source(mut self, lookup: impl Fn(&str) -> Option<String> + Send + 'static) -> Self {
            self.env.add_lookup(Box::new(lookup));
            self
        }

        /// Takes variables that the process lacks from a `.env` file, if it exists. The last file wins.
        pub fn env_file(mut self, path: impl AsRef<::std::path::Path>) -> Self {
            self.env.add_file(path.as_ref().to_owned());
            self
        }
    }
}
