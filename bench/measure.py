"""Runs whole processes in turn, and takes their median time and peak memory."""

import json
import re
import statistics
import subprocess
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path

BUILD = Path(__file__).resolve().parent.parent / "build"
HORNBOOK = BUILD / "hornbook"
EXAMPLES = BUILD.parent / "examples"
MILLION = 1_000_000
Command = list[str | Path]
GOOD_STATUSES = (0, 10, 20, 30)  # solvers report their verdict in the status


@dataclass
class Cost:
    seconds: float
    mebibytes: float

    def __str__(self) -> str:
        return f"{self.seconds:.3f} s, {self.mebibytes:.0f} MiB"


def is_answer(command: Command, status: int) -> bool:
    return status in GOOD_STATUSES or (status == 1 and command[1] in ("check", "diff"))


def output_of(command: Command) -> str:
    done = subprocess.run(command, stdin=subprocess.DEVNULL, capture_output=True, text=True)
    if not is_answer(command, done.returncode):
        raise SystemExit(f"{command} failed:\n{done.stderr[:2000]}")
    return done.stdout


def true_names(base: Path, *flags: str) -> set[str]:
    values = json.loads(output_of([HORNBOOK, "run", base, "--format", "json", *flags]))["values"]
    return {name.replace(" ", "") for name, value in values.items() if value}


def once(command: Command) -> Cost:
    with tempfile.NamedTemporaryFile("r") as report:
        start = time.perf_counter()
        status = subprocess.call(["time", "-o", report.name, "-f", "%M", *command], stdin=subprocess.DEVNULL,
                                 stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
        seconds = time.perf_counter() - start
        if not is_answer(command, status):
            raise SystemExit(f"{command} failed with status {status}")
        return Cost(seconds, int(report.read().split()[-1]) / 1024)


def side_by_side(commands: dict[str, Command], runs: int) -> dict[str, Cost]:
    """The commands take turns, so that a busy moment hits them all alike."""
    rounds = [{name: once(command) for name, command in commands.items()} for _ in range(runs)]
    return {name: Cost(statistics.median(each[name].seconds for each in rounds),
                       max(each[name].mebibytes for each in rounds)) for name in commands}


def instructions(command: Command) -> int:
    done = subprocess.run(["valgrind", "--tool=cachegrind", "--cache-sim=no", "--cachegrind-out-file=/dev/null", *command],
                          stdout=subprocess.DEVNULL, stderr=subprocess.PIPE, text=True, check=True)
    return int(re.findall(r"I +refs: +([\d,]+)", done.stderr)[0].replace(",", ""))


def require_same(what: str, ours: object, theirs: object) -> None:
    if ours != theirs or not ours:
        raise SystemExit(f"{what}: the answers differ, or are empty")
