"""The Python package, beside clipspy and NumPy."""

import statistics
import timeit
from pathlib import Path
from typing import Any, Callable

import clips
import hornbook

import populations
from measure import EXAMPLES, MILLION, require_same
from peers import with_numpy

CAR_RULES = {"PIGN": ["EGG ETO", "ETON LWN MW", "ETON LWN TLN"], "PTMP": ["ETON LWN TL MWN"], "PSTM": ["ETON LW"],
             "EGG": ["FT FC"]}
CAR_CASE = {"ETO": True, "LW": False, "FT": True, "FC": True, "TL": True, "MW": False}


def in_turn(calls: dict[str, Callable[[], object]], runs: int, times: int) -> list[float]:
    rounds = [[timeit.timeit(call, number=times) / times for call in calls.values()] for _ in range(runs)]
    return [statistics.median(each) for each in zip(*rounds)]


def car_in_clips() -> Any:
    peer = clips.Environment()
    for head, bodies in CAR_RULES.items():
        for place, body in enumerate(bodies):
            peer.build(f"(defrule {head}{place} {' '.join(f'({name})' for name in body.split())} => (assert ({head})))")
    return peer


def one_case(runs: int) -> None:
    """CLIPS is given a no as the name for it, and its conclusions are not read: both spare it work."""
    base = hornbook.Base.from_file(EXAMPLES / "automobile.rules")
    peer = car_in_clips()
    # In one call that returns no fact. clipspy holds on to those that it returns, and each reset then gets slower.
    facts = f"(progn (assert {' '.join(f'({name})' if holds else f'({name}N)' for name, holds in CAR_CASE.items())}) 0)"

    def with_clips() -> None:
        peer.reset()
        peer.eval(facts)
        peer.run()

    ours, theirs = in_turn({"run": lambda: base.run(CAR_CASE), "clipspy": with_clips}, runs, 5000)
    require_same("clipspy", {goal for goal, holds in base.run(CAR_CASE).items() if holds},
                 {fact.template.name for fact in peer.facts()} & set(base.goals))
    print(f"one case: run {ours * 1e6:.1f} µs; clipspy {theirs * 1e6:.1f} µs; x{theirs / ours:.1f}")


def python(folder: Path, runs: int) -> None:
    one_case(runs)
    base = hornbook.Base.from_file(EXAMPLES / "snap.rules")
    frame = with_numpy.read(populations.write_table(folder / "snap.csv", populations.snap(populations.Draw(MILLION))))
    require_same("NumPy", base.batch(frame)[base.goals].to_dict("list"), with_numpy.answers_of("snap", frame).to_dict("list"))
    ours, theirs = in_turn({"batch": lambda: base.batch(frame), "numpy": lambda: with_numpy.answers_of("snap", frame)}, runs, 3)
    print(f"a million rows in pandas: batch {ours:.3f} s; NumPy {theirs:.3f} s ({ours / theirs:.2f})")
