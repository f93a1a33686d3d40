//! Any bytes, as a service file in YAML, get a result or an error.

#![no_main]

libfuzzer_sys::fuzz_target!(|content: &[u8]| {
    if !fuzz::may_import(content) {
        fuzz::compile("services.yaml", content);
    }
});
