//! Prints the impls through which `di_core::Slice` builds a part of the container.

use proc_macro2::Literal;

use super::accessors::{in_arc, lookup};
use super::by_type;
use super::printer::{Names, Printer};
use super::tokens::{mut_if, number};
use crate::compiler::code::{Code, code, commas, each};
use crate::compiler::plan::parts::{Access, NodeId, Slice};

impl Printer<'_> {
    pub fn slices(&self) -> Code {
        let Names { init, services, .. } = &self.names;
        let rows = self.plan.slices.iter().map(|slice| self.row(slice));
        let arms = self.plan.slices.iter().enumerate().map(|(position, slice)| {
            let members = slice.members.iter().map(|&node| self.member(node));
            code!(#{Literal::usize_unsuffixed(position)} => ::std::vec![#{commas(members)}],)
        });
        let (open, as_root) = (self.open_slice(), by_type::root(self, &code!(self), &code!(self)));
        code! {
            impl di::Sliceable for #init {
                const SLICES: &'static [di::SliceWiring] = &[#{commas(rows)}];
                fn init() -> Self { Container::init() }
                fn check_settings(self) -> di::Outcome<String> { Self::check_settings(self) }
                fn open(mut self, position: usize, give_up: di::Stop) -> di::BoxFuture<'static, di::Arc<dyn di::Sliced>> {
                    di::boxed(async move { #open })
                }
            }

            impl di::Sliced for #services {
                fn members(&self, position: usize) -> di::BoxFuture<'_, ::std::vec::Vec<di::Member>> {
                    di::boxed(async move { Ok(match position { #{each(arms)} _ => ::std::vec::Vec::new() }) })
                }
                #as_root
            }
        }
    }

    fn row(&self, slice: &Slice) -> Code {
        let roots = slice.members.iter().copied().chain(self.plan.stop).map(number);
        let (name, has_settings) = (&slice.name, slice.has_settings);
        code!(di::SliceWiring { name: #name, roots: &[#{commas(roots)}], has_settings: #has_settings })
    }

    fn member(&self, node: NodeId) -> Code {
        let node = &self.plan.nodes[node];
        let access = if node.is_ready() { Access::Slot } else { Access::Function };
        let (ty, value) = (&node.ty, lookup(access, node, &code!(self)));
        code!(di::member::<#ty>(#{in_arc(&value, node)}))
    }

    /// Like `build()`, without the public type, whose fields would need every eager service.
    fn open_slice(&self) -> Code {
        let mutable = mut_if(!self.realm.build.early.is_empty());
        let deadline =
            if self.has_deadline() { code!(let deadline = give_up.requested();) } else { code!(drop(give_up);) };
        let steps =
            [self.early_part(), self.share_services(), self.later_part(&code!(&*services)), self.offer_workers()];
        code! {
            self.services.setup.resolve_slice(&WIRING, &<Self as di::Sliceable>::SLICES[position], self.env)?;
            #{self.require_synthetic()}
            #deadline
            let #mutable services = self.services;
            #{each(steps)}
            Ok(services as di::Arc<dyn di::Sliced>)
        }
    }
}
