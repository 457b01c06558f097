"""Bases, sessions, results and errors, beside the command line."""

import datetime
import doctest
import gc
import json
import multiprocessing
import os
import pickle
import signal
import subprocess
import sys
import threading
import time
import unittest
from concurrent.futures import ThreadPoolExecutor
from decimal import Decimal
from pathlib import Path

import hornbook
import numpy as np
import pandas as pd
from harness import CAR, ROOT, SANITIZED, Test
from hornbook import Base

SNAP = ROOT / "examples/snap.rules"
FAMILY = {"state": "VA", "fiscal_year": 2021, "household_size": 3, "elderly_or_disabled": False, "earned_income": 1500,
          "other_income": 0, "assets": 800, "dependent_care": 0, "child_support_paid": 0, "rent_or_mortgage": 700,
          "home_insurance_and_taxes": 0, "utilities": "heating_cooling", "emergency_allotments": True}
KINDS = Base.from_text("""ask x number  ask n whole number  ask d date  ask t text  ask f
    let third = x / 3  let due = d + n days  if f and t = a then kind = "two words"  goal third  goal due  goal kind""")


class Values(Test):
    def test_the_manual(self):
        os.chdir(ROOT)
        for failed, tried in (doctest.testfile(str(ROOT / "docs/python.md"), module_relative=False), doctest.testmod(hornbook)):
            self.assertEqual((failed, tried > 0), (0, True))

    def test_each_kind_goes_in_and_comes_back(self):
        session = KINDS.session({"x": 0.1, "n": np.int8(2), "d": datetime.date(2024, 2, 28), "t": "a", "f": np.True_})
        self.assertEqual(repr(session.values()), repr({"third": Decimal("0.033333333333333333333"),
                                                       "due": datetime.date(2024, 3, 1), "kind": "two words"}))
        self.assertEqual(repr([session[name] for name in ("x", "n", "f", "not f", "t = b")]),
                         repr([Decimal("0.1"), 2, True, False, False]))
        for given, read in ((10**30, 10**30), (Decimal("1E+3"), 1000), (np.float32(0.1), Decimal("0.1")),
                            (2.0**64, 18446744073709552000),
                            ("1,200.50", Decimal("1200.5")), (float("nan"), None), (pd.NA, None), (Decimal("NaN"), None)):
            self.assertEqual(KINDS.run({"x": given}, all=True)["x"], read)
        for day in (pd.Timestamp("2024-01-31"), np.datetime64("2024-01-31", "ns"), "31 Jan 2024"):
            self.assertEqual(KINDS.run({"d": day, "n": 0})["due"], datetime.date(2024, 1, 31))
        self.assertEqual(pickle.loads(pickle.dumps(session)).values(), session.values())

    def test_bad_input_is_an_error(self):
        loop = []
        loop.append(loop)
        for facts in ({"y": 1}, {"x": "abc"}, {"x": float("inf")}, {"x": 10**9000}, {"x": object()}, {"x": loop}, {1: 2}, 5,
                      {"t": "\ud800"}, {"f\0": True}, {"d": datetime.datetime(2024, 1, 1, 9)}, {"n": 1.5}, "x = = 1", [("x", 1)]):
            with self.assertRaises(hornbook.Error, msg=type(facts) is dict and list(facts)):
                KINDS.run(facts)
        for call in (lambda: Base.from_file(self.folder / "none"), lambda: Base.from_file("a\0b"), lambda: Base.from_text(b"a"),
                     lambda: Base("a"), lambda: KINDS.session()[None], lambda: KINDS.check(allow="gaps"), lambda: KINDS.diff(3),
                     lambda: KINDS.check(effort=-1), lambda: KINDS.sweep("x", 2, 1), lambda: KINDS.verify("{")):
            self.assertRaises(hornbook.Error, call)
        with self.assertRaises(hornbook.Error) as raised:
            Base.from_file(self.write("bad.rules", "\nif é and then b"))
        error = pickle.loads(pickle.dumps(raised.exception))
        self.assertEqual((error.file, error.line, error.column), (str(self.folder / "bad.rules"), 2, 10))

    def test_a_conflict_changes_nothing(self):
        session = Base.from_file(CAR).session({"MW": True})
        with self.assertRaises(hornbook.Conflict) as raised:
            session.give({"FT": True, "MWN": True})
        self.assertEqual(raised.exception.explanation.data["kind"], "conflict")
        self.assertEqual(session.facts, {"MW": True})
        self.assertRaises(hornbook.Conflict, Base.from_file(CAR).run, "MW, MWN")

    def test_results_are_those_of_the_commands(self):
        base, facts = Base.from_file(SNAP), ["--facts", self.write("facts.json", json.dumps(FAMILY))]
        session = base.session(FAMILY)
        amended = self.write("new.rules", SNAP.read_text().replace("2250", "2251"))
        table = self.write("cases.csv", "state,elderly_or_disabled,assets\nVA,no,2251\n")
        proof = session.how("benefit")
        for result, command in (
                (proof, ["how", SNAP, "benefit", *facts]),
                (session.why_not("not eligible"), ["why-not", SNAP, "not eligible", *facts]),
                (session.need("benefit > 400", limit=1), ["need", SNAP, "benefit > 400", "--limit", "1", *facts]),
                (session.report(), ["report", SNAP, *facts]), (Base.from_file(CAR).check(), ["check", CAR]),
                (base.diff(Base.from_file(amended)), ["diff", SNAP, amended]),
                (base.diff(Base.from_file(amended), table), ["diff", SNAP, amended, table]),
                (base.sweep("assets", 0, 3000.5, given=FAMILY),
                 ["sweep", SNAP, "assets", "--from", "0", "--to", "3000.5", *facts]),
                (base.verify(proof), ["verify", SNAP, self.write("proof.json", proof.json)])):
            self.assertEqual(result.text, self.hornbook(*command, status=int(not result.ok)).stdout)
            self.assertEqual(result.json, self.hornbook(*command, "--format", "json", status=int(not result.ok)).stdout)
        self.assertFalse(base.verify(proof.json.replace("371", "372")).ok)

    def test_html_keeps_text_as_text(self):
        session = Base.from_text('ask a means "<b>x"  goal g means "</style><i>"  if a then g').session("a")
        for result in (session.how("g"), session.report(), Base.from_text('if "<b>" then g').session().need("g")):
            shown = pickle.loads(pickle.dumps(result))._repr_html_()
            self.assertRegex(shown, "(&#60;|&lt;)[bi]")
            self.assertNotRegex(shown, "<[bi]>|<meta|</html>")

    def test_an_interview_ends(self):
        session = Base.from_file(SNAP).session()
        while question := session.next_question():
            session.give({question.name: FAMILY[question.name]})
        self.assertEqual(session.values(), {"eligible": True, "benefit": 371, "with_emergency": 535})

    def test_the_stubs_match_the_module(self):
        self.assertEqual(sorted(name for name in dir(hornbook._core) if not name.startswith("_")),
                         sorted(line.split()[1].split("(")[0].rstrip(":") if line[:3] in ("def", "cla") else "version"
                                for line in (ROOT / "frontends/python/hornbook/_core.pyi").read_text().splitlines()
                                if line.startswith(("def ", "class ", "version"))))


