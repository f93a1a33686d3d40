//! Quick fixes. Each is applied, and must leave a package without errors.

use serde_json::Value;

use super::client::{Editor, list};
use super::{RUST, XML, YAML, office};
use crate::support::shell;

const PART: &str = "config/parts/office.yaml";
const ARGUMENTS: &str =
    "arguments:\n      $queue: '%queue%'\n      $store: '@memory'\n      $copies: '%setting(desk.floor)%'";

/// A file, a text in it, the mistake that replaces that, the start of a fix's title, and what the file then has.
const MISTAKES: &[(&str, &str, &str, &str, &str)] = &[
    (PART, "'@memory'", "'@memroy'", "Change to `memory`", "$store: '@memory'"),
    (PART, "%queue%", "a %queu% b", "Change to `queue`", "'a %queue% b'"),
    (PART, "$copies", "$copeis", "Change to `$copies`", "$copies:"),
    (PART, "    public:", "    pubilc:", "Change to `public`", "    public:"),
    (PART, "- notify", "- notfy", "Change to `notify`", "- notify:"),
    (PART, "desk.floor", "desk.flor", "Change to `floor`", "desk.floor"),
    (
        PART,
        "crate::office::Printer",
        "crate::Printer",
        "Change to `crate::office::Printer`",
        "class: crate::office::Printer",
    ),
    (PART, "fastrand::Rng", "fastrand::Rgn", "Change to `fastrand::Rng`", "fastrand::Rng"),
    (YAML, "method: card", "metod: card", "Change to `method`", "method: card"),
    (YAML, "priority: 10", "priorty: 10", "Change to `priority`", "priority: 10"),
    (YAML, "tags: [discount]", "tags: [discont]", "Change to `discount`", "Coupon, tags: [discount] }\n  bulk"),
    (YAML, "parts/office.yaml", "parts/ofice.yaml", "Change to `office.yaml`", "parts/office.yaml"),
    ("config/packages/cache.yaml", "entries: 500\n", "entires: 500\n", "Change to `entries`", "entries: 500\n"),
    (
        XML,
        "<argument key=\"$copies\">1</argument>",
        "<argumnt key=\"$copies\">1</argumnt>",
        "Change to `argument`",
        "\">1</argument>",
    ),
    (RUST, "service = \"printer\"", "service = \"printr\"", "Change to `printer`", "service = \"printer\""),
    (PART, "queue: front", "queue: '%env(default:domian:QUEUE)%'", "Change to `domain`", "default:domain:"),
    (
        PART,
        "  dice:",
        "  safe: { factory: crate::office::safe, public: true }\n  dice:",
        "Pass `%env(CODE)%`",
        "$_code: '%env(CODE)%'",
    ),
    (
        PART,
        "  dice:",
        "  sale: { factory: crate::office::sale, public: true }\n  dice:",
        "Pass `!tagged_iterator discount`",
        "$_discounts: !tagged",
    ),
    (RUST, "public, start", "pubilc, start", "Change to `public`", "public, start"),
    (PART, "'@memory'", "@memory", "Put the text in quotes", "$store: '@memory'\n"),
    (PART, "'@memory'", "'@memory", "Add the missing quote", "$store: '@memory'\n"),
    (PART, "'@memory'", "@memory'", "Add the missing quote", "$store: '@memory'\n"),
    (PART, "['@printer', tray]", "['@printer, 'tray']", "Add the missing quote", "['@printer', 'tray']"),
    (PART, "[500]", "[%cache.entries%]", "Put the text in quotes", "['%cache.entries%']"),
    (XML, "id=\"memory\"/>", "id=\"memory/>", "Add the missing quote", "id=\"memory\"/>"),
    (XML, "id=\"second\"", "id=second", "Put the text in quotes", "id=\"second\" class"),
    (
        PART,
        "      $queue: '%queue%'\n",
        "",
        "Pass `%queue%` for `$queue`",
        "%'\n      $queue: '%queue%'\n    properties",
    ),
    (PART, "      $store: '@memory'\n", "", "Pass `@memory`", "      $store: '@memory'\n    properties"),
    (PART, ARGUMENTS, "arguments: [a, '@memory']", "Pass `%env(COPIES)%`", "[a, '@memory', '%env(COPIES)%']"),
    (
        PART,
        ARGUMENTS,
        "autowire: true\n    arguments: [a]",
        "Pass `%env(COPIES)%`",
        "{ 0: a, $copies: '%env(COPIES)%' }",
    ),
    (
        PART,
        ARGUMENTS,
        "autowire: true\n    arguments:\n    - a",
        "Pass `%env(COPIES)%`",
        "      0: a\n      $copies: '%env(COPIES)%'",
    ),
    (
        PART,
        " arguments: [500],",
        "",
        "Pass `%env(SHEETS)%`",
        "public: true, arguments: { $_sheets: '%env(SHEETS)%' } }",
    ),
    (PART, "- notify: ['@dyn crate::mail::Mailer']", "- [notify]", "Pass `@", "- [notify, { $_mailer: '@"),
    (
        XML,
        "      <argument key=\"$copies\">1</argument>\n",
        "",
        "Pass `%env(COPIES)%`",
        "/>\n      <argument key=\"$copies\">%env(COPIES)%</argument>\n    </service>",
    ),
    (
        RUST,
        "    sign: String,",
        "    sign: String,\n    queue: String,",
        "Pass `%queue%`",
        "    #[di(value = \"%queue%\")]\n    queue: String",
    ),
    (
        YAML,
        "  dyn crate::store::Store:\n    select: '%env(STORE)%'\n    cases: { postgres: '@postgres', memory: '@memory' }\n",
        "",
        "Bind `dyn crate::store::Store` to `memory`",
        "\n  dyn crate::store::Store: '@memory'\n",
    ),
];

