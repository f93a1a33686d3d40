//! How rustc checks what the index had to assume, and what the user is told if that was wrong.

use di_index::{Assumption, Flag, Index};
use di_source::{CollectVec, Diagnostic};

use super::emit::{self, Witness};
use super::reflect::{Lacking, Program};
use crate::model::codes;

/// A check for each service that a rule has passed over only for want of seeing an impl.
pub fn of_missing_impls(program: &Program) -> Vec<Witness> {
    let (index, mut witnesses) = (&program.index, Vec::new());
    let paths = index.paths(index.root());
    for ((id, wanted), Lacking { class, origin }) in &*program.assumed_to_lack.borrow() {
        let (Ok(class), Ok(of_trait)) = (paths.ty(class), paths.ty(wanted)) else { continue };
        let message = format!(
            "`{id}` implements `{}` by an impl that the index can't see, so the rule for that trait has passed it over; \
             give it the rule's tags itself, or `autoconfigure: false`",
            index.show(wanted)
        );
        let check = emit::Check::Lacks { class: Box::new(class), of_trait: Box::new(of_trait) };
        witnesses.push(Witness { when: vec![Vec::new()], check, message, origin: origin.clone() });
    }
    witnesses
}

/// How rustc can tell that these flags are on.
pub fn check_of(assumption: &Assumption, index: &Index) -> Option<emit::Check> {
    if !assumption.flags.iter().any(Flag::is_hidden) {
        return Some(emit::Check::Names(assumption.flags.iter().map(|flag| flag.written().to_owned()).collect_vec()));
    }
    // A type that is wired, and is missing after all, fails the build by itself.
    let probe = index.probe(assumption.item.filter(|&item| index.unknown_cfg(item).is_some())?)?;
    Some(emit::Check::Type { module: index.paths(index.root()).name(&probe.module).ok()?, segments: probe.segments })
}

fn described(flags: &[Flag]) -> String {
    let one = |flag: &Flag| match flag {
        Flag::Hidden { package, name } => format!("`cfg({name})` in `{package}`"),
        _ => format!("`cfg({})`", flag.written()),
    };
    flags.iter().map(one).collect_vec().join(" with ")
}

fn way_out(flags: &[Flag]) -> String {
    let one = |flag: &Flag| match flag {
        Flag::Hidden { package, name } if name.starts_with("feature ") => {
            format!("turn the feature on where this package's `Cargo.toml` has `{package}`")
        }
        Flag::Hidden { .. } => "list the file under `exclude:`, and give the service a `signature`".to_owned(),
        _ => format!(
            "in build.rs, turn it on with `ContainerBuilder::set_cfg({:?})`",
            flag.written().replace(" = ", "=")
        ),
    };
    flags.iter().map(one).collect_vec().join(", and ")
}

pub fn message(Assumption { flags, .. }: &Assumption) -> String {
    format!("the container was wired as if {} were off, but it is on; {}", described(flags), way_out(flags))
}

pub fn unchecked(Assumption { flags, origin, .. }: &Assumption) -> Diagnostic {
    Diagnostic::warning(codes::UNSEEN, format!("the container is wired as if {} were off", described(flags)))
        .at(origin, "the wiring depends on this")
        .note("another package may turn it on, which the build script can't see")
        .help(format!("if it is meant to be on, {}", way_out(flags)))
}
