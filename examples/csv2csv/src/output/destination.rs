//! Where the output goes. A file is replaced whole or not at all.

use std::fs::File;
use std::io::{self, IsTerminal, Write};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use tempfile::NamedTempFile;

use super::links::{self, Target};

pub struct Destination {
    name: String,
    sink: Sink,
}

enum Sink {
    Stdout(io::Stdout),
    /// A device or a pipe, which has no content to protect and must not be renamed over.
    Stream(File),
    /// A file beside the target, which is deleted unless it is committed.
    Draft {
        file: NamedTempFile,
        target: PathBuf,
        overwrite: bool,
    },
}

impl Destination {
    /// `-` is standard output.
    pub fn open(path: &Path, input: &Path, overwrite: bool) -> Result<Self> {
        if path == "-" {
            return Ok(Self { name: "standard output".to_owned(), sink: Sink::Stdout(io::stdout()) });
        }
        let name = path.display().to_string();
        let sink = Sink::open(path, input, overwrite).with_context(|| format!("cannot write {name}"))?;
        Ok(Self { name, sink })
    }

    pub fn is_terminal(&self) -> bool {
        match &self.sink {
            Sink::Stdout(stdout) => stdout.is_terminal(),
            Sink::Stream(file) => file.is_terminal(),
            Sink::Draft { .. } => false,
        }
    }

    pub fn write_failure(&self) -> String {
        format!("cannot write {}", self.name)
    }

    /// Puts the finished file in its place.
    pub fn commit(self) -> Result<()> {
        let failure = self.write_failure();
        let Sink::Draft { file, target, overwrite } = self.sink else { return Ok(()) };
        // Otherwise a crash could leave the new name on data that never reached the disk.
        file.as_file().sync_all().with_context(|| failure.clone())?;
        // The target may have appeared since it was checked.
        let renamed = if overwrite { file.persist(target) } else { file.persist_noclobber(target) };
        renamed.map(drop).map_err(|refusal| refusal.error).context(failure)
    }

    fn writer(&mut self) -> &mut dyn Write {
        match &mut self.sink {
            Sink::Stdout(stdout) => stdout,
            Sink::Stream(file) => file,
            Sink::Draft { file, .. } => file.as_file_mut(),
        }
    }
}

impl Sink {
    fn open(path: &Path, input: &Path, overwrite: bool) -> Result<Self> {
        let stream = |path| Ok(Self::Stream(File::options().append(true).open(path)?));
        let target = match links::follow(path)? {
            Target::Descriptor(path) if path.ends_with("1") => return Ok(Self::Stdout(io::stdout())),
            Target::Descriptor(path) => return stream(path),
            Target::Path(path) => path,
        };
        let existing = target.metadata().ok();
        if let Some(existing) = &existing {
            if !existing.is_file() {
                return stream(target);
            }
            ensure!(input.canonicalize().ok().as_ref() != Some(&target), "it is the input; choose another name");
            ensure!(overwrite, "it exists; pass --force to overwrite it");
        }

        // `create_new` gives the permissions of any new file, where `tempfile` would make it private.
        let folder = target.parent().unwrap_or(&target);
        let file = tempfile::Builder::new().prefix(".csv2csv-").make_in(folder, |path| File::create_new(path))?;
        if let Some(existing) = existing {
            file.as_file().set_permissions(existing.permissions())?;
        }
        Ok(Self::Draft { file, target, overwrite })
    }
}

impl Write for Destination {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.writer().write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.writer().flush()
    }
}
