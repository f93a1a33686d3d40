//! Requests at random places of files that are damaged at random. `DI_SEEDS` says how many files.

use serde_json::json;

use super::client::{Editor, edited, list};
use super::{RUST, XML, YAML, office};

const PIECES: [&str; 40] = [
    "'",
    "\"",
    "@",
    "%",
    "$",
    ":",
    ": ",
    "::",
    "- ",
    "[",
    "]",
    "{",
    "}",
    "<",
    ">",
    "/>",
    "</",
    "=",
    "(",
    ")",
    "#",
    "#[di(",
    "!",
    "!service ",
    "&",
    "*",
    "|",
    ",",
    "\n",
    "\r\n",
    "\n  ",
    "\t",
    "\\",
    "🦀",
    "é",
    "\u{feff}",
    "%env(default:",
    "@=service(\"",
    "<!--",
    "r#\"",
];
const METHODS: [&str; 6] = ["completion", "hover", "definition", "references", "prepareRename", "documentSymbol"];

fn damaged(text: &str, random: &mut fastrand::Rng) -> String {
    let mut characters: Vec<char> = text.chars().collect();
    for _ in 0..random.usize(1..12) {
        let start = random.usize(..=characters.len());
        let longest = if random.u8(..8) == 0 { 400 } else { 6 };
        let end = (start + random.usize(..longest)).min(characters.len());
        let piece =
            PIECES[random.usize(..PIECES.len())].repeat(if random.u8(..30) == 0 { 80 } else { random.usize(..2) });
        characters.splice(start..end, piece.chars());
    }
    String::from_iter(characters).replace("\r\n", "\0").replace('\r', "").replace('\0', "\r\n")
}

#[test]
fn no_request_makes_the_server_panic_or_hang() {
    let application = office();
    let mut editor = Editor::start_with(&application, &["--env", "dev"], json!({}));
    let files = [YAML, "config/parts/office.yaml", XML, RUST].map(|file| (file, editor.text(file)));
    let mut answers = 0;
    for seed in 0..std::env::var("DI_SEEDS").map_or(120, |count| count.parse().unwrap()) {
        let mut random = fastrand::Rng::with_seed(seed);
        let (file, original) = &files[random.usize(..files.len())];
        let text = damaged(original, &mut random);
        editor.write(file, &text);
        // These wait for a run of the build script.
        let waiting = if seed % 6 == 0 { &["codeAction", "rename"][..] } else { &[] };
        for method in METHODS.iter().cycle().take(30).chain(waiting) {
            let position = json!({ "line": random.usize(..text.lines().count() + 2), "character": random.usize(..70) });
            let range = json!({ "start": { "line": 0, "character": 0 }, "end": position });
            let parameters = json!({
                "textDocument": { "uri": editor.uri(file) }, "position": position, "range": range, "newName": "other",
                "context": { "includeDeclaration": true, "diagnostics": [] },
            });
            match editor.ask(&format!("textDocument/{method}"), parameters) {
                Ok(answer) => {
                    answers += usize::from(!answer.is_null());
                    // This fails for an edit outside the text, or within a character.
                    list(&answer["items"])
                        .iter()
                        .take(1)
                        .for_each(|item| drop(edited(&text, &[item["textEdit"].clone()])));
                }
                Err(error) => {
                    assert_eq!(error.code, -32803, "seed {seed}, {method} at {position}: {}\n{text}", error.message)
                }
            }
        }
    }
    assert!(answers > 500, "only {answers} requests found anything");
    editor.discard();
    assert_eq!(editor.problems(YAML), [""; 0]);
    // A panic in the build script or in a survey is shown like this.
    assert!(!editor.shown.iter().any(|it| it.contains("can't be checked")), "{:?}", editor.shown);
}
