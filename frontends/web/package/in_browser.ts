import {refusal} from "./errors.js";

export const readFile = undefined;
export const portable = (path: string): string => path;

export async function readModule(name: string): Promise<BufferSource> {
  // Bundlers know this form, and copy the files.
  const beside = name === "hornbook" ? new URL("./hornbook.wasm", import.meta.url) : new URL("./workbook.wasm", import.meta.url);
  // Before version 8, Vite's server for development moves the script and not the files.
  for (const address of new Set([beside.href, beside.href.replace("/.vite/deps/", "/hornbook/")])) {
    const response = await fetch(address).catch(() => undefined);
    const bytes = response?.ok ? await response.arrayBuffer() : new ArrayBuffer(0);
    // Many servers answer any address with their start page.
    if (new TextDecoder().decode(bytes.slice(0, 4)) === "\0asm") return bytes;
  }
  throw refusal(`${name}.wasm is not at ${beside}`, "copy it there, or give its bytes to useWasm", "file");
}
