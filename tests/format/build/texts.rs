//! Writes seeded texts as arguments in both syntaxes, and as Rust to compare with.

use std::fs;
use std::path::Path;

use fastrand::Rng;

/// What means something to YAML, XML, the parameter syntax, Rust or the formatter of generated code.
const PIECES: &[&str] = &[
    "%",
    "%%",
    "%name%",
    "%env(HOME)%",
    "@",
    "@=",
    "@?",
    "'",
    "\"",
    "\\",
    "\\n",
    "\n",
    "\r\n",
    "\r",
    "\t",
    " ",
    "#",
    ": ",
    "- ",
    "&",
    "&amp;",
    "*",
    "!",
    "<",
    ">",
    "]]>",
    "<!--",
    "{",
    "}",
    "{0}",
    "[",
    ",",
    "//",
    "/*",
    "*/",
    "r#\"",
    "$a",
    "~",
    "null",
    "true",
    "007",
    "1.10",
    "é",
    "日本",
    "🦀",
    "\u{a0}",
    "\u{85}",
    "\u{2028}",
    "\u{202e}",
    "\u{feff}",
    "a",
];

pub fn write(folder: &Path) {
    let mut rng = Rng::with_seed(4);
    let mixed = (0..200).map(|_| (0..rng.usize(0..8)).map(|_| PIECES[rng.usize(..PIECES.len())]).collect());
    let texts: Vec<String> = PIECES.iter().map(|piece| piece.to_string()).chain(mixed).collect();

    let yaml: String = texts.iter().map(|text| format!("        - \"{}\"\n", in_yaml(text))).collect();
    let xml: String =
        texts.iter().map(|text| format!("<argument type='string'>{}</argument>\n", in_xml(text))).collect();
    let yaml = format!("services:\n  crate::text::Texts:\n    public: true\n    arguments:\n      -\n{yaml}");
    let xml = format!(
        "<container><services><service id='crate::text::Texts' public='true'><argument type='collection'>\n{xml}\
         </argument></service></services></container>"
    );
    for (name, content) in [("services.yaml", yaml), ("services.xml", xml), ("texts.rs", format!("{texts:?}"))] {
        // The container watches these files, so writing them again would rerun the script on every build.
        if !fs::read_to_string(folder.join(name)).is_ok_and(|old| old == content) {
            fs::write(folder.join(name), content).unwrap();
        }
    }
}

fn in_yaml(text: &str) -> String {
    let at = if text.starts_with('@') { "@" } else { "" };
    let escape = |c: char| match c {
        '"' | '\\' => format!("\\{c}"),
        '\n' | '\r' | '\u{85}' | '\u{2028}' | '\u{feff}' => format!("\\u{:04x}", u32::from(c)),
        _ => c.to_string(),
    };
    format!("{at}{}", text.replace('%', "%%")).chars().map(escape).collect()
}

fn in_xml(text: &str) -> String {
    text.replace('%', "%%").replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;").replace('\r', "&#13;")
}
