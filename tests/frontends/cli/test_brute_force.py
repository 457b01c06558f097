"""The four searches on random bases with a list and a function, against a model that tries every small case."""

import itertools
import random
import subprocess
import unittest

from harness import PLAIN, PROGRAM, SANITIZED, Test, validated

RULES = """ask x whole number from 0 to 8
ask f
ask m(?i) list
ask v(?i) whole number from 0 to 2
goal g  goal y  goal z
define h(?a)
    if ?a > {knee} then h = ?a * {slope} - 2
    otherwise h = {flat}
end
let total = sum of (h(v(?i) + 1) where m(?i) and v(?i) >= {least})
let n = count of (m(?i))
if x + total > {limit} and f then y = h(x) + n
otherwise y = {usual}
if y >= {high} or (n > 1 and x < {low}) then g
if h(x) + n <= {below} then z = 1
if h(x) + n >= {above} then z = 20
"""
FIGURES = {"knee": 4, "slope": 4, "flat": 5, "least": 3, "limit": 12, "usual": 6, "high": 12, "low": 5, "below": 9}
SEEDS = range(4 if SANITIZED else 40)


def figures_for(dice):
    figures = {name: dice.randrange(most) for name, most in FIGURES.items()}
    return {**figures, "above": figures["below"] + dice.choice((1, 1, 2, 3))}


def model(figures, x, f, members):
    def h(a):
        return a * figures["slope"] - 2 if a > figures["knee"] else figures["flat"]

    n = len(members)
    total = sum(h(v + 1) for v in members if v >= figures["least"])
    y = h(x) + n if x + total > figures["limit"] and f else figures["usual"]
    return {"g": y >= figures["high"] or (n > 1 and x < figures["low"]), "y": y,
            "z": 1 if h(x) + n <= figures["below"] else 20 if h(x) + n >= figures["above"] else None}


def cases(most):
    lists = [each for n in range(most + 1) for each in itertools.combinations_with_replacement(range(3), n)]
    return itertools.product(range(9), (False, True), lists)


def case_in(example):
    members = [example.get("v" + name[1:], 0) for name, value in example.items() if name.startswith("m(") and value is True]
    return example.get("x", 0), example.get("f", False), members


class BruteForce(Test):
    def each_base(self):
        for seed in SEEDS:
            dice = random.Random(seed)
            figures = figures_for(dice)
            with self.subTest(seed=seed):
                yield dice, figures, self.write("b.rules", RULES.format(**figures))

    def search(self, *arguments):
        done = subprocess.run([PROGRAM, *arguments, "--format", "json"], capture_output=True, text=True, env=PLAIN)
        self.assertLess(done.returncode, 2, done.stderr)
        return validated(done.stdout)

    def one_case(self, dice):
        x, f, members = dice.choice([each for each in cases(3) if each[2]])
        facts = {"x": x, "f": f, **{f"m({i})": True for i in range(len(members))},
                 **{f"v({i})": v for i, v in enumerate(members)}}
        return facts, ", ".join(f"{name} = {str(value).lower()}" for name, value in facts.items())

    def test_diff_misses_nothing_and_invents_nothing(self):
        for dice, old, base in self.each_base():
            name = dice.choice([name for name in FIGURES if name != "below"])
            new = {**old, name: old[name] + 1}
            for goal in self.search("diff", base, self.write("new.rules", RULES.format(**new)))["goals"]:
                def differs(case, name=goal["name"]):
                    return model(old, *case)[name] != model(new, *case)[name]

                if goal["result"] == "differs":
                    self.assertTrue(differs(case_in(goal["example"])), goal)
                else:
                    self.assertFalse(any(map(differs, cases(6 if goal["result"] == "same" else 3))), goal)

    def test_check_finds_each_gap(self):
        for _, figures, base in self.each_base():
            gaps = [each["example"] for each in self.search("check", base)["findings"] if each["code"] == "gap"]
            self.assertEqual(bool(gaps), any(model(figures, *case)["z"] is None for case in cases(14)))
            for example in gaps:
                self.assertIsNone(model(figures, *case_in(example))["z"])

    def test_need_changes_as_few_inputs_as_will_do(self):
        for dice, figures, base in self.each_base():
            facts, given = self.one_case(dice)
            now = (facts["x"], facts["f"], *case_in(facts)[2])
            wanted = not model(figures, *case_in(facts))["g"]
            others = itertools.product(range(9), (False, True), *[range(3)] * (len(now) - 2))
            sizes = [sum(a != b for a, b in zip(now, other)) for other in others
                     if model(figures, *other[:2], other[2:])["g"] == wanted]
            options = self.search("need", base, "g" if wanted else "not g", "--given", given)["options"]
            self.assertEqual(min((len(each["facts"]) for each in options), default=None), min(sizes, default=None))
            for option in options:
                self.assertEqual(model(figures, *case_in(facts | option["facts"]))["g"], wanted)

    def test_sweep_finds_each_change_and_each_cliff(self):
        for dice, figures, base in self.each_base():
            facts, given = self.one_case(dice)
            values = [model(figures, *case_in(facts | {"x": x})) for x in range(9)]
            found = self.search("sweep", base, "x", "--from", "0", "--to", "8", "--step", "8", "--given", given)
            steps = {(goal, x, values[x - 1][goal], values[x][goal]) for goal in "gyz" for x in range(1, 9)
                     if values[x - 1][goal] != values[x][goal]}
            told = {(each["goal"], each["at"], each["before"], each["after"]) for each in found["changes"] + found["cliffs"]}
            self.assertTrue(found["complete"])
            self.assertLessEqual(told, steps)
            for goal, _, before, after in steps - told:
                self.assertEqual((goal, after - before), ("y", figures["slope"]))


unittest.main()
