// The interview. The server words each screen and keeps nothing; this script lays it out and keeps the answers.
import {post, Refused} from "./api.js";
import {download, fill, make, part, present} from "./dom.js";
import {goalsView, inspectionView} from "./inspect.js";
import {answersView, clashView, letterView} from "./letter.js";
import {questionView, refuse} from "./question.js";
import * as trail from "./trail.js";

/** @typedef {import("./api.js").Screen} Screen */

const DOUBLE_TAP_MS = 350;
const DOUBLE_TAP_PIXELS = 16;

let latest = 0; // A slow reply must not overwrite a newer one.
let screens = 0;
let lastClick = {time: 0, x: 0, y: 0, screen: 0};

/**
 * @param {string} route
 * @param {object} body
 * @param {(reply: string) => void} take
 * @param {boolean} [isFile] whether the body came from the person's own file
 * @returns {Promise<void>}
 */
async function request(route, body, take, isFile) {
  const ticket = ++latest;
  part("stage").setAttribute("aria-busy", "true");
  part("failure").hidden = part("unreadable").hidden = true;
  try {
    const reply = await post(route, body);
    if (ticket === latest) take(reply);
  } catch (error) {
    if (ticket !== latest) return;
    const problem = part(isFile && error instanceof Refused ? "unreadable" : "failure");
    part("retry").onclick = () => request(route, body, take, isFile);
    problem.hidden = false;
    present(problem);
  }
  if (ticket === latest) part("stage").removeAttribute("aria-busy");
}

/**
 * Makes a new step of the trail.
 * @param {{session: string, name?: string, entry?: import("./api.js").Entry}} body
 * @param {boolean} [isFile]
 * @returns {void}
 */
function go(body, isFile) {
  request("screen", body, (reply) => {
    /** @type {Screen} */
    const screen = JSON.parse(reply);
    if (screen.refusal) return refuse(screen.refusal);
    if (body.name && body.entry) trail.remember(body.name, body.entry);
    const name = body.entry ? undefined : body.name;
    trail.advance({session: screen.session, name, clashes: Boolean(screen.clash || (name && trail.current().clashes))});
    show(screen);
  }, isFile);
}

/** @returns {void} */
function showCurrent() {
  request("screen", trail.current(), (reply) => show(JSON.parse(reply)));
}

/**
 * @param {Screen} screen
 * @returns {void}
 */
function show(screen) {
  const {session, question, clash, letter, words} = screen;
  /** @param {string} name */
  const change = (name) => go({session, name});
  ++screens;
  if (question) {
    const entry = (!trail.current().name && trail.entryFor(question.name)) || question.entry;
    fill(part("stage"), ...questionView(question, entry, words, (given) => {
      if (!part("stage").hasAttribute("aria-busy")) go({session, name: question.name, entry: given});
    }));
  }
  if (clash) fill(part("stage"), ...clashView(clash, words, change, () => go({session: trail.soundSession()})));
  if (letter) fill(part("stage"), ...letterView(letter, words, change));
  fill(part("notices"), ...screen.notices.map((notice) => make("p", "notice", notice)));
  fill(part("answers"), answersView(screen.answers, words, change));
  const isEmpty = screen.answers.length === 0;
  part("review").hidden = isEmpty || Boolean(clash);
  part("save").hidden = isEmpty;
  part("save").onclick = () => download(words.saved_as, trail.soundSession());
  part("back").hidden = trail.place() === 0;
  part("restart").hidden = isEmpty && trail.place() === 0 && !trail.entryFor(question ? question.name : "");
  part("print").hidden = !letter;
  showAuthor(screen);
  window.scrollTo(0, 0);
  // An answer that is filled in already must not be sent by a second press of Enter.
  const field = /** @type {HTMLInputElement | null} */ (part("stage").querySelector("input"));
  const isBlank = field && field.type === "text" && !field.value && question && !question.intro;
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
    fill(part("details"), ...inspectionView(JSON.parse(reply), (other) => go({session: other})));
    present(/** @type {HTMLElement} */ (part("details").querySelector("h2")));
  })));
}

/** Nothing of the last screen stays while the next is fetched, or if that fails. @returns {void} */
function clearAndShow() {
  for (const id of ["stage", "notices", "answers", "goals", "details"]) fill(part(id));
  showCurrent();
}

// The second half of a double click or tap may land on the next screen.
for (const type of ["mousedown", "click"]) {
  document.addEventListener(type, (event) => {
    const {detail, timeStamp: time, clientX: x, clientY: y} = /** @type {MouseEvent} */ (event);
    if (detail === 0) return;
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
document.addEventListener("keydown", (event) => {
  if (event.repeat && event.key === "Enter") event.preventDefault();
}, true);

window.addEventListener("popstate", clearAndShow);
window.addEventListener("pageshow", () => {
  trail.refresh();
  clearAndShow();
});
part("back").addEventListener("click", () => history.back());
part("print").addEventListener("click", () => window.print());
part("open").addEventListener("click", () => part("file").click());
part("file").addEventListener("change", async () => {
  const input = /** @type {HTMLInputElement} */ (part("file"));
  const session = input.files && input.files[0] && await input.files[0].text();
  input.value = "";
  if (typeof session === "string") go({session: session.trim() || "?"}, true);
});
part("restart").addEventListener("click", () => {
  trail.forget();
  clearAndShow();
});
