"""`serve` and the Python package as a decision service: an order priced by a table of 1,000 rows."""

import http.client
import itertools
import json
import random
import re
import signal
import subprocess
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from decimal import Decimal
from pathlib import Path
from typing import Any

import hornbook

from in_python import in_turn
from measure import HORNBOOK, output_of, require_same
from peers import with_zen

BANDS = ((1, 9), (10, 49), (50, 199), (200, 1000))
ROWS = [(f"p{product}", f"r{region}", least, most, f"{(product * 37 + region * 11) % 90 + 10 - band}.{product + 10}")
        for product in range(50) for region in range(5) for band, (least, most) in enumerate(BANDS)]
ASKS = "ask product{0} text  ask region{0} text  ask quantity{0} whole number from 1 to 1000  goal total\n"
# Eleven pigeons do not fit in ten holes, and no solver sees that soon.
PIGEONS = "".join(f"if {' or '.join(f'p{i}h{j}' for j in range(12))} then placed{i}\n" for i in range(13)) + "".join(
    f"if p{i}h{j} and p{k}h{j} then crowded\n" for j in range(12) for i in range(13) for k in range(i)) + (
    f"if {' and '.join(f'placed{i}' for i in range(13))} and not crowded then housed\n")


def rules_for(has_lines: bool, fee: int = 0) -> str:
    of = "(?l)" if has_lines else ""
    table = f"table\n| product{of} | region{of} | quantity{of} | then price{of} |\n" + "".join(
        f"| {product} | {region} | {least} to {most} | {price} |\n" for product, region, least, most, price in ROWS) + "end\n"
    if not has_lines:
        return ASKS.format(of) + table + f"let total = price * quantity + {fee}\n"
    return f"ask line(?l) list\n{ASKS.format(of)}for each line(?l)\n{table}end\n" \
        f"let total = sum of (price(?l) * quantity(?l) where line(?l)) + {fee}\n"


def orders_for(has_lines: bool, count: int) -> list[dict[str, Any]]:
    dice = random.Random(2)

    def line() -> dict[str, Any]:
        return {"product": f"p{dice.randrange(50)}", "region": f"r{dice.randrange(5)}", "quantity": dice.randint(1, 300)}

    return [{"line": [line() for _ in range(3)]} if has_lines else line() for _ in range(count)]


def total_of(order: dict[str, Any]) -> Decimal:
    return sum((Decimal(price) * line["quantity"] for line in order.get("line", [order])
                for product, region, least, most, price in ROWS
                if (product, region) == (line["product"], line["region"]) and least <= line["quantity"] <= most), Decimal())


@contextmanager
def serving(*arguments: str | Path) -> Iterator[tuple[subprocess.Popen[str], int]]:
    with subprocess.Popen([HORNBOOK, "serve", *arguments, "--port", "0"], stdout=subprocess.PIPE, stderr=subprocess.DEVNULL,
                          text=True) as server:
        try:
            yield server, int(re.findall(r":(\d+)/$", server.stdout.readline() if server.stdout else "")[0])
        finally:
            server.kill()


def post(client: http.client.HTTPConnection, path: str, body: object) -> tuple[int, Any]:
    client.request("POST", path, json.dumps(body))
    reply = client.getresponse()
    return reply.status, json.loads(reply.read(), parse_float=Decimal)


def wrk(folder: Path, port: int, path: str, orders: list[dict[str, Any]], seconds: int = 3) -> tuple[float, str]:
    """Requests a second, and the 99th percentile. Without orders, it sends GET."""
    script = folder / "orders.lua"
    bodies = ", ".join(f"[==[{json.dumps({'facts': order})}]==]" for order in orders)
    script.write_text(f"""local bodies, requests, last = {{{bodies}}}, {{}}, 0
        function init() for i, body in ipairs(bodies) do requests[i] = wrk.format("POST", nil, nil, body) end end
        function request() last = last % #requests + 1; return requests[last] end""")
    report = output_of(["wrk", "-t1", "-c32", f"-d{seconds}s", "--latency", *(["-s", str(script)] if orders else []),
                        f"http://127.0.0.1:{port}{path}"])
    require_same("requests that failed", not re.search("Non-2xx|Socket errors", report), True)
    return float(re.findall(r"Requests/sec: +([\d.]+)", report)[0]), re.findall(r"99% +(\S+)", report)[0]


