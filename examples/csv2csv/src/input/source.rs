//! Where the input comes from.

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

use anyhow::{Context, Result};

pub struct Source {
    /// For messages.
    pub name: String,
    pub bytes: Box<dyn Read>,
    /// Unknown for a pipe.
    pub size: Option<u64>,
}

impl Source {
    /// `-` is standard input.
    pub fn open(path: &Path) -> Result<Self> {
        if path == "-" {
            return Ok(Self { name: "standard input".to_owned(), bytes: Box::new(io::stdin()), size: None });
        }
        let name = path.display().to_string();
        let file = File::open(path).with_context(|| format!("cannot read {name}"))?;
        let size = file.metadata().ok().filter(|metadata| metadata.is_file()).map(|metadata| metadata.len());
        Ok(Self { name, bytes: Box::new(file), size })
    }
}
