"""Each command end to end: exit statuses, schemas, the examples and the manual's transcripts."""

import json
import re
import shutil
import subprocess
import unittest
import xml.etree.ElementTree as xml

from harness import CAR, PROGRAM, ROOT, SANITIZED, Test, validated

EXAMPLES = ROOT / "examples"


class Commands(Test):
    def test_every_document_fits_its_schema(self):
        mycin = [EXAMPLES / "mycin.rules", "--given", "stain = gramneg with certainty 0.8, morphology = rod, compromised"]
        grant = [EXAMPLES / "eligibility.rules", "--given", "age = 17, adults = 1, children = 0, income = 9, tenure != owner"]
        circle = self.write("circle.rules", "if a then b\nif b then a\nalways c -> d\nif c then d")
        commands = [(0, ["run", *mycin]), (0, ["how", *mycin]), (0, ["next", *mycin]), (0, ["run", *grant, "--all"]),
                    (0, ["how", *grant, "modest_income", "--closed-world"]), (0, ["why-not", *grant, "eligible"]),
                    (0, ["need", *grant, "of_age"]), (0, ["need", CAR, "not PIGN"]), (0, ["next", *grant]),
                    (0, ["report", *mycin]), (0, ["report", *grant]), (0, ["report", *grant[:2], "age = 50, savings = 20000"]),
                    (0, ["need", *grant, "of_age", "--keep", "care_leaver"]), (0, ["report", EXAMPLES / "blocks.rules"]),
                    (0, ["how", EXAMPLES / "blocks.rules"]), (0, ["why-not", EXAMPLES / "blocks.rules", "above(c, a)"]),
                    (0, ["how", circle, "a"]), (0, ["how", circle, "d", "--given", "c", "--all-rules"]),
                    (1, ["run", CAR, "--given", "MW, MWN"]), (1, ["how", CAR, "--given", "MW, not MW"]),
                    (1, ["check", CAR]), (0, ["test", CAR]), (0, ["solve", CAR, "--entails", "PIGN"]),
                    (0, ["solve", EXAMPLES / "murder.rules", "--entails", "not innocent(butler)"]),
                    (20, ["solve", self.write("no.cnf", "p cnf 1 2\n1 0\n-1 0\n")])]
        for status, command in commands:
            with self.subTest(command):
                text = self.hornbook(*command, "--format", "json", status=status).stdout
                self.assertEqual(text, self.hornbook(*command, "--format", "json", status=status).stdout)
                if validated(text)["kind"] in ("how", "conflict"):
                    checked = self.hornbook("verify", command[1], "-", "--format", "json", typed=text)
                    self.assertTrue(validated(checked.stdout)["accepted"])

    def test_a_document_gives_its_facts_back(self):
        base = self.write("base.rules", 'if "a b" and x != u and x != v and p(1, "c d") then g with certainty 0.5')
        given = '"a b" with certainty 0.7, x != u, x != v, p(1, "c d")'
        first = self.hornbook("run", base, "--given", given, "--format", "json").stdout
        self.assertEqual(self.hornbook("run", base, "--facts", self.write("run.json", first), "--format", "json").stdout, first)

    def test_the_examples_pass_their_tests_and_are_sound(self):
        for base in EXAMPLES.glob("*.rules"):
            with self.subTest(base.name):
                self.assertEqual(self.hornbook("test", base, "--junit", "report.xml").stderr, "")
                self.assertGreater(len(xml.parse(self.folder / "report.xml").findall("testcase")), 0)
                if SANITIZED and base.stem == "loan":  # Checking all its months takes many minutes there.
                    continue
                report = self.hornbook("check", base, "--format", "json", status=int(base == CAR)).stdout
                findings = json.loads(report)["findings"]
                self.assertEqual([finding["names"] for finding in findings], [["PBAT"]] if base == CAR else [])
        self.hornbook("check", CAR, "--allow", "never-concluded")

    def test_bad_usage_says_what_to_do(self):
        either = self.write("either.rules", "if a then b or c")
        cases = [(["run", either], "a rule of its own"), (["run", "ether.rules"], "did you mean `either.rules`?"),
                 (["run", CAR, "--given", "ETOO"], "did you mean `ETO"), (["consutl", CAR], "did you mean `consult`?"),
                 (["why-not", CAR], "NAME is required"), (["run", CAR, "--format", "svg"], "run --help"),
                 (["verify", CAR, self.write("other.json", "{}")], "export one"), ([], "consult")]
        for command, words in cases:
            done = self.hornbook(*command, status=2)
            self.assertIn(words, done.stderr)
            self.assertEqual(done.stdout, "")

    def test_a_result_never_replaces_its_input(self):
        base = self.write("base.rules", "if a then b")
        self.hornbook("run", base, "-o", "base.rules", status=2)
        self.assertEqual(base.read_text(), "if a then b")

    def test_batch_reads_a_pipe_and_names_its_columns(self):
        done = self.hornbook("batch", CAR, "-", typed="car,ETO,LW\nvan,no,yes\nbus,maybe,no\n", status=1)
        self.assertIn("Copied columns: car. Inputs with no column: FT, FC, TL and MW.", done.stderr)
        self.assertEqual(done.stdout.splitlines()[1], "van,no,yes,no,no,")

    def test_the_manuals_transcripts_are_real(self):
        shutil.copytree(EXAMPLES, self.folder / "examples")
        checked = 0
        for page in (ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))):
            for kind, block in re.findall(r"^```(\w*)\n(.*?)^```", page.read_text(), re.S | re.M):
                if named := re.match(r"# (\S+\.rules)\n", block):
                    self.write(named[1], block)
                for command, expected in re.findall(r"^\$ (.*)\n((?:(?!\$ ).*\n)*)", block, re.M) if kind == "console" else []:
                    typed = "".join(re.findall(r"^> (.*\n)", expected, re.M))
                    done = subprocess.run(["bash", "-c", f'hornbook() {{ "{PROGRAM}" "$@"; }}; {command}'], input=typed,
                                          cwd=self.folder, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, encoding="utf-8")
                    shown = re.sub(r"(?m)^checking \w+: \d+ of \d+\n", "", done.stdout)  # A slow run tells its progress.
                    self.assertEqual(shown, expected, f"{page.name}: {command}")
                    checked += 1
        self.assertGreater(checked, 8)


unittest.main()
