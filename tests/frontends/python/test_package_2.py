"""The package still returns what that of the second release did, as stored/record_2.py wrote it down."""

import json
import sys
import unittest

from harness import ROOT

sys.path.append(str(ROOT / "tests/stored"))
from record_2 import CASES, python_calls  # noqa: E402

RECORDED = ROOT / "tests/stored/examples-2"


class Package2(unittest.TestCase):
    def test_each_call_returns_the_same(self):
        for example in CASES:
            with self.subTest(example=example):
                recorded = json.loads((RECORDED / f"{example}.jsonl").read_text().splitlines()[-1])["python"]
                self.assertEqual(python_calls(RECORDED, example), recorded)


unittest.main()
