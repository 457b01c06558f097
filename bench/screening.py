"""`batch`, beside CLIPS, DuckDB and NumPy."""

import itertools
import json
import os
import re
import statistics
from decimal import Decimal
from pathlib import Path

import populations
import workloads
from measure import EXAMPLES, HORNBOOK, MILLION, Command, Cost, once, output_of, require_same, side_by_side
from peers import with_duckdb, with_numpy


def print_rates(name: str, cost: dict[str, Cost], sample_size: int) -> None:
    our_rate = MILLION / cost["batch"].seconds
    their_rate = sample_size / (cost["clips"].seconds - cost["loading"].seconds)
    print(f"{name}: batch {cost['batch']}, {our_rate:,.0f} cases/s; CLIPS {their_rate:,.0f} cases/s without its loading; "
          f"x{our_rate / their_rate:,.0f}")


def cases(folder: Path, runs: int) -> None:
    sample_size = 2000
    base = workloads.mesh(1000, inputs=100)
    goals = list(range(base.names - 4, base.names + 1))
    text = folder / "cases.rules"
    text.write_text("".join(f"goal p{goal}\n" for goal in goals) + base.rules_text())
    for share_true in (0.6, 0.85):
        table = workloads.write_cases(folder / "cases.csv", base.inputs, MILLION, share_true)
        with table.open() as rows:
            sample = [row.strip().split(",")[1:] for row in itertools.islice(rows, 1, sample_size + 1)]
        clips: Command = ["clips", "-f2", workloads.write_clips(folder / "sample.clp", base, goals, sample)]
        loading: Command = ["clips", "-f2", workloads.write_clips(folder / "load.clp", base, goals, [])]
        batch: Command = [HORNBOOK, "batch", text, table, "-o", folder / "answers.csv"]
        output_of(batch)
        answers = (folder / "answers.csv").read_text().splitlines()[1:sample_size + 1]
        ours = [{f"p{goal}" for goal, cell in zip(goals, row.split(",")[1:]) if cell == "yes"} for row in answers]
        require_same("clips", ours, [set(re.findall(r"p\d+", case)) for case in output_of(clips).split("end")[:-1]])
        cost = side_by_side({"batch": batch, "clips": clips, "loading": loading}, runs)
        print_rates(f"{share_true:.0%} true", cost, sample_size)


def in_our_words(answers: Path) -> list[str]:
    return answers.read_text().lower().replace("true", "yes").replace("false", "no").splitlines()


def numbers(folder: Path, runs: int) -> None:
    threads = os.cpu_count() or 1
    ours, duckdb, numpy = (folder / f"{tool}.csv" for tool in ("ours", "duckdb", "numpy"))
    for policy, population in populations.POLICIES.items():
        columns = population(populations.Draw(MILLION))
        whole = populations.write_table(folder / "whole.csv", columns)
        gappy = populations.write_table(folder / "gappy.csv", populations.with_gaps(columns, 0.1))
        batch: Command = [HORNBOOK, "batch", EXAMPLES / f"{policy}.rules", "--threads", str(threads), "-o"]
        output_of([*batch, ours, whole])
        with_duckdb.screen(policy, whole, duckdb, threads)
        with_numpy.screen(policy, whole, numpy)
        answers = [row.rpartition(",")[0] for row in ours.read_text().splitlines()]
        require_same("DuckDB", answers, in_our_words(duckdb))
        require_same("NumPy", answers, in_our_words(numpy))
        rounds = [(once([*batch, ours, whole]).seconds, once([*batch, folder / "gaps.csv", gappy]).seconds,
                   with_duckdb.screen(policy, whole, duckdb, threads), with_numpy.screen(policy, whole, numpy))
                  for _ in range(runs)]
        full, gaps, sql, arrays = map(statistics.median, zip(*rounds))
        print(f"{policy}: batch {full:.3f} s, {once([*batch, ours, whole]).mebibytes:.0f} MiB; DuckDB {sql:.3f} s "
              f"({full / sql:.2f}); NumPy {arrays:.3f} s ({full / arrays:.2f}); "
              f"with a tenth of the cells empty {gaps:.3f} s (x{gaps / full:.2f})")


def orders(folder: Path, runs: int) -> None:
    sample_size = MILLION // 10
    table, words, ours, theirs = (folder / name for name in ("orders.jsonl", "orders.txt", "ours.jsonl", "clips.csv"))
    populations.write_orders(table, words, MILLION)
    commands: dict[str, Command] = {"batch": [HORNBOOK, "batch", EXAMPLES / "order.rules", table, "-o", ours]}
    for name, size in (("loading", 0), ("clips", sample_size)):
        with words.open() as rows:
            (folder / name).write_text("".join(itertools.islice(rows, size)))
        script = folder / f"{name}.clp"
        script.write_text(f'(load* "{Path(__file__).parent / "peers/order.clp"}")\n'
                          f'(price-all "{folder / name}" "{theirs}")\n(exit)\n')
        commands[name] = ["clips", "-f2", script]
    for command in commands.values():
        output_of(command)
    priced = (json.loads(row, parse_float=Decimal) for row in ours.read_text().splitlines()[:sample_size])
    require_same("clips", [f"{row['id']},{int(100 * row['total'])}" for row in priced], theirs.read_text().splitlines())
    print_rates("orders", side_by_side(commands, runs), sample_size)
