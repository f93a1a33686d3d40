//! Lines of any text, as the parameters `a`, `b` and so on, resolve or get an error. With each `%` doubled, a text
//! comes through unchanged.

#![no_main]

fn quoted(text: &str) -> String {
    format!("\"{}\"", text.chars().map(|c| format!("\\U{:08x}", u32::from(c))).collect::<String>())
}

libfuzzer_sys::fuzz_target!(|text: &str| {
    let lines = ('a'..='h').zip(text.lines()).map(|(name, line)| format!("  {name}: {}\n", quoted(line)));
    let file = format!("parameters:\n  list: ['%a%', 1]\n  map: {{ '%a%': ~ }}\n{}", lines.collect::<String>());
    fuzz::compile("services.yaml", file.as_bytes());

    let file = format!(
        "parameters: {{ plain: {}, twice: '%plain%%plain%' }}",
        quoted(&format!(" {}", text.replace('%', "%%")))
    );
    let wiring = fuzz::compile("services.yaml", file.as_bytes()).expect("escaped text is valid");
    let twice = wiring.get("parameters").and_then(|parameters| parameters.get("twice"));
    assert_eq!(twice.and_then(|twice| twice.as_str()), Some(format!(" {text} {text}").as_str()));
});
