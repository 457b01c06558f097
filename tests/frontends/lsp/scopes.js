// Prints each token of standard input with its innermost scope, as VS Code would find them.
const fs = require("fs");
const path = require("path");

const extension = path.join(__dirname, "../../../frontends/lsp/editors/vscode");
const load = (name) => require(require.resolve(name, {paths: [extension]}));
const [textmate, oniguruma] = ["vscode-textmate", "vscode-oniguruma"].map(load);

async function main() {
  await oniguruma.loadWASM(fs.readFileSync(path.join(extension, "node_modules/vscode-oniguruma/release/onig.wasm")));
  const registry = new textmate.Registry({
    onigLib: Promise.resolve(oniguruma),
    loadGrammar: async () => load("./hornbook.tmLanguage.json"),
  });
  const grammar = await registry.loadGrammar("source.hornbook");
  let state = textmate.INITIAL;
  const lines = fs.readFileSync(0, "utf8").split("\n").map((line) => {
    const {tokens, ruleStack} = grammar.tokenizeLine(line, state);
    state = ruleStack;
    return tokens.map((token) => [token.startIndex, token.endIndex, token.scopes[token.scopes.length - 1]]);
  });
  console.log(JSON.stringify(lines));
}

main();
