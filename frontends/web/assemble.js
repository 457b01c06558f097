// Makes dist/ from the WebAssembly in build-web: the blank page that `publish` fills in, the studio and the npm package.
import {execFileSync} from "node:child_process";
import {createHash} from "node:crypto";
import {copyFileSync, existsSync, mkdirSync, readdirSync, readFileSync, realpathSync, rmSync, writeFileSync} from "node:fs";
import {join, relative} from "node:path";
import {fileURLToPath} from "node:url";
import {gzipSync} from "node:zlib";
import {build} from "esbuild";
import {Marked} from "marked";

const here = fileURLToPath(new URL(".", import.meta.url));
const root = join(here, "../..");
const built = join(root, "build-web");
const dist = join(root, "dist");

/** @type {(...path: string[]) => string} */
const text = (...path) => readFileSync(join(...path), "utf8");
const version = /project\(hornbook VERSION (\S+)/.exec(text(root, "CMakeLists.txt"))?.[1];

/**
 * Fails if the mark is missing, and takes no $ for a pattern.
 * @type {(whole: string, mark: string | RegExp, part: string) => string}
 */
function put(whole, mark, part) {
  if (whole.replace(mark, "") === whole) throw new Error(`there is no ${mark} to replace`);
  return whole.replace(mark, () => part);
}

/**
 * @param {string} entry
 * @param {"node" | "browser"} platform
 * @param {import("esbuild").BuildOptions} options
 * @param {Record<string, string>} [modules] the text of each that built.d.ts declares, beside the platform's own
 * @returns {Promise<string>}
 */
async function bundle(entry, platform, options, modules = {}) {
  /** @type {Record<string, string>} */
  const paths = {
    "built:engine": join(built, "engine.js"),
    "built:reader": join(built, "workbook.js"),
    "built:command": join(built, "command.js"),
    "built:host": join(here, `package/in_${platform}.ts`),
  };
  const {outputFiles = []} = await build({
    entryPoints: [join(here, entry)],
    absWorkingDir: root,
    bundle: true,
    write: false,
    platform,
    target: "es2022",
    ...options,
    plugins: [
      {
        name: "built",
        setup({onResolve, onLoad}) {
          onResolve({filter: /^built:/}, ({path}) => (path in paths ? {path: paths[path]} : {path, namespace: "built"}));
          onLoad({filter: /^built:/, namespace: "built"}, ({path}) => ({contents: modules[path]}));
          // We hand the module over ourselves. Left in, this address would make a bundler look for a second one.
          onLoad({filter: /build-web.(engine|workbook)\.js$/}, ({path}) => ({
            contents: text(path).replace(/new URL\(.\w+\.wasm., ?import\.meta\.url\)/g, "({})"),
          }));
        },
      },
    ],
  });
  return outputFiles[0].text;
}

/** @type {(entry: string, modules?: Record<string, string>) => Promise<string>} */
async function script(entry, modules) {
  const code = await bundle(entry, "browser", {format: "iife", minify: true, define: {"import.meta.url": '""'}}, modules);
  return code.replaceAll("<!--", "\\x3C!--"); // esbuild has seen to </script>.
}

/**
 * The policy lets that one script run, and nothing be fetched.
 * @type {(code: string, style: string) => string}
 */
function head(code, style) {
  const policy = [
    "default-src 'none'",
    `script-src 'sha256-${createHash("sha256").update(code).digest("base64")}' 'wasm-unsafe-eval'`,
    "worker-src blob:",
    "style-src 'unsafe-inline'",
    "img-src data:",
    "form-action 'none'",
    "base-uri 'none'",
  ];
  return `<meta http-equiv="Content-Security-Policy" content="${policy.join("; ")}">
  <link rel="icon" href="data:image/svg+xml;base64,${btoa(text(here, "../page/icon.svg"))}">
  <style>\n${text(here, "../page/style.css")}${style}</style>`;
}

/** @type {(packed: string, code: string) => string} */
const scripts = (packed, code) => `<script id="engine" type="text/plain">${packed}</script>\n<script>${code}</script>`;

/**
 * Their licences ask that copies carry their notices.
 * @type {(paths: string[]) => string}
 */
function notices(paths) {
  return paths
    .filter(existsSync)
    .map((path) => `== ${path.split("/").at(-2)}\n\n${text(path)}`)
    .join("\n");
}

/** @returns {{title: string, path: string, files: string}[]} */
function examples() {
  const folder = join(root, "examples");
  /** @type {(path: string) => object[]} */
  const withNamed = (path) => {
    if (path.endsWith(".xlsx")) return [{path, base64: readFileSync(join(folder, path), "base64")}];
    const named = [...text(folder, path).matchAll(/^[^#\n]*\b(?:include|from) "(.+?)"/gm)].map((found) => found[1]);
    return [
      {path, text: text(folder, path)},
      ...[...new Set(named)].filter((each) => existsSync(join(folder, each))).flatMap(withNamed),
    ];
  };
  return readdirSync(folder)
    .filter((path) => path.endsWith(".rules"))
    .map((path) => ({
      title: /^title "(.*)"/m.exec(text(folder, path))?.[1] ?? path,
      path,
      files: JSON.stringify(withNamed(path)),
    }));
}

/** @returns {string} */
function tutorial() {
  const html = new Marked({
    renderer: {
      heading({depth, tokens}) {
        return `<h${depth + 1}>${this.parser.parseInline(tokens)}</h${depth + 1}>`;
      },
      link({tokens}) {
        return this.parser.parseInline(tokens);
      }, // The rest of the manual is not at hand.
    },
  }).parse(text(root, "docs/tutorial.md"), {async: false});
  return put(
    html,
    "</h2>",
    `</h2><p class="notice">Press the button under a base to try it here. The other tabs show what the
    commands <code>consult</code>, <code>report</code>, <code>how</code> and <code>test</code> print.</p>`,
  );
}

/**
 * @param {string} blank
 * @param {string} held the notices of what the engine holds
 * @returns {Promise<void>}
 */
async function packForNpm(blank, held) {
  const folder = join(built, "package");
  rmSync(folder, {recursive: true, force: true});
  mkdirSync(folder);
  const files = {
    "node.js": await bundle("package/index.ts", "node", {format: "esm"}),
    "browser.js": await bundle("package/index.ts", "browser", {format: "esm"}),
    "command.js": await bundle("command/main.ts", "node", {format: "esm"}),
    "package.json": JSON.stringify({...JSON.parse(text(here, "package/manifest.json")), version}, null, 2),
    "README.md": text(root, "docs/javascript.md"),
    "blank-site.html": blank,
    NOTICES: held,
  };
  for (const [name, content] of Object.entries(files))
    writeFileSync(join(folder, name), content, {mode: name === "command.js" ? 0o755 : 0o644});
  for (const name of ["hornbook.wasm", "command.wasm", "workbook.wasm"]) copyFileSync(join(built, name), join(folder, name));
  execFileSync(join(here, "node_modules/.bin/tsc"), ["--project", join(here, "package"), "--outDir", join(folder, "types")], {
    stdio: "inherit",
  });
  for (const inner of ["engine", "loaded", "module"]) rmSync(join(folder, `types/${inner}.d.ts`));
  execFileSync("npm", ["pack", "--silent", "--pack-destination", dist], {cwd: folder});
}

/** @type {(name: string) => string} */
const pack = (name) => gzipSync(readFileSync(join(built, name)), {level: 9}).toString("base64");
const packed = pack("hornbook.wasm");
const worker = {"built:worker": `export default ${JSON.stringify(await script("site/worker.ts"))}`};
const held = notices(text(built, "notices.txt").split(";"));
/** @type {(notice: string) => string} */
const comment = (notice) => `<!-- This file holds the work of others, under these terms.\n${notice.replace(/--+/g, "-")}-->\n`;

// With no server, there is none to wait for or to blame.
const page = put(put(text(here, "../page/index.html"), "page.failed", "page.stopped"), "page.waiting", "page.working");
const siteCode = await script("site/main.ts", worker);
const blank = put(
  put(page, /<link rel="icon"[^]*<\/script>/, head(siteCode, "")),
  "</body>",
  `<!--base ${version}-->\n${scripts("<!--engine-->", siteCode)}\n${comment(held)}</body>`,
);

const studioCode = await script("studio/main.ts", {
  ...worker,
  "built:library": `export const examples = ${JSON.stringify(examples())}`,
});
const studio = Object.entries({
  head: head(studioCode, text(here, "studio/style.css")),
  page: String(/<main[^]*<\/main>/.exec(page)).replace(/\bmain\b/g, "div"),
  tutorial: tutorial(),
  scripts: `<script id="blank" type="application/json">${JSON.stringify(blank).replaceAll("<", "\\u003c")}</script>
<script id="reader" type="text/plain">${pack("workbook.wasm")}</script>
${scripts(packed, studioCode)}\n${comment(notices([join(here, "node_modules/@codemirror/view/LICENSE")]))}`,
}).reduce((whole, [mark, part]) => put(whole, `<!--${mark}-->`, part), text(here, "studio/index.html"));

mkdirSync(join(dist, "studio"), {recursive: true});
writeFileSync(join(dist, "studio/index.html"), studio);
writeFileSync(join(dist, "blank-site.html"), put(blank, "<!--engine-->", packed));
await packForNpm(text(dist, "blank-site.html"), held);
console.error(`Made hornbook-${version}.tgz, studio/index.html and blank-site.html in ${relative(".", realpathSync(dist))}.`);
