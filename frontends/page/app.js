// The interview. The engine words each screen and keeps nothing; this script lays it out and keeps the answers.
import {Refused, transport} from "./api.js";
import {download, fill, make, part, present} from "./dom.js";
import {goalsView, inspectionView} from "./inspect.js";
import {answersView, clashView, letterView} from "./letter.js";
import {refuse, sheetView} from "./question.js";
import * as visit from "./visit.js";

/** @typedef {import("./api.js").Screen} Screen */
/**
 * @typedef {{session?: string, later?: string[], name?: string, back?: number, opened?: boolean,
 *            entries?: import("./api.js").Entry[], confirmed?: boolean, isQuiet?: boolean}} Move
 */

const DOUBLE_TAP_MS = 350;
const DOUBLE_TAP_PIXELS = 16;
const SLOW_MS = 2000;

let latest = 0; // A slow reply must not overwrite a newer one.
let screens = 0;
let stepsUnderWay = 0; // back
let toConfirm = ""; // an entry whose reading has been shown
let lastClick = {time: 0, x: 0, y: 0, screen: 0};

/**
 * @param {string} route
 * @param {Move & {view?: string}} body
 * @param {(reply: string) => void} take
 * @returns {Promise<void>}
 */
async function request(route, body, take) {
  const ticket = ++latest;
  part("stage").setAttribute("aria-busy", "true");
  part("failure").hidden = part("unreadable").hidden = true;
  const slow = setTimeout(() => { part("waiting").hidden = ticket !== latest; }, SLOW_MS);
  try {
    const reply = await transport.post(route, body);
    if (ticket === latest) take(reply);
  } catch (error) {
    if (ticket !== latest) return;
    if (error instanceof Refused && body.view) return showCurrent(); // The base has been edited.
    const problem = part(body.opened && error instanceof Refused ? "unreadable" : "failure");
    const form = body.entries && !body.entries.some((entry) => entry.unknown) && part("stage").querySelector("form");
    part("retry").onclick = () => (form ? form.requestSubmit() : request(route, body, take));
    fill(part("cause"), transport.tellsCauses && error instanceof Error && error.message);
    problem.hidden = false;
    if (!body.isQuiet) present(problem);
  } finally {
    clearTimeout(slow);
  }
  if (ticket !== latest) return;
  stepsUnderWay = 0;
  part("waiting").hidden = true;
  part("stage").removeAttribute("aria-busy");
}

/**
 * Every change of the visit comes through here.
 * @param {Move} move
 * @param {boolean} [isNewScreen] in the browser's history
 * @returns {void}
 */
export function go(move, isNewScreen = true) {
  const {session, later, tried, changed} = visit.current();
  request("screen", {session: tried || session, later, ...move}, (reply) => {
    /** @type {Screen} */
    const screen = JSON.parse(reply);
    toConfirm = screen.confirm ? JSON.stringify(move.entries) : "";
    if (screen.refusal) return refuse(screen.refusal, screen.refused || 0);
    if (move.opened) visit.forget();
    const isChanging = Boolean(screen.sheet && move.name);
    const clashes = screen.clash ? !move.opened && screen.session !== session : Boolean(tried && isChanging && !move.session);
    const answered = move.entries && move.entries[0].name;
    const wasOutOfTurn = answered && answered === visit.current().name && !later.includes(answered);
    visit.update({
      session: clashes ? session : screen.session,
      tried: clashes ? screen.session : undefined,
      later: screen.later,
      name: screen.sheet && (isChanging || move.back) ? screen.sheet.questions[0].name : undefined,
      changed: wasOutOfTurn ? answered : (isNewScreen || move.session ? undefined : changed),
    }, isNewScreen);
    show(screen);
    if (!move.isQuiet) presentStage(screen);
    part("page").dispatchEvent(new CustomEvent("screen", {detail: screen}));
  });
}

/**
 * @param {boolean} [isQuiet] The focus stays where it is.
 * @returns {void}
 */
export function showCurrent(isQuiet = false) {
  go({name: visit.current().name, isQuiet}, false);
}

/**
 * Out of a contradiction or a change, or else to an earlier question. No answer is lost by it.
 * @param {number} steps
 * @returns {void}
 */
function goBack(steps) {
  const {session, later, name, tried, changed} = visit.current();
  const isAside = tried || changed || (name && !later.includes(name));
  stepsUnderWay += steps;
  const back = stepsUnderWay - (isAside ? 1 : 0);
  go(back > 0 ? {session, back} : {session, name: tried ? undefined : changed}, false);
}

/**
 * @param {Screen} screen
 * @returns {void}
 */
