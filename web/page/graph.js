// The derivation graph: premises below, conclusions above.
import {make, tone, valueText} from "./dom.js";

/** @typedef {import("./api.js").Step} Step */

const MOST_STEPS = 120;
const WIDTH = 176;
const HEIGHT = 62;
const GAP_X = 12;
const GAP_Y = 36;
const LINE_LENGTH = 25;

/**
 * @param {Step} step
 * @returns {string}
 */
export function grounds(step) {
  const rule = step.rule && step.rule.name ? `rule ${step.rule.name}` : "rules";
  /** @type {Object<string, string>} */
  const words = {given: "you said so", assumed: "assumed", fact: "a fact", computed: "computed", rule: `by ${rule}`,
    forbidden: `forbidden by ${rule}`, "ruled-out": "no rule can apply"};
  return words[step.by];
}

/**
 * @param {string} tag
 * @param {Object<string, string | number>} attributes
 * @param {...(Node | string)} children
 * @returns {SVGElement}
 */
function shape(tag, attributes, ...children) {
  const element = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, String(value));
  element.append(...children);
  return element;
}

/**
 * @param {string} text
 * @returns {string[]} at most two lines
 */
function wrapped(text) {
  if (text.length <= LINE_LENGTH) return [text];
  const space = text.lastIndexOf(" ", LINE_LENGTH);
  const cut = space > 0 ? space : LINE_LENGTH;
  const rest = text.slice(cut).trim();
  return [text.slice(0, cut), rest.length > LINE_LENGTH ? `${rest.slice(0, LINE_LENGTH - 1)}…` : rest];
}

/**
 * Each step goes just below the lowest step that uses it, and as near to its users as its row allows.
 * @param {Step[]} steps
 * @returns {{x: number, y: number}[]}
 */
function layOut(steps) {
  const users = steps.map((step) => steps.filter((other) => (other.from || []).includes(step.id)));
  const places = steps.map(() => ({x: 0, y: 0}));
  /** @type {Step[][]} */
  const rows = [];
  for (const step of [...steps].reverse()) {
    const row = Math.max(0, ...users[step.id].map((user) => places[user.id].y + 1));
    places[step.id].y = row;
    rows[row] = [step, ...(rows[row] || [])];
  }
  /** @param {Step} step */
  const pull = (step) => users[step.id].reduce((sum, user) => sum + places[user.id].x, 0) / (users[step.id].length || 1);
  const widest = Math.max(...rows.map((row) => row.length));
  for (const row of rows) {
    row.sort((one, other) => pull(one) - pull(other));
    row.forEach((step, index) => { places[step.id].x = index + (widest - row.length) / 2; });
  }
  return places.map(({x, y}) => ({x: x * (WIDTH + GAP_X) + WIDTH / 2 + 1, y: y * (HEIGHT + GAP_Y) + 1}));
}

/**
 * @param {Step[]} steps
 * @returns {HTMLElement}
 */
export function graph(steps) {
  if (steps.length > MOST_STEPS) return make("p", "soft", `With ${steps.length} steps, this is too large to draw.`);
  const places = layOut(steps);
  const edges = steps.flatMap((step) => (step.from || []).map((premise) => {
    const [top, bottom] = [places[step.id], places[premise]];
    const middle = bottom.y - GAP_Y / 2;
    return shape("path", {d: `M${top.x} ${top.y + HEIGHT}C${top.x} ${middle} ${bottom.x} ${middle} ${bottom.x} ${bottom.y}`});
  }));
  const boxes = steps.map((step) => {
    const claim = (step.means || step.name) + (step.value === true || step.value === null ? "" : `: ${valueText(step.value)}`);
    const lines = wrapped(claim);
    return shape("g", {class: tone(step.value), transform: `translate(${places[step.id].x} ${places[step.id].y})`},
      shape("title", {}, claim), shape("rect", {x: -WIDTH / 2, width: WIDTH, height: HEIGHT, rx: 8}),
      ...lines.map((line, index) => shape("text", {y: 34 - 7 * lines.length + 15 * index}, line)),
      shape("text", {y: 38 + 7 * lines.length, class: "by"}, grounds(step)));
  });
  const width = Math.max(...places.map(({x}) => x)) + WIDTH / 2 + 1;
  const height = Math.max(...places.map(({y}) => y)) + HEIGHT + 1;
  const picture = shape("svg", {viewBox: `0 0 ${width} ${height}`, role: "img", "aria-label": "The derivation graph"}, ...edges, ...boxes);
  // It shrinks to fit only while its text stays readable, and then scrolls.
  Object.assign(picture.style, {maxWidth: `${width}px`, minWidth: `${width * 0.75}px`});
  return Object.assign(make("div", "graph", picture), {tabIndex: 0});
}
