//! Evaluates `cfg` and `cfg_attr`.

use std::collections::HashSet;

use di_source::Host;
use proc_macro2::Span;
use syn::parse::ParseStream;
use syn::punctuated::Punctuated;
use syn::spanned::Spanned;
use syn::{Attribute, Ident, LitBool, LitStr, Meta, Token};

use super::Answer;
use super::manifest::Manifest;

#[derive(Clone, Default)]
pub struct Cfg {
    /// Spelt as in Cargo's variables: upper case, with underscores.
    features: HashSet<String>,
    /// Cargo tells a build script only its own package's features. Another crate may turn on more of a dependency's.
    is_application: bool,
}

/// Whether an item is compiled. The span is the `cfg` that decides.
pub enum Presence {
    Present,
    Absent(Span),
    Unknown(Span),
}

impl Cfg {
    pub fn of_application(manifest: &Manifest, host: &Host) -> Self {
        let optional = manifest.dependencies.iter().map(|dependency| &dependency.name);
        let declared = manifest.features.keys().chain(optional).map(|feature| variable_name(feature));
        let features = declared.filter(|feature| host.variable(&format!("CARGO_FEATURE_{feature}")).is_some());
        Self { features: features.collect(), is_application: true }
    }

    /// Turns on features of a dependency, and those that they imply.
    pub fn enable(&mut self, manifest: &Manifest, features: &[String]) {
        let mut pending = features.to_vec();
        while let Some(feature) = pending.pop() {
            if self.features.insert(variable_name(&feature)) {
                pending.extend(manifest.features.get(&feature).cloned().unwrap_or_default());
            }
        }
    }

    /// Expands each `cfg_attr` in place, and judges the `cfg`s.
    pub fn apply(&self, attributes: &mut Vec<Attribute>, host: &Host) -> Presence {
        let mut presence = Presence::Present;
        let mut pending = std::mem::take(attributes);
        pending.reverse();
        while let Some(attribute) = pending.pop() {
            if attribute.path().is_ident("cfg") {
                match attribute.parse_args_with(|input: ParseStream<'_>| self.judge(input, host)) {
                    Ok(Answer::Yes) => {}
                    Ok(Answer::No) => return Presence::Absent(attribute.span()),
                    _ => presence = Presence::Unknown(attribute.span()),
                }
            } else if attribute.path().is_ident("cfg_attr") {
                let parsed = attribute.parse_args_with(|input: ParseStream<'_>| {
                    Ok((self.judge(input, host)?, Punctuated::<Meta, Token![,]>::parse_terminated(input)?))
                });
                let Some((answer, metas)) = parsed.ok().filter(|(answer, _)| *answer != Answer::No) else { continue };
                if answer == Answer::Unknown
                    && metas.iter().any(|meta| meta.path().is_ident("di") || meta.path().is_ident("path"))
                {
                    presence = Presence::Unknown(attribute.span());
                }
                pending.extend(metas.into_iter().rev().map(|meta| Attribute { meta, ..attribute.clone() }));
            } else if !attribute.path().is_ident("doc") {
                attributes.push(attribute);
            }
        }
        presence
    }

    /// One container serves both normal and test builds. So what only tests have is absent, and what only normal
    /// builds have can't be relied on.
    fn judge(&self, input: ParseStream<'_>, host: &Host) -> syn::Result<Answer> {
        let in_tests = self.predicate(&input.fork(), self.is_application, host)?;
        let answer = self.predicate(input, false, host)?;
        input.parse::<Option<Token![,]>>()?;
        Ok(if answer == Answer::Yes && in_tests != Answer::Yes { Answer::Unknown } else { answer })
    }

    fn predicate(&self, input: ParseStream<'_>, test: bool, host: &Host) -> syn::Result<Answer> {
        if input.peek(LitBool) {
            return Ok(input.parse::<LitBool>()?.value.into());
        }
        let name = input.parse::<Ident>()?.to_string();
        if input.peek(syn::token::Paren) {
            let (content, mut parts);
            syn::parenthesized!(content in input);
            parts = Vec::new();
            while !content.is_empty() {
                parts.push(self.predicate(&content, test, host)?);
                content.parse::<Option<Token![,]>>()?;
            }
            return Ok(match name.as_str() {
                "all" => Answer::all(parts),
                "any" => Answer::any(parts),
                "not" => !Answer::all(parts),
                _ => Answer::Unknown,
            });
        }
        let value =
            input.parse::<Option<Token![=]>>()?.map(|_| input.parse::<LitStr>()).transpose()?.map(|it| it.value());
        Ok(match (name.as_str(), value) {
            ("test", None) => test.into(),
            ("feature", Some(feature)) if self.features.contains(&variable_name(&feature)) => Answer::Yes,
            ("feature", _) if self.is_application => Answer::No,
            ("feature", _) => Answer::Unknown,
            (_, value) => target_has(&name, value.as_deref(), host).into(),
        })
    }
}

fn target_has(name: &str, value: Option<&str>, host: &Host) -> bool {
    use std::env::consts;

    let variable = |name: &str| host.variable(&format!("CARGO_CFG_{}", variable_name(name)));
    // Outside a build script, the target is the machine that this runs on.
    let values = variable(name).or_else(|| {
        let own = match name {
            "target_os" => consts::OS,
            "target_arch" => consts::ARCH,
            "target_family" => consts::FAMILY,
            family if family == consts::FAMILY => "",
            _ => return None,
        };
        variable("target_os").is_none().then(|| own.to_owned())
    });
    values.is_some_and(|values| value.is_none_or(|value| values.split(',').any(|each| each == value)))
}

fn variable_name(name: &str) -> String {
    name.to_uppercase().replace('-', "_")
}
