"""Searches and `batch` on whole laws, large tables and tables of members."""

import gzip
import json
import unittest

from harness import ROOT, SANITIZED, Faults, validated

IRS = ROOT.parent / "shared/data/irs"
HOUSEHOLDS = ROOT / "examples/households.rules"


class Searches(Faults):
    def test_a_gap_at_six_members_is_found(self):
        rules = "ask kid(?k) list  goal credit  let n = count of (kid(?k))\nif n <= 5 then credit = 1  if n >= 7 then credit = 2"
        [gap] = self.document(rules, "check", status=1)["findings"]
        self.assertEqual((gap["code"], len(gap["example"])), ("gap", 6))

    def test_what_is_undecided_is_the_last_word(self):
        rules = "ask m(?i) list  ask v(?i) number  goal g  let g = sum of (v(?i) where m(?i))"
        self.assertTrue(self.said(rules, "check").endswith("the check is not complete.\n"))
        self.assertIn("up to 5 different members", self.said(rules, "check", "--strict", "--members", "5", status=1))
        self.assertIn("no count of members", self.said(rules, "check", "--members", "many", status=2))

    def test_a_large_table_has_its_repeated_keys_found(self):
        rows = "".join(f"| K{row} | {row % 2 * 10} to {row % 2 * 10 + 9} | {row % 97} |\n" for row in range(1500))
        rules = f"ask code text  ask kg number\ntable\n| code | kg | then rate |\n{rows}| k70 | 9 to 12 | 5 |\n" \
            "| K80, K900 | < 1 | 80 |\n| K1 | < 10 | 7 |\nend"
        findings = self.document(rules, "check", "--allow", "gap", "--allow", "cannot-fire", status=1)["findings"]
        self.assertEqual(sorted((each["code"], each["example"]["code"].upper()) for each in findings),
                         [("conflict", "K70"), ("conflict", "K900"), ("overlap", "K80")])

    def test_need_gives_each_range_of_a_lone_input(self):
        def ranges(rules, *arguments):
            found = self.document("ask pay number from 0 to 100000  goal net\n" + rules, "need", *arguments, "--strict")
            return [list(each["ranges"]["pay"].values())[:2] for each in found["options"]]

        self.assertEqual(ranges("if pay <= 20000 then net = pay + 3000 otherwise net = pay", "net >= 22000", "--given",
                                "pay = 15000"),
                         [[19000, 20000], [22000, 100000]])
        [[low, _]] = ranges("let net = pay * 1.03 ^ 10 rounded to 0.01", "net >= 200", "--given", "pay = 100")
        self.assertAlmostEqual(low, 199.995 / 1.03 ** 10)

    def test_diff_keeps_the_answers_about_a_given_member(self):
        rules = "ask kid(?k) list  ask car(?c) list  ask age(?k) number  goal g\n" \
            "if count of (kid(?k) and age(?k) < {}) > count of (car(?c)) then g"
        found = self.document(rules.format(16), "diff", self.write("new.rules", rules.format(18)), "--given", "kid(1)", status=1)
        self.assertIn(found["goals"][0]["example"]["age(1)"], (16, 17))

    def cliffs(self, rules, *arguments):
        found = self.document(rules, "sweep", *arguments)
        self.assertTrue(found["complete"])
        return [(each["at"], each["included"], each["before"], each["after"]) for each in found["cliffs"]]

    def test_a_cliff_is_a_jump_but_no_kink_and_no_step_of_a_rounding(self):
        span = ("x", "--from", "0", "--to", "2000", "--step", "1000")
        start = "ask x number  goal y\n"
        self.assertEqual(self.cliffs(start + "if x <= 777 then y = 100 otherwise y = 0", *span), [(777, False, 100, 0)])
        self.assertEqual(self.cliffs(start + "if x < 500 then y = x rounded to 10 otherwise y = (1000 - x) rounded to 10", *span),
                         [])
        self.assertEqual(self.cliffs(start + "if (x / 3 rounded down) < 100 then y = x otherwise y = x - 40", *span),
                         [(300, True, 300, 260)])

    def test_sweep_follows_a_date_for_any_name(self):
        rules = "ask born date  goal g  let age = years from born to 2030-01-01\n" \
            "if age >= 66 then pension = 200 otherwise pension = 0\nif pension > 0 then g"
        self.assertEqual(self.cliffs(rules, "born", "--from", "1950-01-01", "--to", "1980-01-01", "--goal", "pension"),
                         [("1964-01-02", True, 200, 0)])

    def test_a_letter_about_many_shares_names_the_facts_of_each(self):
        rules = "ask m(?i) list  ask v(?i) number  goal share(?i)  let total = sum of (v(?j) where m(?j))\n" \
            "if m(?i) then share(?i) = v(?i) / total"
        facts = self.write("facts.json", json.dumps({"m": [{"v": 1}] * 200}))
        self.assertEqual(len(self.document(rules, "report", "--facts", facts)["verdicts"][-1]["because"]), 400)


