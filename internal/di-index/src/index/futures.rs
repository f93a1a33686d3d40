//! Tells a future by what its type implements.

use super::impls::Search;
use super::names::Depth;
use super::{Function, Index};
use crate::ty::Ty;

const TRAITS: [&str; 2] = ["std::future::Future", "std::future::IntoFuture"];

impl Index {
    /// The same function with its result awaited, if it isn't `async` and that is a future all the same.
    pub fn awaiting(&self, function: &Function) -> Option<Function> {
        let returned = self.awaited(&function.returned).filter(|_| !function.is_async)?;
        Some(Function { is_async: true, ..function.clone().returning(returned) })
    }

    /// What awaiting this gives. A `JoinHandle` doesn't count, since its task is running already.
    fn awaited(&self, ty: &Ty) -> Option<Ty> {
        if let Some(pinned) = ty.inside("std::pin::Pin").and_then(|pointer| pointer.inside(Ty::BOX)) {
            return self.awaited(pinned);
        }
        let bounds = match ty {
            Ty::Impl(bounds) => bounds.clone(),
            Ty::Dyn { principal, .. } => vec![(**principal).clone()],
            _ if ty.is("std::future::Ready") || ty.is("std::future::Pending") => {
                return ty.arguments().first().cloned();
            }
            _ if ty.declaration().is_none() || self.short_name(ty) == "JoinHandle" => return None,
            _ => {
                let output = |path| {
                    self.scope(self.root()).projection(ty, Some(&Ty::foreign(path, Vec::new())), "Output", Search::Near)
                };
                return TRAITS.into_iter().find_map(output);
            }
        };
        let mut traits = bounds.iter().flat_map(|bound| self.with_supertraits(bound, Depth::Libraries));
        traits.find(|known| TRAITS.iter().any(|path| known.is(path)))?.associated("Output").cloned()
    }
}
