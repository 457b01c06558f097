import {promises, readFileSync} from "node:fs";
import {sep} from "node:path";

export const readFile = (path: string): Uint8Array => readFileSync(path);
export const portable = (path: string): string => (path === "-" ? "./-" : path.replaceAll(sep, "/"));
export const readEngine = (): Promise<BufferSource> =>
  promises.readFile(new URL("./hornbook.wasm", import.meta.url)) as Promise<BufferSource>;
