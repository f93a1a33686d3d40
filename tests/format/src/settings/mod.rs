//! A settings service, and a choice with `otherwise`.

use di_config::Config;

#[derive(Config)]
pub struct Settings {
    name: String,
    #[config(default = "quiet")]
    tone: Tone,
}

#[derive(Config)]
pub enum Tone {
    Quiet,
    Loud,
}

in_both_syntaxes! {
    "settings_yaml", "settings_xml",

    #[test]
    fn the_file_is_read() {
        assert_eq!(container().greeting().0, "hello Ada");
    }

    #[test]
    fn the_optional_file_and_the_variables_lie_over_it() {
        let container = Container::init().env("MOOD", "loud").env("WORDS__NAME", "Grace").build().unwrap();
        assert_eq!(container.greeting().0, "HELLO Grace");
    }
}
