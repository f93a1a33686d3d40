//! Measures how many constructors of real crates the index resolves, and has rustc check each.

mod package;
mod rustdoc;

use std::collections::BTreeMap;
use std::rc::Rc;

use package::{MANIFEST, Package};
use rustdoc::Constructor;
use serde_json::Value;

use crate::graph::host_for;
use crate::index::{Function, Index, Reach};
use crate::tree::parameter_names;
use crate::ty::{Name, Ty};

/// What rustc says where a `_` stands for a type that only a definition would give.
const AMBIGUOUS: [&str; 4] = ["E0282", "E0283", "E0284", "E0790"];

/// Signatures name associated types of these parameters, so they get a type, as they would in a definition.
const ARGUMENTS: [(&str, &str); 2] = [("DB", "sqlx_postgres::Postgres"), ("Tz", "chrono::Utc")];

#[test]
#[ignore = "a measurement, which downloads and compiles the surveyed crates"]
fn survey() {
    Package::write("Cargo.toml", MANIFEST);
    Package::write("src/lib.rs", "");
    let (_, dependencies) = MANIFEST.split_once("[dependencies]\n").unwrap();
    let names: Vec<_> =
        dependencies.lines().take_while(|line| !line.is_empty()).map(|line| line.split(' ').next().unwrap()).collect();
    Package::cargo(&format!("doc --quiet --no-deps -p {}", names.join(" -p ")));
    let index = Index::open(&host_for(&Package::folder(), Rc::new(Package)), Rc::new(Package), true).unwrap();

    let (mut uses, mut table, mut total) = (Vec::new(), String::new(), [0; 2]);
    for name in names.iter().map(|name| name.replace('-', "_")) {
        let json = std::fs::read(Package::folder().join(format!("target/doc/{name}.json"))).unwrap();
        let constructors = rustdoc::constructors(&name, &serde_json::from_slice(&json).unwrap());
        let before = uses.len();
        for constructor in &constructors {
            match resolved(&index, constructor) {
                Ok(function) => uses.push(use_of(&index, &function, uses.len())),
                Err(why) => println!("unresolved: {}::{}: {why}", constructor.class, constructor.name),
            }
        }
        table += &format!("{name:20} {:5} {:5}\n", constructors.len(), uses.len() - before);
        total = [total[0] + constructors.len(), uses.len()];
    }
    let open = uses.iter().filter(|line| line.split(|c: char| !c.is_alphanumeric() && c != '_').any(|it| it == "_"));
    println!("{table}{:20} {:5} {:5}\n{} of the uses leave a type open", "all", total[0], total[1], open.count());
    assert_eq!(refused_by_rustc(&uses), BTreeMap::new());
}

/// The function, for the type as its impl has it, if every name in its signature resolves.
fn resolved(index: &Index, constructor: &Constructor) -> Result<Function, String> {
    let id = super::ty(index, &constructor.class).declaration().ok_or("no such type")?;
    let function = index.far_impls(id).iter().find_map(|&position| {
        let block = &index.tree(id.krate).impls[position];
        let header = index.parsed(block.module, &block.heading).filter(|header| header.trait_path.is_none())?;
        let open = parameter_names(&header.generics).into_iter().map(|name| {
            let given = ARGUMENTS.iter().find(|(parameter, _)| *parameter == name);
            (name.clone(), given.map_or(Ty::Parameter(name), |(_, argument)| super::ty(index, argument)))
        });
        let class = index.impl_scope(block.module, header, &open.collect::<Vec<_>>()).ty(&header.self_ty);
        index.far_functions(&class, &constructor.name, &[]).pop().filter(|_| class.declaration() == Some(id))
    });
    let function = function.ok_or("no such function")?;
    let is_unknown = |ty: &Ty| (ty.is_unseen() && !ty.is(Ty::FN_POINTER)) || matches!(ty, Ty::Opaque(_));
    let types = function.params.iter().map(|param| &param.ty).chain([&function.output]);
    let unknown = types.filter_map(|ty| ty.find(&is_unknown)).map(|ty| index.show(ty)).next();
    unknown.map_or(Ok(function), Err)
}

/// One line that calls the function with the types that the index gives, and takes its result as that says.
fn use_of(index: &Index, function: &Function, number: usize) -> String {
    let Reach::Type(class) = &function.owner else { panic!("`{}` is a trait's", function.name) };
    let arguments: Vec<_> = function.params.iter().map(|it| format!("any::<{}>()", code(index, &it.ty))).collect();
    let (class, name, output) = (code(index, class), &function.name, code(index, &function.output));
    let awaiting = if function.is_async { ".await" } else { "" };
    let success = if function.can_fail { ".map_err(drop).unwrap()" } else { "" };
    let call = format!("<{class}>::r#{name}({}){awaiting}{success}", arguments.join(", "));
    format!("async unsafe fn use_{number}() {{ let made: {output} = {call}; }}")
}

/// A type as generated code has it, with `_` for what is open, or has no public path.
fn code(index: &Index, ty: &Ty) -> String {
    let spelt = |ty: &Ty| index.paths(index.root()).ty(ty).ok();
    let each = |types: &[Ty]| types.iter().map(|ty| code(index, ty) + ",").collect::<String>();
    spelt(ty).unwrap_or_else(|| match ty {
        Ty::Named { name: name @ (Name::Item(_) | Name::Foreign(_)), arguments, .. } if !ty.is(Ty::FN_POINTER) => {
            let path = spelt(&Ty::named(name.clone(), Vec::new()));
            path.map_or("_".to_owned(), |path| format!("{path}<{}>", each(arguments)))
        }
        Ty::Ref { inner, is_mutable, .. } => {
            format!("&{}{}", if *is_mutable { "mut " } else { "" }, code(index, inner))
        }
        Ty::Tuple(items) => format!("({})", each(items)),
        _ => "_".to_owned(),
    })
}

/// The uses that don't compile, with rustc's reasons.
fn refused_by_rustc(uses: &[String]) -> BTreeMap<&str, String> {
    // The last line is wrong, to show that rustc has come as far as checking types.
    let ending = "fn any<T>() -> T { loop {} } fn wrong() -> u8 { any::<u16>() }";
    Package::write("src/lib.rs", &format!("{}\n{ending}", uses.join("\n")));
    let (mut refused, mut has_checked) = (BTreeMap::new(), false);
    for line in Package::cargo("check --quiet --message-format=json").lines() {
        let message = &serde_json::from_str::<Value>(line).unwrap()["message"];
        let Some(number) = message["spans"][0]["line_start"].as_u64() else { continue };
        if message["level"] == "error" && !AMBIGUOUS.iter().any(|code| message["code"]["code"] == *code) {
            match uses.get(usize::try_from(number).unwrap() - 1) {
                Some(line) => _ = refused.insert(line.as_str(), message["message"].to_string()),
                None => has_checked = true,
            }
        }
    }
    assert!(has_checked, "{refused:#?}");
    refused
}
