use quote::ToTokens;

use super::*;
use crate::compiler::code::{code, commas};

fn text(code: &str) -> String {
    lines(code).iter().map(|line| INDENT.repeat(line.depth) + &line.text + "\n").collect()
}

#[test]
fn items_and_statements_get_lines_and_short_groups_none() {
    let code = code! {
        impl Services {
            /// Says so.
            #[inline]
            fn mailer<'a>(&'a self, key: &str) -> Outcome<&Arc<Map<u8, ::std::string::String>>> {
                let point = Point { x: -1, y: [0; 2] };
                self.slot.get_or_init(|a, b| { let _span = enter!(a); <T as Make>::make(&*point, b)? })
            }
            fn none() {}
        }
    };
    let expected = "\
impl Services {
    /// Says so.
    #[inline]
    fn mailer<'a>(&'a self, key: &str) -> Outcome<&Arc<Map<u8, ::std::string::String>>> {
        let point = Point { x: -1, y: [0; 2] };
        self.slot.get_or_init(|a, b| {
            let _span = enter!(a);
            <T as Make>::make(&*point, b)?
        })
    }
    fn none() {}
}
";
    assert_eq!(text(code.as_str()), expected);
}

#[test]
fn a_long_list_gets_a_line_for_each_item() {
    let names = ["a name that is rather long"; 5];
    assert_eq!(lines(code!(all([#{commas(names)}])).as_str()).len(), 7);
}

#[test]
fn any_expression_keeps_its_meaning() {
    let operands = [
        "MAX",
        "x",
        "1.",
        "1",
        "-1",
        "&x",
        "& &x",
        "*x",
        "!x",
        "x?",
        "x.0 .1",
        "1. .abs()",
        "::a::B::<u8>::c()",
        "<T>::C",
        "|| x",
        "|a, b| a",
        "r#\"a\n//\"#",
        "'a'",
        "'l: { 1 }",
        "m!{a}",
        "{ #[doc = \"\n\"] x }",
        "(..)",
        "x as u8",
        "1. as f32",
        "m!(a <=> \"b\"c)",
    ];
    let operators = ["<", ">", "<<", ">>", "<=", "-", "&", "&&", "|", "||", "*", "/", "..", "..=", "=", "!=", ","];
    let parsed = |text: &str| syn::parse_str::<syn::Expr>(text).map(|it| it.into_token_stream());
    let mut count = 0;
    for (left, right) in operands.iter().flat_map(|left| operands.map(|right| (left, right))) {
        for written in operators.map(|operator| format!("({left} {operator} {right})")) {
            let Ok(tokens) = parsed(&written) else { continue };
            for form in [tokens.to_string(), written.clone()] {
                let laid_out = text(&form);
                assert_eq!(parsed(&laid_out).expect(&laid_out).to_string(), tokens.to_string(), "{laid_out}");
            }
            count += 1;
        }
    }
    assert!(count > 5000, "{count}");
}
