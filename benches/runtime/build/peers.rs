//! The same graph for other containers.

use graph::{Graph, each};

use super::{LAST, module};

pub fn all(graph: Graph) -> String {
    module("with_nject", "small", &nject(graph))
        + &module("with_shaku", "counter", &shaku(graph))
        + &module("with_dill", "counter", &dill(graph))
        + &module("with_froodi", "small", &froodi(graph))
}

/// nject has no shared lifetime, so its provider is filled by hand.
fn nject(graph: Graph) -> String {
    let fields = each(graph.all().rev(), |it| format!("#[provide] s{it}: Arc<S{it}>,\n"));
    let steps = each(graph.all(), |it| {
        let arguments = each(graph.needs(it), |need| format!("s{need}.clone(),"));
        format!("let s{it} = Arc::new(S{it}::new({arguments}));\n")
    });
    let names = each(graph.all(), |it| format!("s{it},"));
    let uses = graph.use_top(|it| format!("container.provide::<&Arc<S{it}>>()"));
    format!(
        "#[nject::provider] pub struct Services {{ {fields} }}
        pub fn new() -> Arc<Services> {{ {steps} Arc::new(Services {{ {names} }}) }}
        pub fn use_top(container: &Arc<Services>) {{ {uses} }}
        #[inline] pub fn borrow(container: &Arc<Services>) -> &Arc<S{LAST}> {{ container.provide() }}
        #[inline] pub fn own(container: &Arc<Services>) -> Arc<S{LAST}> {{ Arc::clone(borrow(container)) }}"
    )
}

/// shaku wires traits only.
fn shaku(graph: Graph) -> String {
    let components = each(graph.all(), |it| {
        let fields = each(graph.needs(it), |need| format!("#[shaku(inject)] s{need}: Arc<dyn I{need}>,"));
        format!(
            "pub trait I{it}: shaku::Interface {{}}
            #[derive(shaku::Component)] #[shaku(interface = I{it})]
            pub struct S{it} {{ {fields} #[shaku(default)] counted: Counted }}
            impl I{it} for S{it} {{}}\n"
        )
    });
    let names = graph.all().map(|it| format!("S{it}")).collect::<Vec<_>>().join(",");
    let uses = graph.use_top(|it| format!("HasComponent::<dyn I{it}>::resolve_ref(&**container)"));
    format!(
        "use shaku::HasComponent; {components}
        shaku::module! {{ pub Services {{ components = [{names}], providers = [] }} }}
        pub fn new() -> Arc<Services> {{ Arc::new(Services::builder().build()) }}
        pub fn use_top(container: &Arc<Services>) {{ {uses} }}
        #[inline] pub fn borrow(container: &Arc<Services>) -> &dyn I{LAST} {{ container.resolve_ref() }}
        #[inline] pub fn own(container: &Arc<Services>) -> Arc<dyn I{LAST}> {{ container.resolve() }}"
    )
}

fn dill(graph: Graph) -> String {
    let components = each(graph.all(), |it| {
        graph.service(it).replace("impl S", "#[dill::component(pub)] #[dill::scope(dill::Singleton)] impl S")
    });
    let added = each(graph.all(), |it| format!("builder.add::<S{it}>();"));
    let uses = graph.use_top(|it| format!("container.get_one::<S{it}>().unwrap()"));
    format!(
        "{components}
        pub fn new() -> dill::Catalog {{ let mut builder = dill::Catalog::builder(); {added} builder.build() }}
        pub fn use_top(container: &dill::Catalog) {{ {uses} }}
        #[inline] pub fn own(container: &dill::Catalog) -> Arc<S{LAST}> {{ container.get_one().unwrap() }}"
    )
}

fn froodi(graph: Graph) -> String {
    let providers = each(graph.all(), |it| {
        let parameters = each(graph.needs(it), |need| format!("Inject(s{need}): Inject<S{need}>,"));
        let arguments = each(graph.needs(it), |need| format!("s{need},"));
        format!("provide(|{parameters}| Ok(S{it}::new({arguments}))),\n")
    });
    let uses = graph.use_top(|it| format!("container.get::<S{it}>().unwrap()"));
    format!(
        "use froodi::{{Container, DefaultScope::App, Inject, registry}};
        pub fn new() -> Container {{ Container::new(registry! {{ scope(App) [{providers}], }}) }}
        pub fn use_top(container: &Container) {{ {uses} }}
        #[inline] pub fn own(container: &Container) -> Arc<S{LAST}> {{ container.get().unwrap() }}"
    )
}
