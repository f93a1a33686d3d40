//! Gets a file's text from the disk.

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

use super::encoding::{self, Undecodable};

pub const MAX_FILE_MIB: u64 = 16;

pub enum Unreadable {
    Io(io::Error),
    TooLarge,
    Undecodable(Undecodable),
}

pub fn read(path: &Path) -> Result<String, Unreadable> {
    let limit = MAX_FILE_MIB << 20;
    let bytes = read_at_most(path, limit + 1).map_err(Unreadable::Io)?;
    if bytes.len() as u64 > limit {
        return Err(Unreadable::TooLarge);
    }
    encoding::decode(bytes).map_err(Unreadable::Undecodable)
}

/// The text of a file that rustc named. It does so from the workspace's folder, but a build script runs in its package.
pub fn read_rust(name: &str) -> Option<String> {
    let here = std::env::current_dir().ok()?;
    let path = here.ancestors().map(|folder| folder.join(name)).find(|path| path.is_file())?;
    read(&path).ok()
}

fn read_at_most(path: &Path, limit: u64) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    File::open(path)?.take(limit).read_to_end(&mut bytes)?;
    Ok(bytes)
}
