//! What a child takes from its `parent`.

use di_source::{Diagnostic, PushAll};

use super::Registry;
use crate::model::codes;
use crate::model::definition::{Argument, Call, Definition, Flags, Key};
use crate::model::fault::{Diagnostics, Reported};
use crate::model::text::Id;

impl Registry {
    /// `id` is the stored id of a definition.
    pub fn merge_parent(&mut self, id: &Id, diagnostics: &mut Diagnostics) -> Result<(), Reported> {
        let Some(wanted) = self.definitions[id].parent.take() else { return Ok(()) };
        let Some((parent_id, parent)) = self.follow(&wanted.text) else {
            return Err(diagnostics.error(self.unknown_service(&format!("`{id}` has the parent"), &wanted)));
        };
        let parent = Definition { class: parent.class_or_id(parent_id), ..parent.clone() };
        self.copies.spend(parent.inherited_bytes(), &wanted.origin, diagnostics)?;
        inherit(id, &mut self.definitions[id], &parent);
        Ok(())
    }
}

pub fn inherit(id: &Id, child: &mut Definition, parent: &Definition) {
    // A rule that fits a parent fits its child too, and must still call only once.
    let is_inherited = |call: &Call| parent.calls.iter().any(|it| it.is_from_rule && it.origin() == call.origin());
    child.calls.retain(|call| !call.is_from_rule || !is_inherited(call));
    child.inherit_setup(parent);
    child.class = child.class_or_id(id).or_else(|| parent.class.clone());
    child.is_split |= parent.is_split;
    child.signature = child.signature.take().or_else(|| parent.signature.clone());
    child.deprecation = child.deprecation.take().or_else(|| parent.deprecation.clone());
    // The parent counts for more than the `_defaults` of the child's file.
    let public = Some(parent.is_public());
    child.defaults = Flags { public, shared: None, autoconfigure: None, ..parent.flags() }.or(child.defaults);
    child.faults.if_generated.push_all(parent.faults.if_generated.iter().cloned());
    child.faults.fatal = child.faults.fatal.take().or_else(|| parent.faults.fatal.clone());

    let own = std::mem::replace(&mut child.arguments, parent.arguments.clone()).given;
    child.arguments.given.iter_mut().for_each(|argument| argument.inherited += 1);
    for argument in own {
        match argument.key {
            Key::Position(written) => {
                child.faults.if_used.push_all(moved_position(&argument, written, child.arguments.next_position()));
                child.arguments.push(argument.value);
            }
            Key::Replace(position) => child.arguments.set(Key::Position(position), &argument.origin, argument.value),
            name => child.arguments.set(name, &argument.origin, argument.value),
        }
    }
}

/// On a child, a key that is a number only counts its own arguments.
fn moved_position(argument: &Argument, written: usize, actual: usize) -> Option<Diagnostic> {
    let is_key = argument.origin.text() == Some(&written.to_string()) && argument.origin != argument.value.origin;
    (is_key && written != actual).then(|| {
        Diagnostic::warning(codes::NO_EFFECT, format!("this argument goes to position {actual}, not {written}"))
            .at(&argument.origin, "a child's arguments follow its parent's")
            .help(format!("for position {written}, write `index_{written}` in YAML, or `index=\"{written}\"` in XML"))
    })
}
