"""The examples that compute, on public cases with known answers; and arithmetic, against Python's."""

import calendar
import csv
import gzip
import json
import random
import unittest
from datetime import date, timedelta
from decimal import ROUND_CEILING, ROUND_FLOOR, ROUND_HALF_EVEN, ROUND_HALF_UP, Decimal

from harness import ROOT, Test

DATA = ROOT.parent / "shared/data"
needs_data = unittest.skipUnless(DATA.exists(), "the public data is absent")


def exact(text):
    return json.loads(text, parse_float=Decimal)


class Policies(Test):
    def answers(self, base, cases):
        """Each case's goals through `batch`."""
        lines = "".join(json.dumps(case, default=str) + "\n" for case in cases)
        answers = [exact(line) for line in self.hornbook("batch", base, "-", typed=lines).stdout.splitlines()]
        self.assertEqual(len(answers), len(cases))
        return answers

    def expect(self, example, cases, expected):
        base = ROOT / "examples" / example
        for case, screened, wanted in zip(cases, self.answers(base, cases), expected):
            ran = exact(self.hornbook("run", base, "--facts", "-", "--format", "json", typed=json.dumps(case)).stdout)["values"]
            for found in (screened, ran):
                self.assertEqual({goal: found[goal] for goal in wanted}, wanted, case)

    @needs_data
    def test_a_whole_tax_return(self):
        base = self.write("irs.rules", gzip.decompress((DATA / "irs/form1040.rules.gz").read_bytes()))
        lines = (DATA / "irs/returns.jsonl").read_text().splitlines()
        self.assertEqual(len(lines), 41)
        cases = [json.loads(line)["facts"] for line in lines]
        self.expect(base, cases, [exact(line)["expected"] for line in lines])
        for case in cases:
            self.hornbook("how", base, "--facts", "-", "--format", "json", "-o", "proof.json", typed=json.dumps(case))
            self.assertIn("Accepted", self.hornbook("verify", base, "proof.json").stdout)

    @needs_data
    def test_snap(self):
        rows = [json.loads(line) for line in (DATA / "snap/cases.jsonl").read_text().splitlines()]
        self.assertEqual(len(rows), 75)
        cases = [{key: row[key] for key in row if key != "id" and not key.startswith("expected_")} for row in rows]
        goals = ("eligible", "benefit", "with_emergency")
        expected = [{goal: row[f"expected_{goal}"] for goal in goals if row[f"expected_{goal}"] is not None} for row in rows]
        self.expect("snap.rules", cases, expected)

    @needs_data
    def test_pension(self):
        rows = list(csv.DictReader((DATA / "pension/cases.csv").read_text().splitlines()))
        self.assertEqual(len(rows), 243)
        cases = [{"born": row["born"], "sex": row["sex"]} for row in rows]
        self.expect("pension.rules", cases, [{"pension_date": row["expected_date"]} for row in rows])

    def replayed(self, base, cases):
        """The same, after the proof checker has redone a few with its own arithmetic."""
        for case in cases[:: len(cases) // 40]:
            proof = self.hornbook("how", base, "--facts", "-", "--format", "json", typed=json.dumps(case, default=str)).stdout
            self.hornbook("verify", base, "-", typed=proof)
        return self.answers(base, cases)

    def test_rounding_agrees_with_decimal(self):
        ways = {"": ROUND_HALF_UP, "up": ROUND_CEILING, "down": ROUND_FLOOR, "half even": ROUND_HALF_EVEN}
        sums = [(way, step) for way in ways for step in ("1", "0.01", "0.25", "50")]
        base = self.write("b.rules", "".join(f"let r{i} = x rounded {way} to {step}\n" for i, (way, step) in enumerate(sums)))
        draw = random.Random(1)
        numbers = [
            draw.randint(-4000, 4000) * Decimal(draw.choice(["0.5", "0.005", "0.125", "25", "0.0007"])) for _ in range(5000)
        ]
        for x, found in zip(numbers, self.replayed(base, [{"x": f"{x:.5f}"} for x in numbers])):
            wanted = [(x / Decimal(step)).quantize(1, ways[way]) * Decimal(step) for way, step in sums]
            self.assertEqual([found[f"r{i}"] for i in range(len(sums))], wanted, x)

    def test_dates_agree_with_datetime(self):
        def plus_months(day, months):
            year, month = divmod(12 * day.year + day.month - 1 + months, 12)
            return date(year, month + 1, min(day.day, calendar.monthrange(year, month + 1)[1])) if 1 <= year <= 9999 else None

        def plus_days(day, days):
            return day + timedelta(days) if 1 <= day.toordinal() + days <= date.max.toordinal() else None

        def whole(a, b, per_year):
            if b < a:
                return -whole(b, a, per_year)
            if per_year == 1:
                return b.year - a.year - ((b.month, b.day) < (a.month, a.day))
            return 12 * (b.year - a.year) + b.month - a.month - (b.day < a.day)

        def any_day():
            year, month = draw.choice([draw.randint(1, 9999), draw.randint(1896, 2104), 1, 9999]), draw.choice(
                [2, draw.randint(1, 12)]
            )
            return date(
                year, month, min(draw.choice([1, 28, 29, 30, 31, draw.randint(1, 31)]), calendar.monthrange(year, month)[1])
            )

        sums = {
            "a + n days": lambda a, b, n: plus_days(a, n),
            "a - n weeks": lambda a, b, n: plus_days(a, -7 * n),
            "a + n months": lambda a, b, n: plus_months(a, n),
            "a - n years": lambda a, b, n: plus_months(a, -12 * n),
            "days from a to b": lambda a, b, n: (b - a).days,
            "months from a to b": lambda a, b, n: whole(a, b, 12),
            "years from a to b": lambda a, b, n: whole(a, b, 1),
            "10000 * year of a + 100 * month of a + day of a": lambda a, b, n: 10000 * a.year + 100 * a.month + a.day,
            "weekday of a": lambda a, b, n: a.isoweekday(),
            "max(a, b)": lambda a, b, n: max(a, b),
        }
        base = self.write("b.rules", "".join(f"let r{i} = {text}\n" for i, text in enumerate(sums)))
        draw = random.Random(2)
        cases = [{"a": any_day(), "b": any_day(), "n": draw.randint(-60, 60) * draw.choice([1, 1, 97])} for _ in range(5000)]
        for case, found in zip(cases, self.replayed(base, cases)):
            wanted = json.loads(json.dumps([work(**case) for work in sums.values()], default=str))
            self.assertEqual([found[f"r{i}"] for i in range(len(sums))], wanted, case)


unittest.main()
