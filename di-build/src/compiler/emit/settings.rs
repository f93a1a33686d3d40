//! Prints the way to a setting, and how `build()` loads and reads the settings.

use proc_macro2::Literal;

use super::inputs;
use super::places::Holes;
use crate::compiler::code::{Code, code, commas, terminated};
use crate::compiler::plan::parts::{LoadedSettings, Reading, SettingRead, SettingStep};

pub fn loaded(LoadedSettings { load, files, prefix, .. }: &LoadedSettings, holes: &Holes) -> Code {
    let files = files.iter().map(|(path, is_optional)| {
        let path = inputs::input(path, holes);
        code!((#path, #is_optional))
    });
    let prefix = prefix.as_ref().map(|prefix| inputs::input(prefix, holes)).map_or(code!(None), |it| code!(Some(#it)));
    code!(di::Settings { files: &[#{commas(files)}], prefix: #prefix, load: #load })
}

/// The place that these steps lead to from `start`. With an `Option` on the way, an `Option` of a borrow of it.
pub fn access(start: &Code, steps: &[SettingStep]) -> Code {
    let mut code = start.clone();
    for (position, step) in steps.iter().enumerate() {
        code = match step {
            SettingStep::Field(member) => code!(#code.#member),
            SettingStep::Deref => code!((*#code)),
            SettingStep::Expose => code!((*#code.expose())),
            SettingStep::IfSome => return if_some(&code, &steps[position + 1..]),
        };
    }
    code
}

fn if_some(option: &Code, rest: &[SettingStep]) -> Code {
    let inner = access(&code!((*it)), rest);
    match rest {
        [] => code!(#option.as_ref()),
        _ if is_optional(rest) => code!(#option.as_ref().and_then(|it| #inner)),
        _ => code!(#option.as_ref().map(|it| &#inner)),
    }
}

fn is_optional(steps: &[SettingStep]) -> bool {
    steps.iter().any(|step| matches!(step, SettingStep::IfSome))
}

/// The fields of a `Recipe::Setting`.
pub fn read(SettingRead { service, root, path, steps, reading }: &SettingRead) -> Vec<Code> {
    let place = access(&code!(di::settings_in::<#root>(loaded)), steps);
    let it = if is_optional(steps) {
        code!(let Some(it) = #place else { return Ok(di::Data::Null) };)
    } else {
        code!(let it = &#place;)
    };
    let data = match reading {
        Reading::Display => code!(Ok(di::Data::Text(::std::string::ToString::to_string(it)))),
        Reading::Path => code!(it.to_str().map(|it| di::Data::Text(it.into())).ok_or("is not valid Unicode")),
        Reading::Duration => code!(Ok(di::Data::Text(di::of_duration(*it)))),
        Reading::Case(arms) => {
            let arms = arms.iter().map(|(variant, case)| code!(#variant { .. } => di::Data::Text(#case.into())));
            code!(Ok(match it { #{terminated(arms)} _ => di::Data::Null }))
        }
        Reading::Config(to_value) => {
            code!(#to_value(it).and_then(|it| di::processors::plain(&it)).ok_or("has a part that isn't `Config`"))
        }
        Reading::Serialize => code!(di::processors::plain(it).ok_or("is not plain data")),
        Reading::Copy(copy) => {
            let advice = "can't be copied here; derive `Clone` for its type";
            code!(#copy(it, loaded.merged.as_deref(), #path).map(|_| di::Data::Null).ok_or(#advice))
        }
    };
    let service = Literal::usize_unsuffixed(*service);
    vec![code!(#service), code!(#path), code!(|loaded| { #it #data })]
}
