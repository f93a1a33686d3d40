//! Each folder in `errors/` is a mistake: `services.yaml`, perhaps a `lib.rs` in place of `shop.rs`, perhaps more
//! files for `config/`, and `expected.txt` with all that the user is told. `DI_BLESS=1` rewrites those, for review.

use std::fs;
use std::path::{Path, PathBuf};
use std::sync::LazyLock;

use builds::{Package, SHOP, assert_has, codes, shown};
use di_build::Diagnostic;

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

/// What came of each case. Both tests look at the same builds.
static OUTCOMES: LazyLock<Vec<Outcome>> = LazyLock::new(|| cases().into_iter().map(Outcome::of).collect());

struct Outcome {
    case: PathBuf,
    text: String,
    errors: Vec<Diagnostic>,
}

impl Outcome {
    fn of(case: PathBuf) -> Self {
        let result = package(&case).builder().compile();
        Self { case, text: shown(&result), errors: result.err().into_iter().flatten().collect() }
    }
}

#[test]
fn each_mistake_gets_its_message() {
    let mut differences = String::new();
    for Outcome { case, text: actual, .. } in &*OUTCOMES {
        let file = case.join("expected.txt");
        if std::env::var_os("DI_BLESS").is_some() {
            fs::write(&file, actual).unwrap();
        }
        if fs::read_to_string(&file).unwrap().replace('\r', "") != *actual || actual.is_empty() {
            differences += &format!("--- {} is now:\n{actual}\n", file.display());
        }
    }
    assert!(differences.is_empty(), "{differences}");
}

#[test]
fn each_error_has_a_place_and_a_way_out() {
    assert!(OUTCOMES.iter().any(|outcome| !outcome.errors.is_empty()));
    for Outcome { case, errors, .. } in &*OUTCOMES {
        for fault in errors {
            assert!(!fault.labels().is_empty() && !fault.helps().is_empty(), "{}: {fault}", case.display());
        }
    }
}

#[test]
fn settings_need_their_crate() {
    let package =
        Package::new("#[derive(Config)] struct A {}", "services: { crate::A: { public: true, settings: {} } }");
    package.write("Cargo.toml", "[package]\nname = 'shop'\n[dependencies]\ndi-core = '*'\n[workspace]\n");
    assert_has(&shown(&package.builder().compile()), &["services.yaml:1:", "add `di-config` to `[dependencies]`"]);
}

#[test]
fn each_code_is_in_the_manual() {
    let declared = [
        include_str!("../../../internal/di-source/src/codes.rs"),
        include_str!("../../../internal/di-index/src/codes.rs"),
        include_str!("../../../di-config/src/codes.rs"),
        include_str!("../../../di-build/src/model/codes.rs"),
    ];
    assert_eq!(codes(&declared.concat()), codes(include_str!("../../../docs/errors.md")));
}
