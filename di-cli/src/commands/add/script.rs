//! Reads and edits a build script, where there is one plain way to do so.

use std::ops::Range;

use syn::spanned::Spanned;
use syn::visit::{self, Visit};
use syn::{Expr, ExprCall, ExprMethodCall, Local, Pat, Stmt};

/// What a script does with `di-build`.
#[derive(Default)]
struct Uses {
    /// Each statement `compile(…);`, with the place of its argument.
    compiles: Vec<(Range<usize>, Range<usize>)>,
    /// How often a builder is made.
    builders: usize,
    /// Each `let mut name = ContainerBuilder::new();`, with that name.
    variables: Vec<(Range<usize>, String)>,
    /// The end of each `ContainerBuilder::new()` on which a method is called at once.
    chains: Vec<usize>,
    /// The arguments of `add_bundle`.
    bundles: Vec<Range<usize>>,
    /// The literal paths that are loaded with the files beside them.
    projects: Vec<String>,
}

fn uses(script: &str) -> Uses {
    // Unlike `parse_file`, this keeps each offset. The mark that some editors write is as long as these spaces.
    let file = syn::parse_str::<syn::File>(&script.replacen('\u{feff}', "   ", 1));
    let mut uses = Uses::default();
    file.iter().for_each(|file| uses.visit_file(file));
    uses
}

/// Whether it adds a bundle of this type.
pub fn adds(script: &str, name: &str) -> bool {
    let has_name = |range: &Range<usize>| {
        script[range.clone()].split(|c: char| !c.is_alphanumeric() && c != '_').any(|it| it == name)
    };
    uses(script).bundles.iter().any(has_name)
}

/// The service file beside which `packages/` is loaded, if there is one.
pub fn project(script: &str) -> Option<String> {
    uses(script).projects.into_iter().next()
}

/// The script with this method called on its builder. `None` unless it makes exactly one, in a usual way.
pub fn with_call(script: &str, call: &str) -> Option<String> {
    let uses = uses(script);
    let next_line = |at: usize| {
        let line = script[..at].rsplit('\n').next().unwrap_or_default();
        format!(
            "{}{}",
            if script.contains("\r\n") { "\r\n" } else { "\n" },
            &line[..line.len() - line.trim_start().len()]
        )
    };
    let (range, text) = match (&uses.compiles[..], uses.builders, &uses.variables[..], &uses.chains[..]) {
        ([(statement, path)], 0, ..) => {
            let lines = [
                "let mut container = di_build::ContainerBuilder::new();".to_owned(),
                format!("container.{call};"),
                format!("container.load_project({}).generate();", &script[path.clone()]),
            ];
            (statement.clone(), lines.join(&next_line(statement.start)))
        }
        ([], 1, [(statement, name)], _) => {
            (statement.end..statement.end, format!("{}{name}.{call};", next_line(statement.start)))
        }
        ([], 1, _, &[end]) => (end..end, format!(".{call}")),
        _ => return None,
    };
    Some([&script[..range.start], &text, &script[range.end..]].concat())
}

/// The call, if the expression calls a function whose path ends with these names.
fn call_of<'a>(expression: &'a Expr, names: &[&str]) -> Option<&'a ExprCall> {
    let Expr::Call(call) = expression else { return None };
    let Expr::Path(function) = &*call.func else { return None };
    let segments: Vec<String> = function.path.segments.iter().map(|segment| segment.ident.to_string()).collect();
    segments.iter().map(String::as_str).collect::<Vec<_>>().ends_with(names).then_some(call)
}

fn is_new_builder(expression: &Expr) -> bool {
    ["new", "default", "for_package"].iter().any(|name| call_of(expression, &["ContainerBuilder", name]).is_some())
}

fn literal(expression: &Expr) -> Option<String> {
    let Expr::Lit(syn::ExprLit { lit: syn::Lit::Str(text), .. }) = expression else { return None };
    Some(text.value())
}

impl Visit<'_> for Uses {
    fn visit_stmt(&mut self, statement: &Stmt) {
        match statement {
            Stmt::Expr(expression, _) => {
                if let Some(path) = call_of(expression, &["di_build", "compile"]).and_then(|call| call.args.first()) {
                    self.compiles.push((statement.span().byte_range(), path.span().byte_range()));
                    self.projects.extend(literal(path));
                }
            }
            Stmt::Local(Local { pat: Pat::Ident(variable), init: Some(init), .. })
                if variable.mutability.is_some() && is_new_builder(&init.expr) =>
            {
                self.variables.push((statement.span().byte_range(), variable.ident.to_string()));
            }
            _ => {}
        }
        visit::visit_stmt(self, statement);
    }

    fn visit_expr(&mut self, expression: &Expr) {
        self.builders += usize::from(is_new_builder(expression));
        visit::visit_expr(self, expression);
    }

    fn visit_expr_method_call(&mut self, call: &ExprMethodCall) {
        if is_new_builder(&call.receiver) {
            self.chains.push(call.receiver.span().byte_range().end);
        }
        match (call.method.to_string().as_str(), call.args.first()) {
            ("add_bundle", Some(bundle)) => self.bundles.push(bundle.span().byte_range()),
            ("load_project", Some(path)) => self.projects.extend(literal(path)),
            _ => {}
        }
        visit::visit_expr_method_call(self, call);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn edited(script: &str) -> Option<String> {
        with_call(script, "add_bundle(a::B)").inspect(|edited| assert!(adds(edited, "B") && !adds(script, "B")))
    }

    #[test]
    fn each_usual_form_gets_the_call() {
        assert_eq!(
            edited("\u{feff}// é\r\nfn main() {\r\n\tdi_build::compile(\"a.yaml\")\r\n}").unwrap(),
            "\u{feff}// é\r\nfn main() {\r\n\tlet mut container = di_build::ContainerBuilder::new();\r\n\
             \tcontainer.add_bundle(a::B);\r\n\tcontainer.load_project(\"a.yaml\").generate();\r\n}"
        );
        assert_eq!(
            edited("fn main() {\n  let mut it = ContainerBuilder::new();\n  // it.add_bundle(a::B);\n}").unwrap(),
            "fn main() {\n  let mut it = ContainerBuilder::new();\n  it.add_bundle(a::B);\n  // it.add_bundle(a::B);\n}"
        );
        assert_eq!(
            edited("fn main() { ContainerBuilder::new().load(x).generate() }").unwrap(),
            "fn main() { ContainerBuilder::new().add_bundle(a::B).load(x).generate() }"
        );
    }

    #[test]
    fn any_other_is_left_to_the_user() {
        for body in [
            "shared::generate();",
            "let a = ContainerBuilder::new(); let mut b = ContainerBuilder::new();",
            "di_build::compile(\"a\"); {",
        ] {
            assert_eq!(edited(&format!("fn main() {{ {body} }}")), None, "{body}");
        }
    }
}
