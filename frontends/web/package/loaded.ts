// A base inside the engine, and what every call about it shares.
import {readFile, readModule} from "built:host";
import reader from "built:reader";
import {Contradicted, Engine, type File} from "./engine.js";
import {type Diagnostic, refusal} from "./errors.js";
import {instantiate} from "./module.js";
import {Conflict, Result} from "./results.js";
import {fromJson, toJson} from "./values.js";

let code: Promise<WebAssembly.Module> | undefined;
let givenReader: BufferSource | WebAssembly.Module | undefined;
let shared: Promise<Engine> | undefined;

const compiled = async (wasm: BufferSource | WebAssembly.Module) =>
  wasm instanceof WebAssembly.Module ? wasm : WebAssembly.compile(wasm);

export function useCode(engine: BufferSource | WebAssembly.Module, reader?: BufferSource | WebAssembly.Module): void {
  code = compiled(engine);
  givenReader = reader;
}

async function startEngine(): Promise<Engine> {
  const startReader = async () => instantiate(reader, await compiled(givenReader ?? (await readModule("workbook"))));
  try {
    return await Engine.start(await (code ??= readModule("hornbook").then(compiled)), {readFile, startReader});
  } catch (error) {
    code = shared = undefined; // The network may be back next time.
    throw error;
  }
}

async function sharedEngine(): Promise<Engine> {
  const started = (shared ??= startEngine());
  if (!(await started).isBroken) return started;
  if (shared === started) shared = undefined;
  return sharedEngine();
}

const unused = new FinalizationRegistry<{engine: Engine; base: number}>(({engine, base}) => {
  if (!engine.isBroken) engine.call({call: "drop", base});
});

export class Loaded {
  readonly number: number;
  readonly about: {base: number; goals: string[]; inputs: string[]; digest: string; warnings: Diagnostic[]};

  private constructor(
    private readonly engine: Engine,
    reply: string,
  ) {
    this.about = JSON.parse(reply);
    this.number = this.about.base;
    unused.register(this, {engine, base: this.number});
  }

  static async from(request: object, files: File[]): Promise<Loaded> {
    const engine = await sharedEngine();
    return new Loaded(engine, await engine.load({...request, call: "load", forManyCases: true}, files));
  }

  value<T>(call: string, request: object): T {
    return fromJson(this.send(call, toJson(request)));
  }

  result(call: string, request: object): Result {
    const members = toJson(request); // now, as the caller's objects may have changed when the page is wanted
    return new Result(this.send(call, members), () => JSON.parse(this.send(call, members, '"html":true,')).html);
  }

  private send(call: string, members: string, more = ""): string {
    try {
      return this.engine.send(`{"call":"${call}",${more}"base":${this.number}${members === "{}" ? "" : ","}${members.slice(1)}`);
    } catch (error) {
      throw error instanceof Contradicted ? new Conflict(new Result(error.reply)) : error;
    }
  }
}

const isText = (value: unknown) => typeof value === "string";
const isTexts = (value: unknown) => Array.isArray(value) && value.every(isText);
const isObject = (value: unknown) => typeof value === "object";
const count = (most: number): Kind => [
  `a whole number from 1 to ${most}`,
  (value) => Number.isInteger(value) && Number(value) >= 1 && Number(value) <= most,
];
const flag: Kind = ["true or false", (value) => typeof value === "boolean"];
const texts: Kind = ["an array of texts", isTexts];

type Kind = [string, (value: unknown) => boolean];

const KINDS = {
  all: flag,
  allow: texts,
  closedWorld: flag,
  effort: count(1000000),
  encoding: ["a text", isText],
  files: ["an object with a member for each path", isObject],
  ignoreUnknown: flag,
  inputsOnly: flag,
  instead: flag,
  keep: texts,
  limit: count(1000000),
  members: count(1000),
  name: ["a text", isText],
  timeLimit: ["the seconds, above 0", (value) => typeof value === "number" && value > 0 && value <= 1e8],
} satisfies Record<string, Kind>;

/** Plain JavaScript has no compiler to catch a misspelt option, which would otherwise pass in silence. */
export function checked<Options extends object>(options: Options, ...known: (keyof typeof KINDS)[]): Options {
  if (typeof options !== "object" || options === null)
    throw refusal("the options must be an object", `its members are ${known.join(", ")}`);
  for (const [name, value] of Object.entries(options)) {
    const own = known.find((each) => each === name);
    if (!own) throw refusal(`there is no option \`${name}\` here`, `the options are ${known.join(", ")}`);
    if (value !== undefined && (value === null || !KINDS[own][1](value)))
      throw refusal(`\`${name}\` cannot be ${String(value)}`, `give ${KINDS[own][0]}`);
  }
  return options;
}

export function text(value: unknown, what: string): string {
  if (typeof value !== "string") throw refusal(`${what} must be a string`, `its type is ${typeof value}`);
  return value;
}
