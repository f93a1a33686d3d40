//! Crates that ship services: the trait, and the steps from their settings to their definitions.

mod facts;
mod load;
mod secrets;
mod settings;

use std::any::TypeId;
use std::path::Path;
use std::rc::Rc;

use di_config::{Config, Diagnostic, Dynamic, Error, Origin, Processed, Tree};
pub use facts::facts;
pub use load::load_all;
pub use settings::OtherBundles;

use crate::compiler::builder::{Activity, BundleCrate, ContainerBuilder};
use crate::model::codes;
use crate::model::definition::Value;
use crate::model::load::SECTIONS;

/// A crate that ships services, with settings under a top-level key of its own.
///
/// Its `Injectable` types become services, and each setting becomes the parameter `KEY.setting`, so the constants
/// may be all that it needs. In what it defines, `crate::` is the bundle's crate.
///
/// ```
/// use di_build::{Bundle, ContainerBuilder, Error};
///
/// #[derive(di_config::Config)]
/// pub struct Settings {
///     #[config(default = false)]
///     cache: bool,
/// }
///
/// pub struct SearchBundle;
///
/// impl Bundle for SearchBundle {
///     type Config = Settings;
///     const KEY: &str = "search";
///     const FOLDER: &str = env!("CARGO_MANIFEST_DIR");
///
///     fn load(&self, settings: Settings, container: &mut ContainerBuilder) -> Result<(), Error> {
///         container.autoconfigure("crate::Indexer").add_tag("search.indexer");
///         if settings.cache {
///             container.load("config/cache.yaml");
///         }
///         Ok(())
///     }
/// }
/// ```
pub trait Bundle: 'static {
    /// Its settings, or `()` for none. Their text is as in a service file: `%%` is a percent sign, and `%env(…)%` and
    /// `%setting(…)%` are yet to be read.
    type Config: Config;

    /// The top-level key of its settings.
    const KEY: &str;

    /// Its package's folder. Always write `env!("CARGO_MANIFEST_DIR")`.
    const FOLDER: &str;

    /// Calls [`add_bundle`](ContainerBuilder::add_bundle) for each bundle that this one needs.
    fn add_dependencies(&self, container: &mut ContainerBuilder) {
        _ = container;
    }

    /// Gives settings to other bundles, below the application's. It may be called more than once.
    fn prepend(&self, config: &Self::Config, others: &mut OtherBundles) {
        _ = (config, others);
    }

    /// Adds its definitions, passes and autoconfiguration. A relative path starts at the bundle's folder.
    ///
    /// It sees the parameters, but nobody else's services; a pass sees those. The application's definitions and
    /// parameters override the bundle's.
    ///
    /// # Errors
    ///
    /// An error stops the build.
    fn load(&self, config: Self::Config, container: &mut ContainerBuilder) -> Result<(), Error> {
        _ = (config, container);
        Ok(())
    }
}

/// A [`Bundle`] without its types.
trait AnyBundle {
    fn prepend(&self, settings: &Processed, others: &mut OtherBundles) -> Result<(), Error>;
    fn load(&self, settings: &Processed, container: &mut ContainerBuilder) -> Result<(), Error>;
}

impl<B: Bundle> AnyBundle for B {
    fn prepend(&self, settings: &Processed, others: &mut OtherBundles) -> Result<(), Error> {
        settings.build().map(|config| Bundle::prepend(self, &config, others))
    }

    fn load(&self, settings: &Processed, container: &mut ContainerBuilder) -> Result<(), Error> {
        Bundle::load(self, settings.build()?, container)
    }
}

/// A bundle that has been added.
#[derive(Clone)]
pub struct Added {
    pub krate: BundleCrate,
    pub tree: Rc<Tree>,
    pub origin: Origin,
    type_id: TypeId,
    bundle: Rc<dyn AnyBundle>,
}

/// The bundles of a container. Those that a bundle needs come before it.
fn added(container: &ContainerBuilder) -> &[Added] {
    container.attachment.downcast_ref::<Vec<Added>>().map_or(&[], Vec::as_slice)
}

fn change_bundles(container: &mut ContainerBuilder, change: impl FnOnce(&mut Vec<Added>)) {
    let mut bundles = added(container).to_vec();
    change(&mut bundles);
    container.attachment = Rc::new(bundles);
}

impl<T> From<&Dynamic<T>> for Value {
    fn from(setting: &Dynamic<T>) -> Self {
        setting.value().into()
    }
}

impl ContainerBuilder {
    /// Adds a bundle and those that it needs. One that is added twice counts once.
    #[track_caller]
    pub fn add_bundle<B: Bundle>(&mut self, bundle: B) -> &mut Self {
        let (origin, bundle) = (Origin::caller(), Rc::new(bundle));
        let known = added(self).iter().enumerate().find(|(_, added)| added.krate.key == B::KEY);
        match known {
            Some((_, known)) if known.type_id != TypeId::of::<B>() => {
                let fault = unusable_key(B::KEY, "another bundle has it", &origin).also(&known.origin, "the other one");
                self.diagnostics.abandon(fault.note("two versions of one crate are two bundles"));
            }
            // The application's own instance wins over one that a bundle asked for.
            Some((position, _)) if self.author.is_none() => change_bundles(self, |all| all[position].bundle = bundle),
            Some(_) => {}
            None if SECTIONS.contains(&B::KEY) || B::KEY.starts_with("when@") || B::KEY == "when" => {
                self.diagnostics.abandon(unusable_key(B::KEY, "service files use it", &origin));
            }
            None => self.add_new_bundle(bundle, origin),
        }
        self
    }

    fn add_new_bundle<B: Bundle>(&mut self, bundle: Rc<B>, origin: Origin) {
        let Some(program) = &self.program else { return };
        let (mut index, folder) = (program.index.clone(), Path::new(B::FOLDER));
        let krate = match index.add_bundle(folder) {
            Ok(root) => BundleCrate { key: B::KEY, folder, root },
            Err(fault) => {
                let advice = "a bundle's `FOLDER` must be `env!(\"CARGO_MANIFEST_DIR\")`";
                return self.diagnostics.abandon(fault.also(&origin, "the bundle is added here").help(advice));
            }
        };
        self.set_index(index);
        let (position, tree) = (added(self).len(), Rc::new(Tree::of::<B::Config>(B::KEY)));
        let new = Added { krate, tree, origin, type_id: TypeId::of::<B>(), bundle: bundle.clone() };
        change_bundles(self, |all| all.push(new));
        self.on_behalf_of(krate, Activity::Defining, &mut |container| bundle.add_dependencies(container));
        // It was there first so that a cycle would end, but it is loaded after those that it needs.
        change_bundles(self, |all| {
            let own = all.remove(position);
            all.push(own);
        });
    }
}

fn unusable_key(key: &str, reason: &str, origin: &Origin) -> Diagnostic {
    Diagnostic::error(codes::BUNDLE, format!("this bundle can't have the key `{key}`: {reason}"))
        .at(origin, "added here")
        .help("give it another `KEY`")
}
