#!/usr/bin/env python3
"""Screens a large CSV table on a Dask cluster, and writes the table that `hornbook batch` would.

Usage: screen.py BASE CASES.csv ANSWERS.csv [--scheduler ADDRESS] [--blocksize 64MB]
                 [--members LIST MEMBERS.csv MEMBERS-ANSWERS.csv --on KEY]

Each worker needs the package, and the table at the same path. The base is sent to it. Without --scheduler, two workers
start on loopback. pandas reads the table: it must be UTF-8 with commas, and a row with too many cells ends the job. Dask
cuts a file at line ends, so if a cell holds one, add --blocksize none. The exit status is 1 if a row has a problem.

With --members, both tables are dealt out by their key, so that each case meets its members on one worker.
"""

import argparse
import re
import sys
import warnings
from pathlib import Path
from typing import Any

import dask
import dask.dataframe as dd
import hornbook
import pandas as pd
from distributed import Client, LocalCluster

# What a spreadsheet would run gets an apostrophe.
FORMULA = re.compile(r"^(\s*(?:[=@]|[-+](?![\d.,]*(?:[eE][-+]?\d+)?$)))")
ROW = "row in the table"


def as_text(value: object) -> str:
    if isinstance(value, bool):
        return "yes" if value else "no"
    return "unknown" if value is pd.NA else str(value)


def as_table(rows: pd.DataFrame, answers: pd.DataFrame, copied: list[str]) -> pd.DataFrame:
    goals = [name for name in answers.columns[:-1] if not name.endswith(" certainty")]
    table = answers.astype(object).fillna({name: "" for name in answers if name not in goals}).map(as_text)
    table.loc[answers["problem"].notna(), goals] = ""
    table = pd.concat([rows[copied].rename(columns={"problem": "problem (input)"}), table], axis="columns")
    return table.replace(FORMULA, r"'\1", regex=True)


def numbered(rows: pd.DataFrame, partition_info: dict[str, int] | None = None) -> pd.DataFrame:
    if not isinstance(rows.index, pd.RangeIndex):  # pandas has made an index of the first cells
        raise pd.errors.ParserError("a row has more cells than the header")
    first = partition_info["number"] << 32 if partition_info else 0
    return rows.assign(**{ROW: range(first, first + len(rows))}).astype({ROW: "int64"})


def screen(base: hornbook.Base, lists: list[str], key: str, *parts: pd.DataFrame) -> list[pd.DataFrame]:
    """The answers for some cases, and then for their members."""
    frames = [part.set_index(ROW).sort_index() for part in parts]
    with warnings.catch_warnings(action="ignore", category=hornbook.RuleWarning):  # A stray member has its problem.
        found = base.batch(frames[0], members=dict(zip(lists, frames[1:])), on=key, threads=1, numbers="text")
    tables = []
    for name, rows, answers in zip(["", *lists], frames, [found.cases, *found.members.values()]):
        inputs = base.inputs_among(map(str, rows.columns), of=name)
        tables.append(as_table(rows, answers, [str(column) for column in rows if column not in inputs]).reset_index())
    return tables


def write_answers(options: argparse.Namespace) -> int:
    base = hornbook.Base.from_file(options.base)
    lists = [name for name, _, _ in options.members]
    files = [(options.cases, options.answers), *((Path(path).resolve(), Path(out).resolve()) for _, path, out in options.members)]
    # As text, so that no cell is changed before Hornbook reads it.
    tables: list[Any] = [dd.read_csv(path, blocksize=None if options.blocksize == "none" else options.blocksize,
                                     dtype="string", keep_default_na=False).map_partitions(numbered) for path, _ in files]
    empty = screen(base, lists, options.on,
                   *(numbered(pd.DataFrame(columns=each.columns[:-1], dtype="string")) for each in tables))
    if lists:
        tables = [each.shuffle(options.on, npartitions=sum(each.npartitions for each in tables)) for each in tables]
    parts = [dask.delayed(screen)(base, lists, options.on, *own) for own in zip(*(each.to_delayed() for each in tables))]
    tasks = []
    for place, (_, path) in enumerate(files):
        answers = dd.from_delayed([part[place] for part in parts], meta=empty[place], verify_meta=False)
        if lists:
            answers = answers.persist().sort_values(ROW)
        tasks += [answers.drop(columns=ROW).to_csv(path, single_file=True, index=False, compute=False),
                  (answers["problem"] != "").sum()]
    problems = sum(dask.compute(*tasks)[1::2])
    if problems:
        print(f"Rows with a problem: {problems}", file=sys.stderr)
    return 1 if problems else 0


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    for name in ("base", "cases", "answers"):
        parser.add_argument(name, type=lambda path: Path(path).resolve())
    parser.add_argument("--members", nargs=3, action="append", default=[])
    parser.add_argument("--on")
    parser.add_argument("--scheduler")
    parser.add_argument("--blocksize", default="64MB")
    options = parser.parse_args()
    try:
        if options.scheduler:
            with Client(options.scheduler):
                return write_answers(options)
        with LocalCluster(n_workers=2, threads_per_worker=1, host="127.0.0.1", dashboard_address=None,
                          scheduler_kwargs={"dashboard_address": "127.0.0.1:0"}) as cluster, Client(cluster):
            return write_answers(options)
    except (hornbook.Error, OSError, UnicodeError, pd.errors.ParserError, pd.errors.EmptyDataError) as error:
        print(error, file=sys.stderr)
        return 2


if __name__ == "__main__":
    sys.exit(main())
