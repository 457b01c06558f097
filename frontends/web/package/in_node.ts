import {promises, readFileSync} from "node:fs";
import {sep} from "node:path";
import {fileURLToPath} from "node:url";

export const readFile = (path: string): Uint8Array => readFileSync(path);
export const portable = (path: string): string =>
  path === "-" ? "./-" : (path.startsWith("file://") ? fileURLToPath(path) : path).replaceAll(sep, "/");
export const readModule = (name: string): Promise<BufferSource> =>
  promises.readFile(new URL(`./${name}.wasm`, import.meta.url)) as Promise<BufferSource>;
