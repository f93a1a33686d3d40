//! The compiler passes, and their order.

mod apply_attributes;
mod apply_instanceof;
mod autowire;
mod check_bindings;
mod remove_unused;
mod resolve_decorators;
mod resolve_locators;
mod resolve_parameters;
mod resolve_parents;
mod resolve_references;
mod resolve_stacks;
mod resolve_tagged;

use std::rc::Rc;

pub use autowire::resolutions;

use crate::bundle::Owner;
use crate::{ContainerBuilder, Error};

/// A step that reads and rewrites the definitions before the container is generated.
///
/// ```
/// use di_build::{CompilerPass, ContainerBuilder, Error, Reference};
///
/// struct Transports;
///
/// impl CompilerPass for Transports {
///     fn process(&self, container: &mut ContainerBuilder) -> Result<(), Error> {
///         for tagged in container.find_tagged("transport") {
///             let alias: String = tagged.attribute("alias")?;
///             container.definition_mut("chain")?.add_call("add", (alias, Reference::new(tagged.id())));
///         }
///         Ok(())
///     }
/// }
/// ```
///
/// A function with the signature of `process`, without `self`, is a pass too.
pub trait CompilerPass {
    /// Does the work.
    ///
    /// # Errors
    ///
    /// An error stops the build after this phase. To report a fault and go on, use [`ContainerBuilder::report`].
    fn process(&self, container: &mut ContainerBuilder) -> Result<(), Error>;
}

impl<F: Fn(&mut ContainerBuilder) -> Result<(), Error>> CompilerPass for F {
    fn process(&self, container: &mut ContainerBuilder) -> Result<(), Error> {
        self(container)
    }
}

/// When a pass runs. The phases run in this order.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub enum Phase {
    /// Definitions are as written. Stacks, attributes and `_instanceof` are applied at priority 100.
    BeforeOptimization,
    /// Parents, parameters, decorators, autowiring and tagged collections are resolved at priority 0.
    Optimize,
    /// Everything is resolved, and nothing is removed yet.
    BeforeRemoving,
    /// Abstract and unused private services are removed at priority 0.
    Remove,
    /// Only what the container will have is left.
    AfterRemoving,
}

impl Phase {
    pub(crate) const ALL: [Self; 5] =
        [Self::BeforeOptimization, Self::Optimize, Self::BeforeRemoving, Self::Remove, Self::AfterRemoving];
}

#[derive(Clone)]
pub struct Scheduled {
    pub name: &'static str,
    pub phase: Phase,
    pub priority: i32,
    pub pass: Rc<dyn CompilerPass>,
    pub is_built_in: bool,
    /// The bundle that added it.
    pub owner: Option<Owner>,
}

/// A built-in pass reports its faults and marks what they spoil, so that the others can go on.
type BuiltIn = fn(&mut ContainerBuilder);

const ORDER: &[(Phase, i32, &str, BuiltIn)] = &[
    (Phase::BeforeOptimization, 100, "resolve_stacks", resolve_stacks::run),
    (Phase::BeforeOptimization, 100, "apply_attributes", apply_attributes::run),
    (Phase::BeforeOptimization, 100, "apply_instanceof", apply_instanceof::run),
    (Phase::Optimize, 0, "resolve_parents", resolve_parents::run),
    (Phase::Optimize, 0, "resolve_parameters", resolve_parameters::run),
    (Phase::Optimize, 0, "resolve_decorators", resolve_decorators::run),
    (Phase::Optimize, 0, "autowire", autowire::run),
    // Attributes and `bind` have brought new values.
    (Phase::Optimize, 0, "resolve_parameters", resolve_parameters::run),
    (Phase::Optimize, 0, "resolve_tagged", resolve_tagged::run),
    (Phase::Optimize, 0, "resolve_references", resolve_references::run),
    (Phase::Optimize, 0, "resolve_locators", resolve_locators::run),
    (Phase::Remove, 0, "check_bindings", check_bindings::run),
    (Phase::Remove, 0, "remove_unused", remove_unused::run),
];

pub fn built_in() -> Vec<Scheduled> {
    let schedule = |&(phase, priority, name, run): &(Phase, i32, &'static str, BuiltIn)| {
        let pass = move |container: &mut ContainerBuilder| {
            run(container);
            Ok(())
        };
        Scheduled { name, phase, priority, pass: Rc::new(pass), is_built_in: true, owner: None }
    };
    ORDER.iter().map(schedule).collect()
}

/// Runs the built-in passes of [`Phase::Optimize`]. Each leaves alone what it has done before.
pub fn wire(container: &mut ContainerBuilder) {
    ORDER.iter().filter(|(phase, ..)| *phase == Phase::Optimize).for_each(|(.., run)| run(container));
}
