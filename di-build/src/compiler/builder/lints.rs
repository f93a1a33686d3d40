//! What a pass leaves for `cargo di lint`.

use di_index::{Index, ItemId};
use di_source::{CollectVec, Diagnostic};

use super::ContainerBuilder;
use crate::model::codes;
use crate::model::definition::Definition;
use crate::model::lookups::Lint;

impl ContainerBuilder {
    /// Records the outcome of a check that only `cargo di lint` reports, with `None` if all is well.
    ///
    /// The warning is shown unless the same `topic` of the same service is well in another environment or entry. It
    /// replaces the lint that the service is unused.
    pub fn lint(&mut self, id: &str, topic: &str, warning: Option<Diagnostic>) -> &mut Self {
        let id = self.inward(id);
        let service = self.registry.find_id(&id).unwrap_or(&id).clone();
        self.registry.lookups.lint(&Lint { service, topic: topic.to_owned(), warning });
        self
    }

    /// Has `cargo di lint` warn of each type of the application that implements this trait, but lacks this tag because
    /// no rule of [`autoconfigure`](Self::autoconfigure) reaches it. Call it after the rules have been applied.
    #[track_caller]
    pub fn lint_unreached(&mut self, trait_path: &str, tag: &str) -> &mut Self {
        let Some(reflector) = self.reflector().filter(|_| self.registry.lookups.is_noting()) else { return self };
        let Ok(of_trait) = self.trait_at(trait_path) else { return self };
        let index = reflector.index;
        let types = index.all_implementors(&of_trait).iter().filter_map(|ty| ty.item()).collect_vec();
        let definitions = self.registry.definitions.iter();
        let services =
            definitions.filter_map(|(id, it)| Some((reflector.class(id).ok()?.item()?, id, it))).collect_vec();

        for item in types.into_iter().filter(|&item| index.is_in_application(item) && !index.is_only_in_tests(item)) {
            let own = services.iter().filter(|(class, ..)| *class == item).collect_vec();
            let is_meant = |it: &Definition| it.carries(tag) || it.autoconfigure().is_some() || it.is_inline();
            let is_reached = match index.injectable(item) {
                // A generic one becomes a service only when something asks for it.
                Some(_) => !own.is_empty() || !index.generic_parameters(item).is_empty(),
                None => own.iter().any(|(_, id, it)| is_meant(it) || reflector.injectable(id).is_some()),
            };
            let service = own.first().map_or_else(|| index.path_of(item).into(), |(_, id, _)| (*id).clone());
            let name = index.short_name(&of_trait);
            let warning = (!is_reached).then(|| unreached(index, item, &name, own.first().map(|(.., it)| *it)));
            self.registry.lookups.lint(&Lint { service, topic: name, warning });
        }
        self
    }
}

fn unreached(index: &Index, item: ItemId, of_trait: &str, service: Option<&Definition>) -> Diagnostic {
    let message = format!("`{}` implements `{of_trait}`, but is never used as one", index.path_of(item));
    let warning = Diagnostic::warning(codes::UNUSED_SERVICE, message);
    match service {
        Some(service) => warning.at(&service.origin, "no rule applies to this").help("give it `autoconfigure: true`"),
        None => warning
            .at(&index.origin(item), "this is no service")
            .help("derive `Injectable` for it, within a `resource:`"),
    }
}
