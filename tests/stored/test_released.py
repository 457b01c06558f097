"""Each release's answers on its own examples, as record.py and record_2.py wrote them down, must still be given."""

import csv
import io
import json
import shutil
import unittest

from harness import ROOT, Test
from record_2 import fetch

PROSE = {"message", "hint", "reason", "shortfall", "undecided", "says", "reasons"}


class Release1(Test):
    recorded = ROOT / "tests/stored/examples-1"
    cases = "{}.csv"

    def setUp(self):
        super().setUp()
        shutil.copytree(self.recorded, self.folder, dirs_exist_ok=True)
        self.examples = sorted(path.stem for path in self.recorded.glob("*.rules"))

    def records(self, example, key):
        lines = (self.recorded / f"{example}.jsonl").read_text().splitlines()
        return [record for record in map(json.loads, lines) if key in record]

    def assert_keeps(self, old, new, path=""):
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

    def answer(self, command, base, facts, *rest):
        return json.loads(self.hornbook(command, base, *rest, "--facts", "-", "--format", "json", typed=json.dumps(facts)).stdout)

    def assert_as_good(self, old, new, base, facts, condition):
        """Any options will do that are as many, as short, and work."""
        self.assertEqual([len(option["facts"]) for option in new], [len(option["facts"]) for option in old])
        for option in new:
            reached = self.answer("need", base, {**facts, **option["facts"]}, condition)
            self.assertEqual([each["facts"] for each in reached["options"]], [{}], option)

    def assert_answers(self, old, new, bases, condition):
        """A search may return any of several examples, so those are tried, and then left out of the comparison."""
        kind = old and old["kind"]
        if kind == "need":
            self.assert_as_good(old.pop("options"), new.pop("options"), bases[0], new["facts"], condition)
        for was, now in zip(old["verdicts"], new["verdicts"]) if kind == "report" else ():
            self.assert_as_good(was.pop("instead", []), now.pop("instead", []), bases[0], new["facts"], now["name"])
        for was, now in zip(old["goals"], new["goals"]) if kind == "diff" else ():
            if "example" not in was:
                continue
            for base, side in zip(bases, ("old", "new")):
                names = self.answer("run", base, {}, "--all")["values"]
                facts = {name: value for name, value in now["example"].items() if name in names}
                self.assertEqual(self.answer("run", base, facts)["values"][now["name"]], now[side])
            self.assertNotEqual(now["old"], now["new"])
            for key in ("example", "old", "new", "parts_at"):
                del was[key], now[key]
        self.assert_keeps(old, new)

    def test_each_command_gives_the_same_json(self):
        for example in self.examples:
            for record in self.records(example, "arguments"):
                command, *rest = record["arguments"]
                with self.subTest(example=example, arguments=record["arguments"]):
                    done = self.hornbook(command, f"{example}.rules", *rest, "--format", "json", status=record["status"])
                    first = rest[0] if rest else None
                    self.assert_answers(record["answer"], json.loads(done.stdout or "null"), [f"{example}.rules", first], first)

    def test_sessions_open_whole(self):
        for example in self.examples:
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

        for example in self.examples:
            with self.subTest(example=example):
                old = cells((self.recorded / f"{example}.answers.csv").read_text())
                status = int(any(row[-1] for row in old[1:]))
                new = self.hornbook("batch", f"{example}.rules", self.cases.format(example), "--ignore", "MWN", status=status)
                self.assertEqual(cells(new.stdout), old)


class Release2(Release1):
    recorded = ROOT / "tests/stored/examples-2"
    cases = "{}.cases.csv"

    def test_each_route_gives_the_same_json(self):
        for example in self.examples:
            _, port = self.serve(self.folder / f"{example}.rules")
            for record in self.records(example, "route"):
                with self.subTest(example=example, route=record["route"]):
                    status, answer = fetch(port, record["route"], record["body"])
                    self.assertEqual(status, record["status"])
                    self.assert_answers(record["answer"], answer, [f"{example}.rules"], (record["body"] or {}).get("name"))


unittest.main()
