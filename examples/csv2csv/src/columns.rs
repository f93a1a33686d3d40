//! The output's columns, as the `mapping` tags define them.

use std::sync::Arc;

use crate::mappings::Mapping;

pub struct Column {
    /// The input column that it is made from, if any.
    pub source: Option<String>,
    pub name: String,
    pub mapping: Arc<dyn Mapping>,
}

#[derive(Default)]
pub struct Columns(Vec<Column>);

impl Columns {
    pub fn add(&mut self, source: Option<String>, name: String, mapping: Arc<dyn Mapping>) {
        self.0.push(Column { source, name, mapping });
    }

    pub fn iter(&self) -> impl Iterator<Item = &Column> {
        self.0.iter()
    }

    /// The columns that the input must have, each once.
    pub fn sources(&self) -> Vec<&str> {
        let mut sources = Vec::new();
        for source in self.iter().filter_map(|column| column.source.as_deref()) {
            if !sources.contains(&source) {
                sources.push(source);
            }
        }
        sources
    }
}
