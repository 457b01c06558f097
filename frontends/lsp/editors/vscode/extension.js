// Starts `hornbook lsp`, which does all the work.
const vscode = require("vscode");
const {LanguageClient} = require("vscode-languageclient/node");

/** @type {LanguageClient | undefined} */
let client;

/**
 * @param {vscode.ExtensionContext} context
 * @returns {Promise<void>}
 */
exports.activate = async function (context) {
  const command = vscode.workspace.getConfiguration("hornbook").get("path", "hornbook");
  const explanations = vscode.window.createOutputChannel("Hornbook explanations");
  context.subscriptions.push(explanations);
  client = new LanguageClient("hornbook", "Hornbook", {command, args: ["lsp"]}, {
    documentSelector: [
      {language: "hornbook", scheme: "file"},
      {language: "hornbook", scheme: "untitled"},
      // A rename edits these too, so the server must see them while they are unsaved.
      {pattern: "**/*.{csv,tsv,messages}", scheme: "file"},
    ],
    // A message box would lose the lines of a proof.
    initializationOptions: {showsResults: true},
    middleware: {
      async executeCommand(name, parts, next) {
        explanations.replace(await next(name, parts) ?? "");
        explanations.show(true);
      },
    },
  });
  try {
    await client.start();
  } catch (error) {
    vscode.window.showErrorMessage(`Cannot start "${command} lsp". Install Hornbook, or set hornbook.path.`);
  }
};

/** @returns {Promise<void>} */
exports.deactivate = async function () {
  if (client?.isRunning()) await client.stop();
};
