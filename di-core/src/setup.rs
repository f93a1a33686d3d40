//! What `build()` works out before it constructs anything: which services remain needed after substitutions and
//! choices, and the values that they take at run time.

use std::str::FromStr;

use serde::de::DeserializeOwned;

use crate::Error;
use crate::input::parsed::Parser;
use crate::input::{self, Data, EnvSources, Input};

/// The graph, as far as `build()` needs it. Nodes and inputs are named by position.
pub struct Wiring {
    /// The services.
    pub nodes: &'static [Node],
    /// The values that are read at run time.
    pub inputs: &'static [Input],
}

/// One service of a [`Wiring`].
pub struct Node {
    /// Why it might be built.
    pub role: Role,
    /// The services that it builds first.
    pub needs: &'static [usize],
    /// The services behind its handles.
    pub handles: &'static [usize],
    /// Its run-time values.
    pub inputs: &'static [usize],
    /// Its cases, if it is a `select`.
    pub choice: Option<Choice>,
}

/// Why a service might be built.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Role {
    /// For its own sake: it is public, or eager with no user.
    Root,
    /// In `build()`, as long as a user remains.
    Eager,
    /// For its users.
    Dependency,
}

/// A `select`.
pub struct Choice {
    /// The input that names the case.
    pub input: usize,
    /// Each case and its service, if it has one.
    pub cases: &'static [(&'static str, Option<usize>)],
}

/// The state that [`Setup::resolve`] leaves.
#[derive(Default)]
pub struct Setup {
    substituted: Vec<usize>,
    needed: Vec<bool>,
    /// `None` for an input that nothing needs; a fault is its messages.
    values: Vec<Option<Result<Data, Vec<String>>>>,
    has_faults: bool,
}

impl Setup {
    /// Notes that a service has a substitute.
    pub fn substitute(&mut self, node: usize) {
        self.substituted.push(node);
    }

    /// The service, if it is built and no substitute. Only such a one is started and shut down.
    pub fn own<T: Clone>(&self, node: usize, service: Option<&T>) -> Option<T> {
        service.filter(|_| self.owns(node)).cloned()
    }

    fn owns(&self, node: usize) -> bool {
        !self.substituted.contains(&node)
    }

    /// Whether anything can still lead to this service.
    #[inline]
    pub fn needs(&self, node: usize) -> bool {
        self.needed.get(node).copied().unwrap_or(true)
    }

    /// Whether each `(node, is_built)` is built, or never will be.
    pub fn are_built(&self, nodes: &[(usize, bool)]) -> bool {
        nodes.iter().all(|&(node, is_built)| is_built || !self.needs(node))
    }

    /// Reads the values that are still needed, and reports all faults but those of variables behind a handle.
    pub fn resolve(&mut self, wiring: &Wiring, sources: EnvSources) -> Result<(), Error> {
        if wiring.inputs.is_empty() && self.substituted.is_empty() {
            return Ok(());
        }
        let variables = sources.open()?;
        let with_role = |role| (0..wiring.nodes.len()).filter(move |&node| wiring.nodes[node].role == role);
        self.values.resize_with(wiring.inputs.len(), || None);
        self.needed = vec![false; wiring.nodes.len()];

        let mut pending: Vec<usize> = with_role(Role::Root).collect();
        while let Some(index) = pending.pop() {
            if std::mem::replace(&mut self.needed[index], true) || !self.owns(index) {
                continue;
            }
            let node = &wiring.nodes[index];
            for &input in node.inputs {
                let cases = node.choice.as_ref().filter(|choice| choice.input == input).map(|choice| choice.cases);
                let value = wiring.inputs[input].read(&variables, cases);
                self.has_faults |= value.is_err();
                self.values[input] = Some(value);
            }
            pending.extend(self.built_first(node).chain(node.handles.iter().copied()));
        }
        let at_once = with_role(Role::Root).chain(with_role(Role::Eager).filter(|&node| self.needed[node]));
        // A value without variables is wrong wherever the program runs, so no handle puts that off.
        let fixed = (0..wiring.inputs.len()).filter(|&input| !wiring.inputs[input].has_variables());
        self.check(wiring, at_once, fixed)
    }

    /// Reports the faults that would stop a handle from building this service.
    #[inline]
    pub fn require(&self, wiring: &Wiring, node: usize) -> Result<(), Error> {
        self.check(wiring, [node], [])
    }

    /// Reports every fault.
    pub fn check_all(&self) -> Result<(), Error> {
        self.report(0..self.values.len())
    }

    /// A value that has passed one of the checks above.
    pub fn value<T: DeserializeOwned>(&self, input: usize) -> T {
        let value = self.data(input).and_then(|data| input::convert(data).ok());
        value.expect("a value is checked before its service is built")
    }

    /// Like [`value`](Self::value), for a type that has only `FromStr`.
    pub fn parsed<T: FromStr, V>(&self, input: usize, parser: Parser<T, V>) -> V {
        let value = self.data(input).and_then(|data| parser(data, |_| Error::refused("it doesn't parse")).ok());
        value.expect("a value is checked before its service is built")
    }

    /// The position of the chosen case.
    pub fn case(&self, wiring: &Wiring, node: usize) -> usize {
        let choice = wiring.nodes[node].choice.as_ref();
        choice.and_then(|choice| self.chosen(choice)).expect("a choice is checked before its service is built")
    }

    fn data(&self, input: usize) -> Option<&Data> {
        self.values[input].as_ref()?.as_ref().ok()
    }

    fn chosen(&self, choice: &Choice) -> Option<usize> {
        let name: String = input::convert(self.data(choice.input)?).ok()?;
        choice.cases.iter().position(|(case, _)| *case == name)
    }

    fn built_first(&self, node: &Node) -> impl Iterator<Item = usize> + use<> {
        let chosen = node.choice.as_ref().and_then(|choice| choice.cases[self.chosen(choice)?].1);
        node.needs.iter().copied().chain(chosen)
    }

    /// Reports the faults in the inputs of these services and their dependencies, and in the further inputs.
    fn check(
        &self,
        wiring: &Wiring,
        from: impl IntoIterator<Item = usize>,
        further: impl IntoIterator<Item = usize>,
    ) -> Result<(), Error> {
        if !self.has_faults {
            return Ok(());
        }
        let (mut pending, mut inputs): (Vec<usize>, Vec<usize>) =
            (from.into_iter().collect(), further.into_iter().collect());
        let mut seen = vec![false; wiring.nodes.len()];
        while let Some(index) = pending.pop() {
            if !std::mem::replace(&mut seen[index], true) && self.owns(index) {
                inputs.extend(wiring.nodes[index].inputs);
                pending.extend(self.built_first(&wiring.nodes[index]));
            }
        }
        inputs.sort_unstable();
        inputs.dedup();
        self.report(inputs)
    }

    fn report(&self, inputs: impl IntoIterator<Item = usize>) -> Result<(), Error> {
        let faults = inputs.into_iter().filter_map(|input| self.values[input].as_ref()?.as_ref().err());
        Error::gather(faults.flatten().map(Error::refused))
    }
}
