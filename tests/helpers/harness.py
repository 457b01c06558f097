"""Runs the built program as a user would."""

import json
import os
import re
import resource
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path

import jsonschema

ROOT = Path(__file__).resolve().parents[2]
BUILD = Path(os.environ.get("HORNBOOK_BUILD", ROOT / "build"))
PROGRAM = Path(os.environ.get("HORNBOOK_PROGRAM", BUILD / "hornbook"))
DIST = ROOT / "dist"
CAR = ROOT / "examples/automobile.rules"
SANITIZED = bool(os.environ.get("HORNBOOK_SANITIZE"))
# The program has its own copy of the sanitizer that was loaded for the Python package.
PLAIN = {name: value for name, value in os.environ.items() if name != "LD_PRELOAD"}


def closed(schema):
    """The published schemas allow later members; the tests allow none, so that each one is described."""
    if isinstance(schema, list):
        return [closed(each) for each in schema]
    if not isinstance(schema, dict):
        return schema
    inner = {key: closed(value) for key, value in schema.items()}
    return {**inner, "additionalProperties": False} if "required" in schema else inner


def validated(text):
    document = json.loads(text)
    jsonschema.validate(document, closed(json.loads((ROOT / f"schemas/{document['kind']}.schema.json").read_text())))
    return document


def english_words(german):
    """Those of the English catalogue that are not German too."""
    def words(text):
        return set(re.findall(r"[^\W\d_]{3,}", re.sub(r"\{\w+\}", "", text).lower()))

    def messages(language):
        return words(" ".join(re.findall(r"(?m)^[\w.]+ = (.*)", (ROOT / f"support/messages/{language}.messages").read_text())))

    return words(german) & messages("en") - messages("de") - {"was", "name"}


def skip_all(reason):
    print(f"skipped: {reason}")
    sys.exit(77)


def needs_web():
    if not (DIST / "blank-site.html").exists():
        skip_all("scripts/web has not run")


class Test(unittest.TestCase):
    def setUp(self):
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.folder = Path(folder.name)

    def write(self, name, content):
        path = self.folder / name
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return path

    def hornbook(self, *arguments, status=0, typed="", limits=None, **options):
        def restrict():
            for kind, most in (limits or {}).items():
                # AddressSanitizer reserves terabytes of address space.
                if kind != resource.RLIMIT_AS or not SANITIZED:
                    resource.setrlimit(kind, (most, most))

        options.setdefault("stdout", subprocess.PIPE)
        options.setdefault("env", PLAIN)
        done = subprocess.run([PROGRAM, *arguments], input=typed, stderr=subprocess.PIPE, encoding="utf-8",
                              cwd=self.folder, preexec_fn=restrict, timeout=300, **options)
        self.assertEqual(done.returncode, status, f"{arguments}\n{done.stderr}")
        return done

    def serve(self, base, *flags):
        server = subprocess.Popen([PROGRAM, "serve", base, "--port", "0", *flags], stdout=subprocess.PIPE,
                                  stderr=subprocess.PIPE, text=True, env=PLAIN)
        self.addCleanup(server.communicate)
        self.addCleanup(server.kill)
        return server, int(server.stdout.readline().rsplit(":", 1)[1].strip("/\n"))


class Faults(Test):
    """Each call takes the text of a base."""

    def said(self, rules, command, *arguments, **options):
        done = self.hornbook(command, self.write("b.rules", rules), *arguments, **options)
        return done.stderr + (done.stdout or "")

    def document(self, rules, command, *arguments, **options):
        return validated(self.hornbook(command, self.write("b.rules", rules), *arguments, "--format", "json", **options).stdout)

    def values(self, rules, *arguments):
        return self.document(rules, "run", *arguments)["values"]
