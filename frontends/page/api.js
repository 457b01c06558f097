// What the engine sends, and how to ask for it. Every text arrives ready to show: see frontends/screens/screens.hpp.

/**
 * @typedef {{picked: string[], typed: string[], percent?: string, unknown?: boolean, none?: boolean,
 *            name?: string, form?: string}} Entry
 * @typedef {string | {tag: string, text: string}[]} Prose
 * @typedef {{value: string, label: string}} Choice
 * @typedef {{name: string, control: string, form: string, text: string, hint?: Prose, hints: string[],
 *            if_unknown?: string, options: Choice[], other: boolean, weighs: boolean,
 *            keypad: boolean, before?: string, after?: string, fields?: string[], entry: Entry}} Question
 * @typedef {{questions: Question[], progress: string, why: string[], intro?: Prose, section?: string, hint?: Prose,
 *            ahead?: string}} Sheet
 * @typedef {{name: string, question: string, value: string, section?: string}} Answer
 * @typedef {{heading: string, reason?: string, answers: Answer[]}} Clash
 * @typedef {{kind: string, text: Prose, name?: string}} Line
 * @typedef {{lead: string, tone: string, table: {cells: string[]}[], lines: Line[]}} Paragraph
 * @typedef {{depth: number, summary: string, lines: string[]}} Fold
 * @typedef {{date: string, intro?: Prose, paragraphs: Paragraph[], folds: Fold[]}} Letter
 * @typedef {{name: string, label: string, value: string, views: Object<string, string>}} Goal
 * @typedef {{heading: string, download: string, goals: Goal[]}} Author
 * @typedef {Object<string, string>} Words
 * @typedef {{session: string, later: string[], notices: string[], answers: Answer[], words: Words, author?: Author,
 *            error?: string, sheet?: Sheet, refusal?: string, refused?: number, confirm?: boolean, clash?: Clash,
 *            letter?: Letter}} Screen
 *
 * @typedef {{item: number, lead: string}} Link
 * @typedef {{claim: string, grounds: string, note: string, tone: string, children: Link[]}} Item
 * @typedef {{title: string, closing: string[], items?: Item[], roots?: Link[], graph?: string,
 *            options?: {lines: string[], use: string, session: string}[]}} Inspection
 */

export const PATIENCE_MS = 60000;

/** The engine understood the request, and cannot use it. */
export class Refused extends Error {}

/**
 * The way to the engine. It leads to the server, unless the page has an engine of its own and puts that here.
 * @type {{post: (route: string, request: object) => Promise<string>, picture: (name: string) => string,
 *         tellsCauses: boolean}}
 */
export const transport = {
  // The reply is as the engine wrote it, so that a download keeps every digit.
  async post(route, request) {
    const timer = new AbortController();
    setTimeout(() => timer.abort(), PATIENCE_MS);
    const response = await fetch(`page/${route}`,
      {method: "POST", headers: {"Content-Type": "application/json"}, body: JSON.stringify(request), signal: timer.signal});
    if (!response.ok) throw new ([400, 413].includes(response.status) ? Refused : Error)(String(response.status));
    return response.text();
  },
  picture: (name) => `pictures/${[...new TextEncoder().encode(name)].map((byte) => byte.toString(16).padStart(2, "0")).join("")}`,
  tellsCauses: false, // The message of a failure is worth showing.
};
