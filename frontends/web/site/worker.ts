// The engine, off the page's thread. It holds one base, which is the last that it was told to load.
import readerScript from "built:reader";
import {instantiate} from "../package/module.js";
import {Engine, type File} from "../package/engine.js";
import {breakdown, type Diagnostic, HornbookError} from "../package/errors.js";

/** Each in gzip and then Base64. A published page has no reader, as its sheets are text already. */
export interface Packed {
  engine: string;
  reader?: string;
}
export type Order = {packed: Packed} | {request: {call: string}; files: File[]};
export type Outcome = {reply: string} | {errors: readonly Diagnostic[]; isBroken: boolean};

async function unpack(packed: string): Promise<WebAssembly.Module> {
  const text = atob(packed);
  const bytes = new Uint8Array(text.length);
  for (let at = 0; at < text.length; ++at) bytes[at] = text.charCodeAt(at);
  return WebAssembly.compile(
    await new Response(new Blob([bytes]).stream().pipeThrough(new DecompressionStream("gzip"))).arrayBuffer(),
  );
}

async function startEngine({engine, reader}: Packed): Promise<Engine> {
  return Engine.start(
    await unpack(engine),
    reader ? {startReader: async () => instantiate(readerScript, await unpack(reader))} : {},
  );
}

let turn = Promise.resolve();
let started: Promise<Engine>;
let base = 0;

async function carryOut(request: {call: string}, files: File[]): Promise<Outcome> {
  let engine;
  try {
    engine = await started;
    if (request.call === "load") engine.call({call: "drop", base});
    const reply = await engine.load({...request, base}, files);
    if (request.call === "load") base = JSON.parse(reply).base;
    return {reply};
  } catch (cause) {
    const {errors} = cause instanceof HornbookError ? cause : breakdown(cause);
    return {errors, isBroken: !engine || engine.isBroken};
  }
}

onmessage = ({data}: MessageEvent<Order>) => {
  if ("packed" in data) started = startEngine(data.packed);
  else turn = turn.then(async () => postMessage(await carryOut(data.request, data.files)));
};
