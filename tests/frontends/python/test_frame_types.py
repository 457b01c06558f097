"""The types of a frame's columns, both ways, and what Python says of slips."""

import datetime
import pickle
import subprocess
import sys
import unittest
import warnings
from decimal import Decimal

import dask.dataframe as dd
import hornbook
import pandas as pd
import polars as pl
import pyarrow as pa
from harness import SANITIZED, Test
from hornbook import Base

COPY = Base.from_text("ask x number  goal y  let y = x")
THIRD = Base.from_text("ask x number  goal y  let y = x / 3")
NUMBERS = [1, 2.75, 1e15, 0.000001, None]
EXACT = [None if each is None else Decimal(str(each)) for each in NUMBERS]


def column(answers, name="y"):
    return pa.table(answers)[name].to_pylist()


class Numbers(Test):
    def test_answers_survive_concat_and_parquet_parts(self):
        parts = [pa.table({"x": pa.array([each], pa.float64())}) for each in NUMBERS]
        by_pandas = [COPY.batch(part.to_pandas()) for part in parts]
        by_polars = [COPY.batch(pl.from_arrow(part)) for part in parts]
        self.assertEqual(column(pd.concat(by_pandas, ignore_index=True)), EXACT)
        self.assertEqual(column(pl.concat(by_polars)), EXACT)
        for writer in ("pandas", "polars"):
            (self.folder / writer).mkdir()
        for number, (one, other) in enumerate(zip(by_pandas, by_polars)):
            one.to_parquet(self.folder / f"pandas/{number}.parquet", index=False)
            other.write_parquet(self.folder / f"polars/{number}.parquet")
        spread = dd.from_pandas(pd.DataFrame({"x": NUMBERS}), npartitions=4)
        spread.map_partitions(COPY.batch).to_parquet(self.folder / "dask", write_index=False)
        for writer in ("pandas", "polars", "dask"):
            folder = self.folder / writer
            for read in (pd.read_parquet(folder), pl.read_parquet(folder / "*.parquet"),
                         dd.read_parquet(folder, dtype_backend="pyarrow").compute().reset_index(drop=True)):
                self.assertEqual(column(read), EXACT, writer)

    def test_decimals_can_be_computed_with(self):
        a, b = (COPY.batch(pl.DataFrame({"x": [each]}))["y"] for each in (1000, 1300))
        self.assertEqual(((b - a) / a)[0], Decimal("0.3"))
        y = THIRD.batch(pd.DataFrame({"x": [1]}))["y"]
        self.assertEqual((y + y)[0], Decimal("0.66666666666666666666"))
        self.assertEqual(column(THIRD.batch(pa.table({"x": [2000]}), places=30)), [Decimal("666." + "6" * 29 + "7")])
        y = THIRD.batch(pd.DataFrame({"x": [2, -2, 0.015]}), places=2)["y"]
        self.assertEqual((y * 12).tolist(), [Decimal("8.04"), Decimal("-8.04"), Decimal("0.12")])

    def test_a_goal_with_few_places_gets_a_narrow_type(self):
        for formula, places in (("x rounded to 0.01", 4), ("n * 1.25 - fee", 4), ("count of (x > 1, n > 1)", 4), ("x", 20),
                                ("n / 2", 20), ("n * 0.001 * fee", 20), ("sum of (w(?p) where m(?p))", 20)):
            base = Base.from_text(f"ask x number ask n whole number goal y if x > 0 then fee = 0.75 let y = {formula}")
            self.assertEqual(base.batch(pa.table({"x": [1]}))["y"].type.scale, places, formula)
        base = Base.from_text("if x > 0 then fee = 1 goal y let y = fee")
        self.assertIn("too many digits", column(base.batch(pa.table({"x": [0]}), given={"fee": 0.00001}), "problem")[0])

    def test_floats_can_be_divided_and_described(self):
        for base, expected in ((THIRD, [1 / 3, 0.9, 1e30 / 3, None]), (COPY, [1, 2.7, 1e30, None])):
            y = base.batch(pd.DataFrame({"x": [1, 2.7, 1e30, None]}), numbers="float")["y"]
            for found, wanted in zip(column({"y": y}), expected):
                self.assertAlmostEqual(found and found / wanted, wanted and 1, 15)
            self.assertEqual(((y / y)[0], y.describe()["count"]), (1, 3))

    def test_a_number_that_is_too_large_is_a_problem(self):
        frame = pa.table({"x": ["99999999999999999", "1e17", "99999999999999.99995"]})
        self.assertEqual([each is None for each in column(COPY.batch(frame), "problem")], [True, False, True])
        self.assertEqual(column(COPY.batch(frame, places=4)), [None] * 3)
        self.assertEqual(column(COPY.batch(frame, places=5))[1], 10 ** 17)
        self.assertEqual(column(COPY.batch(frame, numbers="text"))[1], "1" + "0" * 17)
        for options in ({"places": -1}, {"places": 31}, {"numbers": "double"}):
            self.assertRaises(hornbook.Error, COPY.batch, frame, **options)


