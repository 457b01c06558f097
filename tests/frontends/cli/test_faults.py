"""Ways in which an answer could be wrong without a word, each with its right value."""

import json
import os
import subprocess
import time
import unittest
import xml.etree.ElementTree as ElementTree

from harness import PROGRAM, Faults


class Answers(Faults):
    def test_a_conflict_blames_what_holds_in_the_case(self):
        cases = [
            ("ask n number default 0 rule low: never n < 1 rule high: never n > 10", "n = 20", [], "high", {"n": 20}),
            (
                "rule one: never not a if a and b then g rule two: never g",
                "a, b",
                ["--closed-world"],
                "two",
                {"a": True, "b": True},
            ),
            (
                "rule one: never pet(?x) and not owner(?x, ?_) if owner(?x, ?x) then odd rule two: never odd and c",
                "pet(rex), owner(rex, rex), c",
                [],
                "two",
                {"owner(rex, rex)": True, "c": True},
            ),
        ]
        for rules, given, flags, rule, facts in cases:
            document = self.document(rules, "run", "--given", given, *flags, status=1)
            self.assertEqual((document["conflict"]["rule"]["name"], document["conflict"]["facts"]), (rule, facts))
            self.hornbook("verify", "b.rules", self.write("p.json", json.dumps(document)))

    def test_an_input_with_a_default_is_not_closed(self):
        rules = "ask a default yes ask n number if a and n > 3 then g"
        for given, name in (([], "a"), (["--given", "a"], "n")):
            self.assertEqual(self.document(rules, "next", "--closed-world", *given)["question"]["name"], name)

    def test_unknown_and_exclusions_add_up(self):
        rules = "ask x one of red, green, blue if x = red then warm if x = blue then cold"
        said = self.said(rules, "consult", "--session", "s.json", typed="set x != blue\nunknown\nfacts\ngoals\n")
        self.assertRegex(said, r"x != blue\nx = unknown\n(?s:.*)cold +no")
        said = self.said(rules, "consult", "--session", "s.json", typed="set x != green\nfacts\n")
        self.assertIn("x != blue\nx = unknown\nx != green\n", said)

    def test_verify_rejects_a_false_conflict(self):
        forged = self.document("ask a default yes if a then g never g", "run", status=1)
        forged["facts"] = {"a": False}
        self.hornbook("verify", "b.rules", self.write("p.json", json.dumps(forged)), status=1)
        forged = self.document("if a then g\nif b then not g\nif not g then h", "run", "--given", "a, b", status=1)
        forged["conflict"]["rule"].update(name="3", line=3, text="if not g then h")
        self.hornbook("verify", "b.rules", self.write("p.json", json.dumps(forged)), status=1)

    def test_an_uncertain_denial_decides_nothing(self):
        self.assertIsNone(self.values("if p(?x) then q(?x) if not q(a) then g", "--given", "not p(a) with certainty 0.5")["g"])

    def test_nothing_is_asked_that_can_no_longer_matter(self):
        for rules, given, name in (
            ("if a and b then g if c then g", "a = unknown, c = unknown", None),
            ("if a + b > 3 then g", "a = unknown", None),
            ("if a and b then g", "a = unknown", "b"),
        ):
            self.assertEqual((self.document(rules, "next", "--given", given)["question"] or {}).get("name"), name)

    def test_only_its_own_exclusion_drops_a_default(self):
        rules = "ask x one of red, green, blue default red if x = red then g"
        for given, value in (("x != blue", True), ("x != red", False)):
            self.assertEqual(self.values(rules, "--given", given), {"g": value})
            self.assertIn(
                f"1,{'yes' if value else 'no'},", self.said(rules + " ask y", "batch", "-", "--given", given, typed="id,y\n1,\n")
            )

    def test_a_division_by_zero_is_named(self):
        rules = "ask debt number ask income number if debt / income > 0.4 then risky"
        self.assertIn(
            "risky is unknown, as 5 / 0 > 0.4 has a division by zero", self.said(rules, "run", "--given", "debt = 5, income = 0")
        )
        self.assertIn("division by zero", self.document(rules, "run", "--given", "debt = 5, income = 0")["notes"][0])
        self.assertIn("division by zero", self.said(rules, "consult", typed="5\n0\n"))
        done = self.hornbook("batch", "b.rules", "-", typed="debt,income\n5,1\n5,0\n6,0\n,0\n")
        self.assertEqual(done.stdout, "risky,problem\nyes,\n" + "unknown,\n" * 3)
        self.assertRegex(done.stderr, "In 2 rows.* line 3: .*division by zero")


