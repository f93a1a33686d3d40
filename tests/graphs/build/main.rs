//! Generates a container for each seed, and a test that calls it as the design says it must be called.
//!
//! The effects of each accessor and of `build()` are worked out here a second time. If the two disagree, the test
//! doesn't compile.

mod random;
#[path = "../src/spec.rs"]
mod spec;

use std::fmt::Write;

use di_build::{ContainerBuilder, Reference, Value};
use spec::Spec;

const GRAPHS: u64 = 36;

fn main() {
    println!("cargo::rerun-if-env-changed=DI_GRAPH_SEED");
    let first: u64 = std::env::var("DI_GRAPH_SEED").map_or(0, |seed| seed.parse().unwrap());
    let out = std::path::PathBuf::from(std::env::var_os("OUT_DIR").unwrap());
    let (empty, mut tests) = (ContainerBuilder::new(), String::new());
    for seed in first..first + GRAPHS {
        let graph = Graph(random::graph(seed));
        // `select` has no builder call, so those come from a file.
        let choices = out.join(format!("choices-{seed}.yaml"));
        if std::fs::read_to_string(&choices).ok() != Some(graph.choices()) {
            std::fs::write(&choices, graph.choices()).unwrap();
            std::fs::File::options().write(true).open(&choices).unwrap().set_modified(std::time::UNIX_EPOCH).unwrap();
        }
        let mut container = empty.clone();
        graph.define(container.load(choices));
        container.generate_as(&format!("graph{seed}"));
        tests += &graph.test(seed);
    }
    std::fs::write(out.join("tests.rs"), tests).unwrap();
}

/// Packs `<id>.made` into a type that isn't `Sync`, and has `id` unpack it.
fn define_detour(container: &mut ContainerBuilder, id: &str, spec: &Spec) {
    let (made, packed, is_split) = (format!("{id}.made"), format!("{id}.packed"), spec.detour == 2);
    let pack = if is_split { "crate::detours::pack_two" } else { "crate::detours::pack" };
    container.define(&packed).set_factory(pack).set_split(is_split).add_argument(Reference::new(&made));
    let parcel = Reference::new(if is_split { format!("{packed}.1") } else { packed.clone() });
    container.define(id).set_factory("crate::detours::unpack").set_autowire(true).add_argument(parcel);
    for id in [made, packed].iter().filter(|_| spec.is_scoped) {
        container.definition_mut(id).unwrap().set_scope("request");
    }
}

struct Graph(Vec<Spec>);

impl Graph {
    fn id(&self, position: usize) -> String {
        format!("p{}", position - usize::from(self.0[position].is_decorator))
    }

    fn all(&self) -> impl Iterator<Item = (usize, &Spec)> {
        self.0.iter().enumerate()
    }

    fn choices(&self) -> String {
        let lines = self.all().filter(|(_, spec)| spec.is_choice).map(|(position, spec)| {
            let (first, second, scope) =
                (self.id(spec.needs[0]), self.id(spec.needs[1]), if spec.is_scoped { "request" } else { "~" });
            let cases = format!("{{ first: '@{first}', second: '@{second}' }}");
            format!(
                "  p{position}: {{ select: '%env(CASE)%', cases: {cases}, public: {}, scope: {scope} }}\n",
                spec.is_public
            )
        });
        let factories = concat!(env!("CARGO_MANIFEST_DIR"), "/src/detours.rs");
        format!("services:\n  found: {{ resource: {factories:?} }}\n{}", lines.collect::<String>())
    }

    fn define(&self, container: &mut ContainerBuilder) {
        for (position, spec) in self.all().filter(|(_, spec)| !spec.is_choice) {
            let references =
                |targets: &[usize]| targets.iter().map(|&target| Reference::new(self.id(target))).collect::<Vec<_>>();
            let mut needs = references(&spec.needs);
            let (awaited, plain): (Vec<usize>, _) =
                spec.handles.iter().partition(|&&target| self.lookup(target) == 2 || target % 2 == 0);
            let id = format!("p{position}");
            let made = if spec.detour > 0 { format!("{id}.made") } else { id.clone() };
            let definition = container.register(&made, "crate::part::Part");
            if spec.is_decorator {
                needs[0] = Reference::new(".inner");
                definition.set_decorates(self.id(position), 0);
            }
            let successor = self.0.get(position + 1).filter(|next| next.is_decorator);
            definition
                .set_constructor(["new", "fallible", "remote"][usize::from(spec.constructor)])
                .add_argument(if spec.is_assisted { Value::assisted() } else { position.into() })
                .add_argument(needs)
                .add_argument(Value::from(vec![references(&plain), references(&awaited)]));
            if spec.detour == 0 && spec.constructor > 0 && position % 2 == 0 {
                definition.add_call(["prepare", "prepare_async"][usize::from(spec.constructor - 1)], ());
            }
            if spec.detour > 0 {
                define_detour(container, &id, spec);
            }
            let definition = container.definition_mut(&id).unwrap();
            definition
                .set_public(!spec.is_decorator && successor.unwrap_or(spec).is_public)
                .set_shared(!spec.is_fresh)
                .set_eager(spec.is_eager);
            if spec.is_scoped {
                definition.set_scope("request");
            }
            if spec.start > 0 {
                definition.set_start(["start", "start_async"][usize::from(spec.start - 1)]);
            }
            if spec.shutdown > 0 {
                definition.set_shutdown(["stop", "stop_async"][usize::from(spec.shutdown - 1)]);
            }
        }
    }

