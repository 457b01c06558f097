"""The package still returns what that of the second release did, as stored/record_2.py wrote it down."""

import json
import re
import sys
import unittest
from decimal import Context, Decimal

from harness import ROOT

sys.path.append(str(ROOT / "tests/stored"))
from record_2 import CASES, python_calls  # noqa: E402

RECORDED = ROOT / "tests/stored/examples-2"


def by_value(calls):
    """That release chose a column's places by its rows, so zeros at the end do not count."""
    cells = re.sub(r"'-?\d[\d.]*(E-\d+)?'", lambda cell: f"{Decimal(cell[0][1:-1]).normalize(Context(40)):f}",
                   calls.get("batch", ""))
    return {**calls, "batch": cells}


class Package2(unittest.TestCase):
    def test_each_call_returns_the_same(self):
        for example in CASES:
            with self.subTest(example=example):
                recorded = json.loads((RECORDED / f"{example}.jsonl").read_text().splitlines()[-1])["python"]
                self.assertEqual(by_value(python_calls(RECORDED, example)), by_value(recorded))


unittest.main()
