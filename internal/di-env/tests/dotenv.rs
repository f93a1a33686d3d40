//! `.env` files, by example and against a shell.

use di_env::dotenv::{Assignment, Surroundings, read};

fn assignments(text: &str) -> Vec<Assignment> {
    let above = |name: &str| (name == "ABOVE").then(|| "above".to_owned());
    let below = |name: &str| ["ABOVE", "BELOW"].contains(&name).then(|| "below".to_owned());
    read(text, &Surroundings { above: &above, below: &below })
}

fn last(text: &str) -> Result<String, String> {
    assignments(text).pop().unwrap().value
}

#[test]
fn each_line_gives_its_value() {
    for (text, value) in [
        ("DB_HOST=db\nV=pg://$DB_HOST/shop", "pg://db/shop"),
        ("DB_HOST=db\nV=\"pg://$DB_HOST\"", "pg://db"),
        ("A.B=1\nV=${A.B}", "1"),
        ("V=${NOT_SET:-8080}x$NOT_SET", "8080x"),
        ("ABOVE=own\nV=$ABOVE,$BELOW", "above,below"),
        ("BELOW=own\nV=$BELOW", "own"),
        ("ABOVE=${NOT_SET:?it is outranked}", ""),
        ("A=1  # don't change\nV=set # it's fine", "set"),
        ("V=#comment", ""),
        ("V=a#b", "a#b"),
        ("V=\"a # b\"", "a # b"),
        (" export  V = 'a b'\u{a0} ", "a b"),
        ("export=1", "1"),
        ("V=a\u{a0}b", "a\u{a0}b"),
        (r#"V="C:\data""#, r"C:\data"),
        (r"V='C:\new\\'", r"C:\new\\"),
        (r#"V="a\nb\'\ \$\\""#, "a\nb' $\\"),
        (r"V=a\ b\nc\#", "a b\nc#"),
        ("V=a'b c'\"d\"", "ab cd"),
        ("V=a$%b$", "a$%b$"),
        ("\u{feff}A=1\r\n\u{feff}V=\"a\r\nb\"\r\n", "a\nb"),
        ("A=1\rV=$A\r", "1"),
    ] {
        assert_eq!(last(text).as_deref(), Ok(value), "{text:?}");
    }
}

#[test]
fn a_fault_names_its_cause_and_no_value() {
    let doubling = format!("A=hunter2\n{}", "A=$A$A\n".repeat(40));
    for (text, cause) in [
        ("V=hunter2 more", "put a value with spaces in quotes"),
        ("hunter2", "expected `NAME=value`"),
        ("V='hunter2", "a `'` is never closed"),
        ("V=\"hunter2", "a `\"` is never closed"),
        (r"V=C:\hunter2", "single quotes"),
        ("V=$2y$10$hunter2", "single quotes"),
        ("V=$(hunter2)", "single quotes"),
        ("V=${hunter2", "expected `${NAME}`"),
        ("S=hunter2\nV=${NOT_SET:?needed for $S}", "`NOT_SET` is empty or not set: needed for $S"),
        (&format!("V={}", "${A:-".repeat(100_000)), "limit of 32 levels"),
        (&doubling, "limit of 16 MiB"),
    ] {
        let problem = last(text).unwrap_err();
        assert!(problem.contains(cause) && !problem.contains("hunter2"), "{problem}");
    }
}

#[test]
fn a_faulty_line_hides_no_other() {
    let all = assignments("A=\"$1\nmore\"\n\n# note\nB=x y\r\nC='1\n2'\n?\nD=4");
    let seen: Vec<_> = all.iter().map(|it| (it.name.as_str(), it.line, it.value.is_ok())).collect();
    assert_eq!(seen, [("A", 1, false), ("B", 5, false), ("C", 6, true), ("", 8, false), ("D", 9, true)]);
}

/// A value in the syntax that both have. `\n`, and `\'` and `\ ` in double quotes, are escapes only here.
#[cfg(unix)]
fn word(random: &mut fastrand::Rng, in_quotes: bool, depth: usize) -> String {
    let mut text = String::new();
    for _ in 0..random.usize(0..4) {
        let name = random.choice(["V0", "V1", "V_2", "V3", "UNSET"]).unwrap();
        text += &match random.usize(0..if depth < 3 { 8 } else { 5 }) {
            0 if in_quotes => random.choice(["a b", "#", "'", r"\d", "\t", r"\`"]).unwrap().to_owned(),
            0 => format!("'{}'", random.choice(["", "a b", "$V0", r"\", "\"", "#", "x\ny"]).unwrap()),
            1 => random.choice(["x", "_y", "/", "-1", ":8", "é", "=", "a#", "$%", ".", ","]).unwrap().to_owned(),
            2 => random.choice([r"\$", r"\\", "\\\"", r"\#", "/\\\n/"]).unwrap().to_owned(),
            3 => format!("${name}"),
            4 => format!("${{{name}}}"),
            5 if !in_quotes => format!("\"{}\"", word(random, true, depth + 1)),
            _ => {
                let operator = random.choice([":-", "-", ":+", "+"]).unwrap();
                format!("${{{name}{operator}{}}}", word(random, in_quotes, depth + 1))
            }
        };
    }
    text
}

#[test]
#[cfg(unix)]
fn random_files_mean_what_they_mean_to_a_shell() {
    for seed in 0..300 {
        let mut random = fastrand::Rng::with_seed(seed);
        let (mut file, mut script) = (String::new(), String::new());
        for _ in 0..12 {
            let name = random.choice(["V0", "V1", "V_2", "V3"]).unwrap();
            let comment = random.choice(["", "", " # it's \"$V0", "\t"]).unwrap();
            let line = format!("{name}={}{comment}\n", word(&mut random, false, 0));
            file += &line;
            script += &format!("{line}printf '%s\\0' \"${name}\"\n");
        }
        let shell = std::process::Command::new("/bin/sh").env_clear().args(["-c", &script]).output().unwrap();
        let ours: String = assignments(&file).into_iter().map(|it| it.value.expect(&file) + "\0").collect();
        assert_eq!(ours, String::from_utf8(shell.stdout).unwrap(), "seed {seed}:\n{file}");
    }
}
