"""The computing forms, through the commands. tests/engine has their meaning, against a naive model."""

import datetime
import json
import unittest

from harness import Test, validated

SUPPORT = """
ask born date "When were you born?"
ask rent number from 0 to 20000 unit "£" "What is the monthly rent?"
ask member(?p) list "Who else lives with you?"
ask pay(?p) number unit "£" "What does ?p earn in a month?"
ask age(?p) whole number from 0 to 120 "How old is ?p?"
goal support unit "£"
let years_old = years from born to today
let children = count of (member(?p) and age(?p) < 18)
let others_pay = sum of (pay(?p) where member(?p) and age(?p) >= 18)
table first
| children | years_old | then ceiling |
| 0        | < 35      | 400          |
| 0        | -         | 550          |
| 1 to 2   | -         | 700          |
| >= 3     | -         | 900          |
end
if others_pay > 4000 then support = 0
otherwise if years_old >= 67 then support = min(rent, ceiling)
otherwise support = max(0, min(rent, ceiling) - 15% of others_pay) rounded down to 0.01
"""


class Computing(Test):
    def document(self, rules, command, facts, *arguments):
        self.write("b.rules", rules)
        self.write("case.json", json.dumps(facts))
        return validated(self.hornbook(command, "b.rules", "--facts", "case.json", *arguments, "--format", "json").stdout)

    def values(self, rules, facts):
        return self.document(rules, "run", facts, "--all")["values"]

    def interview(self, rules, answers):
        facts = {}
        while question := self.document(rules, "next", facts)["question"]:
            facts[question["name"]] = answers[question["name"]]
        return facts

    def test_the_pay_of_a_child_is_never_asked(self):
        answers = {"born": "1990-05-01", "rent": 820, "member": ["a", "b"], "age(a)": 40, "age(b)": 6, "pay(a)": 1234.56}
        facts = self.interview(SUPPORT, answers)
        self.assertEqual(facts, answers)
        proof = self.document(SUPPORT, "how", {**facts, "today": "2026-12-21"})
        self.assertEqual(proof["values"], {"support": 514.81})
        self.hornbook("verify", "b.rules", self.write("p.json", json.dumps(proof)))
        self.assertIn("row 3", self.hornbook("how", "b.rules", "--facts", "p.json").stdout)
        self.document(SUPPORT, "why-not", {"member": ["a"]}, "support")

    def test_the_interview_stops_once_a_total_is_settled(self):
        rules = "if a then add 4 to s if b then add 3 to s if c then add 1 to s if d then add 1 to s if s >= 7 then g goal g"
        self.assertEqual(self.interview(rules, {"a": True, "b": True}), {"a": True, "b": True})
        self.assertEqual(self.interview(rules, {"a": False}), {"a": False})

    def test_today_is_kept_so_that_a_proof_replays(self):
        rules = "let age = years from born to today"
        before = datetime.date.today().isoformat()
        proof = self.document(rules, "how", {"born": "2000-01-01"})
        self.assertIn(proof["facts"]["today"], (before, datetime.date.today().isoformat()))
        self.assertEqual([step["name"] for step in proof["steps"] if step["by"] == "assumed"], ["today"])
        old = self.document(rules, "how", {"born": "2000-01-01", "today": "2010-06-01"})
        self.hornbook("verify", "b.rules", self.write("p.json", json.dumps(old)))
        self.hornbook("consult", "b.rules", "--session", "s.json", typed="1 Jan 2000\n")
        self.assertIn("today", json.loads((self.folder / "s.json").read_text())["facts"])

    def test_lists_and_nested_objects(self):
        rules = 'ask m(?p) list let n = count of (m(?p)) let s = sum of (pay(?p) where m(?p)) let a = "u.home.age" + 1'
        values = self.values(rules, {"m": [{"name": "ann", "pay": 900}, {"pay": 5}], "u": {"home": {"age": 30}}})
        self.assertEqual([values[name] for name in ("n", "s", "a", "pay(2)")], [2, 905, 31, 5])
        for facts, count in (({}, None), ({"m": []}, 0), ({"m(ann)": False}, None), ({"m(ann)": True}, 1)):
            self.assertEqual(self.values(rules, facts)["n"], count, facts)
        self.assertEqual(self.document(rules, "run", {"m": []})["facts"], {"m(?_)": False})
        table = self.hornbook("batch", "b.rules", "-", "--delimiter", ",", typed="id,m\n1,ann; bob\n2,none\n3,\n").stdout
        self.assertEqual([row.split(",")[1] for row in table.split()], ["n", "2", "0", "unknown"])

    def test_an_ambiguous_date_needs_its_order(self):
        self.write("b.rules", "ask d date goal d")
        self.assertRegex(
            self.hornbook("run", "b.rules", "--given", 'd = "01/04/2024"', status=2).stderr, "2024-04-01 or 2024-01-04"
        )
        for order, date in (("dmy", "2024-04-01"), ("mdy", "2024-01-04")):
            self.assertIn(date, self.hornbook("batch", "b.rules", "-", "--dates", order, typed="d\n01/04/2024\n").stdout)

    def test_a_sum_without_a_result_says_why(self):
        for rules, reason in (
            ("let x = 2 ^ 1000000000000", "too many digits"),
            ("let x = (-2) ^ 0.5", "negative"),
            ("let x = 5 mod 0", "zero"),
            ("let x = 9999-12-31 + 1 day", "9999"),
            ("let x = 2024-01-01 + 0.5 days", "fraction"),
            ("if false then y = 1 + 1 let x = y + 1", "no value"),
        ):
            document = self.document(rules, "run", {})
            self.assertIsNone(document["values"]["x"])
            self.assertIn(reason, document["notes"][0])

    def test_the_new_words_are_still_names(self):
        words = "otherwise exception add for each table first end rounded mod count sum least greatest exactly most where"
        words += " date text list whole unit today years days year of"
        for word in words.split():
            rules = f"if a then {word}\nif {word} and b then g\nif c then x = {word}\nif x = {word} then h"
            values = self.values(rules, {"a": True, "b": True, "c": True})
            self.assertEqual((values["g"], values["h"], values["x"]), (True, True, word))
            self.assertEqual(self.values(f"let y = {word} * 2 + {word}\nif y > 1 then g", {word: 3})["y"], 9)

    def test_a_fault_in_a_table_file_is_shown_in_that_file(self):
        self.write("b.rules", 'table from "t.csv"')
        self.write("t.csv", "a,then b\n1,2\n5..,3\n")
        self.assertIn("t.csv:3:1: error", self.hornbook("run", "b.rules", status=2).stderr)
        self.write("t.csv", "a;then b\n1;0.125\n< 10.000;3\n")
        self.assertRegex(self.hornbook("run", "b.rules", status=2).stderr, "(?s)t.csv:3:1: error.*write `10000`")

    def test_a_word_that_was_meant_as_a_sum_gets_a_warning(self):
        for word, hint in (("gross-tax", "`gross - tax`"), ("gross-1", "`gross - 1`"), ("grosss", "write `gross`")):
            self.write("b.rules", f"if gross > tax then net = {word}")
            self.assertIn(hint, self.hornbook("run", "b.rules").stderr)

    def test_a_list_inside_an_item_is_not_lost(self):
        self.write("case.json", '{"order": [{"line": [{"price": 1}]}, {"line": [{"price": 2}]}]}')
        self.write("b.rules", "ask order(?o) list ask line(?l) list let t = sum of (price(?l) where line(?l))")
        self.assertIn("two arguments", self.hornbook("run", "b.rules", "--facts", "case.json", status=2).stderr)
        self.write("b.rules", "ask order(?o) list let t = sum of (price(?o, ?l) where line(?o, ?l))")
        self.assertRegex(self.hornbook("run", "b.rules", "--facts", "case.json").stdout, "t +3")

    def test_a_picked_test_passes_on_a_later_day(self):
        self.write("b.rules", "ask d date if d < today then n = days from d to today")
        self.assertIn("today = ", self.hornbook("test", "b.rules", "--pick", "-", typed="d\n2020-01-01\n").stdout)


unittest.main()
