// The open project: its files in the editor, and each edit on its way to the draft and the engine.
import {button, fill, make, part} from "../../page/dom.js";
import type {File} from "../package/engine.js";
import {type Diagnostic, HornbookError, refusal} from "../package/errors.js";
import {Remote, type Source} from "../site/remote.js";
import type {Packed} from "../site/worker.js";
import {Editor, sentenceOf} from "./editor.js";
import {keepDraft, newProject, noteOpened, type Project} from "./projects.js";
import {Views} from "./views.js";

const QUIET_MS = 250; // after a key, before the base is compiled
const GRACE_MS = 750; // for work on an older text to end by itself
const MOST_INSTANCES = 1000000; // as `serve` has it

const pause = (ms: number) => new Promise((resolve) => setTimeout(resolve, ms));
const counted = (count: number, noun: string) => `${count} ${noun}${count === 1 ? "" : "s"}`;

export class Workbench {
  project: Project = {id: "", files: []};
  /** The draft could not be stored. */
  isAtRisk = false;
  readonly editor: Editor;
  readonly views: Views;
  // Two workers, so that colours and completion never wait for a base that runs long.
  readonly parser: Remote;
  private readonly runner: Remote;
  private path = "";
  private sound?: Source; // as it last loaded
  private diagnostics: readonly Diagnostic[] = [];
  private revision = 0;
  private isUnkept = false;

  constructor(
    packed: Packed,
    private readonly onKept: () => void,
  ) {
    this.parser = new Remote(packed);
    this.runner = new Remote(packed);
    this.editor = new Editor(part("editor"), {
      changed: (content) => this.change(this.project.files.map((each) => (each.path === this.path ? {...each, content} : each))),
      ask: (call, members) =>
        this.parser.call(
          call,
          {...members, path: this.path},
          this.project.files.filter(({content}) => typeof content === "string"),
        ),
    });
    this.views = new Views({ask: (call, members) => this.ask(call, members), goTo: (file, line) => this.goTo(file, line)});
    part("stop").onclick = () => this.runner.stop(refusal("you stopped the engine", "an edit starts it again", "limit"));
    let wasBusy = false;
    setInterval(() => {
      part("stop").hidden = !(wasBusy && this.runner.isBusy);
      wasBusy = this.runner.isBusy;
    }, GRACE_MS);
  }

  get shown(): File {
    return this.project.files.find(({path}) => path === this.path) ?? this.project.files[0];
  }

  open(project: Project): void {
    this.keep();
    this.project = project;
    this.sound = undefined;
    this.diagnostics = [];
    this.isAtRisk = false;
    noteOpened(project.id);
    this.editor.forget();
    this.views.closeBase();
    this.showFile(project.files[0].path);
    this.compile(0);
  }

  change(files: File[]): void {
    this.project = this.project.isExample ? newProject(files) : {...this.project, files};
    noteOpened(this.project.id);
    this.isUnkept = true;
    this.compile(QUIET_MS);
  }

  keep(): void {
    if (!this.isUnkept) return;
    this.isUnkept = false;
    this.isAtRisk = !keepDraft(this.project);
    this.onKept();
  }

  showFile(wanted: string): void {
    this.path = wanted;
    const {path, content} = this.shown;
    this.path = path;
    if (typeof content === "string")
      this.editor.show(path, content, /\.(csv|tsv|json|messages|svg)$/i.test(path) ? "text" : "rules");
    else this.editor.show(path, "This file cannot be edited here. To replace it, use Add a file.", "binary");
    this.editor.mark(this.diagnostics);
    fill(
      part("files"),
      ...this.project.files.map((each) => {
        const tab = button(each.path, "", () => this.goTo(each.path));
        tab.setAttribute("aria-current", String(each.path === path));
        return tab;
      }),
    );
    part("remove-file").hidden = path === this.project.files[0].path;
  }

  /** The base as it is now in the editor, as a page. It rejects with the base's errors. */
  async publish(blank: string): Promise<{site: string; warning: string}> {
    const source = {files: this.project.files, maxInstances: MOST_INSTANCES};
    return JSON.parse(await this.runner.ask(source, "publish", {}, [{path: "", content: blank}]));
  }

  private ask(call: string, members?: object): Promise<string> {
    return this.sound
      ? this.runner.ask(this.sound, call, members)
      : Promise.reject(refusal("the base has not loaded", "mend its errors"));
  }

  private goTo(file = this.path, line?: number, column?: number): void {
    if (file !== this.path) this.showFile(file);
    this.editor.goTo(line, column);
  }

  private async compile(quiet: number): Promise<void> {
    const revision = ++this.revision;
    await pause(quiet);
    if (revision !== this.revision) return;
    this.keep(); // before the engine runs, which may take the whole tab down
    for (let waited = 0; this.runner.isBusy && waited < GRACE_MS; waited += 50) await pause(50);
    if (revision !== this.revision) return;
    if (this.runner.isBusy) this.runner.stop(refusal("the engine was stopped, as the rules have changed", "try again", "limit"));
    part("state").textContent = "Compiling…";
    const source = {files: this.project.files, maxInstances: MOST_INSTANCES};
    try {
      const {warnings} = JSON.parse(await this.runner.load(source));
      if (revision !== this.revision) return;
      this.sound = source;
      this.report(warnings);
      await this.views.showBase();
    } catch (error) {
      if (!(error instanceof HornbookError)) throw error;
      if (revision === this.revision) this.report(error.errors);
    }
  }

  private report(diagnostics: readonly Diagnostic[]): void {
    diagnostics = diagnostics.map((each) =>
      each.message.includes("No such file") ? {...each, hint: "use New file or Add a file"} : each,
    );
    this.diagnostics = diagnostics;
    this.editor.mark(diagnostics);
    const count = (severity: string) => diagnostics.filter((each) => each.severity === severity).length;
    const [errors, warnings] = [count("error"), count("warning")];
    part("state").textContent =
      errors > 0 ? `${counted(errors, "error")}.` : `No errors${warnings > 0 ? `, ${counted(warnings, "warning")}` : ""}.`;
    fill(
      part("problems"),
      ...diagnostics.map((each) =>
        make(
          "li",
          "",
          button(
            `${each.line ? `${each.file}, ${each.cell ?? `line ${each.line}`}: ` : ""}${sentenceOf(each)}`,
            each.severity,
            () => this.goTo(each.file, each.line, each.column),
          ),
        ),
      ),
    );
    part("problems").hidden = diagnostics.length === 0;
    part("outdated").hidden = errors === 0;
    part("outdated").textContent = this.sound
      ? "This shows the rules as they last loaded. Mend the errors to see your changes."
      : "Mend the errors, and the interview starts.";
  }
}
