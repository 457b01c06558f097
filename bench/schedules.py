"""A recursion and a range of days, beside the same loops in Python with exact fractions."""

import json
import sys
from datetime import date, timedelta
from decimal import Decimal
from pathlib import Path

from measure import HORNBOOK, Command, output_of, require_same, side_by_side

SCHEDULE = """\
ask term whole number
goal total
define interest(?m), balance(?m)
    let interest = balance(?m - 1) * 0.5% rounded to 0.01
    if ?m = 0 then balance = 300000
    otherwise balance = balance(?m - 1) + interest - 1500.01
end
for each ?m from 1 to term
    goal interest(?m)
    goal balance(?m)
    add interest(?m) to total
end
"""
SCHEDULE_LOOP = """\
import json, sys
from fractions import Fraction
balance, total = Fraction(300000), Fraction(0)
for month in range(1, json.load(open(sys.argv[1]))["term"] + 1):
    interest = Fraction((balance / 2 + Fraction(1, 2)) // 1, 100)
    balance += interest - Fraction("1500.01")
    total += interest
    print(month, float(interest), float(balance))
print(float(total))
"""
PRESENCE = """\
ask present(?day) over time
ask last date
let total = count of (?d from 2020-01-01 to last and present(?d))
"""
PRESENCE_LOOP = """\
import bisect, json, sys
from datetime import date, timedelta
from fractions import Fraction
case = json.load(open(sys.argv[1]))
changes = sorted((date.fromisoformat(day), value) for day, value in case["present"].items())
day, last, total = date(2020, 1, 1), date.fromisoformat(case["last"]), Fraction(0)
while day <= last:
    total += changes[bisect.bisect(changes, (day, True)) - 1][1]
    day += timedelta(1)
print(total)
"""


def travels(days: int) -> dict[str, object]:
    """Someone who comes or goes every 23 days."""
    def day(number: int) -> str:
        return (date(2020, 1, 1) + timedelta(number)).isoformat()

    return {"last": day(days - 1), "present": {day(number): number % 2 == 0 for number in range(0, days, 23)}}


def schedules(folder: Path, runs: int) -> None:
    months: list[dict[str, object]] = [{"term": 480}, {"term": 4800}]
    for name, rules, loop, cases in (("480 months", SCHEDULE, SCHEDULE_LOOP, months),
                                     ("five years of days", PRESENCE, PRESENCE_LOOP, [travels(1827), travels(18270)])):
        (folder / "base.rules").write_text(rules)
        (folder / "loop.py").write_text(loop)
        small, large = folder / "small.json", folder / "large.json"
        for path, case in zip((small, large), cases):
            path.write_text(json.dumps(case))
        run: Command = [HORNBOOK, "run", folder / "base.rules", "--facts"]
        python: Command = [Path(sys.executable).resolve(), "-I", folder / "loop.py", small]
        ours = json.loads(output_of([*run, small, "--format", "json"]), parse_float=Decimal)["values"]["total"]
        require_same(name, ours, Decimal(output_of(python).split()[-1]))
        own, peer, larger = side_by_side({"run": [*run, small], "python": python, "x10": [*run, large]}, 3 * runs).values()
        print(f"{name}: {own}; Python {peer}; ratio {own.seconds / peer.seconds:.2f}; ten times as many: "
              f"time x{larger.seconds / own.seconds:.1f}, memory x{larger.mebibytes / own.mebibytes:.1f}")