class Reading(Faults):
    def test_a_likely_slip_loads_with_a_warning(self):
        slips = {
            "ask income number let c = min(income, 50,000)": "`50000`",
            "let c = max(x, 0,5)": "`0.5`",
            "if n in (1,000, 2,000) then g": "`1000`",
            "fact limit(a, 1,250,000)": "`1250000`",
            "ask start number if start >= 01/04/2024 then g": "read as a division",
            "ask x number let y = round(x) goal y": "`min` and `max`",
            "if colour = red or blue then g if colour = blue then h": "`colour in (red, blue)`",
            "if zip = 02134 then g": "read as the number 2134",
            "if p(?x) and not baned(?x) then g if q(?x) then banned(?x)": "did you mean `banned`",
            "if paid != owed then g if owed = all then h": "`owed` is read as a value",
        }
        for rules, hint in slips.items():
            self.assertRegex(self.said(rules, "run"), "warning(?s:.*)" + hint.replace("(", r"\(").replace(")", r"\)"))
        for rules in (
            "let c = min(a, 50, 0)",
            "if n >= 1 / 4 / 2024 then g",
            "if colour != red then g",
            "fact edge(1,100)",
            "if status = married or disabled then g",
            "if n in (1,2,3) then g",
            "if age(bob) > 3 then g",
        ):
            self.assertNotIn("warning", self.said(rules, "run"))

    def test_a_code_keeps_its_zeros(self):
        rules = "if zip(?p, ?z) then lives(?p, ?z) goal lives(?p, ?z)"
        self.write("z.csv", "ann,02134\nbob,2134\n")
        self.assertEqual(list(self.values(rules, "--facts", "zip=z.csv")), ["lives(ann, 02134)", "lives(bob, 2134)"])
        self.assertEqual(list(self.values(rules, "--given", "zip(ann, 007)")), ["lives(ann, 007)"])
        self.assertEqual(self.document("ask month one of 01, 02 goal month", "next")["question"]["choices"], ["01", "02"])
        self.assertEqual(
            self.values("ask month one of 01, 02 if month = 1 then g", "--facts", self.write("s.json", '{"month": 1}')),
            {"g": True},
        )

    def test_a_column_or_fact_named_like_a_value_is_pointed_out(self):
        self.assertRegex(
            self.said("if paid != owed then chase", "batch", "-", typed="paid,owed\n5,5\n"), "warning(?s:.*)ask owed number"
        )
        self.assertIn(
            "ask owed number", self.said("if paid != owed then chase", "run", "--given", "paid = 5, owed = 5", status=2)
        )

    def test_missing_cells_do_not_join(self):
        self.write("p.csv", "ann,NA\nbob,NA\ncy,null\ndi,null\ned,5\nflo,5\n")
        rules = "if phone(?a, ?n) and phone(?b, ?n) and ?a != ?b then linked(?a, ?b) goal linked(?a, ?b)"
        self.assertEqual(
            set(self.values(rules, "--facts", "phone=p.csv", "--header", "no")), {"linked(ed, flo)", "linked(flo, ed)"}
        )

    def test_a_curly_apostrophe_matches(self):
        self.assertIn("\nyes,", self.said('if degree = "Master\'s" then g', "batch", "-", typed="degree\nMaster’s\n"))

    def test_ordinary_files(self):
        rules = 'ask n number if n > 1 and city = "東京" then g'
        self.write("jp.csv", "n,city\n2,東京\n".encode("shift_jis"))
        self.assertIn("--encoding", self.said(rules, "batch", "jp.csv", status=2))
        self.assertIn("\nyes,", self.said(rules, "batch", "jp.csv", "--encoding", "SHIFT_JIS"))
        self.write("win.csv", "n,note\n2,“£½–¾”\n".encode("cp1252"))
        self.assertIn("“£½–¾”", self.said(rules, "batch", "win.csv", "--encoding", "WINDOWS-1252"))
        self.assertIn("KLINGON", self.said(rules, "batch", "win.csv", "--encoding", "KLINGON", status=2))
        self.assertIn('"g": true', self.said(rules, "batch", "-", typed='[{"n": 2, "city": "東京"}]'))
        self.assertIn('"g": null', self.said(rules, "batch", "-", typed='{"n": NaN}'))
        self.assertEqual(self.values(rules, "--facts", self.write("f.json", '{"n": 2, "city": " 東京 "}')), {"g": True})
        self.assertEqual(self.values(rules, "--facts", self.write("f.json", '{"n": 2, "city": ""}')), {"g": None})
        self.assertTrue(self.hornbook("batch", "b.rules", "-", "--bom", typed="n\n1\n").stdout.startswith("\ufeffg,"))

    def test_what_is_wrong_with_json_is_named(self):
        for text, hint in (
            ('{"a": true,}', "last comma"),
            ('{"a": true // so\n}', "comment"),
            ('```json\n{"a": true}\n```', "Markdown"),
        ):
            self.assertIn(hint, self.said("if a then g", "run", "--facts", self.write("f.json", text), status=2))

    def test_a_bare_counts_line_is_the_header(self):
        self.assertRegex(self.said("2 2\n1 0\n-1 0\n", "solve", status=20), "(?s)read as the header.*s UNSATISFIABLE")
        self.assertIn("start of a clause", self.said("1 7\n2 0\n-1 0\n", "solve", status=10))

    def test_hints_show_our_spelling(self):
        hints = {
            "if age is greater than 18 then g": "`age > 18`",
            "if age is over 18 then g": "`age > 18`",
            "if age is not under 18 then g": "`age >= 18`",
            "if age is at least 18 then g": "`age >= 18`",
            "if x between 1 and 5 then g": "`x >= 1 and x <= 5`",
            "if x is between 1 and 5 then g": "`x >= 1 and x <= 5`",
            "if x => 3 then g": "`>=`",
            "if x =< 3 then g": "`<=`",
            "if income > $500 then g": "`500`",
            "if income > 500 € then g": "`500`",
            "if income > 50,000 then g": "`50000`",
            "if x > 1,5 then g": "`1.5`",
            "ask n number from 0 to 1,000,000": "`1000000`",
            "if x = ‘red’ then g": "double quotes",
            "when a then b": "starts with `if`",
            "if a then b end": "no `end`",
            "ask smoker yes/no": "no type is yes/no",
        }
        for rules, hint in hints.items():
            self.assertIn(hint, self.said(rules, "run", status=2).split("help")[-1], rules)

    def test_a_suggestion_is_close_or_absent(self):
        self.assertNotIn("`n`", self.said("ask n number if n > 1 and city = paris then g", "run"))


