//! Gives each `Input<T>` of a controller its resolvers, and fails the build if some route would leave it without a value.

use di_build::{ContainerBuilder, Diagnostic, Error, Parameter, Reference, Tagged, Value};

pub const RESOLVER: &str = "input_resolver";

/// A field or a parameter of the type `Input<T>`.
struct Wanted {
    parameter: Parameter,
    ty: String,
}

pub fn add_inputs(container: &mut ContainerBuilder) -> Result<(), Error> {
    let (resolvers, mut routes) = (container.find_tagged(RESOLVER), container.find_tagged("route"));
    routes.sort_by(|one, other| one.id().cmp(other.id()));
    let mut count = 0;
    for of_controller in routes.chunk_by(|one, other| one.id() == other.id()) {
        for wanted in inputs_of(container, of_controller[0].id()) {
            let of_path = resolver(container, &resolvers, &format!("crate::PathResolver<{}>", wanted.ty))?;
            let otherwise = resolver(container, &resolvers, &format!("crate::Resolver<{}>", wanted.ty))?;
            for route in of_controller.iter().filter(|_| otherwise.is_none()) {
                if let Some(fault) = check(&wanted, route, of_path.is_some())? {
                    container.report(fault);
                }
            }
            let id = format!("web.input.{count}");
            count += 1;
            let input = container.register(&id, format!("crate::Input<{}>", wanted.ty)).set_inline(true);
            input.set_origin(wanted.parameter.origin()).add_argument(Value::text(wanted.parameter.name()));
            input.add_argument(of_path).add_argument(otherwise);
            container.supply(&wanted.parameter, Reference::new(id));
        }
    }
    Ok(())
}

fn inputs_of(container: &ContainerBuilder, controller: &str) -> Vec<Wanted> {
    let Some(reflection) = container.reflection() else { return Vec::new() };
    let mut inputs = Vec::new();
    for parameter in reflection.parameters(controller).unwrap_or_default().into_iter().filter(Parameter::is_open) {
        let arguments = reflection.type_arguments(&reflection.parameter_type(&parameter), "crate::Input");
        inputs.extend(arguments.and_then(|mut all| all.pop()).map(|ty| Wanted { parameter, ty }));
    }
    inputs
}

/// The one of the highest priority that implements the trait.
fn resolver(container: &ContainerBuilder, all: &[Tagged], trait_path: &str) -> Result<Option<Reference>, Error> {
    for tagged in all {
        if container.implements(tagged.id(), trait_path)? {
            return Ok(Some(Reference::new(tagged.id())));
        }
    }
    Ok(None)
}

/// For an input that only the path could supply.
fn check(
    Wanted { parameter, ty }: &Wanted,
    route: &Tagged,
    has_path_resolver: bool,
) -> Result<Option<Diagnostic>, Error> {
    let (name, path) = (parameter.name(), route.attribute::<String>("path")?);
    let is_in_path = path.contains(&format!("{{{name}}}")) || path.contains(&format!("{{*{name}}}"));
    let advice = match (is_in_path, has_path_resolver) {
        (true, true) => return Ok(None),
        (true, false) => format!("implement `web_kernel::PathResolver<{ty}>` for a service"),
        (false, true) => {
            format!("put `{{{name}}}` in the path, or implement `web_kernel::Resolver<{ty}>` for a service")
        }
        (false, false) => format!("implement `web_kernel::Resolver<{ty}>` for a service"),
    };
    let fault = Diagnostic::error("WEB004", format!("no resolver can supply `{name}`, a `{ty}`, for `{path}`"));
    Ok(Some(
        fault
            .at(parameter.origin(), "the controller asks for it here")
            .also(route.origin(), "on this route")
            .help(advice),
    ))
}
