//! Roughly the memory that a copy takes, for the limits on expansion. The numbers are fixed, so that a file that is
//! within the limits stays so on every platform and in every release.

use super::{Collection, Definition, Kind, Value};

const DEFINITION: usize = 1888;
const ARGUMENT: usize = 224;
const CALL: usize = 184;
const VALUE: usize = 144;
const TAG: usize = 88;
const KEY: usize = 64;
const TEXT: usize = 24;

impl Value {
    pub(crate) fn bytes(&self) -> usize {
        let mut bytes = 0;
        self.walk(&mut |part| bytes += VALUE + own_bytes(&part.kind));
        bytes
    }
}

/// Without the values inside.
fn own_bytes(kind: &Kind) -> usize {
    match kind {
        Kind::Map(entries) | Kind::Collection(Collection { entries, .. }) => {
            entries.iter().map(|(key, _)| KEY + key.text.len()).sum()
        }
        Kind::Tagged(query) => TEXT + query.tag.len() + query.exclude.iter().map(|id| TEXT + id.len()).sum::<usize>(),
        Kind::Text(text) => text.len(),
        Kind::Reference(id, _) => id.len(),
        Kind::Abstract(text) | Kind::Constant(text) | Kind::Expression { code: text, .. } => text.len(),
        _ => 0,
    }
}

impl Definition {
    /// Roughly the memory that a copy of it takes, for [`reserve`](crate::ContainerBuilder::reserve).
    pub fn bytes(&self) -> usize {
        DEFINITION + self.inherited_bytes()
    }

    /// What it adds to each definition that inherits from it.
    pub(crate) fn inherited_bytes(&self) -> usize {
        let mut bytes = 0;
        for tag in &self.tags {
            bytes += TAG + tag.name().len();
            bytes += tag.attributes().map(|(key, value)| key.len() + value.bytes()).sum::<usize>();
        }
        for (key, value) in &self.bindings {
            bytes += key.text.len() + value.bytes();
        }
        for value in self.values() {
            bytes += ARGUMENT + value.bytes();
        }
        for call in &self.calls {
            bytes += CALL + call.method().len();
        }
        bytes
    }
}
