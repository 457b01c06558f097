"""What a person means by a cell, an item of an array or a word, and the slips that once ended the program."""

import json
import resource
import unittest

from harness import Faults

PEOPLE = """ask adult(?p) list  ask child(?p) list  ask disabled(?p) default no  ask age(?p) number
goal people  goal disabled_children
let people = count of (adult(?p) or child(?p))
let disabled_children = count of (child(?p) and disabled(?p))"""
LINES = "ask order(?o) list  goal n  let n = count of (order(?o) and line(?o, ?l))"


class Json(Faults):
    def both(self, rules, case):
        """The values by `run`, which `batch` must give too."""
        path = self.write("f.json", json.dumps(case))
        values = self.values(rules, "--facts", path)
        row = json.loads(self.hornbook("batch", "b.rules", path).stdout)
        self.assertEqual({name: row[name] for name in values}, values)
        return list(values.values())

    def members(self, rules, case):
        facts = self.document(rules, "run", "--facts", self.write("f.json", json.dumps(case)))["facts"]
        return [name for name, value in facts.items() if value is True]

    def test_items_of_two_arrays_are_two_things(self):
        self.assertEqual(self.both(PEOPLE, {"adult": [{"disabled": True}], "child": [{"age": 6}]}), [2, 0])
        self.assertEqual(self.both(PEOPLE, {"child": [{"age": 6}], "adult": [{"age": 40}]}), [2, 0])
        self.assertEqual(self.both(PEOPLE, {"adult": [{"name": "al", "age": 1}, {"name": "Al", "age": 2}], "child": []}), [2, 0])
        self.assertEqual(self.both(PEOPLE, {"adult": [{"name": 2}, {}], "child": []}), [2, 0])
        self.assertEqual(self.both(PEOPLE, {"adult": ["al"], "child": ["al"]}), [1, 0])
        self.assertEqual(self.members(PEOPLE, {"child": [{}], "adult": [{}]}), ['child("child 1")', "adult(1)"])

    def test_items_that_cannot_be_confused_keep_their_numbers(self):
        rules = LINES + " ask car(?c) list let worth = sum of (price(?c) where car(?c))"
        self.assertEqual(self.members(rules, {"order": [{"line": [{}]}], "car": [{"price": 1}]}),
                         ["order(1)", "line(1, 1)", "car(1)"])
        rules = "if ill(?p) and person(?p) then home(?p) let n = count of (person(?p))"
        self.assertEqual(self.members(rules, {"person": [{"ill": True}]}), ["person(1)", "ill(1)"])

    def test_routes_agree(self):
        self.assertEqual(self.both(LINES, {"order": [{"line": ["a"]}, {"line": None}]}), [1])
        self.assertEqual(self.both("let n = count of (pet(?p))", {"pet": ["rex", "tom"]}), [2])
        self.assertEqual(self.both("ask land text goal copy if true then copy = value of land", {"land": "NA"}), ["NA"])
        path = self.write("f.json", '{"order": [{"line": "a"}]}')
        self.assertIn("as an array", self.said(LINES, "run", "--facts", path, status=2))
        self.assertIn("as an array", self.said(LINES, "batch", path, status=1))

    def test_indented_objects_are_rows(self):
        self.write("b.rules", LINES)
        text = "".join(json.dumps({"order": [{"line": ["a}"] * (n % 2)}]}, indent=2) + "\n" * (n % 3) for n in range(9000))
        rows = self.hornbook("batch", "b.rules", "-", "--format", "csv", typed=text).stdout
        self.assertEqual(rows, "n,problem\n" + "0,\n1,\n" * 4500)
        self.assertIn("ends too soon", self.said(LINES, "batch", "-", typed=text[:-9], status=2))

    def test_keys_are_judged_over_all_rows(self):
        said = self.said(LINES, "batch", "-", typed='{"order": []}\n{"order": [{"lines": ["a"], "id": 1}]}')
        self.assertEqual((said.count("[misspelt-key]"), "did you mean `line`" in said), (1, True))
        said = self.said("if a and b and c then g", "batch", "-", typed='{"a": true}\n{"b": true}')
        self.assertIn("Inputs with no column: c.", said)


