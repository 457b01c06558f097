"""The benchmarks of docs/performance.md. Each part checks the answers before it times anything."""

import argparse
import json
import re
import tempfile
from pathlib import Path

import workloads
from at_scale import amendments, harder, population, returns, sizes
from catalogue import catalogue
from in_browser import web
from in_python import python
from keystrokes import editor
from matching import changes, galen, shapes, sums, variables
from measure import BUILD, HORNBOOK, MILLION, instructions, once, output_of, require_same, side_by_side, true_names
from reports import law, reports
from schedules import schedules
from screening import cases, numbers, orders
from searches import searches
from service import endurance, service
from spreadsheets import workbook


def positives(model: str) -> set[str]:
    return {f"p{word}" for word in model.split() if word.isdigit() and word != "0"}


def rules(folder: Path, runs: int) -> None:
    for name, base in (("chain", workloads.chain(MILLION)), ("mesh", workloads.mesh(MILLION))):
        text = base.write_rules(folder / "base.rules")
        cnf = base.write_dimacs(folder / "base.cnf")
        asp = base.write_asp(folder / "base.lp")
        ours = true_names(text, "--all")
        output_of(["minisat", "-no-pre", cnf, folder / "model"])
        require_same("minisat", ours, positives((folder / "model").read_text()))
        require_same("solve", ours, positives(output_of([HORNBOOK, "solve", cnf])))
        # CaDiCaL may give any model, and every model holds the least one.
        require_same("cadical", ours, ours & positives(output_of(["cadical", "-q", cnf])))
        require_same("clingo", ours, set(re.findall(r"p\d+", output_of(["clingo", "-V0", "-Wnone", asp]))))
        (folder / "goal.rules").write_text(f"goal p{MILLION // 2}\n" + text.read_text())
        cost = side_by_side({"run": [HORNBOOK, "run", text], "with a goal": [HORNBOOK, "run", folder / "goal.rules"],
                             "solve": [HORNBOOK, "solve", cnf],
                             "minisat": ["minisat", "-no-pre", "-verb=0", cnf], "cadical": ["cadical", "-q", "-n", cnf]}, runs)
        cost |= side_by_side({"clingo": ["clingo", "-q", "-Wnone", asp]}, 1)
        print(f"{name}: " + "; ".join(f"{tool} {each}" for tool, each in cost.items()))
        print(f"  run/minisat {cost['run'].seconds / cost['minisat'].seconds:.2f}, "
              f"with a goal {cost['with a goal'].seconds / cost['minisat'].seconds:.2f}, "
              f"solve/minisat {cost['solve'].seconds / cost['minisat'].seconds:.2f}, "
              f"clingo/run {cost['clingo'].seconds / cost['run'].seconds:.0f}")


def growth(folder: Path, _runs: int) -> None:
    def report(name: str, command: str, bases: list[Path]) -> None:
        small, large = (once([HORNBOOK, command, base, "--format", "json"]) for base in bases)
        flags = ["--format", "json"] if command == "how" else []
        few, many = (instructions([HORNBOOK, command, base, *flags]) for base in bases)
        print(f"{name}: instructions x{many / few:.2f}, memory x{large.mebibytes / small.mebibytes:.1f} ({small} to {large})")

    sizes = (MILLION // 10, MILLION)
    chains = [workloads.chain(size).write_rules(folder / f"chain{size}") for size in sizes]
    report("chain", "run", chains)
    report("chain, proof as JSON", "how", chains)
    for name, tangled in (("mesh", False), ("mesh with cycles and not", True)):
        report(name, "run", [workloads.mesh(size, tangled=tangled).write_rules(folder / f"mesh{size}") for size in sizes])
    for size in sizes:
        (folder / f"wide{size}").write_text(workloads.wide_formula(size // 10))
        require_same("always", true_names(folder / f"wide{size}"), {"g"})
    report("always, 10,000 to 100,000 pairs", "run", [folder / f"wide{size}" for size in sizes])


def session(folder: Path, runs: int) -> None:
    base = workloads.mesh(MILLION // 10)
    (folder / "session.rules").write_text(base.rules_text())
    (folder / "session.facts").write_text("".join(f"p{name}\n" for name in base.given))
    report = json.loads(output_of([BUILD / "bench/bench_session", folder / "session.rules", folder / "session.facts",
                                   "--benchmark_format=json", f"--benchmark_repetitions={max(runs, 2)}"]))
    times = {each["name"].split("/")[0].removesuffix("_median"): each["real_time"] / 1e6
             for each in report["benchmarks"] if each.get("aggregate_name") == "median"}
    print("; ".join(f"{name} {each:.3f} ms ({each / times['load']:.1%} of loading)" for name, each in times.items()))


def questions(_folder: Path, _runs: int) -> None:
    ours, theirs, sharper, count = map(int, output_of([BUILD / "bench/bench_questions"]).split())
    print(f"{ours / count:.2f} questions a case; depth-first {theirs / count:.2f}, ratio {ours / theirs:.3f}; "
          f"depth-first with look-ahead {sharper / count:.2f}, ratio {ours / sharper:.3f}")


def main() -> None:
    parts = {part.__name__: part for part in (rules, growth, cases, numbers, orders, python, session, questions,
                                              reports, searches, variables, galen, shapes, sums, changes, editor,
                                              catalogue, schedules, law, amendments, returns, population, harder, sizes,
                                              service, endurance, web, workbook)}
    parser = argparse.ArgumentParser(prog="bench/run", description=__doc__)
    parser.add_argument("parts", nargs="*", metavar="PART", help=f"any of {', '.join(parts)}; else all")
    parser.add_argument("--runs", type=int, default=5, help="runs of each command")
    options = parser.parse_args()
    if unknown := set(options.parts) - set(parts):
        parser.error(f"no such part: {', '.join(sorted(unknown))}")
    for name in options.parts or parts:
        print(f"== {name}", flush=True)
        with tempfile.TemporaryDirectory() as folder:
            parts[name](Path(folder), options.runs)


if __name__ == "__main__":
    main()
