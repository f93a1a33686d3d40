//! Each kind of request. Starting a server compiles a build script, so they share one.

use builds::assert_has;
use serde_json::{Value, json};

use super::client::{Editor, edited, list};
use super::{RUST, XML, YAML, office};

const PART: &str = "config/parts/office.yaml";

#[test]
fn the_server_answers() {
    let application = office();
    let capabilities = json!({
        "textDocument": { "documentSymbol": { "hierarchicalDocumentSymbolSupport": true } },
        "workspace": { "workspaceEdit": { "documentChanges": true, "changeAnnotationSupport": {} } },
    });
    let mut editor = Editor::start_with(&application, &[], capabilities);
    assert_eq!(editor.problems(YAML), [""; 0]);
    for check in [definitions, hovers, references, symbols, completions, renames, diagnostics, while_all_is_broken] {
        check(&mut editor);
        editor.discard();
        assert_eq!(editor.problems(YAML), [""; 0]);
    }
}

fn definitions(editor: &mut Editor) {
    let mut faults = Vec::new();
    for (file, piece, expected) in [
        (PART, "office::Pri|nter", "office.rs:22 Printer"),
        (PART, "$que|ue: '", "office.rs:29 queue"),
        (PART, "{ dup|lex", "office.rs:24 duplex"),
        (PART, "- no|tify", "office.rs:37 notify"),
        (PART, "'@printer', tr|ay", "office.rs:39 tray"),
        (PART, "borrowed_|printer", "office.rs:46 borrowed_printer"),
        (PART, "$_da|ys", "office.rs:46 _days"),
        (PART, "desk.flo|or", "office.rs:18 floor"),
        (PART, "de|sk.floor", "office.rs:11 desk"),
        (PART, "'|@memory", "services.yaml:25 memory"),
        (PART, "@dyn crate::mail::Mai|ler", "services.yaml:18 dyn crate::mail::Mailer"),
        (PART, "%que|ue%", "office.yaml:2 queue"),
        (PART, "  tr|ay: {", "office.rs:44 Tray"),
        (YAML, "parts/off|ice", "office.yaml:1"),
        (YAML, "dyn crate::store::St|ore:", "store.rs:5 Store"),
        (YAML, "shutdown: clo|se", "store.rs:14 close"),
        (YAML, "env(SMTP_P|ORT)%", "services.yaml:8 env(SMTP_PORT)"),
        (YAML, "tags: [disc|ount]", "sales.rs:23 discount"),
        ("config/packages/cache.yaml", "ent|ries: 500", "bundle.rs:7 entries"),
        (XML, "office::Pri|nter", "office.rs:22 Printer"),
        (XML, "$cop|ies", "office.rs:29 copies"),
        (XML, "alias=\"pri|nter", "office.yaml:5 printer"),
        (XML, "%ban|ner%", "office.xml:3 banner"),
        (XML, "pre|fix=", "bundle.rs:10 prefix"),
        (RUST, "\"pri|nter\"", "office.yaml:5 printer"),
        (RUST, "🦀 %q|ueue%", "office.yaml:2 queue"),
        (RUST, "\"op|en\"", "office.rs:60 open"),
        (RUST, "pub struct Tr|ay", ""),
        ("cache/src/lib.rs", "%cache.ent|ries%", "cache.yaml:2 500"),
    ] {
        let found = editor.at("definition", file, piece);
        let found = editor.places(&found).join(", ");
        faults.extend((found != expected).then(|| format!("{piece} leads to {found}")));
    }
    assert_eq!(faults, [""; 0]);
    for (piece, name) in [("fastrand::R|ng", " Rng"), ("with_se|ed", " with_seed"), ("$se|ed", " seed")] {
        let found = editor.at("definition", PART, piece);
        assert!(
            found[0]["uri"].as_str().unwrap().contains("/fastrand-") && editor.places(&found)[0].ends_with(name),
            "{found}"
        );
    }
}

#[track_caller]
fn hover(editor: &mut Editor, file: &str, piece: &str) -> String {
    editor.at("hover", file, piece)["contents"]["value"].as_str().unwrap_or_default().to_owned()
}

