//! An editor, as far as the tests need one. It converts positions by itself.

use std::collections::{BTreeMap, HashMap};
use std::io::BufReader;
use std::path::PathBuf;
use std::process::{Child, Stdio};
use std::sync::mpsc::{Receiver, channel};
use std::time::Duration;

use builds::Application;
use gen_lsp_types::Uri;
use lsp_server::{Message, Notification, Request, Response, ResponseError};
use serde_json::{Value, json};

/// Only a server that hangs takes so long, even if it has to compile di-build first.
const PATIENCE: Duration = Duration::from_secs(300);

pub struct Editor {
    pub server: Child,
    root: PathBuf,
    messages: Receiver<Message>,
    /// The last id of a request, or version of a file.
    count: i32,
    open: HashMap<String, String>,
    published: BTreeMap<String, Vec<Value>>,
    pub shown: Vec<String>,
}

pub fn position(text: &str, offset: usize) -> Value {
    let before = &text[..offset];
    json!({ "line": before.matches('\n').count(), "character": before.rsplit('\n').next().unwrap().encode_utf16().count() })
}

pub fn offset(text: &str, position: &Value) -> usize {
    let start: usize = text.split_inclusive('\n').take(position["line"].as_u64().unwrap() as usize).map(str::len).sum();
    let units: Vec<u16> = text[start..].encode_utf16().take(position["character"].as_u64().unwrap() as usize).collect();
    start + String::from_utf16(&units).unwrap().len()
}

pub fn edited(text: &str, edits: &[Value]) -> String {
    let mut edits: Vec<_> = edits
        .iter()
        .map(|it| (offset(text, &it["range"]["start"]), offset(text, &it["range"]["end"]), &it["newText"]))
        .collect();
    edits.sort_by_key(|(start, ..)| *start);
    let mut text = text.to_owned();
    edits.into_iter().rev().for_each(|(start, end, new)| text.replace_range(start..end, new.as_str().unwrap()));
    text
}

pub fn list(value: &Value) -> &[Value] {
    value.as_array().map_or(&[], Vec::as_slice)
}

impl Editor {
    pub fn start(application: &Application) -> Self {
        Self::start_with(application, &[], json!({}))
    }

    pub fn start_with(application: &Application, flags: &[&str], capabilities: Value) -> Self {
        let mut command = application.command(env!("CARGO_BIN_EXE_cargo-di"));
        command.args(["di", "lsp"]).args(flags).env("SMTP_HOST", "a-value-of-a-variable");
        let mut server = command.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
        let (mut output, (sender, messages)) = (BufReader::new(server.stdout.take().unwrap()), channel());
        std::thread::spawn(
            move || while Message::read(&mut output).unwrap().is_some_and(|it| sender.send(it).is_ok()) {},
        );
        let (open, published) = Default::default();
        let mut editor =
            Self { server, root: application.path(""), messages, count: 0, open, published, shown: Vec::new() };
        editor.ask("initialize", json!({ "rootUri": editor.uri(""), "capabilities": capabilities })).unwrap();
        editor.tell("initialized", json!({}));
        editor
    }

    pub fn uri(&self, file: &str) -> String {
        Uri::from_file_path(self.root.join(file)).unwrap().into()
    }

    pub fn name(&self, uri: &str) -> String {
        let path = Uri::parse(uri).unwrap().to_file_path().unwrap();
        path.strip_prefix(&self.root).unwrap_or(&path).to_str().unwrap().to_owned()
    }

    pub fn text(&self, file: &str) -> String {
        self.open.get(file).cloned().unwrap_or_else(|| std::fs::read_to_string(self.root.join(file)).unwrap())
    }

    pub fn tell(&mut self, method: &str, parameters: Value) {
        Message::from(Notification::new(method.to_owned(), parameters))
            .write(self.server.stdin.as_mut().unwrap())
            .unwrap();
    }

    /// Sends a request, and gives its id.
    pub fn send(&mut self, method: &str, parameters: Value) -> i32 {
        self.count += 1;
        Message::from(Request::new(self.count.into(), method.to_owned(), parameters))
            .write(self.server.stdin.as_mut().unwrap())
            .unwrap();
        self.count
    }

    fn receive(&mut self) -> Option<Response> {
        match self.messages.recv_timeout(PATIENCE).expect("the server has ended, or hangs") {
            Message::Response(response) => return Some(response),
            Message::Notification(Notification { method, params }) if method == "textDocument/publishDiagnostics" => {
                self.published
                    .insert(self.name(params["uri"].as_str().unwrap()), list(&params["diagnostics"]).to_vec());
            }
            Message::Notification(note) => self.shown.extend(note.params["message"].as_str().map(str::to_owned)),
            Message::Request(_) => {}
        }
        None
    }

    pub fn answer(&mut self, id: i32) -> Result<Value, ResponseError> {
        loop {
            if let Some(response) = self.receive().filter(|response| response.id == id.into()) {
                return response.response_result;
            }
        }
    }

    pub fn ask(&mut self, method: &str, parameters: Value) -> Result<Value, ResponseError> {
        let id = self.send(method, parameters);
        self.answer(id)
    }

