//! Writes the three methods of `Config`.

use proc_macro2::{Ident, Span, TokenStream};
use quote::{ToTokens, quote, quote_spanned};
use syn::parse_quote;
use syn::spanned::Spanned;

use super::attributes::{Argument, Options};
use super::defaults::{self, Fallback};
use super::model::{Body, Content, Field, Model, Variant};

pub fn expand(model: &Model<'_>) -> TokenStream {
    let value = local("value");
    let misfit = quote!(::core::result::Result::Err(__di_config::__private::misfit::<Self>(#value)));
    let (mut node, read, write) = match &model.body {
        Body::Struct(content) => {
            let (pattern, written) = (pattern(content), written(content));
            let built = built(content);
            (
                node(content, Some(&model.options)),
                quote!(::core::result::Result::Ok(Self #built)),
                quote!(let Self #pattern = self; ::core::option::Option::Some(#written)),
            )
        }
        Body::Enum(variants) => enumeration(variants, &misfit),
        Body::Unsupported => {
            (quote!(__di_config::Node::variable().into_any()), misfit, quote!(::core::option::Option::None))
        }
    };
    if let Some(path) = model.options.path("validate") {
        let (check, read) = (check(path), quote!(<Self as __di_config::Config>::from_value));
        node = quote!(__di_config::__private::validated(#node, #read, #check));
    }
    let info = model.options.doc.iter();

    let library = model.options.path("crate").map_or(quote!(::di_config), ToTokens::to_token_stream);
    let mut generics = model.input.generics.clone();
    generics.type_params_mut().for_each(|parameter| parameter.bounds.push(parse_quote!(__di_config::Config)));
    if generics.lifetimes().next().is_some() {
        generics.make_where_clause().predicates.push(parse_quote!(Self: 'static));
    }
    let (name, (impl_generics, type_generics, where_clause)) = (&model.input.ident, generics.split_for_impl());
    quote! {
        #[allow(unused_imports, unused_variables, deprecated, clippy::all, clippy::pedantic)]
        const _: () = {
            use #library as __di_config;
            use __di_config::__private::{AsConfig as _, AsContainer as _, AsLeaf as _, AsSerialized as _, AsUnwritten as _};

            #[automatically_derived]
            impl #impl_generics __di_config::Config for #name #type_generics #where_clause {
                fn node() -> __di_config::Node {
                    __di_config::__private::guarded::<Self>(|| #node #(.info(#info))*)
                }

                fn from_value(#value: &__di_config::Value) -> ::core::result::Result<Self, __di_config::Error> {
                    #read
                }

                fn to_value(&self) -> ::core::option::Option<__di_config::Value> {
                    #write
                }
            }
        };
    }
}

fn enumeration(variants: &[Variant<'_>], misfit: &TokenStream) -> (TokenStream, TokenStream, TokenStream) {
    let value = local("value");
    let (mut nodes, mut reads, mut writes) = (Vec::new(), Vec::new(), Vec::new());
    for Variant { ident, key, options, content } in variants {
        let (key, has_data) = (&key.text, !matches!(content, Content::Unit));
        let (info, node) = (optional(options.doc.as_ref()), optional(has_data.then(|| node(content, None))));
        nodes.push(quote!((#key, #info, #node)));
        let (built, pattern, written) = (built(content), pattern(content), written(content));
        reads.push(
            quote!(::core::option::Option::Some((#key, #value)) => ::core::result::Result::Ok(Self::#ident #built)),
        );
        let written = if has_data { quote!(map([(#key, #written)])) } else { quote!(from(#key)) };
        writes.push(quote!(Self::#ident #pattern => __di_config::Value::#written));
    }
    (
        quote!(__di_config::__private::variants(::std::vec![#(#nodes),*])),
        quote!(match __di_config::__private::chosen(#value) { #(#reads,)* _ => #misfit }),
        quote!(::core::option::Option::Some(match self { #(#writes),* })),
    )
}

fn node(content: &Content<'_>, options: Option<&Options>) -> TokenStream {
    if let Content::Newtype(field) = content {
        return setting(field, None);
    }
    let has = |name| options.is_some_and(|options| options.get(name).is_some());
    let switch = (has("can_be_enabled") || has("can_be_disabled")).then(|| has("can_be_disabled"));
    let shorthand = options.and_then(|options| options.text("shorthand"));
    let start = switch.map_or(quote!(record()), |is_on| quote!(switch(#is_on)));
    let mut node = quote!(__di_config::__private::#start);
    if let Some(key) = shorthand {
        node.extend(quote!(.shorthand(#key)));
        // The shorthand makes a map, which has to turn the struct on like any other.
        node.extend((switch == Some(false)).then(|| quote!(.can_be_enabled())));
    }
    node.extend(has("ignore_extra_keys").then(|| quote!(.ignore_extra_keys())));
    for field in content.fields() {
        let key = &field.key.text;
        let setting = setting(field, switch.filter(|_| key == "enabled"));
        node.extend(quote!(.child(#key, #setting)));
        node.extend(field.options.text("singular").map(|singular| quote!(.singular(#singular, #key))));
    }
    quote!(#node.into_any())
}

/// Each option becomes a call that is spelt with the user's own token, so rustc points there.
fn setting(field: &Field<'_>, switch: Option<bool>) -> TokenStream {
    let (mut typed, mut untyped) = (TokenStream::new(), TokenStream::new());
    typed.extend(switch.map(|is_on| quote_spanned!(field.ty.span()=> .default(#is_on))));
    for (name, argument) in &field.options.all {
        match (name.to_string().as_str(), argument) {
            ("rename", _) => {}
            ("default", _) => typed.extend(defaults::of(field).map(|fallback| match fallback {
                Fallback::Written(value) => quote_spanned!(name.span()=> .default_written(#value)),
                Fallback::Typed(value) => {
                    let ty = field.ty;
                    let probe = quote!((&&__di_config::__private::Probe::<#ty>(::core::marker::PhantomData)));
                    let is_own = matches!(argument, Argument::None);
                    quote!(.#name(#value).base(|| #probe.written(&#value), #is_own))
                }
            })),
            ("example", Argument::Expression(example)) => {
                untyped.extend(defaults::literal(example).map(|value| quote!(.#name(#value))));
            }
            ("deprecated" | "env", Argument::Text(text)) => untyped.extend(quote!(.#name(#text))),
            ("secret" | "no_overwrite" | "build_time", _) => untyped.extend(quote!(.#name())),
            ("singular", _) | (_, Argument::None) => typed.extend(quote_spanned!(name.span()=> .then(|it| it.#name()))),
            (_, Argument::Text(text)) => typed.extend(quote_spanned!(name.span()=> .then(|it| it.#name(#text)))),
            (_, Argument::Expression(limit)) => typed.extend(quote!(.#name(#limit))),
            (_, Argument::Path(path)) => {
                let check = check(path);
                typed.extend(quote!(.#name(#check)));
            }
        }
    }
    let (probe, info) = (probe(field), field.options.doc.iter());
    quote!(#probe.setting() #typed .node() #untyped #(.info(#info))*)
}

/// A closure, so that a `fn(&str)` can check a `String`.
fn check(path: &syn::Path) -> TokenStream {
    let value = Ident::new("value", Span::mixed_site().located_at(path.span()));
    quote_spanned!(path.span()=> |#value| #path(#value))
}

fn probe(field: &Field<'_>) -> TokenStream {
    let ty = field.ty;
    let span = Span::call_site().located_at(ty.span());
    quote_spanned!(span=> (&&&__di_config::__private::Probe::<#ty>(::core::marker::PhantomData)).field())
}

/// The braces that build a struct or a variant from `value`.
fn built(content: &Content<'_>) -> TokenStream {
    let value = local("value");
    let fields = content.fields().iter().map(|field| {
        let (member, key, probe) = (&field.member, &field.key.text, probe(field));
        let part = match (content, defaults::of(field)) {
            (Content::Newtype(_), Some(Fallback::Typed(_))) => quote!(__di_config::__private::unless_null(#value)),
            (Content::Newtype(_), _) => quote!(::core::option::Option::Some(#value)),
            _ => quote!(#value.get(#key)),
        };
        match defaults::of(field) {
            Some(Fallback::Typed(default)) => quote!(#member: #probe.read_or(#part, || #default)?),
            _ => quote!(#member: #probe.read(#part)?),
        }
    });
    quote!({ #(#fields),* })
}

fn pattern(content: &Content<'_>) -> TokenStream {
    let (members, names) = (content.fields().iter().map(|field| &field.member), (0..).map(binding));
    quote!({ #(#members: #names),* })
}

/// The `Value` for the fields that `pattern` binds.
fn written(content: &Content<'_>) -> TokenStream {
    let values = content.fields().iter().zip((0..).map(binding)).map(|(field, name)| {
        let probe = probe(field);
        quote!(#probe.write(#name)?)
    });
    let keys = content.fields().iter().map(|field| &field.key.text);
    match content {
        Content::Newtype(_) => quote!(#(#values)*),
        _ => quote!(__di_config::__private::written(::std::vec![#((#keys, #values)),*])),
    }
}

fn optional(value: Option<impl ToTokens>) -> TokenStream {
    value.map_or(quote!(::core::option::Option::None), |value| quote!(::core::option::Option::Some(#value)))
}

fn binding(position: usize) -> Ident {
    local(&format!("field{position}"))
}

/// Hygiene keeps our names from shadowing what the user's expressions refer to.
fn local(name: &str) -> Ident {
    Ident::new(name, Span::mixed_site())
}