fn hovers(editor: &mut Editor) {
    let printer = [
        "crate::office::Printer\nfn new(queue: String, store: Arc<dyn Store>, copies: u8) -> Printer",
        "Prints on paper.\n\nWarms it up.",
        "Public as `printer()`",
        "`tray`",
        "`crate::office::Reception`",
    ];
    for (file, piece) in
        [(PART, "'@pri|nter'"), (PART, "  pri|nter:"), (XML, "alias=\"pri|nter"), (RUST, "\"pri|nter\"")]
    {
        assert_has(&hover(editor, file, piece), &printer);
    }
    assert_has(&hover(editor, PART, "@dyn crate::mail::Mai|ler"), &["crate::mail::Retrying", "leads to `retrying`"]);
    assert_has(&hover(editor, PART, "{ dup|lex"), &["duplex: bool", "both sides"]);
    assert_has(&hover(editor, PART, "desk.flo|or"), &["desk.floor: u8", "Where it stands."]);
    assert_has(&hover(editor, PART, "prop|erties"), &["set after construction"]);
    assert_has(&hover(editor, YAML, "name: pay|ment"), &["`card`, `cheque`", "add_payments"]);
    assert_has(
        &hover(editor, "src/mail.rs", "%sen|der%"),
        &["'orders@shop.test'", "config/services.yaml:6:11", "In `test`", "'orders@localhost'"],
    );

    let secret = hover(editor, "cache/src/lib.rs", "%cache.pass|word%");
    assert!(secret.contains("cache.password") && !secret.contains("sesame"), "{secret}");
    assert_eq!(
        hover(editor, YAML, "env(SMTP_H|OST)"),
        "The environment variable `SMTP_HOST`, which is read at run time."
    );
    assert!(!hover(editor, YAML, "env(SMTP_P|ORT): 25").contains("25"));

    // Only another environment knows this one for a secret, and then a typo hides that too.
    let prod = "config/services_prod.yaml";
    editor.replace(PART, "  queue: front", "  queue: front\n  code: swordfish");
    for function in ["safe", "saef"] {
        editor.write(
            prod,
            &format!(
                "services:\n  safe: {{ factory: crate::office::{function}, arguments: ['%code%'], public: true }}"
            ),
        );
        editor.actions(PART);
        let text = hover(editor, PART, "  co|de:");
        assert!(text.contains("code: <secret>") && !text.contains("swordfish"), "{text}");
    }
}

fn references(editor: &mut Editor) {
    for (file, piece, expected) in [
        (
            RUST,
            "\"pri|nter\"",
            "office.xml:12 printer, office.yaml:5 printer, office.yaml:16 printer, services_prod.yaml:2 printer, office.rs:53 printer",
        ),
        (XML, "%que|ue%", "office.xml:3 queue, office.yaml:2 queue, office.yaml:8 queue, office.rs:55 queue"),
        (PART, "[ro|om]", "office.xml:10 room, office.yaml:14 room, office.rs:51 room"),
        (RUST, "pub struct Pri|nter", "office.xml:6 crate::office::Printer, office.yaml:6 crate::office::Printer"),
        (RUST, "Arc<dyn Sto|re>", "services.yaml:26 crate::store::Store"),
        (RUST, "fn borrowed_pri|nter", "office.yaml:17 crate::office::borrowed_printer"),
        (RUST, "new(que|ue", "office.xml:7 $queue, office.yaml:8 $queue"),
        (RUST, "pub flo|or", "office.yaml:10 desk.floor, office.rs:55 desk.floor"),
    ] {
        let found = editor.at("references", file, piece);
        assert_eq!(editor.places(&found).join(", "), expected, "{piece}");
    }
}

fn symbols(editor: &mut Editor) {
    let names = |all: &Value| list(all).iter().map(|it| it["name"].as_str().unwrap()).collect::<Vec<_>>().join(" ");
    for (file, expected) in [(PART, "printer tray borrowed dice"), (XML, "second usual"), (RUST, "Settings Reception")]
    {
        let found =
            editor.ask("textDocument/documentSymbol", json!({ "textDocument": { "uri": editor.uri(file) } })).unwrap();
        assert_eq!(names(&found), expected);
    }
    let found = editor.ask("workspace/symbol", json!({ "query": "REcept" })).unwrap();
    assert_eq!(names(&found), "crate::mail::Receipts crate::office::Reception");
    assert_eq!(editor.places(&json!([found[1]["location"]])), ["office.rs:52 Reception"]);
    assert_has(
        &names(&editor.ask("workspace/symbol", json!({ "query": "" })).unwrap()),
        &["smtp", "second", "night", "cache::Cache"],
    );
}

