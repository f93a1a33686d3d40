//! Prints what depends on how the crate is compiled: the choice among variants, and the checks of assumptions.

use di_index::identifiers::path_segment;
use di_source::{CollectVec, Origin};
use quote::ToTokens;

use super::places::{Draft, Holes};

/// Each option of `cfg` that tells variants apart, and whether it is on.
pub type Choice = Vec<(String, bool)>;

/// Fails the build if an assumption is wrong.
pub struct Witness {
    /// The variants in which it matters.
    pub when: Vec<Choice>,
    pub check: Check,
    pub message: String,
    /// The `cfg`, or the definition.
    pub origin: Origin,
}

pub enum Check {
    /// These options of `cfg` are not all on.
    Names(Vec<String>),
    /// The module has no such path.
    Type {
        module: syn::Path,
        segments: Vec<String>,
    },
    Lacks(Box<Lack>),
}

/// The type doesn't implement the trait, whatever the open parameters among its arguments stand for.
pub struct Lack {
    pub class: String,
    pub of_trait: String,
    pub open: Vec<String>,
    /// What the trait asks of those: each type, with a trait.
    pub bounds: Vec<(String, String)>,
}

/// What goes in `cfg(…)` for any of these choices.
pub fn condition(choices: &[Choice]) -> String {
    let option = |(name, is_on): &(String, bool)| if *is_on { name.clone() } else { format!("not({name})") };
    let all = |choice: &Choice| combined("all", &choice.iter().map(option).collect_vec());
    combined("any", &choices.iter().map(all).collect_vec())
}

fn combined(how: &str, parts: &[String]) -> String {
    if let [only] = parts { only.clone() } else { format!("{how}({})", parts.join(", ")) }
}

pub fn variants(mut drafts: Vec<(Vec<Choice>, Draft)>) -> Draft {
    if drafts.len() == 1 {
        return drafts.remove(0).1;
    }
    let mut whole = Draft::default();
    for (number, (choices, draft)) in drafts.into_iter().enumerate() {
        let cfg = format!("#[cfg({})]", condition(&choices));
        whole.text += &format!(
            "{cfg}\n#[macro_use]\n#[allow(clippy::items_after_test_module, clippy::wildcard_imports)]\nmod variant_{number} {{\nuse super::*;\n\n"
        );
        whole.append(draft);
        whole.text += &format!("}}\n{cfg}\n#[allow(unused_imports)]\npub use variant_{number}::*;\n\n");
    }
    whole
}

/// For a container that several targets include, and that differs among them.
pub fn choice_of_target(container: &str) -> String {
    let start = format!("/di/{container}.");
    format!("include!(concat!(env!(\"OUT_DIR\"), {start:?}, env!(\"CARGO_CRATE_NAME\"), \".rs\"));\n")
}

pub fn witnesses(all: &[Witness]) -> Draft {
    let (holes, mut text) = (Holes::default(), String::new());
    for (number, Witness { when, check, message, origin }) in all.iter().enumerate() {
        let mut literal = format!("{message:?}");
        literal.insert_str(1, &format!("{}: ", holes.line(origin)));
        let body = match check {
            Check::Names(names) => format!("    #[cfg({})]\n    compile_error!({literal});\n", combined("all", names)),
            Check::Type { module, segments } => probe(module, segments, &literal),
            Check::Lacks(it) => lack(it, &literal),
        };
        let cfg = if when.iter().any(Vec::is_empty) { String::new() } else { format!("#[cfg({})]\n", condition(when)) };
        text += &format!(
            "\n{cfg}#[allow(warnings, unexpected_cfgs, clippy::all, clippy::pedantic)]\nmod witness_{number} {{\n{body}}}\n"
        );
    }
    Draft { text, places: holes.into_places() }
}

/// An inherent function wins over a trait's wherever its bounds hold.
fn lack(Lack { class, of_trait, open, bounds }: &Lack, literal: &str) -> String {
    let each = |text: &dyn Fn(&str) -> String| open.iter().map(|name| text(name) + ",").collect_vec().concat();
    let (names, units, holes) = (each(&str::to_owned), each(&|_| "()".to_owned()), each(&|_| "_".to_owned()));
    let bounds = bounds.iter().map(|(ty, bound)| format!("{ty}: {bound},")).collect_vec().concat();
    // With several impls rustc can't infer the arguments, and quotes the line.
    format!(
        "    struct DiProbe<T: ?Sized, A>(A, T);
    impl<T: ?Sized + {of_trait}, {names}> DiProbe<T, ({names})> where {bounds} {{ #[deprecated(note = {literal})] fn is_left_out() {{}} }}
    trait DiService {{ fn is_left_out() {{}} }}
    impl<T: ?Sized> DiService for DiProbe<T, ({units})> {{}}
    #[deny(deprecated)]
    fn check() {{ DiProbe::<{class}, ({holes})>::is_left_out(); }} // {literal}
"
    )
}

/// Declares the path itself. If the module has it too, the glob hides ours, and the deprecated function is called.
fn probe(module: &syn::Path, segments: &[String], literal: &str) -> String {
    let segments = segments.iter().map(|segment| path_segment(segment)).collect_vec();
    let (mut declaration, path) = (String::new(), segments.join("::"));
    for (position, segment) in segments.iter().rev().enumerate() {
        declaration = if position == 0 {
            format!("pub struct {segment};")
        } else {
            format!("pub mod {segment} {{ {declaration} }}")
        };
    }
    let module = module.to_token_stream().to_string().replace(' ', "");
    format!(
        "    {declaration}
    struct DiProbe<T>(T);
    impl DiProbe<{path}> {{ fn is_left_out() {{}} }}
    trait DiService {{ #[deprecated(note = {literal})] fn is_left_out() {{}} }}
    impl<T> DiService for DiProbe<T> {{}}
    #[deny(deprecated)]
    fn check() {{ use {module}::*; DiProbe::<{path}>::is_left_out(); }}
"
    )
}
