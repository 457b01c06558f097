"""Functions, ranges, time, text and nested lists on random bases, against a naive model and Python's decimal."""

import decimal
import json
import os
import random
import unittest
from decimal import Decimal
from fractions import Fraction

import functional_model as model
from harness import SANITIZED, Test
from hornbook import Base

SEEDS = range(int(os.environ.get("HORNBOOK_SEEDS", 4 if SANITIZED else 60)))


def rounded(values):
    """A decimal that never ends comes back with 20 digits."""
    return {name: value if value is None or isinstance(value, bool) else round(Fraction(value), 12)
            for name, value in values.items()}


class RandomBases(Test):
    maxDiff = 0

    @staticmethod
    def each_base():
        for seed in SEEDS:
            draw = random.Random(seed)
            naive = model.Base(draw)
            yield naive, Base.from_text(naive.text), [model.random_case(draw) for _ in range(6)]

    def test_run_and_batch_give_the_models_values_and_each_proof_verifies(self):
        known = 0
        for naive, base, cases in self.each_base():
            lines = "".join(json.dumps(case) + "\n" for case in cases)
            rows = self.hornbook("batch", self.write("b.rules", naive.text), "-", typed=lines).stdout.splitlines()
            for case, row in zip(cases, rows, strict=True):
                wanted = rounded({name: value(case) for name, value in naive.goals.items()})
                self.assertEqual(rounded(base.run(case)), wanted, naive.text + json.dumps(case))
                row = json.loads(row, parse_float=Decimal)
                self.assertEqual(rounded({name: row[name] for name in wanted}), wanted, naive.text + json.dumps(case))
                session = base.session(case)
                for name in (name for name, value in wanted.items() if value is not None):
                    known += 1
                    verdict = base.verify(session.how(name).json)
                    self.assertTrue(verdict, f"{naive.text}{name} in {json.dumps(case)}: {verdict.text}")
                self.assertTrue(session.report().text)
        self.assertGreater(known, 5 * len(SEEDS))

    def test_a_session_after_any_gives_and_retracts_equals_the_model(self):
        for naive, base, cases in self.each_base():
            draw = random.Random(naive.text)
            session, held = base.session(), {}
            for case in cases * 2:
                for name in draw.sample(sorted(case), min(2, len(case))):
                    if name in held:
                        self.retract(session, name, held.pop(name))
                    if draw.random() < 0.8:
                        session.give({name: held.setdefault(name, case[name])})
                    wanted = {goal: value(held) for goal, value in naive.goals.items()}
                    self.assertEqual(rounded(session.values()), rounded(wanted), naive.text + json.dumps(held))

    @staticmethod
    def retract(session, name, value):
        for item in value if name == "item" else []:
            for part in item.get("part", []):
                session.retract(f"mass({item['name']}, {part['name']})")
            session.retract(f"part({item['name']})")
            session.retract(f"size({item['name']})")
        session.retract(name)


class Transcendental(Test):
    def test_they_agree_with_decimal_to_all_thirty_digits(self):
        base = Base.from_text("ask x number  ask y number  goal l  goal e  goal s  goal p\n"
                              "let l = ln(x)  let e = exp(y)  let s = sqrt(x)  let p = x ^ (y / 10)")
        draw = random.Random(1)
        context = decimal.Context(prec=30)
        for _ in range(5 * len(SEEDS)):
            x = Decimal(draw.randrange(1, 10 ** draw.randint(1, 12))).scaleb(-draw.randint(0, 9))
            y = Decimal(draw.randrange(-40_000, 40_000) * 10 + 1).scaleb(-4)
            power = context.plus(decimal.Context(prec=80).power(x, y / 10))
            session = base.session({"x": x, "y": y})
            wanted = {"l": context.ln(x), "e": context.exp(y), "s": context.sqrt(x), "p": power}
            self.assertEqual(session.values(), wanted, (x, y))
            self.assertTrue(base.verify(session.how(draw.choice("lesp")).json), (x, y))


unittest.main()
