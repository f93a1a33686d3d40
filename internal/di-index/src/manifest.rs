//! Reads what the index needs from `Cargo.toml`: targets, dependencies and features.

use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::rc::Rc;

use di_source::{Diagnostic, Host, PathKind, Source, System};
use toml::de::{DeTable, DeValue};

use crate::codes;

pub struct Manifest {
    /// The crate's name, with underscores.
    pub name: String,
    /// The package's, likewise.
    pub package: String,
    pub folder: PathBuf,
    pub library: Option<PathBuf>,
    pub binaries: Vec<PathBuf>,
    pub dependencies: Vec<Dependency>,
    pub features: HashMap<String, Vec<String>>,
}

pub struct Dependency {
    pub name: String,
    pub package: String,
    pub is_renamed: bool,
    pub path: Option<PathBuf>,
    /// Those that the declaration turns on, `default` included.
    pub features: Vec<String>,
}

impl Manifest {
    pub fn read(folder: &Path, host: &Host) -> Result<Self, Diagnostic> {
        let source = host.source(&folder.join("Cargo.toml"))?;
        let root = parse(&source)?;
        let workspace_source =
            workspace_root(folder, &**host).map(|root| Ok((host.source(&root.join("Cargo.toml"))?, root)));
        let workspace_source = workspace_source.transpose()?;
        let workspace = workspace_source.as_ref().map(|(source, root)| Ok((parse(source)?, root))).transpose()?;

        let targets = entries(get(&root, &["target"])).map(|(_, target)| target);
        let tables = std::iter::once(&root).chain(targets).map(|table| get(table, &["dependencies"]));
        let dependencies = tables.flat_map(entries).map(|(name, declared)| {
            let inherited = workspace
                .as_ref()
                .filter(|_| get(declared, &["workspace"]).is_some())
                .and_then(|(table, root)| Some((get(table, &["workspace", "dependencies", name])?, root.as_path())));
            Dependency::new(name, declared, inherited.unwrap_or((declared, folder)), host)
        });

        let library = folder.join(text(&root, &["lib", "path"]).unwrap_or("src/lib.rs"));
        let is_macro = get(&root, &["lib", "proc-macro"]).is_some();
        let features =
            entries(get(&root, &["features"])).map(|(name, enables)| (name.to_owned(), texts(Some(enables))));
        let package = text(&root, &["package", "name"]).unwrap_or_default();
        Ok(Self {
            name: text(&root, &["lib", "name"]).unwrap_or(package).replace('-', "_"),
            package: package.replace('-', "_"),
            folder: folder.to_owned(),
            library: (host.is_file(&library) && !is_macro).then(|| host.canonical(&library)),
            binaries: binaries(folder, &root, host),
            dependencies: dependencies.collect(),
            features: features.collect(),
        })
    }

    pub fn no_target(&self) -> Diagnostic {
        Diagnostic::error(codes::UNREADABLE_SOURCE, format!("the package `{}` has no library and no binary", self.name))
            .help("add `src/lib.rs` or `src/main.rs`, with `di_core::include_container!();` in it")
    }
}

impl Dependency {
    fn new(name: &str, declared: &DeValue<'_>, (source, base): (&DeValue<'_>, &Path), host: &Host) -> Self {
        let package = text(source, &["package"]);
        let defaults = get(source, &["default-features"]).and_then(DeValue::as_bool).unwrap_or(true);
        let features = [declared, source].into_iter().flat_map(|table| texts(get(table, &["features"])));
        Self {
            name: name.replace('-', "_"),
            package: package.unwrap_or(name).replace('-', "_"),
            is_renamed: package.is_some(),
            path: text(source, &["path"]).map(|path| host.canonical(&base.join(path))),
            features: features.chain(defaults.then(|| "default".to_owned())).collect(),
        }
    }
}

/// The host of the package in this folder.
pub fn host_for(folder: &Path, system: Rc<dyn System>) -> Host {
    let package = system.canonical(folder);
    let workspace = workspace_root(&package, &*system).unwrap_or_else(|| package.clone());
    Host::new(system, &package, &workspace)
}

fn workspace_root(package: &Path, system: &dyn System) -> Option<PathBuf> {
    let is_root = |folder: &&Path| {
        let manifest = folder.join("Cargo.toml");
        system.kind(&manifest) == PathKind::File
            && system.read(&manifest, "Cargo.toml").is_ok_and(|source| declares_workspace(&source))
    };
    package.ancestors().find(is_root).map(Path::to_owned)
}

fn declares_workspace(manifest: &Source) -> bool {
    parse(manifest).is_ok_and(|root| get(&root, &["workspace"]).is_some())
}

fn binaries(folder: &Path, root: &DeValue<'_>, host: &Host) -> Vec<PathBuf> {
    let declared =
        items(get(root, &["bin"])).filter_map(|binary| text(binary, &["path"])).map(|path| folder.join(path));
    let found = host.list(&folder.join("src/bin"), 1).into_iter();
    let found = found.map(|it| if it.kind == PathKind::Folder { it.path.join("main.rs") } else { it.path });
    let all = std::iter::once(folder.join("src/main.rs")).chain(declared).chain(found);
    all.filter(|path| host.is_file(path) && path.extension().is_some_and(|it| it == "rs"))
        .map(|path| host.canonical(&path))
        .collect()
}

fn parse(source: &Source) -> Result<DeValue<'_>, Diagnostic> {
    DeTable::parse(source.text()).map(|table| DeValue::Table(table.into_inner())).map_err(|error| {
        Diagnostic::error(codes::UNREADABLE_SOURCE, format!("cannot read `{}`: {}", source.name(), error.message()))
            .at(&source.origin(error.span().unwrap_or(0..0)), "")
    })
}

fn get<'a, 'i>(value: &'a DeValue<'i>, keys: &[&str]) -> Option<&'a DeValue<'i>> {
    keys.iter().try_fold(value, |value, key| Some(value.get(*key)?.get_ref()))
}

fn text<'a>(value: &'a DeValue<'_>, keys: &[&str]) -> Option<&'a str> {
    get(value, keys)?.as_str()
}

fn texts(list: Option<&DeValue<'_>>) -> Vec<String> {
    items(list).filter_map(DeValue::as_str).map(str::to_owned).collect()
}

fn items<'a, 'i>(list: Option<&'a DeValue<'i>>) -> impl Iterator<Item = &'a DeValue<'i>> {
    list.and_then(DeValue::as_array).into_iter().flat_map(|list| list.iter().map(|item| item.get_ref()))
}

fn entries<'a, 'i>(table: Option<&'a DeValue<'i>>) -> impl Iterator<Item = (&'a str, &'a DeValue<'i>)> {
    table.and_then(DeValue::as_table).into_iter().flatten().map(|(key, value)| (&**key.get_ref(), value.get_ref()))
}
