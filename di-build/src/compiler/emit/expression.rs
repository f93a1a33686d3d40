//! Prints the expressions and steps of one construction.

use di_index::identifiers;
use proc_macro2::TokenStream;
use quote::quote;

use super::{Printer, number};
use crate::compiler::plan::model::{Callee, Conversion, Effect, Expr, Invocation, Node, Sequence, Step};

/// One function body or closure.
pub struct Body<'a> {
    pub printer: &'a Printer<'a>,
    /// The node whose code this is.
    pub owner: &'a Node,
    /// The realm's services: `self`, or a closure's parameter.
    pub services: TokenStream,
    /// In an async construction, the async dependencies, which run together before anything else.
    /// `None` where they are awaited in place.
    pub steps: Option<Vec<TokenStream>>,
    pub variables: Vec<TokenStream>,
    pub has_cyclic_handle: bool,
}

impl<'a> Body<'a> {
    pub fn new(printer: &'a Printer<'a>, owner: &'a Node, services: TokenStream) -> Self {
        Self { printer, owner, services, steps: None, variables: Vec::new(), has_cyclic_handle: false }
    }

    pub fn step(&mut self, step: &Step) -> TokenStream {
        match step {
            Step::Let(value, is_mutable) => {
                let (value, mutable) = (self.expr(value), is_mutable.then(|| quote!(mut)));
                quote!(let #mutable service = #value;)
            }
            Step::Set(field, value) => {
                let value = self.expr(value);
                quote!(service.#field = #value;)
            }
            Step::Call(call) => self.statement(call),
        }
    }

    pub fn statement(&mut self, call: &Invocation) -> TokenStream {
        let code = self.call(call);
        if call.returns_unit { quote!(#code;) } else { quote!(di::discard(#code);) }
    }

    fn call(&mut self, call: &Invocation) -> TokenStream {
        let code = match (&call.callee, call.arguments.split_first()) {
            (Callee::Method(name), Some((receiver, rest))) => {
                let (receiver, rest) = (self.operand(without_borrows(receiver)), self.each(rest));
                quote!(#receiver.#name(#(#rest),*))
            }
            (Callee::Method(name), None) => quote!(#name()),
            (Callee::Path(path), _) => {
                let arguments = self.each(&call.arguments);
                quote!(#path(#(#arguments),*))
            }
        };
        let awaited = call.is_async.then(|| quote!(.await));
        let checked = call.can_fail.then(|| quote!(.map_err(|error| di::failure!(error))?));
        let value = if call.may_be_result { quote!(di::if_result!(#code #awaited)) } else { quote!(#code #awaited) };
        quote!(#value #checked)
    }

    fn each(&mut self, values: &[Expr]) -> Vec<TokenStream> {
        values.iter().map(|value| self.expr(value)).collect()
    }

    pub fn expr(&mut self, value: &Expr) -> TokenStream {
        match value {
            Expr::Code(code) => code.clone(),
            Expr::Service => quote!(service),
            Expr::Present => quote!(present),
            Expr::Get(node) => self.get(*node),
            Expr::Call(call) => self.call(call),
            Expr::Convert(conversion, inner) => self.convert(conversion, inner),
            Expr::Sequence(sequence, items) => {
                let items = self.each(items);
                match sequence {
                    Sequence::Vec => quote!(::std::vec::Vec::from([#(#items),*])),
                    Sequence::Array => quote!([#(#items),*]),
                    Sequence::Tuple => quote!((#(#items,)*)),
                    Sequence::Collect => quote!(di::collect([#(#items),*])),
                }
            }
            Expr::IfPresent(node, present) => {
                let (optional, present) = (self.get(*node), self.expr(present));
                quote!(di::if_present(#optional, |present| #present))
            }
            Expr::Handle(kind, is_async, node, value) => self.handle(*kind, *is_async, *node, value),
            Expr::Locator(is_async, entries) => {
                let (keys, handles): (Vec<_>, Vec<_>) =
                    entries.iter().map(|(key, handle)| (key, self.expr(handle))).unzip();
                let make = if *is_async { quote!(async_locator) } else { quote!(locator) };
                quote!(di::#make(::std::vec::Vec::from([#((#keys, #handles)),*])))
            }
            Expr::Input(input, ty) => {
                let (setup, input) = (self.printer.setup(&self.services), number(*input));
                quote!(#setup.value::<#ty>(#input))
            }
            Expr::Rust(snippet, holes) => snippet.filled(self.each(holes).into_iter()),
        }
    }

    fn convert(&mut self, conversion: &Conversion, inner: &Expr) -> TokenStream {
        let is_loose = matches!(inner, Expr::Convert(Conversion::Cast(_), _) | Expr::Rust(..));
        let value = self.expr(inner);
        let operand = if is_loose { quote!((#value)) } else { value.clone() };
        match conversion {
            Conversion::CloneArc => quote!(di::Arc::clone(#value)),
            Conversion::Clone => quote!(::std::clone::Clone::clone(#value)),
            Conversion::Deref => quote!(*#operand),
            Conversion::Borrow => quote!(&#operand),
            Conversion::BorrowMut => quote!(&mut #operand),
            Conversion::Share => quote!(di::share(#value)),
            Conversion::NewArc => quote!(di::Arc::new(#value)),
            Conversion::NewBox => quote!(::std::boxed::Box::new(#value)),
            Conversion::BoxToArc => quote!(di::share_boxed(#value)),
            Conversion::Some => quote!(Some(#value)),
            Conversion::Cast(ty) => quote!(#operand as #ty),
            Conversion::From(ty) => quote!(<#ty>::from(#value)),
        }
    }

    /// An expression that a dot may follow.
    fn operand(&mut self, value: &Expr) -> TokenStream {
        let code = self.expr(value);
        if matches!(value, Expr::Convert(Conversion::Cast(_) | Conversion::Deref, _)) { quote!((#code)) } else { code }
    }

    pub fn get(&mut self, position: usize) -> TokenStream {
        let node = &self.printer.plan.nodes[position];
        let (services, name) = (self.printer.services_of(node.realm, &self.services), &node.name);
        match (node.lookup(), &mut self.steps) {
            _ if node.is_ready() => quote!(#services.#name.built()),
            (Effect::Plain, _) => quote!(#services.#name()),
            (Effect::Fallible, _) => quote!(#services.#name()?),
            (Effect::Async, None) => quote!(#services.#name().await?),
            (Effect::Async, Some(steps)) if node.is_shared() => {
                steps.push(quote!(di::step(#services.#name())));
                quote!(#services.#name.built())
            }
            (Effect::Async, Some(steps)) => {
                let variable = identifiers::internal(&format!("made_{}", self.variables.len()));
                self.variables.push(quote!(let mut #variable = None;));
                steps.push(quote!(di::deliver(&mut #variable, #services.#name())));
                quote!(di::delivered(#variable))
            }
        }
    }
}

/// A method call borrows its receiver by itself, but an `Arc` is still opened, so that its own methods don't win.
fn without_borrows(receiver: &Expr) -> &Expr {
    if let Expr::Convert(Conversion::Borrow | Conversion::BorrowMut, inner) = receiver { inner } else { receiver }
}
