//! Prints the public type of a realm.

use quote::format_ident;

use super::printer::{Names, Printer};
use super::tokens::{async_if, await_if, held_type};
use crate::compiler::code::{Code, code, commas, each, terminated};
use crate::compiler::plan::parts::ROOT;

impl Printer<'_> {
    pub fn front(&self) -> Code {
        let Names { front, services, .. } = &self.names;
        let own = self.own_services();
        let (content, built) = if self.realm.layout.fields.is_empty() {
            (code!(#services), Code::new())
        } else {
            (code!(Built), self.built())
        };
        let (doc, of_container) = if self.id == ROOT {
            (" The application's services. A clone shares them.".to_owned(), self.container_methods(&own))
        } else {
            (format!(" The services of one `{}` scope. A clone shares them.", self.realm.scope), Code::new())
        };
        let accessors = self.realm.accessors.iter().map(|accessor| self.accessor(accessor, &own));
        let shutdown = self.shutdown_method();
        let open = self.open();
        let name = front.to_string();
        code! {
            #[doc = #doc]
            #[derive(Clone)]
            pub struct #front(di::Arc<#content>);

            #built

            impl #front {
                #{each(accessors)}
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

    /// The way from the public type's `self` to the realm's services.
    pub fn own_services(&self) -> Code {
        if self.realm.layout.fields.is_empty() { code!(self.0) } else { code!(self.0.services) }
    }

    /// A plain borrow of those.
    pub fn borrowed_services(&self) -> Code {
        let own = self.own_services();
        if self.realm.layout.is_in_arc() { code!(&*#own) } else { code!(&#own) }
    }

    /// The struct that has the realm's fields beside its services.
    fn built(&self) -> Code {
        let layout = &self.realm.layout;
        let fields = layout.fields.iter().map(|field| {
            let node = &self.plan.nodes[field.node];
            let name = &node.name;
            let ty = held_type(node);
            code!(#name: #ty)
        });
        let services = &self.names.services;
        let services = if layout.is_pinned { code!(di::Arc<#services>) } else { code!(#services) };
        code!(struct Built { #{terminated(fields)} services: #services })
    }

    fn container_methods(&self, own: &Code) -> Code {
        let Names { init, services, .. } = &self.names;
        let scopes = self.plan.realms.iter().skip(1).map(|realm| {
            let Names { init, services, .. } = Names::of(&realm.scope);
            let name = format_ident!("{}_scope", realm.scope);
            code! {
                /// Begins a scope. Its `build()` opens it.
                pub fn #name(&self) -> #init { #init { services: #services::new(di::Arc::clone(&#own)) } }
            }
        });
        let ids = self.realm.accessors.iter().flat_map(|accessor| &accessor.ids);
        let answers = self.realm.accessors.iter().map(|accessor| self.answer(accessor, own));
        code! {
            /// Begins a container. Its `build()` finishes it.
            pub fn init() -> #init { #init { services: #services::new(), env: di::EnvSources::default() } }

            #{each(scopes)}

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
                match id { #{each(answers)} _ => request.refuse() }
            }

            /// Whether there is a public service with this id.
            #[inline]
            #[must_use]
            pub fn has(&self, id: &str) -> bool {
                const IDS: &[&str] = &[#{commas(ids)}];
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

    fn shutdown_method(&self) -> Code {
        let shutdown = &self.realm.shutdown;
        let asyncness = async_if(shutdown.is_async);
        let awaited = await_if(shutdown.is_async);
        let call = self.shut_down(&self.borrowed_services());
        let work = if shutdown.has_work { code!(#call #awaited) } else { code!(Ok(())) };
        code! {
            /// Calls the `shutdown` method of each service that was built, dependents first, and each only once.
            ///
            /// # Errors
            ///
            /// Those of all methods that failed. The others still ran.
            pub #asyncness fn shutdown(&self) -> Result<(), di::Error> { #work }
        }
    }
}
