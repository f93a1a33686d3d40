//! A definition that stands for a locator.

use di_source::CollectVec;

use super::{Collection, Definition, Kind, Value};

impl Definition {
    /// Makes its first argument a map of lazy services, and returns the locator of those. `None` if that argument is
    /// no list or map.
    pub fn make_locator(&mut self) -> Option<Value> {
        let services = self.arguments.values().next().map_or(Kind::List(Vec::new()), |value| value.kind.clone());
        let mut locator = Collection { query: None, ..Collection::of(services, true)? };
        // Among keyed entries, one that has only its position goes by its id.
        let mut position = 0;
        for (key, service) in &mut locator.entries {
            if let Kind::Closure(inner) = &service.kind {
                *service = Value::clone(inner);
            }
            if let Some(id) = service.as_reference().filter(|_| *key.text == position.to_string()) {
                key.text = id.into();
                position += 1;
            }
        }
        let closure = |service: &Value| Value::new(Kind::Closure(Box::new(service.clone())), &service.origin);
        let closures = locator.entries.iter().map(|(key, service)| (key.clone(), closure(service)));
        self.arguments = [Value::new(Kind::Map(closures.collect_vec()), &self.origin)].into();
        Some(Value::new(Kind::Collection(locator), &self.origin))
    }
}
