/** One fault or warning. `text` is all of it, as the command prints it. */
export interface Diagnostic {
  severity: "error" | "warning" | "note";
  code: string;
  message: string;
  hint?: string;
  file?: string;
  /** From 1. */
  line?: number;
  /** From 1, in characters, as is `length`. */
  column?: number;
  length?: number;
  /** In a workbook, such as Rates!B7. */
  cell?: string;
  /** A JSON pointer to the fact that it is about. */
  path?: string;
  /** One edit in the same line that mends it. */
  fix?: {column: number; length: number; text: string};
  text: string;
}

/** Bad input. `message` and `errors` have every fault, and the other members are about the first. */
export class HornbookError extends Error {
  override name = "HornbookError";
  readonly errors: readonly Diagnostic[];
  readonly code: string;
  readonly hint: string | undefined;
  readonly file: string | undefined;
  readonly line: number | undefined;
  readonly column: number | undefined;

  /** @internal */
  constructor(diagnostics: Diagnostic[]) {
    super(diagnostics.map(({text}) => text).join("\n"));
    this.errors = diagnostics.filter(({severity}) => severity === "error");
    ({code: this.code, hint: this.hint, file: this.file, line: this.line, column: this.column} = diagnostics[0]);
  }
}

/** @internal */
export function refusal(message: string, hint: string, code = "bad-input"): HornbookError {
  return new HornbookError([{severity: "error", code, message, hint, text: `${message}; ${hint}`}]);
}

/** @internal */
export const outOfMemory = (): HornbookError =>
  refusal("out of memory", "close other programs, or use a smaller base or case", "limit");

/** Why WebAssembly stopped in the middle of its work. @internal */
export function breakdown(cause: unknown): HornbookError {
  if (/stack|recursion/i.test(String(cause))) {
    return refusal("this goes deeper than JavaScript's stack allows", "nest less, or use the native program", "limit");
  }
  return /memory/i.test(String(cause))
    ? outOfMemory()
    : refusal(`the engine stopped (${cause})`, "load the base again", "internal");
}
