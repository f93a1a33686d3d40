//! A service that the program passes in.

use std::sync::Arc;

use crate::Word;

pub struct Greeter(Arc<Word>);

impl Greeter {
    pub fn new(name: Arc<Word>) -> Self {
        Self(name)
    }
}

in_both_syntaxes! {
    "synthetic_yaml", "synthetic_xml",

    #[test]
    fn its_users_get_what_was_passed_in() {
        let name = Arc::new(Word::new("Ada".to_owned()));
        let container = Container::init().with_name(name.clone()).build().unwrap();
        assert!(Arc::ptr_eq(&container.greeter().0, &name));
    }

    #[test]
    fn leaving_it_out_is_an_error_that_names_it() {
        assert!(Container::init().build().unwrap_err().to_string().contains("`name`"));
    }
}
