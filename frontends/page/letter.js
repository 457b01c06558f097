// The result, a contradiction, and the answers so far.
import {button, fold, make, prose} from "./dom.js";

/** @typedef {import("./api.js").Words} Words */
/** @typedef {import("./dom.js").Child} Child */
/** @typedef {(name: string) => void} Change */

/**
 * @param {import("./api.js").Answer[]} answers
 * @param {Words} words
 * @param {Change} change
 * @returns {HTMLElement}
 */
export function answersView(answers, words, change) {
  const all = make("div", "");
  for (const {name, question, value, section} of answers) {
    if (section) all.append(make("h3", "", section));
    if (section || !all.lastChild) all.append(make("dl", ""));
    /** @type {HTMLElement} */ (all.lastChild).append(make("div", "row", make("dt", "", question), make("dd", "value", value),
      make("dd", "", button(words.change, "link", () => change(name), question))));
  }
  return all;
}

/**
 * @param {import("./api.js").Clash} clash
 * @param {Words} words
 * @param {Change} change
 * @param {(() => void) | undefined} keep goes back to the answers before the contradiction, if there are any
 * @returns {Child[]}
 */
export function clashView(clash, words, change, keep) {
  return [make("h2", "", clash.heading), clash.reason && make("p", "", clash.reason), answersView(clash.answers, words, change),
    keep && make("div", "controls actions", button(words.keep, "", keep))];
}

/**
 * @param {import("./api.js").Fold[]} folds a step, and then those under it
 * @returns {HTMLElement[]}
 */
function steps(folds) {
  const starts = [...folds.keys()].filter((index) => folds[index].depth === folds[0].depth);
  return starts.map((start, index) => fold("fold unfolding", [folds[start].summary], () =>
    [...folds[start].lines.map((line) => make("p", "step", line)), ...steps(folds.slice(start + 1, starts[index + 1]))], false));
}

/**
 * @param {import("./api.js").Paragraph} paragraph
 * @returns {Child}
 */
function tableView({lead, table}) {
  const rows = table.map(({cells}, row) => make("tr", "", ...cells.map((cell) => make(row === 0 && cell ? "th" : "td", "", cell))));
  const scroller = Object.assign(make("section", "table", make("table", "", ...rows)), {tabIndex: 0});
  scroller.setAttribute("aria-label", lead);
  return rows.length > 0 && scroller;
}

/**
 * @param {import("./api.js").Letter} letter
 * @param {Words} words
 * @param {Change} change
 * @returns {Child[]}
 */
export function letterView({date, intro, paragraphs, folds}, words, change) {
  /** @param {import("./api.js").Line} line */
  const view = ({kind, text, name}) => (name === undefined ? prose(kind, text) : make("p", `row ${kind}`, make("span", "", String(text)),
    button(kind === "assumed" ? words.change : words.answer, "link", () => change(name), String(text))));
  return [make("div", "printed", make("p", "soft", date), prose("", intro)), make("h2", "soft progress", words.result),
    ...paragraphs.map((each) => make("div", `paragraph ${each.tone}`, make(each.tone === "remark" ? "p" : "h3", "", each.lead),
      tableView(each), ...each.lines.map(view))),
    folds.length > 0 && fold("fold unfolding", [words.every_step], () => steps(folds), false)];
}
