"""An order of three lines, with new names each time, against a small catalogue and a large one."""

import http.client
import json
import re
import statistics
import subprocess
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any

import hornbook

from measure import BUILD, HORNBOOK, output_of, require_same

ORDERS = 300
HEAD = "ask line(?l) list\nask quantity(?l) number\ngoal total\n"
Order = dict[str, Any]


def price(product: int) -> int:
    return product % 997 + 1


def as_table(size: int) -> str:
    rows = "".join(f"| p{product} | {price(product)} |\n" for product in range(size))
    return (f"{HEAD}ask sku(?l) text\nfor each line(?l)\ntable\n| sku(?l) | then price(?l) |\n{rows}end\n"
            "add price(?l) * quantity(?l) to total\nend\n")


def as_facts(size: int) -> str:
    facts = "".join(f"fact price(p{product}) = {price(product)}\n" for product in range(size))
    return f"{HEAD}{facts}if line(?l) and sku(?l) = ?p then add price(?p) * quantity(?l) to total\n"


def as_asked_facts(size: int) -> str:
    return "ask sku(?l) text\n" + as_facts(size)


def timed(size: int, total_of: Callable[[Order], int]) -> tuple[float, int]:
    times, total = [], 0
    for number in range(ORDERS):
        order: Order = {}
        for line in range(3 * number, 3 * number + 3):
            order |= {f"line(l{line})": True, f"sku(l{line})": f"p{line * 7919 % size}", f"quantity(l{line})": 2}
        start = time.perf_counter()
        total += total_of(order)
        times.append(time.perf_counter() - start)
    return statistics.median(times), total


def through_python(path: Path, size: int) -> tuple[float, int]:
    base = hornbook.Base.from_file(path)
    return timed(size, lambda order: int(str(base.run(order)["total"])))


def through_server(path: Path, size: int) -> tuple[float, int]:
    with subprocess.Popen([HORNBOOK, "serve", path, "--port", "0"], stdout=subprocess.PIPE, text=True) as server:
        assert server.stdout
        connection = http.client.HTTPConnection("127.0.0.1", int(re.findall(r":(\d+)", server.stdout.readline())[-1]))

        def total_of(order: Order) -> int:
            connection.request("POST", "/api/run", json.dumps({"facts": order}).encode(), {"Content-Type": "application/json"})
            return int(json.load(connection.getresponse())["values"]["total"])

        try:
            return timed(size, total_of)
        finally:
            server.terminate()


def through_header(path: Path, size: int) -> tuple[float, int]:
    seconds, total = output_of([BUILD / "bench/bench_catalogue", path, str(size), str(ORDERS)]).split()
    return float(seconds), int(total)


def catalogue(folder: Path, _runs: int) -> None:
    for shape in (as_table, as_facts, as_asked_facts):
        for route in (through_server, through_python, through_header):
            times = []
            for size in (50, 50_000):
                (folder / "shop.rules").write_text(shape(size))
                seconds, total = route(folder / "shop.rules", size)
                require_same(route.__name__, total, sum(2 * price(line * 7919 % size) for line in range(3 * ORDERS)))
                times.append(seconds)
            print(f"{shape.__name__} {route.__name__}: {times[0] * 1e3:.3f} ms; {times[1] * 1e3:.3f} ms; "
                  f"x{times[1] / times[0]:.2f}", flush=True)
