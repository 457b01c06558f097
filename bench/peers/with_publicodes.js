// examples/snap.rules in publicodes, rule for rule, and both timed in turn on the same cases.
// Usage: node with_publicodes.js CASES.json RUNS. It prints each one's answers and seconds as JSON.
import {readFileSync} from "node:fs";
import {Base} from "../../build-web/package/node.js";
import Engine from "../../frontends/web/node_modules/publicodes/dist/index.js";

/** @typedef {Record<string, string | number | boolean>} Case */
/** @typedef {string | number | object} Formula */

/** @type {(...conditions: string[]) => object} */
const all = (...conditions) => ({"toutes ces conditions": conditions});
/** @type {(...conditions: Formula[]) => object} */
const any = (...conditions) => ({"une de ces conditions": conditions});
/** @type {(rows: Formula[][], otherwise: Formula) => object} */
const table = (rows, otherwise) => ({variations: [...rows.map(([si, alors]) => ({si, alors})), {sinon: otherwise}]});
/** @type {(formula: Formula) => object} */
const rounded = (formula) => ({valeur: formula, arrondi: "oui"});
/** @type {(amounts: number[], last: number, each: number) => object} */
const bySize = (amounts, last, each) =>
  table(
    amounts.map((amount, place) => [`household_size = ${place + 1}`, amount]),
    `${last} + ${each} * (household_size - 8)`,
  );
/** @type {(small: number, four: number, five: number, more: number) => object} */
const bands = (small, four, five, more) =>
  table(
    [
      ["household_size <= 3", small],
      ["household_size = 4", four],
      ["household_size = 5", five],
    ],
    more,
  );
const [IL, IN_2020] = ["state = 'IL'", "fiscal_year = 2020"];

const RULES = {
  net_income_limit: table(
    [[IN_2020, bySize([1041, 1410, 1778, 2146, 2515, 2883, 3251], 3620, 369)]],
    bySize([1064, 1437, 1810, 2184, 2557, 2930, 3304], 3677, 374),
  ),
  maximum_allotment: table(
    [[IN_2020, bySize([194, 355, 509, 646, 768, 921, 1018], 1164, 146)]],
    bySize([204, 374, 535, 680, 807, 969, 1071], 1224, 153),
  ),
  shelter_cap: table([[IN_2020, 569]], 586),
  minimum_allotment: 16,
  gross_limit_percent: table([[IL, 165]], 130),
  standard_medical_up_to: table([[IL, 200]], 235),
  standard_deduction: table(
    [
      [IL, bands(160, 171, 202, 233)],
      [IN_2020, bands(167, 178, 209, 240)],
    ],
    bands(167, 181, 212, 243),
  ),
  utility_allowance: table(
    [
      [
        IL,
        table(
          Object.entries({heating_cooling: 478, limited: 328, single: 74, phone: 30}).map(([kind, amount]) => [
            `utilities = '${kind}'`,
            amount,
          ]),
          0,
        ),
      ],
      ["utilities = 'heating_cooling'", table([["household_size <= 3", 303]], 379)],
    ],
    0,
  ),
  gross_income: "earned_income + other_income - child_support_paid",
  earnings_deduction: rounded("earned_income / 5"),
  adjusted_income: "gross_income - standard_deduction - earnings_deduction - dependent_care - medical_deduction",
  medical_deduction: table(
    [
      [any("elderly_or_disabled = non", "medical_costs <= 35"), 0],
      ["medical_costs <= standard_medical_up_to", 200],
    ],
    "medical_costs - 35",
  ),
  // A half is rounded away from zero, as in the rules.
  half_income: table(
    [["adjusted_income < 0", {produit: [rounded("(0 - adjusted_income) / 2"), -1]}]],
    rounded("adjusted_income / 2"),
  ),
  excess_shelter: {valeur: "rent_or_mortgage + home_insurance_and_taxes + utility_allowance - half_income", plancher: 0},
  shelter_deduction: table([["elderly_or_disabled", "excess_shelter"]], {valeur: "excess_shelter", plafond: "shelter_cap"}),
  net_income: {valeur: "adjusted_income - shelter_deduction", plancher: 0},
  gross_limit: rounded("gross_limit_percent * net_income_limit / 100"),
  passes_gross_income_test: any("elderly_or_disabled", "gross_income < gross_limit"),
  passes_asset_test: any(IL, "assets <= 2250", all("elderly_or_disabled", "assets <= 3500")),
  eligible: all("passes_gross_income_test", "net_income < net_income_limit", "passes_asset_test"),
  contribution: rounded("net_income * 3 / 10"),
  benefit: table(
    [
      [
        "eligible",
        {valeur: "maximum_allotment - contribution", plancher: table([["household_size <= 2", "minimum_allotment"]], 0)},
      ],
    ],
    0,
  ),
  with_emergency: table([[all("eligible", "emergency_allotments"), "maximum_allotment"]], "benefit"),
};

/** @type {Case[]} */
const cases = JSON.parse(readFileSync(process.argv[2], "utf8"));
const base = await Base.fromFile(new URL("../../examples/snap.rules", import.meta.url).pathname);
const engine = new Engine(/** @type {never} */ ({...Object.fromEntries(base.inputs.map((name) => [name, null])), ...RULES}));
const situations = cases.map((facts) =>
  Object.fromEntries(
    Object.entries(facts).map(([name, value]) => [
      name,
      typeof value === "boolean" ? (value ? "oui" : "non") : typeof value === "string" ? `'${value}'` : value,
    ]),
  ),
);

const tools = {
  hornbook: () => cases.map((facts) => base.run(facts)),
  publicodes: () =>
    situations.map((situation) => {
      engine.setSituation(situation);
      return Object.fromEntries(base.goals.map((goal) => [goal, engine.evaluate(goal).nodeValue]));
    }),
};
const found = Object.entries(tools).map(([name, run]) => ({name, run, answers: run(), seconds: /** @type {number[]} */ ([])}));
for (let round = 0; round < Number(process.argv[3]); ++round) {
  for (const {run, seconds} of found) {
    const start = performance.now();
    run();
    seconds.push((performance.now() - start) / 1000);
  }
}
console.log(JSON.stringify(Object.fromEntries(found.map(({name, answers, seconds}) => [name, {answers, seconds}]))));
