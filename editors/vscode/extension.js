// @ts-check
const vscode = require("vscode");
const { LanguageClient } = require("vscode-languageclient/node");

/** @type {LanguageClient | undefined} */
let client;

/**
 * Other Rust workspaces must not be told that `cargo di` is missing.
 * @returns {Promise<boolean>}
 */
async function hasContainer() {
  for (const manifest of await vscode.workspace.findFiles("**/Cargo.toml", "**/{target,node_modules}/**")) {
    const content = await vscode.workspace.fs.readFile(manifest);
    if (Buffer.from(content).includes("di-build")) return true;
  }
  return false;
}

/** @returns {Promise<void>} */
async function stop() {
  const running = client;
  client = undefined;
  // One that never started can't be stopped.
  await running?.dispose().catch(() => {});
}

/** @returns {Promise<void>} */
async function restart() {
  await stop();
  const [command, ...args] = vscode.workspace.getConfiguration("di").get("command", ["cargo", "di", "lsp"]);
  const documentSelector = ["yaml", "json", "xml", "rust"].map((language) => ({ scheme: "file", language }));
  client = new LanguageClient("di", "cargo di", { command, args }, { documentSelector });
  await client.start().catch(() => {
    const line = [command, ...args].join(" ");
    vscode.window.showErrorMessage(`\`${line}\` didn't start. Install di-cli, or change the setting \`di.command\`.`);
  });
}

/** @returns {Promise<void>} */
async function startIfWanted() {
  if ((await hasContainer()) && !client) await restart();
}

/** @param {vscode.ExtensionContext} context */
exports.activate = async (context) => {
  const manifests = vscode.workspace.createFileSystemWatcher("**/Cargo.toml");
  context.subscriptions.push(
    manifests,
    manifests.onDidChange(startIfWanted),
    manifests.onDidCreate(startIfWanted),
    vscode.commands.registerCommand("di.restart", restart),
    vscode.workspace.onDidChangeConfiguration((change) => change.affectsConfiguration("di") && restart()),
  );
  await startIfWanted();
};

exports.deactivate = stop;
