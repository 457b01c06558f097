// One question, with the controls that fit its type.
import {button, fold, make, valueText} from "./dom.js";
import {ruleLines} from "./explain.js";

/** @typedef {import("./api.js").Question} Question */
/** @typedef {import("./api.js").Value} Value */

/** @type {Object<string, string>} */
const PLACEHOLDERS = {number: "A number", date: "31 Dec 2024", text: "", list: "Names, with commas"};

/**
 * Numbers are sent as typed, so that the server reads them exactly.
 * @param {Question} question
 * @param {(value: Value) => void} answer
 * @returns {HTMLElement}
 */
function typedAnswer(question, answer) {
  const input = make("input", "");
  input.required = true;
  input.setAttribute("aria-label", question.text);
  input.placeholder = PLACEHOLDERS[question.type] || "Something else";
  if (question.type in PLACEHOLDERS) input.className = "number";
  if (question.type === "number") {
    // A field of type "number" would drop the characters that it dislikes. A phone's keypad may lack a minus.
    if (Number(question.from) >= 0) input.inputMode = "decimal";
    input.placeholder = question.from === undefined ? "A number" : `${question.from} to ${question.to}`;
  }
  const form = make("form", "controls", input, question.unit, make("button", question.type in PLACEHOLDERS ? "primary" : "", "Answer"));
  form.addEventListener("submit", (event) => {
    event.preventDefault();
    answer(input.value);
  });
  return form;
}

/**
 * @param {Question} question
 * @returns {HTMLElement[]}
 */
function purposes(question) {
  const lines = (question.why || []).map((purpose, index) =>
    make("p", "", index === 0 ? "It helps to decide: " : "Which helps to decide: ",
      make("strong", "", purpose.means || purpose.name), ...ruleLines(purpose.rule)));
  return lines.length > 0 ? lines : [make("p", "", "It is one of the goals.")];
}

/**
 * @param {Question} question
 * @param {boolean} weighs whether an answer may have a certainty
 * @param {(answer: import("./api.js").Answer) => void} give
 * @returns {import("./dom.js").Child[]}
 */
export function questionView(question, weighs, give) {
  const slider = Object.assign(make("input", ""), {type: "range", min: "5", max: "100", step: "5", value: "100"});
  const percent = make("span", "", "100%");
  slider.addEventListener("input", () => { percent.textContent = `${slider.value}%`; });
  /** @param {Value} value */
  const answer = (value) => give(slider.value === "100" ? value : {value, certainty: Number(slider.value) / 100});
  const choices = question.type === "yes-no" ? [true, false] : question.choices || [];
  const label = (/** @type {Value} */ choice) => (typeof choice === "boolean" ? ["No", "Yes"][Number(choice)] : valueText(choice));
  return [
    make("h3", "", question.text),
    weighs && choices.length > 0 && make("label", "controls soft", "How sure are you?", slider, percent),
    question.type in PLACEHOLDERS && typedAnswer(question, answer),
    question.type === "list" && button("None", "", () => answer("none")),
    make("div", "controls", ...choices.map((choice) => button(label(choice), "primary", () => answer(choice))),
      button("I don't know", "", () => give(null))),
    question.other_values && typedAnswer(question, answer),
    question.default !== undefined && make("p", "soft", `If you don't know, ${valueText(question.default)} is assumed.`),
    question.why && fold("fold", ["Why do you ask?"], () => purposes(question), false),
  ];
}
