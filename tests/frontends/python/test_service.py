"""Decisions through the package, and the OpenAPI against a validator, schemathesis and a generated client."""

import json
import os
import subprocess
import sys
import unittest
from decimal import Decimal
from pathlib import Path

import jsonschema
from harness import PLAIN, ROOT, SANITIZED, Test
from hornbook import Base, Conflict, Error

EXAMPLES = ROOT / "examples"
TOOLS = {**PLAIN, "PATH": f"{Path(sys.executable).parent}:{os.environ['PATH']}"}
HOME = {"rent": 7200, "savings": 900, "person": [{"name": "ann", "age": 34, "salary": 15000, "pension": 0}]}


class Decisions(Test):
    def test_decide_gives_records_and_every_fault(self):
        base = Base.from_file(EXAMPLES / "households.rules")
        found = base.decide({**HOME, "id": 7}, ignore_unknown=True)
        self.assertEqual((found["records"], found["ignored"], found["digest"]),
                         ({"tax": [{"p": "ann", "value": 600}]}, ["/id"], base.digest))
        self.assertEqual(base.decide({**HOME, "rent": Decimal("0.01")})["values"]["benefit"], 0)
        with self.assertRaises(Error) as caught:
            base.decide({"benefit": 1, "person": [{"age": 200}]}, inputs_only=True)
        self.assertEqual([(each["code"], each["path"]) for each in caught.exception.errors],
                         [("not-an-input", "/benefit"), ("out-of-range", "/person/0/age")])
        with self.assertRaises(Conflict):
            base.decide({**HOME, "benefit": 1})

    def test_the_schema_takes_what_the_base_takes(self):
        base = Base.from_text("""ask person(?p) list  ask job(?p, ?j) list  ask pay(?p, ?j) number from 0 to 9  ask "home.owned"
            ask day(?d) list of mon, tue  ask born date from 1999-12-30 to 2003-02-07  ask rent(?t) number over time
            fact rate(a) = 2  if knows(?a, ?b) then linked(?a)  goal linked(?a)  goal n
            let n = sum of (pay(?p, ?j) where job(?p, ?j)) + rate(a)""")
        schema = json.loads(json.dumps(base.schema(), default=float))
        validator = jsonschema.Draft202012Validator({**schema, "$ref": "#/components/schemas/Case"})
        good = [{"person": [{"name": "a", "job": [{"pay": 9}]}]}, {"home": {"owned": None}}, {"day": ["tue"]},
                {"knows(a, b)": True},
                {"rent": 5}, {"rent": {"2024-01-01": 5}}, *({"born": day} for day in ("1999-12-30", "2001-11-09", "2003-02-07"))]
        bad = [{"person": [{"job": [{"pay": 10}]}]}, {"person": [{"pay": 1}]}, {"home": {"rented": True}}, {"day": ["wed"]},
               {"n": 1},
               {"rent": {"2024-01-01": "much"}}, *({"born": day} for day in ("1999-12-29", "2003-02-08", "2010-01-01"))]
        for facts in good + bad:
            self.assertEqual(validator.is_valid({"facts": facts}), facts in good, facts)
            self.assertEqual(facts in good, self.is_taken(base, facts), facts)
        self.assertTrue(validator.is_valid({"facts": {"home": {"rented": True}}, "ignore_unknown": True}))

    @staticmethod
    def is_taken(base, facts):
        try:
            return bool(base.decide(facts))
        except Error:
            return False


@unittest.skipIf(SANITIZED, "these tools are not ours to check")
class OpenApi(Test):
    def tool(self, *command):
        done = subprocess.run(command, cwd=self.folder, env=TOOLS, capture_output=True, text=True)
        self.assertEqual(done.returncode, 0, (done.stdout + done.stderr)[-3000:])
        return done.stdout

    def test_schemathesis_finds_nothing(self):
        _, port = self.serve(EXAMPLES)
        # The server also reads a list as one text, and an empty text as unknown, which the schema does not offer.
        lenient = ["--exclude-checks", "negative_data_rejection"]
        for name, flags in (("automobile", []), ("eligibility", []), ("snap", []), ("order", lenient), ("sick-pay", lenient)):
            self.tool("schemathesis", "run", f"http://127.0.0.1:{port}/{name}/openapi.json", "--max-examples", "10", "--seed",
                      "1", *flags)

    def test_a_generated_client_calls_it(self):
        base = EXAMPLES / "households.rules"
        _, port = self.serve(base)
        self.hornbook("schema", base, "-o", "openapi.json")
        self.tool("openapi-python-client", "generate", "--path", "openapi.json", "--meta", "none", "--output-path", "made",
                  "--fail-on-warning")
        self.assertEqual(self.tool(sys.executable, "-c", f"""if True:
            from made import Client
            from made.api.default import run
            from made.models import Case, Facts
            answer = run.sync(client=Client("http://127.0.0.1:{port}"), body=Case(facts=Facts.from_dict({HOME})))
            print(answer.values.benefit, answer.records.tax[0].p, answer.records.tax[0].value)"""), "3680 ann 600\n")


unittest.main()
