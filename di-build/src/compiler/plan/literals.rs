//! Checks a scalar against a standard type at build time, and writes it as a literal.

use std::net::{IpAddr, SocketAddr};

use di_index::{Param, Ty, identifiers};
use proc_macro2::Literal;

use super::parts::{Conversion, Expr};
use super::{Planned, Planner};
use crate::compiler::code::{Code, code, commas};
use crate::model::definition::{Kind, Value};

const FROM_TEXT: &[&str] = &[Ty::STRING, "std::path::PathBuf", "std::ffi::OsString"];
const PARSED: &[&str] =
    &["bool", "char", "f32", "f64", "std::time::Duration", "std::net::SocketAddr", "std::net::IpAddr"];

/// Whether values for this type are checked here.
pub fn is_checked(ty: &Ty) -> bool {
    is_text(ty) || ty.foreign_path().is_some_and(|path| PARSED.contains(&path) || is_integer(path))
}

pub fn is_integer(path: &str) -> bool {
    integer_range(path, usize::BITS).is_some()
}

pub fn is_text(ty: &Ty) -> bool {
    ty.foreign_path().is_some_and(|path| FROM_TEXT.contains(&path))
        || ty.inside("std::borrow::Cow").is_some_and(|inner| inner.is("str"))
        || matches!(ty, Ty::Ref { inner, is_mutable: false, .. } if inner.is("str") || inner.is("std::path::Path"))
}

