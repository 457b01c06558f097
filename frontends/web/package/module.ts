// One instance of a WebAssembly module that takes calls: the engine, or the reader of workbooks.
import type start from "built:engine";
import type {Runtime} from "built:engine";
import {breakdown} from "./errors.js";

const encoder = new TextEncoder();
const MOST_BYTES_PER_UNIT = 3;
const MOST_ROOM = 2 ** 31 - 256;

export function instantiate(script: typeof start, code: WebAssembly.Module, host: object = {}): Promise<Runtime> {
  return new Promise((resolve, reject) => {
    const instantiateWasm: Parameters<typeof start>[0]["instantiateWasm"] = (imports, take) => {
      WebAssembly.instantiate(code, imports)
        .then(take)
        .catch((cause) => reject(breakdown(cause)));
    };
    script({instantiateWasm, host}).then(resolve, reject);
  });
}

/** The reply lasts until the next call. The heap is looked up after each, which may have made it grow. */
export function exchange(runtime: Runtime, request: string, attached: Uint8Array[]): Uint8Array {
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
  return runtime.HEAPU8.subarray(reply, runtime.HEAPU8.indexOf(0, reply));
}
