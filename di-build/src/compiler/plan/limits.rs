//! Has `build()` check a run-time value against the `min`, `max` and `not_empty` of the bundle's setting that it is for.

use di_index::Ty;
use di_source::{Kind as Plain, PushAll, Value as Node};

use super::parts::{Input, Maker, Purpose};
use super::{Planned, Planner, float, integer};
use crate::compiler::code::{Code, code};
use crate::model::definition::Definition;
use crate::model::limits::Limits;

impl Planner<'_> {
    /// The checks belong to the services that get the value, so one that isn't built demands nothing.
    pub(super) fn add_limits(&mut self, definition: &Definition) -> Planned<()> {
        for limits in &self.registry.limits {
            let mut is_concerned = false;
            definition.walk_values(|value| is_concerned |= limits.concern(value, definition));
            if is_concerned {
                let input = self.input_of(self.formula(&limits.value, 0)?, &limits.value, &Ty::UNIT)?;
                let (maker, type_name) = (Maker::Tests(tests(limits)), limits.setting.clone());
                self.check_defaults_within(limits);
                self.add_input(Input { maker, type_name, purpose: Purpose::Limit, ..input });
            }
        }
        Ok(())
    }
}

fn tests(limits: &Limits) -> Vec<Code> {
    let (min, max) = (bound(limits.min.as_ref()), bound(limits.max.as_ref()));
    let mut tests = Vec::new();
    tests.push_all(limits.min.as_ref().or(limits.max.as_ref()).map(|either| match either.kind() {
        Plain::String(_) => code!(di::limits::duration(data, #min, #max)),
        _ => code!(di::limits::number(data, #min, #max)),
    }));
    tests.push_all(limits.is_not_empty.then(|| code!(di::limits::not_empty(data))));
    tests
}

fn bound(limit: Option<&Node>) -> Code {
    let literal = match limit.map(Node::kind) {
        Some(Plain::Int(number)) => integer(*number, "i128"),
        Some(Plain::Float(number)) => float(*number, "f64"),
        Some(Plain::String(text)) => code!(#text),
        _ => return code!(None),
    };
    code!(Some(#literal))
}
