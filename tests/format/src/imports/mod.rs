//! Imports, parameters, `when` and anchors.

use std::collections::BTreeMap;

#[derive(Debug, PartialEq, serde::Deserialize)]
pub struct Retry {
    tries: u8,
    pause: f32,
}

pub struct Values {
    pub scalars: (u16, f64, bool, Option<u8>, String),
    pub texts: Vec<String>,
    pub nested: BTreeMap<String, Vec<u16>>,
    pub retry: Retry,
}

impl Values {
    pub fn new(
        scalars: (u16, f64, bool, Option<u8>, String),
        texts: Vec<String>,
        nested: BTreeMap<String, Vec<u16>>,
        retry: Retry,
    ) -> Self {
        Self { scalars, texts, nested, retry }
    }
}

in_both_syntaxes! {
    "imports_yaml", "imports_xml",

    #[test]
    fn globs_and_folders_load_every_syntax_in_order() {
        let container = container();
        assert_eq!(container.from_glob().0, "the second file");
        assert_eq!(container.from_folder().0, "json");
    }

    #[test]
    fn a_file_overrides_what_it_imports() {
        assert_eq!(container().overridden().0, "the importer");
    }

    #[test]
    fn an_ignored_file_leaves_nothing_behind() {
        assert!(!container().has("half_read"));
    }

    #[test]
    fn parameters_keep_their_type_and_nest() {
        let container = container();
        let values = container.values();
        assert_eq!(values.scalars, (5432, 0.5, true, None, "1.10".to_owned()));
        assert_eq!(values.texts, ["pg://db:5432", "100% of %host%", "@home", "0080"]);
        assert_eq!(values.nested, BTreeMap::from([("db".to_owned(), vec![5432, 80])]));
    }

    #[test]
    fn own_keys_win_over_merged_ones() {
        assert_eq!(container().values().retry, Retry { tries: 3, pause: 60.0 });
    }

    #[test]
    fn only_the_block_of_the_environment_applies() {
        let container = container();
        assert_eq!(container.stage().0, "in test");
        assert!(!container.has("only_in_prod"));
    }
}
