//! Reading XML: text, types, namespaces, positions and faults.

#![cfg(feature = "xml")]

use di_config::{Element, Source};
use serde_json::json;

fn read(text: &str) -> Element {
    Element::from_xml(&Source::new("test.xml", text)).unwrap()
}

#[test]
fn text_is_whole_across_entities_comments_and_cdata() {
    let root = read("<a b='1 &lt; &#50;'>x &amp; y<!-- note --><![CDATA[ <z> ]]>&#xe9;</a>");
    assert_eq!(root.text(), "x & y <z> é");
    assert_eq!(root.attribute("b").unwrap().text(), "1 < 2");
}

#[test]
fn text_gets_a_type() {
    let texts = ["NULL", "true", "no", "80", "-3", "0x1F", "0755", "007", "089", "2.0", "1e3", "1.2.3", "inf", ""];
    let values = texts.map(|text| read(&format!("<a>{text}</a>")).value());
    assert_eq!(
        serde_json::to_value(values).unwrap(),
        json!([null, true, "no", 80, -3, 31, 493, "007", "089", 2.0, 1000.0, "1.2.3", "inf", ""])
    );
}

#[test]
fn a_namespace_holds_inside_its_element() {
    let root = read("<a xmlns='one' xmlns:p='two'><p:b xmlns='three'><c/></p:b><d/></a>");
    let [b, d] = root.children() else { panic!("not two children") };
    assert_eq!([b, &b.children()[0], d].map(Element::namespace), ["two", "three", "one"].map(Some));
    assert_eq!(b.name(), "b");
}

#[test]
fn each_fault_has_its_place() {
    for (text, message, place) in [
        ("<a>\n<b>", "`<b>` is never closed", "2:1"),
        ("<a>\n <b></a>", "`<b>` is never closed", "2:2"),
        ("<a/></a>", "closes nothing", "1:5"),
        ("<a/>\n<b/>", "more than one root", "2:1"),
        ("<a/> x", "text outside the root", "1:6"),
        ("", "no root element", "1:1"),
        ("<a b='1' b='2'/>", "given twice", "1:10"),
        ("<a b='Vec<u8>'/>", "b=\"Vec&lt;u8>\"", "1:10"),
        ("<a b='&str'/>", "`&amp;`", "1:7"),
        ("<a b=1/>", "not in quotes", "1:1"),
        ("<a>&nbsp;</a>", "no known entity", "1:4"),
        ("<p:a/>", "prefix `p` is not declared", "1:1"),
        ("<!DOCTYPE a [<!ENTITY b SYSTEM 'other.txt'>]><a>&b;</a>", "DOCTYPE is not allowed", "1:1"),
    ] {
        let refusal = Element::from_xml(&Source::new("test.xml", text)).unwrap_err().to_string();
        assert!(refusal.contains(message) && refusal.contains(&format!("test.xml:{place}")), "{refusal}");
    }
}
