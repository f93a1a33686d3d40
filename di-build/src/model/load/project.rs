//! The files that are loaded with the main one, by their names alone.

use std::path::{Path, PathBuf};

use di_source::{CollectVec, Host, Origin, PathKind, PushAll};

use super::{EXTENSIONS, Loader, is_service_file};

impl Loader<'_> {
    pub fn project(&mut self, main: &Path, asked_at: &Origin) {
        let (host, environment) = (self.host, self.registry.environment.name.clone());
        let folder = main.parent().unwrap_or(main);
        let packages = folder.join("packages");
        self.registry.environment.used_at(asked_at);
        if folder == host.package() {
            // Watching the whole package would rerun the script after any change in it.
            host.watch(&packages);
            let stem = main.file_stem().unwrap_or_default().to_string_lossy();
            for extension in EXTENSIONS {
                host.watch(&folder.join(format!("{stem}_{environment}.{extension}")));
            }
        } else if host.exists(folder) {
            host.watch(folder);
        }

        let mut paths = service_files(&packages, host);
        paths.push_all(service_files(&packages.join(&environment), host));
        paths.push(main.to_owned());
        for path in service_files(folder, host) {
            let Some(name) = environment_of(&path, main) else { continue };
            if self.registry.is_environment(name, asked_at) {
                paths.push(path);
            }
        }
        for folder in host.list(&packages, 1).into_iter().filter(|it| !service_files(&it.path, host).is_empty()) {
            self.registry.is_environment(&folder.path.file_name().unwrap_or_default().to_string_lossy(), asked_at);
        }
        for path in paths {
            self.file(&path, asked_at);
        }
    }
}

/// `prod` for `services_prod.yaml` beside `services.yaml`.
fn environment_of<'a>(file: &'a Path, main: &Path) -> Option<&'a str> {
    file.file_stem()?.to_str()?.strip_prefix(main.file_stem()?.to_str()?)?.strip_prefix('_')
}

fn service_files(folder: &Path, host: &Host) -> Vec<PathBuf> {
    let files = host.list(folder, 1).into_iter().filter(|it| it.kind == PathKind::File && is_service_file(&it.path));
    files.map(|file| file.path).collect_vec()
}
