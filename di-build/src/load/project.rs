//! The files that are loaded with the main one, by their names alone.

use std::path::{Path, PathBuf};

use di_config::Origin;

use super::{Loader, is_service_file};

impl Loader<'_> {
    pub fn project(&mut self, main: &Path, asked_at: &Origin) {
        let (folder, environment) = (main.parent().unwrap_or(main), self.builder.environment().to_owned());
        self.builder.environment_used.get_or_insert_with(|| asked_at.clone());
        // Watching the whole package would rerun the script after any change in it.
        let watched = if folder == self.builder.files.package() { folder.join("packages") } else { folder.to_owned() };
        if watched.exists() {
            self.builder.files.watch(&watched);
        }

        crate::describe::notes::environments_beside(main, service_files);

        let own_name = format!("{}_{environment}", main.file_stem().unwrap_or_default().to_string_lossy());
        let own =
            service_files(folder).into_iter().filter(|path| path.file_stem().is_some_and(|stem| *stem == *own_name));
        let packages = [folder.join("packages"), folder.join("packages").join(&environment)];
        for path in packages.iter().flat_map(|folder| service_files(folder)).chain([main.to_owned()]).chain(own) {
            self.file(&path, asked_at);
        }
    }
}

fn service_files(folder: &Path) -> Vec<PathBuf> {
    let entries = folder.read_dir().into_iter().flatten().flatten();
    let visible = entries.filter(|entry| !entry.file_name().as_encoded_bytes().starts_with(b"."));
    let mut paths: Vec<_> =
        visible.map(|entry| entry.path()).filter(|it| it.is_file() && is_service_file(it)).collect();
    paths.sort();
    paths
}
