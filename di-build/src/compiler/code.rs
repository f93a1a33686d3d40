//! Generated Rust as text, and the macro that writes it.
//!
//! Unoptimized, trees of tokens are slow to build and to copy, and the macro that builds them is slow to compile.

use proc_macro2::{Ident, Literal, TokenStream};
use quote::ToTokens;

/// Whole tokens, with balanced brackets and no comments.
#[derive(Clone, Default)]
pub struct Code(String);

/// Rust as it is written, with `#name` or `#{expression}` for anything that is [`ToCode`]. Text becomes a literal.
macro_rules! code {
    ($($token:tt)*) => {{
        #[allow(unused_mut)]
        let mut template = $crate::compiler::code::Template::new(stringify!($($token)*));
        $crate::compiler::code::fill_holes!(template (. $($token)*) ($($token)* .));
        template.finish()
    }};
}

/// Shows each token with the one before it, so that no recursion limits the length.
macro_rules! fill_holes {
    ($template:ident ($($before:tt)*) ($($token:tt)*)) => {
        $($crate::compiler::code::fill_hole!($template $before $token);)*
    };
}

macro_rules! fill_hole {
    ($template:ident # $name:ident) => { $template.fill(&$name) };
    ($template:ident # { $value:expr }) => { $template.fill(&$value) };
    ($template:ident $before:tt ($($inner:tt)*)) => { $crate::compiler::code::fill_holes!($template (. $($inner)*) ($($inner)* .)) };
    ($template:ident $before:tt [$($inner:tt)*]) => { $crate::compiler::code::fill_holes!($template (. $($inner)*) ($($inner)* .)) };
    ($template:ident $before:tt {$($inner:tt)*}) => { $crate::compiler::code::fill_holes!($template (. $($inner)*) ($($inner)* .)) };
    ($template:ident $before:tt $token:tt) => {};
}

pub(crate) use {code, fill_hole, fill_holes};

/// The text of a [`code!`], whose holes are filled in their order.
pub struct Template {
    rest: &'static str,
    code: Code,
}

impl Template {
    pub fn new(text: &'static str) -> Self {
        Self { rest: text, code: Code(String::with_capacity(2 * text.len() + 64)) }
    }

    pub fn fill(&mut self, value: &dyn ToCode) {
        let (start, end) = next_hole(self.rest.as_bytes());
        self.code.0.push_str(&self.rest[..start]);
        self.code.push(value);
        self.rest = &self.rest[end..];
    }

    pub fn finish(mut self) -> Code {
        self.code.0.push_str(self.rest);
        self.code
    }
}

/// There is one, since the macro has seen it. The expression in its braces has no braces of its own.
fn next_hole(text: &[u8]) -> (usize, usize) {
    let (mut at, mut is_in_string) = (0, false);
    loop {
        let start = at;
        at += 1;
        match text[start] {
            b'"' => is_in_string = !is_in_string,
            b'#' if !is_in_string => {
                while matches!(text[at], b' ' | b'\n') {
                    at += 1;
                }
                let name = at;
                if text[at] == b'{' {
                    while text[at] != b'}' {
                        at += 1;
                    }
                    return (start, at + 1);
                }
                while at < text.len() && matches!(text[at], b'a'..=b'z' | b'A'..=b'Z' | b'0'..=b'9' | b'_') {
                    at += 1;
                }
                if at > name {
                    return (start, at);
                }
            }
            _ => {}
        }
    }
}

impl Code {
    pub fn new() -> Self {
        Self(String::new())
    }

    /// Text that is known to be Rust, such as a type that the index has spelt.
    pub fn verbatim(text: String) -> Self {
        Self(text)
    }

    /// The spaces keep it from joining the tokens around it.
    pub fn push(&mut self, value: &dyn ToCode) {
        self.0.push_str(SPACE);
        value.write(&mut self.0);
        self.0.push_str(SPACE);
    }

    pub fn as_str(&self) -> &str {
        &self.0
    }

    pub fn tokens(&self) -> TokenStream {
        self.0.parse().expect("code is made of whole tokens")
    }
}

/// Unoptimized, this is quicker to add than a `char`.
const SPACE: &str = " ";

/// One after the other.
pub fn each<T: ToCode>(items: impl IntoIterator<Item = T>) -> Code {
    separated(items, "")
}

pub fn commas<T: ToCode>(items: impl IntoIterator<Item = T>) -> Code {
    separated(items, ",")
}

/// With a comma after each.
pub fn terminated<T: ToCode>(items: impl IntoIterator<Item = T>) -> Code {
    let mut code = commas(items);
    if !code.0.is_empty() {
        code.0.push(',');
    }
    code
}

pub fn separated<T: ToCode>(items: impl IntoIterator<Item = T>, separator: &'static str) -> Code {
    let mut code = Code::new();
    for item in items {
        if !code.0.is_empty() {
            code.0.push_str(separator);
        }
        code.push(&item);
    }
    code
}

/// What can fill a hole.
pub trait ToCode {
    fn write(&self, code: &mut String);
}

impl ToCode for Code {
    fn write(&self, code: &mut String) {
        code.push_str(&self.0);
    }
}

impl ToCode for str {
    fn write(&self, code: &mut String) {
        let (bytes, mut at) = (self.as_bytes(), 0);
        while at < bytes.len() && matches!(bytes[at], b' ' | b'!' | b'#'..=b'[' | b']'..=b'~') {
            at += 1;
        }
        if at < bytes.len() {
            return Literal::string(self).write(code);
        }
        for part in ["\"", self, "\""] {
            code.push_str(part);
        }
    }
}

impl ToCode for String {
    fn write(&self, code: &mut String) {
        self.as_str().write(code);
    }
}

impl<T: ToCode + ?Sized> ToCode for &T {
    fn write(&self, code: &mut String) {
        T::write(self, code);
    }
}

impl<T: ToCode> ToCode for Option<T> {
    fn write(&self, code: &mut String) {
        if let Some(value) = self {
            value.write(code);
        }
    }
}

macro_rules! as_displayed {
    ($($ty:ty),*) => {$(
        impl ToCode for $ty {
            fn write(&self, code: &mut String) {
                _ = std::fmt::Write::write_fmt(code, format_args!("{self}"));
            }
        }
    )*};
}

as_displayed!(bool, Ident, Literal, TokenStream);

macro_rules! as_tokens {
    ($($ty:ty),*) => {$(
        impl ToCode for $ty {
            fn write(&self, code: &mut String) {
                self.to_token_stream().write(code);
            }
        }
    )*};
}

as_tokens!(char, u8, u16, u32, usize, syn::Index, syn::Member, syn::Path);

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn holes_are_filled_at_any_depth_and_nothing_else_is() {
        let (name, items) = (code!(f), [code!(1), code!(-2)]);
        let code = code! {
            /// # Errors
            #[inline]
            fn #name() { [(#{commas(&items)}), "#name", -#{items[1]}] }
        };
        let expected = "#[doc = r\" # Errors\"] #[inline] fn f() { [(1, -2), \"#name\", - -2] }";
        assert_eq!(code.tokens().to_string(), expected.parse::<TokenStream>().unwrap().to_string());
    }

    #[test]
    fn any_text_stays_text() {
        for character in ('\0'..'\u{300}').chain(['\u{202e}', '🦀']) {
            let text = format!("a{character}#b");
            assert_eq!(syn::parse2::<syn::LitStr>(code!(#text).tokens()).unwrap().value(), text);
        }
    }
}
