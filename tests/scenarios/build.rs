//! Generates a container for each `src/*/services.yaml`, under the name of its folder.

use std::path::Path;

use di_build::{ContainerBuilder, Error, Phase, Reference, Tag, Value};

fn main() {
    let mut empty = ContainerBuilder::new();
    empty.set_environment("test");
    for entry in Path::new("src").read_dir().unwrap().map(Result::unwrap) {
        let file = entry.path().join("services.yaml");
        if file.exists() {
            let mut container = empty.clone();
            container.load(file);
            if entry.file_name() == "in_code" {
                define_in_code(&mut container);
            }
            container.generate_as(entry.file_name().to_str().unwrap());
        }
    }
}

fn define_in_code(container: &mut ContainerBuilder) {
    let word = "crate::in_code::Word";
    container.set_parameter("greeting", "hello");
    container.register("hello", word).add_argument("%greeting%").add_tag(Tag::new("word").with("priority", 5));
    container.register("percent", word).set_argument("$text", Value::text("%raw%")).add_tag("word");
    container.define("made").set_factory("crate::in_code::shout").add_argument(Reference::new("hello")).add_tag("word");
    container.register("loud", word).set_constructor("around").set_decorates("from_file", 0);
    container
        .register("sentence", "crate::in_code::Sentence")
        .add_argument(Value::tagged("word", None))
        .add_argument(Value::map([("a", 1), ("b", 2)]))
        .add_call("append", (Reference::optional("absent"),))
        .add_call("append", [Reference::new("from_file")]);
    container.set_alias("text", "sentence").set_public(true);

    // Even after the removal of unused services, what a pass adds is resolved and autowired.
    container.add_pass_at(Phase::AfterRemoving, 0, |container: &mut ContainerBuilder| -> Result<(), Error> {
        let users = container.graph().users_of("hello").join(" and ");
        let late = container.register("late", "crate::in_code::Late").set_public(true).set_autowire(true);
        late.set_argument("$note", format!("%greeting% is used by {users}"));
        Ok(())
    });
}
