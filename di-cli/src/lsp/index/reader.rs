//! Finds the types and functions that definitions name.

use std::path::{Path, PathBuf};
use std::rc::Rc;

use di_index::{Function, Index, Member, Param, Ty};
use di_source::Host;

use super::Declaration;

/// Rust, and the place that says what its names mean.
#[derive(Clone)]
pub struct Written {
    pub text: String,
    /// A file, and an offset in it. `None` for what the build has spelt.
    pub place: Option<(PathBuf, usize)>,
}

#[derive(Clone)]
pub enum Target {
    Type(Written),
    /// A function or a constant.
    Path(Written),
    Function(Written, String),
    /// What builds a type whose definition names nothing.
    Constructor(Written),
    Field(Written, String),
}

pub struct Reader {
    pub(super) index: Index,
    pub(super) host: Host,
    /// Whether all source could be read.
    pub(super) is_sound: bool,
    /// The folder of each bundle, and what the application calls its crate.
    bundles: Vec<(PathBuf, String)>,
}

impl Reader {
    pub(super) fn open(host: Host, cargo: Rc<dyn di_index::Cargo>, bundles: &[PathBuf], parses: bool) -> Option<Self> {
        let mut index = Index::open(&host, cargo, true).ok()?;
        let roots: Vec<_> =
            bundles.iter().filter_map(|folder| Some((folder, index.add_bundle(folder).ok()?))).collect();
        let roots = roots.into_iter().filter(|(folder, _)| !host.package().starts_with(folder));
        let bundles = roots.map(|(folder, root)| (folder.clone(), index.path_of(root))).collect();
        // This reads all of the application, so that no question has to wait for that.
        index.known_paths(false);
        index.names_below(&["crate".to_owned()]);
        let is_sound = parses && index.faults().is_empty();
        Some(Self { index, host, is_sound, bundles })
    }

    /// In a bundle's service file, `crate` is the bundle.
    pub(super) fn respelt(&self, Written { text, place }: &Written) -> String {
        let bundle =
            place.as_ref().and_then(|(file, _)| self.bundles.iter().find(|(folder, _)| file.starts_with(folder)));
        bundle.map_or_else(|| text.clone(), |(_, name)| text.replace("crate::", &format!("{name}::")))
    }

    /// A trait stands for its object, and open type arguments for their parameters.
    pub(super) fn ty(&self, written: &Written) -> Option<Ty> {
        let index = &self.index;
        let is_rust = |file: &Path| crate::syntax::Language::of(file) == crate::syntax::Language::Rust;
        let in_code = written.place.as_ref().filter(|(file, _)| is_rust(file)).and_then(|(file, offset)| {
            Some(index.scope_at(&self.host.name(file), *offset)?.ty(&di_index::snippet(&written.text).ok()?))
        });
        let ty = in_code.filter(|ty| !ty.is_unseen()).or_else(|| index.written_type(&self.respelt(written)).ok())?;
        Some(match ty.declaration().filter(|_| ty.as_object().is_none() && !matches!(ty, Ty::Impl(_))) {
            Some(item) if index.is_trait(item) => ty.object(false),
            Some(item) if ty.arguments().is_empty() => {
                ty.with_arguments(index.generic_parameters(item).into_iter().map(Ty::Parameter).collect())
            }
            _ => ty,
        })
    }

    /// The service that a class or a factory's result stands for.
    pub(super) fn owner(&self, written: &Written) -> Option<Ty> {
        let ty = self.ty(written)?;
        let ty = ty.success().unwrap_or(ty);
        Some(ty.inside(Ty::ARC).or(ty.inside(Ty::BOX)).unwrap_or(&ty).clone())
    }

    pub(super) fn function_of(&self, owner: &Ty, name: &str) -> Option<Function> {
        let name = name.split("::<").next()?.rsplit("::").next()?.trim_start_matches("r#");
        self.index.functions(owner, name, &[]).pop().or_else(|| self.index.far_functions(owner, name, &[]).pop())
    }

    pub(super) fn member(&self, path: &Written) -> Option<Member> {
        Some(self.index.member(&di_index::snippet(&self.respelt(path)).ok()?, true))
    }

    pub(super) fn function(&self, target: &Target) -> Option<Function> {
        match target {
            Target::Path(path) => match self.member(path)? {
                Member::Function(function) => Some(*function),
                Member::Of(_, name) => {
                    let (owner, _) = path.text.rsplit_once(&format!("::{name}"))?;
                    self.function_of(&self.ty(&Written { text: owner.to_owned(), ..path.clone() })?, &name)
                }
                Member::Constant(..) | Member::Unseen(_) => None,
            },
            Target::Function(owner, name) => self.function_of(&self.owner(owner)?, name),
            Target::Constructor(class) => {
                let (class, index) = (self.owner(class)?, &self.index);
                let new = || self.function_of(&class, "new").filter(|it| it.receiver.is_none());
                // In broken source, a `new` may only seem to be missing.
                let other = || self.function_of(&class, "default").or_else(|| index.constructor_of_fields(&class));
                index.derived_constructor(&class).or_else(new).or_else(|| other().filter(|_| self.is_sound))
            }
            Target::Type(_) | Target::Field(..) => None,
        }
    }

    pub(super) fn fields(&self, owner: &Written) -> Vec<Param> {
        let fields = self.owner(owner).and_then(|owner| self.index.fields(&owner, self.index.root()));
        fields.into_iter().flatten().map(|(field, _)| field).collect()
    }

    pub fn declaration(&self, target: &Target) -> Option<Declaration> {
        match target {
            Target::Type(written) => {
                let ty = self.ty(written)?;
                self.of_item(if let Ty::Impl(bounds) = &ty { bounds.first()? } else { &ty }.declaration()?)
            }
            Target::Field(owner, name) => self.of_parameter(self.fields(owner).iter().find(|it| it.name == *name)?),
            Target::Path(path) => {
                self.function(target).and_then(|it| self.of_function(&it)).or_else(|| match self.member(path)? {
                    Member::Constant(di_index::Name::Item(item), _) => self.of_item(item),
                    Member::Of(owner, _) => self.of_item(owner.declaration()?),
                    _ => None,
                })
            }
            Target::Function(..) | Target::Constructor(_) => self.of_function(&self.function(target)?),
        }
    }

    /// A type as the build spells it.
    pub fn id_of_type(&self, written: &Written) -> Option<String> {
        let ty = self.ty(written).filter(|ty| !ty.is_unseen())?;
        Some(self.index.show(&if ty.is_open() { ty.with_arguments(Vec::new()) } else { ty }))
    }

    pub fn parameter(&self, function: &Target, name: &str) -> Option<Declaration> {
        self.of_parameter(self.function(function)?.params.iter().find(|it| it.name == name.trim_start_matches("r#"))?)
    }
}
