//! A damaged file gets a container or an error with a place, and never a panic.

use di_build::ContainerBuilder;
use fastrand::Rng;

use crate::samples;

const INSERTS: &[&str] = &[
    "[",
    "]",
    "{",
    "}",
    ",",
    ": ",
    "- ",
    "'",
    "\"",
    "@",
    "@?",
    "@=",
    "%",
    "&a ",
    "*a",
    "!",
    "~",
    "\n",
    "\t",
    "<",
    ">",
    "/",
    "&",
    "::",
    "$",
    ".",
    "é",
    "\0",
    "-1",
    "99999999999999999999",
];

fn mutated(text: &str, rng: &mut Rng) -> String {
    // Whole words and lines move too, so that many results still parse and reach the passes.
    let separator: &[char] = if rng.bool() { &['\n'] } else { &[' ', '"', '\'', '\n', '[', ']', ',', '>', '<'] };
    let mut parts: Vec<&str> = text.split_inclusive(separator).collect();
    for _ in 0..rng.usize(1..3) {
        let (at, other) = (rng.usize(..parts.len()), rng.usize(..parts.len()));
        match rng.u8(..5) {
            0 => _ = parts.remove(at),
            1 => parts.swap(at, other),
            2 => parts[at] = parts[other],
            3 => parts.insert(at, INSERTS[rng.usize(..INSERTS.len())]),
            _ => parts.truncate(at + 2),
        }
    }
    parts.concat()
}

#[test]
fn a_mutated_file_never_panics() {
    let (package, empty) = (crate::package(), ContainerBuilder::for_package(env!("CARGO_MANIFEST_DIR")));
    let (mut compiled, mut refused) = (0, 0);
    for syntax in ["yaml", "xml"] {
        let file = format!("services.{syntax}");
        for (sample, seed) in samples(syntax).flat_map(|sample| (0..75).map(move |seed| (sample.clone(), seed))) {
            let text = mutated(&sample, &mut Rng::with_seed(seed));
            match empty.clone().load(package.write(&file, &text).path(&file)).compile() {
                Ok(_) => compiled += 1,
                Err(faults) => {
                    assert!(faults.to_string().contains(&format!("{file}:")), "{text}\n{faults}");
                    refused += 1;
                }
            }
        }
    }
    assert!(compiled > 10 && refused > 10, "{compiled} compiled and {refused} were refused");
}