class Members(Faults):
    def setUp(self):
        super().setUp()
        self.write("homes.csv", "home,rent,savings,weight,area\nA,7200,900,10,north\nB,0,20000,2.5,south\nC,0,0,1,south\n")
        self.write("people.csv", "home,age,salary,pension\nB,50,60000,0\nA,34,15000,0\nZ,9,0,0\nA,6,0,0\n")
        self.tables = ("homes.csv", "--members", "person=people.csv", "--on", "home")

    def test_each_table_gets_its_goals_and_a_stray_is_reported(self):
        done = self.hornbook("batch", HOUSEHOLDS, *self.tables, "--members-output", "person=out.csv", status=1)
        self.assertEqual(done.stdout.splitlines(),
                         ["home,weight,area,benefit,disposable_income,problem", "A,10,north,6880,21280,",
                          "B,2.5,south,0,48400,", "C,1,south,0,0,"])
        rows = [line.split(",", 2) for line in (self.folder / "out.csv").read_text().splitlines()]
        self.assertEqual([row[:2] for row in rows], [["home", "tax"], ["B", "11600"], ["A", "600"], ["Z", ""], ["A", "0"]])
        self.assertEqual([bool(row[2]) for row in rows[1:]], [False, False, True, False])

    def test_no_table_is_written_over(self):
        for flags in (["--members-output", "person=people.csv"], ["-o", "people.csv"], ["--members-output", "person=homes.csv"]):
            self.hornbook("batch", HOUSEHOLDS, *self.tables, *flags, status=2)

    def test_diff_weighs_and_groups(self):
        new = self.write("new.rules", HOUSEHOLDS.read_text().replace("20% of", "21% of"))
        found = validated(self.hornbook("diff", HOUSEHOLDS, new, *self.tables, "--weights", "weight", "--by", "area",
                                        "--format", "json", status=1).stdout)
        income = next(goal for goal in found["goals"] if goal["name"] == "disposable_income")
        self.assertEqual(income["weighted"], {"changed": 12.5, "gain": 0, "lose": 12.5, "total": -13.5 * 10 - 380 * 2.5})
        self.assertEqual([(each["group"], each["weight"]) for each in found["groups"]], [("north", 10), ("south", 3.5)])

    def test_flags_mean_the_same_with_members(self):
        for column in ("4", "WEIGHT"):
            said = self.hornbook("batch", HOUSEHOLDS, *self.tables, "--ignore", column, status=1).stdout
            self.assertEqual(said.splitlines()[0], "home,area,benefit,disposable_income,problem")
        self.hornbook("batch", HOUSEHOLDS, *self.tables, "--members-output", "person=out.tsv", status=1)
        self.assertIn("home\ttax\t", (self.folder / "out.tsv").read_text())
        self.hornbook("batch", HOUSEHOLDS, *self.tables, "--members-output", "person=out.pdf", status=2)

    def test_diff_reads_a_table_alike_with_and_without_weights(self):
        rules = 'ask income number ask children number goal "tax certainty" let "tax certainty" = income * {}'
        bases = [self.write(f"{rate}.rules", rules.format(rate)) for rate in (1, 2)]
        table = self.write("t.csv", "income;childern;w;tax certainty\n1.200;1;1.200;0\n")
        for flags in ([], ["--weights", "w"]):
            done = self.hornbook("diff", *bases, table, "--decimal", "comma", "--ignore", "4", "--format", "json", *flags,
                                 status=1)
            self.assertIn("`childern` is no input", done.stderr)
            goal, = validated(done.stdout)["goals"]
            self.assertEqual(goal["total"], 1200)
        self.assertEqual(goal["weighted"]["changed"], 1200)

    def test_a_name_that_promises_a_format_gets_a_note(self):
        self.assertIn("plain text", self.hornbook("report", HOUSEHOLDS, "-o", "letter.html").stderr)

    def test_what_could_not_be_compared_or_joined_is_said(self):
        self.write("people.csv", "home,age,salery,pension\nA,34,15000,0\n")
        done = self.hornbook("diff", HOUSEHOLDS, HOUSEHOLDS, *self.tables)
        self.assertRegex(done.stdout + done.stderr, "(?s)In 1 row, a goal has no value.*`salery` is no input")
        self.assertIn("people.csv: warning", self.hornbook("batch", HOUSEHOLDS, *self.tables).stderr)
        self.write("homes.csv", "home,rent,savings\n1,0,0\n")
        self.write("people.csv", "home,age,salary,pension\n1.0,34,0,0\n")
        self.assertIn("1,4400,4400", self.hornbook("batch", HOUSEHOLDS, *self.tables).stdout)
        self.write("homes.csv", "home,rent,savings\n1,0,0\n,0,0\n")
        self.assertIn("row 2 has no `home`", self.hornbook("batch", HOUSEHOLDS, *self.tables, status=2).stderr)

    def test_verbose_says_what_sent_rows_one_by_one(self):
        table = self.write("cases.csv", "x\n2\n3\n")
        self.assertRegex(self.said("ask x number  goal y  let y = sqrt(x)", "batch", table, "-v"),
                         "2 rows one by one, as `let y = sqrt")


