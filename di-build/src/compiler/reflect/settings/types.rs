//! What a type can do as a setting.

use std::rc::Rc;

use di_index::{SettingsType, Ty};
use di_source::CollectVec;

use crate::compiler::reflect::Reflector;

/// The types of the standard library that are `Config` if their arguments are, besides the primitives.
const STANDARD: &[&str] = &[
    "Option",
    "Box",
    "Arc",
    "Vec",
    "VecDeque",
    "BTreeSet",
    "HashSet",
    "BTreeMap",
    "HashMap",
    "String",
    "PathBuf",
    "Duration",
    "IpAddr",
    "Ipv4Addr",
    "Ipv6Addr",
    "SocketAddr",
];

impl Reflector<'_> {
    pub fn settings_type(&self, ty: &Ty) -> Option<Rc<SettingsType>> {
        ty.declaration()?;
        let mut known = self.program.settings_types.borrow_mut();
        known.entry(ty.clone()).or_insert_with(|| self.index.settings_type(ty).map(Rc::new)).clone()
    }

    /// Whether it is seen to be `di_config::Config`.
    pub fn is_config(&self, ty: &Ty) -> bool {
        let Some(path) = ty.foreign_path() else {
            let is_written = || !ty.is_in_library() && self.index.seems_to_implement(ty, "di_config::Config");
            return self.settings_type(ty).is_some_and(|it| it.is_config || is_written());
        };
        let name = path.rsplit("::").next().unwrap_or(path);
        let is_standard = ty.is_std() && (STANDARD.contains(&name) || name.starts_with("NonZero"));
        (is_standard || name == path || path.starts_with("di_config::"))
            && ty.arguments().iter().all(|it| self.is_config(it))
    }

    /// Whether only `Config` can make it of data, because a type in it isn't `Deserialize`.
    pub fn is_only_config(&self, ty: &Ty) -> bool {
        let lacks_serde = |part: &Ty| {
            let is_seen = || part.declaration().is_some() && self.is_config(part);
            is_seen() && !self.index.seems_to_implement(part, "serde::Deserialize")
        };
        ty.find(&lacks_serde).is_some() && self.is_config(ty)
    }

    /// Whether a type of the user's is seen not to have the trait at this path.
    pub fn lacks(&self, ty: &Ty, path: &str) -> bool {
        let is_plain = !ty.is_in_library() && self.settings_type(ty).is_some_and(|it| !it.has_macros);
        is_plain && !self.index.seems_to_implement(ty, path)
    }

    /// The type arguments of a type of another crate, or the types of the fields of one of the user's.
    pub(super) fn types_in(&self, ty: &Ty) -> Vec<Ty> {
        let Some(own) = self.settings_type(ty).filter(|it| it.is_config || !ty.is_in_library()) else {
            return ty.parts().into_iter().cloned().collect_vec();
        };
        let of_variants = own.variants.iter().flatten().flat_map(|variant| &variant.fields);
        own.fields.iter().chain(of_variants).map(|field| field.ty.clone()).collect_vec()
    }

    /// Whether a value of this type has a secret in it.
    pub fn has_secret(&self, ty: &Ty) -> bool {
        const MOST_TYPES: usize = 256;
        let (mut all, mut next) = (vec![ty.clone()], 0);
        while let Some(ty) = all.get(next).filter(|_| next < MOST_TYPES).cloned() {
            next += 1;
            let own = self.settings_type(&ty).filter(|it| it.is_config);
            let of_variants = own.iter().flat_map(|it| it.variants.iter().flatten()).flat_map(|it| &it.fields);
            if ty.is(Ty::SECRET)
                || own.iter().flat_map(|it| &it.fields).chain(of_variants).any(|it| it.options.has("secret"))
            {
                return true;
            }
            for part in self.types_in(&ty) {
                if !all.contains(&part) {
                    all.push(part);
                }
            }
        }
        false
    }
}
