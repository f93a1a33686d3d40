//! Random definitions, written in both syntaxes, load the same.

use fastrand::Rng;

use crate::{Stage, package, wiring};

/// One thing in YAML's flow style, and in XML.
type Twin = (String, String);

const TEXTS: &[&str] = &["", " a ", "12", "true", "null", "%p%", "9%%", "@at", "a<b>&c", "it's \"so\"", "é: #", "a\nb"];

struct Writer(Rng);

impl Writer {
    fn pick<'a>(&mut self, choices: &[&'a str]) -> &'a str {
        choices[self.0.usize(..choices.len())]
    }

    fn several(&mut self, mut one: impl FnMut(&mut Self, usize) -> Twin) -> Twin {
        let (yaml, xml): (Vec<_>, String) = (0..self.0.usize(1..4)).map(|at| one(self, at)).unzip();
        (yaml.join(", "), xml)
    }

    /// `key` is the XML attribute that names it, if it has one.
    fn value(&mut self, element: &str, key: &str, depth: u8) -> Twin {
        let id = self.pick(&["a", "crate::B<u8, u8>", "dyn crate::C"]);
        let escaped = escape(id);
        let (yaml, attributes, content) = match self.0.u8(..if depth < 2 { 11 } else { 7 }) {
            0 => {
                let scalar = self.pick(&["0", "-7", "0x1F", "2.0", "1e3", "true", "FALSE", "null", "0080", "word"]);
                (scalar.to_owned(), String::new(), scalar.to_owned())
            }
            1 => {
                let text = self.pick(TEXTS);
                (format!("{:?}", text.replace('@', "@@")), "type='string'".to_owned(), escape(text))
            }
            2 => {
                let (mark, word) =
                    [("", "exception"), ("?", "ignore"), ("!", "ignore_uninitialized")][self.0.usize(..3)];
                (format!("'@{mark}{id}'"), format!("type='service' id='{escaped}' on-invalid='{word}'"), String::new())
            }
            3 => (format!("!service_closure '@{id}'"), format!("type='service_closure' id='{escaped}'"), String::new()),
            4 => {
                let ty = self.pick(&["tagged_iterator", "tagged_locator"]);
                let yaml = format!("!{ty} {{ tag: t, index_by: k, exclude: ['{id}'] }}");
                (yaml, format!("type='{ty}' tag='t' index-by='k'"), format!("<exclude>{escaped}</exclude>"))
            }
            5 => ("!const crate::X".to_owned(), "type='constant'".to_owned(), "crate::X".to_owned()),
            6 => ("!abstract later".to_owned(), "type='abstract'".to_owned(), "later".to_owned()),
            7 | 8 => {
                let (tag, ty) = self.collection();
                let (yaml, xml) = self.list(element, depth + 1);
                (format!("{tag}{yaml}"), format!("type='{ty}'"), xml)
            }
            9 => {
                let (tag, ty) = self.collection();
                let (yaml, xml) = self.map(element, "key", "k", depth + 1);
                (format!("{tag}{yaml}"), format!("type='{ty}'"), xml)
            }
            _ => {
                let (yaml, xml) = self.list("argument", depth + 1);
                let yaml = format!("!service {{ class: A, arguments: {yaml} }}");
                (yaml, "type='service'".to_owned(), format!("<service class='A'>{xml}</service>"))
            }
        };
        (yaml, format!("<{element} {key} {attributes}>{content}</{element}>"))
    }

    fn collection(&mut self) -> (&'static str, &'static str) {
        [("", "collection"), ("!iterator ", "iterator"), ("!service_locator ", "service_locator")][self.0.usize(..3)]
    }

    fn list(&mut self, element: &str, depth: u8) -> Twin {
        let (yaml, xml) = self.several(|writer, _| writer.value(element, "", depth));
        (format!("[{yaml}]"), xml)
    }

    fn map(&mut self, element: &str, attribute: &str, prefix: &str, depth: u8) -> Twin {
        let (yaml, xml) = self.several(|writer, at| {
            let (yaml, xml) = writer.value(element, &format!("{attribute}='{prefix}{at}'"), depth);
            (format!("{prefix}{at}: {yaml}"), xml)
        });
        (format!("{{ {yaml} }}"), xml)
    }

    fn callable(&mut self, key: &str) -> Twin {
        let forms = [
            ("a::f", "function='a::f'"),
            ("[a::B, f]", "class='a::B' method='f'"),
            ("['@a', f]", "service='a' method='f'"),
        ];
        let (yaml, xml) = forms[self.0.usize(..forms.len())];
        (yaml.to_owned(), format!("<{key} {xml}/>"))
    }

    /// The keys that are child elements in XML. Inline services are numbered as they are read, so the order is XML's.
    fn children(&mut self) -> Vec<(&'static str, Twin)> {
        let arguments = if self.0.bool() { self.list("argument", 0) } else { self.map("argument", "key", "$a", 0) };
        let (calls, call_elements) = self.several(|writer, at| {
            let ((yaml, xml), clones) = (writer.list("argument", 1), writer.0.bool());
            (
                format!("[m{at}, {yaml}, {clones}]"),
                format!("<call method='m{at}' returns-clone='{clones}'>{xml}</call>"),
            )
        });
        let (tags, tag_elements) = self.several(|writer, at| {
            let key = writer.pick(&["x", "5", "true", "1.5"]);
            (format!("{{ name: t{at}, k: {key} }}"), format!("<tag name='t{at}' k='{key}'/>"))
        });
        vec![
            ("arguments", arguments),
            ("factory", self.callable("factory")),
            (
                "deprecated",
                ("{ package: p, version: 1 }".to_owned(), "<deprecated package='p' version='1'/>".to_owned()),
            ),
            ("properties", self.map("property", "name", "field", 1)),
            ("calls", (format!("[{calls}]"), call_elements)),
            ("configurator", self.callable("configurator")),
            ("bind", self.map("bind", "key", "$b", 1)),
            ("tags", (format!("[{tags}]"), tag_elements)),
        ]
    }

    fn service(&mut self, number: usize) -> Twin {
        let flags = ["public", "shared", "lazy", "eager", "abstract", "synthetic", "autowire", "autoconfigure"];
        let mut attributes: Vec<_> = flags.map(|flag| (flag, self.pick(&["true", "false"]))).into();
        attributes.extend(
            ["parent", "decorates", "decoration_inner_name", "scope", "start", "shutdown"].map(|key| (key, "x")),
        );
        attributes.extend([("decoration_priority", "-2"), ("decoration_on_invalid", self.pick(&["ignore", "null"]))]);
        attributes.retain(|_| self.0.bool());
        let mut children = self.children();
        children.retain(|_| self.0.bool());

        let keys = attributes.iter().copied().chain(children.iter().map(|(key, (yaml, _))| (*key, yaml.as_str())));
        let yaml: String = keys.map(|(key, value)| format!(", {key}: {value}")).collect();
        let xml: String =
            attributes.iter().map(|(key, value)| format!(" {}='{value}'", key.replace('_', "-"))).collect();
        let content: String = children.into_iter().map(|(_, (_, xml))| xml).collect();
        (
            format!("s{number}: {{ class: A{yaml} }}"),
            format!("<service id='s{number}' class='A'{xml}>{content}</service>"),
        )
    }
}

fn escape(text: &str) -> String {
    text.replace('&', "&amp;").replace('<', "&lt;")
}

#[test]
fn a_definition_loads_the_same_from_both_syntaxes() {
    let package = package();
    for seed in 0..200 {
        let mut writer = Writer(Rng::with_seed(seed));
        let (parameters, services) = (writer.map("parameter", "key", "p", 1), writer.several(Writer::service));
        let yaml = format!("parameters: {}\nservices: {{ {} }}", parameters.0, services.0);
        let xml = format!(
            "<container><parameters>{}</parameters><services>{}</services></container>",
            parameters.1, services.1
        );
        package.write("a.yaml", &yaml).write("a.xml", &xml);
        let [from_yaml, from_xml] = ["a.yaml", "a.xml"].map(|file| wiring(&package, file, Stage::Loaded).unwrap());
        assert_eq!(from_yaml, from_xml, "seed {seed}:\n{yaml}\n{xml}");
    }
}
