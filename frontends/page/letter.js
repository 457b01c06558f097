// The result, a contradiction, and the answers so far.
import {button, make} from "./dom.js";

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
  return make("dl", "", ...answers.map(({name, question, value}) => make("div", "row", make("dt", "", question),
    make("dd", "value", value), make("dd", "", button(words.change, "link", () => change(name), question)))));
}

/**
 * @param {import("./api.js").Clash} clash
 * @param {Words} words
 * @param {Change} change
 * @param {() => void} keep
 * @returns {Child[]}
 */
export function clashView(clash, words, change, keep) {
  return [make("h2", "", clash.heading), clash.reason && make("p", "", clash.reason), answersView(clash.answers, words, change),
    clash.answers.length > 0 && make("div", "controls actions", button(words.keep, "", keep))];
}

/**
 * @param {import("./api.js").Paragraph[]} paragraphs
 * @param {Words} words
 * @param {Change} change
 * @returns {Child[]}
 */
export function letterView(paragraphs, words, change) {
  /** @param {import("./api.js").Line} line */
  const view = ({kind, text, name}) => (name === undefined ? make("p", kind, text) : make("p", `row ${kind}`, make("span", "", text),
    button(kind === "assumed" ? words.change : words.answer, "link", () => change(name), text)));
  return [make("h2", "soft progress", words.result), ...paragraphs.map(({lead, tone, lines}) =>
    make("div", `paragraph ${tone}`, make(tone === "remark" ? "p" : "h3", "", lead), ...lines.map(view)))];
}
