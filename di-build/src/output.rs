//! Names the files that a build script writes.

use std::path::PathBuf;
use std::{fs, io};

/// Where a file of the container `name` goes.
pub fn output_path(name: &str, extension: &str) -> io::Result<PathBuf> {
    if name.is_empty() || !name.chars().all(|c| c.is_alphanumeric() || matches!(c, '_' | '-')) {
        return Err(io::Error::other("a name has only letters, digits, `_` and `-`"));
    }
    let outside = || io::Error::other("`OUT_DIR` is not set; outside a build script, use `ContainerBuilder::compile`");
    let folder = PathBuf::from(std::env::var_os("OUT_DIR").ok_or_else(outside)?).join("di");
    fs::create_dir_all(&folder)?;
    Ok(folder.join(format!("{name}.{extension}")))
}
