// What assemble.js supplies.

/** Emscripten's script around the command. */
declare module "built:command" {
  export default function start(settings: {
    preRun: ((runtime: {ENV: object}) => void)[];
  }): Promise<{FS: {streams: {tty?: object}[]}; callMain(words: string[]): number}>;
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
  export function readEngine(): Promise<BufferSource>;
}

declare module "built:library" {
  /** The first file of each is the base. */
  export const examples: {title: string; files: {path: string; content: string}[]}[];
}