    /// Gives a file this text, without saving it. Only the part that differs is sent.
    pub fn write(&mut self, file: &str, new: &str) {
        self.count += 1;
        let (uri, version) = (self.uri(file), self.count);
        let Some(old) = self.open.insert(file.to_owned(), new.to_owned()) else {
            let document = json!({ "uri": uri, "languageId": "plaintext", "version": version, "text": new });
            return self.tell("textDocument/didOpen", json!({ "textDocument": document }));
        };
        let same = old.chars().zip(new.chars()).take_while(|(a, b)| a == b).map(|(a, _)| a.len_utf8()).sum();
        let start = old[..same].trim_end_matches('\r').len();
        let change = json!({ "range": { "start": position(&old, start), "end": position(&old, old.len()) }, "text": new[start..] });
        self.tell(
            "textDocument/didChange",
            json!({ "textDocument": { "uri": uri, "version": version }, "contentChanges": [change] }),
        );
    }

    #[track_caller]
    pub fn replace(&mut self, file: &str, old: &str, new: &str) {
        let text = self.text(file);
        assert!(text.contains(old), "{file} lacks {old}");
        self.write(file, &text.replacen(old, new, 1));
    }

    /// Closes all files unsaved.
    pub fn discard(&mut self) {
        for file in std::mem::take(&mut self.open).keys() {
            self.tell("textDocument/didClose", json!({ "textDocument": { "uri": self.uri(file) } }));
        }
    }

    /// The parameters for the place of the `|` in a piece of the file.
    #[track_caller]
    pub fn cursor(&self, file: &str, piece: &str) -> Value {
        let text = self.text(file);
        let start = text.find(&piece.replace('|', "")).unwrap_or_else(|| panic!("{file} lacks {piece}"));
        let position = position(&text, start + piece.find('|').unwrap());
        json!({ "textDocument": { "uri": self.uri(file) }, "position": position, "context": { "includeDeclaration": true } })
    }

    #[track_caller]
    pub fn at(&mut self, method: &str, file: &str, piece: &str) -> Value {
        self.ask(&format!("textDocument/{method}"), self.cursor(file, piece)).unwrap()
    }

    /// The quick fixes of a whole file. The answer waits for the diagnostics of the latest text.
    pub fn actions(&mut self, file: &str) -> Vec<Value> {
        let range = json!({ "start": { "line": 0, "character": 0 }, "end": { "line": 9999, "character": 0 } });
        let parameters =
            json!({ "textDocument": { "uri": self.uri(file) }, "range": range, "context": { "diagnostics": [] } });
        list(&self.ask("textDocument/codeAction", parameters).unwrap()).to_vec()
    }

    /// Each diagnostic of any file, once the package of this one has caught up.
    pub fn diagnostics(&mut self, file: &str) -> Vec<(String, Value)> {
        self.actions(file);
        self.published.iter().flat_map(|(file, all)| all.iter().map(|it| (file.clone(), it.clone()))).collect()
    }

    /// The same, each as its code and its place.
    pub fn problems(&mut self, file: &str) -> Vec<String> {
        let all = self.diagnostics(file).into_iter();
        all.map(|(file, it)| format!("{} {}", it["code"].as_str().unwrap_or("-"), self.place(&file, &it["range"])))
            .collect()
    }

    /// Waits, without a word to the server, until a file has so many diagnostics.
    pub fn await_diagnostics(&mut self, file: &str, count: usize) -> Vec<Value> {
        while self.published.get(file).map_or(0, Vec::len) != count {
            self.receive();
        }
        self.published.get(file).cloned().unwrap_or_default()
    }

    /// `office.rs:3 Text`
    pub fn place(&self, file: &str, range: &Value) -> String {
        let text = self.text(file);
        let marked = &text[offset(&text, &range["start"])..offset(&text, &range["end"])];
        format!("{}:{} {marked}", file.rsplit('/').next().unwrap(), range["start"]["line"].as_u64().unwrap() + 1)
            .trim_end()
            .to_owned()
    }

    pub fn places(&self, locations: &Value) -> Vec<String> {
        list(locations).iter().map(|it| self.place(&self.name(it["uri"].as_str().unwrap()), &it["range"])).collect()
    }

    pub fn apply(&mut self, edit: &Value) {
        let plain = edit["changes"].as_object().into_iter().flatten().map(|(uri, edits)| (uri.as_str(), edits));
        let annotated =
            list(&edit["documentChanges"]).iter().map(|it| (it["textDocument"]["uri"].as_str().unwrap(), &it["edits"]));
        for (uri, edits) in plain.chain(annotated) {
            let file = self.name(uri);
            self.write(&file, &edited(&self.text(&file), list(edits)));
        }
    }
}

impl Drop for Editor {
    fn drop(&mut self) {
        // At the end of its input it stops its scripts, which a signal wouldn't let it do.
        if let Some(mut input) = self.server.stdin.take().filter(|_| !std::thread::panicking()) {
            _ = Message::from(Request::new(0.into(), "shutdown".to_owned(), ())).write(&mut input);
        } else {
            _ = self.server.kill();
        }
        _ = self.server.wait();
    }
}
