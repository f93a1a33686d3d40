//! What a `select` chooses among.

use di_source::Origin;

use super::{Definition, Value};
use crate::model::text::Written;

#[derive(Clone, Debug)]
pub(crate) struct Select {
    pub selector: Value,
    pub cases: Vec<(Written, Value)>,
    pub otherwise: Option<Value>,
}

impl Select {
    /// Its cases, and then `otherwise`.
    pub fn outcomes(&self) -> impl Iterator<Item = &Value> {
        self.cases.iter().map(|(_, case)| case).chain(&self.otherwise)
    }
}

impl Definition {
    /// Makes it stand for the case that `selector` names at run time, or else for `otherwise`. Each is a reference, or null.
    #[track_caller]
    pub fn set_select(&mut self, selector: &str, cases: Vec<(&str, Value)>, otherwise: Option<Value>) -> &mut Self {
        let origin = Origin::caller();
        let mut select = Select {
            selector: Value::from(selector).placed(&origin),
            cases: Vec::new(),
            otherwise: otherwise.map(|value| value.placed(&origin)),
        };
        for (name, value) in cases {
            select.cases.push((Written::new(name, &origin), value.placed(&origin)));
        }
        self.select = Some(select);
        self
    }
}
