//! Prints how di-core computes and checks a run-time value.

use di_source::CollectVec;
use proc_macro2::Literal;

use super::places::Holes;
use super::settings;
use crate::compiler::code::{Code, code, commas, each};
use crate::compiler::plan::parts::{Formula, Input, Maker, Purpose, Refusal};
use crate::compiler::plan::{float, integer};

pub fn input(input: &Input, holes: &Holes) -> Code {
    let Input { value, ty, maker, purpose, is_secret, type_name, service, written_at } = input;
    let places: Vec<String> = written_at.iter().map(|origin| holes.line_and_column(origin)).collect_vec();
    // The literal is parsed from text, since `Literal::string` would escape the holes.
    let place = format!("\"`{}`, at {}\"", service.escape_debug(), places.join(" through "));
    let place = place.parse().unwrap_or_else(|_| Literal::string(service));
    let recipe = formula(value);
    let check = match maker {
        Maker::Serde => code!(di::fits::<#ty>),
        Maker::Parser { function, item } => {
            code!(|data| di::parsed::#function::<#item>(data, |error| di::failure!(error)).map(di::discard))
        }
        Maker::Config(wrapper) => {
            code!(|data| di::convert::<#wrapper<#ty>>(data)?.0.map(di::discard).map_err(di::Misfit::harmless))
        }
        Maker::Tests(tests) => {
            let tests = tests.iter().map(|test| code!(#test?;));
            code!(|data| { #{each(tests)} Ok(()) })
        }
    };
    let purpose = match purpose {
        Purpose::Required => code!(Required),
        Purpose::Optional => code!(Optional),
        Purpose::Limit => code!(Limit),
    };
    code! {
        di::Input {
            recipe: #recipe,
            check: #check,
            expected: #type_name,
            place: #place,
            purpose: di::Purpose::#purpose,
            is_secret: #is_secret,
        }
    }
}

/// The constant that all uses of `resolve:` at this level share.
pub fn resolvable(level: usize, parameters: &[(String, Formula)]) -> Code {
    let (name, parameters) = (resolvable_name(level), map(parameters));
    code!(const #name: &[(&str, di::Recipe)] = #parameters;)
}

fn resolvable_name(level: usize) -> Code {
    Code::verbatim(format!("RESOLVABLE_{level}"))
}

fn formula(value: &Formula) -> Code {
    let (variant, fields) = match value {
        Formula::Null => return code!(di::Recipe::Null),
        Formula::Bool(flag) => (code!(Bool), vec![code!(#flag)]),
        Formula::Int(number) => (code!(Int), vec![integer(*number, "")]),
        Formula::Float(number) => (code!(Float), vec![float(*number, "")]),
        Formula::Text(text) => (code!(Text), vec![code!(#text)]),
        Formula::List(items) => (code!(List), vec![list(items)]),
        Formula::Join(items) => (code!(Join), vec![list(items)]),
        Formula::Map(entries) => (code!(Map), vec![map(entries)]),
        Formula::Variable { name, default: None } => (code!(Variable), vec![code!(#name), code!(None)]),
        Formula::Variable { name, default: Some(default) } => {
            let default = borrowed(default);
            (code!(Variable), vec![code!(#name), code!(Some(#default))])
        }
        Formula::Process(processor, inner) => {
            (code!(Process), vec![code!(di::processors::#processor), borrowed(inner)])
        }
        Formula::Cast(processor, inner) => (code!(Cast), vec![code!(di::processors::#processor), borrowed(inner)]),
        Formula::Defined(inner) => (code!(Defined), vec![borrowed(inner)]),
        Formula::Setting(read) => (code!(Setting), settings::read(read)),
        Formula::Own { name, function, refusal, inner } => {
            (code!(Process), vec![own_processor(name, function, *refusal), borrowed(inner)])
        }
        Formula::Key(key, inner) => (code!(Key), vec![code!(#key), borrowed(inner)]),
        Formula::Default { fallback, inner } => (code!(Default), vec![borrowed(fallback), borrowed(inner)]),
        Formula::Resolve { level, inner } => (code!(Resolve), vec![resolvable_name(*level), borrowed(inner)]),
    };
    code!(di::Recipe::#variant(#{commas(fields)}))
}

fn own_processor(name: &str, function: &Code, refusal: Refusal) -> Code {
    let outcome = match refusal {
        Refusal::Never => code!(Ok(di::processors::plain(&#function(text)))),
        Refusal::WithReason => code!(#function(text).map(|it| di::processors::plain(&it)).map_err(Some)),
        Refusal::Silently => code!(#function(text).map(|it| di::processors::plain(&it)).map_err(|_| None)),
    };
    code!(|data| di::processors::own(#name, data, |text| #outcome))
}

fn list(items: &[Formula]) -> Code {
    let items = items.iter().map(formula);
    code!(&[#{commas(items)}])
}

fn map(entries: &[(String, Formula)]) -> Code {
    let pairs = entries.iter().map(|(key, value)| code!((#key, #{formula(value)})));
    code!(&[#{commas(pairs)}])
}

fn borrowed(inner: &Formula) -> Code {
    let inner = formula(inner);
    code!(&#inner)
}
