//! How rustc checks what the index had to assume, and what the user is told if that was wrong.

use di_index::{Answer, Assumption, Flag, Index, ItemId, Paths, Ty};
use di_source::{CollectVec, Diagnostic};

use super::emit::{self, Lack, Witness};
use super::reflect::{Asker, Doubt, Program};
use crate::model::codes;
use crate::model::registry::Registry;
use crate::model::text::Id;

/// A check for each service that has been passed over only for want of seeing an impl. Where none can be written, it
/// warns. `site` is the module that includes the container.
pub fn of_doubts(registry: &Registry, program: &Program, site: ItemId, warnings: &mut Vec<Diagnostic>) -> Vec<Witness> {
    let (index, mut witnesses) = (&program.index, Vec::new());
    let paths = index.paths(site);
    let counts = |asker: &Asker| match asker {
        Asker::Rule => true,
        Asker::Parameter(user) | Asker::Collection(user) => registry.definitions.contains_key(user),
    };
    program.doubts.each(&counts, &mut |id, of_trait, doubt| {
        let (shown, way_out) = (index.show(of_trait), way_out_of(doubt, id, &index.show(of_trait)));
        // Standard types were never taken for standard traits, so a program may rely on that.
        let is_standard = doubt.class.is_std() && of_trait.is_std();
        let Some(lack) = lack(&doubt.class, of_trait, index, &paths).filter(|_| !is_standard) else {
            let message = format!("the index can't see whether `{id}` implements `{shown}`, so it is passed over");
            let warning = Diagnostic::warning(codes::UNSEEN, message).at(&doubt.origin, "taken not to implement it");
            return warnings.push(warning.help(format!("if it does, {way_out}")));
        };
        let message = format!(
            "`{id}` implements `{shown}` by an impl that the index can't see, so it has been passed over; {way_out}"
        );
        let check = emit::Check::Lacks(Box::new(lack));
        witnesses.push(Witness { when: vec![Vec::new()], check, message, origin: doubt.origin.clone() });
    });
    witnesses
}

fn way_out_of(doubt: &Doubt, id: &Id, of_trait: &str) -> String {
    match &doubt.asker {
        Asker::Rule => "give it the rule's tags itself; `autoconfigure: false` leaves it out".to_owned(),
        Asker::Collection(user) => format!("give the services a tag, and have `{user}` take those"),
        Asker::Parameter(user) => format!("pass it to `{user}` as an argument, or write `dyn {of_trait}: '@{id}'`"),
    }
}

/// `None` if generated code can't put the question.
fn lack(class: &Ty, of_trait: &Ty, index: &Index, paths: &Paths<'_>) -> Option<Lack> {
    if index.names_trait(of_trait) != Answer::Yes {
        return None;
    }
    let Some(item) = of_trait.declaration() else {
        let is_whole = !of_trait.arguments().is_empty() || index.gives_all_arguments(of_trait);
        let (class, of_trait) = (paths.ty(class).ok()?, paths.ty(of_trait).ok()?);
        return is_whole.then_some(Lack { class, of_trait, open: Vec::new(), bounds: Vec::new() });
    };
    // Each argument that the trait leaves out becomes a parameter of the check.
    let (names, given) = (index.generic_parameters(item), of_trait.without_associated().arguments().to_vec());
    let open = (given.len()..names.len()).map(|position| format!("DiArgument{position}")).collect_vec();
    let arguments = given.into_iter().chain(open.iter().cloned().map(Ty::Literal)).collect_vec();
    let mut bounds = Vec::new();
    if !open.is_empty() {
        for bound in index.declared_bounds(item, &names.into_iter().zip(arguments.clone()).collect_vec()) {
            bounds.push((paths.ty(&bound.subject).ok()?, paths.ty(&bound.required).ok()?));
        }
    }
    let whole = if open.is_empty() { of_trait.clone() } else { Ty::named(di_index::Name::Item(item), arguments) };
    let can_ask = open.is_empty() || !index.has_const_parameter(item);
    can_ask.then_some(Lack { class: paths.ty(class).ok()?, of_trait: paths.ty(&whole).ok()?, open, bounds })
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
