//! A crate's public constructors, as rustdoc sees them. The index has no say in what counts.

use std::collections::{HashSet, VecDeque};

use serde_json::Value;

/// A public function without `self` that returns its own type.
pub struct Constructor {
    /// A public path to the type.
    pub class: String,
    pub name: String,
}

pub fn constructors(name: &str, documentation: &Value) -> Vec<Constructor> {
    let item = |id: &Value| &documentation["index"][id.to_string()];
    let mut pending = VecDeque::from([(item(&documentation["root"]), name.to_owned())]);
    let (mut seen, mut found) = (HashSet::new(), Vec::new());
    while let Some((next, path)) = pending.pop_front() {
        if !seen.insert(next["id"].to_string()) {
            continue;
        }
        for child in list(&next["inner"]["module"]["items"]).iter().map(item) {
            let import = &child["inner"]["use"];
            match child["name"].as_str().or(import["name"].as_str()) {
                _ if import["is_glob"] == true => pending.push_back((item(&import["id"]), path.clone())),
                Some(name) if import.is_object() => pending.push_back((item(&import["id"]), format!("{path}::{name}"))),
                Some(name) => pending.push_back((child, format!("{path}::{name}"))),
                None => {}
            }
        }
        let impls = ["struct", "enum"].into_iter().flat_map(|kind| list(&next["inner"][kind]["impls"]));
        let inherent = impls.map(|id| &item(id)["inner"]["impl"]).filter(|block| block["trait"].is_null());
        for member in inherent.flat_map(|block| list(&block["items"])).map(item) {
            let signature = &member["inner"]["function"]["sig"];
            if signature["inputs"][0][0] != "self" && mentions(&signature["output"], &next["id"]) {
                found.push(Constructor { class: path.clone(), name: member["name"].as_str().unwrap().to_owned() });
            }
        }
    }
    found
}

fn mentions(ty: &Value, id: &Value) -> bool {
    match ty {
        Value::Object(_) if ty["generic"] == "Self" || ty["id"] == *id => true,
        Value::Object(parts) => parts.values().any(|part| mentions(part, id)),
        _ => list(ty).iter().any(|part| mentions(part, id)),
    }
}

fn list(value: &Value) -> &[Value] {
    value.as_array().map_or(&[], Vec::as_slice)
}
