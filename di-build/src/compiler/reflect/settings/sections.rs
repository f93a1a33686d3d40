//! Finds where each `Config` struct occurs in the settings.

use di_index::Ty;
use di_source::KeyMap;

use super::Setting;
use crate::compiler::reflect::Reflector;

/// A generic type may hold an ever larger one.
const MAX_DEPTH: usize = 32;

/// Each occurrence of each type. One in a list, a map or a variant has no path, and is `None`.
pub type Sections = KeyMap<Ty, Vec<Option<Setting>>>;

impl Reflector<'_> {
    pub fn sections(&self) -> &Sections {
        self.settings.sections.get_or_init(|| {
            let mut sections = Sections::new();
            // A faulty class is reported with its service.
            for root in (0..self.settings_services().len()).filter_map(|service| self.settings_root(service).ok()) {
                self.add_sections_below(&root, &mut vec![root.ty.clone()], &mut sections);
            }
            sections
        })
    }

    /// `open` has the types around it.
    fn add_sections_below(&self, parent: &Setting, open: &mut Vec<Ty>, sections: &mut Sections) {
        for (_, setting) in self.keys_below(parent) {
            let layers = self.layers(&setting);
            for layer in layers.iter().filter(|layer| self.is_section(&layer.ty)) {
                sections.entry(layer.ty.clone()).or_default().push(Some(layer.clone()));
            }
            let core = self.core(&setting);
            if !self.is_section(&core.ty) {
                self.add_unnamed(&core.ty, open, sections);
            } else if !open.contains(&core.ty) && open.len() < MAX_DEPTH {
                open.push(core.ty.clone());
                self.add_sections_below(&core, open, sections);
                open.pop();
            }
        }
    }

    fn add_unnamed(&self, ty: &Ty, open: &mut Vec<Ty>, sections: &mut Sections) {
        if self.is_section(ty) {
            sections.entry(ty.clone()).or_default().push(None);
        }
        // What is below a type that occurs twice is no section either way.
        if open.contains(ty) || open.len() >= MAX_DEPTH || sections.get(ty).is_some_and(|found| found.len() > 2) {
            return;
        }
        open.push(ty.clone());
        for part in self.types_in(ty) {
            self.add_unnamed(&part, open, sections);
        }
        open.pop();
    }

    fn is_section(&self, ty: &Ty) -> bool {
        self.settings_type(ty).is_some_and(|it| it.is_config && it.variants.is_none())
    }
}
