//! Reads a `Cargo.toml`. That is all it takes to know the application and its path dependencies, so most builds never
//! wait for Cargo.

use std::path::{Path, PathBuf};
use std::rc::Rc;

use di_source::{CollectVec, Diagnostic, Host, PathKind, PushAll, Source, System};
use toml::de::{DeTable, DeValue};

use super::package::{Dependency, Package};
use crate::codes;

const SOURCE_KEYS: [&str; 7] = ["version", "package", "registry", "git", "branch", "tag", "rev"];

/// What only the application's own manifest is asked.
pub struct Workspace {
    pub folder: PathBuf,
    pub has_members: bool,
    /// Each with the registry or the URL that it patches.
    pub patches: Vec<(String, Dependency)>,
}

/// A manifest or a part of one, with the folder that its paths start from.
#[derive(Clone, Copy)]
struct Table<'a, 'i> {
    value: &'a DeValue<'i>,
    folder: &'a Path,
}

pub fn package(folder: &Path, host: &Host) -> Result<Package, Diagnostic> {
    let source = host.source(&folder.join("Cargo.toml"))?;
    let root = parse(&source)?;
    let own = Table { value: &root, folder };
    let dependencies = match workspace_root(folder, &**host) {
        Some(workspace) => {
            let source = host.source(&workspace.join("Cargo.toml"))?;
            dependencies(own, Some(Table { value: &parse(&source)?, folder: &workspace }), host)
        }
        None => dependencies(own, None, host),
    };
    let library = folder.join(text(&root, &["lib", "path"]).unwrap_or("src/lib.rs"));
    let is_macro = ["proc-macro", "proc_macro"].iter().any(|key| flag(&root, &["lib", key]) == Some(true));
    let features = entries(get(&root, &["features"])).map(|(name, enables)| (name.to_owned(), texts(Some(enables))));
    let name = text(&root, &["package", "name"]).unwrap_or_default();
    Ok(Package {
        name: name.replace('-', "_"),
        crate_name: text(&root, &["lib", "name"]).unwrap_or(name).replace('-', "_"),
        folder: folder.to_owned(),
        library: (host.is_file(&library) && !is_macro).then(|| host.beside_links(&library)),
        is_2015: get(&root, &["package", "edition"]).is_none_or(|edition| edition.as_str() == Some("2015")),
        has_script: text(&root, &["package", "build"]).is_some() || host.is_file(&folder.join("build.rs")),
        dependencies,
        features: features.collect(),
    })
}

pub fn workspace(host: &Host) -> Result<Workspace, Diagnostic> {
    let folder = workspace_root(host.package(), &**host).unwrap_or_else(|| host.package().to_owned());
    let source = host.source(&folder.join("Cargo.toml"))?;
    let root = parse(&source)?;
    let mut patches = Vec::new();
    for (registry, table) in entries(get(&root, &["patch"])) {
        for (name, value) in entries(Some(table)) {
            patches.push((registry.to_owned(), dependency(name, value, Table { value, folder: &folder }, host)));
        }
    }
    Ok(Workspace { has_members: get(&root, &["workspace", "members"]).is_some(), folder, patches })
}

/// The names and root files of the targets in `[[table]]`, and of those that Cargo finds in `folder` by itself.
pub fn targets(table: &str, folder: &str, host: &Host) -> Result<Vec<(String, PathBuf)>, Diagnostic> {
    let package = host.package();
    let source = host.source(&package.join("Cargo.toml"))?;
    let root = parse(&source)?;
    let mut all = Vec::new();
    if table == "bin" {
        all.push((text(&root, &["package", "name"]).unwrap_or_default().to_owned(), package.join("src/main.rs")));
    }
    for target in items(get(&root, &[table])) {
        let Some((name, path)) = text(target, &["name"]).zip(text(target, &["path"])) else { continue };
        all.retain(|(_, known)| *known != package.join(path));
        all.push((name.to_owned(), package.join(path)));
    }
    for found in host.list(&package.join(folder), 1) {
        let name = found.path.file_stem().unwrap_or_default().to_string_lossy().into_owned();
        let path = if found.kind == PathKind::Folder { found.path.join("main.rs") } else { found.path };
        if all.iter().all(|(_, known)| *known != path) {
            all.push((name, path));
        }
    }
    all.retain(|(_, path)| path.extension().is_some_and(|it| it == "rs") && host.is_file(path));
    Ok(all.into_iter().map(|(name, path)| (name.replace('-', "_"), host.beside_links(&path))).collect_vec())
}

/// A package's dependencies on every platform.
fn dependencies(package: Table<'_, '_>, workspace: Option<Table<'_, '_>>, host: &Host) -> Vec<Dependency> {
    let mut platforms = vec![(None, package.value)];
    platforms.push_all(entries(get(package.value, &["target"])).map(|(key, table)| (Some(key), table)));
    let mut all = Vec::new();
    for list in ["dependencies", "dev-dependencies"] {
        for &(platform, table) in &platforms {
            for (name, declared) in entries(get(table, &[list])) {
                let mut details = Table { value: declared, ..package };
                if get(declared, &["workspace"]).is_some()
                    && let Some(workspace) = workspace
                    && let Some(inherited) = get(workspace.value, &["workspace", "dependencies", name])
                {
                    details = Table { value: inherited, ..workspace };
                }
                let (is_for_tests, platform) = (list != "dependencies", platform.map(str::to_owned));
                all.push(Dependency { is_for_tests, platform, ..dependency(name, declared, details, host) });
            }
        }
    }
    all
}

/// `details` is the workspace's entry if `declared` inherits it, and else `declared` again.
fn dependency(key: &str, declared: &DeValue<'_>, details: Table<'_, '_>, host: &Host) -> Dependency {
    let package = text(details.value, &["package"]);
    let mut features = texts(get(declared, &["features"]));
    features.push_all(texts(get(details.value, &["features"])));
    let defaults = |table| flag(table, &["default-features"]).or(flag(table, &["default_features"]));
    if defaults(details.value) != Some(false) || defaults(declared) == Some(true) {
        features.push("default".to_owned());
    }
    let mut source = Vec::from_iter(details.value.as_str().map(|version| ("version", version.to_owned())));
    source.push_all(SOURCE_KEYS.iter().filter_map(|&key| Some((key, text(details.value, &[key])?.to_owned()))));
    Dependency {
        key: key.to_owned(),
        package: package.unwrap_or(key).replace('-', "_"),
        is_renamed: package.is_some(),
        is_optional: flag(declared, &["optional"]) == Some(true),
        folder: text(details.value, &["path"]).map(|path| host.canonical(&details.folder.join(path))),
        features,
        source,
        ..Dependency::default()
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

fn flag(value: &DeValue<'_>, keys: &[&str]) -> Option<bool> {
    get(value, keys)?.as_bool()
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
