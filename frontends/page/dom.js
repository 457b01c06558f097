// Builds elements. Strings only ever become text nodes, so nothing that an author wrote can be markup.
import {transport} from "./api.js";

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
 * An author's text. The engine has read any Markdown, and sends only the marks and addresses that are safe.
 * @param {string} className
 * @param {import("./api.js").Prose | undefined} text
 * @returns {Child}
 */
export function prose(className, text) {
  if (!Array.isArray(text)) return text && make("p", className, text);
  /** @type {HTMLElement[]} */
  const open = [make("div", className)];
  for (const mark of text) {
    const parent = open[open.length - 1];
    if (mark.tag === "/") {
      open.pop();
      if (parent instanceof HTMLImageElement) parent.alt = parent.textContent || "";
    } else if (mark.tag === "") {
      parent.append(mark.text);
    } else {
      const element = parent.appendChild(document.createElement(mark.tag));
      if (mark.tag === "img") Object.assign(element, {src: transport.picture(mark.text)});
      if (mark.tag === "a") Object.assign(element, {href: mark.text, target: "_blank", rel: "noreferrer"});
      if (mark.tag === "ol") Object.assign(element, {start: Number(mark.text)});
      if (mark.tag !== "br") open.push(element);
    }
  }
  return open[0];
}

/**
 * @param {string} id
 * @returns {HTMLElement}
 */
export function part(id) {
  return /** @type {HTMLElement} */ (document.getElementById(id));
}

/**
 * Moves the focus there, so that a screen reader starts at what is new.
 * @param {HTMLElement} element
 * @returns {void}
 */
export function present(element) {
  if (element.tagName !== "INPUT") element.tabIndex = -1;
  element.focus();
}

/**
 * @param {string} name
 * @param {BlobPart} content
 * @param {string} [type]
 * @returns {void}
 */
export function download(name, content, type = "application/json") {
  const href = URL.createObjectURL(new Blob([content], {type}));
  Object.assign(make("a", ""), {href, download: name}).click();
  setTimeout(() => URL.revokeObjectURL(href), 60000);
}
