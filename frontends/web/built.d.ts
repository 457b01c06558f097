// What assemble.js supplies.

/** Emscripten's script around the command. */
declare module "built:command" {
  export default function start(settings: {
    preRun: ((runtime: {ENV: object}) => void)[];
  }): Promise<{
    FS: {
      streams: {tty?: object}[];
      open(...words: unknown[]): {fd: number; seekable?: boolean};
      fstat(fd: number): {mode: number};
      isFile(mode: number): boolean;
    };
    callMain(words: string[]): number;
  }>;
}

/** And around the engine. */
declare module "built:engine" {
  export interface Runtime {
    HEAPU8: Uint8Array;
    _room_for_call(bytes: number): number;
    _answer_call(requestBytes: number, attachedBytes: number): number;
  }
  export default function start(settings: {
    instantiateWasm(imports: WebAssembly.Imports, take: (instance: WebAssembly.Instance) => void): void;
    host: object;
  }): Promise<Runtime>;
}

/** And around the reader of workbooks. */
declare module "built:reader" {
  export {default} from "built:engine";
}

/** The script of site/worker.ts. */
declare module "built:worker" {
  const script: string;
  export default script;
}

/** package/in_node.ts or package/in_browser.ts. */
declare module "built:host" {
  export const readFile: ((path: string) => Uint8Array) | undefined;
  /** The engine parts folders with / alone. */
  export function portable(path: string): string;
  export function readModule(name: "hornbook" | "workbook"): Promise<BufferSource>;
}

declare module "built:library" {
  /** `files` is as a draft stores them. */
  export const examples: {title: string; path: string; files: string}[];
}
