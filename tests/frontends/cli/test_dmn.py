"""`import`: against the conformance kit, and against a naive evaluator of FEEL."""

import json
import os
import random
import re
import unittest
from fractions import Fraction

from feel_model import Feel, literal, model
from harness import ROOT, SANITIZED, Test

DATA = ROOT.parent / "shared/data/dmn"
needs_data = unittest.skipUnless(DATA.exists(), "it takes ../shared/data")
SEEDS = range((3 if SANITIZED else 20) * int(os.environ.get("HORNBOOK_SOAK", 1)))


class Imports(Test):
    def imported(self, source, *options):
        self.hornbook("import", source if not isinstance(source, str) else self.write("m.dmn", source), "-o", "m.rules", *options)
        return (self.folder / "m.rules").read_text()

    def run_case(self, facts, status=0):
        text = json.dumps(facts, default=lambda each: float(each) if isinstance(each, Fraction) else str(each))
        done = self.hornbook("run", "m.rules", "--facts", "-", "--format", "json", typed=text, status=status)
        return json.loads(done.stdout, parse_float=Fraction).get("values")

    def value_of(self, name, values):
        items = {int(key[len(name) + 1:-1]): value for key, value in values.items() if key.startswith(name + "(")}
        return values[name] if name in values else [items[place + 1] for place in range(len(items))]

    def refusal(self, source):
        return self.hornbook("import", self.write("m.dmn", source), "-o", "m.rules", status=2).stderr


class Kit(Imports):
    @needs_data
    def test_every_case_passes(self):
        models = sorted(DATA.glob("level-*/*.dmn"))
        self.assertEqual(len(models), 20)
        for path in models:
            with self.subTest(path.name):
                cases = path.with_name(path.stem + "-test-01.xml")
                self.assertNotIn("rounded", self.imported(path, "--tests", cases))
                self.hornbook("format", "--check", "m.rules")
                count = cases.read_text().count("<testCase ")
                self.assertRegex(self.hornbook("test", "m.rules", "--deny-warnings").stdout,
                                 f"(?m)^{count} tests? passed, 0 failed")

    @needs_data
    def test_the_tribunals_models(self):
        def found(field, **facts):
            values = self.run_case(facts)
            return [value for key, value in values.items() if f'.{field}"(' in key]

        self.imported(DATA / "tribunal/cancellation.dmn")
        self.assertEqual(found("action", event="caseListing"), ["Reconfigure", "Cancel"])
        self.assertEqual(found("processCategories", event="caseListing"), [None, "conditionalListTask"])
        self.assertEqual(found("action", event="editBailApplicationAfterSubmit", fromState="applicationSubmitted"),
                         ["Reconfigure"])
        self.assertEqual(found("action", event="caselisting"), [])
        self.imported(DATA / "tribunal/initiation.dmn")
        self.assertEqual(found("taskId", eventId="caseListing"), ["postHearingRecord"])
        more = {"Data": {"listingEvent": "initialListing", "bailSummaryDueDate": "2024-05-01",
                         "recordDecisionType": "conditionalGrant"}}
        self.assertEqual(found("delayUntil.delayUntil", eventId="caseListing", additionalData=more), ["2024-05-01", None])
        self.assertEqual(found("taskId", eventId="recordTheDecision", additionalData=more),
                         ["uploadSignedDecisionConditionalGrant", "listForFurtherReview"])
        self.assertEqual(found("taskId", eventId="updateInterpreterWaTask"), [])
        self.assertIn("supervisor task permissions", self.imported(DATA / "tribunal/permissions.dmn"))
        self.assertEqual(found("name"), ["task-supervisor"])
        self.assertEqual(found("assignmentPriority", taskAttributes={"taskType": "noticeOfChange"}), [None, 1])


