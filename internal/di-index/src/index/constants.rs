//! Works out constants: a const argument, so that `Ring<SIZE>` and `Ring<4>` are one type, and those of an impl.

use di_source::{Origin, Value};
use syn::{BinOp, Expr, Lit, Stmt, UnOp};

use super::impls::MatchedImpl;
use super::names::Namespace;
use super::{Index, Scope};
use crate::tree::ItemKind;
use crate::ty::{Name, Ty};

/// Constants and brackets nest no deeper than this.
const MAX_DEPTH: usize = 16;

/// One `const` of an impl.
#[derive(Clone, Debug)]
pub struct AssociatedConstant {
    pub name: String,
    /// `None` for anything but text, a flag or a whole number that the index can work out.
    pub value: Option<Value>,
    /// Of the value.
    pub origin: Origin,
}

impl Index {
    pub(super) fn constants_of(&self, found: &MatchedImpl<'_>, scope: &Scope<'_>) -> Vec<AssociatedConstant> {
        let (module, body, mut constants) = (found.block.module, &found.block.body, Vec::new());
        // Most impls have none, and needn't be split into their members.
        if !body.contains("const") && !body.contains("!") {
            return constants;
        }
        for member in self.present(&self.members(module, body).values, module, None) {
            let text = member.syntax.get().ok().and_then(|value| self.literal(scope, value, MAX_DEPTH));
            let value = text.and_then(|text| serde_json::from_str(&text).ok());
            constants.push(AssociatedConstant {
                name: member.name.clone(),
                value,
                origin: member.syntax.text.origin(),
            });
        }
        constants
    }

    /// `None` for anything but literals, constants and arithmetic on whole numbers.
    pub(super) fn evaluate(&self, scope: &Scope<'_>, value: &Expr) -> Option<Ty> {
        self.literal(scope, value, MAX_DEPTH).map(Ty::Literal)
    }

    /// Like `evaluate`, for a path.
    pub(super) fn evaluate_path(&self, scope: &Scope<'_>, path: &syn::Path) -> Option<Ty> {
        self.constant_at(scope, path, MAX_DEPTH).map(Ty::Literal)
    }

    fn literal(&self, scope: &Scope<'_>, value: &Expr, depth: usize) -> Option<String> {
        let depth = depth.checked_sub(1)?;
        let number = |value: &Expr| self.literal(scope, value, depth)?.parse::<i128>().ok();
        let result = match value {
            Expr::Lit(it) => match &it.lit {
                Lit::Int(number) => number.base10_parse().ok(),
                Lit::Bool(flag) => return Some(flag.value.to_string()),
                Lit::Str(text) => return serde_json::to_string(&text.value()).ok(),
                Lit::Char(letter) => return Some(format!("{:?}", letter.value())),
                _ => None,
            },
            Expr::Paren(it) => return self.literal(scope, &it.expr, depth),
            Expr::Block(it) => match it.block.stmts.as_slice() {
                [Stmt::Expr(inner, None)] => return self.literal(scope, inner, depth),
                _ => None,
            },
            Expr::Path(it) if it.qself.is_none() => return self.constant_at(scope, &it.path, depth),
            Expr::Unary(it) if matches!(it.op, UnOp::Neg(_)) => number(&it.expr)?.checked_neg(),
            Expr::Binary(it) => arithmetic(number(&it.left)?, &it.op, number(&it.right)?),
            _ => None,
        };
        result.map(|number| number.to_string())
    }

    fn constant_at(&self, scope: &Scope<'_>, path: &syn::Path, depth: usize) -> Option<String> {
        if let Some(parameter) = scope.parameter(path) {
            return if let Ty::Literal(text) = parameter { Some(text.clone()) } else { None };
        }
        if let Some(limit) = limit_of_integer(path) {
            return Some(limit.to_string());
        }
        let resolved = scope.resolve(path, Namespace::Values);
        let Name::Item(id) = resolved.name else { return None };
        let ItemKind::Constant(constant) = &self.item(id).kind else { return None };
        self.literal(&self.scope_of(id), constant.value.get().ok()?, depth)
    }
}

/// Such as `i32::MAX`.
fn limit_of_integer(path: &syn::Path) -> Option<i128> {
    let [ty, name] = &path.segments.iter().map(|segment| segment.ident.to_string()).collect::<Vec<_>>()[..] else {
        return None;
    };
    let bits: u32 = ty.get(1..)?.parse().ok().filter(|bits| [8, 16, 32, 64].contains(bits))?;
    match (&ty[..1], name.as_str()) {
        ("i", "MIN") => Some(-(1 << (bits - 1))),
        ("i", "MAX") => Some((1 << (bits - 1)) - 1),
        ("u", "MIN") => Some(0),
        ("u", "MAX") => Some((1 << bits) - 1),
        _ => None,
    }
}

fn arithmetic(left: i128, operator: &BinOp, right: i128) -> Option<i128> {
    match operator {
        BinOp::Add(_) => left.checked_add(right),
        BinOp::Sub(_) => left.checked_sub(right),
        BinOp::Mul(_) => left.checked_mul(right),
        BinOp::Div(_) => left.checked_div(right),
        BinOp::Shl(_) => left.checked_mul(2_i128.checked_pow(right.try_into().ok()?)?),
        _ => None,
    }
}
