//! Runs the program.

#[test]
fn lists_each_tag_by_priority() {
    let output = std::process::Command::new(env!("CARGO_BIN_EXE_transports")).output().unwrap();
    assert_eq!(
        String::from_utf8(output.stdout).unwrap(),
        "smtp: SMTP to mail.example.test in UTF-8\n\
         local: the sendmail program in UTF-8\n\
         fallback: SMTP to mail.example.test in UTF-8\n"
    );
}
