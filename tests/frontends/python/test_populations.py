"""Frames of cases with frames of members, against `run` on each case by itself."""

import random
import unittest
import warnings
from decimal import Decimal

import pandas as pd
import polars as pl
import pyarrow as pa
from harness import SANITIZED
from hornbook import Base, Error, RuleWarning

RULES = """ask person(?p) list  ask job(?p, ?j) list  ask car(?c) list
ask age(?p) whole number  ask pay(?p, ?j) number  ask worth(?c) number  ask rent number
goal left  goal tax(?p)  goal old(?p)  goal net(?p, ?j)  goal dear(?c)
if job(?p, ?j) then net(?p, ?j) = pay(?p, ?j) * {kept}
if person(?p) then tax(?p) = sum of (pay(?p, ?j) - net(?p, ?j) where job(?p, ?j)) rounded to 0.01
if person(?p) and age(?p) >= 60 then old(?p)
if car(?c) and worth(?c) > rent then dear(?c)
let left = sum of (tax(?p) where person(?p)) + count of (car(?c)) - rent {more}
"""
ON = {"person": "home", "job": "who", "car": "home"}


def records(frame):
    return pa.table(frame).to_pylist()


def tables_for(dice, key):
    def gap(value):
        return None if dice.random() < 0.03 else value

    homes = [{"home": key(i), "rent": gap(dice.randrange(900)), "weight": dice.randrange(1, 9), "area": "ab"[i % 2]}
             for i in range(dice.choice((5, 700)))]
    people = [{"home": home["home"], "age": gap(dice.randrange(90))} for home in homes for _ in range(dice.choice((0, 1, 2, 5)))]
    people += [{"home": homes[1]["home"], "age": 1} for _ in range(dice.choice((1, 140)))]
    for i, person in enumerate(people):
        person["who"] = key(i)
    jobs = [{"who": person["who"], "pay": gap(round(dice.uniform(0, 5000), dice.choice((2, 2, 12))))}
            for person in people for _ in range(dice.randrange(3))]
    cars = [{"home": home["home"], "worth": dice.randrange(900)} for home in homes for _ in range(1 + dice.randrange(2))]
    tables = {"home": homes, "person": people, "job": jobs, "car": cars}
    for rows in tables.values() if dice.random() < 0.7 else ():
        dice.shuffle(rows)
    return tables


def by_run(base, tables):
    """For each table, the goals of each row."""
    answers = {name: [None] * len(rows) for name, rows in tables.items()}
    owned = {}
    for name, key in ON.items():
        for row, cells in enumerate(tables[name]):
            owned.setdefault((name, cells[key]), []).append(row)
    for row, home in enumerate(tables["home"]):
        people, cars = (owned.get((name, home["home"]), []) for name in ("person", "car"))
        jobs = {each: owned.get(("job", tables["person"][each]["who"]), []) for each in people}
        values = base.run({"rent": home["rent"],
                           "car": [{"name": f"c{each}", "worth": tables["car"][each]["worth"]} for each in cars],
                           "person": [{"name": f"p{each}", "age": tables["person"][each]["age"],
                                       "job": [{"name": f"j{job}", "pay": tables["job"][job]["pay"]} for job in jobs[each]]}
                                      for each in people]})
        answers["home"][row] = {"left": values["left"]}
        for each in people:
            answers["person"][each] = {"tax": values[f"tax(p{each})"], "old": values.get(f"old(p{each})", False)}
            for job in jobs[each]:
                answers["job"][job] = {"net": values[f"net(p{each}, j{job})"]}
        for each in cars:
            answers["car"][each] = {"dear": values.get(f"dear(c{each})", False)}
    return answers


