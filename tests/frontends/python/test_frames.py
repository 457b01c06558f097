"""`batch` on frames, against `run` row by row."""

import datetime
import gc
import random
import unittest
from decimal import ROUND_DOWN, Context, Decimal

import hornbook
import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
from harness import ROOT, SANITIZED, Test
from hornbook import Base

BASE = Base.from_text("""
    ask x number  ask n whole number from -5 to 200  ask d date  ask f  ask c one of red, "a rather long colour"
    ask y one of 1, 2  let third = x / 3  let sum = x + n * y  let due = d + n days
    if f and c = red then kind = warm otherwise if x > 0.5 then kind = "=cold"
    if f or n > 3 then flag  never n = 13
    goal third  goal sum  goal due  goal kind  goal flag""")
DAY = datetime.date(2024, 1, 31)
WHOLES = [pa.int8(), pa.int16(), pa.int32(), pa.int64(), pa.uint8(), pa.uint16(), pa.uint32(), pa.uint64()]
TEXTS = [pa.string(), pa.large_string(), pa.string_view(), pa.dictionary(pa.int8(), pa.string())]
DECIMALS = [pa.decimal32(9, 3), pa.decimal64(15, 3), pa.decimal128(20, 12), pa.decimal256(50, 3)]
FORMS = {
    "x": [([0.1, -2.5, 1234.56, 0.1 + 0.2, 1e12, 5e-9, float("nan"), float("inf")], [pa.float64()]), ([0, 7, 127], WHOLES),
          ([Decimal("-1.005"), Decimal(12), Decimal(0)], DECIMALS), (["1.5", "", "$1,200.50", "x", "1\0"], TEXTS)],
    "n": [([0, 1, 13, 100], WHOLES), ([2.0, 2.5, -6.0, float("nan")], [pa.float32(), pa.float64()]), ([None], [pa.null()])],
    "d": [([DAY, datetime.date(1969, 12, 31)], [pa.date32(), pa.date64()]), (["2024-02-29", "3 Mar 2020", "2023-02-29"], TEXTS),
          ([datetime.datetime(1960, 1, 1), datetime.datetime(1960, 1, 1, 9)],
           [pa.timestamp(unit) for unit in ("s", "ms", "ns")])],
    "f": [([True, False], [pa.bool_()]), ([0, 1, 2], WHOLES + [pa.float64()]), (["yes", "N", "?", "no\0", "no"], TEXTS)],
    "c": [(["red", "RED", "a rather long colour", "blue"], TEXTS)],
    "y": [([1, 2, 3], WHOLES + [pa.float64(), pa.dictionary(pa.int32(), pa.int64())])],
}


def as_in_frame(values):
    cut = Context(60, ROUND_DOWN)
    return {name: cut.quantize(value, Decimal("1e-20")) if isinstance(value, Decimal) else value for name,
            value in values.items()}


def row_by_row(base, table):
    rows = []
    for case in table.to_pylist():
        try:
            rows.append({**as_in_frame(base.run(case)), "problem": False})
        except hornbook.Error:
            rows.append({**dict.fromkeys(base.goals), "problem": True})
    return rows


