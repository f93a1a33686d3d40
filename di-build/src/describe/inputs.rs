//! The paths that a run has looked at.

use di_description::Inputs;
use di_source::{CollectVec, Host, KeySet, Watch};

pub fn of(host: &Host) -> Inputs {
    let (mut files, mut places) = (KeySet::new(), KeySet::new());
    for watch in host.watches() {
        let (all, path) = match &watch {
            Watch::File(path) => (&mut files, path),
            Watch::Tree(path) | Watch::Names(path) | Watch::Absent(path) => (&mut places, path),
        };
        all.insert(path.to_string_lossy().into_owned());
    }
    let root = host.workspace().to_string_lossy().into_owned();
    Inputs { root, files: files.into_iter().collect_vec(), places: places.into_iter().collect_vec() }
}