@unittest.skipIf(SANITIZED or not IRS.exists(), "it takes the public data, and an optimised build")
class WholeLaw(Faults):
    def setUp(self):
        super().setUp()
        self.rules = gzip.decompress((IRS / "form1040.rules.gz").read_bytes()).decode()
        self.returns = {each["name"]: each for each in map(json.loads, (IRS / "returns.jsonl").read_text().splitlines())}

    def test_need_lowers_the_wages(self):
        facts = self.write("r.json", json.dumps(self.returns["1099r-no-recipient-address"]["facts"]))
        option = self.document(self.rules, "need", "agi < 30000", "--facts", facts)["options"][0]
        self.assertRegex(" ".join(option["ranges"]), "writableWages")

    def test_diff_finds_a_changed_credit_and_proves_the_income_the_same(self):
        new = self.write("new.rules", self.rules.replace("maxCtcAmount = 2000", "maxCtcAmount = 2200"))
        results = {goal["name"]: goal["result"] for goal in self.document(self.rules, "diff", new, status=1)["goals"]}
        self.assertEqual((results["totalCtcAndOdc"], results["agi"]), ("differs", "same"))

    def test_batch_keeps_every_return_in_columns(self):
        table = self.write("r.jsonl", "".join(json.dumps(each["facts"]) + "\n" for each in self.returns.values()))
        self.assertIn("41 rows, 0 of them one by one", self.said(self.rules, "batch", table, "-v"))


unittest.main()
