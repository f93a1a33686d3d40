//! Tagged and listed collections, locators and closures, with `resource`, `_instanceof` and `select`.

mod excluded;

use std::collections::BTreeMap;
use std::sync::Arc;

use di_core::{Injectable, Lazy, Locator, Provider};

use crate::Word;

pub trait Marked: Send + Sync {}

#[derive(Injectable)]
pub struct Found;

impl Marked for Found {}

#[derive(Default)]
pub struct Groups {
    pub list: Vec<Arc<Word>>,
    pub map: BTreeMap<String, Arc<Word>>,
    pub marked: Vec<Arc<dyn Marked>>,
    pub locator: Option<Locator<Word>>,
    pub lazy: Option<Lazy<Word>>,
    pub provider: Option<Provider<Word>>,
}

impl Groups {
    fn words(&self) -> Vec<&str> {
        self.list.iter().map(|word| word.0.as_str()).collect()
    }

    fn keyed(&self) -> Vec<String> {
        self.map.iter().map(|(key, word)| format!("{key}={}", word.0)).collect()
    }

    fn located(&self) -> Vec<String> {
        let locator = self.locator.as_ref().unwrap();
        locator.keys().map(|key| format!("{key}={}", locator.get(key).unwrap().0)).collect()
    }
}

in_both_syntaxes! {
    "collections_yaml", "collections_xml",

    #[test]
    fn tagged_services_come_by_priority_and_by_key() {
        let container = container();
        assert_eq!(container.tagged().words(), ["B", "A", "C"]);
        assert_eq!(container.tagged().keyed(), ["c=C", "first=A", "second=B"]);
        assert_eq!(container.tagged().located(), ["second=B", "first=A", "c=C"]);
    }

    #[test]
    fn a_decorator_is_found_under_its_own_key_and_in_a_locator_under_both() {
        let container = container();
        assert_eq!(container.decorated().keyed(), ["new=louder"]);
        assert_eq!(container.decorated().located(), ["old=louder", "new=louder"]);
    }

    #[test]
    fn excluded_services_are_left_out() {
        let container = container();
        assert_eq!(container.excluding().words(), ["C"]);
        assert_eq!(container.excluding().located(), ["b=B", "c=C"]);
    }

    #[test]
    fn listed_services_fill_a_list_a_map_or_a_locator() {
        let container = container();
        assert_eq!(container.listed().words(), ["C", "A"]);
        assert_eq!(container.listed().keyed(), ["x=B"]);
        assert_eq!(container.listed().located(), ["y=A"]);
    }

    #[test]
    fn a_locator_may_be_a_service_of_its_own() {
        assert_eq!(container().sharing().located(), ["z=C"]);
    }

    #[test]
    fn a_closure_is_a_handle() {
        let container = container();
        assert!(Arc::ptr_eq(&container.closures().lazy.as_ref().unwrap().get().unwrap(), &container.listed().list[1]));
        assert_eq!(container.closures().provider.as_ref().unwrap().get().unwrap().0, "fresh");
        assert!(container.sharing().lazy.is_none());
    }

    #[test]
    fn found_types_get_the_tags_of_their_traits() {
        assert_eq!(container().tagged().marked.len(), 1);
    }

    #[test]
    fn a_variable_selects_a_case() {
        assert_eq!(container().chosen().0, "A");
        assert_eq!(Container::init().env("FORMAT_WORD", "two").build().unwrap().chosen().0, "B");
    }
}
