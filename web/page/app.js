// The interview. The answers live in the browser's history, so Reload and Back keep them and the server keeps nothing.
import {fetchBase, fetchReply, fetchText} from "./api.js";
import {badge, button, fill, fold, make, part, valueText} from "./dom.js";
import {howView, needView, stepTree, whyNotView} from "./explain.js";
import {questionView} from "./question.js";

/** @typedef {import("./api.js").Answers} Answers */
/** @typedef {import("./api.js").Reply} Reply */
/** @typedef {import("./dom.js").Child} Child */

const MOST_GOALS = 200;
const FEW_GOALS = 6;

/** @type {import("./api.js").Base} */
let base = {title: "", uncertain: false, questions: [], goals: []};
let latest = 0; // A slow reply must not overwrite a newer one.

/** @returns {Answers} */
const answers = () => (history.state && history.state.answers) || [];
/** @param {string} name */
const questionFor = (name) => base.questions.find((question) => question.name === name);
/** @param {string} name */
const goalFor = (name) => base.goals.find((goal) => goal.name === name) || {name};
/** @param {string} name */
const wording = (name) => (questionFor(name) || {text: name}).text;

/**
 * @param {Answers} given
 * @param {Answers} changes
 * @returns {Answers}
 */
const merged = (given, changes) => [...new Map([...given, ...changes])];

/**
 * @template T
 * @param {Promise<T>} request
 * @param {(reply: T) => void} show
 * @returns {void}
 */
function whenReady(request, show) {
  const ticket = ++latest;
  request.then((reply) => {
    if (ticket !== latest) return;
    part("problem").hidden = true;
    show(reply);
  }).catch((error) => {
    part("problem").hidden = false;
    fill(part("problem"), error.message);
  });
}

/**
 * @param {HTMLElement} panel
 * @param {...Child} children
 * @returns {void}
 */
function present(panel, ...children) {
  fill(panel, ...children);
  panel.hidden = false;
  const start = /** @type {HTMLElement} */ (panel.querySelector("input.number") || panel.querySelector("h3, h2"));
  if (start.tagName !== "INPUT") start.tabIndex = -1;
  start.focus();
}

/**
 * @param {Answers} given
 * @param {boolean} isNew whether it becomes a step in the history
 * @returns {void}
 */
function go(given, isNew) {
  whenReady(fetchReply("next", given), (reply) => {
    part("details").hidden = true;
    if (reply.kind === "conflict") {
      showAnswers(undefined);
      showConflict(given, reply);
      return;
    }
    const before = answers();
    if (isNew) history.pushState({answers: given}, "");
    showGoals(reply);
    showAnswers(reply);
    showReading(isNew ? given.filter(([name, typed]) => new Map(before).get(name) !== typed) : [], reply);
    if (reply.question) ask(reply.question, `Question ${given.length + 1}`, given);
    else showVerdict(reply);
  });
}

/**
 * @param {import("./api.js").Question} question
 * @param {string} heading
 * @param {Answers} given
 * @returns {void}
 */
function ask(question, heading, given) {
  present(part("stage"), make("p", "eyebrow", heading),
    ...questionView(question, base.uncertain, (answer) => go(merged(given, [[question.name, answer]]), true)),
    !question.why && make("div", "controls", button("Cancel", "quiet", () => go(answers(), false))));
}

/**
 * @param {Answers} tried
 * @param {Reply} reply
 * @returns {void}
 */
function showConflict(tried, reply) {
  const assumed = reply.steps.filter((step) => step.by === "assumed");
  /** @type {Answers} */
  const blamed = [...Object.entries(reply.conflict.facts), ...assumed.map((step) => /** @type {[string, import("./api.js").Value]} */ ([step.name, step.value]))];
  const rows = blamed.map(([name, value]) => make("li", "row", make("span", "", wording(name)), badge(value), button("Change", "quiet", () => {
    const question = questionFor(name);
    if (question) ask(question, "Change an answer", tried);
    else go(tried.filter(([other]) => other !== name), true);
  }, wording(name))));
  const rule = reply.conflict.rule;
  present(part("stage"), make("p", "eyebrow", "A contradiction"),
    make("h3", "", rows.length > 0 ? "These answers cannot all be true" : "The rules contradict one another"),
    make("p", "soft", (rule && rule.because) || reply.conflict.message), make("ul", "", ...rows),
    rows.length > 0 && make("div", "controls", button("Keep my earlier answers", "", () => go(answers(), false))),
    fold("fold", ["How they clash"], () => reply.conflict.from.map((id) => stepTree(reply.steps, id, 0)), false));
}

/**
 * @param {Reply} reply
 * @returns {void}
 */
