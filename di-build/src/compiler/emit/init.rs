//! Prints the builder of a realm: variables, substitutes and `build()`.

use super::printer::{Names, Printer};
use super::tokens::{async_if, await_if, commented, mut_if, number};
use crate::compiler::code::{Code, code, commas, each};
use crate::compiler::plan::parts::{Holding, Node, ROOT, Required, Setter, Substitute};

impl Printer<'_> {
    pub fn init(&self) -> Code {
        let Names { front, init, services } = &self.names;
        let setters = self.realm.setters.iter().map(|setter| self.setter(setter));
        let replacements = self.realm.replaceable.iter().map(|substitute| self.replacement(substitute));
        let (env_field, env_methods) = if self.id == ROOT {
            (code!(env: di::EnvSources), each([env_methods(), self.check_settings()]))
        } else {
            (Code::new(), Code::new())
        };
        let doc = format!(" Prepares a [`{front}`].");
        let name = init.to_string();
        let build = self.build();
        code! {
            #[doc = #doc]
            #[must_use = "nothing happens until `build()` is called"]
            pub struct #init { services: #services, #env_field }

            impl #init {
                #env_methods
                #{each(setters)}

                /// Uses this for a bound trait, outside its decorators. Tagged collections and direct references keep
                /// the original.
                pub fn replace<T: ?Sized>(mut self, service: di::Arc<T>) -> Self where Self: di::Replace<T> {
                    di::Replace::stand_in(&mut self, service);
                    self
                }

                #build
            }

            #{each(replacements)}

            impl ::std::fmt::Debug for #init {
                fn fmt(&self, f: &mut ::std::fmt::Formatter<'_>) -> ::std::fmt::Result {
                    f.debug_struct(#name).finish_non_exhaustive()
                }
            }
        }
    }

    fn setter(&self, setter: &Setter) -> Code {
        let name = &setter.name;
        let ty = &self.plan.nodes[setter.substitute.node].ty;
        let substitute = self.substitute(&setter.substitute);
        let doc = format!(
            " Uses this as `{}` everywhere. It gets no calls, and is neither started nor shut down.",
            commented(&setter.id)
        );
        code!(#[doc = #doc] #[inline] pub fn #name(mut self, service: di::Arc<#ty>) -> Self { #substitute self })
    }

    /// The impl through which `replace` takes one bound trait.
    fn replacement(&self, substitute: &Substitute) -> Code {
        let init = &self.names.init;
        let ty = &self.plan.nodes[substitute.node].ty;
        let substitute = self.substitute(substitute);
        code! {
            impl di::Replace<#ty> for #init {
                #[inline]
                fn stand_in(&mut self, service: di::Arc<#ty>) { #substitute }
            }
        }
    }

    /// The statements that put `service` in a node's slot.
    fn substitute(&self, substitute: &Substitute) -> Code {
        let node = &self.plan.nodes[substitute.node];
        let name = &node.name;
        let value = if node.holding == Holding::Optional { code!(Some(service)) } else { code!(service) };
        let mut code = Code::new();
        if let Some(position) = self.plan.settings.iter().position(|it| it.node == substitute.node) {
            code.push(&code!(self.services.setup.substitute_settings(#position, &service);));
        }
        code.push(&code!(self.services.#name.set(#value);));
        if substitute.is_noted {
            let node = number(substitute.node);
            code.push(&code!(self.services.setup.substitute(#node);));
        }
        code
    }

    /// The statement that fails if a synthetic service is needed and missing.
    pub fn require_synthetic(&self) -> Option<Code> {
        let all = &self.realm.build.required;
        let required = all.iter().map(|required| self.required(required));
        (!all.is_empty()).then(|| code!(di::require_synthetic(&[#{commas(required)}])?;))
    }

    /// A synthetic service's id, its setter's name, and whether it is missing.
    fn required(&self, required: &Required) -> Code {
        let Node { id, name, .. } = &self.plan.nodes[required.node];
        let id = id.as_str();
        let setter = required.setter.to_string();
        let setup = self.setup(&code!(self.services));
        let node = number(required.node);
        code!((#id, #setter, #setup.needs(#node) && self.services.#name.get().is_none()))
    }

    fn check_settings(&self) -> Code {
        let resolves = self.realm.build.resolves_wiring;
        let mutable = mut_if(resolves);
        let work =
            if resolves { code!(self.services.setup.rehearse(&WIRING, self.env)) } else { code!(Ok(String::new())) };
        code! {
            /// Reads the settings and the variables as `build()` would, and builds no service. Returns the merged
            /// settings for people, each with its origin, and without secrets.
            ///
            /// # Errors
            ///
            /// Every fault, also in what only a handle needs.
            pub fn check_settings(#mutable self) -> Result<String, di::Error> { #work }
        }
    }

    fn build(&self) -> Code {
        let build = &self.realm.build;
        let mut checks = Code::new();
        if build.resolves_wiring {
            checks.push(&code!(self.services.setup.resolve(&WIRING, self.env)?;));
        }
        checks.push(&self.require_synthetic());
        let front = &self.names.front;
        let mutable = mut_if(build.resolves_wiring);
        let asyncness = async_if(build.is_async);
        let awaited = await_if(build.is_async);
        let open = code!(#checks #front::__open(self.services) #awaited);
        let (work, until) = if self.has_deadline() {
            let open = code!(#checks #front::__open(self.services, deadline).await);
            (code!(self.build_until(::std::future::pending::<()>()).await), build_until(&mutable, &open))
        } else if self.id == ROOT {
            (open, build_until(&Code::new(), &code!(drop(deadline); self.build() #awaited)))
        } else {
            (open, Code::new())
        };
        let mutable = mut_if(build.resolves_wiring && !self.has_deadline());
        code! {
            /// Builds and starts the eager services. All others are built on first use.
            ///
            /// # Errors
            ///
            /// A run-time value is missing or malformed, a synthetic service wasn't passed in, or an eager service
            /// fails. What was built by then is shut down.
            pub #asyncness fn build(#mutable self) -> Result<#front, di::Error> { #work }
            #until
        }
    }
}

fn build_until(mutable: &Code, work: &Code) -> Code {
    code! {
        /// Like `build()`, but gives up when `deadline` ends.
        ///
        /// # Errors
        ///
        /// As for `build()`, or it has given up, and names what was still starting.
        pub async fn build_until(#mutable self, deadline: impl ::std::future::Future) -> Result<Container, di::Error> {
            #work
        }
    }
}

fn env_methods() -> Code {
    code! {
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
