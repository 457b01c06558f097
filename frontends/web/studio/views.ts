// The right side: the interview, which is the page itself, and three views of its answers and of the tests.
import type {Author, Screen} from "../../page/api.js";
import {clear, go, showCurrent} from "../../page/app.js";
import {button, type Child, fill, make, part} from "../../page/dom.js";
import {goalsView, inspectionView} from "../../page/inspect.js";
import {letterView} from "../../page/letter.js";
import * as visit from "../../page/visit.js";
import {answerPage} from "../site/remote.js";

export interface Host {
  /** A call about the base as it last loaded. */
  ask(call: string, members?: object): Promise<string>;
  goTo(file: string, line: number): void;
}

interface Test {
  name: string;
  file: string;
  line: number;
  failures: string[];
  explanation: string;
  session: string;
}

const TABS = ["interview", "letter", "derivation", "tests", "tutorial"] as const;
type Tab = (typeof TABS)[number];

/** The page's texts such as {{page.back}}, which change with the base's language. */
function placesOfWords(): [Node, string][] {
  const places: [Node, string][] = [];
  for (const element of part("interview").querySelectorAll("*")) {
    for (const node of [...element.childNodes, ...element.attributes]) {
      const key = /^\{\{(.+)\}\}$/.exec(node.nodeValue ?? "")?.[1];
      if (key) places.push([node, key]);
    }
  }
  return places;
}

export class Views {
  private readonly places = placesOfWords();
  private tab: Tab = "interview";
  private screen?: Screen;
  private pictures: Record<string, string> = {};
  private inspected?: {view: string; name?: string};
  private latest = 0; // A slow reply must not overwrite a newer one.
  private hasBase = false;

  constructor(private readonly host: Host) {
    answerPage(
      (route, request) =>
        this.hasBase ? host.ask(route, {...request, author: true, readsEnglish: true}) : new Promise(() => undefined),
      (name) => this.pictures[name],
    );
    part("page").addEventListener("screen", (event) => {
      this.screen = (event as CustomEvent<Screen>).detail;
      if (part("page").contains(document.activeElement)) part("interview").scrollTop = 0;
      if (this.tab !== "tests") this.refresh();
    });
    for (const tab of TABS) part(`tab-${tab}`).onclick = () => this.select(tab);
    part("views").onkeydown = ({key}) => {
      const step = {ArrowRight: 1, ArrowLeft: TABS.length - 1}[key];
      if (step) this.select(TABS[(TABS.indexOf(this.tab) + step) % TABS.length]).focus();
    };
    this.closeBase();
    this.select("interview");
  }

  /** Another base is on its way, and must not get this one's answers. */
  closeBase(): void {
    if (this.screen) visit.forget();
    this.hasBase = false;
    this.screen = this.inspected = undefined;
    ++this.latest;
    clear();
    part("page").hidden = part("title").hidden = true;
    for (const tab of ["letter", "derivation", "tests"]) fill(part(tab));
  }

  async showBase(): Promise<void> {
    const {words, pictures, language} = JSON.parse(await this.host.ask("page", {words: this.places.map(([, key]) => key)}));
    for (const [node, key] of this.places) node.nodeValue = words[key];
    this.pictures = pictures;
    this.hasBase = true;
    part("interview").lang = part("letter").lang = language;
    part("page").hidden = part("title").hidden = false;
    showCurrent(true);
    if (this.tab === "tests") this.refresh();
  }

  select(chosen: Tab): HTMLElement {
    this.tab = chosen;
    for (const tab of TABS) {
      part(tab).hidden = tab !== chosen;
      part(`tab-${tab}`).setAttribute("aria-selected", String(tab === chosen));
      part(`tab-${tab}`).tabIndex = tab === chosen ? 0 : -1;
    }
    this.refresh();
    return part(`tab-${chosen}`);
  }

  private async refresh(): Promise<void> {
    const {tab, screen} = this;
    const ticket = ++this.latest;
    if (!this.hasBase || tab === "interview" || tab === "tutorial") return;
    let content: Child[];
    try {
      if (tab === "tests") content = await this.tests();
      else if (!screen) content = [make("p", "", "The interview has not begun.")];
      else if (!screen.author || screen.clash)
        content = [make("p", "", "The answers contradict one another. The interview shows which.")];
      else content = await (tab === "letter" ? this.letter(screen) : this.derivation(screen, screen.author));
    } catch (error) {
      content = [make("pre", "problem", error instanceof Error && error.message)];
    }
    if (ticket !== this.latest) return;
    const hadFocus = part(tab).contains(document.activeElement);
    fill(part(tab), ...content);
    if (hadFocus) part(tab).focus({preventScroll: true});
  }

  private async letter({session, words, sheet}: Screen): Promise<Child[]> {
    const {letter} = JSON.parse(await this.host.ask("letter", {session}));
    const note = Object.assign(
      make("p", "notice", "This is the letter for the answers so far. The interview has more questions."),
      {lang: "en"},
    );
    return [
      sheet && note,
      ...letterView(letter, words, (name) => {
        this.select("interview");
        go({name});
      }),
    ];
  }

  private async derivation({session}: Screen, author: Author): Promise<Child[]> {
    const {goals} = author;
    const stillApplies = goals.some(({name, views}) => name === this.inspected?.name && views[this.inspected.view]);
    const first = goals.find(({views}) => views.how) ?? goals.at(0);
    const shown = stillApplies ? this.inspected : first && {view: Object.keys(first.views)[0], name: first.name};
    if (!shown) return [make("p", "", "The base concludes nothing yet.")];
    const inspection = JSON.parse(await this.host.ask("inspect", {session, ...shown}));
    const [list] = goalsView(author, (view, name) => {
      this.inspected = {view, name};
      this.refresh().then(() => part("derivation").querySelector("h2")?.scrollIntoView({block: "nearest"}));
    });
    return [list, ...inspectionView(inspection, (other) => go({session: other, later: []}))];
  }

  private async tests(): Promise<Child[]> {
    const {summary, tests}: {summary: string; tests: Test[]} = JSON.parse(await this.host.ask("tests"));
    const view = ({name, file, line, failures, explanation, session}: Test) =>
      make(
        "div",
        `paragraph ${failures.length > 0 ? "no" : "yes"}`,
        make("h3", "", `${failures.length > 0 ? "Fails" : "Passes"}: ${name}`),
        ...failures.map((each) => make("p", "", each)),
        make("pre", "", explanation),
        make(
          "div",
          "controls",
          button("Show in the rules", "link", () => this.host.goTo(file, line), name),
          button(
            "Use these answers",
            "link",
            () => {
              this.select("letter").focus();
              go({session, later: [], isQuiet: true});
            },
            name,
          ),
        ),
      );
    return [
      make("h2", "", summary),
      ...tests.sort((a, b) => Math.sign(b.failures.length) - Math.sign(a.failures.length)).map(view),
    ];
  }
}
