//! Keeps secrets out of the generated code that `cargo di expand` shows.

use di_source::MASK;
use proc_macro2::{Literal, TokenStream, TokenTree};

use crate::model::secrets::{Secrets, replace_all};
use crate::model::text::{Piece, Template};

/// Masks the secrets in the literals of generated code.
pub fn hide_in_code(code: &str, secrets: &Secrets) -> String {
    let escaped = |text: &str| {
        let quoted = Literal::string(text).to_string();
        quoted[1..quoted.len() - 1].to_owned()
    };
    // Text with a variable in it is generated in pieces.
    let mut pieces = Vec::new();
    for secret in secrets.texts() {
        for piece in Template::from(secret.as_str()).pieces() {
            if let Piece::Text(text) = piece {
                pieces.push(format!("\"{}\"", escaped(text)));
            }
        }
    }
    let mut ranges = Vec::new();
    if !secrets.texts().is_empty() {
        literals(code.parse().unwrap_or_default(), &mut ranges);
    }
    let mut shown = code.to_owned();
    for range in ranges.into_iter().rev() {
        let literal = &code[range.clone()];
        let number = literal.split(['u', 'i', 'f']).next().unwrap_or_default().replace('_', "");
        if pieces.iter().any(|piece| piece == literal) {
            shown.replace_range(range, &format!("\"{MASK}\""));
        } else if literal.starts_with('"') {
            shown.replace_range(range, &replace_all(literal, secrets.texts().iter().map(|text| escaped(text))));
        } else if secrets.texts().iter().any(|text| text.trim_start_matches('-') == number) {
            shown.replace_range(range, MASK);
        }
    }
    shown
}

fn literals(tokens: TokenStream, ranges: &mut Vec<std::ops::Range<usize>>) {
    for token in tokens {
        match token {
            TokenTree::Group(group) => literals(group.stream(), ranges),
            TokenTree::Literal(literal) => ranges.push(literal.span().byte_range()),
            _ => {}
        }
    }
}
