// One instance of the WebAssembly module. frontends/web/engine/calls.hpp has the other side.
import start, {type Runtime} from "built:engine";
import {breakdown, HornbookError, outOfMemory, refusal} from "./errors.js";

export interface File {
  path: string;
  content: string | Uint8Array;
}

/** The reply to a call whose facts contradict each other. */
export class Contradicted {
  constructor(readonly reply: string) {}
}

const encoder = new TextEncoder();
const decoder = new TextDecoder("utf-8", {ignoreBOM: true});
const MOST_BYTES_PER_UNIT = 3;
const MOST_ROOM = 2 ** 31 - 256;

// What engine/host.cpp asks for.
function hostFor(heap: () => Uint8Array, onFull: () => void, readFile?: (path: string) => Uint8Array): object {
  let result: Uint8Array;
  const bytesAt = (start: number, size: number) => heap().subarray(start, start + size);
  return {
    readFile(path: number, size: number): number {
      try {
        return readFile ? (result = readFile(decoder.decode(bytesAt(path, size)))).length : -1;
      } catch (error) {
        return {EISDIR: -2, EACCES: -3}[String((error as {code?: string}).code)] ?? -1;
      }
    },
    decode(name: number, size: number, start: number, bytes: number): number {
      try {
        // As a stream, a character that is cut off at the end is left out, and not taken for a fault.
        const text = new TextDecoder(decoder.decode(bytesAt(name, size)), {ignoreBOM: true}).decode(bytesAt(start, bytes), {
          stream: true,
        });
        const fault = text.indexOf("\uFFFD");
        result = encoder.encode(fault < 0 ? text : `${text.slice(0, fault)}?`);
        if (fault >= 0) result[result.length - 1] = 0xff;
        return result.length;
      } catch {
        return -1;
      }
    },
    outOfMemory: onFull,
    take: (room: number): void => heap().set(result, room),
  };
}

export class Engine {
  /** It was cut off in a call, so nothing that it holds can be trusted. */
  isBroken = false;
  private isFull = false;

  private constructor(private readonly runtime: Runtime) {}

  static async start(code: WebAssembly.Module, readFile?: (path: string) => Uint8Array): Promise<Engine> {
    const engine: Engine = new Engine(
      await new Promise((resolve, reject) => {
        start({
          instantiateWasm: (imports, take) =>
            void WebAssembly.instantiate(code, imports)
              .then(take)
              .catch((cause) => reject(breakdown(cause))),
          host: hostFor(
            () => engine.runtime.HEAPU8,
            () => void (engine.isFull = true),
            readFile,
          ),
        }).then(resolve, reject);
      }),
    );
    return engine;
  }

  /** `request` is JSON. Its `files`, if it has any, are those that `attached` has the bytes of. */
  send(request: string, attached: Uint8Array[] = []): string {
    if (this.isBroken) throw refusal("the engine stopped in an earlier call", "load the base again", "internal");
    let reply;
    try {
      reply = this.exchange(request, attached);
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

  // The heap is looked up after each call into the module, which may have made it grow.
  private exchange(request: string, attached: Uint8Array[]): string {
    const {runtime} = this;
    const most = request.length * MOST_BYTES_PER_UNIT;
    const size = attached.reduce((sum, {length}) => sum + length, 0);
    const room = runtime._room_for_call(Math.min(most + size, MOST_ROOM)); // That much is never to be had.
    const {written} = encoder.encodeInto(request, runtime.HEAPU8.subarray(room, room + most));
    let end = room + written;
    for (const bytes of attached) {
      runtime.HEAPU8.set(bytes, end);
      end += bytes.length;
    }
    const reply = runtime._answer_call(written, size);
    return decoder.decode(runtime.HEAPU8.subarray(reply, runtime.HEAPU8.indexOf(0, reply)));
  }
}
