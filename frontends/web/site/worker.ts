// The engine, off the page's thread. It holds one base, which is the last that it was told to load.
import {Engine, type File} from "../package/engine.js";
import {breakdown, type Diagnostic, HornbookError} from "../package/errors.js";

export type Order = {packed: string} | {request: {call: string}; files: File[]};
export type Outcome = {reply: string} | {errors: readonly Diagnostic[]; isBroken: boolean};

async function unpack(packed: string): Promise<Engine> {
  const text = atob(packed);
  const bytes = new Uint8Array(text.length);
  for (let at = 0; at < text.length; ++at) bytes[at] = text.charCodeAt(at);
  const unpacked = await new Response(new Blob([bytes]).stream().pipeThrough(new DecompressionStream("gzip"))).arrayBuffer();
  return Engine.start(await WebAssembly.compile(unpacked));
}

let started: Promise<Engine>;
let base = 0;

async function carryOut(request: {call: string}, files: File[]): Promise<Outcome> {
  let engine;
  try {
    engine = await started;
    if (request.call === "load") engine.call({call: "drop", base});
    const reply = engine.call({...request, base}, files);
    if (request.call === "load") base = JSON.parse(reply).base;
    return {reply};
  } catch (cause) {
    const {errors} = cause instanceof HornbookError ? cause : breakdown(cause);
    return {errors, isBroken: !engine || engine.isBroken};
  }
}

onmessage = async ({data}: MessageEvent<Order>) => {
  if ("packed" in data) started = unpack(data.packed);
  else postMessage(await carryOut(data.request, data.files));
};
