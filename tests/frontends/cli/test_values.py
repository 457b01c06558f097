"""One table of typed values, through every route. The page has its turn in tests/frontends/page."""

import csv
import http.client
import io
import json
import subprocess
import unittest
from contextlib import closing
from decimal import Decimal

from harness import PROGRAM, Test
from typed_values import AMBIGUOUS, BASE, CHOICES, DATES, NUMBERS, REFUSED, TEXTS, TRUTHS, WEIGHTS


def table(*rows):
    text = io.StringIO()
    csv.writer(text).writerows(rows)
    return text.getvalue()


def exact(text):
    return json.loads(text, parse_float=Decimal)


class Values(Test):
    def setUp(self):
        super().setUp()
        self.base = self.write("base.rules", BASE)
        self.port = self.serve(self.base)[1]

    def output(self, command, *arguments, typed=""):
        done = subprocess.run([PROGRAM, command, self.base, *arguments], input=typed, capture_output=True, encoding="utf-8")
        self.assertIn(done.returncode, (0, 1, 2))
        return done.stdout if done.returncode == 0 else None

    def run_with(self, name, *arguments):
        text = self.output("run", "--all", "--format", "json", *arguments)
        return REFUSED if text is None else exact(text)["values"].get(name)

    def screened(self, name, cases):
        text = self.output("batch", "-", "--format", "jsonl", typed=cases)
        return REFUSED if text is None else exact(text)[name]

    def posted(self, name, typed):
        with closing(http.client.HTTPConnection("127.0.0.1", self.port, timeout=60)) as connection:
            connection.request("POST", "/api/run", json.dumps({"facts": {name: typed}}))
            reply = connection.getresponse()
            return exact(reply.read())["values"][name] if reply.status == 200 else REFUSED

    def answered(self, name, line):
        session = self.folder / "session.json"
        session.unlink(missing_ok=True)
        self.output("consult", "--goal", name, "--session", session, typed=line + "\n")
        return exact(session.read_text())["facts"].get(name, REFUSED)

    def readings(self, name, typed):
        fact = f'{name} = "{typed}"'
        people = {
            "--given": self.run_with(name, "--given", fact),
            "fact file": self.run_with(name, "--facts", self.write("case.facts", fact)),
            "JSON": self.run_with(name, "--facts", self.write("case.json", json.dumps({name: typed}))),
            "HTTP": self.posted(name, typed),
            "answer": self.answered(name, typed),
            "set": self.answered(name, f"set {fact}"),
        }
        tables = {
            "CSV": self.screened(name, table(["id", name], ["x", typed])),
            "JSON Lines": self.screened(name, json.dumps({name: typed})),
            "JSON array": self.screened(name, json.dumps([{name: typed}])),
        }
        if name == "n":
            tables["relation"] = self.run_with(
                "v(k)", "--header", "no", "--facts", f"v={self.write('v.csv', table(['k', typed]))}"
            )
        return people, tables

    def test_every_route_reads_a_text_alike(self):
        for name, values in (("n", NUMBERS), ("c", CHOICES), ("a", TRUTHS), ("d", DATES), ("t", TEXTS), ("w", WEIGHTS)):
            for typed, value in values.items():
                people, tables = self.readings(name, typed)
                for routes in (people, tables) if (name, typed) == ("t", "N/A") else ():  # JSON has a null of its own.
                    for route in {"JSON", "HTTP", "JSON Lines", "JSON array"} & set(routes):
                        self.assertEqual(routes.pop(route), typed)
                with self.subTest(typed):
                    self.assertEqual(people, dict.fromkeys(people, value))
                    self.assertEqual(tables, dict.fromkeys(tables, REFUSED if typed in AMBIGUOUS else value))

    def test_a_mark_before_three_digits_is_never_settled_silently(self):
        self.assertIn("We read “40,000” as 40000", self.output("consult", typed="40,000\n"))
        self.assertIn("read as 40000", self.hornbook("run", self.base, "--given", 'n = "40,000"').stderr)
        self.assertIn("double quotes", self.hornbook("run", self.base, "--given", "n = 40,000", status=2).stderr)
        cases = table(["n"], ["40,000"])
        self.assertIn("may be 40000 or 40", self.hornbook("batch", self.base, "-", typed=cases, status=1).stdout)
        for mark, value in (("point", 40000), ("comma", 40)):
            self.assertEqual(exact(self.output("batch", "-", "--format", "jsonl", "--decimal", mark, typed=cases))["n"], value)
            self.assertEqual(self.run_with("n", "--given", 'n = "40,000"', "--decimal", mark), value)
            self.assertEqual(self.run_with("n", "--given", "n = 40.000", "--decimal", mark), 40040 - value)

    def test_brackets_negate_only_in_a_table(self):
        people, tables = self.readings("n", "(500)")
        self.assertEqual((set(people.values()), set(tables.values())), ({REFUSED}, {-500}))
        self.assertIs(self.run_with("n", "--given", "n = (500)"), REFUSED)

    def test_an_argument_is_one_constant_in_a_fact_and_in_a_table(self):
        self.base = self.write("pay.rules", "if pay(?p, ?n) and ?n > 1000 then big(?p)")
        self.assertTrue(self.run_with("big(b)", "--given", 'pay(b, "$2,000")'))
        self.assertTrue(self.run_with("big(b)", "--facts", f"pay={self.write('pay.csv', table(['b', '$2,000']))}"))
        self.assertIs(self.run_with("big(b)", "--given", "pay(b, unknown)"), REFUSED)
        self.write("pay.csv", "a,5\nb,90k\n")
        self.assertIn("`90k` is read as a word", self.hornbook("run", self.base, "--facts", "pay=pay.csv").stderr)

    def test_a_huge_number_reads_back(self):
        self.base = self.write("huge.rules", "ask n number let m = n * n goal m")
        self.write("p.json", self.output("how", "--given", "n = 1e400", "--format", "json"))
        self.assertIn("Accepted", self.hornbook("verify", self.base, "p.json").stdout)
        self.assertEqual(self.run_with("m", "--facts", self.write("case.json", '{"n": 1' + "0" * 400 + "}")), 10**800)


unittest.main()
