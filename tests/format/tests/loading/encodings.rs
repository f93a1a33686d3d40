//! Files as editors save them.

use crate::{Stage, package, wiring};

const YAML: &str = "parameters:\n  city: Zürich €\n  lines: |-\n    one\n    two\n";
const XML: &str = "<container>\n<parameters>\n<parameter key='city'>Zürich €</parameter>\n\
                   <parameter key='lines'>one\ntwo</parameter>\n</parameters>\n</container>\n";

fn assert_reads(name: &str, content: impl AsRef<[u8]>) {
    let loaded = wiring(package().write(name, &content), name, Stage::Loaded).unwrap();
    assert!(loaded.contains(r#""city":"Zürich €","lines":"one\ntwo""#), "{:?}: {loaded}", content.as_ref());
}

#[test]
fn marks_line_ends_and_utf16_change_nothing() {
    for (name, text) in [("a.yaml", YAML), ("a.xml", XML), ("A.YML", YAML)] {
        let marked = format!("\u{feff}{text}");
        for text in [text, text.trim_end(), &marked, &marked.replace('\n', "\r\n"), &text.replace('\n', "\r")] {
            assert_reads(name, text);
            assert_reads(name, text.encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<_>>());
            assert_reads(name, text.encode_utf16().flat_map(u16::to_be_bytes).collect::<Vec<_>>());
        }
    }
}

#[test]
fn document_markers_change_nothing() {
    for (before, after) in [("---\n", ""), ("%YAML 1.2\n---\n", "...\n"), ("# note\n--- # note\n", "---\n")] {
        assert_reads("a.yaml", format!("{before}{YAML}{after}"));
    }
}

fn declared(encoding: &str) -> Vec<u8> {
    let text = format!("<?xml version='1.0' encoding='{encoding}'?>\n{XML}");
    text.chars().map(|c| if c == '€' { 0x80 } else { c as u8 }).collect()
}

#[test]
fn xml_follows_its_declaration() {
    assert_reads("a.xml", declared("Windows-1252"));
}

#[test]
fn another_encoding_is_refused_at_its_first_character() {
    for (encoding, problem) in [("UTF-8", "is not valid Unicode"), ("KOI8-R", "unsupported encoding `koi8-r`")] {
        let refusal = wiring(package().write("a.xml", declared(encoding)), "a.xml", Stage::Loaded).unwrap_err();
        assert!(refusal.contains(problem) && refusal.contains("a.xml:4:24"), "{refusal}");
    }
}
