use quote::ToTokens;
use syn::spanned::Spanned;

use super::*;

const PIECES: &[&str] = &[
    "A", "b", "u8", "crate", "Self", "self", "super", "type", "gen", "try", "_", "r#in", "é", "1", "dyn", "mut",
    "impl", "for", "fn", "async", "pub", "struct", "where", "'static", "'a", "&", "&&", "::", ":", ",", ";", "<", ">",
    "(", ")", "{", "}", "[", "]", "->", "+", "=", "!", "#", "/* c */", "// c\n", " ",
];

/// The sample, and every text that one piece more, fewer or other makes of it.
fn near(sample: &str) -> Vec<String> {
    let words: Vec<&str> = sample.split(' ').collect();
    let mut texts = vec![sample.to_owned()];
    for at in 0..=words.len() {
        for piece in PIECES {
            for rest in [at, (at + 1).min(words.len())] {
                for gap in [" ", ""] {
                    texts.push([words[..at].join(" "), (*piece).to_owned(), words[rest..].join(" ")].join(gap));
                }
            }
        }
    }
    texts
}

/// A list's last comma is left out.
fn shown(tree: &dyn ToTokens) -> String {
    let text = tree.to_token_stream().to_string().replace(' ', "");
    text.replace(",)", ")").replace(",}", "}")
}

fn part(start: &dyn Spanned, ty: &syn::Type) -> Part {
    let ty = ty.span().byte_range();
    Part { whole: start.span().byte_range().start..ty.end, ty }
}

/// `compare` returns whether the text was plain.
fn try_near(samples: &[&str], compare: fn(&str) -> bool) {
    for sample in samples {
        assert!(compare(sample), "{sample}");
        near(sample).iter().for_each(|text| _ = compare(text));
    }
}

#[test]
fn a_type_is_what_syn_reads() {
    try_near(&["crate :: a :: B < & 'static mut C , dyn :: d :: E < Self > >", "& dyn A"], |text| {
        let Some(ours) = ty(text) else { return false };
        assert_eq!(shown(&ours), shown(&syn::parse_str::<syn::Type>(text).expect(text)), "{text}");
        true
    });
}

#[test]
fn a_header_is_what_syn_reads() {
    try_near(&["impl a :: B < C > for & D", "impl dyn A"], |text| {
        let Some((of_trait, self_ty)) = header(text) else { return false };
        let theirs: syn::ItemImpl = syn::parse_str(&format!("{text}\n{{}}")).expect(text);
        let their_trait = theirs.trait_.map(|(path, _)| (shown(&path), path.span().byte_range()));
        assert_eq!(of_trait.map(|(path, range)| (shown(&path), range)), their_trait, "{text}");
        assert_eq!(shown(&self_ty), shown(&theirs.self_ty), "{text}");
        true
    });
}

#[test]
fn a_signature_is_what_syn_reads() {
    try_near(&["async fn new ( & mut self , a : Arc < A > , b : & str , ) -> Self", "fn f ( self )"], |text| {
        let Some(ours) = signature(text) else { return false };
        let theirs: syn::Signature = syn::parse_str(text).expect(text);
        let typed = theirs.inputs.iter().filter_map(|it| if let syn::FnArg::Typed(it) = it { Some(it) } else { None });
        assert_eq!(ours.parts, typed.map(|it| part(&it.pat, &it.ty)).collect::<Vec<_>>(), "{text}");
        assert_eq!((shown(&ours.tree), ours.name), (shown(&theirs), theirs.ident.span().byte_range()), "{text}");
        true
    });
}

#[test]
fn a_struct_is_what_syn_reads() {
    let named = "# [ derive ( A ) ] pub ( crate ) struct S { pub a : A , b : B < C > , }";
    try_near(&[named, "struct S ( pub ( super ) A , B ) ;", "pub struct S ;"], |text| {
        let Some(ours) = structure(text) else { return false };
        let theirs: syn::DeriveInput = syn::parse_str(text).expect(text);
        let syn::Data::Struct(data) = &theirs.data else { panic!("{text}") };
        let parts =
            data.fields.iter().map(|it| it.ident.as_ref().map_or(part(&it.ty, &it.ty), |name| part(name, &it.ty)));
        assert_eq!(ours.parts, parts.collect::<Vec<_>>(), "{text}");
        assert_eq!(shown(&ours.tree), shown(&theirs), "{text}");
        true
    });
}