#[test]
fn each_fix_puts_its_mistake_right() {
    let application = office();
    let mut editor = Editor::start_with(&application, &["--env", "dev"], serde_json::json!({}));
    let mut faults = Vec::new();
    for &(file, old, mistake, title, fixed) in MISTAKES {
        editor.discard();
        editor.replace(file, old, mistake);
        let diagnostics = editor.diagnostics(YAML);
        let actions: Vec<Value> = diagnostics.iter().flat_map(|(file, _)| editor.actions(file)).collect();
        let Some(action) = actions.iter().find(|it| it["title"].as_str().unwrap().starts_with(title)) else {
            faults.push(format!("{mistake}: no `{title}` for {diagnostics:?}"));
            continue;
        };
        assert!(list(&action["diagnostics"][0]["data"]["fixes"]).iter().any(|fix| fix["edit"] == action["edit"]));
        editor.apply(&action["edit"]);
        let (text, left) = (editor.text(file), editor.problems(YAML));
        if !text.contains(fixed) || !left.is_empty() {
            faults.push(format!("{mistake}: {left:?} in\n{text}"));
        }
    }
    assert!(faults.is_empty(), "{}", faults.join("\n\n"));

    // A type that has moved is put right everywhere at once.
    editor.discard();
    for file in [PART, XML] {
        editor.replace(file, "crate::office::Printer", "crate::old::Printer");
    }
    let action = editor.actions(XML).pop().unwrap();
    assert_eq!(action["title"], "Change to `crate::office::Printer` in all 2 places");
    editor.apply(&action["edit"]);
    assert_eq!(editor.problems(YAML), [""; 0]);

    // Neither the message nor the fix repeats a secret.
    editor.replace("config/packages/cache.yaml", "open-sesame", "@open-sesame");
    let action = editor.actions("config/packages/cache.yaml").pop().unwrap();
    assert!(!action.to_string().contains("sesame"), "{action}");
    drop(editor);

    application.edit(PART, "'%queue%'", "'🦀 %queu%'");
    let line =
        builds::Run::of(&mut shell(&application, "cargo di lint --env dev --message-format json | grep DI0202")).output;
    let edit =
        serde_json::json!({ "file": PART, "line": 8, "column": 19, "end_line": 8, "end_column": 23, "text": "queue" });
    assert_eq!(
        serde_json::from_str::<Value>(&line).unwrap()["fixes"],
        serde_json::json!([{ "title": "Change to `queue`", "edits": [edit] }])
    );
}
