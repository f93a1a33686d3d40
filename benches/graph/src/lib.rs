//! Writes one graph of services as source, wired by the container or by hand.

use std::ops::Range;

const LAYERS: usize = 10;

/// Counts constructions at the cost of one addition.
pub const COUNTER: &str = "
thread_local!(pub static BUILT: std::cell::Cell<usize> = const { std::cell::Cell::new(0) });
pub struct Counted;
impl Default for Counted {
    fn default() -> Self {
        BUILT.set(BUILT.get() + 1);
        Self
    }
}
";

/// Three services for a request, and one with a handle.
pub const EXTRAS: &str = "
#[derive(di_core::Injectable)] #[di(scope = \"request\")]
pub struct R0 { pub a: Arc<S0>, #[di(default)] pub counted: Counted }
#[derive(di_core::Injectable)] #[di(scope = \"request\")]
pub struct R1 { pub a: Arc<S1>, pub b: Arc<R0>, #[di(default)] pub counted: Counted }
#[derive(di_core::Injectable)] #[di(scope = \"request\", public)]
pub struct R2 { pub a: Arc<R0>, pub b: Arc<R1>, #[di(default)] pub counted: Counted }
#[derive(di_core::Injectable)] #[di(public)]
pub struct Later { pub a: di_core::Lazy<S0> }
";

/// Shared services in ten layers. Each takes three of the layer below.
#[derive(Clone, Copy)]
pub struct Graph(pub usize);

/// Which services have an accessor.
#[derive(Clone, Copy, PartialEq)]
pub enum Public {
    TopLayer,
    All,
}

/// Joins what `text` makes of each item.
pub fn each<T>(items: impl IntoIterator<Item = T>, text: impl Fn(T) -> String) -> String {
    items.into_iter().map(text).collect()
}

impl Graph {
    pub fn all(self) -> Range<usize> {
        0..self.0
    }

    pub fn top(self) -> Range<usize> {
        self.0 - self.0 / LAYERS..self.0
    }

    pub fn needs(self, service: usize) -> Vec<usize> {
        let width = self.0 / LAYERS;
        let below = (service / width).checked_sub(1);
        below.into_iter().flat_map(|layer| [0, 1, 3].map(|step| layer * width + (service + step) % width)).collect()
    }

    /// A plain struct with a constructor.
    pub fn service(self, it: usize) -> String {
        let fields = each(self.needs(it), |need| format!("    pub s{need}: Arc<S{need}>,\n"));
        let parameters = each(self.needs(it), |need| format!("s{need}: Arc<S{need}>, "));
        let names = each(self.needs(it), |need| format!("s{need}, "));
        format!(
            "pub struct S{it} {{\n{fields}    pub counted: Counted,\n}}\n\nimpl S{it} {{\n    \
             pub fn new({parameters}) -> Self {{\n        Self {{ {names}counted: Counted::default() }}\n    }}\n}}\n\n"
        )
    }

    /// The service file for the types in `module`.
    pub fn definitions(self, module: &str, public: Public, is_eager: bool) -> String {
        let services = each(self.all(), |it| {
            let is_public = public == Public::All || self.top().contains(&it);
            format!("  {module}::S{it}: {{ public: {is_public}, eager: {is_eager} }}\n")
        });
        format!("services:\n  _defaults: {{ autowire: true }}\n{services}")
    }

    /// A `Container` whose `new` builds everything.
    pub fn eager_by_hand(self) -> String {
        let fields = each(self.all().rev(), |it| format!("    s{it}: Arc<S{it}>,\n"));
        let steps = each(self.all(), |it| {
            let arguments = each(self.needs(it), |need| format!("Arc::clone(&s{need}), "));
            format!("        let s{it} = Arc::new(S{it}::new({arguments}));\n")
        });
        let names = each(self.all(), |it| format!("s{it}, "));
        let accessors = each(self.all(), |it| format!("    pub fn s{it}(&self) -> &Arc<S{it}> {{ &self.0.s{it} }}\n"));
        by_hand(&fields, &format!("{steps}Self(Arc::new(Services {{ {names} }}))"), &accessors)
    }

    /// A `Container` with a `OnceLock` for each service.
    pub fn lazy_by_hand(self) -> String {
        let fields = each(self.all().rev(), |it| format!("    s{it}: std::sync::OnceLock<Arc<S{it}>>,\n"));
        let empty = each(self.all(), |it| format!("s{it}: std::sync::OnceLock::new(),\n"));
        let accessors = each(self.all(), |it| {
            let arguments = each(self.needs(it), |need| format!("Arc::clone(self.s{need}()), "));
            format!(
                "    pub fn s{it}(&self) -> &Arc<S{it}> {{\n        \
                 self.0.s{it}.get_or_init(|| Arc::new(S{it}::new({arguments})))\n    }}\n"
            )
        });
        by_hand(&fields, &format!("Self(Arc::new(Services {{ {empty} }}))"), &accessors)
    }

    /// Statements that ask for each service of the top layer.
    pub fn use_top(self, lookup: impl Fn(usize) -> String) -> String {
        each(self.top(), |it| format!("std::hint::black_box({});\n", lookup(it)))
    }
}

fn by_hand(fields: &str, new: &str, accessors: &str) -> String {
    format!(
        "#[derive(Clone)]\npub struct Container(Arc<Services>);\n\nstruct Services {{\n{fields}}}\n\n\
         impl Container {{\n    pub fn new() -> Self {{\n{new}\n    }}\n{accessors}}}\n"
    )
}