def beside_zen(has_lines: bool, runs: int) -> None:
    base = hornbook.Base.from_text(rules_for(has_lines))
    peer = with_zen.decision_for(ROWS, has_lines)
    orders = orders_for(has_lines, 500)
    for totals in ([base.run(order)["total"] for order in orders],
                   [round(Decimal(peer.evaluate(order)["result"]["total"]), 2) for order in orders]):
        require_same("totals", totals, [total_of(order) for order in orders])
    ours, theirs = in_turn({"run": lambda: [base.run(order) for order in orders],
                            "zen": lambda: [peer.evaluate(order) for order in orders]}, runs, 1)
    print(f"  in Python: {len(orders) / ours:,.0f} a second; ZEN {len(orders) / theirs:,.0f}; x{theirs / ours:.1f}")


def beside_searches(folder: Path, port: int) -> None:
    is_over = threading.Event()

    def search() -> None:
        with suppress(OSError, http.client.HTTPException):
            while not is_over.is_set():
                post(http.client.HTTPConnection("127.0.0.1", port), "/pigeons/api/need", {"name": "housed"})

    for _ in range(6):
        threading.Thread(target=search, daemon=True).start()
    time.sleep(1)
    rate, slowest = wrk(folder, port, "/one/api/run", orders_for(False, 500), 5)
    is_over.set()
    print(f"beside six searches: {rate:,.0f} a second, 99% within {slowest}")


def service(folder: Path, runs: int) -> None:
    bases = folder / "bases"
    bases.mkdir()
    for name, rules in (("one", rules_for(False)), ("lines", rules_for(True)), ("pigeons", PIGEONS)):
        (bases / f"{name}.rules").write_text(rules)
    with serving(bases) as (_, port):
        for name, has_lines in (("one", False), ("lines", True)):
            print("an order of three lines" if has_lines else "an order of one product")
            beside_zen(has_lines, runs)
            for _ in range(min(runs, 3)):
                idle, _ = wrk(folder, port, "/healthz", [])
                rate, slowest = wrk(folder, port, f"/{name}/api/run", orders_for(has_lines, 500))
                print(f"  over HTTP: {rate:,.0f} a second, 99% within {slowest}; /healthz {idle:,.0f}; {rate / idle:.2f}")
        beside_searches(folder, port)


def endurance(folder: Path, _runs: int, seconds: int = 600) -> None:
    """Full load while the base is swapped every second, and then `kill -9`."""
    base, log = folder / "order.rules", folder / "decisions.jsonl"
    versions = [rules_for(True, fee) for fee in range(3)]
    fees = {hornbook.Base.from_text(rules).digest: fee for fee, rules in enumerate(versions)}
    base.write_text(versions[0])
    orders = [(order, total_of(order)) for order in orders_for(True, 200)]
    numbers = itertools.count()
    received: list[int] = []
    faults: list[object] = []
    is_killed = threading.Event()

    def ask(port: int) -> None:
        client = http.client.HTTPConnection("127.0.0.1", port)
        try:
            for number in numbers:
                order, total = orders[number % len(orders)]
                first = {**order["line"][0], "name": f"n{number}"}
                status, answer = post(client, "/api/run", {"facts": {"line": [first, *order["line"][1:]]}})
                received.append(number)
                if status != 200 or answer["values"]["total"] != total + fees[answer["digest"]]:
                    faults.append(answer)
        except (OSError, http.client.HTTPException) as error:
            faults.extend([] if is_killed.is_set() else [error])

    with serving(base, "--log", log) as (server, port):
        clients = [threading.Thread(target=ask, args=(port,)) for _ in range(8)]
        for client in clients:
            client.start()
        memory = []
        for second in range(1, seconds + 1):
            time.sleep(1)
            (folder / "next").write_text(versions[second % len(versions)])
            (folder / "next").replace(base)
            server.send_signal(signal.SIGHUP)
            memory.append(int(re.findall(r"VmRSS:\s+(\d+)", Path(f"/proc/{server.pid}/status").read_text())[0]) // 1024)
        is_killed.set()
    for client in clients:
        client.join()
    with log.open() as lines:
        logged = {int(number) for line in lines if line.endswith("\n") for number in re.findall(r'"line\(n(\d+)\)"', line)}
    print(f"{len(received):,} answers, {len(faults)} failed or wrong, {len(set(received) - logged)} missing from the log; "
          f"MiB by the minute: {memory[59::60] or memory[-1:]}")
