//! Prints expressions and calls.

use di_source::CollectVec;
use proc_macro2::Literal;

use super::block::{delivery, loan};
use super::printer::Printer;
use super::settings;
use super::tokens::{argument, await_if, call_function, number};
use crate::compiler::code::{Code, code, commas, terminated};
use crate::compiler::plan::parts::{Callee, Conversion, Expr, Input, Invocation, Maker, NodeId, Sequence};

/// One function body or closure.
pub struct Body<'a> {
    pub printer: &'a Printer<'a>,
    /// The realm's services: `self`, or a closure's parameter.
    pub services: Code,
    /// The place that holds the service.
    pub variable: Code,
}

impl<'a> Body<'a> {
    pub fn new(printer: &'a Printer<'a>, services: Code) -> Self {
        Self { printer, services, variable: code!(service) }
    }

    pub fn statement(&self, call: &Invocation) -> Code {
        let code = self.call(call);
        if call.may_be_result || (call.returns_unit && !call.is_witnessed) {
            code!(#code;)
        } else if call.is_witnessed {
            code!(di::discard_checked!(#code);)
        } else {
            code!(di::discard(#code);)
        }
    }

    fn call(&self, call: &Invocation) -> Code {
        let mut code = match (&call.callee, call.arguments.split_first()) {
            (Callee::Method(name), Some((receiver, rest))) => {
                let receiver = self.operand(without_borrows(receiver));
                let rest = self.each(rest);
                code!(#receiver.#name(#{commas(rest)}))
            }
            (Callee::Method(name), None) => code!(#name()),
            (Callee::Fields(path, members), _) => {
                let fields = members.iter().zip(self.each(&call.arguments)).map(|(name, value)| code!(#name: #value));
                code!(#path { #{commas(fields)} })
            }
            (Callee::Path(path), _) => {
                let arguments = self.each(&call.arguments);
                code!(#path(#{commas(arguments)}))
            }
        };
        code.push(&await_if(call.is_async));
        if call.may_be_result {
            code = code!(di::if_result!(di::no_future!(#code)));
        }
        if call.can_fail {
            code.push(&code!(.map_err(|error| di::failure!(error))?));
        }
        code
    }

    fn each(&self, values: &[Expr]) -> Vec<Code> {
        values.iter().map(|value| self.expr(value)).collect_vec()
    }

    pub fn expr(&self, value: &Expr) -> Code {
        match value {
            Expr::Code(code) => code.clone(),
            Expr::Service => self.variable.clone(),
            Expr::Present => code!(present),
            Expr::Get(node) => {
                let node = &self.printer.plan.nodes[*node];
                call_function(&self.printer.services_of(node.realm, &self.services), node)
            }
            Expr::Built(node) => {
                let slot = self.slot(*node);
                code!(#slot.built())
            }
            Expr::Delivered { variable } => {
                let variable = delivery(*variable);
                code!(di::delivered(#variable))
            }
            Expr::Argument(position) => code!(#{argument(*position)}),
            Expr::Lent { variable } => code!(#{loan(*variable)}),
            Expr::Part { tuple, position, can_fail } => {
                let (tuple, position) = (self.expr(tuple), syn::Index::from(*position));
                if *can_fail { code!(#tuple.#position.try_take()?) } else { code!(#tuple.#position.take()) }
            }
            Expr::Call(call) => self.call(call),
            Expr::Convert(conversion, inner) => self.convert(conversion, inner),
            Expr::Sequence(sequence, items) => {
                let items = self.each(items);
                match sequence {
                    Sequence::Vec => code!(::std::vec::Vec::from([#{commas(items)}])),
                    Sequence::Array => code!([#{commas(items)}]),
                    Sequence::Tuple => code!((#{terminated(items)})),
                    Sequence::Collect => code!(di::collect([#{commas(items)}])),
                }
            }
            Expr::IfPresent { optional, then } => {
                let optional = self.expr(optional);
                let then = self.expr(then);
                code!(di::if_present(#optional, |present| #then))
            }
            Expr::Handle(handle) => self.handle(handle),
            Expr::Locator { is_async, entries } => {
                let pairs = entries.iter().map(|(key, handle)| code!((#key, #{self.expr(handle)})));
                let make = if *is_async { code!(async_locator) } else { code!(locator) };
                code!(di::#make(::std::vec::Vec::from([#{commas(pairs)}])))
            }
            Expr::Input(input) => {
                let (setup, Input { ty, maker, .. }) =
                    (self.printer.setup(&self.services), &self.printer.plan.inputs[*input]);
                let input = number(*input);
                match maker {
                    Maker::Parser { function, item } => {
                        code!(#setup.parsed::<#item, _>(#input, di::parsed::#function))
                    }
                    Maker::Config(wrapper) => code!(#setup.value::<#wrapper<#ty>>(#input).checked()),
                    Maker::Serde | Maker::Tests(_) => code!(#setup.value::<#ty>(#input)),
                }
            }
            Expr::Settings(position) => {
                let node = self.printer.plan.settings[*position].node;
                let (setup, position) = (self.printer.setup(&self.services), Literal::usize_unsuffixed(*position));
                let ty = &self.printer.plan.nodes[node].ty;
                code!(#setup.shared_settings::<#ty>(#position))
            }
            Expr::Setting { service, steps } => settings::access(&self.expr(service), steps),
            Expr::Copy { function, setting, service, path } => {
                let (setup, setting) = (self.printer.setup(&self.services), self.expr(setting));
                let position = Literal::usize_unsuffixed(*service);
                code!(#setup.copied(#position, |merged| #function(#setting, merged, #path)))
            }
            Expr::Map { optional, then } => {
                let (optional, then) = (self.expr(optional), self.expr(then));
                code!(#optional.map(|present| #then))
            }
            Expr::Rust(snippet, holes) => code!(#{snippet.filled(self.each(holes).iter().map(Code::tokens))}),
        }
    }

    pub fn slot(&self, node: NodeId) -> Code {
        let node = &self.printer.plan.nodes[node];
        let services = self.printer.services_of(node.realm, &self.services);
        let name = &node.name;
        code!(#services.#name)
    }

    fn convert(&self, conversion: &Conversion, inner: &Expr) -> Code {
        let is_loose = matches!(inner, Expr::Convert(Conversion::Cast(_), _) | Expr::Rust(..));
        let value = self.expr(inner);
        let operand = if is_loose { &code!((#value)) } else { &value };
        match conversion {
            Conversion::CloneArc => code!(di::Arc::clone(#value)),
            Conversion::Clone => code!(::std::clone::Clone::clone(#value)),
            Conversion::Deref => code!(*#operand),
            Conversion::Borrow => code!(&#operand),
            Conversion::BorrowMut => code!(&mut #operand),
            Conversion::Share => code!(di::share(#value)),
            Conversion::NewArc => code!(di::Arc::new(#value)),
            Conversion::NewBox => code!(::std::boxed::Box::new(#value)),
            Conversion::BoxToArc => code!(di::share_boxed(#value)),
            Conversion::Some => code!(Some(#value)),
            Conversion::Split(length) => {
                let parts = (0..*length).map(|at| code!(di::Part::new(#operand.#{syn::Index::from(at)})));
                code!((#{terminated(parts)}))
            }
            Conversion::Cast(ty) => code!(#operand as #ty),
            Conversion::From(ty) => code!(<#ty>::from(#value)),
            Conversion::Call(function) => code!(#function(#value)),
        }
    }

    /// An expression that a dot may follow.
    fn operand(&self, value: &Expr) -> Code {
        let code = self.expr(value);
        if matches!(value, Expr::Convert(Conversion::Cast(_) | Conversion::Deref, _)) { code!((#code)) } else { code }
    }
}

/// A method call borrows its receiver by itself, but an `Arc` is still opened, so that its own methods don't win.
fn without_borrows(receiver: &Expr) -> &Expr {
    if let Expr::Convert(Conversion::Borrow | Conversion::BorrowMut, inner) = receiver { inner } else { receiver }
}
