//! The service format in XML: the attributes and children of one definition.

use di_source::{Attribute, CollectVec, Diagnostic, Element, PushAll};

use super::shape::{child, children, choice, content, flag, only, only_with_text, optional, required, strays};
use super::{tag, value};
use crate::model::codes;
use crate::model::definition::{Call, Callable, Decoration, Definition, IfAbsent, Select, SettingsSources, Value};
use crate::model::load::{Loader, Read, forms};
use crate::model::text::Written;

/// What an element that holds a definition may have, in groups.
pub struct Allowed {
    pub attributes: &'static [&'static [&'static str]],
    pub children: &'static [&'static [&'static str]],
}

/// What an `<instanceof>` can set.
const SETUP_ATTRIBUTES: &[&str] = &[
    "public",
    "shared",
    "lazy",
    "eager",
    "autowire",
    "autoconfigure",
    "constructor",
    "scope",
    "start",
    "run",
    "shutdown",
    "entry",
];
const SETUP_CHILDREN: &[&str] =
    &["property", "call", "configurator", "bind", "tag", "start", "run", "shutdown", "entry"];
const BUILD_ATTRIBUTES: &[&str] = &["parent", "abstract", "signature"];
const BUILD_CHILDREN: &[&str] = &["argument", "factory", "deprecated"];
const DECORATION: &[&str] = &["decorates", "decoration-priority", "decoration-inner-name", "decoration-on-invalid"];

pub const SERVICE: Allowed = Allowed {
    attributes: &[&["id", "class", "synthetic", "split", "select"], BUILD_ATTRIBUTES, SETUP_ATTRIBUTES, DECORATION],
    children: &[BUILD_CHILDREN, SETUP_CHILDREN, &["case", "otherwise", "settings", "file", "from-callable"]],
};
pub const PROTOTYPE: Allowed = Allowed {
    attributes: &[&["namespace", "resource", "exclude"], BUILD_ATTRIBUTES, SETUP_ATTRIBUTES],
    children: &[BUILD_CHILDREN, SETUP_CHILDREN, &["exclude"]],
};
pub const INSTANCEOF: Allowed = Allowed { attributes: &[&["id"], SETUP_ATTRIBUTES], children: &[SETUP_CHILDREN] };
pub const DEFAULTS: Allowed =
    Allowed { attributes: &[&["public", "autowire", "autoconfigure"]], children: &[&["tag", "bind"]] };

impl Loader<'_> {
    /// Each attribute and each kind of child is read on its own, so that one fault doesn't hide the next.
    pub(super) fn xml_definition(&mut self, element: &Element, allowed: &Allowed) -> Definition {
        let (attributes, kinds) = (allowed.attributes.concat(), allowed.children.concat());
        let mut definition = Definition::at(element.origin());
        let mut faults = strays(element, &attributes, &kinds);
        for attribute in element.attributes().iter().filter(|attribute| attributes.contains(&attribute.name())) {
            faults.push_all(read_attribute(&mut definition, element, attribute).err());
        }
        if element.attribute("decorates").is_none() {
            let idle = DECORATION.iter().filter_map(|name| element.attribute(name));
            let advice = "add `decorates`, or remove it";
            self.diagnostics.add_all(idle.map(|it| forms::no_effect(&format!("`{}`", it.name()), it.origin(), advice)));
        }
        for kind in kinds {
            if let Some(first) = children(element, kind).next() {
                faults.push_all(self.read_children(&mut definition, element, first).err());
            }
        }
        self.finish_definition(definition, faults)
    }

    /// Reads `first` and all later children with its name.
    fn read_children(&mut self, definition: &mut Definition, element: &Element, first: &Element) -> Read<()> {
        let kind = first.name();
        let single = || child(element, kind).map(|_| first);
        match kind {
            "argument" => definition.arguments = self.xml_arguments(element, definition.parent.is_some())?,
            "property" => definition.properties = self.xml_named_values(element, kind)?,
            "bind" => definition.bindings = forms::bindings(self.xml_named_values(element, kind)?),
            "call" => definition.calls = children(element, kind).map(|it| self.xml_call(it)).try_collect_vec()?,
            "tag" => definition.tags.push_all(children(element, kind).map(tag::read).try_collect_vec()?),
            "factory" if definition.factory.is_some() => return Err(forms::constructor_and_factory(first.origin())),
            "factory" => definition.factory = Some(self.xml_callable(single()?)?),
            "configurator" => definition.configurator = Some(self.xml_callable(single()?)?),
            "deprecated" => definition.deprecation = deprecation(element)?,
            "start" => definition.start = Some(hook(single()?)?),
            "run" => definition.run = Some(hook(single()?)?),
            "entry" => definition.entries.push_all(children(element, kind).map(entry).try_collect_vec()?),
            "shutdown" => definition.shutdown = Some(hook(single()?)?),
            "case" => {
                let selector = Value::of_text(required(element, "select")?);
                let otherwise = child(element, "otherwise")?.map(|it| self.xml_value(it)).transpose()?;
                definition.select = Some(Select { selector, cases: self.xml_named_values(element, kind)?, otherwise });
            }
            "otherwise" => drop(required(element, "select")?),
            "settings" => definition.settings = Some(settings(single()?)?),
            "file" => definition.faults.if_generated.push(forms::file(first.origin())),
            "from-callable" => definition.faults.if_generated.push(forms::closure(first.origin())),
            _ => {}
        }
        Ok(())
    }

    fn xml_call(&mut self, element: &Element) -> Read<Call> {
        only(element, &["method", "returns-clone", "signature"], &["argument"])?;
        Ok(Call {
            arguments: self.xml_arguments(element, false)?,
            signature: optional(element, "signature"),
            returns_clone: flag(element, "returns-clone")? == Some(true),
            ..Call::new(required(element, "method")?)
        })
    }

    fn xml_callable(&mut self, element: &Element) -> Read<Callable> {
        only(element, &["function", "class", "service", "method", "expression"], &["service"])?;
        if let Some(path) = optional(element, "function") {
            return Ok(Callable::Path(path));
        }
        let method = optional(element, "method").unwrap_or_else(|| Written::new("__invoke", element.origin()));
        let service = optional(element, "service").map(|id| Value::reference(id.text, &id.origin));
        let expression = optional(element, "expression").map(|code| Value::expression(code.text).placed(&code.origin));
        Ok(match (self.xml_inline(element)?.or(service).or(expression), optional(element, "class")) {
            (Some(service), _) => Callable::Method { service, name: method },
            (None, None) => Callable::Associated { owner: None, name: required(element, "method")? },
            (None, class) => Callable::Associated { owner: class, name: method },
        })
    }

    /// The `<service>` inside an argument or a factory.
    pub(super) fn xml_inline(&mut self, element: &Element) -> Read<Option<Value>> {
        Ok(child(element, "service")?.map(|service| {
            let definition = self.xml_definition(service, &SERVICE);
            self.add_inline(definition)
        }))
    }
}

fn read_attribute(definition: &mut Definition, element: &Element, attribute: &Attribute) -> Read<()> {
    let name = attribute.name();
    let text = optional(element, name);
    match name {
        "class" => definition.class = text,
        "parent" => definition.parent = text.map(Written::parsed),
        "signature" => definition.signature = text,
        "scope" => definition.scope = text,
        "constructor" => definition.factory = text.map(|name| Callable::Associated { owner: None, name }),
        "start" => definition.start = text.map(Call::new),
        "run" => definition.run = text.map(Call::new),
        "entry" => definition.entries = Vec::from_iter(text),
        "shutdown" => definition.shutdown = text.map(Call::new),
        "public" => definition.flags.public = flag(element, name)?,
        "shared" => definition.flags.shared = flag(element, name)?,
        "eager" => definition.flags.eager = flag(element, name)?,
        "autowire" => definition.flags.autowire = flag(element, name)?,
        "autoconfigure" => definition.flags.autoconfigure = flag(element, name)?,
        "abstract" => definition.is_abstract = flag(element, name)? == Some(true),
        "synthetic" => definition.is_synthetic = flag(element, name)? == Some(true),
        "split" => definition.is_split = flag(element, name)? == Some(true),
        "lazy" => match attribute.text() {
            "" => {}
            "true" | "1" => definition.flags.lazy = Some(true),
            "false" | "0" => definition.flags.lazy = Some(false),
            other => forms::lazy_as(definition, Written::new(other, attribute.text_origin()))?,
        },
        "decorates" => definition.decoration = text.map(|target| decoration(target, element)).transpose()?,
        "select" if children(element, "case").next().is_none() => {
            return Err(Diagnostic::error(codes::WRONG_SHAPE, "`select` needs a `<case>`")
                .at(attribute.origin(), "this has no effect alone")
                .help("add one for each choice: `<case key=\"…\" type=\"service\" id=\"…\"/>`"));
        }
        _ => {}
    }
    Ok(())
}

fn decoration(target: Written, element: &Element) -> Read<Decoration> {
    let priority = optional(element, "decoration-priority").map(|priority| {
        priority.text.trim_ascii().parse().map_err(|_| {
            Diagnostic::error(codes::WRONG_SHAPE, "`decoration-priority` must be a whole number")
                .at(&priority.origin, "")
                .help("write a whole number here; the highest is closest to the original")
        })
    });
    Ok(Decoration {
        target: target.parsed(),
        inner_name: optional(element, "decoration-inner-name").map(|name| name.text.into()),
        priority: priority.transpose()?.unwrap_or(0),
        if_absent: choice(element, "decoration-on-invalid", &value::IF_ABSENT[..3])?.unwrap_or(IfAbsent::Fail),
    })
}

/// The message of the `<deprecated>` in a service, an alias or a stack.
pub fn deprecation(owner: &Element) -> Read<Option<String>> {
    let Some(element) = child(owner, "deprecated")? else { return Ok(None) };
    only_with_text(element, &["package", "version"], &[])?;
    let [package, version, message] = [optional(element, "package"), optional(element, "version"), content(element)];
    Ok(Some(forms::deprecation(package, version, message)))
}

fn settings(element: &Element) -> Read<SettingsSources> {
    only(element, &["env-prefix"], &["file", "optional-file"])?;
    let mut sources = SettingsSources::at(element.origin());
    for (kind, is_optional) in [("file", false), ("optional-file", true)] {
        for file in children(element, kind) {
            only_with_text(file, &[], &[])?;
            let path = content(file).ok_or_else(|| {
                let fault = Diagnostic::error(codes::WRONG_SHAPE, format!("this `<{kind}>` has no path"));
                fault.at(file.origin(), "").help(format!("write `<{kind}>app.toml</{kind}>`"))
            })?;
            sources.files.push((Value::of_text(path), is_optional));
        }
    }
    sources.env_prefix = optional(element, "env-prefix").map(Value::of_text);
    Ok(sources)
}

fn entry(element: &Element) -> Read<Written> {
    only_with_text(element, &[], &[])?;
    content(element).ok_or_else(|| {
        let fault = Diagnostic::error(codes::WRONG_SHAPE, "this `<entry>` has no name");
        fault.at(element.origin(), "").help("write `<entry>worker</entry>`")
    })
}

fn hook(element: &Element) -> Read<Call> {
    only(element, &["method", "signature"], &[])?;
    Ok(Call { signature: optional(element, "signature"), ..Call::new(required(element, "method")?) })
}
