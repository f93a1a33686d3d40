//! The id of a service or an alias.

use std::borrow::Borrow;
use std::hash::{Hash, Hasher};
use std::sync::Arc;

use crate::model::reserved::{CONTAINER, INNER};

/// `mailer`, `crate::Smtp`, `impl crate::Mailer` or `dyn crate::Mailer $backup`. Two are equal if their text is; the
/// registry knows which spell the same type.
#[derive(Clone)]
pub struct Id(Arc<Parts>);

struct Parts {
    text: String,
    /// Where the type ends, if the id may be one.
    type_end: Option<usize>,
    is_object: bool,
    is_class: bool,
}

const BEFORE_ARGUMENT: &str = " $";
const BOUND: &str = "impl ";

behaves_as_text!(Id);

impl Id {
    pub fn parse(text: String) -> Self {
        let (is_object, is_path) = (text.starts_with("dyn "), text.contains("::"));
        let is_bound = text.starts_with(BOUND);
        let type_end = text.rfind(BEFORE_ARGUMENT).or((is_object || is_bound || is_path).then_some(text.len()));
        // No type has a dot, so `crate::Pool.replica` is only a name.
        let is_class = !text.contains('.') && !is_bound && (is_path || text.contains('\\'));
        Self(Arc::new(Parts { text, type_end, is_object, is_class }))
    }

    /// The id of a type, for all parameters or for those with one name.
    pub fn of_type(ty: String, argument: Option<&str>) -> Self {
        match argument {
            Some(name) => Self::parse(format!("{ty}{BEFORE_ARGUMENT}{name}")),
            None => Self::parse(ty),
        }
    }

    /// The id of a `!service`, or of a frame before its stack is resolved.
    pub fn of_inline(number: usize, class: Option<&str>) -> Self {
        Self::parse(format!(".{number}_{}", class.unwrap_or("inline")))
    }

    /// The id under which Symfony injects the container itself.
    #[cfg(feature = "dump")]
    pub fn of_container() -> Self {
        CONTAINER.into()
    }

    /// The id of what this decorator wraps.
    pub fn inner(&self) -> Self {
        Self::parse(format!("{self}{INNER}"))
    }

    pub fn as_str(&self) -> &str {
        &self.0.text
    }

    /// The Rust type, without any `$name`, if the id looks like one.
    pub fn as_type(&self) -> Option<&str> {
        Some(&self.0.text[..self.0.type_end?])
    }

    /// Like [`as_type`](Self::as_type), for an id that starts with `dyn`.
    pub fn as_object(&self) -> Option<&str> {
        self.as_type().filter(|_| self.0.is_object)
    }

    /// Like [`as_type`](Self::as_type), for an id that starts with `impl`.
    pub fn as_bound(&self) -> Option<&str> {
        self.as_type().filter(|text| text.starts_with(BOUND))
    }

    /// `backup` in `dyn crate::Mailer $backup`.
    pub fn argument(&self) -> Option<&str> {
        self.0.text.get(self.0.type_end? + BEFORE_ARGUMENT.len()..)
    }

    /// The last segment of a type's path, or else the whole name: `Client` for `crate::http::Client<Tls> $backup`.
    pub fn short_name(&self) -> &str {
        let text = self.as_type().unwrap_or(self);
        if !self.0.is_object && self.as_bound().is_none() && !text.contains("::") {
            return text;
        }
        let path = text.split(['<', '(', '+']).next().unwrap_or(text).trim();
        path.rsplit([':', ' ']).next().unwrap_or(path)
    }

    /// Whether it is the class of a service that has none.
    pub fn is_class(&self) -> bool {
        self.0.is_class
    }

    /// Whether it starts with a dot, as the ids of inline services and frames do.
    pub fn is_hidden(&self) -> bool {
        self.0.text.starts_with('.')
    }

    /// Whether it has the form that [`inner`](Self::inner) gives.
    pub fn is_inner(&self) -> bool {
        self.0.text.ends_with(INNER)
    }

    /// Whether it is `.inner` alone, by which any decorator means what it wraps.
    pub fn is_own_inner(&self) -> bool {
        self.0.text == INNER
    }

    pub fn is_container(&self) -> bool {
        self.0.text == CONTAINER
    }
}

impl From<&Self> for Id {
    fn from(id: &Self) -> Self {
        id.clone()
    }
}

impl Hash for Id {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.as_str().hash(state);
    }
}

impl Borrow<str> for Id {
    fn borrow(&self) -> &str {
        self.as_str()
    }
}

impl AsRef<str> for Id {
    fn as_ref(&self) -> &str {
        self.as_str()
    }
}

#[cfg(test)]
mod tests {
    use super::Id;

    #[test]
    fn an_id_has_a_type_and_an_argument_only_where_it_says_so() {
        for (text, ty, argument, is_object, is_class) in [
            ("app.mailer", None, None, false, false),
            ("crate::Smtp", Some("crate::Smtp"), None, false, true),
            ("crate::Pool.replica", Some("crate::Pool.replica"), None, false, false),
            ("App\\Mailer", None, None, false, true),
            ("dyn Mailer", Some("dyn Mailer"), None, true, false),
            ("dyn Mailer $backup", Some("dyn Mailer"), Some("backup"), true, false),
            ("String $host", Some("String"), Some("host"), false, false),
        ] {
            let id = Id::from(text);
            assert_eq!(
                (id.as_type(), id.argument(), id.as_object().is_some(), id.is_class()),
                (ty, argument, is_object, is_class),
                "{text}"
            );
        }
    }
}
