//! Awaits a result that is a future by what its type implements, and sees that no future or `Result` is dropped.

use di_index::{Answer, Function, Name, Reach, Ty};
use di_source::Diagnostic;

use super::Reflector;
use crate::model::codes;
use crate::model::definition::Call;

impl Reflector<'_> {
    /// A function whose result goes on to be the service. That is awaited unless it serves as it is: for the `next` call,
    /// or else as the class.
    pub(super) fn producing(&self, function: Function, next: Option<&Call>, class: Option<&Ty>) -> Function {
        let is_of_library = matches!(&function.owner, Reach::Type(ty) | Reach::Trait(ty, _) if ty.is_in_library())
            || matches!(&function.owner, Reach::Free(Name::Foreign(_)));
        let is_settled = match (next, class) {
            (_, Some(class)) if function.output == *class => true,
            (None, None) => function.is_described || !(is_of_library || function.marker.is_some()),
            _ => false,
        };
        let Some(awaited) = (!is_settled).then(|| self.index.awaiting(&function)).flatten() else { return function };
        let serves = match (next, class) {
            (Some(call), _) => self.method(&function.output, call).is_ok(),
            (None, Some(class)) => self.index.fits(&function.output, class) != Answer::No,
            (None, None) => false,
        };
        if serves { function } else { awaited }
    }

    /// A method of `owner` whose result nothing uses.
    pub fn discarding(&self, owner: &Ty, method: Function, call: &Call) -> Result<Function, Diagnostic> {
        let method = self.index.awaiting(&method).unwrap_or(method);
        let Some(signature) = call.signature.as_ref().filter(|_| !(method.is_async && method.can_fail)) else {
            return Ok(method);
        };
        let mut seen = self.index.functions(owner, &method.name, &[]);
        let Some(real) = seen.pop().filter(|_| seen.is_empty() && !call.method().contains("::")) else {
            return Ok(method);
        };
        let real = self.index.awaiting(&real).unwrap_or(real);
        let (what, loss) = if real.is_async && !method.is_async {
            ("a future", "it would be dropped before it has run")
        } else if real.returned.is("std::result::Result") && !method.can_fail && !method.output.is_foreign() {
            ("a `Result`", "its error would be lost")
        } else {
            return Ok(method);
        };
        Err(Diagnostic::error(
            codes::UNUSABLE_FUNCTION,
            format!("the `signature` of {} hides {what}", self.describe(&real)),
        )
        .at(&signature.origin, loss)
        .also(&real.origin, format!("this returns {what}"))
        .help("remove the `signature`, since the index sees this function"))
    }
}
