// One question, with the controls that fit its type.
import {button, fill, fold, make, part, present} from "./dom.js";

/** @typedef {import("./api.js").Question} Question */
/** @typedef {import("./api.js").Entry} Entry */
/** @typedef {import("./api.js").Words} Words */
/** @typedef {import("./dom.js").Child} Child */

/**
 * Always of type "text": one of type "number" would drop the characters that it dislikes.
 * @param {string | undefined} value
 * @returns {HTMLInputElement}
 */
const field = (value) => Object.assign(make("input", ""), {type: "text", value: value || "", spellcheck: false});

/**
 * @param {Question} question
 * @param {Entry} entry
 * @param {Words} words
 * @returns {Child[]}
 */
function options(question, entry, words) {
  const type = question.control === "several" ? "checkbox" : "radio";
  const boxes = question.options.map(({value}) =>
    Object.assign(make("input", ""), {type, name: "picked", value, checked: entry.picked.includes(value)}));
  const other = field(entry.typed[0]);
  other.addEventListener("input", () => boxes.forEach((box) => { box.checked = false; }));
  const slider = Object.assign(make("input", ""), {type: "range", min: "5", max: "100", step: "5", value: entry.percent || "100"});
  const percent = make("span", "", `${slider.value}%`);
  slider.addEventListener("input", () => fill(percent, `${slider.value}%`));
  return [...boxes.map((box, index) => make("label", "option", box, question.options[index].label)),
    question.other && make("label", "field", words.other, other),
    question.weighs && make("label", "field", words.sure, make("span", "controls", slider, percent))];
}

/**
 * @param {Entry} entry
 * @param {Words} words
 * @returns {Child[]}
 */
function members(entry, words) {
  const rows = make("div", "");
  const typed = () => [...rows.querySelectorAll("input")].map((input) => input.value);
  /**
   * @param {string[]} names
   * @param {number} [focused]
   * @returns {void}
   */
  function list(names, focused) {
    fill(rows, ...names.map((name, index) => {
      const label = words.member.replace("{number}", String(index + 1));
      const remove = () => list(typed().filter((_, other) => other !== index), Math.max(0, index - 1));
      return make("div", "controls member", make("label", "field", label, field(name)),
        names.length > 1 && button(words.remove, "link", remove, label));
    }));
    if (focused !== undefined) rows.querySelectorAll("input")[focused].focus();
  }
  list(entry.typed.length > 0 ? entry.typed : [""]);
  return [rows, button(words.add, "", () => list([...typed(), ""], typed().length))];
}

/**
 * @param {Question} question
 * @param {Entry} entry
 * @param {Words} words
 * @returns {Child[]}
 */
function controls(question, entry, words) {
  if (question.control === "list") return members(entry, words);
  if (question.fields) {
    return [make("div", "controls date", ...question.fields.map((label, index) =>
      make("label", "field", label, Object.assign(field(entry.typed[index]), {inputMode: "numeric"}))))];
  }
  if (question.control === "choice" || question.control === "several") return options(question, entry, words);
  const input = field(entry.typed[0]);
  input.className = question.control;
  input.setAttribute("aria-labelledby", "question");
  input.setAttribute("aria-describedby", "hints refusal");
  if (question.keypad) input.inputMode = "decimal";
  return [make("div", "controls", question.before, input, question.after)];
}

/**
 * @param {Question} question
 * @param {Entry} entry what the controls start with
 * @param {Words} words
 * @param {(entry: Entry) => void} give
 * @returns {Child[]}
 */
export function questionView(question, entry, words, give) {
  const group = make("fieldset", "", make("legend", "", Object.assign(make("h2", "", question.text), {id: "question"})),
    Object.assign(make("div", "soft", ...question.hints.map((hint) => make("p", "", hint))), {id: "hints"}),
    Object.assign(make("p", "refusal"), {id: "refusal", hidden: true}), ...controls(question, entry, words));
  group.setAttribute("aria-describedby", "hints refusal");
  const form = make("form", "", group, make("div", "controls actions", make("button", "primary", words.continue),
    button(words.unknown, "", () => give({picked: [], typed: [], unknown: true}))));
  form.autocomplete = "off";
  /** @param {string} selector */
  const values = (selector) => [...form.querySelectorAll(selector)].map((input) => /** @type {HTMLInputElement} */ (input).value);
  form.addEventListener("submit", (event) => {
    event.preventDefault();
    give({picked: values(":checked"), typed: values("[type=text]"), percent: values("[type=range]")[0]});
  });
  return [question.intro && make("p", "intro", question.intro), make("p", "soft progress", question.progress), form,
    question.if_unknown && make("p", "soft", question.if_unknown),
    question.why.length > 0 && fold("fold", [words.why], () => question.why.map((reason) => make("p", "", reason)), false)];
}

/**
 * What was entered stays in its field.
 * @param {string} message
 * @returns {void}
 */
export function refuse(message) {
  fill(part("refusal"), message);
  part("refusal").hidden = false;
  part("refusal").setAttribute("role", "alert");
  const inputs = [...part("stage").querySelectorAll("input")];
  for (const input of inputs.filter(({type}) => type === "text")) input.setAttribute("aria-invalid", "true");
  present(inputs[0]);
}
