//! Any text, as a `.env` file, gets values or faults. In single quotes it comes through unchanged.

#![no_main]

use di_env::dotenv::{Surroundings, read};

libfuzzer_sys::fuzz_target!(|text: &str| {
    let alone = Surroundings { above: &|_| None, below: &|_| None };
    for value in read(text, &alone).into_iter().filter_map(|assignment| assignment.value.ok()) {
        di_env::text::duration(&value);
        di_env::text::list(&value);
    }
    let quoted = read(&format!("V='{}'", text.replace('\'', r"'\''")), &alone);
    assert_eq!(quoted[0].value, Ok(text.replace("\r\n", "\n").replace('\r', "\n")));
});