class Lifetimes(Test):
    def test_threads_agree_with_one(self):
        base = Base.from_file(SNAP)
        shared = base.session(FAMILY)

        def work(income):
            shared.give({"assets": income % 2000})
            session = base.session({**FAMILY, "earned_income": income})
            return base.run({**FAMILY, "earned_income": income}), session.how("benefit").text, shared["benefit"]

        with ThreadPoolExecutor(4) as pool:
            self.assertEqual(list(pool.map(work, range(0, 3000, 100))), list(map(work, range(0, 3000, 100))))

    def test_a_session_outlives_its_base(self):
        session = Base.from_file(CAR).session("FT, FC, ETO")
        proof = Base.from_file(CAR).session("FT, FC").how("EGG")
        gc.collect()
        self.assertTrue(session["PIGN"])
        self.assertIn("getting gas", proof.html)

    @unittest.skipIf(SANITIZED, "the sanitizer holds freed memory back")
    def test_dropped_sessions_leave_memory_flat(self):
        def pages_after(count):
            for _ in range(count):
                session = base.session({"FT": True})
                session.give({"FC": True})
            return int(Path("/proc/self/statm").read_text().split()[1])

        base = Base.from_file(CAR)
        before = pages_after(1000)
        self.assertLess(pages_after(100_000) - before, 100)

    def test_a_base_pickles_with_its_files(self):
        self.write("rates.csv", "kind,then rate\na,5\n")
        self.write("more.rules", 'table from "rates.csv"')
        base = Base.from_file(self.write("main.rules", 'include "more.rules"  include "./more.rules"  goal rate'))
        for path in self.folder.iterdir():
            path.unlink()
        with multiprocessing.get_context("spawn").Pool(1) as pool:
            self.assertEqual(pool.map(base.run, [{"kind": "a"}]), [{"rate": 5}])

    def test_long_calls_let_threads_run_and_stop_on_ctrl_c(self):
        names = ", ".join(f"p(c{i})" for i in range(900))
        joins = Base.from_text("if p(?a) and p(?b) and p(?c) and ?a != ?b and ?b != ?c then q(?a, ?b, ?c)")
        cubes = Base.from_text("ask a whole number  ask b whole number  ask c whole number\n"
                               "if a > 0 and b > 0 and a * a * a + b * b * b = c * c * c then g")
        interest = Base.from_text("let y = (1 + x / 36500) ^ 300 rounded  goal y")
        rates = pd.DataFrame({"x": np.ones(5_000_000)})
        for call in (lambda: joins.run(names), lambda: cubes.check(effort=1000), lambda: interest.batch(rates)):
            threading.Timer(0.3, os.kill, (os.getpid(), signal.SIGINT)).start()
            with self.assertRaises(KeyboardInterrupt):
                call()
                self.fail("the call ended by itself")
        time.sleep(0.1)
        self.assertEqual(interest.run({"x": 0}), {"y": 1})

    def test_no_frame_library_is_imported(self):
        script = "import sys, hornbook; print(sorted({'numpy', 'pandas', 'polars', 'pyarrow'} & set(sys.modules)))"
        self.assertEqual(subprocess.check_output([sys.executable, "-c", script], text=True), "[]\n")


if __name__ == "__main__":
    unittest.main()