/// Types `new` in place of `old`, and gives the labels in their order, with the text that each would make.
#[track_caller]
fn complete(editor: &mut Editor, file: &str, old: &str, new: &str) -> Vec<(String, String)> {
    let before = editor.text(file);
    editor.replace(file, old, &new.replace('|', ""));
    let (text, start) = (editor.text(file), before.find(old).unwrap());
    let position = super::client::position(&text, start + new.find('|').unwrap());
    let answer = editor
        .ask("textDocument/completion", json!({ "textDocument": { "uri": editor.uri(file) }, "position": position }));
    editor.write(file, &before);
    let mut items = list(&answer.unwrap()["items"]).to_vec();
    items.sort_by_key(|it| it["sortText"].as_str().unwrap().to_owned());
    items
        .iter()
        .map(|it| (it["label"].as_str().unwrap().to_owned(), edited(&text, &[it["textEdit"].clone()])))
        .collect()
}

fn completions(editor: &mut Editor) {
    let mut faults = Vec::new();
    // What is typed, the labels that come first, and what the first makes.
    for (file, old, new, first, made) in [
        (PART, "'@memory'", "'@|'", "postgres, memory, dyn crate::store::Store", "$store: '@postgres'\n"),
        (PART, "'@memory'", "@me|", "postgres", "$store: '@postgres'\n"),
        (PART, "'@memory'", "'@me|", "postgres", "$store: '@postgres\n"),
        (PART, "'@memory'", "|", "@postgres, @memory", "$store: '@postgres'\n"),
        (PART, "['@dyn crate::mail::Mailer']", "['@|", "smtp, retrying, dyn crate::mail::Mailer", "['@smtp\n"),
        (PART, "$copies: '%setting(desk.floor)%'", "$|", "$copies", "      $copies: \n"),
        (PART, "$queue: '%queue%'", "qu|", "$queue", "      $queue: \n      $store"),
        (PART, "'%queue%'", "'a %qu|'", "", "'a %"),
        (PART, "desk.floor)%", "desk.|", "desk, desk.floor", "'%setting(desk)%'"),
        (PART, "class: crate::office::Printer", "class: crate::office::|", "", "class: crate::office::"),
        (PART, "    class: crate::office::Printer", "    cl|", "class", "    class: \n    arguments"),
        (PART, "public: true\n", "public: |\n", "true, false", "public: true\n"),
        (PART, "- notify: [", "- |: [", "notify, tray", "- notify: ["),
        (PART, "{ duplex: true }", "{ | }", "duplex", "{ duplex:  }"),
        (PART, "'@printer', tray", "'@printer', |", "notify, tray", "notify]"),
        (
            PART,
            "factory: crate::office::borrowed_printer",
            "class: crate::office::Printer, constructor: |",
            "new, spare",
            "constructor: new,",
        ),
        (PART, "borrowed_printer", "|", "crate::office::borrowed_printer", "borrowed_printer,"),
        (PART, "borrowed_printer", "Printer::|", "crate::office::Printer::new", "Printer::new,"),
        (PART, "[room]", "[|]", "discount, payment", "[discount]"),
        (PART, "[500]", "[!tag|]", "tagged_iterator", "[!tagged_iterator]"),
        (YAML, "'@smtp'", "'@|'", "smtp, retrying", "'@smtp'"),
        (YAML, "parts/office.yaml", "parts/|", "office.yaml", "- parts/office.yaml"),
        ("config/packages/cache.yaml", "password: open-sesame", "|", "password, prefix", "  password: "),
        (XML, "id=\"memory\"", "id=\"|\"", "postgres, memory", "id=\"postgres\""),
        (XML, "key=\"$copies\"", "key=\"|\"", "$copies", "key=\"$copies\""),
        (XML, "<tag name=\"room\"/>", "<|", "argument, factory", "<argument\n"),
        (XML, "<tag name=\"room\"/>", "<call method=\"|", "notify, tray", "method=\"notify\n"),
        (XML, "type=\"service\"", "type=\"|\"", "string", "type=\"string\""),
        (XML, " public=\"true\"", " |", "synthetic", " synthetic>"),
        (RUST, "\"printer\")]", "\"|)]", "second, printer", "service = \"second)]"),
        (RUST, "\"open\"", "\"|\"", "open", "start = \"open\""),
        (RUST, "tag(\"room\")", "tag(\"|\")", "discount", "tag(\"discount\")"),
        (RUST, "(service = \"printer\")", "(|)", "service, value", "#[di(service)]"),
    ] {
        let items = complete(editor, file, old, new);
        let labels = items.iter().map(|(label, _)| label.as_str()).collect::<Vec<_>>().join(", ");
        if !labels.starts_with(first) || !items.first().is_some_and(|(_, text)| text.contains(made)) {
            faults.push(format!("{new} offers {labels}, and makes {:?}", items.first().map(|(_, text)| text)));
        }
    }
    assert!(faults.is_empty(), "{}", faults.join("\n"));

    for (file, old, new, label, made) in [
        (PART, "crate::office::Printer", "Pri|", "crate::office::Printer", "class: crate::office::Printer\n"),
        (PART, "fastrand::Rng", "fastrand::|", "fastrand::Rng", "class: fastrand::Rng,"),
        (PART, "with_seed", "with|", "with_seed", "constructor: with_seed,"),
        (PART, "'%queue%'", "%qu|", "queue", "$queue: '%queue%'\n"),
        (PART, "'%queue%'", "'%qu|:%domain%'", "queue", "'%queue%:%domain%'"),
        (XML, "%banner%", "%|%", "queue", ">%queue%<"),
        (RUST, "%queue% at", "%| at", "cache.entries", "🦀 %cache.entries% at"),
    ] {
        let items = complete(editor, file, old, new);
        assert!(
            items.iter().any(|it| it.0 == label && it.1.contains(made)),
            "{new}: {:?}",
            Vec::from_iter(items.iter().map(|it| &it.0))
        );
    }
    assert!(complete(editor, RUST, "Printer::spare()", "Printer::|").is_empty());
}

