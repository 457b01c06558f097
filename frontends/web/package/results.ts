import {HornbookError} from "./errors.js";
import {fromJson} from "./values.js";

/** An explanation, a letter or the outcome of a search. */
export class Result {
  /** Whether the command would exit with 0. */
  readonly ok: boolean;
  /** What the command prints. */
  readonly text: string;
  /** What it prints with `--format json`. */
  readonly json: string;
  #page: (() => string) | string;

  /** @internal */
  constructor(reply: string, page: () => string = () => "") {
    ({ok: this.ok, text: this.text, json: this.json} = JSON.parse(reply));
    this.#page = page;
  }

  /** The JSON, parsed. A number of more than 15 digits is a text. */
  // eslint-disable-next-line @typescript-eslint/no-explicit-any -- each kind has a schema of its own
  get data(): Record<string, any> {
    return fromJson(this.json);
  }

  /** A whole page. */
  get html(): string {
    if (typeof this.#page !== "string") this.#page = this.#page();
    return (
      this.#page ||
      `<!DOCTYPE html>\n<meta charset="utf-8">\n<pre>${this.text.replace(/&/g, "&amp;").replace(/</g, "&lt;")}</pre>\n`
    );
  }

  toString(): string {
    return this.text;
  }
}

/** The facts contradict each other or the rules. */
export class Conflict extends HornbookError {
  override name = "Conflict";
  readonly explanation: Result;

  /** @internal */
  constructor(explanation: Result) {
    super([{severity: "error", code: "conflict", message: explanation.data.conflict.message, text: explanation.text.trimEnd()}]);
    this.explanation = explanation;
  }
}