function showVerdict(reply) {
  const holding = Object.entries(reply.values).filter(([, value]) => value !== null && value !== false);
  const likely = Object.entries(reply.certainty || {});
  const open = Object.keys(reply.values).filter((name) => reply.values[name] === null && !(reply.ruled_out || []).includes(name));
  const cards = holding.slice(0, MOST_GOALS).map(([name, value]) => {
    const goal = goalFor(name);
    return make("div", "verdict", make("strong", "", (goal.means || name) + (value === true ? "" : `: ${valueText(value)}`)),
      goal.advice && make("p", "", goal.advice), make("div", "links", button("Show why", "quiet", () => explain("how", name), goal.means || name)));
  });
  const none = open.length > 0 ? "Nothing can be concluded from what is known" : "Your answers rule out every goal";
  present(part("stage"), make("p", "eyebrow", "The verdict"),
    make("h3", "", cards.length + likely.length > 0 ? "Here is what follows" : none), ...cards,
    make("ul", "", ...likely.map(([name, certainty]) => make("li", "row", make("span", "", name),
      badge(null, `certainty ${certainty.toFixed(3)}`), button("Show why", "quiet", () => explain("how", name), name)))),
    open.length > 0 && likely.length === 0 && make("p", "soft", `${open.length} still open. “Why not?” under each goal shows what is missing.`),
    ...(reply.notes || []).map((note) => make("p", "", note)),
    make("div", "controls", button("Download as JSON", "", download)));
}

/** @returns {void} */
function download() {
  whenReady(fetchText("how", answers()), (text) => {
    const href = URL.createObjectURL(new Blob([text], {type: "application/json"}));
    Object.assign(make("a", ""), {href, download: "explanation.json"}).click();
    setTimeout(() => URL.revokeObjectURL(href), 60000);
  });
}

/**
 * @param {"how" | "why-not" | "need"} route
 * @param {string} name
 * @returns {void}
 */
function explain(route, name) {
  const views = {how: howView, "why-not": whyNotView,
    need: (/** @type {Reply} */ reply) => needView(reply, wording, (changes) => go(merged(answers(), changes), true))};
  const headings = {how: "Why", "why-not": "Why not", need: "What it would take"};
  whenReady(fetchReply(route, answers(), name), (reply) =>
    present(part("details"), make("h2", "", `${headings[route]}: ${goalFor(name).means || name}`), ...views[route](reply)));
}

/**
 * @param {Reply} reply
 * @returns {void}
 */
function showGoals(reply) {
  /** @param {string} name */
  const valueOf = (name) => ((reply.ruled_out || []).includes(name) ? false : reply.values[name]);
  /** @param {string} name */
  const row = (name) => {
    const value = valueOf(name);
    const label = goalFor(name).means || name;
    const links = value === null || value === false
      ? [button("Why not?", "quiet", () => explain("why-not", name), label), button("What would it take?", "quiet", () => explain("need", name), label)]
      : [button("Why?", "quiet", () => explain("how", name), label)];
    return make("li", "row", make("div", "", label, make("div", "links", ...links)), badge(value, value === null ? "open" : undefined));
  };
  /** @param {string[]} names */
  const list = (names) => make("ul", "", ...names.slice(0, MOST_GOALS).map(row));
  const names = Object.keys(reply.values);
  if (names.length <= FEW_GOALS) {
    fill(part("goals"), list(names));
    return;
  }
  const open = names.filter((name) => valueOf(name) === null);
  const failed = names.filter((name) => valueOf(name) === false);
  fill(part("goals"), list(names.filter((name) => valueOf(name) !== null && valueOf(name) !== false)),
    open.length > 0 && fold("fold", [`${open.length} still open`], () => [list(open)], open.length <= FEW_GOALS),
    failed.length > 0 && fold("fold", [`${failed.length} ruled out`], () => [list(failed)], false));
}

/**
 * Says what a number was taken for, where that is not plain from how it was typed.
 * @param {Answers} changed
 * @param {Reply} reply
 * @returns {void}
 */
function showReading(changed, reply) {
  const read = changed.filter(([name, typed]) => typeof typed === "string" && typeof reply.facts[name] === "number" && /,|\.\d{3}\D*$/.test(typed));
  fill(part("reading"), ...read.map(([name, typed]) => `“${typed}” is read as ${reply.facts[name]}. If you meant otherwise, change it under your answers.`));
  part("reading").hidden = read.length === 0;
}

/**
 * @param {Reply | undefined} reply
 * @returns {void}
 */
function showAnswers(reply) {
  const defaults = new Map(Object.entries((reply && reply.assumed) || {}));
  const rows = answers().map(([name, typed]) => {
    const value = reply && typeof typed === "string" && !/^-?[\d.]{16,}$/.test(typed) && name in reply.facts ? reply.facts[name] : typed;
    const question = questionFor(name);
    const change = () => (question ? ask(question, "Change an answer", answers()) : go(answers().filter(([other]) => other !== name), true));
    const fallback = defaults.get(name);
    return make("li", "row", make("span", "", wording(name)), badge(value, fallback === undefined ? undefined : `assumed ${valueText(fallback)}`),
      button("Change", "quiet", change, wording(name)));
  });
  fill(part("answers"), rows.length > 0 ? make("ul", "", ...rows) : make("p", "soft", "None yet."));
}

window.addEventListener("popstate", () => go(answers(), false));
part("restart").addEventListener("click", () => go([], true));
whenReady(fetchBase(), (described) => {
  base = described;
  document.title = base.title;
  fill(part("title"), base.title);
  go(answers(), false);
});
