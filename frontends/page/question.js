// A screen of questions, each with the controls that fit its type.
import {button, fill, fold, make, part, present, prose} from "./dom.js";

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
    Object.assign(make("input", ""), {type, name: question.name, value, checked: entry.picked.includes(value)}));
  const other = field(entry.typed[0]);
  other.addEventListener("input", () => boxes.forEach((box) => { box.checked = false; }));
  const slider = Object.assign(make("input", ""), {type: "range", min: "5", max: "100", step: "5", value: entry.percent || "100"});
  const percent = make("span", "", `${slider.value}%`);
  slider.addEventListener("input", () => fill(percent, `${slider.value}%`));
  return [...boxes.map((box, index) => make("label", "option", box, question.options[index].label)),
    question.other && make("label", "field", words.other, other),
    question.weighs && fold("fold", [words.unsure],
      () => [make("label", "field", words.sure, make("span", "controls", slider, percent))], Boolean(entry.percent))];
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
 * @param {string} suffix of this question's ids
 * @returns {Child[]}
 */
function controls(question, entry, words, suffix) {
  if (question.control === "list") return members(entry, words);
  if (question.fields) {
    return [make("div", "controls date", ...question.fields.map((label, index) =>
      make("label", "field", label, Object.assign(field(entry.typed[index]), {inputMode: "numeric"}))))];
  }
  if (question.control === "choice" || question.control === "several") return options(question, entry, words);
  const input = field(entry.typed[0]);
  input.className = question.control;
  input.setAttribute("aria-labelledby", `question${suffix}`);
  input.setAttribute("aria-describedby", `hints${suffix} refusal${suffix}`);
  if (question.keypad) input.inputMode = "decimal";
  return [make("div", "controls", question.before, input, question.after)];
}

/**
 * "None" is a choice of its own, so that an empty list is never sent by a slip.
 * @param {Question} question
 * @param {Words} words
 * @param {HTMLElement} group
 * @returns {Child}
 */
function noneBox(question, words, group) {
  const label = {list: words.no_members, several: words.no_choices}[question.control];
  const box = Object.assign(make("input", "none"), {type: "checkbox", checked: Boolean(question.entry.none)});
  group.addEventListener("input", ({target}) => {
    for (const input of group.querySelectorAll("input")) {
      if ((target === box) === (input === box)) continue;
      input.checked = false;
      if (input.type === "text") input.value = "";
    }
  });
  return label && make("label", "option", box, label);
}

/**
 * @param {Question} question
 * @param {number} place
 * @param {Words} words
 * @returns {HTMLElement}
 */
function questionView(question, place, words) {
  const suffix = place === 0 ? "" : String(place);
  const hints = make("div", "soft", prose("", question.hint), ...question.hints.map((hint) => make("p", "", hint)));
  const group = make("fieldset", "");
  fill(group, make("legend", "", Object.assign(make("h2", "", question.text), {id: `question${suffix}`})),
    Object.assign(hints, {id: `hints${suffix}`}), Object.assign(make("p", "refusal"), {id: `refusal${suffix}`, hidden: true}),
    ...controls(question, question.entry, words, suffix), noneBox(question, words, group),
    question.if_unknown && make("p", "soft", question.if_unknown));
  group.setAttribute("aria-describedby", `hints${suffix} refusal${suffix}`);
  return group;
}

/**
 * @param {Question} question
 * @param {HTMLElement} group
 * @returns {Entry}
 */
function entered({name, form}, group) {
  /** @param {string} selector */
  const values = (selector) => [...group.querySelectorAll(selector)].map((input) => /** @type {HTMLInputElement} */ (input).value);
  return {name, form, picked: values(":checked:not(.none)"), typed: values("[type=text]"),
    percent: values("[open] [type=range]")[0], none: values(".none:checked").length > 0};
}

/**
 * @param {import("./api.js").Sheet} sheet
 * @param {Words} words
 * @param {(entries: Entry[]) => void} give
 * @returns {Child[]}
 */
export function sheetView({questions, progress, why, intro, section, hint, ahead}, words, give) {
  const groups = questions.map((question, place) => questionView(question, place, words));
  const entries = () => groups.map((group, place) => entered(questions[place], group));
  // Among several questions, it is said of those that are blank.
  const giveUnknown = () => give(entries().map((entry) =>
    ({...entry, unknown: groups.length === 1 || !(entry.none || [...entry.picked, ...entry.typed].join("").trim())})));
  const form = make("form", groups.length > 1 ? "together" : "", ...groups, make("div", "controls actions",
    make("button", "primary", words.continue), button(groups.length > 1 ? words.unknown_rest : words.unknown, "", giveUnknown)));
  form.autocomplete = "off";
  form.addEventListener("submit", (event) => {
    event.preventDefault();
    give(entries());
  });
  return [prose("intro", intro), section && make("div", "section", make("p", "caption", section), prose("soft", hint)),
    make("p", "soft progress", progress), form,
    why.length > 0 && fold("fold", [words.why], () => why.map((reason) => make("p", "", reason)), false),
    ahead && make("p", "soft", ahead)];
}

/**
 * What was entered stays in its field.
 * @param {string} message
 * @param {number} place of the question
 * @returns {void}
 */
export function refuse(message, place) {
  part("stage").querySelectorAll("fieldset").forEach((group, index) => {
    const refusal = /** @type {HTMLElement} */ (group.querySelector(".refusal"));
    fill(refusal, index === place && message);
    refusal.hidden = index !== place;
    refusal.setAttribute("role", "alert");
    for (const input of group.querySelectorAll("[type=text]")) input.setAttribute("aria-invalid", String(index === place));
    if (index === place) present(group.querySelectorAll("input")[0]);
  });
}
