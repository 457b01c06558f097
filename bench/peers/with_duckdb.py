"""The policies as SQL."""

import time
from pathlib import Path

import duckdb


def screen(policy: str, cases: Path, answers: Path, threads: int) -> float:
    """The seconds that the query takes, once DuckDB has started."""
    query = Path(__file__).with_name(f"{policy}.sql").read_text()
    with duckdb.connect(config={"threads": threads}) as database:
        start = time.perf_counter()
        database.execute(f"COPY ({query}) TO $answers (HEADER)", {"cases": str(cases), "answers": str(answers)})
        return time.perf_counter() - start
