//! Plans a bound trait, which only stands for another node.

use di_index::{Answer, Param, Ty};
use di_source::Diagnostic;

use super::parts::{Block, Holding, NodeId, Recipe};
use super::{Planned, Planner};
use crate::model::codes;
use crate::model::definition::Value;
use crate::model::text::{Id, Written};

impl Planner<'_> {
    pub(super) fn bind(&mut self, target: &Written<Id>) -> Planned<()> {
        let holding = self.nodes[self.current].holding;
        let node = self.node(&target.text, !self.nodes[self.current].is_shared())?;
        if self.nodes[self.current].is_moved {
            self.note_move(node);
        }
        self.check_implements(node, &Value::reference(&target.text, &target.origin))?;
        let param = self.own_type(if holding == Holding::Box { Ty::BOX } else { Ty::ARC });
        let ty = if holding == Holding::Optional {
            Ty::foreign(Ty::OPTION, vec![param.ty.clone()])
        } else {
            param.ty.clone()
        };
        let value = self.pass_node(node, &Value::reference(&target.text, &target.origin), &ty, &param, None)?;
        self.nodes[self.current].recipe = Recipe::Bind { target: node, block: Block::of(value) };
        Ok(())
    }

    /// The current node's own type as a parameter, for what must have that type.
    pub(super) fn own_type(&self, wrapper: &str) -> Param {
        let ty = &self.details[self.current].ty;
        let origin = ty.declaration().map(|item| self.index.origin(item)).unwrap_or_default();
        Param::unnamed(Ty::foreign(wrapper, vec![ty.clone()]), origin)
    }

    /// Whether a node can stand behind the current one.
    pub(super) fn check_implements(&self, node: NodeId, reference: &Value) -> Result<(), Diagnostic> {
        let (actual, wanted) = (&self.details[node].ty, &self.details[self.current].ty);
        if self.index.fits(actual, wanted) != Answer::No {
            return Ok(());
        }
        let (id, shown) = (&self.nodes[node].id, self.index.show(actual));
        let fault = Diagnostic::error(
            codes::WRONG_TYPE,
            format!("`{}` can't be served by `{id}`, of type `{shown}`", self.current_id()),
        )
        .at(&reference.origin, format!("expected `{}`", self.index.show(wanted)))
        .also(&actual.declaration().map(|item| self.index.origin(item)).unwrap_or_default(), "declared here");
        Err(fault.help(match wanted.as_object() {
            Some(principal) => {
                format!("add `impl {} for {shown}`, or name another service", self.index.show(principal))
            }
            None => "for cases of different types, make the id a trait that all implement: `dyn Trait: { select: … }`"
                .to_owned(),
        }))
    }
}
