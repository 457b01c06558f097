// A user's program. test_package.py compiles it with `tsc --strict` against the installed package, and runs it.
import assert from "node:assert/strict";
import {Base, Conflict, HornbookError, type Question, type Value} from "hornbook";

function thrown(work: () => unknown): HornbookError {
  try {
    work();
  } catch (error) {
    if (error instanceof HornbookError) return error;
  }
  assert.fail("it took that");
}

const base = await Base.fromText(
  `include "asks.rules"
  goal third  goal grant  goal due
  let third = pay / 3  let due = born + 1 day
  if pay <= 100 and not rich then grant
  never rich and pay < 1
  test "poor" given pay = 1, not rich expect grant`,
  {files: {"asks.rules": 'ask pay number "Pay?" ask rich ask born date'}},
);
assert.deepEqual([base.goals, base.warnings], [["third", "grant", "due"], []]);

const values: Record<string, Value> = base.run({pay: 0.3, rich: false, born: new Date("2024-02-28")});
assert.deepEqual(values, {third: 0.1, grant: true, due: "2024-02-29"});
assert.deepEqual(base.run("pay = 300"), {third: 100, grant: false, due: null});
assert.match(base.run({pay: 1}).third as string, /^0\.3{20,}$/);
assert.equal(base.run(new Map([["pay", 3n * 10n ** 20n + 3n]])).third, "100000000000000000001");
assert.equal(base.run({pay: "0.300000000000000000003"}).third, "0.100000000000000000001");
assert.deepEqual(base.decide({pay: 3, id: '"1234567890123456789'}, {ignoreUnknown: true}).ignored, ["/id"]);

const session = base.session({pay: 50});
const other = base.session({rich: true});
const question: Question | null = session.nextQuestion();
assert.ok(question && ["rich", "born"].includes(question.name));
session.give({rich: false, born: null});
assert.deepEqual(
  [session.get("grant"), other.get("grant"), session.certainty("not grant"), session.nextQuestion()],
  [true, false, -1, null],
);
const conflict = thrown(() => other.give({pay: 0}));
assert.ok(conflict instanceof Conflict && conflict.explanation.data.conflict);
assert.deepEqual(other.facts, {rich: true});
assert.deepEqual(base.session(session.facts).values(), session.values());
assert.match(session.report().html, /<!DOCTYPE html>[^]*no more than 100/i);
session.retract("rich");
assert.match(session.whyNot("grant").text, /rich/);
assert.match(session.need("grant").text, /not rich/);
assert.ok(base.test().ok);

assert.deepEqual(
  thrown(() => base.run({pay: "lots", rch: true})).errors.map(({code, path}) => [code, path]),
  [
    ["bad-value", "/pay"],
    ["unknown-name", "/rch"],
  ],
);
assert.match(thrown(() => base.run({pay: NaN})).message, /`pay` is NaN/);
assert.match(thrown(() => base.run({born: new Date(2024, 1, 1, 1, 1)})).message, /not at midnight/);
// @ts-expect-error -- as the compiler says too
assert.match(thrown(() => base.run({}, {closed_world: true})).message, /no option `closed_world`/);
await assert.rejects(Base.fromText("goal g\nif é and then g", {name: "b.rules"}), {
  name: "HornbookError",
  file: "b.rules",
  line: 2,
  column: 10,
});
await assert.rejects(Base.fromFile("missing.rules"), {code: "file"});
assert.deepEqual((await Base.fromText(Buffer.from("\uFEFFgoal größe", "utf16le"))).goals, ["größe"]);
