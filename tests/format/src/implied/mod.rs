//! What a file need not say: type arguments, the parts of a tuple, and what the caller gives.

use std::sync::Arc;

use crate::Word;

pub trait Store: Send + Sync {}

pub struct Disk;
pub struct Memory;

impl Store for Disk {}
impl Store for Memory {}

pub struct Mirror<S: Store, B: Store> {
    pub main: Arc<S>,
    pub backup: Arc<B>,
}

pub fn halves(text: &str) -> (Word, Word) {
    let (left, right) = text.split_at(text.len() / 2);
    (Word(left.to_owned()), Word(right.to_owned()))
}

pub struct Label {
    pub prefix: Word,
    pub suffix: Arc<Word>,
}

pub struct Line {
    pub label: Arc<Label>,
    pub number: u8,
}

in_both_syntaxes! {
    "implied_yaml", "implied_xml",

    #[test]
    fn an_impl_alias_may_be_for_one_name() {
        let container = container();
        let mirror: &Mirror<Disk, Memory> = container.mirror();
        assert!(Arc::ptr_eq(&mirror.backup, container.memory()));
    }

    #[test]
    fn parts_have_numbers_and_the_caller_gives_an_argument() {
        let line = container().line(7);
        assert_eq!((line.label.prefix.0.as_str(), line.label.suffix.0.as_str(), line.number), ("ab", "cd", 7));
    }
}
