//! Prints the ways to one public service: its accessor, and its arm in `get(id)`.

use quote::format_ident;
use syn::ext::IdentExt;

use super::printer::Printer;
use super::tokens::{async_if, call_function, held_type, outcome, parameters};
use crate::compiler::code::{Code, code, separated};
use crate::compiler::plan::parts::{Access, Accessor, ById, Effect, Holding, Node};

impl Printer<'_> {
    /// `own` is the way from `self` to the realm's services.
    pub fn accessor(&self, accessor: &Accessor, own: &Code) -> Code {
        let node = &self.plan.nodes[accessor.node];
        let (name, ty) = (&accessor.name, &node.ty);
        let output = match node.holding {
            Holding::Optional => code!(Option<&di::Arc<#ty>>),
            Holding::Shared => code!(&di::Arc<#ty>),
            Holding::Value | Holding::Arc | Holding::Box => held_type(node),
        };
        let mut value = lookup(accessor.access, node, own);
        if node.holding == Holding::Optional {
            value.push(&code!(.as_ref()));
        }

        let (doc, parameters) = (self.defined_at(node), parameters(node, &Code::new()));
        let mut methods = if accessor.effect == Effect::Plain {
            code!(#doc #[inline] #[must_use] pub fn #name(&self #parameters) -> #output { #value })
        } else {
            let asyncness = async_if(accessor.effect == Effect::Async);
            let value = outcome(&value);
            code! {
                #doc
                ///
                /// # Errors
                ///
                /// Constructing it or one of its dependencies fails. The next call tries again.
                #[inline]
                pub #asyncness fn #name(&self #parameters) -> Result<#output, di::Error> { #value }
            }
        };
        if accessor.has_if_built {
            methods.push(&if_built(accessor, node, own));
        }
        methods
    }

    /// One arm of `get`. It has no closure: rustc's time grows with the square of their number in one function.
    pub fn answer(&self, accessor: &Accessor, own: &Code) -> Code {
        let node = &self.plan.nodes[accessor.node];
        let (ty, slot, id) = (&node.ty, &node.name, node.id.as_str());
        let (ids, name) = (separated(&accessor.ids, "|"), &accessor.name);
        if matches!(
            (accessor.by_id, accessor.effect, node.holding),
            (ById::LikeAccessor, Effect::Plain, Holding::Shared)
        ) {
            return code!(#ids => request.share(self, Self::#name),);
        }
        let method = name.unraw().to_string();
        let pattern = code!(#ids if request.wants::<#ty>());
        let value = match accessor.by_id {
            ById::LikeAccessor => lookup(accessor.access, node, own),
            ById::IfBuilt => code!(di::if_built(#own.#slot.get(), #id, #method)?),
            ById::NeedsArguments => return code!(#pattern => Err(di::needs_arguments(#id, #method)),),
            ById::Never => return code!(#pattern => Err(di::needs_await(#id, #method)),),
        };
        code!(#pattern => request.give::<#ty>(#{in_arc(&value, node)}),)
    }
}

/// An `Option<Arc<T>>` of what a lookup gives.
pub fn in_arc(value: &Code, node: &Node) -> Code {
    match node.holding {
        Holding::Shared => code!(Some(di::Arc::clone(#value))),
        Holding::Optional => code!(#value.clone()),
        Holding::Value => code!(Some(di::Arc::from(Box::new(#value)))),
        Holding::Arc => code!(Some(#value)),
        Holding::Box => code!(Some(di::share_boxed(#value))),
    }
}

/// The service as its [`Holding`] says. An optional field isn't borrowed, since a method call always follows it.
pub fn lookup(access: Access, node: &Node, own: &Code) -> Code {
    let name = &node.name;
    match access {
        Access::Field if node.holding == Holding::Optional => code!(self.0.#name),
        Access::Field => code!(&self.0.#name),
        Access::Slot => code!(#own.#name.built()),
        Access::Function => call_function(own, node),
    }
}

fn if_built(accessor: &Accessor, node: &Node, own: &Code) -> Code {
    let name = format_ident!("{}_if_built", accessor.name);
    let Node { ty, name: slot, .. } = node;
    let mut value = code!(#own.#slot.get());
    if node.holding == Holding::Optional {
        value.push(&code!(?.as_ref()));
    }
    code! {
        /// The service, if this scope has built it.
        #[inline]
        #[must_use]
        pub fn #name(&self) -> Option<&di::Arc<#ty>> { #value }
    }
}
