"""Random nested JSON on random bases, by every route, against totals that are worked out here."""

import copy
import json
import random
import subprocess
import unittest
import urllib.request

import pandas as pd
from harness import BUILD, PLAIN, SANITIZED, Test
from hornbook import Base


def lines_of(members):
    return [line for member in members for line in member.get("line") or []]


def goals_for(one, other):
    """Each sum, and its value given the members of the two lists."""
    return [
        (f"count of ({one}(?p) or {other}(?p))", lambda a, b: len(a) + len(b)),
        (f"sum of (pay(?p) where {one}(?p))", lambda a, b: sum(each.get("pay", 0) for each in a)),
        (f"sum of (pay(?p) where {one}(?p) or {other}(?p))", lambda a, b: sum(each.get("pay", 0) for each in a + b)),
        (f"count of ({other}(?p) and ill(?p))", lambda a, b: sum(each.get("ill", False) for each in b)),
        (f"count of ({one}(?p) and {other}(?q) and ?p != ?q)", lambda a, b: len(a) * len(b)),
        (f"count of ({one}(?p) and line(?p, ?l))", lambda a, b: len(lines_of(a))),
        (f"sum of (cost(?p, ?l) where {other}(?p) and line(?p, ?l))", lambda a, b: sum(x.get("cost", 0) for x in lines_of(b))),
        (f"sum of (size(?l) where {one}(?p) and line(?p, ?l))", lambda a, b: sum(x.get("size", 0) for x in lines_of(a))),
    ]


def random_member(draw, keys):
    values = {"pay": draw.randrange(50), "ill": draw.random() < 0.5, "line": None}
    if draw.random() < 0.8:
        values["line"] = [{key: draw.randrange(9) for key in ("cost", "size") if key in keys and draw.random() < 0.8}
                          for _ in range(draw.randrange(3))]
    return {key: value for key, value in values.items() if key in keys and draw.random() < 0.8}


def disguised(draw, case):
    """The members in another order, with names for some. A name may repeat within a list, but not across two."""
    case = copy.deepcopy(case)
    for word, members in case.items():
        draw.shuffle(members)
        for member in members:
            if draw.random() < 0.6:
                member["name"] = f"{word}_{draw.randrange(3)}"
    return dict(draw.sample(list(case.items()), len(case)))


class Nested(Test):
    def test_every_route_gives_the_totals_however_the_members_are_named_and_ordered(self):
        for seed in range(3 if SANITIZED else 40):
            draw = random.Random(seed)
            lists = draw.sample(["adult", "child", "guest"], 3)
            goals = [(*draw.choice(goals_for(*pair)), pair)
                     for pair in (draw.sample(lists, 2) for _ in range(draw.randint(1, 3)))]
            rules = "".join(f"ask {word}(?p) list\n" for word in lists) + "ask pay(?p) number default 0 ask ill(?p) default no\n"
            rules += "".join(f"goal g{number} let g{number} = {text}\n" for number, (text, _, _) in enumerate(goals))
            rules += "ask cost(?p, ?l) number default 0\n" * ("cost" in rules)
            rules += "ask size(?l) number default 0\n" * ("size" in rules)
            keys = [key for key in ("pay", "ill", "line", "cost", "size") if key + "(" in rules]
            cases = [{word: [random_member(draw, keys) for _ in range(draw.randrange(4))] for word in lists} for _ in range(6)]
            cases += [disguised(draw, case) for case in cases]
            expected = [[total(case[one], case[other]) for _, total, (one, other) in goals] for case in cases]
            for route, found in self.answers(rules, cases).items():
                for case, own, wanted in zip(cases, found, expected, strict=True):
                    self.assertEqual(own, wanted, f"{route}, seed {seed}\n{rules}{json.dumps(case)}")

    def answers(self, rules, cases):
        path = self.write("b.rules", rules)
        base = Base.from_file(path)
        lines = "".join(json.dumps(case) + "\n" for case in cases)
        server, port = self.serve(path)

        def served(case):
            request = urllib.request.Request(f"http://127.0.0.1:{port}/api/run", json.dumps({"facts": case}).encode())
            with urllib.request.build_opener(urllib.request.ProxyHandler({})).open(request, timeout=60) as reply:
                return json.load(reply)["values"]

        def run(case):
            return json.loads(self.hornbook("run", path, "--facts", "-", "--format", "json",
                                            typed=json.dumps(case)).stdout)["values"]

        by_name = {
            "run": map(run, cases),
            "serve": map(served, cases),
            "python": map(base.run, cases),
            "batch": map(json.loads, self.hornbook("batch", path, "-", typed=lines).stdout.splitlines()),
            "frame": base.batch(pd.DataFrame(cases)).to_dict("records"),
        }
        found = {route: [[row[goal] for goal in base.goals] for row in rows] for route, rows in by_name.items()}
        server.kill()
        printed = subprocess.run([BUILD / "tests/run_json", path], input=lines, text=True, capture_output=True, check=True,
                                 env=PLAIN)
        return {**found, "header": [list(map(json.loads, line.split())) for line in printed.stdout.splitlines()]}


unittest.main()
