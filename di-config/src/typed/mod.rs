//! Rust types as settings.

mod containers;
pub(crate) mod derived;
pub(crate) mod field;
pub(crate) mod options;
pub(crate) mod probing;
mod scalars;
mod wrappers;

pub use wrappers::{Dynamic, Secret};

use crate::tree::spec::Absent;
use crate::value::TreeValue;
use crate::{Diagnostic, Error, Node, Tree, Value, codes};

/// A type that settings can be loaded into. [Derive it](derive@crate::Config), or write it with the [`Node`] builder.
///
/// ```
/// use di_config::{Config, Error, Node, Value};
///
/// struct Percent(u8);
///
/// impl Config for Percent {
///     fn node() -> Node {
///         Node::integer().min(0).max(100).required().into_any()
///     }
///
///     fn from_value(value: &Value) -> Result<Self, Error> {
///         u8::from_value(value).map(Self)
///     }
/// }
/// ```
#[diagnostic::on_unimplemented(note = "add `#[derive(di_config::Config)]` to `{Self}`")]
pub trait Config: Sized + 'static {
    /// What may be written. Put every check here, so that all faults are reported together.
    fn node() -> Node;

    /// Builds it from what its node let through. A setting that was left out is null.
    ///
    /// # Errors
    ///
    /// The value didn't come from that node.
    fn from_value(value: &Value) -> Result<Self, Error>;

    /// It as a file would have it. With this, a default of this type shows in the reference and the merged values.
    fn to_value(&self) -> Option<Value> {
        None
    }
}

impl Tree {
    /// The tree of a [`Config`] type. `()` has no settings.
    pub fn of<T: Config>(name: impl Into<String>) -> Self {
        Self::new(name, T::node())
    }
}

/// No settings: any key is a fault.
impl Config for () {
    fn node() -> Node {
        derived::record().into_any()
    }

    fn from_value(_: &Value) -> Result<Self, Error> {
        Ok(())
    }

    fn to_value(&self) -> Option<Value> {
        Some(Value::empty_map())
    }
}

/// Anything, with its origin. It is null if nothing sets it.
impl Config for Value {
    fn node() -> Node {
        Node::variable().with(|spec| spec.absent = Absent::Default(().into())).into_any()
    }

    fn from_value(value: &Value) -> Result<Self, Error> {
        Ok(value.clone())
    }

    fn to_value(&self) -> Option<Value> {
        Some(self.clone())
    }
}

/// The error for a value that did not come from the node of `T`.
pub fn misfit<T: Config>(value: &Value) -> Error {
    let wanted = T::node().spec.expectation();
    Diagnostic::error(codes::INVALID_VALUE, format!("expected {wanted}"))
        .at(value.origin(), "this value does not fit")
        .help("read it as the type that its node describes")
        .into()
}

/// An error as the reason that a check gives.
fn reason(error: &Error) -> String {
    error.diagnostics().iter().map(Diagnostic::message).collect::<Vec<_>>().join("; ")
}
