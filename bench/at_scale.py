"""Whole populations, whole laws and large tables."""

import gzip
import json
import random
import re
import time
from decimal import Decimal
from pathlib import Path

import hornbook
import numpy as np
import pandas as pd

from in_python import in_turn
from measure import EXAMPLES, HORNBOOK, MILLION, Command, once, output_of, require_same, side_by_side
from peers import with_openfisca

IRS = EXAMPLES.parent.parent / "shared/data/irs"


def households_of(people: int) -> tuple[pd.DataFrame, pd.DataFrame]:
    dice = np.random.default_rng(9)

    def money(usual: float, has_it: np.typing.NDArray[np.bool_]) -> np.typing.NDArray[np.float64]:
        return np.round(dice.lognormal(np.log(usual), 0.8, len(has_it)), 2) * has_it

    sizes = dice.choice([1, 2, 3, 4, 5, 6, 7], people, p=[0.3, 0.34, 0.16, 0.13, 0.045, 0.02, 0.005])
    owners = np.repeat(np.arange(people), sizes)[:people]
    is_first = np.diff(owners, prepend=-1) != 0
    ages = np.where(is_first, dice.integers(18, 90, people), dice.integers(0, 70, people))
    count = int(owners[-1]) + 1
    return (pd.DataFrame({"household_id": np.arange(count), "rent": money(7000, dice.random(count) < 0.4),
                          "savings": money(9000, dice.random(count) < 0.8)}),
            pd.DataFrame({"household_id": owners, "age": ages, "pension": money(14_000, ages >= 66),
                          "salary": money(28_000, (ages >= 18) & (ages < 66) & (dice.random(people) < 0.8))}))


def population(_folder: Path, runs: int) -> None:
    base = hornbook.Base.from_file(EXAMPLES / "households.rules")
    system = with_openfisca.country()
    households, in_order = households_of(MILLION)
    for title, people in (("by household", in_order), ("shuffled", in_order.sample(frac=1, random_state=1, ignore_index=True))):
        ours = base.batch(households, members={"person": people}, on="household_id", numbers="float")
        for own, other in zip((ours.cases, ours.members["person"]), with_openfisca.answers_of(system, households, people)):
            # OpenFisca has floats of 32 bits.
            require_same("OpenFisca", np.allclose(own[other.columns].astype(float), other, rtol=1e-6, atol=0.05), True)
        exact, theirs = in_turn({"batch": lambda: base.batch(households, members={"person": people}, on="household_id"),
                                 "peer": lambda: with_openfisca.answers_of(system, households, people)}, runs, 1)
        print(f"a million people, {title}: batch {exact:.3f} s; OpenFisca {theirs:.3f} s ({exact / theirs:.2f})")


def harder(folder: Path, runs: int) -> None:
    """Each beside the plain case that it differs from in one way, from file to file."""
    dice = random.Random(3)
    floats = [(dice.lognormvariate(7, 0.7), dice.lognormvariate(5, 0.7), dice.randint(0, 40)) for _ in range(MILLION)]
    (folder / "cents.csv").write_text("pay,other,n\n" + "".join(f"{pay:.2f},{other:.2f},{n}\n" for pay, other, n in floats))
    (folder / "floats.csv").write_text("pay,other,n\n" + "".join(f"{pay},{other},{n}\n" for pay, other, n in floats))
    (folder / "lists.jsonl").write_text("".join(
        json.dumps({"person": [{"pay": round(pay, 2)} for pay, _, _ in floats[row:row + 1 + row % 4]]}) + "\n"
        for row in range(0, MILLION, 3)))
    flat = "ask pay number  ask other number  ask n whole number  goal due\n"
    lists = "ask person(?p) list  ask pay(?p) number  goal due\nif person(?p) then tax(?p) = 20% of pay(?p) rounded to 0.01\n" \
        "let due = sum of (tax(?p) where person(?p))\n"
    plain = flat + "let due = (pay + other) * (1 + 0.035 * n) rounded to 0.01"
    pairs = {"a goal for each member": ((lists, "lists.jsonl"), (lists + "goal tax(?p)", "lists.jsonl")),
             "unrounded floats": ((plain, "cents.csv"), (plain, "floats.csv")),
             "compound interest": ((plain, "cents.csv"),
                                   (flat + "let due = (pay + other) * 1.035 ^ n rounded to 0.01", "cents.csv"))}
    for title, pair in pairs.items():
        commands: dict[str, Command] = {}
        for place, (rules, table) in enumerate(pair):
            (folder / f"{place}.rules").write_text(rules)
            commands[str(place)] = [HORNBOOK, "batch", folder / f"{place}.rules", folder / table]
        easy, hard = side_by_side(commands, runs).values()
        print(f"{title}: {hard}; plain {easy}; x{hard.seconds / easy.seconds:.1f}")


