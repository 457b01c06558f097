"""Each release's answers on its own examples, as record.py wrote them down, must still be given."""

import csv
import io
import json
import shutil
import unittest

from harness import ROOT, Test

RECORDED = ROOT / "tests/stored/examples-1"
EXAMPLES = sorted(path.stem for path in RECORDED.glob("*.rules"))
PROSE = {"message", "reason", "shortfall", "undecided"}


class Released(Test):
    def setUp(self):
        super().setUp()
        shutil.copytree(RECORDED, self.folder, dirs_exist_ok=True)

    def assert_keeps(self, old, new, path):
        """Members may be added and prose reworded. All else stays, in the same order."""
        self.assertIs(type(new), type(old), path)
        if isinstance(old, dict):
            self.assertEqual([key for key in new if key in old], list(old), path)
            for key in old.keys() - PROSE:
                self.assert_keeps(old[key], new[key], f"{path}/{key}")
        elif isinstance(old, list):
            self.assertEqual(len(new), len(old), path)
            for index, each in enumerate(old):
                self.assert_keeps(each, new[index], f"{path}/{index}")
        else:
            self.assertEqual(new, old, path)

    def test_each_command_gives_the_same_json(self):
        for example in EXAMPLES:
            for recorded in map(json.loads, (RECORDED / f"{example}.jsonl").read_text().splitlines()):
                command, *rest = recorded["arguments"]
                with self.subTest(example=example, arguments=recorded["arguments"]):
                    done = self.hornbook(command, f"{example}.rules", *rest, "--format", "json", status=recorded["status"])
                    self.assert_keeps(recorded["answer"], json.loads(done.stdout or "null"), "")

    def test_sessions_open_whole(self):
        for example in EXAMPLES:
            session = self.folder / f"{example}.session.json"
            facts = json.loads(session.read_text())["facts"]
            resumed = self.hornbook("consult", f"{example}.rules", "--session", session, typed="facts\nquit\n")
            self.assertEqual(resumed.stderr, "")
            self.assertEqual(json.loads(session.read_text())["facts"], facts)
            for name in facts:
                self.assertIn(name, resumed.stdout)

    def test_batch_writes_the_same_table(self):
        def cells(text):
            header, *rows = csv.reader(io.StringIO(text))
            return [header] + [row[:-1] + [bool(row[-1])] for row in rows]  # A problem is prose.

        for example in EXAMPLES:
            with self.subTest(example=example):
                old = cells((RECORDED / f"{example}.answers.csv").read_text())
                status = int(any(row[-1] for row in old[1:]))
                new = self.hornbook("batch", f"{example}.rules", f"{example}.csv", "--ignore", "MWN", status=status).stdout
                self.assertEqual(cells(new), old)


unittest.main()
