use proc_macro2::Span;
use syn::meta::ParseNestedMeta;
use syn::punctuated::Punctuated;
use syn::spanned::Spanned;
use syn::{LitStr, Result, Token};

use crate::options;

const KEYS: &[&str] = &["files", "optional_files", "env_prefix"];

/// `settings(files = ["app.toml"], optional_files = […], env_prefix = "APP")`
#[derive(Clone)]
pub struct SettingsAttribute {
    /// The place of the word `settings`.
    pub span: Span,
    /// `files`
    pub files: Option<Vec<LitStr>>,
    /// `optional_files`
    pub optional_files: Option<Vec<LitStr>>,
    /// `env_prefix`
    pub env_prefix: Option<LitStr>,
}

impl SettingsAttribute {
    pub(crate) fn parse(whole: &ParseNestedMeta<'_>) -> Result<Self> {
        let mut settings = Self { span: whole.path.span(), files: None, optional_files: None, env_prefix: None };
        if !whole.input.peek(syn::token::Paren) {
            return Ok(settings);
        }
        whole.parse_nested_meta(|option| match option.path.require_ident()?.to_string().as_str() {
            "files" => options::set(&mut settings.files, &option, paths(&option)?),
            "optional_files" => options::set(&mut settings.optional_files, &option, paths(&option)?),
            "env_prefix" => options::set_value(&mut settings.env_prefix, &option),
            other => Err(option.error(options::unknown_option(other, KEYS))),
        })?;
        Ok(settings)
    }
}

/// One path, or a list of them.
fn paths(option: &ParseNestedMeta<'_>) -> Result<Vec<LitStr>> {
    let value = option.value()?;
    if value.peek(LitStr) {
        return Ok(vec![value.parse()?]);
    }
    let list;
    syn::bracketed!(list in value);
    Ok(Punctuated::<LitStr, Token![,]>::parse_terminated(&list)?.into_iter().collect())
}

/// The key of a variant of a `Config` enum: `InMemory` is `in_memory`, `HTTPProxy` is `http_proxy`, and `S3` is `s3`.
pub fn variant_key(name: &str) -> String {
    let letters: Vec<char> = name.chars().collect();
    let mut snake = String::new();
    for (at, letter) in letters.iter().enumerate() {
        let starts_word = |before: char| {
            before != '_' && (!before.is_uppercase() || letters.get(at + 1).is_some_and(|next| next.is_lowercase()))
        };
        if letter.is_uppercase() && at > 0 && starts_word(letters[at - 1]) {
            snake.push('_');
        }
        snake.extend(letter.to_lowercase());
    }
    snake
}
