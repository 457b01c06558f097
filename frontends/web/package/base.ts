import {portable, readFile} from "built:host";
import {type Diagnostic, refusal} from "./errors.js";
import {checked, Loaded, text, useCode} from "./loaded.js";
import {Result} from "./results.js";
import {Session} from "./session.js";
import type {Facts, Value} from "./values.js";

/** Gives the bytes of `hornbook.wasm` and `workbook.wasm`, or the modules, where the package cannot find them. Call it first. */
export function useWasm(engine: object, workbook?: object): void {
  useCode(engine, workbook);
}

function contentOf(content: unknown, what: string): string | Uint8Array {
  if (content instanceof ArrayBuffer) return new Uint8Array(content);
  return content instanceof Uint8Array ? content : text(content, what);
}

/** A rule base, made by `fromText` or `fromFile`. It never changes. */
export class Base {
  readonly #loaded: Loaded;
  /** The names that `run` answers. */
  readonly goals: readonly string[];
  /** The names that a case gives, without those about the members of a list. */
  readonly inputs: readonly string[];
  /** Tells this version from any other. It covers the includes and the tables. */
  readonly digest: string;
  /** What looks like a slip in the rules, but for the codes in `allow`. */
  readonly warnings: readonly Diagnostic[];

  private constructor(loaded: Loaded) {
    if (!(loaded instanceof Loaded)) throw refusal("a Base is not made this way", "await Base.fromText or Base.fromFile");
    this.#loaded = loaded;
    ({goals: this.goals, inputs: this.inputs, digest: this.digest, warnings: this.warnings} = loaded.about);
  }

  /**
   * Errors cite `name`. `files` has the includes, tables and pictures, by their paths. In Node, any others are
   * looked for beside `name`.
   */
  static async fromText(
    rules: string | Uint8Array,
    options: {name?: string; files?: Readonly<Record<string, string | Uint8Array | ArrayBuffer>>; allow?: readonly string[]} = {},
  ): Promise<Base> {
    const {name = "<text>", files = {}, allow} = checked(options, "name", "files", "allow");
    return new Base(
      await Loaded.from({allow}, [
        {path: portable(name), content: contentOf(rules, "the rules")},
        ...Object.entries(files).map(([path, content]) => ({
          path: portable(path),
          content: contentOf(content, `the file ${path}`),
        })),
      ]),
    );
  }

  /** Only in Node. `encoding` is only needed for one that is not UTF-8, UTF-16 or Windows-1252. */
  static async fromFile(
    path: string | {href: string},
    options: {encoding?: string; allow?: readonly string[]} = {},
  ): Promise<Base> {
    if (!readFile) throw refusal("there are no files here", "fetch the text, and call Base.fromText");
    return new Base(
      await Loaded.from(
        {...checked(options, "encoding", "allow"), path: portable(text(path instanceof URL ? path.href : path, "the path"))},
        [],
      ),
    );
  }

  /** The goals' values for one case, or with `all` those of every name. In a closed world, unknown counts as no. */
  run(facts?: Facts, options?: {closedWorld?: boolean; all?: boolean}): Record<string, Value> {
    const request = options === undefined ? {facts} : {...checked(options, "closedWorld", "all"), facts};
    return this.#loaded.value<{values: Record<string, Value>}>("run", request).values;
  }

  /**
   * The JSON document of `run`, with `values`, `records` and `digest`. `ignoreUnknown` passes over the keys that the
   * base lacks, and lists them under `ignored`. `inputsOnly` refuses facts about names that rules conclude.
   */
  decide(
    facts: Exclude<Facts, string>,
    options: {closedWorld?: boolean; ignoreUnknown?: boolean; inputsOnly?: boolean} = {},
  ): Result["data"] {
    return this.#loaded.value("decide", {...checked(options, "closedWorld", "ignoreUnknown", "inputsOnly"), facts});
  }

  /** A case to interview, change and explain. */
  session(facts?: Facts, options: {closedWorld?: boolean} = {}): Session {
    const session = new Session(this.#loaded, checked(options, "closedWorld").closedWorld ?? false);
    session.give(facts ?? {});
    return session;
  }

  /** Runs the base's `test` statements. */
  test(options: {closedWorld?: boolean} = {}): Result {
    return this.#loaded.result("test", checked(options, "closedWorld"));
  }
}
