//! A section of the settings that has no service, because it may be absent or occurs more than once.

use di_source::CollectVec;

use super::failures::failure;
use super::{Choice, Site};
use crate::compiler::reflect::{Reflector, Wanted};
use crate::model::codes;
use crate::model::definition::{Kind, Value};
use crate::model::text::Template;

impl Reflector<'_> {
    pub(super) fn by_section(&self, wanted: &Wanted, site: &Site<'_>) -> Option<Choice> {
        let (found, shown) = (self.sections().get(&wanted.ty)?, self.index.show(&wanted.ty));
        let kind = match (found.as_slice(), found.iter().flatten().collect_vec().as_slice()) {
            ([Some(only)], _) => Kind::Text(Template::of_setting(&only.path)),
            (_, []) => {
                let reason = format!("the settings have `{shown}` only in a list, a map or a variant");
                let advice = "take what holds it, with `#[di(value = \"%setting(…)%\")]`";
                Kind::Deferred(failure(site, codes::NO_CANDIDATE, &reason).help(advice))
            }
            (_, named @ [first, ..]) => {
                let reason = format!("the settings have `{shown}` {} times", found.len());
                let mut fault = failure(site, codes::SEVERAL_CANDIDATES, &reason);
                for setting in named {
                    fault = fault.also(&setting.origin, format!("as `{}`", setting.path));
                }
                let (name, path) = (&site.param.name, &first.path);
                Kind::Deferred(
                    fault
                        .help(format!("choose one: `#[di(value = \"%setting({path})%\")]`"))
                        .help(format!("or in a service file: `arguments: {{ ${name}: '%setting({path})%' }}`")),
                )
            }
        };
        let value = Value { used_at: Some(site.origin.clone()), ..Value::new(kind, &site.param.origin) };
        Some(Choice { value, alias: None })
    }
}
