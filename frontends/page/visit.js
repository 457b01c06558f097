// All that the page knows of one person. The browser's history holds only a number for each screen, and never an
// answer, so that a new visit leaves nothing of the last for Back to show.

/**
 * @typedef {object} Visit
 * @property {string} id
 * @property {number} depth the number of this screen in the browser's history
 * @property {string} session every answer, and they do not contradict one another
 * @property {string[]} later the answers that the person has gone back past
 * @property {string} [name] the question that is shown, where it is not simply the next
 * @property {string} [tried] the session with an answer that contradicts others
 * @property {string} [changed] the question that was answered out of turn just now, to which Back returns
 */

const KEY = `hornbook ${location.pathname}`;

/** @returns {Visit} */
const fresh = () => ({id: crypto.getRandomValues(new Uint32Array(2)).join(), depth: 0, session: "", later: []});

/**
 * A browser may refuse storage. The visit then lasts until the page is loaded again.
 * @param {Visit} otherwise
 * @returns {Visit}
 */
function stored(otherwise) {
  try {
    return JSON.parse(sessionStorage.getItem(KEY) || "null") || otherwise;
  } catch (refused) {
    return otherwise;
  }
}

let visit = fresh();

/** @returns {Visit} */
export const current = () => visit;

/**
 * @param {Omit<Visit, "id" | "depth">} state
 * @param {boolean} isNewScreen
 * @returns {void}
 */
export function update(state, isNewScreen) {
  visit = {...state, id: visit.id, depth: visit.depth + (isNewScreen ? 1 : 0)};
  try {
    sessionStorage.removeItem(KEY);
    sessionStorage.setItem(KEY, JSON.stringify(visit));
  } catch (refused) {
    // See `stored`.
  }
  try {
    history[isNewScreen ? "pushState" : "replaceState"]({id: visit.id, depth: visit.depth}, "");
  } catch (refused) {
    // Safari limits how often. The page's own Back still works.
  }
}

/** Someone else's turn. @returns {void} */
export function forget() {
  visit = fresh();
  update(visit, true);
}

/** @returns {boolean} */
function isHostReloaded() {
  try {
    const [entry] = /** @type {PerformanceNavigationTiming[]} */ (window.parent.performance.getEntriesByType("navigation"));
    return window.parent !== window && entry.type === "reload";
  } catch (refused) {
    return false; // by a host on another site
  }
}

/** A reload goes on with the visit, which may have ended in the meantime. A new visit starts afresh. @returns {void} */
export function resume() {
  // A frame gets a new history whenever its host is loaded again.
  visit = history.state || isHostReloaded() ? stored(visit) : fresh();
  update(visit, false);
}

/** @returns {number} how many screens the browser's own buttons have just gone back; negative for forward */
export function stepsBack() {
  const {id, depth} = history.state || {};
  if (id !== visit.id) return 0;
  const steps = visit.depth - depth;
  visit.depth = depth;
  return steps;
}
