use serde_json::{Value, json};

use super::container::Container;

fn answer(chain: &str, text: Option<&str>) -> Option<Value> {
    let container = text.into_iter().fold(Container::init(), |init, text| init.env("V", text)).build().unwrap();
    assert!(container.probes().0.has(chain), "{chain}");
    container.probes().0.get(chain).ok().map(|probe| probe.0.clone())
}

#[test]
fn each_answers_as_symfony_does_or_as_the_manual_says() {
    let mut differences = String::new();
    for line in include_str!("answers.tsv").lines().filter(|line| !line.starts_with('#')) {
        let columns: Vec<&str> = line.split('\t').collect();
        let text: Option<String> = serde_json::from_str(columns[1]).unwrap();
        let expected = Some(columns[columns.len() - 1]).filter(|it| *it != "error");
        let expected: Option<Value> = expected.map(|it| serde_json::from_str(it).unwrap());
        // PHP has one type for an empty list and an empty map.
        let actual = answer(columns[0], text.as_deref()).map(|it| if it == json!({}) { json!([]) } else { it });
        if actual != expected {
            differences += &format!("{line}\t{}\n", actual.map_or("error".to_owned(), |it| it.to_string()));
        }
    }
    assert!(differences.is_empty(), "{differences}");
}

#[test]
fn defined_means_set_and_not_empty() {
    for (text, expected) in [(Some("0"), true), (Some(""), false), (None, false)] {
        assert_eq!(answer("defined:V", text), Some(json!(expected)));
        assert_eq!(answer("defined:default::V", text), Some(json!(expected)));
    }
}

#[test]
fn urlencode_leaves_only_unreserved_signs() {
    assert_eq!(answer("urlencode:V", Some("a b+/@é-_.~")), Some(json!("a%20b%2B%2F%40%C3%A9-_.~")));
}

#[test]
fn bytes_take_any_content() {
    let file = tempfile::NamedTempFile::new().unwrap();
    for (content, encoded) in [(&b"\xff\0"[..], "/wA="), (b"1,2", "MSwy"), (b"[1]", "WzFd"), (b"", "")] {
        std::fs::write(&file, content).unwrap();
        let container = Container::init().env("V", file.path().to_str().unwrap()).env("W", encoded).build().unwrap();
        let bytes = container.probes().1.get().unwrap();
        assert_eq!((&bytes.0[..], &bytes.1[..]), (content, content));
    }
}

#[test]
fn no_text_makes_a_processor_panic() {
    let pieces =
        ["://", "%", "%4", "[", "]", "{", "\"", "\\", "=", "&", "?", "#", "@", ":", ",", "é", "\0", "9", "e", "-"];
    let mut random = fastrand::Rng::with_seed(0);
    let mut answered = 0;
    for _ in 0..300 {
        let text: String = (0..random.usize(..12)).map(|_| pieces[random.usize(..pieces.len())]).collect();
        let container = Container::init().env("V", text).build().unwrap();
        let probes = &container.probes().0;
        answered += probes.keys().filter(|chain| probes.get(chain).is_ok()).count();
    }
    assert!(answered > 300);
}
