"""What a report costs, on the examples, on a long chain and on a whole law."""

import json
import re
from pathlib import Path
from statistics import median

import workloads
from at_scale import the_law
from measure import EXAMPLES, HORNBOOK, Command, output_of, require_same, side_by_side


def cases_in(base: Path) -> list[str]:
    """No facts, and those of each test that expects no conflict."""
    text = re.sub(r"(?m)^#.*|given .*expect conflict", "", base.read_text())
    return ["", *re.findall(r'(?s)"\s+given (.*?)\sexpect\b', text)]


def reports(folder: Path, runs: int) -> None:
    ways: list[list[str]] = [["--no-instead"], []]
    for flags in ways:
        commands: dict[str, Command] = {
            f"{base.stem} {place}": [HORNBOOK, "report", base, "--given", given, *flags]
            for base in sorted(EXAMPLES.glob("*.rules")) for place, given in enumerate(cases_in(base))}
        costs = sorted((cost.seconds * 1000, name) for name, cost in side_by_side(commands, runs).items())
        print(f"{len(costs)} cases {' '.join(flags)}: median {costs[len(costs) // 2][0]:.1f} ms, "
              f"most {costs[-1][0]:.1f} ms ({costs[-1][1]})")
    chains: dict[str, Command] = {}
    for size in (10_000, 100_000):
        base = folder / f"chain{size}.rules"
        base.write_text(workloads.chain(size).rules_text())
        chains[str(size)] = [HORNBOOK, "report", base, "--given", "p1", "--no-instead"]
        require_same("the chain", output_of(chains[str(size)]).splitlines()[0], f"“p{size + 1}” holds.")
    small, large = side_by_side(chains, runs).values()
    print(f"chain of 10,000: {small}; of 100,000: {large}; x{large.seconds / small.seconds:.1f}")


def law(folder: Path, runs: int) -> None:
    """Refusals of the earned income credit, among the US returns."""
    if not (found := the_law(folder)):
        return
    base, lines = found
    base.write_text(base.read_text() + "\nif earnedIncomeCredit > 0 then gets_credit\n")
    wholes, extras = [], []
    for case in map(json.loads, lines):
        if case["expected"].get("earnedIncomeCredit") != 0:
            continue
        facts = folder / "return.json"
        facts.write_text(json.dumps(case["facts"]))
        report: Command = [HORNBOOK, "report", base, "--facts", facts, "--goal", "gets_credit"]
        values: Command = [HORNBOOK, "run", base, "--facts", facts]
        run, brief, whole = side_by_side({"run": values, "brief": [*report, "--no-instead"], "whole": report}, runs).values()
        wholes.append(whole.seconds)
        extras.append(brief.seconds - run.seconds)
    for title, times in (("with the way out", wholes), ("without it, beyond `run`", extras)):
        print(f"{len(times)} refusals {title}: median {median(times) * 1000:.0f} ms, most {max(times) * 1000:.0f} ms")