impl Planner<'_> {
    pub(super) fn scalar(&mut self, value: &Value, ty: &Ty, param: &Param) -> Planned<Expr> {
        if ty.is(Ty::VEC) || ty.foreign_path().is_some_and(|path| path.starts_with("std::collections::")) {
            return Err(self
                .misfit(value, ty, param)
                .help("write a list, `[a, b]`, or a map, `{ key: value }`")
                .into());
        }
        if !is_checked(ty) {
            return self.indirectly(value, ty, param);
        }
        let text = value.literal();
        let checked = match (text, ty) {
            (None, _) if matches!(value.kind, Kind::Null) => Err(super::misfits::null_advice(value)),
            (None, _) => Err("pass a single value".to_owned()),
            (Some(text), Ty::Ref { inner, .. }) if inner.is("str") => Ok(code!(#text)),
            (Some(text), Ty::Ref { .. }) => Ok(code!(::std::path::Path::new(#text))),
            (Some(text), _) if ty.is("std::borrow::Cow") => Ok(code!(::std::borrow::Cow::Borrowed(#text))),
            (Some(text), _) if is_text(ty) => {
                return Ok(Expr::Code(code!(#text)).then(Conversion::From(self.spell(ty, &value.origin)?)));
            }
            (Some(text), _) => parse(&value.kind, &text, ty.foreign_path().unwrap_or_default(), self.pointer_width),
        };
        checked.map(Expr::Code).map_err(|advice| self.misfit(value, ty, param).help(advice).into())
    }
}

/// Whether `build()` would take a variable's text for this type, as far as that is known here. Else the way out.
pub fn check_at_run_time(text: &str, ty: &Ty, pointer_width: u32) -> Result<(), String> {
    match ty.foreign_path().filter(|_| is_checked(ty) && !is_text(ty)) {
        Some("bool") if di_env::text::flag(text).is_some() => Ok(()),
        Some("char") => parse(&Kind::Null, text, "char", pointer_width).map(drop),
        Some(path) => parse(&Kind::Null, text.trim(), path, pointer_width).map(drop),
        None => Ok(()),
    }
}

/// The literal, or else the way out.
fn parse(kind: &Kind, text: &str, path: &str, pointer_width: u32) -> Result<Code, String> {
    match path {
        "bool" => text
            .to_ascii_lowercase()
            .parse::<bool>()
            .map(|flag| code!(#flag))
            .map_err(|_| "write true or false".to_owned()),
        "char" => text
            .parse::<char>()
            .map(|character| code!(#character))
            .map_err(|_| "write exactly one character".to_owned()),
        "f32" | "f64" => {
            let number = match *kind {
                Kind::Float(number) => Some(number),
                Kind::Int(number) => Some(number as f64),
                _ => text.parse().ok(),
            };
            let fits = |number: &f64| path == "f64" || !number.is_finite() || (*number as f32).is_finite();
            number
                .filter(fits)
                .map(|number| float(number, path))
                .ok_or_else(|| format!("write a number in the range of `{path}`"))
        }
        "std::time::Duration" => {
            let duration = di_env::text::duration(text)
                .ok_or_else(|| "write a number with a unit: `500ms`, `30s`, `1h 30m`".to_owned())?;
            let (seconds, nanos) =
                (grouped(duration.as_secs().into(), ""), grouped(duration.subsec_nanos().into(), ""));
            Ok(code!(::std::time::Duration::new(#seconds, #nanos)))
        }
        "std::net::IpAddr" => {
            text.parse().map(ip_address).map_err(|_| "write an address in numbers: `127.0.0.1` or `::1`".to_owned())
        }
        "std::net::SocketAddr" => {
            let address: SocketAddr = text
                .parse()
                .map_err(|_| "write an address in numbers, and a port: `127.0.0.1:8080` or `[::1]:8080`".to_owned())?;
            let (ip, port) = (ip_address(address.ip()), Literal::u16_unsuffixed(address.port()));
            Ok(match address {
                SocketAddr::V6(address) if address.scope_id() != 0 => {
                    let (segments, scope) = (address.ip().segments(), address.scope_id());
                    code!(::std::net::SocketAddr::V6(::std::net::SocketAddrV6::new([#{commas(segments)}].into(), #port, 0, #scope)))
                }
                _ => code!(::std::net::SocketAddr::new(#ip, #port)),
            })
        }
        _ => {
            let (min, max) = integer_range(path, pointer_width).unwrap_or_default();
            let number = if let Kind::Int(number) = *kind { Some(number) } else { text.parse().ok() };
            let large =
                || text.parse::<u128>().ok().filter(|number| *number <= max).map(|number| grouped(number, path));
            let fits = |number: &i128| *number >= min && (*number < 0 || number.unsigned_abs() <= max);
            number
                .filter(fits)
                .map(|number| integer(number, path))
                .or_else(large)
                .ok_or_else(|| format!("write a whole number from {min} to {max}"))
        }
    }
}

fn integer_range(path: &str, pointer_width: u32) -> Option<(i128, u128)> {
    let (sign, width) = path.split_at_checked(1)?;
    let bits =
        if width == "size" { pointer_width } else { width.parse().ok().filter(|bits| (8..=128).contains(bits))? };
    match sign {
        "u" => Some((0, u128::MAX >> (128 - bits))),
        "i" => Some((i128::MIN >> (128 - bits), u128::MAX >> (129 - bits))),
        _ => None,
    }
}

/// A scalar as a literal whose type rustc infers. Text with a variable in it has none.
pub fn untyped(value: &Value) -> Option<Code> {
    let bracketed = |is_negative: bool, number: Code| if is_negative { code!((#number)) } else { number };
    match &value.kind {
        Kind::Null => Some(code!(None)),
        Kind::Bool(flag) => Some(code!(#flag)),
        Kind::Int(number) => Some(bracketed(*number < 0, integer(*number, ""))),
        Kind::Float(number) => Some(bracketed(number.is_sign_negative(), float(*number, ""))),
        Kind::Text(text) => text.literal().map(|text| code!(#text)),
        _ => None,
    }
}

pub fn integer(number: i128, suffix: &str) -> Code {
    let (minus, digits) = ((number < 0).then(|| code!(-)), grouped(number.unsigned_abs(), suffix));
    code!(#minus #digits)
}

fn grouped(number: u128, suffix: &str) -> Code {
    let mut digits = number.to_string();
    for at in (1..digits.len()).rev().skip(2).step_by(3).filter(|_| number > 9999) {
        digits.insert(at, '_');
    }
    literal(&digits, suffix)
}

pub fn float(number: f64, suffix: &str) -> Code {
    let ty = identifiers::internal(if suffix.is_empty() { "f64" } else { suffix });
    let minus = (number.is_sign_negative() && !number.is_nan()).then(|| code!(-));
    let magnitude = match number.abs() {
        number if number.is_nan() => code!(#ty::NAN),
        number if number.is_infinite() => code!(#ty::INFINITY),
        number if suffix == "f32" => literal(&format!("{:?}", number as f32), suffix),
        number => literal(&format!("{number:?}"), suffix),
    };
    code!(#minus #magnitude)
}

fn literal(digits: &str, suffix: &str) -> Code {
    Code::verbatim(format!("{digits}{}{suffix}", if suffix.is_empty() { "" } else { "_" }))
}

fn ip_address(address: IpAddr) -> Code {
    match address {
        IpAddr::V4(address) => {
            let octets = address.octets();
            code!(::std::net::IpAddr::from([#{commas(octets)}]))
        }
        IpAddr::V6(address) => {
            let segments = address.segments();
            code!(::std::net::IpAddr::from([#{commas(segments)}]))
        }
    }
}
