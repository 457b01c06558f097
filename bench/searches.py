"""What `need`, `check`, `diff` and `sweep` cost, and how they and their neighbours grow."""

import json
import random
import re
from collections.abc import Callable
from pathlib import Path

from measure import EXAMPLES, HORNBOOK, Command, output_of, require_same, side_by_side

SNAP = EXAMPLES / "snap.rules"
HOUSEHOLD = ("state = VA, fiscal_year = 2021, household_size = 3, not elderly_or_disabled, other_income = 0, assets = 800, "
             "dependent_care = 0, child_support_paid = 0, rent_or_mortgage = 700, home_insurance_and_taxes = 0, "
             "utilities = heating_cooling, not emergency_allotments")


def ordinary_rules(size: int) -> str:
    """Limits on numbers and on sums of two, with yes/no inputs and earlier conclusions."""
    dice = random.Random(1)
    lines = []
    for rule in range(size):
        one, other = dice.sample(range(size // 5), 2)
        parts = [f"n{one} {dice.choice(['<', '>='])} {dice.randrange(1000)}", f"a{dice.randrange(size // 2)}"]
        if rule % 3 == 0:
            parts.append(f"n{one} + 2 * n{other} <= {dice.randrange(3000)}")
        if rule > 10 and rule % 2 == 0:
            parts.append(f"t{dice.randrange(rule // 2)}")
        lines.append(f"if {' and '.join(parts)} then t{rule // 2}\n")
    return "".join(lines)


def each_of(line: Callable[[int], str]) -> Callable[[int], str]:
    return lambda size: "".join(line(place) + "\n" for place in range(1, size + 1))


def on_snap(folder: Path, runs: int) -> None:
    text = SNAP.read_text()
    parts = re.sub(r"(?m)^rule (\w+):", r"rule other_\1:", text).split("\n\n")
    random.Random(1).shuffle(parts)
    (folder / "shuffled.rules").write_text("\n\n".join(parts))
    (folder / "dollar.rules").write_text(text.replace("| 1810 ", "| 1811 "))
    commands: dict[str, Command] = {
        "need": [HORNBOOK, "need", SNAP, "eligible", "--given", HOUSEHOLD],
        "sweep": [HORNBOOK, "sweep", SNAP, "earned_income", "--from", "0", "--to", "3000", "--given", HOUSEHOLD],
        "check": [HORNBOOK, "check", SNAP],
        "diff, a dollar": [HORNBOOK, "diff", SNAP, folder / "dollar.rules"],
        "diff, shuffled": [HORNBOOK, "diff", SNAP, folder / "shuffled.rules"]}
    for name, result in (("diff, a dollar", "differs"), ("diff, shuffled", "same")):
        goals = json.loads(output_of([*commands[name], "--format", "json"]))["goals"]
        require_same(name, {goal["result"] for goal in goals}, {result})
    print("; ".join(f"{name} {cost}" for name, cost in side_by_side(commands, runs).items()))


def command_for(verb: str, base: Path) -> Command:
    if verb == "verify":
        output_of([HORNBOOK, "how", base, "--format", "json", "-o", base.with_suffix(".json")])
        return [HORNBOOK, verb, base, base.with_suffix(".json")]
    if verb == "consult":
        base.with_suffix(".txt").write_text("no\n" * base.read_text().count("\n"))
        return ["sh", "-c", f"'{HORNBOOK}' consult '{base}' < '{base.with_suffix('.txt')}'"]
    command: Command = [HORNBOOK, verb, base, *(["g"] if verb == "need" else [])]
    answer = json.loads(output_of([*command, "--format", "json"]))
    require_same(f"{verb} {base.name}", answer.get("complete", not answer.get("undecided")), True)
    return command


def searches(folder: Path, runs: int) -> None:
    on_snap(folder, runs)
    growths: list[tuple[str, str, int, int, Callable[[int], str]]] = [
        ("check", "ordinary rules", 100, 1000, ordinary_rules),
        ("check", "bands", 250, 1000, each_of(lambda i: f"if n >= {i} and n < {i + 1} then band = b{i}")),
        ("check", "one goal", 250, 1000, each_of(lambda i: f"if a{i} and b{i} then g")),
        ("need", "a wide and", 400, 1600, lambda size: "if a0\n" + each_of(lambda i: f"and a{i}")(size) + "then g\n"),
        ("verify", "uncertain rules", 1000, 4000, lambda size: "fact a\n" + "if a then g with certainty 0.001\n" * size),
        ("consult", "defaults", 1000, 4000, each_of(lambda i: f"ask a{i} default no if a{i} then g")),
        ("consult", "goals", 5000, 20_000, each_of(lambda i: f"if a{i} then g{i}"))]
    for verb, name, few, many, write in growths:
        commands = {}
        for size in (few, many):
            (folder / f"{size}.rules").write_text(write(size))
            commands[str(size)] = command_for(verb, folder / f"{size}.rules")
        small, large = side_by_side(commands, runs).values()
        print(f"{verb}, {name}: {few} take {small}; {many} take {large}; x{large.seconds / small.seconds:.1f}", flush=True)
