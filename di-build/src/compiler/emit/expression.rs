//! Prints expressions and calls.

use di_source::CollectVec;
use proc_macro2::{Literal, TokenStream};
use quote::{ToTokens, quote};

use super::block::{delivery, loan};
use super::printer::Printer;
use super::settings;
use super::tokens::{argument, await_if, call_function, number};
use crate::compiler::plan::parts::{Callee, Conversion, Expr, Input, Invocation, Maker, NodeId, Sequence};

/// One function body or closure.
pub struct Body<'a> {
    pub printer: &'a Printer<'a>,
    /// The realm's services: `self`, or a closure's parameter.
    pub services: TokenStream,
    /// The place that holds the service.
    pub variable: TokenStream,
}

impl<'a> Body<'a> {
    pub fn new(printer: &'a Printer<'a>, services: TokenStream) -> Self {
        Self { printer, services, variable: quote!(service) }
    }

    pub fn statement(&self, call: &Invocation) -> TokenStream {
        let code = self.call(call);
        if call.may_be_result || (call.returns_unit && !call.is_witnessed) {
            quote!(#code;)
        } else if call.is_witnessed {
            quote!(di::discard_checked!(#code);)
        } else {
            quote!(di::discard(#code);)
        }
    }

    fn call(&self, call: &Invocation) -> TokenStream {
        let mut code = match (&call.callee, call.arguments.split_first()) {
            (Callee::Method(name), Some((receiver, rest))) => {
                let receiver = self.operand(without_borrows(receiver));
                let rest = self.each(rest);
                quote!(#receiver.#name(#(#rest),*))
            }
            (Callee::Method(name), None) => quote!(#name()),
            (Callee::Fields(path, members), _) => {
                let arguments = self.each(&call.arguments);
                quote!(#path { #(#members: #arguments),* })
            }
            (Callee::Path(path), _) => {
                let arguments = self.each(&call.arguments);
                quote!(#path(#(#arguments),*))
            }
        };
        code.extend(await_if(call.is_async));
        if call.may_be_result {
            code = quote!(di::if_result!(di::no_future!(#code)));
        }
        if call.can_fail {
            code.extend(quote!(.map_err(|error| di::failure!(error))?));
        }
        code
    }

    fn each(&self, values: &[Expr]) -> Vec<TokenStream> {
        values.iter().map(|value| self.expr(value)).collect_vec()
    }

    pub fn expr(&self, value: &Expr) -> TokenStream {
        match value {
            Expr::Code(code) => code.clone(),
            Expr::Service => self.variable.clone(),
            Expr::Present => quote!(present),
            Expr::Get(node) => {
                let node = &self.printer.plan.nodes[*node];
                call_function(&self.printer.services_of(node.realm, &self.services), node)
            }
            Expr::Built(node) => {
                let slot = self.slot(*node);
                quote!(#slot.built())
            }
            Expr::Delivered { variable } => {
                let variable = delivery(*variable);
                quote!(di::delivered(#variable))
            }
            Expr::Argument(position) => argument(*position).into_token_stream(),
            Expr::Lent { variable } => loan(*variable).into_token_stream(),
            Expr::Part { tuple, position, can_fail } => {
                let (tuple, position) = (self.expr(tuple), syn::Index::from(*position));
                if *can_fail { quote!(#tuple.#position.try_take()?) } else { quote!(#tuple.#position.take()) }
            }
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
            Expr::IfPresent { optional, then } => {
                let optional = self.expr(optional);
                let then = self.expr(then);
                quote!(di::if_present(#optional, |present| #then))
            }
            Expr::Handle(handle) => self.handle(handle),
            Expr::Locator { is_async, entries } => {
                let keys = entries.iter().map(|(key, _)| key);
                let handles = entries.iter().map(|(_, handle)| self.expr(handle));
                let make = if *is_async { quote!(async_locator) } else { quote!(locator) };
                quote!(di::#make(::std::vec::Vec::from([#((#keys, #handles)),*])))
            }
            Expr::Input(input) => {
                let (setup, Input { ty, maker, .. }) =
                    (self.printer.setup(&self.services), &self.printer.plan.inputs[*input]);
                let input = number(*input);
                match maker {
                    Maker::Parser { function, item } => {
                        quote!(#setup.parsed::<#item, _>(#input, di::parsed::#function))
                    }
                    Maker::Config(wrapper) => quote!(#setup.value::<#wrapper<#ty>>(#input).checked()),
                    Maker::Serde | Maker::Tests(_) => quote!(#setup.value::<#ty>(#input)),
                }
            }
            Expr::Settings(position) => {
                let node = self.printer.plan.settings[*position].node;
                let (setup, position) = (self.printer.setup(&self.services), Literal::usize_unsuffixed(*position));
                let ty = &self.printer.plan.nodes[node].ty;
                quote!(#setup.shared_settings::<#ty>(#position))
            }
            Expr::Setting { service, steps } => settings::access(&self.expr(service), steps),
            Expr::Copy { function, setting, service, path } => {
                let (setup, setting) = (self.printer.setup(&self.services), self.expr(setting));
                let position = Literal::usize_unsuffixed(*service);
                quote!(#setup.copied(#position, |merged| #function(#setting, merged, #path)))
            }
            Expr::Map { optional, then } => {
                let (optional, then) = (self.expr(optional), self.expr(then));
                quote!(#optional.map(|present| #then))
            }
            Expr::Rust(snippet, holes) => snippet.filled(self.each(holes).into_iter()),
        }
    }

    pub fn slot(&self, node: NodeId) -> TokenStream {
        let node = &self.printer.plan.nodes[node];
        let services = self.printer.services_of(node.realm, &self.services);
        let name = &node.name;
        quote!(#services.#name)
    }

    fn convert(&self, conversion: &Conversion, inner: &Expr) -> TokenStream {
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
            Conversion::Split(length) => {
                let positions = (0..*length).map(syn::Index::from);
                quote!((#(di::Part::new(#operand.#positions),)*))
            }
            Conversion::Cast(ty) => quote!(#operand as #ty),
            Conversion::From(ty) => quote!(<#ty>::from(#value)),
            Conversion::Call(function) => quote!(#function(#value)),
        }
    }

    /// An expression that a dot may follow.
    fn operand(&self, value: &Expr) -> TokenStream {
        let code = self.expr(value);
        if matches!(value, Expr::Convert(Conversion::Cast(_) | Conversion::Deref, _)) { quote!((#code)) } else { code }
    }
}

/// A method call borrows its receiver by itself, but an `Arc` is still opened, so that its own methods don't win.
fn without_borrows(receiver: &Expr) -> &Expr {
    if let Expr::Convert(Conversion::Borrow | Conversion::BorrowMut, inner) = receiver { inner } else { receiver }
}
