// The derivation graph: premises below, conclusions above.
import {make} from "./dom.js";

/** @typedef {import("./api.js").Item} Item */

const WIDTH = 176;
const HEIGHT = 48;
const GAP_X = 12;
const GAP_Y = 36;
const LINE_LENGTH = 25;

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
 * Each item goes just below the lowest one that uses it, and as near to its users as its row allows.
 * @param {Item[]} items
 * @returns {{x: number, y: number}[]}
 */
function layOut(items) {
  const ids = [...items.keys()];
  const users = ids.map((id) => ids.filter((other) => items[other].children.some(({item}) => item === id)));
  const places = items.map(() => ({x: 0, y: 0}));
  for (let round = 0; round < items.length; ++round) {
    for (const id of ids) places[id].y = Math.max(0, ...users[id].map((user) => places[user].y + 1));
  }
  const depths = [...new Set(places.map(({y}) => y))].sort((one, other) => one - other);
  const rows = depths.map((depth) => ids.filter((id) => places[id].y === depth));
  /** @param {number} id */
  const pull = (id) => users[id].reduce((sum, user) => sum + places[user].x, 0) / (users[id].length || 1);
  const widest = Math.max(...rows.map((row) => row.length));
  rows.forEach((row, y) => {
    row.sort((one, other) => pull(one) - pull(other));
    row.forEach((id, index) => { places[id] = {x: index + (widest - row.length) / 2, y}; });
  });
  return places.map(({x, y}) => ({x: x * (WIDTH + GAP_X) + WIDTH / 2 + 1, y: y * (HEIGHT + GAP_Y) + 1}));
}

/**
 * @param {Item[]} items
 * @param {string} caption
 * @returns {HTMLElement}
 */
export function graph(items, caption) {
  const places = layOut(items);
  const edges = items.flatMap(({children}, id) => children.map(({item}) => {
    const [top, bottom] = [places[id], places[item]];
    const middle = bottom.y - GAP_Y / 2;
    return shape("path", {d: `M${top.x} ${top.y + HEIGHT}C${top.x} ${middle} ${bottom.x} ${middle} ${bottom.x} ${bottom.y}`});
  }));
  const boxes = items.map(({claim, grounds, tone}, id) => {
    const lines = wrapped(claim);
    return shape("g", {class: tone, transform: `translate(${places[id].x} ${places[id].y})`},
      shape("title", {}, claim + grounds), shape("rect", {x: -WIDTH / 2, width: WIDTH, height: HEIGHT, rx: 8}),
      ...lines.map((line, index) => shape("text", {y: HEIGHT / 2 + 12 - 8 * lines.length + 15 * index}, line)));
  });
  const width = Math.max(0, ...places.map(({x}) => x)) + WIDTH / 2 + 1;
  const height = Math.max(0, ...places.map(({y}) => y)) + HEIGHT + 1;
  const picture = shape("svg", {viewBox: `0 0 ${width} ${height}`, role: "img", "aria-label": caption}, ...edges, ...boxes);
  // It shrinks to fit only while its text stays readable, and then scrolls.
  Object.assign(picture.style, {maxWidth: `${width}px`, minWidth: `${width * 0.75}px`});
  return Object.assign(make("div", "graph", picture), {tabIndex: 0});
}
