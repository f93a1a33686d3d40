//! Real editors, set up as the manual says.

use std::os::unix::process::CommandExt;
use std::process::Command;
use std::time::{Duration, Instant};

use browser::{Browser, Daemon};
use builds::{Package, assert_has, checkout, code_after};

use super::office;
use crate::support::{folder, output, shell};

const MANUAL: &str = include_str!("../../../../docs/editors.md");

#[test]
#[ignore = "needs Neovim 0.11 or later"]
fn neovim_drives_the_server() {
    let (application, home) = (office(), Package::empty());
    home.write("init.lua", code_after(MANUAL, "In `init.lua`, with Neovim 0.11 or later:"));
    let script = folder("tests/cli/lsp/neovim.lua");
    let line = format!(
        "XDG_STATE_HOME={0:?} XDG_CACHE_HOME={0:?} nvim --headless -i NONE -u {1:?} -l {script:?}",
        home.path(""),
        home.path("init.lua")
    );
    let expected = [
        "DI0202 %queu%",
        "$queue: '🦀 %queue%'",
        "postgres",
        "office.rs copies",
        "Prints on paper.",
        r#"<argument key="$store" type="service" id="in_memory"/>"#,
    ];
    assert_eq!(output(&application, &line).lines().collect::<Vec<_>>(), expected);
}

#[test]
fn the_extension_declares_every_yaml_tag() {
    let manifest = include_str!("../../../../editors/vscode/package.json");
    let format = include_str!("../../../../docs/format.md");
    let tags: Vec<&str> =
        format.split(['`', ' ']).filter(|word| word.starts_with('!') && !word.starts_with("!!")).collect();
    assert!(tags.len() > 10);
    for tag in tags {
        assert_has(manifest, &[&format!("\"{tag} ")]);
    }
}

#[test]
#[ignore = "needs code-server, npm, Chromium and chromedriver"]
fn code_server_runs_the_extension() {
    // The script that starts code-server splits paths at spaces.
    let (application, home) = (office(), Package::plain());
    assert!(
        Command::new("cp").arg("-r").arg(checkout().join("editors")).arg(home.path("")).status().unwrap().success()
    );
    home.write(
        "data/User/settings.json",
        r#"{ "workbench.startupEditor": "none", "chat.disableAIFeatures": true, "workbench.secondarySideBar.defaultVisibility": "hidden",
             "editor.minimap.enabled": false, "files.autoSave": "off", "editor.fontSize": 16, "update.mode": "none",
             "telemetry.telemetryLevel": "off", "git.enabled": false, "extensions.autoCheckUpdates": false, "extensions.ignoreRecommendations": true }"#,
    );
    // It needs no gallery. Without `VSCODE_CLI`, it would take its PATH from a login shell.
    let code = format!(
        "env VSCODE_CLI=1 EXTENSIONS_GALLERY='{{}}' code-server --config {:?} --user-data-dir {:?} --extensions-dir {:?}",
        home.path("config.yaml"),
        home.path("data"),
        home.path("extensions")
    );
    let steps = code_after(MANUAL, "Build and install the extension:").replace("code --", &format!("{code} --"));
    output(&application, &format!("set -e; cd {:?}\n{steps}", home.path("")));
    let flags =
        "--bind-addr 127.0.0.1:0 --auth none --disable-telemetry --disable-update-check --disable-workspace-trust";
    let mut command = shell(&application, &format!("exec {code} {flags} ."));
    command.process_group(0);
    let (server, url) = Daemon::start(command, "HTTP server listening on");
    let _processes = Group(server.id());

    let browser = Browser::open(url.lines().next().unwrap());
    let await_text = |selector: &str, wanted: &str| {
        let start = Instant::now();
        let text = || {
            browser
                .evaluate(&format!("[...document.querySelectorAll({selector:?})].map((it) => it.textContent).join()"))
        };
        while !text().as_str().unwrap().replace('\u{a0}', " ").contains(wanted) {
            if start.elapsed() > Duration::from_secs(180) {
                browser.screenshot("failed");
                panic!("no `{wanted}` in {selector}: {}", text());
            }
            std::thread::sleep(Duration::from_millis(100));
        }
    };
    let pick = |typed: &str, shown: &str| {
        browser.press("\u{e009}p");
        await_text(".quick-input-widget", "");
        browser.type_into(".quick-input-widget input", typed);
        await_text(".quick-input-list", shown);
        browser.press("\u{e007}");
    };
    for name in ["config", "parts", "office.yaml"] {
        browser.click(&format!(".explorer-folders-view .monaco-list-row[aria-label='{name}']"));
    }
    await_text(".view-lines", "$store");
    pick(":9:17", "line 9");

    browser.press("x");
    browser.element(".squiggly-error");
    browser.press("\u{e003}");
    browser.press("\u{e009} ");
    await_text(".suggest-widget .monaco-list-row[data-index='0']", "postgres");
    browser.press("\u{e00c}");
    pick(":13:11", "line 13");
    browser.press("x");
    pick(">View: Toggle Problems", "Toggle Problems");
    await_text(".markers-panel", "has no method");
    browser.click(".view-lines");
    pick(":16:25", "line 16");
    pick(">Show or Focus Hover", "Show or Focus Hover");
    await_text(".monaco-hover", "Prints on paper.");
    browser.screenshot("editor");

    pick(":6:28", "line 6");
    browser.press("\u{e03c}");
    await_text(".tab.active", "office.rs");
}

/// Ends all processes of a group, of which code-server has many.
struct Group(u32);

impl Drop for Group {
    fn drop(&mut self) {
        _ = Command::new("bash").arg("-c").arg(format!("kill -- -{}", self.0)).status();
    }
}
