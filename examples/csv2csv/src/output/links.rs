//! Finds what a path really leads to.

use std::io;
use std::path::{Path, PathBuf};

pub enum Target {
    /// One of this process's open files, such as `/dev/stdout`. The shell has already chosen to overwrite or append.
    Descriptor(PathBuf),
    /// An absolute path without links. It need not exist.
    Path(PathBuf),
}

/// Follows symbolic links. Unlike `canonicalize`, it accepts one that dangles, and stops at a descriptor.
pub fn follow(path: &Path) -> io::Result<Target> {
    const MOST_LINKS: usize = 40;
    let descriptors = Path::new("/dev/fd").canonicalize().ok();
    let mut path = std::path::absolute(path)?;
    for _ in 0..MOST_LINKS {
        let ends_in_separator = path.to_string_lossy().ends_with(std::path::is_separator);
        let (Some(folder), Some(name), false) = (path.parent(), path.file_name(), ends_in_separator) else {
            return Err(io::ErrorKind::IsADirectory.into());
        };
        let folder = folder.canonicalize()?;
        let resolved = folder.join(name);
        if descriptors.as_ref() == Some(&folder) {
            return Ok(Target::Descriptor(resolved));
        }
        match resolved.read_link() {
            Ok(next) => path = folder.join(next),
            Err(_) => return Ok(Target::Path(resolved)),
        }
    }
    Err(io::Error::other("its symbolic links form a loop"))
}