    fn construction(&self, position: usize) -> u8 {
        self.0[position].needs.iter().map(|&need| self.lookup(need)).fold(self.0[position].constructor, u8::max)
    }

    fn lookup(&self, position: usize) -> u8 {
        if self.0[position].is_eager { 0 } else { self.construction(position) }
    }

    fn reach(&self, from: impl Iterator<Item = usize>) -> Vec<usize> {
        let mut found: Vec<usize> = from.collect();
        let mut next = 0;
        while let Some(spec) = found.get(next).map(|&position| &self.0[position]) {
            let new: Vec<usize> =
                spec.needs.iter().chain(&spec.handles).copied().filter(|it| !found.contains(it)).collect();
            found.extend(new);
            next += 1;
        }
        found
    }

    /// `.await` or nothing, for `build()` and for `shutdown()`.
    fn awaits(&self, is_scope: bool) -> [&'static str; 2] {
        let eager =
            || self.all().filter(|(_, spec)| spec.is_eager && spec.is_scoped == is_scope).map(|(position, _)| position);
        let start_up = eager().map(|it| self.construction(it).max(self.0[it].start)).max();
        let closes_async =
            |found: Vec<usize>| found.iter().any(|&it| self.0[it].shutdown == 2 && self.0[it].is_scoped == is_scope);
        let roots = self.all().filter(|(_, spec)| spec.is_public || spec.is_eager).map(|(position, _)| position);
        let build = start_up == Some(2) || (start_up == Some(1) && closes_async(self.reach(eager())));
        [build, closes_async(self.reach(roots))].map(|is_async| if is_async { ".await" } else { "" })
    }

    fn lookups(&self, owner: &str, is_scope: bool) -> String {
        let public = self.all().filter(|(_, spec)| spec.is_public && spec.is_scoped == is_scope);
        public.fold(String::new(), |mut code, (position, spec)| {
            let suffix = ["", ".unwrap()", ".await.unwrap()"][usize::from(self.lookup(position))];
            let argument = if spec.is_assisted { position.to_string() } else { String::new() };
            let service = format!("{owner}.{}({argument}){suffix}", self.id(position));
            let service =
                if spec.is_fresh { format!("std::sync::Arc::new({service})") } else { format!("{service}.clone()") };
            writeln!(code, "check.explore({position}, {service}).await;").unwrap();
            code
        })
    }

    /// An expression that makes the `Opened` for `realm`, which has been built.
    fn opened(&self, is_scope: bool, scope: &str) -> String {
        let mut lookups = String::new();
        for (position, spec) in self.all().filter(|(_, spec)| spec.is_public && spec.is_scoped == is_scope) {
            let suffix = ["", "?", ".await?"][usize::from(self.lookup(position))];
            let argument = if spec.is_assisted { position.to_string() } else { String::new() };
            write!(lookups, "_ = realm.{}({argument}){suffix};", self.id(position)).unwrap();
        }
        let [_, close] = self.awaits(is_scope);
        format!(
            "crate::faults::Opened::new(
                realm,
                |realm| Box::pin(async move {{ _ = realm; {lookups} Ok(()) }}),
                |realm| Box::pin(async move {{ realm.shutdown(){close} }}),
                {scope},
            )"
        )
    }

    fn test(&self, seed: u64) -> String {
        let ([build, shutdown], [open, close]) = (self.awaits(false), self.awaits(true));
        let (of_container, of_scope) = (self.lookups("container", false), self.lookups("scope", true));
        let scopes = format!(
            "for _ in 0..2 {{
                let scope = container.request_scope().build(){open}.unwrap();
                check.opened(true);
                {of_scope}
                scope.shutdown(){close}.unwrap();
                check.closed(true);
            }}"
        );
        let scopes = if of_scope.is_empty() { "" } else { &scopes };
        let in_scope = format!("let realm = realm.request_scope().build(){open}?; Ok({})", self.opened(true, "None"));
        let in_scope = format!("Some(|realm| Box::pin(async move {{ {in_scope} }}))");
        let opened = self.opened(false, if of_scope.is_empty() { "None" } else { &in_scope });
        let specs = format!("{:?}", self.0).replace(": [", ": vec![");
        format!(
            "mod graph{seed} {{
                use crate::spec::Spec;

                #[deny(clippy::pedantic)]
                mod container {{ di_core::include_container!(\"graph{seed}\"); }}

                fn specs() -> Vec<Spec> {{ vec!{specs} }}

                #[test]
                fn closes_what_it_opened_whatever_happens() {{
                    crate::faults::inject_everywhere(&specs(), || Box::pin(async {{
                        let init = container::Container::init().env(\"CASE\", \"first\");
                        let realm = init.build_until(crate::faults::deadline()).await?;
                        Ok({opened})
                    }}));
                }}

                #[test]
                fn matches_its_graph() {{
                    futures_executor::block_on(async {{
                        let mut check = crate::check::Check::new(specs());
                        let container = container::Container::init().env(\"CASE\", \"first\").build(){build}.unwrap();
                        check.opened(false);
                        {scopes}
                        {of_container}
                        container.shutdown(){shutdown}.unwrap();
                        check.closed(false);
                        drop(container);
                        crate::part::assert_all_dropped();
                    }});
                }}
            }}\n"
        )
    }
}
