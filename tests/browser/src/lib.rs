//! Drives headless Chromium through `chromedriver`. Both must be on the `PATH`.

mod daemon;

use std::path::PathBuf;
use std::process::Command;

use base64::prelude::{BASE64_STANDARD, Engine};
pub use daemon::Daemon;
use reqwest::blocking::Client;
use serde_json::{Value, json};
use tempfile::TempDir;

const FLAGS: &str = "--headless --disable-gpu --disable-quic --no-first-run --disable-background-networking \
                     --disable-component-update --disable-sync --window-size=1400,900";

/// One window.
pub struct Browser {
    client: Client,
    url: String,
    _driver: Daemon,
    _profile: TempDir,
}

fn chromium() -> PathBuf {
    let folders: Vec<_> = std::env::split_paths(&std::env::var_os("PATH").unwrap()).collect();
    let names = ["chromium", "chromium-browser", "google-chrome"];
    let mut candidates = names.iter().flat_map(|name| folders.iter().map(move |folder| folder.join(name)));
    candidates.find(|path| path.is_file()).expect("Chromium is not on the PATH")
}

impl Browser {
    /// Starts the browser, and opens a page.
    pub fn open(url: &str) -> Self {
        let mut command = Command::new("chromedriver");
        command.arg("--port=0");
        let (driver, port) = Daemon::start(command, "started successfully on port");
        let profile = tempfile::tempdir().unwrap();
        let mut flags: Vec<_> = FLAGS.split(' ').map(str::to_owned).collect();
        flags.push(format!("--user-data-dir={}", profile.path().display()));
        // As root, Chromium starts only without its sandbox.
        if Command::new("id").arg("-u").output().is_ok_and(|id| id.stdout == b"0\n") {
            flags.push("--no-sandbox".into());
        }
        let mut browser = Self {
            client: Client::builder().no_proxy().build().unwrap(),
            url: format!("http://127.0.0.1:{}/session", port.trim_end_matches('.')),
            _driver: driver,
            _profile: profile,
        };
        let wanted = json!({
            "goog:chromeOptions": { "binary": chromium(), "args": flags },
            "goog:loggingPrefs": { "browser": "WARNING" },
            "timeouts": { "implicit": 20_000 },
        });
        let started = browser.ask("", Some(json!({ "capabilities": { "alwaysMatch": wanted } })));
        browser.url += &format!("/{}", started["sessionId"].as_str().unwrap());
        browser.visit(url);
        browser
    }

    #[track_caller]
    fn ask(&self, path: &str, body: Option<Value>) -> Value {
        let url = format!("{}{path}", self.url);
        let request = body.as_ref().map_or(self.client.get(&url), |body| self.client.post(&url).json(body));
        let mut answer: Value = request.send().unwrap().json().unwrap();
        assert!(answer["value"].get("error").is_none(), "{path} {body:?}: {}", answer["value"]["message"]);
        answer["value"].take()
    }

    /// Waits for the element to exist.
    #[track_caller]
    pub fn element(&self, selector: &str) -> String {
        let found = self.ask("/element", Some(json!({ "using": "css selector", "value": selector })));
        format!("/element/{}", found.as_object().unwrap().values().next().unwrap().as_str().unwrap())
    }

    /// Goes to another page.
    pub fn visit(&self, url: &str) {
        self.ask("/url", Some(json!({ "url": url })));
    }

    /// Has pages take `light` or `dark` for the user's preference.
    pub fn prefer(&self, scheme: &str) {
        let features = json!({ "features": [{ "name": "prefers-color-scheme", "value": scheme }] });
        self.ask("/goog/cdp/execute", Some(json!({ "cmd": "Emulation.setEmulatedMedia", "params": features })));
    }

    /// Clicks the first match with the mouse.
    #[track_caller]
    pub fn click(&self, selector: &str) {
        self.ask(&format!("{}/click", self.element(selector)), Some(json!({})));
    }

    /// Drags from the middle of the first match, this many pixels to the right.
    pub fn drag(&self, selector: &str, distance: i32) {
        let origin = self.ask("/element", Some(json!({ "using": "css selector", "value": selector })));
        let steps = json!([
            { "type": "pointerMove", "origin": origin, "x": 0, "y": 0 },
            { "type": "pointerDown", "button": 0 },
            { "type": "pointerMove", "origin": "pointer", "x": distance, "y": 0 },
            { "type": "pointerUp", "button": 0 },
        ]);
        self.ask("/actions", Some(json!({ "actions": [{ "type": "pointer", "id": "mouse", "actions": steps }] })));
    }

    /// Types into the first match.
    #[track_caller]
    pub fn type_into(&self, selector: &str, text: &str) {
        self.ask(&format!("{}/value", self.element(selector)), Some(json!({ "text": text })));
    }

    /// Presses these keys together, wherever the focus is. WebDriver's codes stand for keys such as Control.
    pub fn press(&self, keys: &str) {
        let downs = keys.chars().map(|key| json!({ "type": "keyDown", "value": key }));
        let steps: Vec<Value> =
            downs.chain(keys.chars().rev().map(|key| json!({ "type": "keyUp", "value": key }))).collect();
        self.ask("/actions", Some(json!({ "actions": [{ "type": "key", "id": "keyboard", "actions": steps }] })));
    }

    /// The text of each match. It waits for the first.
    #[track_caller]
    pub fn texts(&self, selector: &str) -> Vec<String> {
        self.element(selector);
        let script = "return [...document.querySelectorAll(arguments[0])].map((it) => it.textContent.trim())";
        let texts = self.ask("/execute/sync", Some(json!({ "script": script, "args": [selector] })));
        serde_json::from_value(texts).unwrap()
    }

    /// The value of a JavaScript expression.
    pub fn evaluate(&self, expression: &str) -> Value {
        self.ask("/execute/sync", Some(json!({ "script": format!("return {expression}"), "args": [] })))
    }

    /// The console's warnings and errors since the last call.
    pub fn console(&self) -> Vec<String> {
        let entries = self.ask("/se/log", Some(json!({ "type": "browser" })));
        entries.as_array().unwrap().iter().map(|entry| entry["message"].to_string()).collect()
    }

    /// Saves a picture in the folder that `DI_SCREENSHOTS` names, if it is set.
    pub fn screenshot(&self, name: &str) {
        if let Some(folder) = std::env::var_os("DI_SCREENSHOTS") {
            let picture = BASE64_STANDARD.decode(self.ask("/screenshot", None).as_str().unwrap()).unwrap();
            std::fs::write(PathBuf::from(folder).join(name).with_extension("png"), picture).unwrap();
        }
    }
}

impl Drop for Browser {
    fn drop(&mut self) {
        _ = self.client.delete(&self.url).send();
    }
}
