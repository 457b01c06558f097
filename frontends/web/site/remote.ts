// The page's side of a worker that holds the engine. A worker that fails or takes too long is thrown away, and the
// next call starts another.
import script from "built:worker";
import {PATIENCE_MS, Refused, transport} from "../../page/api.js";
import type {File} from "../package/engine.js";
import {type Diagnostic, HornbookError, refusal} from "../package/errors.js";
import type {Order, Outcome, Packed} from "./worker.js";

/** The first file is the base. */
export interface Source {
  files: File[];
  maxInstances: number;
}

// No one at a page can give a flag.
const forPage = (error: Diagnostic): Diagnostic => {
  const mend = (text: string) =>
    text.replace(/(, or )?raise the limit with --max-instances/, (_all, or) => (or ? "" : "try a smaller case"));
  return {...error, hint: error.hint && mend(error.hint), text: mend(error.text)};
};

export class Remote {
  private worker?: Worker;
  private waiting: {resolve(reply: string): void; reject(error: Error): void}[] = [];
  private timer?: number;
  private held?: {source: Source; reply: Promise<string>};

  constructor(private readonly packed: Packed) {}

  get isBusy(): boolean {
    return this.waiting.length > 0;
  }

  call(call: string, members: object = {}, files: File[] = []): Promise<string> {
    return new Promise((resolve, reject) => {
      const worker = (this.worker ??= this.start());
      if (this.waiting.push({resolve, reject}) === 1) this.watch();
      worker.postMessage({request: {...members, call}, files} satisfies Order);
    });
  }

  load(source: Source): Promise<string> {
    if (this.held?.source === source) return this.held.reply;
    const held = (this.held = {source, reply: this.call("load", {maxInstances: source.maxInstances}, source.files)});
    held.reply.catch(() => {
      if (this.held === held) this.held = undefined;
    });
    return held.reply;
  }

  /** A call about a base. The worker takes its orders in turn, so this need not wait for the base to load. */
  async ask(source: Source, call: string, members: object = {}, files: File[] = []): Promise<string> {
    return (await Promise.all([this.load(source), this.call(call, members, files)]))[1];
  }

  stop(why: Error): void {
    this.worker?.terminate();
    this.worker = this.held = undefined;
    clearTimeout(this.timer);
    for (const {reject} of this.waiting.splice(0)) reject(why);
  }

  private start(): Worker {
    const address = URL.createObjectURL(new Blob([script], {type: "text/javascript"}));
    const worker = new Worker(address);
    worker.onerror = ({message}) =>
      this.stop(refusal(`the engine could not run (${message ?? "no worker"})`, "try a newer browser", "internal"));
    worker.onmessage = ({data}: MessageEvent<Outcome>) => {
      URL.revokeObjectURL(address);
      if (worker !== this.worker) return;
      if ("reply" in data) this.waiting.shift()?.resolve(data.reply);
      else if (data.isBroken) this.stop(new HornbookError([...data.errors]));
      else this.waiting.shift()?.reject(new HornbookError(data.errors.map(forPage)));
      this.watch();
    };
    worker.postMessage({packed: this.packed} satisfies Order);
    return worker;
  }

  private watch(): void {
    clearTimeout(this.timer);
    if (!this.isBusy) return;
    this.timer = window.setTimeout(
      () => this.stop(refusal("the engine was stopped after a minute", "look for a rule that never ends", "limit")),
      PATIENCE_MS,
    );
  }
}

/** Leads the page's requests to `ask`, in place of a server. */
export function answerPage(ask: (route: string, request: object) => Promise<string>, picture: (name: string) => string): void {
  const post = (route: string, request: object) =>
    ask(route, request).catch((error) => {
      throw error instanceof HornbookError && error.code === "bad-input" ? new Refused(error.message) : error;
    });
  Object.assign(transport, {post, picture, tellsCauses: true});
}
