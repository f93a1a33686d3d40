//! Decorators and stacks.

use std::sync::Arc;

use crate::Word;

pub trait Show: Send + Sync {
    fn show(&self) -> String;
}

impl Show for Word {
    fn show(&self) -> String {
        self.0.clone()
    }
}

pub struct Wrap(String, Option<Arc<dyn Show>>);

impl Wrap {
    pub fn new(name: String, inner: Option<Arc<dyn Show>>) -> Self {
        Self(name, inner)
    }
}

impl Show for Wrap {
    fn show(&self) -> String {
        format!("{}({})", self.0, self.1.as_ref().map(|inner| inner.show()).unwrap_or_default())
    }
}

/// Takes what it wraps by value.
pub struct Loud(Box<dyn Show>);

impl Loud {
    pub fn new(inner: Box<dyn Show>) -> Self {
        Self(inner)
    }
}

impl Show for Loud {
    fn show(&self) -> String {
        self.0.show().to_uppercase()
    }
}

in_both_syntaxes! {
    "decoration_yaml", "decoration_xml",

    #[test]
    fn the_highest_priority_is_innermost_whatever_the_inner_is_called() {
        assert_eq!(container().layered().show(), "renamed(by_id(near(core)))");
    }

    #[test]
    fn a_decorator_of_an_absent_service_gets_none_or_is_left_out() {
        let container = container();
        assert_eq!(container.absent().show(), "alone()");
        assert!(!container.has("skipped") && !container.has("also_absent"));
    }

    #[test]
    fn a_stack_lists_the_outermost_first() {
        assert_eq!(container().stacked().show(), "outer(INNER(CORE))");
    }

    #[test]
    fn a_stack_embeds_services_and_other_stacks() {
        assert_eq!(container().show().show(), "template(outer(INNER(CORE)))");
    }
}