class Populations(unittest.TestCase):
    def setUp(self):
        self.base = Base.from_text(RULES.format(kept=0.8, more=""))

    def test_each_row_of_each_frame_is_what_run_gives(self):
        kinds = (pa.Table.from_pylist, lambda rows: pl.from_arrow(pa.Table.from_pylist(rows)),
                 lambda rows: pa.Table.from_pylist(rows).to_pandas(types_mapper=pd.ArrowDtype),
                 lambda rows: pa.Table.from_batches(pa.Table.from_pylist(rows).to_batches(97)))
        for seed in range(4 if SANITIZED else 12):
            dice = random.Random(seed)
            more = "+ count of (person(?p) and position of person(?p) = 2 and old(?p))" if seed % 5 == 4 else ""
            base = Base.from_text(RULES.format(kept=0.8, more=more))
            tables = tables_for(dice, (int, "k{}".format, lambda i: i * 10 ** 9)[seed % 3])
            frames = {name: kinds[seed % 4](rows) for name, rows in tables.items()}
            found = base.batch(frames.pop("home"), members=frames, on=ON)
            for name, expected in by_run(base, tables).items():
                answers = records(found.cases if name == "home" else found.members[name])
                self.assertEqual(len(answers), len(expected))
                for row, (answer, wanted) in enumerate(zip(answers, expected)):
                    self.assertEqual(answer, {**wanted, "problem": None}, (seed, name, row))

    def test_diff_weighs_each_change(self):
        tables = tables_for(random.Random(1), int)
        new = Base.from_text(RULES.format(kept=0.75, more="- 150"))
        frames = {name: pa.Table.from_pylist(rows) for name, rows in tables.items()}
        found = self.base.diff(new, frames.pop("home"), members=frames, on=ON, weights="weight", by="area").data
        changes = [(home, now["left"] - was["left"]) for home, was, now in
                   zip(tables["home"], by_run(self.base, tables)["home"], by_run(new, tables)["home"]) if was["left"] is not None]
        for areas, goals in [("ab", found["goals"]), *((each["group"], each["goals"]) for each in found["groups"])]:
            own = [(home["weight"], change) for home, change in changes if home["area"] in areas]
            weighted = next(goal["weighted"] for goal in goals if goal["name"] == "left")
            self.assertEqual((weighted["gain"], weighted["lose"], weighted["total"]),
                             (sum(weight for weight, change in own if change > 0),
                              sum(weight for weight, change in own if change < 0),
                              sum(weight * change for weight, change in own)))

    def test_a_member_of_no_case_is_reported_and_keeps_its_row(self):
        base = Base.from_text("ask car(?c) list  ask worth(?c) number  goal half(?c)  if car(?c) then half(?c) = worth(?c) / 2")
        homes = pd.DataFrame({"home": [1, 2]}, index=["x", "y"])
        cars = pd.DataFrame({"home": [2, 7, None, 2], "worth": [1, 2, 3, 5], "plate": list("abcd")}, index=[9, 8, 7, 6])
        with warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("always", RuleWarning)
            found = base.batch(homes, members={"car": cars}, on="home", keep="plate").members["car"]
        self.assertEqual([each.message.code for each in caught], ["stray-member"])
        self.assertEqual((list(found.index), list(found["plate"])), ([9, 8, 7, 6], list("abcd")))
        self.assertEqual(list(found["problem"].notna()), [False, True, True, False])
        self.assertEqual(list(found["half"].dropna()), [Decimal("0.5"), Decimal("2.5")])
        for cases, options, message in ((pd.DataFrame({"home": [1, 1]}), {"on": "home"}, "two rows have `1`"),
                                        (homes, {"on": "plate"}, "no column `plate`"), (homes, {}, "with `on`")):
            with self.assertRaisesRegex(Error, message):
                base.batch(cases, members={"car": cars}, **options)

    def test_goals_and_all_choose_the_columns(self):
        base = Base.from_text("ask x number  goal c  let a = x + 1  let b = a * 2  let c = b - 1")
        frame = pl.DataFrame({"id": [7], "x": [1]})
        self.assertEqual(base.batch(frame, goals=["b"], keep=["id"]).rows(named=True), [{"id": 7, "b": 4, "problem": None}])
        self.assertEqual(sorted(base.batch(frame, all=True).columns), ["a", "b", "c", "problem"])


unittest.main()
