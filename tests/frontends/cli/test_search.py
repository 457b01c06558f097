"""`need`, `check`, `diff` and `sweep` as a user meets them."""

import csv
import io
import random
import re
import subprocess
import unittest
from xml.etree import ElementTree

from harness import PROGRAM, ROOT, SANITIZED, Test, validated

SNAP = ROOT / "examples/snap.rules"
HOUSEHOLD = ("state = VA, fiscal_year = 2021, household_size = 3, not elderly_or_disabled, other_income = 0, assets = 800, "
             "dependent_care = 0, child_support_paid = 0, rent_or_mortgage = 700, home_insurance_and_taxes = 0, "
             "utilities = heating_cooling, not emergency_allotments")
TWO_SUMS = ("ask a number\nask b number\nif 3*a + 7*b >= 123457 and 3*a + 7*b <= 123459 then g\n"
            "if a - b > 777 and a - b < 779 then ")


class Search(Test):
    def json(self, *arguments, status=0):
        return validated(self.hornbook(*arguments, "--format", "json", status=status).stdout)

    def findings(self, rules):
        base = self.write("b.rules", rules)
        done = subprocess.run([PROGRAM, "check", base, "--format", "json"], capture_output=True, text=True)
        return sorted(" ".join([each["code"], *each["names"]]) for each in validated(done.stdout)["findings"])

    def test_need_and_sweep_find_one_boundary(self):
        need = self.json("need", SNAP, "eligible", "--given", HOUSEHOLD)
        self.assertTrue(need["complete"])
        limit = need["options"][0]["ranges"]["earned_income"]["below"]
        for earned, eligible in ((limit - 0.01, True), (limit, False)):
            values = self.json("run", SNAP, "--given", f"{HOUSEHOLD}, earned_income = {earned}")["values"]
            self.assertEqual(values["eligible"], eligible)
        [change] = self.json("sweep", SNAP, "earned_income", "--from", "0", "--to", "9000", "--step", "9000",
                             "--given", HOUSEHOLD)["changes"]
        self.assertEqual((change["goal"], change["at"], change["included"], change["after"]), ("eligible", limit, True, False))
        self.assertEqual(change["jumps"][0], {"goal": "benefit", "before": 64, "after": 0, "change": -64})

    def test_need_finds_a_whole_household_from_no_facts(self):
        for option in self.json("need", SNAP, "eligible", "--limit", "2")["options"] or [{"facts": {}}]:
            given = ", ".join(f"{name} = {value}" for name, value in option["facts"].items())
            self.assertTrue(self.json("run", SNAP, "--given", given)["values"]["eligible"])

    def test_need_takes_conditions_dates_and_lists(self):
        base = self.write("b.rules", "ask pay number from 0 to 99999\nlet tax = 30% of pay\ngoal tax")
        self.assertEqual(self.json("need", base, "tax > 3000")["options"][0]["ranges"]["pay"]["above"], 10000)
        self.assertIn("did you mean `tax`", self.hornbook("need", base, "taxx > 3000", status=2).stderr)
        base = self.write("b.rules", "ask x number\nif x < 10 then band = low\notherwise band = high")
        for condition in ("band = high and x < 20", "band in (high, low) and x >= 10 and x < 20"):
            self.assertEqual(self.json("need", base, condition)["options"][0]["facts"], {"x": 10})
        base = self.write("b.rules", "ask born date\nif years from born to 2024-02-29 >= 18 then adult")
        self.assertEqual(self.json("need", base, "adult")["options"][0]["ranges"]["born"]["latest"], "2006-02-28")
        base = self.write("b.rules", "ask child(?c) list\nif count of (child(?c)) >= 2 then family")
        self.assertEqual(self.json("need", base, "family")["options"][0]["facts"], {"child(1)": True, "child(2)": True})

    def test_a_narrow_solution_of_two_sums(self):
        self.assertTrue(self.json("need", self.write("b.rules", TWO_SUMS + "h\nif g and h then both"), "both")["options"])
        self.assertEqual(self.findings(TWO_SUMS + "not g"), ["conflict g"])

    def test_check_finds_each_fault_of_sums_tables_and_variables(self):
        table = "ask n whole number\ntable{}\n| n | then x |\n| <= 5 | 1 |\n{}end\ngoal x"
        for rules, expected in {
            "ask member\nask n number\nif member then rate = 5\nlet pay = n * rate\ngoal pay": ["gap pay"],
            "ask a number\nask b number\nlet share = a / (b - 3)\ngoal share": ["division-by-zero share"],
            "ask a number\nask b number\nif b != 0 and a / b > 1 then g": [],
            table.format("", "| >= 5 | 1 |\n"): ["overlap x"],
            table.format("", "| >= 5 | 2 |\n"): ["conflict x"],
            table.format("", "| >= 7 | 2 |\n"): ["gap x"],
            table.format("", "| >= 6 | 2 |\n"): [],
            table.format(" first", "| < 3 | 2 |\n| - | 3 |\n"): ["cannot-fire x"],
            "ask n number\nif n > 1 then x = n + 1\nif n > 2 then x = 1 + n\nif x > 3 and n > 1 then g": ["redundant x"],
            "if item(?x) and not b(?x) then a(?x)\nif item(?x) and not a(?x) then b(?x)\ngoal a(?x)":
                ["cannot-fire a", "cannot-fire b", "negative-cycle a b"],
            "term t(?x)\nif t(?x) then g(?x)\ngoal g(?x)\ngoal z(a)": ["never-concluded t(?x)", "never-concluded z(a)"],
            "if up(?a, ?b) then over(?a, ?b)\nif up(?a, ?b) and over(?b, ?c) then over(?a, ?c)\ngoal over(?a, ?b)": [],
            "if up(?a, ?b) and over(?b, ?c) then over(?a, ?c)\ngoal over(?a, ?b)": ["never-concluded over"],
            "if bird(?x) then flies(?x)\nif penguin(?x) then not flies(?x)": ["conflict flies(1)"],
            "ask p(?x) list\nask age(?x) number\nif p(?x) and age(?x) > 9 and age(?x) < 3 then odd(?x)": ["cannot-fire odd"],
            "ask p(?x) list\nif count of (p(?x)) > 7 then crowd": [],
        }.items():
            with self.subTest(rules):
                self.assertEqual([each.replace("(2)", "(1)") for each in self.findings(rules)], expected)

    def test_check_decides_all_of_each_example_without_variables(self):
        for base in sorted((ROOT / "examples").glob("*.rules")):
            if SANITIZED and base.stem == "loan":  # Checking all its months takes many minutes there.
                continue
            audit = self.json("check", base, status=int(base.stem == "automobile"))
            self.assertEqual(bool(audit["undecided"]), bool(re.search(r"\(\?\w", base.read_text())), base.name)

    def test_diff_finds_a_dollar_and_proves_a_shuffled_copy_the_same(self):
        text = SNAP.read_text()
        goal = self.json("diff", SNAP, self.write("new.rules", text.replace("| 535 ", "| 536 ")), status=1)["goals"][1]
        self.assertEqual((goal["name"], goal["result"], goal["parts_at"]["name"]), ("benefit", "differs", "maximum_allotment"))
        given = ", ".join(f"{name} = {value}" for name, value in goal["example"].items())
        for base, side in ((SNAP, "old"), ("new.rules", "new")):
            self.assertEqual(self.json("run", base, "--given", given)["values"]["benefit"], goal[side])
        parts = re.sub(r"(?m)^rule (\w+):", r"rule other_\1:", text).split("\n\n")
        random.Random(1).shuffle(parts)
        goals = self.json("diff", SNAP, self.write("new.rules", "\n\n".join(parts)))["goals"]
        self.assertEqual([each["result"] for each in goals], ["same"] * 3)

    def test_diff_tells_of_goals_and_conflicts_that_only_one_base_has(self):
        old = self.write("old.rules", "if a then g\nif a then h")
        new = self.write("new.rules", "if a then g\nif b then k\nnever g and b\ngoal g\ngoal k")
        diff = self.json("diff", old, new, status=1)
        self.assertEqual({each["name"]: each["result"] for each in diff["goals"]},
                         {"g": "same", "h": "removed", "k": "added"})
        self.assertEqual([(each["consistent_under"], each["example"]) for each in diff["one_sided"]],
                         [("old", {"a": True, "b": True})])

    def test_facts_from_a_pipe_never_reach_only_one_base(self):
        base = self.write("b.rules", "if n > 5 then g")
        for pipe in ("-", "/dev/stdin"):
            self.assertIn("from a pipe", self.hornbook("diff", base, base, "--facts", pipe, typed="n = 6", status=2).stderr)

    def test_diff_never_calls_a_list_the_same_for_lack_of_members(self):
        rules = "ask p(?x) list\nif count of (p(?x)) > {} then crowd"
        [goal] = self.json("diff", self.write("old.rules", rules.format(7)), self.write("new.rules", rules.format(8)),
                           status=1)["goals"]
        self.assertEqual(len(goal["example"]), 8)
        rules = "ask p(?x) list  ask v(?x) number\nif p(?x) and p(?y) and v(?y) < v(?x) then below(?x, ?y)\n" \
            "if below(?a, ?b) and below(?b, ?c) and below(?c, ?d) and v(?a) > {} then spread"
        bases = self.write("old.rules", rules.format(70)), self.write("new.rules", rules.format(80))
        self.assertEqual(self.json("diff", *bases, "--strict", status=1)["goals"][0]["result"], "undecided")
        self.assertEqual(self.json("diff", *bases, "--members", "4", status=1)["goals"][0]["result"], "differs")

    def test_diff_on_a_table_agrees_with_batch(self):
        rules = "ask pay number\nask extra number\ngoal rich\nif pay > {} then rich\nlet tax = {}% of pay{}\ngoal tax"
        old = self.write("old.rules", rules.format(500, 10, "").replace("ask extra number\n", ""))
        new = self.write("new.rules", rules.format(400, 12, " - extra"))
        table = self.write("t.csv", "id,pay\n" + "".join(f"=r{row},{row % 997}\n" for row in range(3000)) + "bad,x\n")
        was, now = (list(csv.reader(io.StringIO(self.hornbook("batch", base, table, *more, status=1).stdout)))[1:-1]
                    for base, more in ((old, []), (new, ["--given", "extra = 5"])))
        diff = self.json("diff", old, new, table, "--given", "extra = 5", "-o", "changed.csv", status=1)
        changed = [one[0] for one, other in zip(was, now) if one != other]
        self.assertEqual((diff["rows"], diff["changed"], diff["problems"]), (3001, len(changed), 1))
        self.assertEqual([row[0] for row in csv.reader(io.StringIO((self.folder / "changed.csv").read_text()))][1:], changed)
        rich, tax = diff["goals"]
        self.assertEqual(rich["changes"], [{"old": False, "new": True, "rows": 300}])
        steps = [float(other[2]) - float(one[2]) for one, other in zip(was, now)]
        self.assertEqual((tax["gain"], tax["lose"]), (sum(step > 0 for step in steps), sum(step < 0 for step in steps)))
        self.assertAlmostEqual(tax["total"], sum(steps), 4)

    def test_sweep_finds_a_lone_point_and_keeps_text_as_text(self):
        base = self.write("b.rules", 'ask n number\nif 3 * n = 1 then "<b>"\nif n > 2 then size = big\notherwise size = small')
        sweep = ["sweep", base, "n", "--from", "-5", "--to", "5", "--against", base]
        changes = [(each["goal"], round(each["at"], 3), each["included"]) for each in self.json(*sweep)["against"]["changes"]]
        self.assertEqual(changes, [("<b>", 0.333, True), ("<b>", 0.333, False), ("size", 2, False)])
        self.assertIn("<b>", ElementTree.fromstring(self.hornbook(*sweep, "--format", "svg").stdout).itertext())
        self.assertNotIn("<b>", self.hornbook(*sweep, "--format", "html").stdout)

    def test_sweep_refuses_what_it_cannot_vary(self):
        for name, start, end, words in (("benefit", "0", "1", "not an input"), ("assets", "5", "1", "above --from"),
                                        ("assets", "-1", "1", "at least 0"), ("assets", "x", "1", "not a number"),
                                        ("household_size", "1", "2.5", "whole number")):
            self.assertIn(words, self.hornbook("sweep", SNAP, name, "--from", start, "--to", end, status=2).stderr)


unittest.main()
