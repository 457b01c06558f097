"""`batch` on a workbook, beside pandas reading it."""

import sys
from pathlib import Path

import pandas
import populations
from measure import EXAMPLES, HORNBOOK, output_of, require_same, side_by_side

ROWS = 200_000


def workbook(folder: Path, runs: int) -> None:
    base, table, book = EXAMPLES / "snap.rules", folder / "cases.csv", folder / "cases.xlsx"
    populations.write_table(table, populations.snap(populations.Draw(ROWS)))
    pandas.read_csv(table).to_excel(book, index=False, engine="xlsxwriter")
    require_same("the CSV", output_of([HORNBOOK, "batch", base, book, "--format", "csv"]),
                 output_of([HORNBOOK, "batch", base, table]))
    cost = side_by_side({"to CSV": [HORNBOOK, "batch", base, book, "-o", folder / "out.csv"],
                         "to a workbook": [HORNBOOK, "batch", base, book, "-o", folder / "out.xlsx"],
                         "pandas": [sys.executable, "-c",
                                    f"import pandas; pandas.read_excel({str(book)!r}, engine='calamine')"]}, runs)
    print("; ".join(f"{tool} {each}" for tool, each in cost.items()))
