//! Syntax that is parsed when it is first used.

use std::cell::OnceCell;

use crate::cfg::World;
use crate::syntax::Excerpt;

pub struct Lazy<T> {
    pub text: Excerpt,
    parse: fn(&str) -> syn::Result<T>,
    parsed: OnceCell<syn::Result<T>>,
}

impl<T> Lazy<T> {
    pub fn new(text: Excerpt, parse: fn(&str) -> syn::Result<T>) -> Self {
        Self { text, parse, parsed: OnceCell::new() }
    }

    pub fn get(&self) -> Result<&T, &syn::Error> {
        self.parsed.get_or_init(|| (self.parse)(self.text.text())).as_ref()
    }
}

/// A value for each world that has asked, since a `cfg` inside an item changes what it is.
pub struct ByWorld<T>(OnceCell<Box<Entry<T>>>);

struct Entry<T> {
    /// `None` if it holds in all.
    world: Option<World>,
    value: T,
    next: ByWorld<T>,
}

impl<T> Default for ByWorld<T> {
    fn default() -> Self {
        Self(OnceCell::new())
    }
}

impl<T> ByWorld<T> {
    /// `make` also returns whether its value depends on the world.
    pub fn get(&self, world: &World, make: &dyn Fn() -> (T, bool)) -> &T {
        let entry = self.0.get_or_init(|| {
            let (value, depends) = make();
            Box::new(Entry { world: depends.then(|| world.clone()), value, next: Self::default() })
        });
        if entry.world.as_ref().is_none_or(|own| own == world) { &entry.value } else { entry.next.get(world, make) }
    }
}
