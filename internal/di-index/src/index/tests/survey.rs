//! Measures how many constructors of real crates the index resolves.

use std::collections::{BTreeMap, HashSet};
use std::path::{Path, PathBuf};
use std::rc::Rc;

use proc_macro2::{Delimiter, TokenStream, TokenTree};

use super::memory::Memory;
use crate::graph::host_for;
use crate::index::Index;
use crate::tree::parameter_names;
use crate::ty::{Name, Ty};

/// Where a function's name is.
#[derive(PartialEq, Eq, Hash)]
struct Line {
    file: PathBuf,
    number: usize,
}

#[test]
#[ignore = "a measurement: DI_INDEX_CRATES lists the packages' folders"]
fn survey() {
    let mut total = [0; 3];
    println!("{:28} constructors   seen   resolved", "");
    for folder in std::env::split_paths(&std::env::var_os("DI_INDEX_CRATES").expect("DI_INDEX_CRATES is set")) {
        let manifest = format!("[package]\nname = 'app'\n[dependencies]\nit.path = {:?}\n", folder.to_str().unwrap());
        let mut files = read_package(&folder);
        let mut written = HashSet::new();
        for (path, text) in files.iter().filter(|(path, _)| path.starts_with(folder.join("src")) && is_rust(path)) {
            scan(text.parse().unwrap(), &[], path, &mut written);
        }
        files.extend([("/app/Cargo.toml".into(), manifest), ("/app/src/lib.rs".into(), String::new())]);
        let index = Index::open(&host_for(Path::new("/app"), Rc::new(Memory(files)))).unwrap();
        let functions = inherent_functions(&index);
        assert!(index.faults().is_empty(), "{}", index.faults()[0]);

        let seen: Vec<_> = functions.iter().filter(|(line, _)| written.contains(line)).collect();
        let counts = [written.len(), seen.len(), seen.iter().filter(|(_, is_resolved)| *is_resolved).count()];
        println!("{:28} {:12} {:6} {:10}", folder.file_name().unwrap().display(), counts[0], counts[1], counts[2]);
        total.iter_mut().zip(counts).for_each(|(sum, count)| *sum += count);
    }
    println!("{:28} {:12} {:6} {:10}", "all", total[0], total[1], total[2]);
}

/// Each function in an inherent impl of the dependency, and whether a lookup by name resolves its whole signature.
fn inherent_functions(index: &Index) -> Vec<(Line, bool)> {
    let is_unknown = |ty: &Ty| matches!(ty, Ty::Named { name: Name::Unseen(..), .. } | Ty::Opaque(_));
    let krate = index.graph.ids().find(|&krate| krate != index.graph.application).expect("the package has a library");
    let mut all = Vec::new();
    for block in index.tree(krate).impls.iter().filter(|block| block.trait_path.is_none()) {
        let open = parameter_names(&block.generics);
        let open: Vec<_> = open.into_iter().map(|name| (name.clone(), Ty::Parameter(name))).collect();
        let ty = index.impl_scope(block, &open).ty(&block.self_ty);
        for method in index.methods(block, None) {
            let name = &method.signature.ident;
            let found = index.functions(&ty, name.to_string().trim_start_matches("r#"), &[]);
            let is_resolved = found.first().is_some_and(|function| {
                let mut types = function.params.iter().map(|param| &param.ty).chain([&function.output]);
                types.all(|ty| ty.find(&is_unknown).is_none())
            });
            let (line, _) = method.origin(&block.file, name.span()).position().unwrap();
            all.push((Line { file: block.file.path.clone(), number: line }, is_resolved));
        }
    }
    all
}

fn is_rust(path: &Path) -> bool {
    path.extension().is_some_and(|extension| extension == "rs")
}

fn read_package(folder: &Path) -> BTreeMap<PathBuf, String> {
    let paths = walkdir::WalkDir::new(folder).into_iter().map(|entry| entry.unwrap().into_path());
    let wanted = paths.filter(|path| is_rust(path) || path.ends_with("Cargo.toml"));
    wanted.map(|path| (path.clone(), std::fs::read_to_string(path).unwrap())).collect()
}

/// Finds constructors by their tokens alone, so that those inside macro calls count too.
fn scan(tokens: TokenStream, owner: &[String], file: &Path, found: &mut HashSet<Line>) {
    let mut header: Vec<TokenTree> = Vec::new();
    for token in tokens {
        match &token {
            TokenTree::Group(body) if body.delimiter() == Delimiter::Brace => {
                let position =
                    |word: &str| header.iter().position(|it| matches!(it, TokenTree::Ident(it) if it == word));
                if let Some(at) = position("fn") {
                    let is_public = position("pub").is_some_and(|at| matches!(header[at + 1], TokenTree::Ident(_)));
                    let words = words(&header[at..]);
                    let returned = words.iter().skip_while(|word| *word != "->").take_while(|word| *word != "where");
                    let is_own = returned.into_iter().any(|word| owner.contains(word));
                    if is_public && is_own && !words.iter().any(|word| word == "self") {
                        found.insert(Line { file: file.to_owned(), number: header[at + 1].span().start().line });
                    }
                } else {
                    let names = position("impl").map(|at| words(&header[at..])).map(|words| {
                        let named = words.into_iter().filter(|it| it.len() > 1 && it.starts_with(char::is_uppercase));
                        named.chain(["Self".to_owned()]).collect::<Vec<_>>()
                    });
                    scan(body.stream(), names.as_deref().unwrap_or(owner), file, found);
                }
                header.clear();
            }
            TokenTree::Punct(mark) if mark.as_char() == ';' => header.clear(),
            _ => header.push(token),
        }
    }
}

fn words(tokens: &[TokenTree]) -> Vec<String> {
    let text = tokens.iter().cloned().collect::<TokenStream>().to_string();
    text.split([' ', '(', ')', ',']).filter(|word| !word.is_empty()).map(str::to_owned).collect()
}
