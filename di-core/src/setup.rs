//! What `build()` works out before it constructs anything: which services remain needed after substitutions and
//! choices, and the values that they take at run time.

use std::any::Any;
use std::str::FromStr;
use std::sync::Arc;

use di_env::Sources;
use di_env::settings::{Loaded, Merged};
use serde::de::DeserializeOwned;

use crate::Error;
use crate::input::parsed::Parser;
use crate::input::{self, Data, Pantry, Purpose};
use crate::settings::AllLoaded;
use crate::slice::SliceWiring;
use crate::wiring::{Choice, Node, Role, Wiring};

/// The state that [`Setup::resolve`] leaves.
#[derive(Default)]
pub struct Setup {
    substituted: Vec<usize>,
    needed: Vec<bool>,
    /// `None` for an input that nothing needs; a fault is its messages.
    values: Vec<Option<Result<Data, Vec<String>>>>,
    has_faults: bool,
    settings: AllLoaded,
}

impl Setup {
    /// Notes that a service has a substitute.
    pub fn substitute(&mut self, node: usize) {
        self.substituted.push(node);
    }

    /// Notes the substitute of a settings service, which is then not loaded.
    pub fn substitute_settings<T: Any + Send + Sync>(&mut self, position: usize, settings: &Arc<T>) {
        self.settings.substitute(position, settings.clone());
    }

    /// The service, if it is built and no substitute. Only such a one is started and run.
    pub fn own<T: Clone>(&self, node: usize, service: Option<&T>) -> Option<T> {
        service.filter(|_| self.owns(node)).cloned()
    }

    /// Whether it has no substitute.
    pub fn owns(&self, node: usize) -> bool {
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

    /// Loads the settings and reads the values that are still needed. It reports all faults but those of variables
    /// behind a handle.
    pub fn resolve(&mut self, wiring: &Wiring, sources: Sources) -> Result<(), Error> {
        let has_slices = || wiring.with_role(Role::Member).next().is_some();
        if wiring.inputs.is_empty() && wiring.settings.is_none() && self.substituted.is_empty() && !has_slices() {
            return Ok(());
        }
        self.resolve_from(wiring, wiring.with_role(Role::Root).collect(), true, sources)
    }

    /// Like [`resolve`](Self::resolve), for one slice alone.
    pub fn resolve_slice(&mut self, wiring: &Wiring, slice: &SliceWiring, sources: Sources) -> Result<(), Error> {
        self.resolve_from(wiring, slice.roots.to_vec(), slice.has_settings, sources)
    }

    fn resolve_from(
        &mut self,
        wiring: &Wiring,
        mut roots: Vec<usize>,
        has_settings: bool,
        sources: Sources,
    ) -> Result<(), Error> {
        let of_files = self.read(wiring, roots.clone(), has_settings, sources);
        roots.extend(wiring.with_role(Role::Root).chain(wiring.with_role(Role::Eager)).filter(|&it| self.needed[it]));
        // A value without variables is wrong wherever the program runs, so no handle puts that off.
        let fixed = (0..wiring.inputs.len()).filter(|&input| !wiring.inputs[input].has_variables());
        Error::gather(of_files.into_iter().map(Error::refused).chain(self.check(wiring, roots, fixed).err()))
    }

    /// Like [`resolve`](Self::resolve), with every fault. Returns the merged settings, for people.
    pub fn rehearse(&mut self, wiring: &Wiring, sources: Sources) -> Result<String, Error> {
        let roots = wiring.with_role(Role::Root).chain(wiring.with_role(Role::Member)).collect();
        let of_files = self.read(wiring, roots, true, sources);
        Error::gather(of_files.into_iter().map(Error::refused).chain(self.check_all().err()))?;
        Ok(self.settings.text())
    }

    /// Returns the faults of `.env` files and of settings.
    fn read(&mut self, wiring: &Wiring, mut pending: Vec<usize>, has_settings: bool, sources: Sources) -> Vec<String> {
        let variables = sources.open();
        let mut faults: Vec<String> = variables.faults().iter().map(ToString::to_string).collect();
        self.values.resize_with(wiring.inputs.len(), || None);
        self.needed = vec![false; wiring.nodes.len()];
        // Any variable may be in a file that can't be read.
        if variables.faults().iter().any(|fault| fault.line.is_none()) {
            return faults;
        }
        if let Some(settings) = wiring.settings.as_ref().filter(|_| has_settings) {
            faults.extend(settings.load(&mut self.settings, &variables));
        }

        while let Some(index) = pending.pop() {
            if std::mem::replace(&mut self.needed[index], true) || !self.owns(index) {
                continue;
            }
            let node = &wiring.nodes[index];
            for &input in node.inputs {
                let value =
                    self.read_input(wiring, node, input, &Pantry { variables: &variables, settings: &self.settings.0 });
                self.has_faults |= value.is_err();
                self.values[input] = Some(value);
            }
            pending.extend(self.built_first(node).chain(node.handles.iter().copied()));
        }
        faults
    }

    fn read_input(
        &self,
        wiring: &Wiring,
        node: &Node,
        position: usize,
        pantry: &Pantry<'_>,
    ) -> Result<Data, Vec<String>> {
        let input = &wiring.inputs[position];
        let has_failed = |&other: &usize| {
            let is_argument = wiring.inputs[other].purpose != Purpose::Limit;
            is_argument && matches!(self.values[other], Some(Err(_))) && wiring.inputs[other].has_source_of(input)
        };
        // A node's limits come after its arguments.
        if input.purpose == Purpose::Limit && node.inputs.iter().any(has_failed) {
            return Err(Vec::new());
        }
        let choice = node.choice.as_ref().filter(|choice| choice.input == position && !choice.has_otherwise);
        let cases: Option<Vec<&str>> = choice.map(|choice| choice.cases.iter().map(|(name, _)| *name).collect());
        input.read(pantry, cases.as_deref())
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

    /// A second instance of a setting that isn't `Clone`.
    pub fn copied<T>(&self, position: usize, copy: impl FnOnce(Option<&dyn Merged>) -> Option<T>) -> T {
        copy(self.settings(position).merged.as_deref()).expect("a copy is tried before its service is built")
    }

    fn settings(&self, position: usize) -> &Loaded {
        self.settings.0[position].as_ref().expect("settings are loaded before any service is built")
    }

    /// A settings service, which `build()` has loaded.
    pub fn shared_settings<T: Any + Send + Sync>(&self, position: usize) -> Arc<T> {
        let value = Arc::clone(&self.settings(position).value);
        value.downcast().expect("generated code names the type that it has loaded")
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
        let name = input::convert::<String>(self.data(choice.input)?).ok();
        let named = choice.cases.iter().position(|(case, _)| Some(*case) == name.as_deref());
        named.or_else(|| choice.has_otherwise.then(|| choice.cases.len() - 1))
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
