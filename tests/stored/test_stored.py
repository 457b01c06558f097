"""What users saved with a release must open whole in every later one."""

import json
import shutil
import unittest

from harness import ROOT, Test


class Stored(Test):
    def test_files_of_format_1(self):
        shutil.copytree(ROOT / "tests/stored/hornbook-1", self.folder, dirs_exist_ok=True)
        self.assertIn("1 test passed", self.hornbook("test", "base.rules").stdout)
        for document in ("proof.json", "conflict.json"):
            self.assertIn("Accepted", self.hornbook("verify", "base.rules", document).stdout)
        answers = json.loads((self.folder / "session.json").read_text())["facts"]
        resumed = self.hornbook("consult", "base.rules", "--session", "session.json", typed="goals\n")
        self.assertEqual(resumed.stderr, "")
        self.assertRegex(resumed.stdout, r"allowed +yes")
        self.assertEqual(json.loads((self.folder / "session.json").read_text())["facts"], answers)


unittest.main()
