//! The half that runs in the application's build script.

mod listeners;
mod senders;
mod wiring;

use di_build::{Bundle, ContainerBuilder, Error, Phase};

/// Each listener has it at first. The pass then gives it `events.listener:TYPE` for each of its events.
const TAG: &str = "events.listener";
/// Lists the tags that stay with a service when it is decorated.
const BEHAVIOUR_TAGS: &str = "container.behavior_describing_tags";

/// Gives each dispatcher the listeners of its event.
#[derive(Clone, Copy, Debug)]
pub struct EventsBundle;

impl Bundle for EventsBundle {
    type Config = ();
    const KEY: &str = "events";
    const FOLDER: &str = env!("CARGO_MANIFEST_DIR");

    fn load(&self, (): (), container: &mut ContainerBuilder) -> Result<(), Error> {
        container.autoconfigure("crate::Listener").add_tag(TAG);
        container.autoconfigure("crate::AsyncListener").add_tag(TAG);
        // Before the rules are applied.
        container.add_pass_at(Phase::BeforeOptimization, 200, keep_tags_from_decorators);
        // After autowiring, which makes a dispatcher for each event that something sends.
        container.add_pass_at(Phase::Optimize, -100, wiring::add_listeners);
        Ok(())
    }
}

/// A service listens for itself, whatever wraps it.
fn keep_tags_from_decorators(container: &mut ContainerBuilder) -> Result<(), Error> {
    let mut tags: Vec<String> = Vec::new();
    if container.has_parameter(BEHAVIOUR_TAGS) {
        tags = container.parameter(BEHAVIOUR_TAGS)?.deserialize_into()?;
    }
    tags.push(TAG.to_owned());
    container.set_parameter(BEHAVIOUR_TAGS, tags);
    Ok(())
}