class Columns(Test):
    def test_a_member_that_cannot_be_read_only_matters_if_it_is_asked_about(self):
        noon = datetime.datetime(2024, 1, 1, 12, tzinfo=datetime.timezone.utc)
        base = Base.from_text("ask item(?i) list ask due(?i) date goal y let y = sum of (price(?i) where item(?i))")
        self.assertEqual(column(base.batch(pa.table({"item": [[{"price": 2, "sold": noon}]]}))), [2])
        self.assertIn("due", column(base.batch(pa.table({"item": [[{"price": 2, "due": noon}]]})), "problem")[0])

    def test_a_null_row_is_unknown(self):
        rows = pa.StructArray.from_arrays([pa.array([1, 2, 3])], ["x"], mask=pa.array([False, True, False]))
        self.assertEqual(column(COPY.batch(pa.chunked_array([rows, rows[1:]]))), [1, None, 3, None, 3])

    def test_a_goal_may_be_called_problem(self):
        base = Base.from_text("if a then problem")
        for frame in (pl.DataFrame({"a": [True]}), pd.DataFrame({"a": [True]})):
            self.assertEqual(pa.table(base.batch(frame)).to_pylist(), [{"problem (goal)": True, "problem": None}])

    def test_bytes_as_truths_and_runs(self):
        truths = pa.ExtensionArray.from_storage(pa.bool8(), pa.array([0, 5, None], pa.int8()))
        self.assertEqual(column(Base.from_text("if a then y").batch(pa.table({"a": truths}))), [False, True, None])
        runs = pa.RunEndEncodedArray.from_arrays([2, 3, 6], [1.5, None, 7])
        self.assertEqual(column(COPY.batch(pa.table({"x": runs[1:5]}))), [1.5, None, 7, 7])

    def test_a_lazy_frame_is_told_what_to_do(self):
        self.assertRaisesRegex(hornbook.Error, "map_partitions", COPY.batch, dd.from_pandas(pd.DataFrame({"x": [1]})))
        self.assertRaisesRegex(hornbook.Error, "collect", COPY.batch, pl.LazyFrame({"x": [1]}))

    def test_a_text_may_be_na(self):
        base = Base.from_text("ask a text goal y if true then y = value of a")
        self.assertEqual(column(base.batch(pa.table({"a": ["NA", None, ""]}))), ["NA", None, None])


class Slips(Test):
    def test_each_is_a_warning_with_a_code(self):
        rules = "let gross = price + 20% let total = sum of (?a where paid(?p, ?a)) ask item(?i) list ask price number"
        with warnings.catch_warnings(record=True) as seen:
            warnings.simplefilter("always")
            base = Base.from_text(rules + " let n = sum of (weight(?i) where item(?i))")
            pickle.loads(pickle.dumps(Base.from_text(rules, allow="percent-added")))
            base.run("paid(ann, 5), paid(ann, 5)")
            base.batch(pa.table({"item": [[{"wieght": 1}]]}))
        self.assertEqual([(each.message.code, each.filename) for each in seen],
                         [(code, __file__) for code in ("percent-added", "repeated-fact", "misspelt-key")])
        self.assertRaisesRegex(hornbook.Error, "percent-added", Base.from_text, rules, allow="percent-aded")

    @unittest.skipIf(SANITIZED, "the sanitizer cannot follow a thread that Python stops")
    def test_a_daemon_thread_may_be_in_a_call_at_the_end(self):
        script = """if True:
            import hornbook, threading, time
            base = hornbook.Base.from_text("if p(?x) and n > 1 then q(?x)")
            def work(call):
                while True:
                    call()
            for call in (base.check, lambda: base.run("p(a)"), base.session().next_question):
                threading.Thread(target=work, args=[call], daemon=True).start()
            time.sleep(0.05)"""
        for _ in range(10):
            self.assertEqual(subprocess.run([sys.executable, "-c", script], timeout=120).returncode, 0)


unittest.main()
