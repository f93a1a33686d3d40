//! Compares the program with `src/bin/by_hand.rs`: what they do, and how much each took to write.

use std::fs;
use std::path::Path;
use std::process::Command;

/// The standard output, and whether the program succeeded.
fn run(program: &str, titles: &[&str], variables: &[(&str, &str)]) -> (String, bool) {
    let ended = Command::new(program).env_clear().envs(variables.iter().copied()).args(titles).output().unwrap();
    (String::from_utf8(ended.stdout).unwrap(), ended.status.success())
}

#[test]
fn both_do_the_same() {
    let published = "posts: a, b\ncounted: {\"posts\": 2, \"queries\": 3}\nmailed: new post: a\nmailed: new post: b\n";
    for program in [env!("CARGO_BIN_EXE_hexagonal"), env!("CARGO_BIN_EXE_by_hand")] {
        assert_eq!(run(program, &["a", "b"], &[]), (published.to_owned(), true));
        for refusal in [("LONGEST_TITLE", "1"), ("BANNED_WORDS", "x,bb")] {
            assert_eq!(run(program, &["a", "bb"], &[refusal]), ("mailed: new post: a\n".to_owned(), false));
        }
        assert_eq!(run(program, &["a"], &[("LONGEST_TITLE", "long")]), (String::new(), false));
    }
}

/// The lines that are neither blank nor comments, of a file or of all below a folder.
fn code(path: impl AsRef<Path>) -> Vec<String> {
    let path = Path::new(env!("CARGO_MANIFEST_DIR")).join(path);
    if path.is_dir() {
        return path.read_dir().unwrap().flat_map(|entry| code(entry.unwrap().path())).collect();
    }
    let text = fs::read_to_string(path).unwrap();
    text.lines().map(str::trim).filter(|line| !line.is_empty() && !line.starts_with("//")).map(String::from).collect()
}

#[test]
fn the_wiring_is_shorter() {
    let mut wiring = [code("build.rs"), code("config"), code("src/main.rs")].concat();
    let source = code("src");
    wiring.extend(source.iter().filter(|line| line.contains("di_core") || line.contains("#[di(")).cloned());
    // The other program calls `pool` too, but not this factory.
    wiring.extend(source.into_iter().skip_while(|line| !line.contains("fn mails(")).take(3));
    let by_hand = code("src/bin/by_hand.rs");

    let size = |lines: &[String]| (lines.len(), lines.concat().len());
    let (ours, theirs) = (size(&wiring), size(&by_hand));
    println!("lines and characters: {ours:?} with the container, {theirs:?} by hand");
    assert!(ours.0 < theirs.0 && ours.1 < theirs.1, "{ours:?} against {theirs:?}");
}

#[test]
fn the_service_file_restates_nothing() {
    let file = code("config").concat();
    assert!(file.contains("resource:") && !["<", "signature", "@="].iter().any(|it| file.contains(it)), "{file}");
}