function show(screen) {
  const {sheet, clash, letter, words} = screen;
  const {session, later, tried} = visit.current();
  /** @param {string} name */
  const change = (name) => go({name});
  ++screens;
  if (sheet) {
    fill(part("stage"), ...sheetView(sheet, words, (entries) => {
      if (!part("stage").hasAttribute("aria-busy")) go({entries, confirmed: JSON.stringify(entries) === toConfirm});
    }));
  }
  if (clash) fill(part("stage"), ...clashView(clash, words, change, tried ? () => go({session}) : undefined));
  if (letter) fill(part("stage"), ...letterView(letter, words, change));
  fill(part("notices"), screen.error && make("pre", "problem", screen.error),
    ...screen.notices.map((notice) => make("p", "notice", notice)));
  fill(part("answers"), answersView(screen.answers, words, change));
  const isEmpty = screen.answers.length === 0;
  part("review").hidden = isEmpty || Boolean(clash);
  part("back").hidden = isEmpty && !tried;
  part("save").hidden = part("restart").hidden = isEmpty && later.length === 0;
  part("save").onclick = () => download(words.saved_as, session);
  part("restart").onclick = () => {
    if (!window.confirm(words.restart_sure)) return;
    visit.forget();
    clear();
    showCurrent();
  };
  part("print").hidden = !letter;
  showAuthor(screen);
}

/**
 * @param {Screen} screen
 * @returns {void}
 */
function presentStage({sheet}) {
  window.scrollTo(0, 0);
  // An answer that is filled in already must not be sent by a second press of Enter.
  const field = /** @type {HTMLInputElement | null} */ (part("stage").querySelector("input"));
  const isBlank = field && field.type === "text" && !field.value && sheet && !sheet.intro && !sheet.section;
  present(isBlank ? field : /** @type {HTMLElement} */ (part("stage").querySelector("h2")));
}

/**
 * @param {Screen} screen
 * @returns {void}
 */
function showAuthor({author, session}) {
  part("author").hidden = !author;
  fill(part("details"));
  if (!author) return fill(part("goals"));
  fill(part("author-heading"), author.heading);
  fill(part("goals"), ...goalsView(author, (view, name) => request("inspect", {session, view, name}, (reply) => {
    if (view === "json") return download("explanation.json", reply);
    fill(part("details"), ...inspectionView(JSON.parse(reply), (other) => go({session: other, later: []})));
    present(/** @type {HTMLElement} */ (part("details").querySelector("h2")));
  })));
}

/** Nothing of the last screen stays while the next is fetched, or if that fails. @returns {void} */
export function clear() {
  for (const id of ["stage", "notices", "answers", "goals", "details"]) fill(part(id));
}

// The second half of a double click or tap may land on the next screen.
for (const type of ["mousedown", "click"]) {
  part("page").addEventListener(type, (event) => {
    const {detail, timeStamp: time, clientX: x, clientY: y} = /** @type {MouseEvent} */ (event);
    if (detail === 0 || event.target === part("back")) return;
    const isNear = time - lastClick.time < DOUBLE_TAP_MS && Math.hypot(x - lastClick.x, y - lastClick.y) < DOUBLE_TAP_PIXELS;
    const isTap = /** @type {PointerEvent} */ (event).pointerType === "touch" && isNear;
    const isOnButton = event.target instanceof Element && event.target.closest("button");
    if ((detail > 1 || isTap) && (lastClick.screen !== screens || isOnButton)) {
      event.preventDefault();
      event.stopPropagation();
    } else if (type === "click") {
      lastClick = {time, x, y, screen: screens};
    }
  }, true);
}
part("page").addEventListener("keydown", (event) => {
  if (event.repeat && event.key === "Enter") event.preventDefault();
}, true);

window.addEventListener("popstate", () => {
  const steps = visit.stepsBack();
  clear();
  if (steps > 0) return goBack(steps);
  const {later, name} = visit.current();
  go(steps < 0 ? {later: later.filter((each) => each !== name)} : {name}, false);
});
window.addEventListener("pageshow", () => {
  visit.resume();
  clear();
  showCurrent(window.parent !== window); // A frame must not pull its host down to itself.
});
part("back").addEventListener("click", () => goBack(1));
part("print").addEventListener("click", () => window.print());
part("open").addEventListener("click", () => part("file").click());
part("file").addEventListener("change", async () => {
  const input = /** @type {HTMLInputElement} */ (part("file"));
  const session = input.files && input.files[0] && await input.files[0].text();
  input.value = "";
  if (typeof session === "string") go({session: session.trim() || "?", later: [], opened: true});
});
