"""A cell is read by itself, and a rule's origin is never edited as English."""

import re
import unittest

from harness import Test, validated


class Cells(Test):
    def table(self, test, result="1"):
        return self.write("b.rules", f"goal y\ntable\n| x | then y |\n| {test} | {result} |\nend\n")

    def holds(self, test, value):
        done = self.hornbook("run", self.table(test), "--given", f"x = {value}", "--format", "json")
        return validated(done.stdout)["values"]["y"] == 1

    def test_commas_mean_or(self):
        for test, inside, outside in (("New York, Boston", ['"new york"', "Boston"], ["York"]), ("IS, IN", ["IS", "IN"], ["IT"]),
                                      ("not New York, Boston", ["York"], ['"New York"']),
                                      ("< 10, > 50", [9, 51], [10, 50]), ("1 to 5, 9", [1, 5, 9], [0, 6, 10]),
                                      ("> 0 and < 2, 7", [1, 7], [2])):
            with self.subTest(test):
                self.assertEqual([self.holds(test, value) for value in inside + outside],
                                 [True] * len(inside) + [False] * len(outside))

    def test_an_error_speaks_of_the_cell_alone(self):
        for test, result, hint in (("not(1,2)", "1", "`not 1, 2`"), ("A+", "1", '`"A+"`'), ("18–65", "1", "`18 to 65`"),
                                   ("18+", "1", "`>= 18`"), ("1", "1.200,50", "`1200.50`"), ("1", "2 +", '`"2 +"`'),
                                   ("1,5", "1", "a space after the comma"), ("< 1 or > 2", "1", "parted by commas")):
            with self.subTest(test=test, result=result):
                said = self.hornbook("run", self.table(test, result), status=2).stderr
                self.assertIn(hint, said)
                self.assertRegex(said, r"b.rules:4:\d+: error")
                self.assertFalse(re.search("`(if|then|for)`", said), said)

    def test_a_name_with_applies_in_it(self):
        base = self.write("b.rules", "rule applies_to_students: if student then fee = low\notherwise fee = high")
        self.assertIn("rule applies_to_students does not apply", self.hornbook("how", base, "fee", "--given",
                                                                               "not student").stdout)
        base = self.write("b.rules", 'if true then x = 1\nrule "a, row 2 applies": exception if b then x = 2')
        self.assertIn("rule a, row 2 applies does not apply to x", self.hornbook("how", base, "x", "--given", "not b").stdout)


class Variables(Test):
    def test_dates_in_variables(self):
        base = self.write("b.rules", """fact holiday(2024-12-25), holiday(2024-12-26)
            goal two  goal first
            if holiday(?a) and holiday(?b) and ?a < ?b then two
            let first = least of (?h where holiday(?h))""")
        self.assertEqual(validated(self.hornbook("run", base, "--format", "json").stdout)["values"],
                         {"two": True, "first": "2024-12-25"})

    def test_dates_that_only_the_case_brings(self):
        base = self.write("b.rules", "goal two  if day(?a) and day(?b) and ?a < ?b then two")
        for given, two in (("day(2024-01-01), day(2024-01-02)", True), ("day(2024-01-01), day(30000)", False),
                           ("day(1), day(2)", True), ("day(a), day(b)", False)):
            self.assertIs(validated(self.hornbook("run", base, "--given", given, "--format",
                                                  "json").stdout)["values"]["two"], two)

    def test_words_have_no_order(self):
        base = self.write("b.rules", "fact p(ann), p(bob)  if p(?a) and p(?b) and ?a < ?b then two")
        self.assertIn("`?a < ?b` is never true", self.hornbook("run", base).stderr)


unittest.main()
