// The server's documents, and how to ask for them.

/**
 * @typedef {boolean | number | string | null} Value
 * @typedef {Value | {value: Value, certainty: number}} Answer
 * @typedef {[string, Answer][]} Answers
 * @typedef {{name?: string, text: string, because?: string, part?: string, bindings?: Object<string, string>}} Rule
 * @typedef {{name: string, means?: string, rule: Rule}} Purpose
 * @typedef {{name: string, type: string, text: string, means?: string, choices?: Value[], other_values?: boolean,
 *            unit?: string, from?: number, to?: number, default?: Value, why?: Purpose[]}} Question
 * @typedef {{name: string, means?: string, advice?: string}} Goal
 * @typedef {{title: string, uncertain: boolean, questions: Question[], goals: Goal[]}} Base
 * @typedef {{share: number, condition: number, certainty: number, rule?: Rule}} Share
 * @typedef {{id: number, name: string, value: Value, by: string, means?: string, from?: number[], rule?: Rule,
 *            compared?: string[], sum?: string, certainty?: number, shares?: Share[]}} Step
 * @typedef {{rule: Rule, failed: string[], missing: string[]}} BlockedRule
 * @typedef {{name: string, value: Value, means?: string, reason?: string, operands?: string[], rules: BlockedRule[]}} Blocked
 * @typedef {{facts: Object<string, Answer>, ranges?: Object<string, {text: string}>}} NeedOption
 *
 * One type for all kinds; each has only its own members.
 * @typedef {{kind: string, values: Object<string, Value>, certainty?: Object<string, number>, ruled_out?: string[],
 *            assumed?: Object<string, Value>, notes?: string[], facts: Object<string, Answer>,
 *            question: Question | null, steps: Step[], blocked: Blocked[],
 *            inputs: Blocked[], options: NeedOption[], complete: boolean,
 *            conflict: {facts: Object<string, Answer>, rule: Rule | null, message: string, from: number[]}}} Reply
 */

/**
 * @param {string} path
 * @param {RequestInit} [options]
 * @returns {Promise<string>}
 */
async function call(path, options) {
  const response = await fetch(`api/${path}`, options).catch(() => {
    throw new Error("The server cannot be reached. Your answers are kept; try again in a moment.");
  });
  const text = await response.text();
  if (response.ok) return text;
  const error = JSON.parse(text);
  throw new Error([error.message, error.hint].filter(Boolean).join("; "));
}

/** @returns {Promise<Base>} */
export async function fetchBase() {
  return JSON.parse(await call("base"));
}

/**
 * The document as the server wrote it, so that a download keeps every digit.
 * @param {string} route
 * @param {Answers} answers
 * @param {string} [name]
 * @returns {Promise<string>}
 */
export function fetchText(route, answers, name) {
  const body = JSON.stringify({facts: Object.fromEntries(answers), name});
  return call(route, {method: "POST", headers: {"Content-Type": "application/json"}, body});
}

/**
 * @param {string} route
 * @param {Answers} answers
 * @param {string} [name]
 * @returns {Promise<Reply>}
 */
export async function fetchReply(route, answers, name) {
  return JSON.parse(await fetchText(route, answers, name));
}
