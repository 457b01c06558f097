"""The language server, on a base of 10,000 rules."""

import json
import statistics
import subprocess
import time
from pathlib import Path
from typing import Any

import workloads
from measure import HORNBOOK, output_of, require_same


class Editor:
    def __init__(self, path: Path) -> None:
        self.server = subprocess.Popen([HORNBOOK, "lsp"], stdin=subprocess.PIPE, stdout=subprocess.PIPE)
        self.document = {"uri": path.as_uri(), "version": 0}
        self.version = 0
        self.send({"id": 0, "method": "initialize", "params": {"capabilities": {}}})
        self.send({"method": "textDocument/didOpen", "params": {"textDocument": {**self.document, "text": path.read_text()}}})

    def send(self, message: dict[str, Any]) -> None:
        assert self.server.stdin
        body = json.dumps({"jsonrpc": "2.0", **message}).encode()
        self.server.stdin.write(b"Content-Length: %d\r\n\r\n%s" % (len(body), body))
        self.server.stdin.flush()

    def press(self, key: str) -> None:
        self.version += 1
        place = {"line": 5000, "character": 0}
        self.send({"method": "textDocument/didChange", "params": {
            "textDocument": {**self.document, "version": self.version},
            "contentChanges": [{"range": {"start": place, "end": place}, "text": key}]}})

    def versions_shown(self) -> list[int]:
        """Of the diagnostics, up to those of the last keystroke."""
        assert self.server.stdout
        versions: list[int] = []
        while self.version not in versions:
            length = int(self.server.stdout.readline().split()[1])
            message = json.loads(self.server.stdout.read(length + 2))
            versions += [message["params"]["version"]] if "params" in message else []
        return versions


def with_sums(rules: int) -> str:
    return "".join(f"ask n{i} number\n" for i in range(100)) + "".join(
        f"if n{i % 100} + {i} > n{i * 7 % 100} and not q{i // 2} then q{i + 1}\n" for i in range(rules)) + "ask q0\n"


def editor(folder: Path, runs: int) -> None:
    for name, text in (("plain rules", workloads.mesh(10_000).rules_text()), ("rules with sums", with_sums(10_000))):
        base = folder / "base.rules"
        base.write_text(text)
        typist = Editor(base)
        rounds = []
        for _ in range(10 * runs):
            start = time.perf_counter()
            output_of([HORNBOOK, "run", base])
            loaded = time.perf_counter()
            typist.press(" ")
            typist.versions_shown()
            rounds.append((loaded - start, time.perf_counter() - loaded))
        loading, keystroke = map(statistics.median, zip(*rounds))
        start = time.perf_counter()
        for _ in range(100):
            typist.press(" ")
        require_same("a burst is shown once", typist.versions_shown(), [typist.version])
        burst = time.perf_counter() - start
        typist.server.communicate()
        print(f"{name}: loading {1000 * loading:.1f} ms; a keystroke {1000 * keystroke:.1f} ms (x{keystroke / loading:.2f}); "
              f"a burst of 100 {1000 * burst:.1f} ms, with one result")
