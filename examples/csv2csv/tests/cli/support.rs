use std::io::Write;
use std::process::{Command, Stdio};

pub const SAMPLE: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/books.csv");
pub const HEADER: &str = "ISBN,Title,Author,Price EUR,Release date\n";
pub const BOOK: &str = "9780000000019,\"Salt, sand and stone\",A. Writer,12.34,2013-02-01\n";
pub const OUTPUT_HEADER: &str = "product_sku;product_name;product_price;product_category;product_year\n";
pub const PRODUCT: &str = "9780000000019;Salt, sand and stone;13.57;Computers;2013\n";

pub fn csv2csv(arguments: &[&str]) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_csv2csv"));
    command.args(arguments).env_remove("CSV2CSV_MARKUP").env_remove("CSV2CSV_LEGACY_ENCODING");
    command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
    command
}

/// What the program prints, or its error, when `input` is piped to it.
pub fn run(command: &mut Command, input: impl AsRef<[u8]>) -> Result<String, String> {
    let mut child = command.spawn().unwrap();
    let (mut stdin, input) = (child.stdin.take().unwrap(), input.as_ref());
    let output = std::thread::scope(|scope| {
        // The write fails if the program stops at a fault.
        scope.spawn(move || stdin.write_all(input).ok());
        child.wait_with_output().unwrap()
    });
    let stderr = String::from_utf8(output.stderr).unwrap();
    if output.status.success() {
        assert_eq!(stderr, "");
        return Ok(String::from_utf8(output.stdout).unwrap());
    }
    assert_eq!(output.status.code(), Some(1), "{stderr}");
    Err(stderr.strip_prefix("error: ").unwrap().trim_end().to_owned())
}

/// The rows below the output's header, or the error without the input's name.
pub fn convert(input: impl AsRef<[u8]>) -> Result<String, String> {
    match run(&mut csv2csv(&["convert", "-"]), input) {
        Ok(output) => Ok(output.strip_prefix(OUTPUT_HEADER).unwrap().to_owned()),
        Err(message) => Err(message.strip_prefix("standard input: ").unwrap().to_owned()),
    }
}

#[track_caller]
pub fn assert_fails(result: Result<String, String>, start: &str) {
    let message = result.unwrap_err();
    assert!(message.starts_with(start), "expected {start:?} at the start of {message:?}");
}