class Frames(Test):
    def expect_same(self, base, table):
        answers = base.batch(table)
        answers.validate(full=True)
        for place, (got, wanted) in enumerate(zip(answers.to_pylist(), row_by_row(base, table), strict=True)):
            self.assertEqual({**got, "problem": got["problem"] is not None}, wanted, table.slice(place, 1))

    def test_every_type_equals_run(self):
        for seed in range(6 if SANITIZED else 80):
            draw = random.Random(seed)
            count = draw.choice([9, 70, 600])
            columns = {}
            for name, forms in FORMS.items():
                values, types = draw.choice(forms)
                values = draw.sample(values, draw.randint(1, len(values))) + [None] * draw.randint(0, 1)
                columns[name] = pa.array(draw.choices(values, k=count), draw.choice(types))
            if 5e-9 in columns["x"].to_pylist():
                columns["x"] = pa.array([None if each == 1e12 else each for each in columns["x"].to_pylist()])
            table = pa.table(columns)
            self.expect_same(BASE, pa.concat_tables([table.slice(draw.randrange(9)), table.slice(0, 0), table.slice(3, 5)]))

    def test_floats_are_their_shortest_decimals(self):
        draw = random.Random(1)
        numbers = [round(draw.uniform(-1, 1) * 10 ** draw.randint(0, 9), draw.randint(0, 9)) for _ in range(3000)]
        base = Base.from_text("let y = x  goal y")
        for column in (np.array(numbers), np.array(numbers, np.float32)):
            self.assertEqual(base.batch(pd.DataFrame({"x": column}))["y"].tolist(), [Decimal(str(each)) for each in column])

    def test_lists_and_structs(self):
        base = Base.from_file(ROOT / "examples/order.rules")
        item = {"price": 3.49, "quantity": 12, "kind": "food"}
        rows = [{"item": items, "customer": member} for items in ([item], [], None, [item, {**item, "quantity": 0}], [item] * 9)
                for member in ({"member": True}, None)]
        self.expect_same(base, pa.Table.from_pylist(rows).slice(1))
        self.expect_same(base, pa.table({"item": pa.array([[item] * 2] * 3, pa.list_(pa.array([item]).type, 2))}).slice(1))
        totals = [base.run(row)["total"] for row in rows[:4]]
        self.assertEqual(base.batch(pd.DataFrame(rows[:4]))["total"].tolist(), totals)
        self.assertEqual(base.batch(pl.DataFrame(rows[:4]))["total"].to_list(), totals)

    def test_each_kind_comes_back_as_itself(self):
        cases = {"n": [4, None], "d": [DAY, DAY], "note": ["a", "b"]}
        table = pa.table(cases)
        for frame in (pd.DataFrame(cases), pl.DataFrame(cases), table, table.to_batches()[0], table.to_reader()):
            answers = BASE.batch(frame, given={"f": False})
            self.assertIs(type(answers), type(frame))
            self.assertEqual(pa.table(answers)["flag"].to_pylist(), [True, None])
        for frame in (pd.DataFrame(cases)[:0], pl.DataFrame(cases)[:0], table[:0], table.to_batches()[0][:0]):
            self.assertEqual(BASE.batch(frame).shape, (0, 6))

        class Other:
            __arrow_c_stream__ = table.__arrow_c_stream__

        column = pa.table(BASE.batch(Other()))["due"]
        gc.collect()
        self.assertEqual(column.to_pylist(), [datetime.date(2024, 2, 4), None])

    def test_pandas_keeps_its_index_and_may_hold_anything(self):
        frame = pd.DataFrame({"x": [Decimal("1.5"), 3, "4.5", None], 7: [object(), 1, {}, None], "F": pd.array([1, 0, None, 1])},
                             index=pd.MultiIndex.from_tuples([(1, "a"), (1, "a"), (0, "b"), (2, "c")]))
        answers = BASE.batch(frame)
        self.assertTrue(answers.index.equals(frame.index))
        self.assertEqual(answers["third"].dropna().tolist(), [Decimal("0.5"), 1, Decimal("1.5")])

    def test_each_object_is_read_as_run_reads_it(self):
        cells = {"x": [1.5, True, np.float32(0.1), Decimal("Infinity"), b"1", "\udc80", pd.NA, 7],
                 "d": [DAY, 45000, datetime.datetime(2024, 1, 2, 13), DAY, DAY, DAY, pd.NaT, "2024-02-29"]}
        for name, column in cells.items():
            answers = pa.table(BASE.batch(pd.DataFrame({name: pd.Series(column, dtype=object), "n": 1}).set_index("n")))
            for cell, row in zip(column, answers.to_pylist(), strict=True):
                if row["problem"]:
                    self.assertRaises(hornbook.Error, BASE.run, {name: cell})
                else:
                    self.assertEqual({goal: row[goal] for goal in BASE.goals}, as_in_frame(BASE.run({name: cell, "n": 1})))
        order = Base.from_file(ROOT / "examples/order.rules")
        items = [[{"price": price, "quantity": 1, "kind": "food", "sku": sku}] for price, sku in ((1, 1), ("1.00", object()))]
        self.assertEqual((order.batch(pd.DataFrame({"item": items}))["total"] * 2).tolist(), [Decimal("11.94")] * 2)
        self.assertWarnsRegex(UserWarning, "customer.member", order.batch, pl.DataFrame({"customer": [{"membr": True}]}))
        self.assertEqual(BASE.batch(pl.DataFrame({"x": ["3,000"]}), decimal="comma")["third"][0], 1)

    def test_threads_and_chunks_change_nothing(self):
        count = 40_000
        frame = pl.DataFrame({"x": np.arange(count) / np.where(np.arange(count) < 39_000, 1, 8),
                              "n": np.arange(count) % 4, "y": 2})
        answers = BASE.batch(frame, threads=3)
        self.assertTrue(answers.equals(BASE.batch(frame, threads=1)))
        self.assertEqual(answers["sum"].cast(pl.Float64).to_list(), (frame["x"] + 2 * frame["n"]).to_list())

    def test_certainty_has_its_columns(self):
        base = Base.from_text("if a then g with certainty 0.5")
        self.assertEqual(base.batch(pa.table({"a": ["yes", "yes with certainty 0.5", None]}))["g certainty"].to_pylist(),
                         ["0.500", "0.250", None])

    def test_errors_and_warnings(self):
        def failing():
            yield pa.record_batch({"x": [1]})
            raise OSError("the disk has gone")

        for frame, words in (({"x": [1]}, "no frame"), (pl.Series([1]), "one column"), (pa.table({"z": [1]}), "no column"),
                             (pa.table({"flag": [True]}), "concludes"), (pa.table({"x": [b"1"]}), "cannot be read"),
                             (pd.DataFrame({"d": [pd.Timestamp("2024", tz="UTC")]}), "zone"),
                             (pd.DataFrame({"x": pd.period_range("2024", periods=1, freq="Y")}), "pandas.period"),
                             (pd.DataFrame([[1, 2]], columns=["x", "x"]), "both"),
                             (pa.RecordBatchReader.from_batches(pa.schema({"x": pa.int64()}), failing()), "disk has gone")):
            self.assertRaisesRegex(hornbook.Error, words, BASE.batch, frame)
        base = Base.from_text("let share = income / people  goal share")
        self.assertWarnsRegex(UserWarning, "`income`", base.batch, pa.table({"incme": [1], "people": [1]}))
        self.assertWarnsRegex(UserWarning, "division by zero", base.batch, pa.table({"income": [1], "people": [0]}))


unittest.main()
