//! Past a limit the refusal is short, and names the file and the limit. Below it, long chains are fine.

use builds::Package;

use crate::{Stage, package, wiring};

const CHAIN: usize = 10_000;

fn lines(range: std::ops::Range<usize>, line: impl Fn(usize) -> String) -> String {
    range.map(|number| format!("  {}\n", line(number))).collect()
}

#[track_caller]
fn assert_refused(package: &Package, file: &str, limit: &str) {
    let refusal = wiring(package, file, Stage::Compiled).unwrap_err();
    let extension = &file[file.find('.').unwrap()..];
    assert!(refusal.len() < 600 && [limit, extension, "DI0004"].iter().all(|it| refusal.contains(it)), "{refusal}");
}

#[track_caller]
fn assert_text_refused(file: &str, text: String, limit: &str) {
    assert_refused(package().write(file, text), file, limit);
}

#[test]
fn file_size() {
    assert_text_refused("a.yaml", "#".repeat(17 << 20), "16 MiB");
}

#[test]
fn number_of_entries() {
    for entry in ["1,", "- 1\n", "a: 1\n", "? a\n", "a:\r\n", "[\n"] {
        assert_text_refused("a.yaml", entry.repeat(250_001), "250000 entries");
    }
    assert_text_refused("a.xml", format!("<a>{}</a>", "<a/>".repeat(250_000)), "250000 entries");
    assert_text_refused("a.xml", format!("<a {}/>", "b='' ".repeat(250_000)), "250000 entries");
}

#[test]
fn paths_and_dashes_are_no_entries() {
    let text = "a::b-c?".repeat(260_000);
    let loaded = wiring(package().write("a.yaml", format!("parameters: {{ a: '{text}' }}")), "a.yaml", Stage::Loaded);
    assert!(loaded.unwrap().contains(&text));
}

#[test]
fn nesting() {
    for (file, level) in [("a.yaml", "["), ("a.yaml", "- "), ("a.xml", "<a>")] {
        assert_text_refused(file, level.repeat(100_000), "64 levels");
    }
}

#[test]
fn anchor_expansion() {
    let doubling = lines(1..50, |n| format!("a{n}: &a{n} [*a{0}, *a{0}]", n - 1));
    assert_text_refused("a.yaml", format!("parameters:\n  a0: &a0 x\n{doubling}"), "32 MiB");
}

#[test]
fn parameter_expansion() {
    for (first, next, limit) in [
        ("text", "'%a% %a%'", "32 MiB"),
        ("'%env(A)%'", "'%a%%a%'", "32 MiB"),
        ("[]", "['%a%', '%a%']", "32 MiB"),
        ("[]", "['%a%']", "64 levels"),
    ] {
        let growing = lines(1..200, |n| format!("a{n}: {}", next.replace("%a%", &format!("%a{}%", n - 1))));
        assert_text_refused("a.yaml", format!("parameters:\n  a0: {first}\n{growing}"), limit);
    }
}

#[test]
fn defaults_of_variables() {
    for (name, used) in [("env(A#)", "%env(A#)%"), ("a#", "%env(default:a#:A)%"), ("env(A#)", "%env(resolve:A#)%")] {
        let numbered = |text: &str, number: usize| text.replace('#', &number.to_string());
        let doubling = lines(1..40, |n| format!("{}: '{1}{1}'", numbered(name, n), numbered(used, n - 1)));
        let service = format!("smtp: {{ class: crate::Text, public: true, arguments: ['{}'] }}", numbered(used, 39));
        let file = format!("parameters:\n  {}: x\n{doubling}services:\n  {service}", numbered(name, 0));
        let source = "pub struct Text(String); impl Text { pub fn new(text: String) -> Self { Self(text) } }";
        let refusal = Package::new(source, &file).builder().compile().unwrap_err().to_string();
        assert!(refusal.len() < 600 && refusal.contains("16 MiB") && refusal.contains("services.yaml"), "{refusal}");
    }
}