class Meaning(Imports):
    def assert_same(self, ours, theirs, why):
        if isinstance(theirs, Fraction) and isinstance(ours, Fraction):
            return self.assertAlmostEqual(ours, theirs, 12, why)
        self.assertEqual((ours, isinstance(ours, bool)), (theirs, isinstance(theirs, bool)), why)

    def test_random_expressions(self):
        for seed in SEEDS:
            feel = Feel(random.Random(seed))
            made = {f"d{place}": make(3) for place, make in enumerate([feel.number, feel.text, feel.truth, feel.prices] * 2)}
            with self.subTest(seed=seed):
                self.imported(model({name: literal(text) for name, (text, _) in made.items()}))
                for case in (feel.case(gaps) for gaps in (0, 0, 0, 0.3, 0.3, 0.6)):
                    values = self.run_case(case)
                    for name, (text, value) in made.items():
                        self.assert_same(self.value_of(name, values), value(case), f"{text}\n{case}")

    def test_random_tables(self):
        for seed in SEEDS:
            feel = Feel(random.Random(seed))
            tables = {f"t{place}": feel.table() for place in range(3)}
            with self.subTest(seed=seed):
                self.imported(model({name: xml for name, (xml, _) in tables.items()}))
                for case in (feel.case(0) for _ in range(6)):
                    expected = {name: value(case) for name, (_, value) in tables.items()}
                    values = self.run_case(case, status=int(... in expected.values()))
                    for name in tables if ... not in expected.values() else ():
                        self.assertEqual(self.value_of(name, values), expected[name], f"{tables[name][0]}\n{case}")

    def test_functions_contexts_and_texts(self):
        def function(name, parameters, body):
            formal = "".join(f'<formalParameter name="{each}" typeRef="{kind}"/>' for each, kind in parameters.items())
            return (f'<businessKnowledgeModel name="{name}"><description>About {name}</description><encapsulatedLogic>'
                    f"{formal}{literal(body)}</encapsulatedLogic></businessKnowledgeModel>")

        functions = (function("fact", {"k": "number"}, "if k <= 1 then 1 else k * fact(k - 1)") +
                     function("Greet All", {"who": "string"}, '"Hello, {" + who + "}"') +
                     function("flip", {"f": "boolean"}, "not(f)"))
        binding = f'<binding><parameter name="who"/>{literal("Full Name")}</binding>'
        invocation = f'<invocation>{literal("Greet All")}{binding}</invocation>'
        context = (f'<context><contextEntry><variable name="half way"/>{literal("n / 2")}</contextEntry>'
                   f'<contextEntry>{literal("{low: half way - 1, high: low + 2}")}</contextEntry></context>')
        decisions = {"a": literal("fact(n)"), "b": invocation, "c": literal("flip(f: n > 9)"), "d": context,
                     "e": literal('"Dear " + Full Name + " \\"" + string(n) + "\\u00e9"'),
                     "g": literal("for i in n..3 return i * i"),
                     "h": literal('years and months duration(date("2000-02-29"), on).years')}
        rules = self.imported(model(decisions, {"n": "number", "Full Name": "string", "on": "date"}, functions))
        self.assertRegex(rules, r'# About fact\ndefine "?fact"?\(\?k number\)')
        self.assertEqual(self.run_case({"n": 5, "Full Name": "Ann", "on": "2018-03-01"}),
                         {"a": 120, "b": "Hello, {Ann}", "c": True, "d.low": 1.5, "d.high": 3.5, "e": 'Dear Ann "5é', "h": 18,
                          "g(1)": 25, "g(2)": 16, "g(3)": 9})

    def test_a_parameter_with_no_type_takes_that_of_its_argument(self):
        twice = ('<businessKnowledgeModel name="twice"><encapsulatedLogic><formalParameter name="x"/>'
                 f'{literal("x + x")}</encapsulatedLogic></businessKnowledgeModel>')
        rules = self.imported(model({"a": literal("twice(n)"), "b": literal("twice(t)")}, {"n": "number", "t": "string"}, twice))
        self.assertIn("define twice(?x number)", rules)
        self.assertEqual(self.run_case({"n": 4, "t": "ab"}), {"a": 8, "b": "abab"})

    def test_a_table_that_finds_nothing_is_null_to_the_next(self):
        def table(subject, *rows):
            column = f'<input>{literal(subject, "inputExpression")}</input>'
            rules = "".join(f'<rule>{literal(test, "inputEntry")}{literal(then, "outputEntry")}</rule>' for test, then in rows)
            return f'<decisionTable hitPolicy="FIRST">{column}<output/>{rules}</decisionTable>'

        needs = '<informationRequirement><requiredDecision href="#k"/></informationRequirement>'
        for found, test, if_found, if_null in (("1", "> 0", 1, 2), ("1", "not(1)", 2, 1), ("1", "null", 2, 1),
                                               ("false", "false", 1, 2), ("true", "true", 1, 2), ("false", "not(false)", 2, 1),
                                               ('"a"', '"a"', 1, 2), ('"a"', 'not("a")', 2, 1), ('"a"', 'not("b")', 1, 1)):
            source = model({"k": table("n", ("> 10", found)), "r": needs + table("k", (test, "1"), ("-", "2"))})
            with self.subTest(test):
                self.imported(re.sub('<decision[^>]* name="k"', '<decision id="k" name="k"', source))
                self.assertEqual([self.run_case(case)["r"] for case in ({"n": 20}, {"n": 5})], [if_found, if_null])

    def test_the_negation_of_a_tables_null_is_null(self):
        def reading(name):
            return f'<informationRequirement><requiredDecision href="#{name}"/></informationRequirement>'

        rules = "".join(f'<rule>{literal(test, "inputEntry")}{literal(then, "outputEntry")}</rule>'
                        for test, then in (("1", "true"), ("2", "false")))
        table = f'<decisionTable><input>{literal("n", "inputExpression")}</input><output/>{rules}</decisionTable>'
        for expression, expected in (("not(k)", [2, 1, 3]), ("not(k and n > 0)", [2, 1, 3]), ("k or n > 9", [1, 2, 3])):
            source = model({"k": table, "j": reading("k") + literal(expression),
                            "r": reading("j") + literal("if j then 1 else if not(j) then 2 else 3")})
            with self.subTest(expression):
                self.imported(re.sub('<decision[^>]* name="([jk])"', r'<decision id="\1" name="\1"', source))
                self.assertEqual([self.run_case({"n": n})["r"] for n in (1, 2, 3)], expected)

    def test_a_yes_no_function_that_finds_no_row_is_null(self):
        rules = "".join(f'<rule>{literal(test, "inputEntry")}{literal(then, "outputEntry")}</rule>'
                        for test, then in (("1", "true"), ("2", "false")))
        function = ('<businessKnowledgeModel name="ok"><encapsulatedLogic><formalParameter name="x" typeRef="number"/>'
                    f'<decisionTable><input>{literal("x", "inputExpression")}</input><output/>{rules}</decisionTable>'
                    "</encapsulatedLogic></businessKnowledgeModel>")
        decisions = {"r": literal("if not(ok(n)) then 1 else 2"), "s": literal("count((for i in 1..3 return i)[not(ok(item))])")}
        self.imported(model(decisions, {"n": "number"}, function))
        self.assertEqual([self.run_case({"n": n}) for n in (1, 2, 3)], [{"r": r, "s": 1} for r in (2, 1, 2)])

    def test_a_sum_of_inputs_with_no_type_is_never_a_text(self):
        source = model({"a": literal("x = y"), "b": literal("x + y")}, {"x": "", "y": ""})
        self.assertIn("no type", self.refusal(source))

    def test_a_case_that_expects_nothing_is_refused(self):
        def tests(inside):
            case = f'<testCase id="1"><resultNode name="r">{inside}</resultNode></testCase>'
            return self.write("t.xml", f"<testCases>{case}</testCases>")

        source = model({"r": literal("1 + 1")})
        self.assertIn("expect r = 2", self.imported(source, "--tests", tests("<computed><value>2</value></computed>")))
        self.assertIn("does not say", self.hornbook("import", "m.dmn", "--tests", tests(""), status=2).stderr)

    def test_the_manuals_model(self):
        manual = (ROOT / "docs/dmn.md").read_text()
        rules = self.imported(ROOT / "examples/dmn/dinner.dmn")
        self.assertIn(re.search(r"(?s)```\n(.*?)```", manual.split("```sh")[1].split("```", 1)[1])[1], rules)


class Refusals(Imports):
    def test_what_cannot_be_said_names_the_decision_and_the_expression(self):
        for text, why in (('upper case(s)', "no function like `upper case`"), ("n +", "expected a value"),
                          ("nn", "nothing called `nn`"),
                          ('if ok then 1 else "a"', "a number in one case"), ("Fee + 1", "depends on itself"),
                          ('date("2024-01-01T10:00:00")', "no times of day"), ("(" * 999, "more than 200 deep")):
            error = self.refusal(model({"Fee": literal(text)}))
            self.assertRegex(error, rf'm.dmn:\d+:\d+: error: the decision "Fee" .* at `{re.escape(text[:50])}.*{re.escape(why)}')
        self.assertFalse((self.folder / "m.rules").exists())

    def test_bad_xml(self):
        self.write("secret", "x")
        for text, why in (('<!DOCTYPE d [<!ENTITY e SYSTEM "secret">]><definitions>&e;</definitions>', "DOCTYPE"),
                          ("", "not valid XML"),
                          ("<a>" * 100_000, "more than 200 deep"), (model({})[:-9], "not valid XML"),
                          ("<testCases/>", "after --tests")):
            self.assertIn(why, self.refusal(text))


unittest.main()
