"""Letters and interviews as their readers get them."""

import gzip
import json
import random
import re
import unittest
from fractions import Fraction

from harness import ROOT, SANITIZED, Faults, validated

SNAP = ROOT / "examples/snap.rules"
THREE = "fiscal_year = 2021, household_size = 3, not elderly_or_disabled"
PRINTER = '''goal off means "It is off"
goal clog means "It is clogged" advice """
    1. Heat it to **250 °C**, {who}.
    2. Do a [cold pull](https://example.org/pull), [now](javascript:alert(1)). <b>Bold</b>

    ![A nozzle](clog.png)
    """
goal wet means "It is wet" advice "Dry the spool."
ask who text
if dark then off
if clicking then clog with certainty 0.9
if popping then wet with certainty 0.95
'''
SECTIONS = '''section "Your health" hint "For disability benefits."
ask condition "A condition?"
ask months whole number "Months?"
section "Your children"
ask child(?c) list "Who?"
ask age(?c) number "Age of ?c?"
ask school(?c) "Is ?c at school?"
section "Your address" together
ask street text "Street?"
let young = count of (child(?c) and school(?c) and age(?c) < 16)
if street != "x" and (months > 3 and condition or young > 1) then g
'''


class Letters(Faults):
    def letter(self, base, given, *more):
        path = self.write("b.rules", base) if isinstance(base, str) else base
        return self.hornbook("report", path, "--given", given, *more).stdout

    def test_a_later_decision_gives_the_reasons_that_it_adds(self):
        text = self.letter('''goal entitled goal award term grace means "In grace" else "Your grace period has ended"
            if full > 0 then entitled if off <= 9 then grace if entitled and grace then award = full
            if entitled and not grace then award = min(full, 1500)''', "off = 10, full = 2480")
        self.assertIn("Award: 1,500.\n  Your grace period has ended.", text)
        self.assertIn("capped at 1,500. Without the cap it would be 2,480.", text)
        self.assertEqual(text.count("which is more than 0"), 1)

    def test_the_way_out_is_a_whole_range_of_this_persons_limit(self):
        text = self.letter(SNAP, f"state = VA, {THREE}, earned_income = 3000, other_income = 400, child_support_paid = 0")
        self.assertRegex(text, r"might change with earnings of less than \$1,953, .* answers that you have not given")
        text = self.letter(SNAP, f"""state = IL, {THREE}, earned_income = 2900, other_income = 0, child_support_paid = 0,
            dependent_care = 0, rent_or_mortgage = 300, home_insurance_and_taxes = 0, utilities = phone""")
        self.assertIn("with earnings of less than $2,463. Because of rounding, an amount within $1 of", text)
        text = self.letter(SNAP, f"state = VA, {THREE}, earned_income = 1500, other_income = 0, assets = 5000")
        self.assertIn("more than $2,250", text)
        self.assertNotIn("3,500", text)

    def test_a_way_out_by_a_date_and_by_either_side(self):
        self.assertIn("with born of 1 March 2006 or earlier", self.letter(
            "ask born date if years from born to 2024-03-01 >= 18 then g", "born = 2010-05-05"))
        self.assertIn("with n of less than 2.5 or 7 or more", self.letter("ask n number if n < 2.5 or n >= 7 then g", "n = 4"))

    def test_a_way_out_spans_no_gap_and_keeps_one_that_is_whole(self):
        self.assertIn("with n of 2016.", self.letter("ask n number if n = 2016 or n = 2020 then ok", "n = 2000"))
        text = self.letter("if pay < 100 and a and b then ok if age > 60 and vet then ok", "pay = 200, age = 50, not vet")
        self.assertRegex(text, "would change with age of more than 60.*\n.*might change with pay of less than 100")

    def test_a_way_out_does_not_follow_a_range_without_end(self):
        text = self.letter(ROOT / "examples/sick-pay.rules", "first_day = 2025-05-05, last_day = 2025-05-07")
        self.assertIn("8 May 2025 or later", text)

    def test_a_citation_is_not_taken_for_a_limit(self):
        self.assertIn("15, which is less than 18", self.letter('if age < 18 then barred because "See section 18."', "age = 15"))

    def test_likely_goals_come_ranked_with_their_advice_and_a_diagnosis_refuses_none(self):
        self.write("clog.png", b"\x89PNG!")
        text = self.letter(PRINTER, "not dark, clicking, popping, who = Al")
        self.assertRegex(text, r"(?s)^It is wet \(very likely, certainty 0.95\).*Dry the.*clogged.*\n  1. Heat it to 250 °C, Al"
                               r".*pull \(https://example.org/pull\).*It is not the case that it is off")
        diagnosis = PRINTER + 'nothing found "No fault." advice "Call us."'
        self.assertNotIn("off", self.letter(diagnosis, "not dark, clicking, not popping"))
        self.assertEqual(self.letter(diagnosis, "not dark, not clicking, not popping"), "No fault.\n  Call us.\n")

    def test_evidence_against_is_marked_and_an_open_diagnosis_has_advice(self):
        base = '''ask cold means "It is cold" nothing found "No fault." advice "Call us."
            if gurgle then air with certainty 0.5 if cold then air with certainty -0.3'''
        self.assertIn("“gurgle” holds. Against it: It is cold.", self.letter(base, "gurgle, cold"))
        self.assertRegex(self.letter(base, "not cold"), r"(?s)^Still open.*gurgle.*Call us.")

    def test_it_says_what_kept_an_amount_down(self):
        kids = "ask child(?c) list ask age(?c) number let n = count of (child(?c) and age(?c) < 16)"
        self.assertIn("Tom: does not count. Age of Tom: 17, which is at least 16.",
                      self.letter(kids, "child(Tom), age(Tom) = 17"))
        self.assertNotIn("count", self.letter(kids + " hidden let pay = 9 * n", "child(Al), age(Al) = 7"))
        self.assertIn("capped at 2. Without the cap it would be 3.", self.letter("let paid = max(1, min(n, 2))", "n = 3"))
        self.assertIn("Award comes to nothing: 500 − 900 (pay) = -400.",
                      self.letter("let award = max(0, 500 - pay) if award > 0 then ok", "pay = 900"))

    def test_markdown_is_the_authors_alone(self):
        self.write("clog.png", b"\x89PNG!")
        html = self.letter(PRINTER, 'clicking, who = "**x** [y](https://y.example) <i>"', "--format", "html")
        for part in ("<strong>250 °C</strong>, **x** [y](https://y.example) &#60;i", '<a href="https://example.org/pull">',
                     "now (javascript:alert(1))", "&#60;b&#62;Bold", '<img src="data:image/png;base64,iVBORyE=" alt="A nozzle">'):
            self.assertIn(part, html)
        self.assertEqual(html.count("<a "), 1)
        self.assertIn("£5 €6 form (https://example.org/?a&b) [clog.png]", self.letter(
            'goal g advice """&pound;5 &#8364;6 [form](https://example.org/?a&amp;b) ![](clog.png)""" if a then g', "a"))
        before = self.letter(PRINTER, "clicking")
        self.hornbook("format", "b.rules")
        self.assertEqual(self.letter(self.folder / "b.rules", "clicking"), before)
        for rules, message in (('goal g means """a"""', "cannot stand here"), ('intro """a', "no closing quotes")):
            self.assertIn(message, self.hornbook("run", self.write("b.rules", rules), status=2).stderr)

    def test_lists_units_and_names(self):
        self.assertIn("Medicines: warfarin and aspirin.", self.letter(
            'ask takes(?d) list of warfarin, aspirin means "Medicines" if takes(warfarin) and takes(aspirin) then alert',
            "takes(warfarin), takes(aspirin)"))
        text = self.letter('''ask capital number unit "£" ask child(?c) list ask pay(?c) number unit "£" means "?c's pay"
            ask wait number unit "days" ask notice number unit "months" ask size number unit "foot" plural "feet"
            goal tariff goal total goal wait goal size goal ends goal share
            let tariff = 4.35 * ((capital - 6000) / 250 rounded up) unit "£"
            let total = sum of (2 * pay(?c) where child(?c)) unit "£"
            let ends = 2024-01-01 + notice months let share = capital / tariff / 3 unit "£"''',
                           "capital = 7100, child(Ann), pay(Ann) = 1, wait = 1, notice = 3, size = 2")
        for part in ("rounded up, is 5\n", "(Ann's pay)", "1 day.", "2 feet.", "3 months (notice) after", "Share: £108.81."):
            self.assertIn(part, text)
        self.assertIn("1er avril 2024", self.letter("language fr ask d date goal d", "d = 2024-04-01"))

    def test_a_comparison_shows_the_places_that_it_turns_on(self):
        self.assertIn("£100.003, which is more than £100", self.letter(
            'ask pay number unit "£" let third = pay / 3 unit "£" if third > 100 then g', "pay = 300.01"))

    def test_each_sum_can_be_redone_from_its_figures(self):
        dice, checked = random.Random(1), 0
        for _ in range(40):
            rules, names = 'ask a number unit "£" ask b number unit "£" goal s4\n', ["a", "b"]
            for step in range(5):
                form = dice.choice(["{} / 7 + {}", "{} * 52 - {} / 3", "{} * 1.035 + {}", "({} + {}) / 12", "{} * 365 / 11 + {}"])
                rules += f'let s{step} = {form.format(names[-1], dice.choice(names))} unit "£"\n'
                names.append(f"s{step}")
            given = f"a = {dice.randrange(10**6) / 100}, b = {dice.randrange(10**5) / 100}"
            exact = self.values(rules, "--given", given, "--all")
            for name, left, right in re.findall(r"(?m)^  (S\d): (.*) = (.*)$", self.letter(rules, given)):
                plain = re.sub(r" \(\w+\)|[£,]", "", left).translate(str.maketrans("×÷−", "*/-"))
                redone = eval(re.sub(r"[\d.]+", r'Fraction("\g<0>")', plain), {"Fraction": Fraction})
                shown = Fraction(re.sub("[£,]", "", right))
                self.assertLessEqual(abs(redone - shown), Fraction(1, 200), left)
                self.assertAlmostEqual(float(shown), exact[name.lower()], delta=0.00501)
                checked += 1
        self.assertEqual(checked, 200)

    def test_hidden_steps_pass_their_reasons_up(self):
        text = self.letter('''ask pay number unit "£" goal net unit "£"
            let base = pay - 100 unit "£" hidden because "The first £100 is free."
            define due(?x) hidden
                let low = ?x * 10%
                let due = low + rate
            end
            table hidden
            | zone | then rate |
            | a    | 5         |
            end
            let net = base - due(pay)''', "pay = 1000, zone = a")
        self.assertNotRegex(text.lower(), "base|due|low|rate")
        self.assertIn("The first £100 is free.", text)
        self.assertIn("= £795", text)

    def test_a_goal_is_shown_and_asked_for_only_when_its_condition_holds(self):
        base = "goal ok goal benefit when ok and not barred if age > 5 then ok let benefit = rent * 2"
        self.assertIn("Benefit: 8", self.letter(base, "age = 9, rent = 4, not barred"))
        self.assertNotIn("Benefit", self.letter(base, "age = 1, rent = 4"))
        self.assertIn("Is barred true?", self.letter(base, "age = 9, rent = 4"))
        verdicts = validated(self.letter(base, "age = 1, rent = 4", "--format", "json"))["verdicts"]
        self.assertEqual(verdicts[1]["value"], 8)
        self.assertIs(verdicts[1]["applies"], False)
        self.assertIsNone(self.document(base, "next", "--given", "age = 1")["question"])

    def test_a_schedule_is_a_table_on_one_page(self):
        given = "principal = 200000, yearly_rate = 6, term = 360"
        text = self.letter(ROOT / "examples/loan.rules", given)
        self.assertRegex(text, r"Month +Interest +Balance\n  1 +\$1,000 +\$199,800.90\n")
        self.assertLess(text.count("\n"), 45)
        self.assertRegex(self.letter(ROOT / "examples/loan.rules", given, "--all"), r"\n  200 +\$")

    def test_sections_set_the_order_and_go_member_by_member(self):
        typed = "no\nAl, Bo\n3\nyes\n4\nyes\nHigh Street\nanswers\n"
        text = self.hornbook("consult", self.write("b.rules", SECTIONS), typed=typed).stdout
        self.assertEqual(re.findall(r"(?m)^(.*\?) \[", text),
                         ["A condition?", "Who?", "Age of Al?", "Is Al at school?", "Age of Bo?", "Is Bo at school?", "Street?"])
        self.assertIn("Section 1 of 3: Your health\nFor disability benefits.\nStill to come: Your children; Your address", text)
        self.assertIn("Your address\n  7. Street? High Street", text)

    @unittest.skipIf(SANITIZED, "it is slow")
    def test_a_tax_return_fits_a_page_and_names_its_parts(self):
        data = ROOT.parent / "shared/data/irs"
        if not data.exists():
            self.skipTest("the public data is absent")
        rules = gzip.decompress((data / "form1040.rules.gz").read_bytes()).decode()
        base = self.write("irs.rules", rules)
        for case in map(json.loads, (data / "returns.jsonl").read_text().splitlines()):
            facts = self.write("facts.json", json.dumps(case["facts"]))
            text = self.hornbook("report", base, "--facts", facts, "--goal", "overpayment").stdout
            self.assertLessEqual(text.count("\n"), 70)
            self.assertNotRegex(text, r"_|\bpart\b|” holds", case["name"])
            for name in ("agi", "totalDeductions", "totalTax", "totalPayments", "earnedIncomeCredit",
                         "additionalCtc", "totalCtcAndOdc"):
                if amount := case["expected"].get(name):
                    self.assertIn(f"${amount:,.0f}", text, f"{case['name']}: {name}")


unittest.main()
