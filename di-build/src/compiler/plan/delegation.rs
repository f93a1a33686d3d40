//! Plans the nodes that only stand for others: a bound trait, and a `select`.

use di_index::{Answer, Param, Ty};
use di_source::{CollectVec, Diagnostic};
use quote::quote;

use super::parts::{Block, Case, Expr, Holding, NodeId, Recipe};
use super::{Planned, Planner};
use crate::model::codes;
use crate::model::definition::{Kind, Select, Value};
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

    pub(super) fn select(&mut self, select: &Select) -> Planned<Recipe> {
        let names: Vec<&str> = select.cases.iter().map(|(name, _)| name.text.as_str()).collect_vec();
        let selector = &select.selector;
        let fixed = selector.literal();
        if let Some(name) = fixed.filter(|name| !names.contains(&name.as_str())) {
            let fault = Diagnostic::error(codes::MISFIT, format!("`{}` has no case `{name}`", self.current_id()))
                .at(&selector.origin, "this chooses the case");
            return Err(fault.suggest(&name, &names, format!("its cases are `{}`", names.join("`, `"))).into());
        }
        let text = Param::unnamed(Ty::foreign(Ty::STRING, Vec::new()), selector.origin.clone());
        let input = self.input(selector, &text.ty, &text);
        let input = self.keep(input);

        let (param, is_optional) = (self.own_type(Ty::ARC), self.nodes[self.current].holding == Holding::Optional);
        let ty = if is_optional { Ty::foreign(Ty::OPTION, vec![param.ty.clone()]) } else { param.ty.clone() };
        let cases = self.each(&select.cases, |planner, (name, case)| match &case.kind {
            Kind::Null => Ok(Case::new(&name.text, None, Expr::Code(quote!(None)))),
            Kind::Reference(id, _) => {
                let node = planner.node(id, false)?;
                planner.check_implements(node, case)?;
                Ok(Case::new(&name.text, Some(node), planner.pass_node(node, case, &ty, &param, None)?))
            }
            _ => Err(Diagnostic::error(
                codes::MISFIT,
                format!("the case `{}` is {}, not a service", name.text, case.describe()),
            )
            .at(&case.origin, "")
            .help("refer to a service with '@id', or write `~` for none")
            .into()),
        })?;
        Ok(Recipe::Select { selector: input?, cases })
    }

    /// The current node's own type as a parameter, for what must have that type.
    fn own_type(&self, wrapper: &str) -> Param {
        let ty = &self.details[self.current].ty;
        let origin = ty.declaration().map(|item| self.index.origin(item)).unwrap_or_default();
        Param::unnamed(Ty::foreign(wrapper, vec![ty.clone()]), origin)
    }

    /// Whether a node can stand behind the current one.
    fn check_implements(&self, node: NodeId, reference: &Value) -> Result<(), Diagnostic> {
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