#[test]
fn copies_between_definitions() {
    let locator = format!("  l: {{ tags: [container.service_locator], arguments: [[{}]] }}\n", "'@l',".repeat(2000));
    for services in [
        lines(1..2000, |n| format!("s{n}: {{ parent: s{}, arguments: [1] }}", n - 1)),
        lines(1..50, |n| format!("s{n}: {{ stack: [alias: s{0}, alias: s{0}] }}", n - 1)),
        lines(1..1000, |n| format!("s{n}: {{ class: A, tags: [t], arguments: [!tagged_iterator t] }}")),
        lines(1..1000, |n| format!("s{n}: {{ class: A, arguments: ['@l'] }}")) + &locator,
    ] {
        assert_text_refused("a.yaml", format!("services:\n  s0: {{ class: A }}\n{services}"), "64 MiB");
    }
}

#[test]
fn imports() {
    for (depth, times, limit) in [(70, 1, "64 files"), (20, 2, "1000 files"), (1, 10_001, "10000 files")] {
        let package = package();
        for number in 0..depth {
            package.write(
                format!("{number}.yaml"),
                format!("imports: [{}]", format!("{}.yaml,", number + 1).repeat(times)),
            );
        }
        assert_refused(package.write(format!("{depth}.yaml"), ""), "0.yaml", limit);
    }
    let package = package();
    package.write("big.yaml", "#".repeat(600_000)).write("a.yaml", format!("imports: [{}]", "big.yaml,".repeat(9)));
    assert_refused(&package, "a.yaml", "1 MiB");
    package.write("big.yaml", format!("parameters: {{ a: [{}] }}", "1,".repeat(10_000)));
    assert_refused(&package, "a.yaml", "25000 entries");
}

#[test]
fn files_of_one_folder() {
    let package = package();
    for number in 0..=10_000 {
        package.write(format!("parts/{number}.yaml"), "[");
    }
    assert_refused(package.write("a.yaml", "imports: [parts/]"), "a.yaml", "10000 files");
}

#[test]
fn expression_length() {
    let file = format!("services: {{ a: {{ class: A, arguments: ['@={}1'] }} }}", "1+".repeat(50_000));
    assert_text_refused("a.yaml", file, "500 tokens");
}

#[test]
fn long_chains_overflow_no_stack() {
    let last =
        format!("  s{CHAIN}: {{ class: crate::Link, constructor: last }}\n  first: {{ alias: s0, public: true }}\n");
    let links: [fn(usize) -> String; 3] = [
        |n| format!("s{n}: {{ class: crate::Link, arguments: ['@s{}'] }}", n + 1),
        |n| format!("s{n}: '@s{}'", n + 1),
        |n| format!("s{n}: {{ parent: s{} }}", n + 1),
    ];
    for link in links {
        let package = package();
        package.write("config/services.yaml", format!("services:\n{}{last}", lines(0..CHAIN, link)));
        assert!(package.builder().compile().unwrap().code().contains("Link::last()"));
    }

    let used_aliases = |n| format!("s{n}: '@s{}'\n  u{n}: {{ class: U, public: true, arguments: ['@?s{n}'] }}", n + 1);
    let decorators = |n| format!("s{n}: {{ class: D, decorates: s{}, arguments: ['@.inner'] }}", n + 1);
    for services in [lines(0..CHAIN, used_aliases), lines(0..CHAIN, decorators)] {
        let compiled =
            wiring(package().write("a.yaml", format!("services:\n{services}{last}")), "a.yaml", Stage::Compiled);
        assert!(compiled.unwrap().contains("crate::Link"));
    }

    let chain = lines(0..CHAIN, |n| format!("a{n}: '%a{}%'", n + 1));
    let compiled =
        wiring(package().write("a.yaml", format!("parameters:\n{chain}  a{CHAIN}: 7")), "a.yaml", Stage::Compiled);
    assert!(compiled.unwrap().contains(r#""a0":7"#));
}
