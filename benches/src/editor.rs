//! The language server, in a package with 1,000 services and 100,000 lines.

use std::io::BufReader;
use std::process::{Child, ChildStdout, Command, Stdio};
use std::time::Instant;

use graph::Public;
use lsp_server::{Message, Notification, Request};
use serde_json::{Value, json};

use crate::build_time::THOUSAND;
use crate::command::{cargo, numbers_after, output, root};
use crate::package::{Package, Wiring};

const YAML: &str = "config/services.yaml";
const RUST: &str = "src/part50.rs";
const TRIES: usize = 20;
const EDITS: usize = 1000;
/// One edit in so many is waited for. The others come as fast as an answer to a completion allows.
const BURST: usize = 10;

struct Editor {
    package: Package,
    server: Child,
    messages: BufReader<ChildStdout>,
    count: i32,
}

pub fn measure() {
    let package = Package::application("edited", THOUSAND, Wiring::Container(Public::TopLayer), 6);
    package.write("build.rs", "fn main() { di_build::compile(\"config/services.yaml\") }");
    let [yaml, rust] = [YAML, RUST].map(|file| std::fs::read_to_string(package.folder().join(file)).unwrap());
    // Each edit is to a service at the end of the file.
    let (parameter, id) = dependency_of_s500(&rust);
    let sound = format!(
        "{yaml}  added: {{ class: crate::S500, public: true, autowire: true, arguments: {{ {parameter}: '@{id}' }} }}\n"
    );
    let broken = |number: usize| sound.replace(&format!("'@{id}' }} }}\n"), &format!("'@missing{number}' }} }}\n"));

    let mut editor = Editor::start(package);
    editor.open(YAML, &sound);
    editor.open(RUST, &rust);
    editor.settle();
    let (line, last) = (sound.lines().count() - 1, sound.lines().last().unwrap());
    let at = |text: &str| json!({ "line": line, "character": last.rfind(text).unwrap() + 1 });

    println!("\n| The language server | Median | Slowest of {TRIES} | Target |\n| --- | --- | --- | --- |");
    for (what, method, position) in [
        ("Completion of an id", "completion", at("@")),
        ("Completion of a type", "completion", at(":S500, ")),
        ("Hover of a service", "hover", at("@")),
        ("Definition of an argument", "definition", at("$")),
        ("Definition of a service", "definition", at("@")),
    ] {
        report(what, 50.0, |number| {
            // So the file is read anew, and the build script runs meanwhile.
            editor.change(YAML, &format!("{sound}# {what} {number}\n"));
            let start = Instant::now();
            let answer = editor.ask(
                &format!("textDocument/{method}"),
                json!({ "textDocument": editor.document(YAML), "position": position }),
            );
            assert!(!answer.is_null(), "{what}");
            start
        });
    }
    report("Diagnostics after an edit of the service file", 1000.0, |number| {
        editor.provoke(YAML, &broken(number), &format!("missing{number}"))
    });
    editor.change(YAML, &sound);
    let extended = |number: usize| rust.replacen("fn new(", &format!("fn new(added{number}: u8, "), 1);
    report("Diagnostics after an edit of a constructor", 1000.0, |number| {
        editor.provoke(RUST, &extended(number), &format!("$added{number}"))
    });

    let mut megabytes = Vec::new();
    for number in 1..=EDITS {
        if number % 3 == 0 {
            editor.change(RUST, &extended(number))
        } else {
            editor.change(YAML, &broken(number))
        }
        editor.ask("textDocument/completion", json!({ "textDocument": editor.document(YAML), "position": at("@") }));
        if number % BURST == 0 {
            editor.settle();
        }
        if number % (EDITS / 10) == 0 {
            let status = std::fs::read_to_string(format!("/proc/{}/status", editor.server.id())).unwrap();
            megabytes.push(format!("{:.0}", numbers_after(&status, "VmRSS:")[0] / 1e3));
        }
    }
    println!("\nResident megabytes after each {} of {EDITS} edits: {}", EDITS / 10, megabytes.join(", "));
    editor.ask("shutdown", Value::Null);
    editor.tell("exit", Value::Null);
    editor.server.wait().unwrap();
}

