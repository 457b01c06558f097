#!/usr/bin/env python3
"""Screens a large CSV table on a Dask cluster, and writes the table that `hornbook batch` would.

Usage: screen.py BASE CASES.csv ANSWERS.csv [--scheduler ADDRESS] [--blocksize 64MB]

Each worker needs the package, and the table at the same path. The base is sent to it. Without --scheduler, two workers
start on loopback. pandas reads the table: it must be UTF-8 with commas, and a row with too many cells ends the job. Dask
cuts a file at line ends, so if a cell holds one, add --blocksize none. The exit status is 1 if a row has a problem.
"""

import argparse
import re
import sys
from pathlib import Path

import dask
import dask.dataframe as dd
import hornbook
import pandas as pd
from distributed import Client, LocalCluster

# What a spreadsheet would run gets an apostrophe.
FORMULA = re.compile(r"^(\s*(?:[=@]|[-+](?![\d.,]*(?:[eE][-+]?\d+)?$)))")


def as_text(value: object) -> str:
    if isinstance(value, bool):
        return "yes" if value else "no"
    return "unknown" if value is pd.NA else str(value)


def screen(cases: pd.DataFrame, base: hornbook.Base, copied: list[str]) -> pd.DataFrame:
    if not isinstance(cases.index, pd.RangeIndex):  # pandas has made an index of the first cells
        raise pd.errors.ParserError("a row has more cells than the header")
    answers = base.batch(cases, threads=1, numbers="text")
    goals = answers.columns[:len(base.goals)]
    table = answers.astype(object).fillna({name: "" for name in answers if name not in goals}).map(as_text)
    table.loc[answers["problem"].notna(), goals] = ""
    table = pd.concat([cases[copied].rename(columns={"problem": "problem (input)"}), table], axis="columns")
    return table.replace(FORMULA, r"'\1", regex=True)


def write_answers(options: argparse.Namespace) -> int:
    base = hornbook.Base.from_file(options.base)
    # As text, so that no cell is changed before Hornbook reads it.
    cases = dd.read_csv(options.cases, blocksize=None if options.blocksize == "none" else options.blocksize,
                        dtype="string", keep_default_na=False)
    no_rows = pd.DataFrame(columns=cases.columns, dtype="string")
    inputs = base.inputs_among(no_rows.columns)
    copied = [name for name in cases.columns if name not in inputs]
    answers = cases.map_partitions(screen, base, copied, meta=screen(no_rows, base, copied))
    written = answers.to_csv(options.answers, single_file=True, index=False, compute=False)
    _, problems = dask.compute(written, (answers["problem"] != "").sum())
    if problems:
        print(f"Rows with a problem: {problems}", file=sys.stderr)
    return 1 if problems else 0


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    for name in ("base", "cases", "answers"):
        parser.add_argument(name, type=lambda path: Path(path).resolve())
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
