//! Any text reaches the constructor unchanged. The build script writes these service files.

pub struct Texts(Vec<String>);

impl Texts {
    pub fn new(texts: Vec<String>) -> Self {
        Self(texts)
    }
}

in_both_syntaxes! {
    "text_yaml", "text_xml",

    #[test]
    fn any_text_arrives_unchanged() {
        assert_eq!(container().texts().0, include!(concat!(env!("OUT_DIR"), "/texts.rs")));
    }
}
