//! Plans an `@=` expression, and what goes in its holes.

use di_index::{Param, Ty};

use super::parts::{Edge, Expr, Sequence};
use super::{Planned, Planner, literals};
use crate::compiler::code::code;
use crate::compiler::paths_in_text::path_starts;
use crate::model::definition::{Kind, Value};
use crate::model::text::{Piece, Processor, Template};

impl Planner<'_> {
    pub(super) fn expression(&mut self, code: &str, holes: &[Value], value: &Value, param: &Param) -> Planned<Expr> {
        let filled = self.each(holes, |planner, hole| planner.hole(hole, param))?;
        // A crate behind a bundle is named through the bundle's re-export.
        let mut hidden = None;
        let code = path_starts(code, &mut |path| {
            let krate = self.index.crate_behind_bundle(&path[0]).filter(|_| path.len() > 1)?;
            self.paths.name(&krate).map_err(|it| hidden = Some(it)).ok().map(|it| code!(#it).as_str().trim().to_owned())
        });
        if let Some(hidden) = hidden {
            return Err(self.hidden(&hidden, &value.origin).into());
        }
        Ok(Expr::Rust(self.reflector.program.snippets.get(&code, &value.origin)?, filled))
    }

    /// No type is known for a hole: a service comes as its accessor gives it, and a parameter as a plain literal.
    fn hole(&mut self, value: &Value, param: &Param) -> Planned<Expr> {
        match &value.kind {
            Kind::Reference(id, _) => {
                let node = self.node(id, false)?;
                self.link(Edge { to: node, origin: value.origin.clone(), handle: None });
                self.check_assisted(node, value, param, None)?;
                Ok(Expr::Get(node))
            }
            Kind::List(items) => {
                Ok(Expr::Sequence(Sequence::Array, self.each(items, |planner, item| planner.hole(item, param))?))
            }
            Kind::Map(entries) => {
                let pairs = self.each(entries, |planner, (key, item)| {
                    let key = key.text.literal().unwrap_or_default();
                    Ok(Expr::Sequence(Sequence::Tuple, vec![Expr::Code(code!(#key)), planner.hole(item, param)?]))
                });
                Ok(Expr::Sequence(Sequence::Array, pairs?))
            }
            Kind::Constant(_) => self.convert(value, &Ty::Opaque("_".to_owned()), param),
            Kind::Text(text) if text.as_setting().is_some() => {
                let setting = self.reflector.setting(text.as_setting().unwrap_or_default(), &value.origin)?;
                let ty = if setting.is_optional() { Ty::foreign(Ty::OPTION, vec![setting.ty]) } else { setting.ty };
                self.convert(value, &ty, param)
            }
            _ => literals::untyped(value).map_or_else(
                || self.convert(value, &type_at_run_time(value), param),
                |literal| Ok(Expr::Code(literal)),
            ),
        }
    }
}

/// Text with a variable is a `String`, unless the variable's outermost processor gives something else.
fn type_at_run_time(value: &Value) -> Ty {
    let processor = match value.template().map(Template::pieces) {
        Some([Piece::Variable(first)] | [Piece::Variable(first), .., Piece::Variable(_)]) => first.processors.first(),
        _ => None,
    };
    let path = match processor.map(Processor::name) {
        Some("int") => "i64",
        Some("float") => "f64",
        Some("bool" | "not" | "defined") => "bool",
        _ => Ty::STRING,
    };
    Ty::foreign(path, Vec::new())
}
