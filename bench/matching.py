"""The parts about rules with variables."""

import gzip
import json
import re
import statistics
from pathlib import Path

import workloads
from measure import BUILD, HORNBOOK, Command, output_of, require_same, side_by_side, true_names

GALEN = BUILD.parent.parent / "shared/data/galen/galen.rules.gz"


def variables(folder: Path, runs: int) -> None:
    for name, program in (("closure", workloads.closure()), ("joins", workloads.joins())):
        text = program.write_rules(folder / "program.rules")
        asp = program.write_asp(folder / "program.lp")
        shown = tuple(atom.split("(")[0] + "(" for atom in program.shown)
        ours = true_names(text)
        theirs = output_of(["gringo", "--text", asp]).split()
        require_same("gringo", ours, {line[:-1] for line in theirs if line.startswith(shown)})
        cost = side_by_side({"run": [HORNBOOK, "run", text], "gringo": ["gringo", "--text", asp]}, runs)
        print(f"{name}, {len(ours):,} conclusions: run {cost['run']}; gringo {cost['gringo']}; "
              f"ratio {cost['run'].seconds / cost['gringo'].seconds:.2f}")


def galen(folder: Path, runs: int) -> None:
    if not GALEN.exists():
        print(f"skipped: there is no {GALEN}")
        return
    text = gzip.decompress(GALEN.read_bytes()).decode()
    rule = re.compile(r"^if (.*) then (.*)$", re.MULTILINE)
    written, backwards, asp = folder / "written.rules", folder / "backwards.rules", folder / "galen.lp"
    written.write_text(text)
    backwards.write_text(rule.sub(lambda each: f"if {' and '.join(each[1].split(' and ')[::-1])} then {each[2]}", text))
    rules = [f"{head} :- {body.replace(' and ', ', ')}.\n".replace("?", "") for body, head in rule.findall(text)]
    asp.write_text("".join(rules + [f"{fact}.\n" for fact in re.findall(r"^fact (.*)$", text, re.MULTILINE)]))
    theirs = {line[:-1] for line in output_of(["gringo", "--text", asp]).split()}
    for base in (written, backwards):
        require_same("gringo", true_names(base, "--all"), theirs)
    cost = side_by_side({"run": [HORNBOOK, "run", written], "backwards": [HORNBOOK, "run", backwards],
                         "gringo": ["gringo", "--text", asp]}, runs)
    print(f"{len(theirs):,} true names: " + "; ".join(f"{name} {each}" for name, each in cost.items()))
    print("  " + ", ".join(f"{name}/gringo {cost[name].seconds / cost['gringo'].seconds:.2f}" for name in ("run", "backwards")))


def changes(_folder: Path, runs: int) -> None:
    program = BUILD / "bench/bench_changes"
    sizes = (16_000, 160_000)
    rounds = [[json.loads(output_of([program, str(size)])) for size in sizes] for _ in range(runs)]
    small, large = ({way: statistics.median(each[i][way] for each in rounds) for way in rounds[0][i]} for i in (0, 1))
    for size, cost in zip(sizes, (small, large)):
        ways = (f"{way} {each:.1f} µs ({each / cost['clips']:.2f} of CLIPS)" for way, each in cost.items())
        print(f"{size:,} facts: " + "; ".join(ways))
    print("ten times the facts: " + "; ".join(f"{way} x{large[way] / small[way]:.2f}" for way in small))
    memory = json.loads(output_of([program, "memory"]))
    print(f"changes that cancel out: {memory['early']:.1f} MiB after 10,000, {memory['late']:.1f} MiB after a million")


def shapes(folder: Path, runs: int) -> None:
    """Joins that a careless matcher makes quadratic."""
    sizes = (20_000, 80_000)
    for name, (rules, command, holding) in workloads.SHAPES.items():
        commands: dict[str, Command] = {}
        for size in sizes:
            base = folder / f"{size}.rules"
            base.write_text(rules(size))
            require_same(name, sum(each.startswith(holding) for each in true_names(base, "--all")), size)
            commands[str(size)] = [HORNBOOK, command, base, "--format", "json"]
        small, large = side_by_side(commands, runs).values()
        print(f"{name}: x{large.seconds / small.seconds:.1f} ({small} to {large})")


def sums(folder: Path, runs: int) -> None:
    """Long tables and long lists."""
    for name, make in workloads.SUMS.items():
        commands: dict[str, Command] = {}
        for size in (10_000, 100_000):
            rules, facts, answer = make(size)
            base, case = folder / f"{size}.rules", folder / f"{size}.json"
            base.write_text(rules)
            case.write_text(json.dumps(facts))
            command = commands[str(size)] = [HORNBOOK, "run", base, "--facts", case, "--format", "json"]
            require_same(name, json.loads(output_of(command))["values"]["x"], answer)
        small, large = side_by_side(commands, runs).values()
        print(f"{name}: x{large.seconds / small.seconds:.1f} ({small} to {large})")
