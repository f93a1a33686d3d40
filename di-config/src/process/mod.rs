//! The three steps: normalize each layer, merge the layers, finalize the result.
//!
//! No step stops at a fault. It reports it and goes on with a faulty value, which later steps pass over.
//! Until the last step, a list is a map with the keys `0`, `1`, …

mod checks;
mod faults;
mod finalize;
mod inside;
pub(crate) mod limits;
mod merge;
mod normalize;
mod processed;
mod replacing;
pub(crate) mod secrets;

use std::collections::HashSet;

use di_source::{CollectVec, MASK, PushAll};
pub use processed::Processed;

use crate::tree::spec::{Collection, Shape, Spec, Timing};
use crate::value::TreeValue;
use crate::{Diagnostic, Error, Kind, Map, Origin, Tree, Value};

#[derive(Default)]
pub struct Options<'a> {
    pub is_placeholder: Option<&'a dyn Fn(&str) -> bool>,
    /// Lets a message name the variable that would set a key.
    pub variable_prefix: Option<&'a str>,
    /// Whether a layer reads the settings' own variables.
    pub has_variables: bool,
    /// What reading the layers has found.
    pub warnings: &'a [Diagnostic],
    /// A layer couldn't be read, and may hold what seems to be missing.
    pub is_incomplete: bool,
}

struct Run<'a> {
    options: &'a Options<'a>,
    faults: Vec<Diagnostic>,
    warnings: Vec<Diagnostic>,
    /// Counts what was left unchecked too, so that no validation function sees half a value.
    gaps: usize,
    limits: Vec<limits::Limits>,
    exposure: secrets::Exposure,
    /// The entries that were written as `{ name: …, value: … }` and so are only their `value` child.
    bare_values: HashSet<(*const Collection, String)>,
}

/// Where in the tree a step is.
#[derive(Clone)]
struct At {
    path: String,
    is_secret: bool,
    is_build_time: bool,
    /// It is a secret map, whose keys are as secret as its values.
    hides_keys: bool,
}

impl Tree {
    /// Normalizes each layer, merges them so that later ones win, and then adds defaults and checks the result.
    ///
    /// # Errors
    ///
    /// Every fault that doesn't follow from another.
    pub fn process(&self, layers: impl IntoIterator<Item = Value>) -> Result<Processed, Error> {
        run(self, layers.into_iter().collect_vec(), &Options::default())
    }

    /// Like [`process`](Self::process), where some text stands for a value that is only known at run time.
    ///
    /// Such text passes unchecked through a [`dynamic`](crate::Node::dynamic) node, and through a string, scalar or variable
    /// node that has no validation and isn't [`build_time`](crate::Node::build_time).
    ///
    /// # Errors
    ///
    /// As for `process`, and a placeholder anywhere else.
    pub fn process_with_placeholders(
        &self,
        layers: impl IntoIterator<Item = Value>,
        is_placeholder: impl Fn(&str) -> bool,
    ) -> Result<Processed, Error> {
        let options = Options { is_placeholder: Some(&is_placeholder), ..Options::default() };
        run(self, layers.into_iter().collect_vec(), &options)
    }
}

pub fn run(tree: &Tree, layers: Vec<Value>, options: &Options<'_>) -> Result<Processed, Error> {
    let (mut run, value) = Run::through(tree, layers, options);
    if !run.faults.is_empty() {
        // A variable that was nearly right may be why a setting is missing.
        run.faults.push_all(options.warnings.iter().cloned());
        return Err(run.faults.into_iter().collect());
    }
    run.warnings.push_all(options.warnings.iter().cloned());
    Ok(Processed::new(tree.name.clone(), value, run.warnings, run.limits))
}

/// The merged values, whatever their faults.
pub fn outline(tree: &Tree, layers: Vec<Value>) -> Value {
    Run::through(tree, layers, &Options::default()).1
}

