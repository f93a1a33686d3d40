//! The service format in YAML: `stack`.

use di_source::{CollectVec, Entry, Kind as Plain, Value as Node};

use super::service::{KEYS, deprecation};
use super::shape::{flag, only_keys, wrong_shape};
use crate::model::definition::{Definition, Key, Value};
use crate::model::load::{Loader, Read};
use crate::model::text::Written;

impl Loader<'_> {
    pub(super) fn stack(&mut self, entry: &Entry, frames: &Node, template: &Definition) -> Read<()> {
        let block = entry.value();
        only_keys(block, "a stack", &["stack", "public", "deprecated"])?;
        let mut stack = Definition::at(entry.origin());
        stack.flags.public = block.get("public").map(|public| flag(public, "`public`")).transpose()?.flatten();
        stack.deprecation = block.get("deprecated").map(deprecation).transpose()?.flatten();
        let frames: Vec<(Key, &Node)> = match frames.kind() {
            Plain::List(items) => (0..).map(Key::Position).zip(items).collect_vec(),
            Plain::Map(map) => map.iter().map(|frame| (Key::Name(frame.key().into()), frame.value())).collect_vec(),
            _ => return Err(wrong_shape(frames, "`stack`", "a list of services, the outermost first")),
        };
        for (key, frame) in frames {
            stack.arguments.append(key, frame.origin(), self.frame(frame, template)?);
        }
        self.add_stack(&entry.key().into(), stack, template);
        Ok(())
    }

    fn frame(&mut self, frame: &Node, template: &Definition) -> Read<Value> {
        if let Some(target) = super::alias_target(frame)? {
            return Ok(Value::reference(target.text, &target.origin));
        }
        let short = match frame.kind() {
            Plain::Map(map) if map.len() == 1 => map.iter().find(|entry| !KEYS.contains(&entry.key())),
            _ => None,
        };
        let definition = match short {
            // `Type: [arguments]`
            Some(entry) => Definition {
                class: Some(Written::new(entry.key(), entry.origin())),
                arguments: self.arguments(entry.value())?,
                ..Definition::at(entry.origin())
            },
            None => self.definition(frame, frame.origin(), "a frame of a stack", KEYS),
        };
        Ok(self.add_frame(definition, template))
    }
}
