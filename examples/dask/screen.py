#!/usr/bin/python3
"""Screens a large CSV table on a Dask cluster, by piping each partition through `hornbook batch`.

Usage: screen.py BASE CASES.csv ANSWERS.csv [--scheduler ADDRESS]

Each worker needs the program and the base at the same paths. Without --scheduler, two workers start on loopback.
The table must be UTF-8, with its header on the first line.
"""

import argparse
import subprocess
import sys
from collections import deque
from collections.abc import Iterator
from pathlib import Path
from typing import BinaryIO

from distributed import Client, Future, LocalCluster

Result = tuple[int, bytes]  # the exit status, and the rows or the error


def partitions(table: BinaryIO, size: int) -> Iterator[bytes]:
    """Whole rows, each partition under its own copy of the header."""
    header = table.readline()
    while rows := table.read(size) + table.readline():
        # An odd number of quotes means that the cut fell inside a cell.
        lines = [rows]
        quotes = rows.count(b'"')
        while quotes % 2 == 1 and (line := table.readline()):
            lines.append(line)
            quotes += line.count(b'"')
        yield header + b"".join(lines)


def screen(program: str, base: str, partition: bytes) -> Result:
    done = subprocess.run([program, "batch", base, "-", "--threads", "1"], input=partition, capture_output=True)
    return done.returncode, done.stdout if done.returncode in (0, 1) else done.stderr


def results(client: Client, options: argparse.Namespace) -> Iterator[Result]:
    """In order, with only a few partitions in flight, so that the table need not fit in memory."""
    in_flight: deque[Future] = deque()
    window = 2 * max(1, sum(client.nthreads().values()))
    with options.cases.open("rb") as table:
        for partition in partitions(table, options.partition_bytes):
            in_flight.append(client.submit(screen, options.program, str(options.base.resolve()), partition, pure=False))
            if len(in_flight) == window:
                yield in_flight.popleft().result()
    yield from (future.result() for future in in_flight)


def write_answers(client: Client, options: argparse.Namespace) -> int:
    worst = 0
    unfinished = options.answers.with_name(options.answers.name + ".part")
    try:
        with unfinished.open("wb") as out:
            for index, (status, text) in enumerate(results(client, options)):
                if status not in (0, 1):
                    sys.stderr.buffer.write(text)
                    return 2
                out.write(text if index == 0 else text.partition(b"\n")[2])
                worst = max(worst, status)
        unfinished.replace(options.answers)
    finally:
        unfinished.unlink(missing_ok=True)
    return worst


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    for name in ("base", "cases", "answers"):
        parser.add_argument(name, type=Path)
    parser.add_argument("--scheduler")
    parser.add_argument("--program", default="hornbook")
    parser.add_argument("--partition-bytes", type=int, default=16 << 20)
    options = parser.parse_args()
    if options.scheduler:
        with Client(options.scheduler) as client:
            return write_answers(client, options)
    with LocalCluster(n_workers=2, threads_per_worker=1, host="127.0.0.1", dashboard_address=None,
                      scheduler_kwargs={"dashboard_address": "127.0.0.1:0"}) as cluster, Client(cluster) as client:
        return write_answers(client, options)


if __name__ == "__main__":
    sys.exit(main())
