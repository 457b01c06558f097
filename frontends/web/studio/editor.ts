// CodeMirror, with the engine's colours, completions and diagnostics. It knows nothing of the language itself.
import {acceptCompletion, autocompletion, type CompletionContext, type CompletionResult} from "@codemirror/autocomplete";
import {defaultKeymap, history, historyKeymap} from "@codemirror/commands";
import {type Diagnostic as Mark, lintGutter, setDiagnostics} from "@codemirror/lint";
import {searchKeymap} from "@codemirror/search";
import {EditorState, StateEffect, StateField, type Text} from "@codemirror/state";
import {Decoration, type DecorationSet, EditorView, keymap, lineNumbers} from "@codemirror/view";
import type {Diagnostic} from "../package/errors.js";

export interface Host {
  changed(text: string): void;
  /** A call about the file that is shown. */
  ask(call: string, members?: object): Promise<string>;
}

const recoloured = StateEffect.define<DecorationSet>();

// Until new colours come, the old ones move with the text.
const colours = StateField.define<DecorationSet>({
  create: () => Decoration.none,
  update: (old, {effects, changes}) => effects.find((each) => each.is(recoloured))?.value ?? old.map(changes),
  provide: (field) => EditorView.decorations.from(field),
});

// The engine counts characters, and JavaScript halves of some.
function rangeIn(text: Text, line = 1, column = 1, length = 0): {from: number; to: number} {
  const {from, text: whole} = text.line(Math.min(line, text.lines));
  const offset = (characters: number) => from + [...whole].slice(0, Math.max(characters, 0)).join("").length;
  return {from: offset(column - 1), to: offset(column - 1 + length)};
}

export const sentenceOf = ({message, hint}: Diagnostic): string => (hint ? `${message}; ${hint}` : message);

export class Editor {
  private readonly view: EditorView;
  private readonly states = new Map<string, EditorState>(); // so that each file keeps its cursor and its undo
  private path = "";
  private hasRules = false;
  private isColouring = false;

  constructor(
    parent: HTMLElement,
    private readonly host: Host,
  ) {
    this.view = new EditorView({parent});
    this.view.scrollDOM.tabIndex = -1;
  }

  forget(): void {
    this.states.clear();
    this.path = "";
  }

  show(path: string, text: string, kind: "rules" | "text" | "binary"): void {
    if (this.path) this.states.set(this.path, this.view.state);
    this.path = path;
    this.hasRules = kind === "rules";
    const kept = this.states.get(path);
    this.view.setState(
      kept?.doc.toString() === text
        ? kept
        : EditorState.create({
            doc: text,
            extensions: [
              lineNumbers(),
              lintGutter(),
              this.hasRules ? EditorView.lineWrapping : [],
              EditorView.scrollMargins.of(() => ({bottom: 80})), // The list of errors may yet take that much.
              history(),
              colours,
              EditorState.readOnly.of(kind === "binary"),
              keymap.of([{key: "Tab", run: acceptCompletion}, ...defaultKeymap, ...historyKeymap, ...searchKeymap]),
              this.hasRules
                ? autocompletion({override: [(context) => this.complete(context)], icons: false, selectOnOpen: false})
                : [],
              EditorView.contentAttributes.of({"aria-label": path, tabindex: "0"}),
              EditorView.updateListener.of(({docChanged, state}) => {
                if (!docChanged) return;
                this.host.changed(state.doc.toString());
                this.colour();
              }),
            ],
          }),
    );
    this.colour();
  }

  mark(diagnostics: readonly Diagnostic[]): void {
    const {doc} = this.view.state;
    const marks = diagnostics
      .filter(({file, line}) => file === this.path && line)
      .map((each): Mark => {
        const {severity, line, column, length, fix} = each;
        const range = rangeIn(doc, line, column, length);
        const apply = (view: EditorView) => {
          if (fix && view.state.doc === doc)
            view.dispatch({changes: {...rangeIn(doc, line, fix.column, fix.length), insert: fix.text}});
        };
        return {
          ...range,
          severity: severity === "note" ? "info" : severity,
          message: sentenceOf(each),
          actions: fix && [{name: "Mend", apply}],
        };
      });
    this.view.dispatch(setDiagnostics(this.view.state, marks));
  }

  goTo(line?: number, column?: number): void {
    this.view.dispatch({selection: {anchor: rangeIn(this.view.state.doc, line, column).from}, scrollIntoView: true});
    this.view.focus();
  }

  async format(): Promise<void> {
    const {doc, selection} = this.view.state;
    if (!this.hasRules) return;
    const {text} = JSON.parse(await this.host.ask("format", {text: doc.toString()}));
    if (this.view.state.doc !== doc || text === doc.toString()) return;
    this.view.dispatch({changes: {from: 0, to: doc.length, insert: text}});
    this.goTo(doc.lineAt(selection.main.head).number);
  }

  // One request at a time, so that quick typing does not pile them up.
  private async colour(): Promise<void> {
    if (this.isColouring || !this.hasRules) return;
    this.isColouring = true;
    const {doc} = this.view.state;
    const words: [number, number, string][] = JSON.parse(await this.host.ask("colour").catch(() => "[]"));
    this.isColouring = false;
    if (this.view.state.doc !== doc) return this.colour();
    const marks = words
      .filter(([, to]) => to <= doc.length)
      .map(([from, to, kind]) => Decoration.mark({class: `is-${kind}`}).range(from, to));
    for (let number = 1; number <= doc.lines; ++number) {
      const {from, text} = doc.line(number);
      if (text.trimStart().startsWith("|")) marks.push(Decoration.line({class: "is-row"}).range(from)); // It is not to wrap.
    }
    this.view.dispatch({effects: recoloured.of(Decoration.set(marks, true))});
  }

  private async complete(context: CompletionContext): Promise<CompletionResult | null> {
    if (!context.explicit && !context.matchBefore(/[\p{L}_{]$/u)) return null;
    const bytes = new TextEncoder().encode(context.state.sliceDoc(0, context.pos)).length;
    return JSON.parse(await this.host.ask("complete", {bytes}).catch(() => "null"));
  }
}
