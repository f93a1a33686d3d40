//! The ids and tags that the format gives a meaning.

/// The id under which Symfony injects the container itself.
pub const CONTAINER: &str = "service_container";
/// By this id any decorator means what it wraps.
pub const INNER: &str = ".inner";
/// The tag that marks a `stack` until it is resolved.
pub const STACK: &str = "container.stack";
/// The tag of a service that stands for a locator.
pub const LOCATOR: &str = "container.service_locator";
/// The parameter that lists the tags which say what a service does itself. They pass neither to its decorator nor from it.
pub const BEHAVIOUR_TAGS: &str = "container.behavior_describing_tags";
/// The tag that puts a service in the slice which its attribute `slice` names.
pub const SLICE: &str = "container.slice";
