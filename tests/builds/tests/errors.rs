//! Each folder in `errors/` is a mistake: `services.yaml`, perhaps a `lib.rs` in place of `shop.rs`, perhaps more
//! files for `config/`, and `expected.txt` with all that the user is told. `DI_BLESS=1` rewrites those, for review.

use std::fs;
use std::path::{Path, PathBuf};

use builds::{Package, SHOP, codes, diagnostics};

fn cases() -> Vec<PathBuf> {
    let all = Path::new(env!("CARGO_MANIFEST_DIR")).join("errors").read_dir().unwrap();
    all.map(|entry| entry.unwrap().path()).filter(|path| path.is_dir()).collect()
}

fn package(case: &Path) -> Package {
    let package = Package::new(&fs::read_to_string(case.join("lib.rs")).unwrap_or(SHOP.to_owned()), "");
    for file in case.read_dir().unwrap().map(|entry| entry.unwrap()) {
        if file.path().extension().is_some_and(|extension| extension != "rs" && extension != "txt") {
            package.write(Path::new("config").join(file.file_name()), fs::read(file.path()).unwrap());
        }
    }
    package
}

#[test]
fn each_mistake_gets_its_message() {
    let mut differences = String::new();
    for case in cases() {
        let (actual, file) = (diagnostics(&package(&case).builder()), case.join("expected.txt"));
        if std::env::var_os("DI_BLESS").is_some() {
            fs::write(&file, &actual).unwrap();
        }
        if fs::read_to_string(&file).unwrap().replace('\r', "") != actual || actual.is_empty() {
            differences += &format!("--- {} is now:\n{actual}\n", file.display());
        }
    }
    assert!(differences.is_empty(), "{differences}");
}

#[test]
fn each_error_has_a_place_and_a_way_out() {
    for case in cases() {
        for fault in package(&case).builder().compile().err().into_iter().flatten() {
            assert!(!fault.labels().is_empty() && !fault.helps().is_empty(), "{}: {fault}", case.display());
        }
    }
}

#[test]
fn each_code_is_in_the_manual() {
    let declared = [
        include_str!("../../../internal/di-source/src/codes.rs"),
        include_str!("../../../internal/di-index/src/codes.rs"),
        include_str!("../../../di-config/src/codes.rs"),
        include_str!("../../../di-build/src/codes.rs"),
    ];
    assert_eq!(codes(&declared.concat()), codes(include_str!("../../../docs/errors.md")));
}
