"""Records what a release says about its examples, for test_released.py.

Usage: record.py PROGRAM FOLDER, where FOLDER holds frozen copies of the examples. Run it once for each release.
"""

import json
import subprocess
import sys
from pathlib import Path
from typing import Iterator

# For each example: a name to ask about, and the facts of a few cases. The first case is consistent.
CASES: dict[str, tuple[str, list[dict[str, object]]]] = {
    "animals": ("animal = tiger", [{"hair": True, "eats_meat": True, "coat": "striped"}, {"hair": True}]),
    "automobile": ("PIGN", [{"FT": True, "FC": True, "ETO": True}, {"ETO": False, "LW": True},
                            {"MW": True, "MWN": True}]),
    "blocks": ("clear(a)", [{"on(d, a)": True}, {"on(d, table)": True}, {"on(d, b)": True}]),
    "configure": ("complete", [{"slot(mba1, massbus, 2)": True, "in_order(short_ribbon)": True},
                               {"ordered(d4, rk07, 4)": True}]),
    "eligibility": ("eligible", [
        {"age": 80, "years_resident": 30, "tenure": "owner", "main_home": True, "heating": "gas",
         "heating_broken": True, "on_benefit": True, "savings": 25000},
        {"age": 50, "years_resident": 9, "tenure": "owner", "main_home": True, "rating": "F", "had_grant": False,
         "savings": 16000.01, "income": 32001, "adults": 2, "children": 2}]),
    "horn-nc": ("deploy", [{"merged": True, "tests_pass": True, "touches_schema": True, "freeze": False},
                           {"hotfix": True, "freeze": True, "touches_schema": True}]),
    "murder": ("innocent(butler)", [{"asleep(cook, nine)": True}, {"asleep(butler, ten)": True}]),
    "mushroom": ("poisonous", [{"odor": "n", "spore-print-color": "r"},
                               {"odor": "a", "spore-print-color": "k", "habitat": "g"}]),
    "mycin": ("identity = pseudomonas", [
        {"compromised": True, "burn": "serious", "morphology": "rod", "site": "blood", "portal": "GI",
         "stain": "gramneg", "aerobicity": "aerobic"},
        {"site": "blood", "morphology": "rod", "stain": {"value": "gramneg", "certainty": 0.8}}]),
    "network": ("congestion", [
        {"symptom": "slow", "connection": "cable", "heavy_use": False, "plan": 100, "measured": 31,
         "evenings_only": True},
        {"symptom": "nothing loads", "others_affected": True, "router_lit": False, "socket_works": True}]),
}

CONCLUDED = "MWN"  # Facts may give it, and a table may not.


def written(name: str, value: object) -> str:
    if isinstance(value, dict):
        return f"{written(name, value['value'])} with certainty {value['certainty']}"
    if isinstance(value, bool):
        return name if value else f"not {name}"
    return f"{name} = {json.dumps(value)}"


def given(facts: dict[str, object]) -> list[str]:
    return ["--given", ", ".join(written(*fact) for fact in facts.items())] if facts else []


def cell(value: object) -> str:
    if isinstance(value, dict):
        return f"{value['value']} with certainty {value['certainty']}"
    return {"True": "yes", "False": "no", "None": ""}.get(str(value), str(value))


def table(cases: list[dict[str, object]]) -> str:
    names = list({name: None for facts in cases for name in facts})
    rows = [["id", *names]] + [[str(i), *(cell(facts.get(name)) for name in names)] for i, facts in enumerate(cases)]
    return "".join(",".join(f'"{each}"' if "," in each else each for each in row) + "\n" for row in rows)


def commands(example: str) -> Iterator[list[str]]:
    """Those that answer in JSON."""
    name, cases = CASES[example]
    nothing: dict[str, object] = {}
    for facts in [nothing, *cases]:
        yield from (["run", "--all", *given(facts)], ["why-not", name, *given(facts)], ["next", *given(facts)])
    for facts in cases:
        yield from (["how", *given(facts)], ["how", name, "--all-rules", *given(facts)])
    yield from (["run", "--closed-world", *given(cases[0])], ["need", name], ["need", f"not {name}", *given(cases[0])])
    yield from (["check"], ["test"], ["solve", *given(cases[0])], ["verify", f"{example}.proof.json"])


def record(program: str, folder: Path, example: str) -> None:
    def call(command: str, *rest: str, typed: str = "") -> "subprocess.CompletedProcess[str]":
        return subprocess.run([program, command, f"{example}.rules", *rest], input=typed, cwd=folder,
                              capture_output=True, text=True)

    cases = CASES[example][1]
    call("how", *given(cases[0]), "--format", "json", "-o", f"{example}.proof.json")
    call("consult", "--session", f"{example}.session.json", typed=f"set {given(cases[0])[1]}\nquit\n")
    (folder / f"{example}.csv").write_text(table(cases))
    call("batch", f"{example}.csv", "--ignore", CONCLUDED, "-o", f"{example}.answers.csv")
    with (folder / f"{example}.jsonl").open("w") as out:
        for arguments in commands(example):
            done = call(*arguments, "--format", "json")
            answer = json.loads(done.stdout) if done.stdout else None
            print(json.dumps({"arguments": arguments, "status": done.returncode, "answer": answer}), file=out)


if __name__ == "__main__":
    for each in CASES:
        record(str(Path(sys.argv[1]).resolve()), Path(sys.argv[2]), each)
