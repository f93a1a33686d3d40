//! Judges the `cfg`s and `cfg_attr`s among an item's attributes.

use std::rc::Rc;

use di_source::{CollectVec, PushAll};

use super::{Place, Reader};
use crate::cfg::Formula;
use crate::std_names;
use crate::syntax::{Attribute, Excerpt};

/// The attributes besides `cfg`, each with the condition of its `cfg_attr`.
#[derive(Default)]
pub struct Attributes(Vec<(Formula, Attribute)>);

impl Attributes {
    pub fn has(&self, name: &str) -> bool {
        self.0.iter().any(|(_, attribute)| attribute.name() == name)
    }

    pub fn named<'a>(&'a self, name: &'a str) -> impl Iterator<Item = &'a (Formula, Attribute)> {
        self.0.iter().filter(move |(_, attribute)| attribute.name() == name)
    }

    /// Whether one of them may be a macro that rewrites its item. One that only tests have doesn't count.
    pub fn has_macro(&self) -> bool {
        self.0.iter().any(|(condition, it)| !std_names::is_inert_attribute(it.name()) && condition.holds(&|_| false))
    }

    /// The paths of those that may be macros.
    pub fn macro_paths(&self) -> Vec<Vec<String>> {
        self.0.iter().filter(|(_, it)| !std_names::is_inert_attribute(it.name())).map(|(_, it)| it.path()).collect_vec()
    }

    /// Whether the last segment of some derive passes the test.
    pub fn derives(&self, test: &dyn Fn(&str) -> bool) -> bool {
        self.named("derive")
            .filter_map(|(_, attribute)| attribute.list())
            .any(|list| (0..list.len()).any(|at| !list.is_mark(at + 1, b':') && list.name(at).is_some_and(test)))
    }
}

impl Reader<'_> {
    /// The place inside these attributes, or else the `cfg` that turns their item off in every build.
    pub(super) fn enter(&self, place: &Place, written: &[Attribute]) -> Result<(Place, Attributes), Excerpt> {
        let (mut inside, mut attributes, mut pending) = (place.clone(), Attributes::default(), Vec::new());
        pending.push_all(written.iter().rev().map(|attribute| (Formula::Is(true), attribute.clone())));
        while let Some((condition, attribute)) = pending.pop() {
            let list = if attribute.name().starts_with("cfg") { attribute.list() } else { None };
            match (attribute.name(), list) {
                ("cfg", Some(list)) => {
                    let holds = Formula::any(vec![!condition, self.krate.cfg.condition(&list, 0)]);
                    inside.gate = inside.gate.and(holds, &attribute.written);
                    if !inside.gate.can_hold() {
                        return Err(attribute.written);
                    }
                }
                ("cfg_attr", Some(list)) => {
                    let holds = Formula::all(vec![condition, self.krate.cfg.condition(&list, 0)]);
                    if !matches!(holds, Formula::Is(false)) {
                        let conditional = attribute.conditional(&Rc::new(list));
                        pending.push_all(conditional.into_iter().rev().map(|it| (holds.clone(), it)));
                    }
                }
                _ => attributes.0.push((condition, attribute)),
            }
        }
        Ok((inside, attributes))
    }
}