class Tables(Faults):
    def holds(self, declarations, heading, cell, given):
        rules = f"table\n| {heading} | then g |\n| {cell} | yes |\nend\n"
        one, other = (self.values(text, "--given", given)["g"] for text in (declarations + "\n" + rules, rules + declarations))
        self.assertEqual(one, other)
        return one

    def test_a_cell_goes_by_its_column(self):
        states = 'ask state one of "not started", started, done'
        self.assertEqual([self.holds(states, "state", "not started", f'state = "{each}"') for each in ("not started", "done")],
                         [True, False])
        for code, other in (("1.10", "1.1"), ("4E21", "4e+21"), ("+44", "44")):
            self.assertEqual([self.holds("ask code text", "code", code, f'code = "{each}"') for each in (code, other)],
                             [True, False])
        self.assertTrue(self.values("ask code text if code = 1.10 then g", "--given", "code = 1.10")["g"])
        self.assertTrue(self.holds("ask customer_type one of gold, basic", "Customer Type", "gold", "customer_type = gold"))

    def test_empty_columns_at_the_end_of_a_file_of_rules_are_dropped(self):
        self.write("t.csv", "a,then x,then y,,\nyes,1,,,\n")
        self.assertEqual(self.values('table from "t.csv"', "--given", "a")["x"], 1)

    def test_cases_in_the_language_of_the_base(self):
        for language, words in (("fr", "oui VRAI Faux"), ("de", "ja WAHR FALSCH"), ("es", "sí VERDADERO falso")):
            self.write("b.rules", f"language {language} ask a goal g if a then g")
            rows = self.hornbook("batch", "b.rules", "-", typed="\n".join(["a", *words.split()])).stdout
            self.assertEqual(rows, "g,problem\nyes,\nyes,\nno,\n")

    def test_a_last_column_without_a_heading_is_copied_if_it_is_filled(self):
        self.write("b.rules", "if a then g")
        self.assertEqual(self.hornbook("batch", "b.rules", "-", typed="id,a,,\nx,1,note,\n").stdout,
                         "id,,g,problem\nx,note,yes,\n")

    def test_no_file_gets_another_format_than_its_name_says(self):
        for name in ("out.parquet", "out.ODS"):
            self.assertIn("cannot be written", self.said("if a then g", "batch", "-", "-o", name, typed="a\n1\n", status=2))
            self.assertFalse((self.folder / name).exists())

    def test_a_problem_holds_no_escape_code(self):
        self.assertNotIn("\x1b", self.said("if a then g", "batch", "-", typed="a\n\x1b[2J\n", status=1))


class Slips(Faults):
    def test_stray_links_get_one_error(self):
        for rules in ("otherwise if a then b\notherwise c", "fact a\notherwise if a then b\notherwise if c then d\notherwise e"):
            self.assertEqual(self.said(rules, "run", status=2).count("follows no `if`"), 1)

    def test_an_honest_quotient_verifies(self):
        self.said("let y = a / b", "how", "y", "--given", "a = 10, b = 11", "--format", "json", "-o", "p.json")
        self.hornbook("verify", "b.rules", "p.json")

    def test_need_takes_any_condition(self):
        rules = "ask x number ask d date ask m(?p) list goal g if x > 5 and d > 2020-01-01 then g let n = count of (m(?p))"
        for condition in ("x rounded > 2", "10% of x > 2", "x mod 3 = 1", "x ^ 2 > 9", "year of d = 2030",
                          "d + 1 years > 2030-01-01",
                          "count of (x > 1, g) = 2", "x + 1 = 3"):
            self.assertTrue(self.document(rules, "need", condition)["options"], condition)

    def test_check_finds_a_date_that_leaves_the_calendar(self):
        self.assertIn("[division-by-zero]", self.said("ask d date  let e = d + 8000 years", "check", status=1))
        self.said("ask d date ask n whole number  let e = d + 67 years + 1000 days  let f = d + n days", "check")

    def test_format_has_the_limit_on_nesting(self):
        said = self.said("for each p(?x)\n" * 10_000, "format", status=2, limits={resource.RLIMIT_AS: 500 << 20})
        self.assertIn("nested more than 200", said)

    def test_notes_and_hints_point_the_right_way(self):
        self.assertRegex(self.said('goal x\nterm x means "X"\nlet x = a', "run", status=2), r"b.rules:2:\d+: note")
        for rules, hint in (("ask customer.tier", '"customer.tier"'), ("let a = first known of (x where y)", "no `where`"),
                            ("{\\rtf1 if a then b}", "RTF")):
            self.assertIn(hint, self.said(rules, "run", status=2))

    def test_a_letter_with_a_range_of_dates_fits_its_schema(self):
        report = self.document("ask d date goal g if d >= 2024-01-01 and d <= 2024-12-31 then g", "report", "--given",
                               "d = 2020-01-01")
        self.assertIn("earliest", str(report))


unittest.main()
