// Builds elements. Strings only ever become text nodes, so nothing that an author wrote can be markup.

/** @typedef {Node | string | false | null | undefined} Child */

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {string} className
 * @param {...Child} children
 * @returns {HTMLElementTagNameMap[Tag]}
 */
export function make(tag, className, ...children) {
  const element = document.createElement(tag);
  if (className) element.className = className;
  fill(element, ...children);
  return element;
}

/**
 * @param {Element} element
 * @param {...Child} children
 * @returns {void}
 */
export function fill(element, ...children) {
  element.replaceChildren();
  for (const child of children) {
    if (child) element.append(child);
  }
}

/**
 * @param {string} label
 * @param {string} className
 * @param {() => void} action
 * @param {string} [subject] what it acts on, for screen readers
 * @returns {HTMLButtonElement}
 */
export function button(label, className, action, subject) {
  const element = make("button", className, label);
  element.type = "button";
  element.addEventListener("click", action);
  if (subject) element.setAttribute("aria-label", `${label}: ${subject}`);
  return element;
}

/**
 * Its content is built when it is first opened, since an explanation may be huge or circular.
 * @param {string} className
 * @param {Child[]} summary
 * @param {() => Child[]} content
 * @param {boolean} open
 * @returns {HTMLDetailsElement}
 */
export function fold(className, summary, content, open) {
  const head = make("summary", "", ...summary);
  const element = make("details", className, head);
  const build = () => fill(element, head, ...content());
  if (open) {
    element.open = true;
    build();
  } else {
    element.addEventListener("toggle", () => element.append(make("div", "", ...content())), {once: true});
  }
  return element;
}

/**
 * @param {string} id
 * @returns {HTMLElement}
 */
export function part(id) {
  return /** @type {HTMLElement} */ (document.getElementById(id));
}

/**
 * @param {import("./api.js").Answer} answer
 * @returns {string}
 */
export function valueText(answer) {
  if (answer === null) return "unknown";
  if (typeof answer === "object") return `${valueText(answer.value)}, certainty ${answer.certainty}`;
  if (typeof answer === "boolean") return answer ? "yes" : "no";
  return String(answer);
}

/**
 * @param {import("./api.js").Answer} answer
 * @returns {string}
 */
export function tone(answer) {
  if (answer === false) return "no";
  return answer === null || typeof answer === "object" ? "open" : "yes";
}

/**
 * @param {import("./api.js").Answer} answer
 * @param {string} [text]
 * @returns {HTMLElement}
 */
export function badge(answer, text) {
  return make("span", `badge ${tone(answer)}`, text || valueText(answer));
}