impl<'a> Run<'a> {
    fn through(tree: &Tree, layers: Vec<Value>, options: &'a Options<'a>) -> (Self, Value) {
        let layers = layers.into_iter().map(replacing::noted).collect_vec();
        let mut run = Run {
            options,
            faults: Vec::new(),
            warnings: Vec::new(),
            gaps: 0,
            limits: Vec::new(),
            exposure: secrets::Exposure::new(&tree.root, &layers),
            bare_values: HashSet::new(),
        };
        let root = &tree.root;
        let at = At { path: tree.name.clone(), is_secret: false, is_build_time: false, hides_keys: false }.within(root);

        let mut merged = matches!(root.shape, Shape::Section(_) | Shape::Collection(_)).then(Value::empty_map);
        for layer in layers {
            if layer.is_null() && merged.is_none() {
                continue;
            }
            let layer = run.normalize(root, &at, layer);
            merged = Some(match merged {
                Some(earlier) => run.merge(root, &at, earlier, layer),
                None => layer,
            });
        }
        let value = match merged {
            Some(value) => run.finalize(root, &at, &value.origin().clone(), value),
            None => run.fill(root, &at, &Origin::default()),
        };
        run.exposure.withhold_the_unknown();
        (run, value.unwrap_or_else(|| ().into()))
    }

    /// Records a fault, and gives the value to go on with.
    fn fail(&mut self, fault: Diagnostic) -> Value {
        let stand_in = Value::faulty(fault.labels().first().map_or(&Origin::default(), |label| label.origin()));
        self.faults.push(fault);
        self.gaps += 1;
        stand_in
    }

    fn is_placeholder(&self, text: &str) -> bool {
        self.options.is_placeholder.is_some_and(|is_placeholder| is_placeholder(text))
    }

    fn item_spec<'s>(&self, collection: &'s Collection, key: &str) -> &'s Spec {
        let bare = collection.item.child("value").filter(|_| self.bare_values.contains(&(collection, key.to_owned())));
        bare.unwrap_or(&collection.item)
    }
}

impl At {
    fn key(&self, key: &str) -> Self {
        let key = if self.hides_keys { MASK } else { key };
        let path = if self.path.is_empty() { key.to_owned() } else { format!("{}.{key}", self.path) };
        Self { path, hides_keys: false, ..*self }
    }

    fn within(mut self, spec: &Spec) -> Self {
        self.is_secret |= spec.is_secret;
        self.hides_keys = self.is_secret && matches!(&spec.shape, Shape::Collection(it) if it.is_keyed);
        self.is_build_time |= spec.timing == Timing::BuildTime;
        self
    }

    fn child(&self, key: &str, spec: &Spec) -> Self {
        self.key(key).within(spec)
    }
}

/// The entries of a map, or of a list under their positions.
fn entries(value: Value) -> Map {
    match value.into_kind() {
        Kind::Map(map) => map,
        Kind::List(items) => {
            let mut map = Map::default();
            for (position, item) in items.into_iter().enumerate() {
                map.insert(position.to_string(), item.origin().clone(), item);
            }
            map
        }
        _ => Map::default(),
    }
}

fn is_sequence(map: &Map) -> bool {
    map.iter().enumerate().all(|(position, entry)| index(entry.key()) == Some(position))
}

fn index(key: &str) -> Option<usize> {
    key.parse().ok().filter(|number: &usize| number.to_string() == key)
}

/// A variable's name has neither case nor dashes, so it matches a key that differs only in those.
pub fn matching_key<'k>(wanted: &str, origin: &Origin, keys: impl Iterator<Item = &'k str>) -> Option<String> {
    origin.variable()?;
    let folded = |key: &str| key.to_lowercase().replace(['-', '.'], "_");
    let candidates: Vec<&str> = keys.filter(|key| folded(key) == folded(wanted)).collect_vec();
    candidates.iter().find(|key| **key == wanted).or(candidates.first()).map(|key| (*key).to_owned())
}