/// The first parameter of its constructor, and the id of what that takes.
fn dependency_of_s500(rust: &str) -> (String, String) {
    let (number, _) = rust.split_once("fn new(s").and_then(|(_, rest)| rest.split_once(':')).unwrap();
    (format!("$s{number}"), format!("crate::S{number}"))
}

/// `work` returns when its clock started.
fn report(what: &str, target: f64, mut work: impl FnMut(usize) -> Instant) {
    let mut times: Vec<f64> = (0..TRIES).map(|number| work(number).elapsed().as_secs_f64() * 1e3).collect();
    times.sort_by(f64::total_cmp);
    let (median, slowest) = (times[TRIES / 2], times[TRIES - 1]);
    println!(
        "| {what} | {median:.0} ms | {slowest:.0} ms | ≤ {target} ms{} |",
        if slowest <= target { "" } else { ", **missed**" }
    );
}

impl Editor {
    fn start(package: Package) -> Self {
        output(&mut cargo(root().parent().unwrap(), "build --release -p di-cli"));
        let mut command = Command::new(root().with_file_name("target").join("release/cargo-di"));
        command.args(["di", "lsp"]).env("CARGO_TARGET_DIR", root().join("target/applications")).env_remove("DI_ENV");
        let mut server = command.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
        let mut editor = Self { package, messages: BufReader::new(server.stdout.take().unwrap()), server, count: 0 };
        editor.ask("initialize", json!({ "rootUri": editor.document("")["uri"], "capabilities": {} }));
        editor.tell("initialized", json!({}));
        editor
    }

    fn document(&self, file: &str) -> Value {
        json!({ "uri": format!("file://{}", self.package.folder().join(file).display()), "version": self.count })
    }

    fn tell(&mut self, method: &str, parameters: Value) {
        Message::from(Notification::new(method.to_owned(), parameters))
            .write(self.server.stdin.as_mut().unwrap())
            .unwrap();
    }

    fn receive(&mut self) -> Message {
        Message::read(&mut self.messages).unwrap().expect("the server has ended")
    }

    fn ask(&mut self, method: &str, parameters: Value) -> Value {
        self.count += 1;
        Message::from(Request::new(self.count.into(), method.to_owned(), parameters))
            .write(self.server.stdin.as_mut().unwrap())
            .unwrap();
        loop {
            if let Message::Response(response) = self.receive() {
                return response.response_result.unwrap();
            }
        }
    }

    fn open(&mut self, file: &str, text: &str) {
        let document = json!({ "uri": self.document(file)["uri"], "languageId": "", "version": 0, "text": text });
        self.tell("textDocument/didOpen", json!({ "textDocument": document }));
    }

    fn change(&mut self, file: &str, text: &str) {
        self.count += 1;
        self.tell(
            "textDocument/didChange",
            json!({ "textDocument": self.document(file), "contentChanges": [{ "text": text }] }),
        );
    }

    /// The answer to this request waits until every environment has been checked.
    fn settle(&mut self) {
        let start = json!({ "line": 0, "character": 0 });
        let parameters = json!({ "textDocument": self.document(YAML), "range": { "start": start, "end": start }, "context": { "diagnostics": [] } });
        self.ask("textDocument/codeAction", parameters);
    }

    /// Makes an edit, and waits for a diagnostic that has this text. Returns the time of the edit.
    fn provoke(&mut self, file: &str, text: &str, wanted: &str) -> Instant {
        let start = Instant::now();
        self.change(file, text);
        while !matches!(self.receive(), Message::Notification(note) if note.params["diagnostics"].to_string().contains(wanted))
        {
        }
        start
    }
}