def sizes(folder: Path, runs: int) -> None:
    dice = random.Random(4)
    lists = "ask m(?i) list  ask v(?i) number  goal g(?i)\nif m(?i) then g(?i) = "
    shapes = {"rank": ("run", lists + "1 + count of (m(?j) and v(?j) > v(?i))"),
              "running total": ("run", lists + "sum of (v(?j) where m(?j) and position of m(?j) <= position of m(?i))"),
              "shares": ("report", lists + "v(?i) / total\nlet total = sum of (v(?j) where m(?j))")}
    commands: dict[str, dict[str, Command]] = {title: {} for title in (*shapes, "text keys")}
    for size in (2000, 20_000):
        (folder / f"{size}.json").write_text(json.dumps({"m": [{"v": dice.randint(1, size)} for _ in range(size)]}))
        for place, (title, (verb, rules)) in enumerate(shapes.items()):
            (folder / f"{place}.rules").write_text(rules)
            commands[title][str(size)] = [HORNBOOK, verb, folder / f"{place}.rules", "--facts", folder / f"{size}.json"]
        rows = "".join(f"| K{row % size} | {row % 97} |\n" for row in range(size + 1))
        (folder / f"{size}.rules").write_text(f"ask code text  goal rate\ntable\n| code | then rate |\n{rows}end\n")
        check = commands["text keys"][str(size)] = [HORNBOOK, "check", folder / f"{size}.rules"]
        require_same("the repeated key", "example: code = K0" in output_of(check), True)
    for title, pair in commands.items():
        small, large = side_by_side(pair, runs).values()
        print(f"{title}: 20,000 take {large}; x{large.seconds / small.seconds:.1f}, "
              f"memory x{large.mebibytes / small.mebibytes:.1f}")


def the_law(folder: Path) -> tuple[Path, list[str]] | None:
    """The base, and a line of JSON for each return."""
    if not IRS.exists():
        print(f"skipped: there is no {IRS}")
        return None
    (folder / "form1040.rules").write_bytes(gzip.decompress((IRS / "form1040.rules.gz").read_bytes()))
    return folder / "form1040.rules", (IRS / "returns.jsonl").read_text().splitlines()


def returns(folder: Path, runs: int) -> None:
    if not (law := the_law(folder)):
        return
    base, lines = law
    table = folder / "returns.jsonl"
    facts = [json.dumps(json.loads(line)["facts"]) + "\n" for line in lines]
    table.write_text("".join(facts[row % len(facts)] for row in range(20_000)))
    command: Command = [HORNBOOK, "batch", base, table, "--format", "jsonl"]
    for row, answer in enumerate(output_of(command).splitlines()):
        expected = json.loads(lines[row % len(lines)], parse_float=Decimal)["expected"]
        require_same("returns", expected.items() <= json.loads(answer, parse_float=Decimal).items(), True)

    def parse() -> None:
        with table.open() as file:
            for line in file:
                json.loads(line)

    ours, theirs = in_turn({"batch": lambda: once(command), "json": parse}, runs, 1)
    print(f"20,000 returns: batch {ours:.2f} s; json.loads {theirs:.2f} s ({ours / theirs:.2f})")


def amendments(folder: Path, _runs: int) -> None:
    """Each figure is raised by a tenth. A goal is missed if a return shows a change, and `diff` does not."""
    if not (law := the_law(folder)):
        return
    base, lines = law
    cases = folder / "returns.jsonl"
    cases.write_text("".join(json.dumps(json.loads(line)["facts"]) + "\n" for line in lines))
    start = time.perf_counter()
    undecided = json.loads(output_of([HORNBOOK, "check", base, "--format", "json"]))["undecided"]
    print(f"check: {time.perf_counter() - start:.0f} s; undecided: {'; '.join(undecided)}")
    text = base.read_text()
    amended = folder / "amended.rules"
    figures = list(re.finditer(r"(?m)^let (\w+) = (\d{3,}) unit", text))
    random.Random(5).shuffle(figures)
    tried = 0
    for figure in figures:
        amended.write_text(text[:figure.start(2)] + str(int(figure[2]) * 11 // 10) + text[figure.end(2):])
        command: Command = [HORNBOOK, "diff", base, amended, "--format", "json"]
        shown = {goal["name"] for goal in json.loads(output_of([*command, cases]))["goals"] if goal["changed"]}
        if not shown:
            continue
        start = time.perf_counter()
        results = {goal["name"]: goal["result"] for goal in json.loads(output_of(command))["goals"]}
        counts = ", ".join(f"{list(results.values()).count(kind)} {kind}" for kind in ("differs", "same", "undecided"))
        print(f"{figure[1]}: {time.perf_counter() - start:.0f} s; {counts}; "
              f"missed {sorted(name for name in shown if results[name] != 'differs')}", flush=True)
        if (tried := tried + 1) == 10:
            break
