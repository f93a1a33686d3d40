use crate::support::*;

#[test]
fn converts_the_sample() {
    assert!(std::fs::read(SAMPLE).unwrap().windows(4).any(|bytes| bytes == b"caf\xE9"), "it must stay ISO-8859-1");
    let others = "9780000000026;Le café des marées;9.85;Computers;2016\n\
                  9780000000033;Über Brücken und Flüsse;22.00;Computers;2019\n\
                  9780000000040;\"El \"\"pequeño\"\" jardín; una guía\";1374.45;Computers;2021\n";
    assert_eq!(run(&mut csv2csv(&["convert", SAMPLE]), "").unwrap(), [OUTPUT_HEADER, PRODUCT, others].concat());
}

#[test]
fn shows_the_mapping() {
    assert_eq!(
        run(csv2csv(&["mapping"]).env("CSV2CSV_MARKUP", "7.5"), "").unwrap(),
        "OUTPUT            INPUT         RULE\n\
         product_sku       ISBN          the ISBN without hyphens\n\
         product_name      Title         the text\n\
         product_price     Price EUR     plus 7.5%, rounded to cents\n\
         product_category  -             always \"Computers\"\n\
         product_year      Release date  the year of the date\n"
    );
}

#[test]
fn help_lists_the_commands_without_building_them() {
    // With this markup neither command can be built.
    let with_bad_markup = |line: &str| run(csv2csv(&Vec::from_iter(line.split(' '))).env("CSV2CSV_MARKUP", "-200"), "");
    assert!(with_bad_markup("convert --help").is_ok());
    assert_fails(with_bad_markup("convert -"), "cannot build `mapping.price`");
    assert_fails(with_bad_markup("mapping"), "cannot build `mapping.price`");

    let help = with_bad_markup("--help").unwrap();
    assert!(
        help.contains("  convert  Convert a book list\n  mapping  Show how each output column is made\n"),
        "{help}"
    );
}

#[test]
fn only_the_chosen_command_is_built() {
    // Only `convert` needs the input format, whose constructor refuses this encoding.
    let with_bad_encoding =
        |line: &str| run(csv2csv(&Vec::from_iter(line.split(' '))).env("CSV2CSV_LEGACY_ENCODING", "morse"), "");
    let message = with_bad_encoding("convert -").unwrap_err();
    assert_eq!(message.matches("unknown encoding").count(), 1, "{message}");
    assert!(with_bad_encoding("mapping").unwrap().starts_with("OUTPUT"));
}

#[test]
fn a_command_explains_its_own_arguments() {
    for arguments in [["help", "convert"], ["convert", "--help"]] {
        let help = run(&mut csv2csv(&arguments), "").unwrap();
        assert!(help.contains("convert [OPTIONS] <INPUT> [OUTPUT]"), "{help}");
    }
    assert_eq!(csv2csv(&["convert"]).output().unwrap().status.code(), Some(2));
}
