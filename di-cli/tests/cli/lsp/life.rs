//! The server among its neighbours: Cargo, the disk, other packages and an impatient editor.

use std::fs;

use builds::{Application, assert_has};
use serde_json::json;

use super::YAML;
use super::client::{Editor, list};
use crate::support::files_below;

#[test]
fn it_follows_the_disk_and_the_build_script_and_leaves_cargo_alone() {
    let application = Application::from_readme();
    application.write("src/main.rs", "pub struct Clock;\ndi_core::include_container!();\nfn main() {}\n");
    application.write(YAML, "services:\n  clock: { class: crate::Clock, public: true }\n");
    assert!(application.cargo("tree", &[]).is_success);
    let contents =
        || files_below(&application.path("")).into_iter().map(|it| (fs::read(&it).unwrap(), it)).collect::<Vec<_>>();
    let before = contents();

    // While another Cargo has the lock, requests wait and can be cancelled.
    let lock = || {
        fs::create_dir_all(builds::target().join("debug")).unwrap();
        let file = fs::File::create(builds::target().join("debug/.cargo-lock")).unwrap();
        file.lock().unwrap();
        file
    };
    let held = lock();
    let mut editor = Editor::start(&application);
    let id = editor.send("textDocument/hover", editor.cursor(YAML, "cl|ock"));
    assert!(editor.at("hover", "src/main.rs", "fn ma|in").is_null());
    editor.tell("$/cancelRequest", json!({ "id": id }));
    assert_eq!(editor.answer(id).unwrap_err().code, -32800);
    drop(held);
    assert_eq!(editor.problems(YAML), [""; 0]);

    // From then on it neither has the lock nor needs it.
    let held = lock();
    editor.replace(YAML, "Clock", "Clokc");
    assert_eq!(editor.problems(YAML), ["DI0302 services.yaml:2 crate::Clokc"]);
    assert!(contents() == before);
    editor.discard();
    editor.await_diagnostics(YAML, 0);
    application.edit("src/main.rs", "Clock", "Watch");
    editor.await_diagnostics(YAML, 1);
    application.edit(YAML, "Clock", "Watch");
    editor.await_diagnostics(YAML, 0);
    drop(held);

    application.write("build.rs", "mod wiring;\nfn main() { wiring::wire( }");
    application.write(
        "wiring.rs",
        "pub fn wire() { di_build::ContainerBuilder::new().load(\"config/services.yaml\").generate() }",
    );
    assert_has(editor.await_diagnostics("build.rs", 1)[0]["message"].as_str().unwrap(), &["build.rs:2"]);
    editor.actions(YAML);
    assert_has(&editor.shown.pop().unwrap(), &["can't be checked"]);
    assert_has(editor.at("hover", YAML, "cl|ock")["contents"]["value"].as_str().unwrap(), &["crate::Watch"]);
    application.edit("build.rs", "wire( }", "wire() }");
    editor.await_diagnostics("build.rs", 0);
    application.edit(
        "wiring.rs",
        ".generate()",
        ".add_pass(|it: &mut di_build::ContainerBuilder| it.definition(\"clok\").map(drop)).generate()",
    );
    assert_has(editor.await_diagnostics("wiring.rs", 1)[0]["message"].as_str().unwrap(), &["did you mean `clock`"]);

    assert_eq!(editor.ask("textDocument/formatting", json!({})).unwrap_err().code, -32601);
    assert_eq!(editor.ask("textDocument/hover", json!({ "position": 1 })).unwrap_err().code, -32602);
    editor.ask("shutdown", json!(null)).unwrap();
    editor.tell("exit", json!(null));
    assert!(editor.server.wait().unwrap().success());
}

#[test]
fn a_package_that_is_broken_from_the_start_gets_what_can_be_known() {
    let application = Application::from_readme();
    application.edit("build.rs", "compile(", "compil(");
    let mut editor = Editor::start(&application);
    let [(file, diagnostic)] = &editor.diagnostics(YAML)[..] else { panic!("{:?}", editor.problems(YAML)) };
    assert_eq!(file, "build.rs");
    for text in [diagnostic["message"].as_str().unwrap(), &editor.shown[0]] {
        assert!(text.contains("cannot find function `compil`") && !text.contains("could not compile"), "{text}");
    }
    let found = editor.at("definition", YAML, "$ho|st");
    assert_eq!(editor.places(&found), ["main.rs:16 host"]);
    let refusal = editor.ask("textDocument/prepareRename", editor.cursor(YAML, "sen|der")).unwrap_err();
    assert_has(&refusal.message, &["Fix its errors first"]);
}

#[test]
fn each_package_of_a_workspace_has_its_own_answers() {
    let application = Application::from_readme();
    let manifest = fs::read_to_string(application.path("Cargo.toml")).unwrap();
    for (name, ty) in [("north", "Pine"), ("south", "Palm")] {
        let (_, rest) = manifest.split_once("[dependencies]").unwrap();
        application.write(
            format!("{name}/Cargo.toml"),
            format!("[package]\nname = '{name}'\nedition = '2024'\n[dependencies]{rest}"),
        );
        application.write(format!("{name}/build.rs"), fs::read(application.path("build.rs")).unwrap());
        application.write(format!("{name}/src/lib.rs"), format!("pub struct {ty};\ndi_core::include_container!();"));
        let services = format!(
            "services:\n  tree: {{ class: crate::{ty} }}\n  shown: {{ alias: tree, public: true }}\nwhen@prod:\n  nonsense: 1\n"
        );
        application.write(format!("{name}/{YAML}"), services);
    }
    application.write("Cargo.toml", "[workspace]\nresolver = '3'\nmembers = ['north', 'south']");
    application.write("compose.yaml", "services:\n  database: { image: postgres }\n");

    let mut editor = Editor::start_with(&application, &["--env", "dev"], json!({}));
    for (file, ty) in [("north/config/services.yaml", "crate::Pine"), ("south/config/services.yaml", "crate::Palm")] {
        assert_has(editor.at("hover", file, "alias: tr|ee")["contents"]["value"].as_str().unwrap(), &[ty]);
    }
    editor.replace("south/config/services.yaml", "Palm", "Pine");
    assert_eq!(editor.problems("south/config/services.yaml"), ["DI0302 services.yaml:2 crate::Pine"]);
    assert_eq!(editor.diagnostics("north/config/services.yaml")[0].0, "south/config/services.yaml");
    let symbols = editor.ask("workspace/symbol", json!({ "query": "tree" })).unwrap();
    assert_eq!(
        list(&symbols).iter().map(|it| it["containerName"].as_str().unwrap()).collect::<Vec<_>>(),
        ["north", "south"]
    );
    assert!(editor.at("completion", "compose.yaml", "ima|ge").is_null());
}
