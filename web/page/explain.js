// How, why not and what it would take, as folding trees.
import {badge, button, fold, make} from "./dom.js";
import {graph, grounds} from "./graph.js";

/** @typedef {import("./api.js").Reply} Reply */
/** @typedef {import("./api.js").Step} Step */
/** @typedef {import("./dom.js").Child} Child */

const OPEN_LEVELS = 2;
const MOST_OPEN_CHILDREN = 12;

/**
 * @param {import("./api.js").Rule} rule
 * @returns {Child[]}
 */
export function ruleLines(rule) {
  const bindings = Object.entries(rule.bindings || {}).map(([variable, constant]) => `${variable} = ${constant}`);
  return [make("code", "", (rule.part || rule.text) + (bindings.length > 0 ? `, with ${bindings.join(", ")}` : "")),
    rule.because && make("q", "", rule.because)];
}

/**
 * @param {Step[]} steps
 * @param {number} id
 * @param {number} level
 * @returns {HTMLElement}
 */
export function stepTree(steps, id, level) {
  const step = steps[id];
  const from = step.from || [];
  const shown = step.certainty === undefined ? undefined : `certainty ${step.certainty.toFixed(3)}`;
  const line = [step.means || step.name, badge(step.value, shown), make("span", "soft", grounds(step))];
  if (from.length === 0) return make("div", "tree", ...line);
  const shares = (step.shares || []).map((share) => make("div", "soft",
    `${share.share.toFixed(3)} = ${share.condition.toFixed(3)} × ${share.certainty}`, ...(share.rule ? ruleLines(share.rule) : [])));
  return fold("tree", line, () => [
    ...(step.rule ? ruleLines(step.rule) : []), ...shares,
    step.sum && make("code", "", `= ${step.sum}`),
    step.compared && make("code", "", `so ${step.compared.join(" and ")}`),
    ...from.map((premise) => stepTree(steps, premise, level + 1)),
  ], level < OPEN_LEVELS && from.length <= MOST_OPEN_CHILDREN);
}

/**
 * @param {Reply} proof
 * @returns {Child[]}
 */
export function howView(proof) {
  if (proof.steps.length === 0) return [make("p", "", "Nothing has settled this yet.")];
  const used = new Set(proof.steps.flatMap((step) => step.from || []));
  return [...proof.steps.filter((step) => !used.has(step.id)).map((step) => stepTree(proof.steps, step.id, 0)),
    fold("fold", ["Derivation graph"], () => [graph(proof.steps)], true)];
}

/**
 * @param {Reply} reply
 * @returns {Child[]}
 */
export function whyNotView(reply) {
  const entries = new Map([...reply.blocked, ...reply.inputs].map((entry) => [entry.name, entry]));
  /**
   * @param {string} name
   * @param {string[]} path
   * @returns {HTMLElement}
   */
  function tree(name, path) {
    const entry = /** @type {import("./api.js").Blocked} */ (entries.get(name));
    const circular = path.includes(name);
    const line = [entry.means ? `${entry.means} (${name})` : name, badge(entry.value, entry.value === null ? "unknown" : "fails"),
      make("span", "soft", circular ? "a cycle" : entry.reason)];
    const below = (/** @type {string[]} */ names) => names.map((each) => tree(each, [...path, name]));
    if (circular || (entry.rules.length === 0 && !entry.operands)) return make("div", "tree", ...line);
    return fold("tree", line, () => [...below(entry.operands || []), ...entry.rules.map((blocked) =>
      make("div", "tree", ...ruleLines(blocked.rule), ...below([...blocked.failed, ...blocked.missing])))],
    path.length < OPEN_LEVELS && entry.rules.length <= MOST_OPEN_CHILDREN);
  }
  return [reply.blocked.length === 0 ? make("p", "", "It does hold.") : tree(reply.blocked[0].name, [])];
}

/**
 * @param {Reply} reply
 * @param {(name: string) => string} wording
 * @param {(changes: import("./api.js").Answers) => void} apply
 * @returns {Child[]}
 */
export function needView(reply, wording, apply) {
  const options = reply.options.map((option) => {
    const ranges = new Map(Object.entries(option.ranges || {}).map(([name, range]) => [name, range.text]));
    const changes = Object.entries(option.facts);
    return make("div", "option",
      make("ul", "", ...changes.map(([name, value]) => make("li", "row", make("span", "", wording(name)), badge(value, ranges.get(name))))),
      button("Use these answers", "", () => apply(changes)));
  });
  return [make("p", "", options.length > 0 ? "Any one of these would do." : "No answers were found that would make it hold."),
    ...options, !reply.complete && make("p", "soft", "The search was not exhaustive, so there may be other ways.")];
}
