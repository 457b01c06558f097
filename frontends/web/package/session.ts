import {checked, type Loaded, text} from "./loaded.js";
import type {Result} from "./results.js";
import {type Facts, fromJson, type Given, type Value} from "./values.js";

/** The next thing to ask. `why` has a sentence for each rule up to a goal. */
export interface Question {
  name: string;
  type: "yes/no" | "one of" | "number" | "date" | "text" | "list";
  text: string;
  hint: string;
  choices: {value: Value; label: string}[];
  why: string[];
}

export interface SearchOptions {
  /** A multiple of the usual budget. */
  effort?: number;
  /** In seconds. */
  timeLimit?: number;
  /** How many to try in a list that is not given. */
  members?: number;
}

/** One case whose facts change, made by `Base.session`. */
export class Session {
  readonly #base: Loaded;
  readonly #closedWorld: boolean;
  #known = "{}";

  /** @internal */
  constructor(base: Loaded, closedWorld: boolean) {
    this.#base = base;
    this.#closedWorld = closedWorld;
  }

  /** What has been given, in a form that `Base.session` takes back. */
  get facts(): Record<string, Given> {
    return fromJson(this.#known);
  }

  /** Replaces what was known of these names. `null` says "I don't know". A `Conflict` changes nothing. */
  give(facts: Facts): void {
    this.#known = this.#ask("change", {facts});
  }

  /** Takes back what was said of the names, and all that followed from it. */
  retract(...names: string[]): void {
    this.#known = this.#ask("change", {names: names.map((name) => text(name, "a name"))});
  }

  /** The name's value, or `null` while it is unknown. `x = v` and `not x` are true or false. */
  get(name: string): Value {
    return this.#ask("value", {name: text(name, "a name")});
  }

  /** The goals' values, or with `all` those of every name. */
  values(options: {all?: boolean} = {}): Record<string, Value> {
    return this.#base.value<{values: Record<string, Value>}>("session", this.#request("values", checked(options, "all"))).values;
  }

  /** From -1 for false to 1 for true. With no evidence it is 0. */
  certainty(name: string): number {
    return Number(this.#ask("certainty", {name: text(name, "a name")}));
  }

  /** `null` when no answer could settle another goal. */
  nextQuestion(): Question | null {
    return this.#ask("question", {});
  }

  /** The proof of the name's value, or of every decided goal. */
  how(name?: string): Result {
    return this.#explain("how", name === undefined ? {} : {name: text(name, "a name")});
  }

  /** What stops each rule for the name. */
  whyNot(name: string): Result {
    return this.#explain("why-not", {name: text(name, "a name")});
  }

  /** The fewest changes that make a name, or a condition such as `tax <= 5000`, hold. `keep` names may not change. */
  need(condition: string, options: SearchOptions & {keep?: readonly string[]; limit?: number} = {}): Result {
    return this.#explain("need", {
      ...checked(options, "keep", "limit", "effort", "timeLimit", "members"),
      name: text(condition, "the condition"),
    });
  }

  /** The letter for the person whom the case is about. With `instead: false`, it does not look for what would help. */
  report(options: {instead?: boolean} = {}): Result {
    return this.#explain("report", checked(options, "instead"));
  }

  #request(kind: string, members: object): object {
    return {...members, kind, known: this.#known, closedWorld: this.#closedWorld};
  }

  #ask<T>(kind: string, members: object): T {
    return this.#base.value<{found: T}>("session", this.#request(kind, members)).found;
  }

  #explain(kind: string, members: object): Result {
    return this.#base.result("explain", this.#request(kind, members));
  }
}