class Output(Faults):
    RULES = 'if a then g\ntest "t" given a expect g\ntest "t" given not a expect not g'

    def test_an_open_descriptor_is_written_through(self):
        for arguments in (["run", "-o", "/dev/stdout"], ["run", "-o", "/dev/fd/1"], ["test", "--junit", "/dev/stdout"]):
            with open(self.write("log", "old\n"), "a") as log:
                self.said(self.RULES, *arguments, stdout=log)
            self.assertRegex((self.folder / "log").read_text(), "^old\n.")

    def test_a_link_stays_and_a_file_keeps_its_rights(self):
        (self.folder / "link").symlink_to("target")
        self.said(self.RULES, "run", "-o", "link")
        target = self.folder / "target"
        target.chmod(0o640)
        if os.geteuid() == 0:
            os.chown(target, 12345, 12345)
        before = target.stat()
        self.said(self.RULES, "run", "-o", "link")
        self.assertTrue((self.folder / "link").is_symlink())
        self.assertEqual(
            [getattr(target.stat(), key) for key in ("st_mode", "st_uid", "st_gid")],
            [before.st_mode, before.st_uid, before.st_gid],
        )

    def test_a_non_blocking_pipe_gets_everything(self):
        base = self.write("b.rules", "".join(f"if a then g{i}\n" for i in range(30000)))
        reading, writing = os.pipe()
        os.set_blocking(writing, False)
        with subprocess.Popen([PROGRAM, "run", base], stdout=writing) as process, open(reading) as lines:
            os.close(writing)
            time.sleep(0.5)
            self.assertEqual((len(lines.readlines()), process.wait()), (30000, 0))

    def test_a_number_is_no_formula(self):
        self.assertIn(
            "-1.5E-05,yes,\n'-1+2,yes,\n'=A1,", self.said(self.RULES, "batch", "-", typed="id,a\n-1.5E-05,y\n-1+2,y\n=A1,y\n")
        )

    def test_junit_names_are_unique(self):
        suite = ElementTree.fromstring(self.said(self.RULES, "test", "--junit", "-"))
        self.assertEqual(len({case.get("name") for case in suite}), 2)
        self.assertFalse((self.folder / "-").exists())

    def test_a_count_of_zero_gets_a_short_message(self):
        for flag in ("--limit", "--effort", "--max-instances"):
            self.assertRegex(
                self.said(self.RULES, "need", "g", flag, "0", status=2), "^(?s:.{,200})whole number from 1(?s:.{,200})$"
            )

    def test_graphviz_is_not_waited_for_without_end(self):
        self.write("dot", "#!/bin/sh\nexec /bin/sleep 600\n").chmod(0o755)
        self.assertIn("20 seconds", self.said(self.RULES, "how", "--format", "svg", status=2, env={"PATH": str(self.folder)}))


unittest.main()
