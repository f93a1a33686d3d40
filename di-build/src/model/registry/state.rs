//! Writes out all of the registry that decides a container, for the cache to compare.

use std::fmt;

use di_source::CollectVec;

use super::Registry;

impl fmt::Debug for Registry {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self {
            definitions,
            aliases,
            parameters,
            rules,
            rules_of_files,
            generics,
            instances,
            factories,
            limits,
            resources,
            environment,
            removed,
            of_other_variant,
            copies,
            spellings,
            inline_count,
            suggestions,
            // The bundles have taken these.
            sections: _,
            // These follow from the rest, or change no result.
            by_type: _,
            lookups: _,
            rust_source: _,
            journal: _,
        } = self;
        let rules = rules.iter().map(|rule| (&rule.subject, &rule.setup)).collect_vec();
        let parts: &[&dyn fmt::Debug] = &[
            definitions,
            &**aliases,
            parameters,
            &rules,
            rules_of_files,
            generics,
            instances,
            factories,
            limits,
            resources,
            environment,
            removed,
            of_other_variant,
            copies,
            spellings,
            inline_count,
            suggestions,
        ];
        f.debug_list().entries(parts).finish()
    }
}
