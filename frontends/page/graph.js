// The derivation graph: premises below, conclusions above. It is laid out in layers, after Sugiyama. An edge that spans
// several has a lane of its own in each, so it never passes behind a box.
import {make} from "./dom.js";

/** @typedef {import("./api.js").Item} Item */
/** @typedef {{lines: string[], users: Spot[], x: number, y: number, height: number}} Spot A box, or with no lines a lane. */

const WIDTH = 176;
const LANE = 4;
const LINE_HEIGHT = 15;
const PADDING = 9;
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
 * @returns {string[]}
 */
function wrapped(text) {
  if (text.length <= LINE_LENGTH) return [text];
  const space = text.lastIndexOf(" ", LINE_LENGTH);
  const cut = space > 0 ? space : LINE_LENGTH;
  return [text.slice(0, cut), ...wrapped(text.slice(cut).trim())];
}

/** @param {Spot} spot @returns {number} */
const widthOf = (spot) => (spot.lines.length > 0 ? WIDTH : LANE) + GAP_X;

/**
 * Each item goes just below the lowest one that uses it.
 * @param {Item[]} items
 * @returns {{boxes: Spot[], layers: Spot[][]}}
 */
function layered(items) {
  const depths = items.map(() => 0);
  /** @type {number[]} */
  const order = [];
  const seen = new Set();
  /** @param {number} id @returns {void} */
  function visit(id) {
    if (seen.has(id)) return;
    seen.add(id);
    items[id].children.forEach(({item}) => visit(item));
    order.unshift(id);
  }
  items.forEach((_, id) => visit(id));
  // An edge that closes a cycle is left out.
  const edges = order.flatMap((id, place) =>
    [...new Set(items[id].children.map(({item}) => item))].filter((item) => order.indexOf(item) > place).map((item) => [id, item]));
  for (const [user, premise] of edges) depths[premise] = Math.max(depths[premise], depths[user] + 1);
  /** @type {Spot[][]} */
  const layers = Array.from({length: Math.max(...depths) + 1}, () => []);
  /** @param {number} depth @param {string[]} lines @param {Spot[]} users @returns {Spot} */
  const add = (depth, lines, users) => layers[depth][layers[depth].push({lines, users, x: 0, y: 0, height: 0}) - 1];
  const boxes = items.map(({claim}, id) => add(depths[id], wrapped(claim.slice(0, 400)), []));
  for (const [user, premise] of edges) {
    let above = boxes[user];
    for (let depth = depths[user] + 1; depth < depths[premise]; ++depth) above = add(depth, [], [above]);
    boxes[premise].users.push(above);
  }
  return {boxes, layers};
}

/**
 * Each spot goes as near to its users as its layer allows.
 * @param {Spot[][]} layers
 * @returns {{width: number, height: number}}
 */
function place(layers) {
  /** @param {Spot[]} layer */
  const span = (layer) => layer.reduce((sum, spot) => sum + widthOf(spot), 0);
  /** @param {Spot} spot */
  const pull = ({users}) => users.reduce((sum, user) => sum + user.x, 0) / (users.length || 1);
  const width = Math.max(...layers.map(span));
  let y = 1;
  for (const layer of layers) {
    const height = Math.max(...layer.map(({lines}) => lines.length)) * LINE_HEIGHT + 2 * PADDING;
    let left = (width - span(layer)) / 2;
    for (const spot of layer.sort((one, other) => pull(one) - pull(other))) {
      Object.assign(spot, {x: left + widthOf(spot) / 2, y, height});
      left += widthOf(spot);
    }
    y += height + GAP_Y;
  }
  return {width, height: y - GAP_Y + 1};
}

/**
 * @param {Item[]} items
 * @param {string} caption
 * @returns {HTMLElement}
 */
export function graph(items, caption) {
  if (items.length === 0) return make("div", "graph");
  const {boxes, layers} = layered(items);
  const {width, height} = place(layers);
  const edges = layers.flat().flatMap(({x, y, height: lane, lines, users}) => users.map((user) => shape("path",
    {d: `M${user.x} ${y - GAP_Y}C${user.x} ${y - GAP_Y / 2} ${x} ${y - GAP_Y / 2} ${x} ${y}v${lines.length > 0 ? 0 : lane}`})));
  const drawn = boxes.map(({x, y, height: tall, lines}, id) => shape("g", {class: items[id].tone, transform: `translate(${x} ${y})`},
    shape("title", {}, items[id].claim + items[id].grounds), shape("rect", {x: -WIDTH / 2, width: WIDTH, height: tall, rx: 8}),
    ...lines.map((line, index) => shape("text", {y: tall / 2 + LINE_HEIGHT * (index + 0.75 - lines.length / 2)}, line))));
  const picture = shape("svg", {viewBox: `0 0 ${width} ${height}`, role: "img", "aria-label": caption}, ...edges, ...drawn);
  // It shrinks to fit only while its text stays readable, and then scrolls.
  Object.assign(picture.style, {maxWidth: `${width}px`, minWidth: `${width * 0.75}px`});
  return Object.assign(make("div", "graph", picture), {tabIndex: 0});
}