fn rename(editor: &mut Editor, file: &str, piece: &str, name: &str) -> Result<Value, String> {
    let mut parameters = editor.cursor(file, piece);
    parameters["newName"] = name.into();
    editor.ask("textDocument/rename", parameters).map_err(|error| error.message)
}

fn renames(editor: &mut Editor) {
    assert_eq!(editor.at("prepareRename", PART, "'@pri|nter'")["placeholder"], "printer");
    editor.replace(PART, "[500]", r#"['@=service("printer").duplex as u16 + parameter("queue").len() as u16']"#);
    editor.replace(YAML, "%env(SMTP_HOST)%", "%env(default:queue:SMTP_HOST)%");
    let edit = rename(editor, XML, "alias=\"pri|nter", "office.laser").unwrap();
    let notice = "The accessor `printer()` becomes `office_laser()`. Rust code that calls it must follow.";
    assert_eq!(
        (editor.shown.pop().unwrap().as_str(), &edit["changeAnnotations"]["notice"]["label"]),
        (notice, &json!(notice))
    );
    editor.apply(&edit);
    for (file, piece, name) in
        [(RUST, "%que|ue%", "print.queue"), (PART, "[ro|om]", "place"), (YAML, "  mem|ory: {", "2")]
    {
        let edit = rename(editor, file, piece, name).unwrap();
        editor.apply(&edit);
    }
    assert_eq!((editor.problems(YAML), &editor.shown), (vec![], &vec![]));
    assert_has(
        &editor.text(PART),
        &[
            "  office.laser:",
            "service(\"office.laser\")",
            "parameter(\"print.queue\")",
            "$queue: '%print.queue%'",
            "[place]",
        ],
    );
    assert_has(&editor.text(YAML), &["default:print.queue:SMTP_HOST", "  '2': {", "memory: '@2'"]);
    assert_has(&editor.text(XML), &["The %print.queue% desk", "<tag name=\"place\"/>", "id=\"2\""]);
    assert_has(&editor.text(RUST), &["\"office.laser\"", "🦀 %print.queue% at", "tag(\"place\")"]);
    assert_has(&editor.text("config/services_prod.yaml"), &["'@office.laser'"]);

    rename(editor, YAML, "name: pay|ment", "method").unwrap();
    assert_has(
        &editor.shown.pop().unwrap(),
        &["keys from the attribute `method`", "`build.rs` has `payment` in a string"],
    );
    editor.replace(
        PART,
        "  dice:",
        "  both: { factory: crate::office::pair, split: true }\n  half: '@both.1'\n  dice:",
    );
    let edit = rename(editor, PART, "bo|th:", "two").unwrap();
    editor.apply(&edit);
    assert_has(&editor.text(PART), &["  two: {", "'@two.1'"]);
    for (file, piece, name, reason) in [
        (PART, "  tr|ay: {", "smtp", "taken already"),
        (PART, "  tr|ay: {", "two words", "can't be a name"),
        (PART, "@dyn crate::mail::Mai|ler", "mailer", "is a Rust type"),
        (YAML, "  dom|ain:", "a:b", "would mean something else"),
        (YAML, "env(STO|RE)%", "SHOP", "the deployment"),
        ("cache/src/lib.rs", "%cache.ent|ries%", "size", "isn't this package's"),
    ] {
        assert_has(&rename(editor, file, piece, name).unwrap_err(), &[reason]);
    }
}

fn diagnostics(editor: &mut Editor) {
    editor.write(PART, &editor.text(PART).replace("$queue: '%queue%'", "$queue: '🦀 %queu%'").replace('\n', "\r\n"));
    assert_eq!(editor.problems(PART), ["DI0202 office.yaml:8 %queu%"]);
    editor.discard();

    editor.replace(XML, "$copies", "$copy");
    let [(_, diagnostic)] = &editor.diagnostics(XML)[..] else { panic!("{:?}", editor.problems(XML)) };
    assert_has(diagnostic["message"].as_str().unwrap(), &["has no parameter `$copy`"]);
    assert_eq!(editor.places(&json!([diagnostic["relatedInformation"][0]["location"]])), ["office.rs:29 new"]);
    // The other side of it, unsaved too.
    editor.replace(RUST, "copies: u8", "copy: u8");
    assert_eq!(editor.problems(XML), ["DI0304 office.yaml:10 $copies"]);
    editor.discard();

    // The application's own pass, and its bundle.
    editor.replace(YAML, ", method: card", "");
    assert_eq!(editor.problems(YAML), ["DI0207 services.yaml:34 { name: payment }"]);
    editor.discard();
    editor.replace("config/packages/cache.yaml", "entries: 500\n", "entries: 0\n");
    assert_eq!(editor.problems(YAML), ["DI0504 cache.yaml:2 0"]);
    editor.discard();

    editor.replace("config/services_prod.yaml", "'@printer'", "{ alias: printre, public: true }");
    assert_has(editor.diagnostics(YAML)[0].1["message"].as_str().unwrap(), &["printre", "in the environment `prod`"]);
    editor.discard();
    // A file that was never saved.
    editor.write("config/packages/new.yaml", "services:\n  fresh: { alias: nowhere, public: true }\n");
    assert_eq!(editor.problems(YAML), ["DI0201 new.yaml:2 nowhere"]);
}

fn while_all_is_broken(editor: &mut Editor) {
    editor.replace(RUST, "impl Printer {", "impl Printer { fn (");
    assert!(matches!(&editor.diagnostics(PART)[..], [(file, _)] if file == RUST), "{:?}", editor.problems(PART));
    editor.replace(PART, "tags: [room]", "tags: [room, '");
    assert!(!editor.problems(PART).is_empty());
    for (piece, expected) in [
        ("'@pri|nter'", "office.yaml:5 printer"),
        ("$cop|ies", "office.rs:29 copies"),
        ("'@mem|ory", "services.yaml:25 memory"),
    ] {
        let found = editor.at("definition", PART, piece);
        assert_eq!(editor.places(&found), [expected]);
    }
    assert_has(&hover(editor, PART, "'@pri|nter'"), &["fn new(", "Used by"]);
    assert_eq!(complete(editor, PART, "'@memory'", "'@|'")[0].0, "postgres");
    assert_eq!(complete(editor, PART, "- notify", "- no|")[0].0, "notify");
}
