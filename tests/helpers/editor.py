"""A small client of the Language Server Protocol."""

import json
import queue
import subprocess
import threading

from harness import PROGRAM

TAKES_FIXES = {"textDocument": {"codeAction": {"codeActionLiteralSupport": {"codeActionKind": {"valueSet": ["quickfix"]}}}}}


def framed(message):
    body = json.dumps({"jsonrpc": "2.0", **message}).encode()
    return b"Content-Length: %d\r\n\r\n%s" % (len(body), body)


def units(text):
    return len(text.encode("utf-16-le")) // 2


def place(text, part, shift=0):
    before = text[:text.index(part) + shift].replace("\r\n", "\n")
    return {"line": before.count("\n"), "character": units(before.rpartition("\n")[2])}


def offset(text, position):
    lines = text.splitlines(keepends=True) + [""]
    start = lines[position["line"]].encode("utf-16-le")[:2 * position["character"]].decode("utf-16-le")
    return sum(map(len, lines[:position["line"]])) + len(start)


def marked(text, where):
    return text[offset(text, where["start"]):offset(text, where["end"])]


def edited(text, edits):
    for edit in sorted(edits, key=lambda each: offset(text, each["range"]["start"]), reverse=True):
        text = text[:offset(text, edit["range"]["start"])] + edit["newText"] + text[offset(text, edit["range"]["end"]):]
    return text


class Editor:
    def __init__(self, test, capabilities=None, start=True):
        self.server = subprocess.Popen([PROGRAM, "lsp"], stdin=subprocess.PIPE, stdout=subprocess.PIPE)
        self.arrived = queue.Queue()
        self.seen = []
        self.count = 0
        threading.Thread(target=self.listen, daemon=True).start()
        test.addCleanup(self.server.wait)
        test.addCleanup(self.server.stdin.close)
        if start:
            self.ask("initialize", capabilities=capabilities or {}, rootUri=test.folder.as_uri())

    def listen(self):
        with self.server.stdout as output:
            while header := output.readline():
                output.readline()
                self.arrived.put(json.loads(output.read(int(header.split()[1]))))
        self.arrived.put(None)

    def send(self, data):
        self.server.stdin.write(data)
        self.server.stdin.flush()

    def tell(self, method, **params):
        self.send(framed({"method": method, "params": params}))

    def until(self, test):
        while message := self.arrived.get(timeout=60):
            self.seen.append(message)
            if test(message):
                return message
        raise AssertionError("the server has gone")

    def ask(self, method, **params):
        """The result, or the error."""
        self.count += 1
        self.send(framed({"id": self.count, "method": method, "params": params}))
        reply = self.until(lambda each: each.get("id") == self.count and "method" not in each)
        return reply["result"] if "result" in reply else reply["error"]

    def about(self, path, method, **params):
        return self.ask("textDocument/" + method, textDocument={"uri": path.as_uri()}, **params)

    def open(self, path, text):
        self.tell("textDocument/didOpen",
                  textDocument={"uri": path.as_uri(), "languageId": "hornbook", "version": 0, "text": text})

    def change(self, path, version, **change):
        self.tell("textDocument/didChange", textDocument={"uri": path.as_uri(), "version": version}, contentChanges=[change])

    def diagnostics(self, path, test=lambda found: True):
        message = self.until(lambda each: each.get("method") == "textDocument/publishDiagnostics"
                             and each["params"]["uri"] == path.as_uri() and test(each["params"]["diagnostics"]))
        return message["params"]["diagnostics"]
