//! Reads what the index needs from `Cargo.toml`: targets, dependencies and features.

use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::rc::Rc;

use di_source::{CollectVec, Diagnostic, Host, PathKind, PushAll, Source, System};
use toml::de::{DeTable, DeValue};

use crate::codes;

pub struct Manifest {
    /// The crate's name, with underscores.
    pub name: String,
    /// The package's name, with underscores.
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
    /// The features that the declaration turns on, `default` included.
    pub features: Vec<String>,
}

impl Manifest {
    pub fn read(folder: &Path, host: &Host) -> Result<Self, Diagnostic> {
        let source = host.source(&folder.join("Cargo.toml"))?;
        let root = parse(&source)?;
        let dependencies = match workspace_root(folder, &**host) {
            Some(workspace) => {
                let source = host.source(&workspace.join("Cargo.toml"))?;
                let inherited = Table { value: &parse(&source)?, folder: &workspace };
                dependencies(Table { value: &root, folder }, Some(inherited), host)
            }
            None => dependencies(Table { value: &root, folder }, None, host),
        };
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
            dependencies,
            features: features.collect(),
        })
    }

    pub fn no_target(&self) -> Diagnostic {
        Diagnostic::error(codes::UNREADABLE_SOURCE, format!("the package `{}` has no library and no binary", self.name))
            .help("add `src/lib.rs` or `src/main.rs`, with `di_core::include_container!();` in it")
    }
}

/// A manifest or a part of one, with the folder that its paths start from.
#[derive(Clone, Copy)]
struct Table<'a, 'i> {
    value: &'a DeValue<'i>,
    folder: &'a Path,
}

/// A package's dependencies on every platform.
fn dependencies(package: Table<'_, '_>, workspace: Option<Table<'_, '_>>, host: &Host) -> Vec<Dependency> {
    let platforms = entries(get(package.value, &["target"])).map(|(_, platform)| platform);
    let lists = std::iter::once(package.value).chain(platforms).map(|table| get(table, &["dependencies"]));
    let mut all = Vec::new();
    for (name, declared) in lists.flat_map(entries) {
        if get(declared, &["workspace"]).is_some()
            && let Some(workspace) = workspace
            && let Some(inherited) = get(workspace.value, &["workspace", "dependencies", name])
        {
            all.push(Dependency::new(name, declared, Table { value: inherited, ..workspace }, host));
        } else {
            all.push(Dependency::new(name, declared, Table { value: declared, ..package }, host));
        }
    }
    all
}

impl Dependency {
    /// `details` is the workspace's entry if `declared` inherits it, and else `declared` again.
    fn new(name: &str, declared: &DeValue<'_>, details: Table<'_, '_>, host: &Host) -> Self {
        let package = text(details.value, &["package"]);
        let mut features = texts(get(declared, &["features"]));
        features.push_all(texts(get(details.value, &["features"])));
        if get(details.value, &["default-features"]).and_then(DeValue::as_bool).unwrap_or(true) {
            features.push("default".to_owned());
        }
        Self {
            name: name.replace('-', "_"),
            package: package.unwrap_or(name).replace('-', "_"),
            is_renamed: package.is_some(),
            path: text(details.value, &["path"]).map(|path| host.canonical(&details.folder.join(path))),
            features,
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
        .collect_vec()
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
    items(list).filter_map(DeValue::as_str).map(str::to_owned).collect_vec()
}

fn items<'a, 'i>(list: Option<&'a DeValue<'i>>) -> impl Iterator<Item = &'a DeValue<'i>> {
    list.and_then(DeValue::as_array).into_iter().flat_map(|list| list.iter().map(|item| item.get_ref()))
}

fn entries<'a, 'i>(table: Option<&'a DeValue<'i>>) -> impl Iterator<Item = (&'a str, &'a DeValue<'i>)> {
    table.and_then(DeValue::as_table).into_iter().flatten().map(|(key, value)| (&**key.get_ref(), value.get_ref()))
}
