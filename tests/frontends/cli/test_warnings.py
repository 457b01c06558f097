"""Text that loads, but is hardly meant as it is read."""

import gzip
import re
import unittest

from harness import ROOT, Faults

PERCENT = 'ask price number unit "£"\nlet gross = price + 20%'
PAID = "goal total let total = sum of (?a where paid(?who, ?a))"


def table(declarations, heading, cell, result="then g", value="yes"):
    return f"{declarations}\ntable\n| {heading} | {result} |\n| {cell} | {value} |\nend\n"


class Warnings(Faults):
    def codes(self, rules, *arguments):
        return re.findall(r"warning: .* \[([\w-]+)\]\n", self.said(rules, "run", *arguments))

    def expect(self, code, shown, rules, *arguments):
        with self.subTest(rules=rules):
            said = self.said(rules, "run", *arguments)
            for part in (f"[{code}]", *([shown] if isinstance(shown, str) else shown)):
                self.assertIn(part, said)

    def test_the_manual_has_an_example_of_each(self):
        rows = re.findall(r"(?m)^\| `([\w-]+)` \| (.*?) \|", (ROOT / "docs/warnings.md").read_text())
        listed = self.said("", "run", "--allow", "?", status=2).partition("the codes are ")[2].partition("\n")[0]
        self.assertEqual([code for code, _ in rows], re.split(", | and ", listed))
        for code, example in rows:
            if whole := re.fullmatch("`([^`]*)`", example):
                self.assertEqual(self.codes(whole[1]), [code])
            if cell := re.fullmatch("The cell `([^`]*)`", example):
                self.assertEqual(self.codes(table("ask x " + ("text" if cell[1][0] == "N" else "number"), "x", cell[1])), [code])

    def test_members_and_aggregates(self):
        self.expect("merged-members", "child(?c)", "ask child(?c) list let n = count of (child(?_))")
        self.expect("merged-members", "paid(?who, ?a)", "let total = sum of (?a where paid(?_, ?a))")
        self.expect("merged-members", "paid(?who, ?a)", "if paid(?_, ?a) then add ?a to total")
        self.assertIn("count of (child(?x))", self.said("ask child(?c) list let n = count of (child)", "run", status=2))
        members = "ask m(?p) list ask pay(?p) number for each m(?p) let share(?p) = {} end"
        self.expect("one-member", "pay(?q) where m(?q)", members.format("pay(?p) / sum of (pay(?p) where m(?p))"))
        self.expect("one-member", "count of (m(?q))", members.format("count of (pay(?p) > 1) / count of (m(?p))"))
        self.expect("one-member", "pay(?q)", members.format("greatest of (pay(?p) where m(?p))"))
        self.expect("repeated-fact", "paid(1, ann, 50)", PAID, "--facts",
                    f"paid={self.write('p.csv', 'ann,50' + chr(10) + 'ann,50')}")
        self.expect("repeated-fact", "counts once", PAID, "--given", "paid(a, 5)", "--given", "paid(A, 5.0)")
        self.expect("repeated-fact", "counts once", PAID + ' test "t" given paid(a, 5), paid(a, 5) expect total = 5')

    def test_a_name_as_an_argument(self):
        self.expect("name-as-argument", "value of d", "ask d date if holiday(d) then closed")
        for test in ('left(zip, 2) = "94"', 'starts_with(zip, "94")'):
            self.expect("name-as-argument", "`zip`", f"ask zip text if {test} then g")
        self.expect("wildcard", "BT*", table("ask zip text", "zip", '"BT*"'))

    def test_cells(self):
        for cell, shown in (("18 - 65", "18 to 65"), ("10%-20%", "10% to 20%"), ("18−65", "18 to 65")):
            self.expect("range-as-subtraction", shown, table("ask age number", "age", cell))
        for cell, shown in (("65 to 18", "18 to 65"), ("-5 to -10", "-10 to -5"), ("< 10 and > 50", "< 10, > 50")):
            self.expect("empty-range", shown, table("ask age number", "age", cell))
        self.expect("always-true", "> 10 and < 20", table("ask age number", "age", "> 10, < 20"))
        self.expect("wildcard", "`-`", table("ask land text", "land", "Any"))
        self.expect("negated-text", ['"Not applicable"', 'not "applicable"'], table("ask note text", "note", "Not applicable"))
        self.expect("code-as-number", '"02134"', table("ask a", "a", "yes", "then zip", "02134"))
        self.expect("heading", "`Zone`", table("ask zone", "Zone (UK)", "yes"))
        self.expect("heading", "`price`", table("ask zone", "zone", "yes", "then price (EUR)", "5"))
        self.expect("heading", "table add", table("ask a", "a", "yes", "then add points", "5"))
        for code, shown, rows in (("bracketed-number", ["500", "-500"], "yes,yes,(500)"),
                                  ("date-as-division", ["division", "2024-04-01", "2024-01-04"], "yes,yes,1/4/24"),
                                  ("merged-cells", "merged", "yes,-,1\n,no,1")):
            self.write("t.csv", "a,b,then x\n" + rows)
            self.expect(code, shown, 'table from "t.csv"')
            self.assertEqual(self.codes(f'table from "t.csv"  # allow {code}'), [])

    def test_percentages(self):
        self.expect("percent-added", "price * (1 + 20%)", PERCENT)
        self.expect("percent-added", "price * (1 - 10%)", "if member then due = price - 10%")
        price = 'ask price number unit "£" '
        self.expect("percent-added", "price * (1 + 20%)", "let gross = price + 20% + shipping")
        self.expect("percent-added", "price * (1 + vat)", price + "let vat = 20% let gross = price + vat")
        self.expect("percent-added", "add 20% of", 'goal gross unit "£" add 20% to gross')
        self.expect("percent-twice", "vat * ", "let vat = 20% let tax = vat% of price")
        self.expect("percent-as-number", "vat%", 'ask vat number unit "%" let gross = price * (1 + vat)')
        rate = 'ask rate number {} unit "%" let tax = rate% of 200 {}'
        for parts in (("default 5%", ""), ("from 0 to 5%", ""), ("", 'test "t" given rate = 5% expect tax = 10')):
            self.expect("percent-twice", "write `5`", rate.format(*parts))

    def test_sound_rules_get_none(self):
        for rules in ("let n = count of (owns(?p, ?_))", "let gross = price * (1 + 20%)", "let new_rate = base_rate + 2%",
                      "for each m(?p) let n(?p) = count of (a(?p)) + count of (b(?p)) end",
                      "for each m(?p) let n(?p) = count of (owns(?p, ?x)) end", "if student then category = student",
                      "let dti = debt / income let g = dti + 5%",
                      'ask vat number unit "%" ask p number unit "£" let a = p * vat / 100 let b = p * (1 + vat%)',
                      table("ask age number", "age", "(70 - 5)"), table("ask land text", "land", "not DE")):
            self.assertEqual(self.codes(rules), [], rules)
        for path in ROOT.glob("examples/*.rules"):
            self.hornbook("compile", path, "--to", "core", "--deny-warnings")
            self.hornbook("test", path, "--deny-warnings")
        for packed in ROOT.parent.glob("shared/data/irs/*.rules.gz"):
            self.assertEqual(self.codes(gzip.decompress(packed.read_bytes()).decode()), [])

    def test_they_can_be_allowed_or_denied(self):
        self.assertEqual(self.codes(PERCENT + "  # allow heading, percent-added"), [])
        self.assertEqual(self.codes(PERCENT + "  # allow heading"), ["percent-added"])
        self.assertEqual(self.codes(PERCENT, "--allow", "percent-added", "--deny-warnings"), [])
        self.assertIn("did you mean `percent-added`", self.said(PERCENT, "run", "--allow", "percent-add", status=2))
        cases = self.write("c.csv", "price\n1\n")
        for command in (["run"], ["how"], ["why-not", "gross"], ["next"], ["report"], ["check"], ["batch", cases], ["consult"],
                        ["need", "gross > 1"], ["compile", "--to", "typed"], ["diff", "b.rules"], ["serve", "--port", "0"],
                        ["sweep", "price", "--from", "0", "--to", "9"], ["test"]):
            with self.subTest(command=command):
                self.assertIn("[percent-added]", self.said(PERCENT + ' test "t" given price = 1 expect gross = 1.2',
                                                           *command, "--deny-warnings", status=1))


unittest.main()
