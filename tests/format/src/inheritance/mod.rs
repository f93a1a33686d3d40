//! What a child takes from its parent, where `_instanceof` and differently named arguments are in play.

use std::sync::Arc;

use crate::Word;

pub trait Noting {}

pub struct Server {
    host: Arc<Word>,
    port: u16,
    pub level: u8,
    notes: Vec<String>,
}

impl Server {
    pub fn new(host: Arc<Word>, port: u16) -> Self {
        Self { host, port, level: 0, notes: Vec::new() }
    }

    pub fn note(&mut self, note: String) {
        self.notes.push(note);
    }

    fn address(&self) -> String {
        format!("{}:{}", self.host.0, self.port)
    }
}

impl Noting for Server {}

in_both_syntaxes! {
    "inheritance_yaml", "inheritance_xml",

    #[test]
    fn the_nearest_argument_wins_by_name_or_by_position() {
        let container = container();
        assert_eq!(container.child().address(), "near:26");
        assert_eq!(container.grandchild().address(), "far:27");
    }

    #[test]
    fn a_rule_calls_once_however_many_parents_it_fits() {
        let container = container();
        assert_eq!(container.child().notes, ["rule", "base", "child"]);
        assert_eq!(container.grandchild().notes, ["rule", "base", "child"]);
    }

    #[test]
    fn a_parent_overrides_a_rule_for_a_child_without_a_class() {
        let container = container();
        assert_eq!((container.child().level, container.grandchild().level), (2, 1));
    }
}
