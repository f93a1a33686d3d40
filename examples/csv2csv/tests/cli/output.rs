use std::fs;
use std::path::PathBuf;

use tempfile::TempDir;

use crate::support::*;

/// A folder with a good list, a list with a bad second book, and an earlier output.
struct Folder(TempDir);

impl Folder {
    fn new() -> Self {
        let folder = Self(TempDir::new().unwrap());
        fs::write(folder.path("good.csv"), [HEADER, BOOK].concat()).unwrap();
        fs::write(folder.path("bad.csv"), [HEADER, BOOK, &BOOK.replace("12.34", "-1")].concat()).unwrap();
        fs::write(folder.path("old.csv"), "earlier\n").unwrap();
        folder
    }

    fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap()
    }

    fn convert(&self, arguments: &[&str]) -> Result<String, String> {
        run(csv2csv(&["convert"]).args(arguments).current_dir(&self.0), "")
    }
}

fn converted() -> String {
    [OUTPUT_HEADER, PRODUCT].concat()
}

#[test]
fn overwrites_only_with_force() {
    let folder = Folder::new();
    let refusal = folder.convert(&["good.csv", "old.csv"]).unwrap_err();
    assert_eq!(refusal, "cannot write old.csv: it exists; pass --force to overwrite it");
    assert_eq!(folder.read("old.csv"), "earlier\n");

    assert_eq!(folder.convert(&["good.csv", "old.csv", "--force"]).unwrap(), "");
    assert_eq!(folder.read("old.csv"), converted());
}

#[test]
fn a_bad_row_leaves_the_folder_as_it_was() {
    let folder = Folder::new();
    for output in ["old.csv", "new.csv"] {
        let message = folder.convert(&["bad.csv", output, "--force"]).unwrap_err();
        assert_eq!(message, "bad.csv: line 3, column 4 (Price EUR): \"-1\" is negative");
    }
    assert_eq!(folder.read("old.csv"), "earlier\n");
    assert_eq!(fs::read_dir(&folder.0).unwrap().count(), 3);
}

#[test]
fn never_overwrites_its_input() {
    let folder = Folder::new();
    assert_fails(folder.convert(&["good.csv", "./good.csv", "--force"]), "cannot write ./good.csv: it is the input");
    assert_eq!(folder.read("good.csv"), [HEADER, BOOK].concat());
}

#[test]
fn names_a_path_that_it_cannot_use() {
    let folder = Folder::new();
    assert_fails(folder.convert(&["absent.csv"]), "cannot read absent.csv: ");
    assert_fails(folder.convert(&["good.csv", "absent/new.csv"]), "cannot write absent/new.csv: ");
    assert_fails(folder.convert(&["good.csv", "absent/"]), "cannot write absent/: ");
}

#[test]
fn a_closed_pipe_ends_the_work_quietly() {
    for books in [1, 1000] {
        let (reader, writer) = std::io::pipe().unwrap();
        drop(reader);
        let input = [HEADER, &BOOK.repeat(books)].concat();
        assert_eq!(run(csv2csv(&["convert", "-"]).stdout(writer), input).unwrap(), "");
    }
}

#[cfg(unix)]
mod unix {
    use std::os::unix::fs::{PermissionsExt, symlink};

    use super::*;

    #[test]
    fn an_old_file_keeps_its_permissions_and_a_new_one_gets_the_usual() {
        let folder = Folder::new();
        let mode = |name| fs::metadata(folder.path(name)).unwrap().permissions().mode() & 0o777;
        fs::set_permissions(folder.path("old.csv"), fs::Permissions::from_mode(0o604)).unwrap();
        folder.convert(&["good.csv", "old.csv", "--force"]).unwrap();
        folder.convert(&["good.csv", "new.csv"]).unwrap();
        assert_eq!((mode("old.csv"), mode("new.csv")), (0o604, mode("good.csv")));
    }

    #[test]
    fn a_link_stays_and_its_target_is_written() {
        let folder = Folder::new();
        for (link, target) in [("link.csv", "old.csv"), ("dangling.csv", "new.csv")] {
            symlink(target, folder.path(link)).unwrap();
            folder.convert(&["good.csv", link, "--force"]).unwrap();
            assert!(folder.path(link).is_symlink());
            assert_eq!(folder.read(target), converted());
        }
    }

    #[test]
    fn dev_stdout_is_the_standard_output_wherever_that_leads() {
        let folder = Folder::new();
        assert_eq!(folder.convert(&["good.csv", "/dev/stdout"]), Ok(converted()));

        let appended = fs::File::options().append(true).open(folder.path("old.csv")).unwrap();
        run(csv2csv(&["convert", "-", "/dev/stdout"]).stdout(appended), [HEADER, BOOK].concat()).unwrap();
        assert_eq!(folder.read("old.csv"), format!("earlier\n{}", converted()));
    }
}
