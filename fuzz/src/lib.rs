//! What the targets share.

use std::fs;
use std::path::{Path, PathBuf};

use di_build::__private::{Stage, dump};
use di_config::Value;

/// Where this process writes its inputs.
pub fn folder() -> PathBuf {
    std::env::temp_dir().join(format!("di-fuzz-{}", std::process::id()))
}

/// Loads a service file and runs the passes. Whatever they report is rendered, since that can fail too.
pub fn compile(name: &str, content: &[u8]) -> Option<Value> {
    let folder = folder();
    fs::create_dir_all(&folder).unwrap();
    fs::write(folder.join(name), content).unwrap();
    match dump(&folder, Path::new(name), Stage::Compiled, Some("dev")) {
        Ok(dump) => {
            dump.warnings.to_string();
            Some(dump.wiring)
        }
        Err(faults) => {
            assert!(!faults.to_string().is_empty());
            None
        }
    }
}

/// An import could name any folder of the machine.
pub fn may_import(content: &[u8]) -> bool {
    let without_utf16: Vec<u8> = content.iter().copied().filter(|&byte| byte != 0).collect();
    String::from_utf8_lossy(&without_utf16).contains("imports")
}
