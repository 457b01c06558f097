// For authors: how, why not and what it would take, as folding trees.
import {button, fold, make} from "./dom.js";
import {graph} from "./graph.js";

/** @typedef {import("./api.js").Item} Item */
/** @typedef {import("./dom.js").Child} Child */

const OPEN_LEVELS = 3;
const MOST_OPEN_CHILDREN = 12;
const MOST_DRAWN = 120;

/**
 * @param {import("./api.js").Author} author
 * @param {(view: string, name?: string) => void} inspect
 * @returns {Child[]}
 */
export function goalsView(author, inspect) {
  const rows = author.goals.map(({name, label, value, views}) => make("div", "row", make("dt", "", label), make("dd", "value", value),
    make("dd", "", ...Object.entries(views).map(([view, words]) => button(words, "link", () => inspect(view, name), label)))));
  return [make("dl", "", ...rows), button(author.download, "link", () => inspect("json"))];
}

/**
 * @param {Item[]} items
 * @param {import("./api.js").Link} link
 * @param {number} level
 * @returns {HTMLElement}
 */
function tree(items, link, level) {
  const {claim, grounds, note, tone, children} = items[link.item];
  const line = [link.lead, make("span", `claim ${tone}`, claim), grounds, note && make("q", "", note)];
  if (children.length === 0) return make("div", "tree", ...line);
  return fold("tree", line, () => children.map((child) => tree(items, child, level + 1)),
    level < OPEN_LEVELS && children.length <= MOST_OPEN_CHILDREN);
}

/**
 * @param {import("./api.js").Inspection} inspection
 * @param {(session: string) => void} use
 * @returns {Child[]}
 */
export function inspectionView({title, closing, items = [], roots = [], options = [], graph: caption}, use) {
  return [make("h2", "", title), ...roots.map((root) => tree(items, root, 0)),
    ...options.map((option) => make("div", "paragraph", ...option.lines.map((line) => make("p", "", line)),
      button(option.use, "", () => use(option.session)))),
    ...closing.map((line) => make("p", "", line)),
    caption && items.length <= MOST_DRAWN && fold("fold", [caption], () => [graph(items, caption)], true)];
}
