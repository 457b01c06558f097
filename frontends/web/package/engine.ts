// The engine. frontends/web/engine has the other side of its calls, and of what it asks of its host.
import start, {type Runtime} from "built:engine";
import {breakdown, HornbookError, outOfMemory, refusal} from "./errors.js";
import {exchange, instantiate} from "./module.js";

export interface File {
  path: string;
  content: string | Uint8Array;
}

/** What the engine may have of the world. */
export interface Surroundings {
  readFile?(path: string): Uint8Array;
  startReader?(): Promise<Runtime>;
}

/** The reply to a call whose facts contradict each other. */
export class Contradicted {
  constructor(readonly reply: string) {}
}

const encoder = new TextEncoder();
const decoder = new TextDecoder("utf-8", {ignoreBOM: true});

export class Engine {
  /** It was cut off in a call, so nothing that it holds can be trusted. */
  isBroken = false;
  private isFull = false;
  private runtime!: Runtime;
  private reader?: Runtime;
  private lacksReader = false;

  private constructor(private readonly surroundings: Surroundings) {}

  static async start(code: WebAssembly.Module, surroundings: Surroundings): Promise<Engine> {
    const engine = new Engine(surroundings);
    engine.runtime = await instantiate(start, code, engine.host());
    return engine;
  }

  /** `request` is JSON. Its `files`, if it has any, are those that `attached` has the bytes of. */
  send(request: string, attached: Uint8Array[] = []): string {
    if (this.isBroken) throw refusal("the engine stopped in an earlier call", "load the base again", "internal");
    let reply;
    try {
      reply = decoder.decode(exchange(this.runtime, request, attached));
    } catch (cause) {
      this.isBroken = true;
      throw this.isFull ? outOfMemory() : breakdown(cause);
    }
    if (reply[0] === "R") return reply.slice(1);
    if (reply[0] === "C") throw new Contradicted(reply.slice(1));
    throw new HornbookError(JSON.parse(reply.slice(1)));
  }

  call(request: object, files: File[] = []): string {
    const attached = files.map(({content}) => (typeof content === "string" ? encoder.encode(content) : content));
    return this.send(
      JSON.stringify({...request, files: files.map(({path}, place) => ({path, size: attached[place].length}))}),
      attached,
    );
  }

  /** The same for a call that reads a base, and so may meet a workbook. */
  async load(request: object, files: File[]): Promise<string> {
    this.lacksReader = false;
    try {
      return this.call(request, files);
    } catch (error) {
      if (!this.lacksReader || !this.surroundings.startReader) throw error;
    }
    this.reader = await this.surroundings.startReader();
    return this.call(request, files);
  }

  // Each function gives the size of a result, which `take` then copies.
  private host(): object {
    let result: Uint8Array;
    const bytesAt = (start: number, size: number) => this.runtime.HEAPU8.subarray(start, start + size);
    const textAt = (start: number, size: number) => decoder.decode(bytesAt(start, size));
    return {
      readFile: (path: number, size: number): number => {
        try {
          return this.surroundings.readFile ? (result = this.surroundings.readFile(textAt(path, size))).length : -1;
        } catch (error) {
          return {EISDIR: -2, EACCES: -3}[String((error as {code?: string}).code)] ?? -1;
        }
      },
      decode: (name: number, size: number, start: number, bytes: number): number => {
        try {
          // As a stream, a character that is cut off at the end is left out, and not taken for a fault.
          const text = new TextDecoder(textAt(name, size), {ignoreBOM: true}).decode(bytesAt(start, bytes), {stream: true});
          const fault = text.indexOf("\uFFFD");
          result = encoder.encode(fault < 0 ? text : `${text.slice(0, fault)}?`);
          if (fault >= 0) result[result.length - 1] = 0xff;
          return result.length;
        } catch {
          return -1;
        }
      },
      readSheets: (name: number, size: number, start: number, bytes: number): number => {
        this.lacksReader = !this.reader;
        return this.reader ? (result = exchange(this.reader, textAt(name, size), [bytesAt(start, bytes)])).length : -1;
      },
      outOfMemory: (): void => void (this.isFull = true),
      take: (room: number): void => this.runtime.HEAPU8.set(result, room),
    };
  }
}
