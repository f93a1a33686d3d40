//! The layers of one load as they are read, with their faults.

use di_source::{CollectVec, PushAll, discretion};

use crate::process::{self, Options};
use crate::typed::derived::chosen;
use crate::value::TreeValue;
use crate::{Diagnostic, Error, Processed, Tree, Value};

pub struct Layers<'a> {
    pub(super) tree: &'a Tree,
    pub(super) values: Vec<Layer>,
    pub(super) faults: Vec<Diagnostic>,
    pub(super) warnings: Vec<Diagnostic>,
    pub(super) prefix: Option<String>,
    pub(super) has_variables: bool,
    /// A source has a fault that is reported elsewhere.
    pub is_incomplete: bool,
}

pub(super) struct Layer {
    pub value: Value,
    /// It counts only if the other layers choose these variants. Each is the keys of an enum, and then a name.
    variants: Vec<Vec<String>>,
}

impl<'a> Layers<'a> {
    pub fn new(tree: &'a Tree) -> Self {
        let (values, faults, warnings) = (Vec::new(), Vec::new(), Vec::new());
        Self { tree, values, faults, warnings, prefix: None, has_variables: false, is_incomplete: false }
    }

    pub fn add(&mut self, read: Result<Value, Error>) {
        match read {
            Ok(value) if value.is_null() => {}
            Ok(value) => self.values.push(Layer { value, variants: Vec::new() }),
            Err(error) if self.tree.root.has_secrets() => {
                self.faults.push_all(error.into_iter().map(discretion::without_content));
            }
            Err(error) => self.faults.push_all(error),
        }
    }

    /// `REDIS_URL` must not choose the variant `redis`. `variants` are the positions of such names among the keys.
    pub(super) fn add_for_variants(&mut self, value: Value, keys: &[String], variants: &[usize]) {
        self.values.push(Layer { value, variants: variants.iter().map(|&at| keys[..=at].to_vec()).collect_vec() });
    }

    pub fn process(mut self) -> Result<Processed, Error> {
        if self.values.iter().any(|layer| !layer.variants.is_empty()) {
            let certain = self.values.iter().filter(|layer| layer.variants.is_empty());
            let outline = process::outline(self.tree, certain.map(|layer| layer.value.clone()).collect_vec());
            self.values.retain(|layer| layer.variants.iter().all(|keys| has_variant(&outline, keys)));
        }
        let options = Options {
            variable_prefix: self.prefix.as_deref(),
            has_variables: self.has_variables,
            warnings: &self.warnings,
            is_incomplete: self.is_incomplete || !self.faults.is_empty(),
            ..Options::default()
        };
        match process::run(self.tree, self.values.into_iter().map(|layer| layer.value).collect_vec(), &options) {
            Ok(processed) if self.faults.is_empty() => Ok(processed),
            outcome => Err(self.faults.into_iter().chain(outcome.err().into_iter().flatten()).collect()),
        }
    }
}

fn has_variant(merged: &Value, keys: &[String]) -> bool {
    let Some((variant, above)) = keys.split_last() else { return false };
    above.iter().try_fold(merged, |value, key| value.get(key)).and_then(chosen).is_some_and(|(name, _)| name == variant)
}
