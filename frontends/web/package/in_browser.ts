import {refusal} from "./errors.js";

export const readFile = undefined;
export const portable = (path: string): string => path;

export async function readEngine(): Promise<BufferSource> {
  const address = new URL("./hornbook.wasm", import.meta.url); // Bundlers know this form, and copy the file.
  const response = await fetch(address).catch(() => undefined);
  const bytes = response?.ok ? await response.arrayBuffer() : new ArrayBuffer(0);
  // Many servers answer any address with their start page.
  if (new TextDecoder().decode(bytes.slice(0, 4)) === "\0asm") return bytes;
  throw refusal(`the engine is not at ${address}`, "copy hornbook.wasm there, or give its bytes to useWasm", "file");
}
