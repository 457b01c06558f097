// The screens that this person has been through. The browser's history holds only a place in the trail, and never
// an answer, so that forgetting the trail leaves nothing for Back to show.

/**
 * @typedef {{session: string, name?: string, clashes?: boolean}} Step
 * @typedef {import("./api.js").Entry} Entry
 * @typedef {{id: string, steps: Step[], entries: [string, Entry][]}} Trail
 */

const KEY = `hornbook ${location.pathname}`;
const MOST_STEPS_KEPT = 200;

/** @returns {Trail} */
const fresh = () => ({id: crypto.getRandomValues(new Uint32Array(2)).join(), steps: [{session: ""}], entries: []});

/**
 * A browser may refuse storage. The trail then lasts until the page is loaded again.
 * @param {Trail} otherwise
 * @returns {Trail}
 */
function stored(otherwise) {
  try {
    return JSON.parse(sessionStorage.getItem(KEY) || "null") || otherwise;
  } catch (refused) {
    return otherwise;
  }
}

let trail = stored(fresh());

/** @returns {void} */
function store() {
  try {
    sessionStorage.removeItem(KEY);
    sessionStorage.setItem(KEY, JSON.stringify(trail));
  } catch (refused) {
    // See `stored`.
  }
}

/** @returns {number} */
export function place() {
  const state = history.state;
  if (state && state.id === trail.id && state.at < trail.steps.length) return state.at;
  // A new visit starts afresh, and an entry from before "Start again" shows the first question.
  if (!state) trail = fresh();
  history.replaceState({id: trail.id, at: 0}, "");
  return 0;
}

/** @returns {Step} */
export function current() {
  const at = place();
  return trail.steps[at];
}

/** @returns {string} the last answers that did not contradict one another */
export function soundSession() {
  let at = place();
  while (at > 0 && trail.steps[at].clashes) --at;
  return trail.steps[at].session;
}

/**
 * @param {Step} step
 * @returns {void}
 */
export function advance(step) {
  const at = place() + 1;
  trail.steps = [...trail.steps.slice(0, at), step];
  if (at > MOST_STEPS_KEPT) trail.steps[at - MOST_STEPS_KEPT] = trail.steps[0];
  store();
  history.pushState({id: trail.id, at}, "");
}

/**
 * @param {string} name
 * @returns {Entry | undefined} what was last entered at that question
 */
export const entryFor = (name) => new Map(trail.entries).get(name);

/**
 * @param {string} name
 * @param {Entry} entry
 * @returns {void}
 */
export function remember(name, entry) {
  trail.entries = [...new Map(trail.entries).set(name, entry)];
}

/** @returns {void} */
export function forget() {
  trail = fresh();
  store();
  history.pushState({id: trail.id, at: 0}, "");
}

/** A page that the browser kept in memory may have missed a "Start again". @returns {void} */
export function refresh() {
  trail = stored(trail);
}
