"""The WebAssembly: its size, `run` in Node, and how soon a published page starts."""

import gzip
import json
import os
import re
import signal
import statistics
import subprocess
import threading
import time
import timeit
from pathlib import Path

import hornbook
import populations
from measure import EXAMPLES, HORNBOOK, output_of, require_same

ROOT = EXAMPLES.parent
SNAP = EXAMPLES / "snap.rules"
# It waits for the browser's own start to end, and then opens the page.
TIMER = """<script>setTimeout(() => {
  const start = performance.now();
  const frame = document.documentElement.appendChild(Object.assign(document.createElement("iframe"), {src: "site.html"}));
  const look = () => frame.contentDocument.querySelector("#stage form") ?
    console.log(`shown ${performance.now() - start}`) : setTimeout(look, 10);
  look();
}, 8000)</script>"""


def in_node(folder: Path, runs: int) -> None:
    def typed(cell: str) -> object:
        return cell == "yes" if cell in ("yes", "no") else json.loads(cell) if cell[0].isdigit() else cell

    columns = populations.snap(populations.Draw(2000))
    cases = [dict(zip(columns, map(typed, cells))) for cells in zip(*columns.values())]
    (folder / "cases.json").write_text(json.dumps(cases))
    base = hornbook.Base.from_file(SNAP)
    native = statistics.median(timeit.repeat(lambda: [base.run(case) for case in cases], number=1, repeat=runs))
    found = json.loads(output_of(["node", ROOT / "bench/peers/with_publicodes.js", folder / "cases.json", str(runs)]))
    for name, each in found.items():
        require_same(name, [base.run(case) for case in cases], each["answers"])
    ours, theirs = (statistics.median(each["seconds"]) for each in found.values())
    print(f"one case: native {native / len(cases) * 1e6:.0f} µs; Node {ours / len(cases) * 1e6:.0f} µs, x{ours / native:.2f}; "
          f"publicodes {theirs / len(cases) * 1e6:.0f} µs, x{theirs / ours:.0f}")


def first_question(folder: Path, slowdown: int) -> float:
    """DevTools would only slow the page's thread, and the engine has its own. So the whole browser is stopped in turns."""
    flags = ["--headless", "--disable-gpu", "--no-first-run", "--disable-background-networking", "--disable-component-update",
             "--disable-sync", "--allow-file-access-from-files", "--enable-logging=stderr", "--remote-debugging-port=0",
             f"--user-data-dir={folder}/{time.monotonic_ns()}", *["--no-sandbox"] * (os.geteuid() == 0)]
    with subprocess.Popen(["chromium", *flags, (folder / "timer.html").as_uri()], stderr=subprocess.PIPE, text=True,
                          start_new_session=True) as browser:
        is_over = threading.Event()

        def hold_back() -> None:
            while not is_over.wait(0.005):
                os.killpg(browser.pid, signal.SIGSTOP)
                time.sleep(0.005 * (slowdown - 1))
                os.killpg(browser.pid, signal.SIGCONT)

        holder = threading.Timer(3, hold_back)
        holder.start()
        shown = next(float(found[1]) for line in browser.stderr or () if (found := re.search(r"shown ([\d.]+)", line)))
        is_over.set()
        holder.join()
        os.killpg(browser.pid, signal.SIGKILL)
    return shown / 1000


def web(folder: Path, runs: int) -> None:
    output_of([ROOT / "scripts/web"])
    for name in ("hornbook.wasm", "command.wasm"):
        print(f"{name}: {len(gzip.compress((ROOT / 'build-web/package' / name).read_bytes())) / 2**20:.3f} MiB gzipped")
    in_node(folder, runs)
    output_of([HORNBOOK, "publish", SNAP, "-o", folder / "site.html"])
    (folder / "timer.html").write_text(TIMER)
    for slowdown in (1, 4):
        seconds = sorted(first_question(folder, slowdown) for _ in range(runs))
        print(f"first question, slowed x{slowdown}: {statistics.median(seconds):.2f} s ({seconds[0]:.2f} to {seconds[-1]:.2f})")
