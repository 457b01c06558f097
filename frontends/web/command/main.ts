#!/usr/bin/env node
// The `hornbook` command: the native program's own `main`, on Node's files.
import {isatty} from "node:tty";
import {fileURLToPath} from "node:url";
import start from "built:command";
import {breakdown} from "../package/errors.js";
import {portable} from "../package/in_node.js";

// On Windows, a word may be a path with backslashes. Facts keep theirs, which stand between quotes.
const words = process.argv.slice(2).map((word) => (word === "-" || word === "\\t" || word.includes('"') ? word : portable(word)));
const environment = {...process.env, HORNBOOK_BLANK_SITE: fileURLToPath(new URL("./blank-site.html", import.meta.url))};
try {
  const runtime = await start({preRun: [({ENV}) => Object.assign(ENV, environment)]});
  // Emscripten takes all three for terminals, whatever they are.
  const terminal = {ops: {ioctl_tiocgwinsz: () => [process.stdout.rows ?? 0, process.stdout.columns ?? 0]}};
  for (const descriptor of [0, 1, 2]) runtime.FS.streams[descriptor].tty = isatty(descriptor) ? terminal : undefined;
  // It also takes every path for a file that can be read at any place, which a pipe cannot.
  const open = runtime.FS.open;
  runtime.FS.open = (...given) => {
    const stream = open.apply(runtime.FS, given);
    if (!runtime.FS.isFile(runtime.FS.fstat(stream.fd).mode)) stream.seekable = false;
    return stream;
  };
  process.exitCode = runtime.callMain(words);
} catch (cause) {
  console.error(`hornbook: error: ${breakdown(cause).message}`);
  process.exitCode = 2;
}
