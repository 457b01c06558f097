"""`format` on files, Neovim, and the VS Code extension."""

import json
import os
import re
import subprocess
import unittest
import zipfile

from editor import Editor
from harness import BUILD, ROOT, SANITIZED, Test

needs_node = unittest.skipIf(SANITIZED or not (ROOT / "frontends/lsp/editors/vscode/node_modules").exists(),
                             "npm's packages are absent")


class Editors(Test):
    def test_format_keeps_the_encoding_the_mark_and_the_line_ends(self):
        for encoding, mark, end in (("utf-8", "", "\n"), ("utf-8", "\ufeff", "\r\n"), ("utf-16-le", "\ufeff", "\r\n"),
                                    ("utf-16-be", "", "\r"), ("cp1252", "", "\r\n")):
            path = self.write("a.rules", f"{mark}if  é then b{end}{end}{end}fact  é".encode(encoding))
            self.assertEqual(self.hornbook("format", "--check", path, status=1).stdout, f"{path} would change\n")
            self.hornbook("format", path)
            self.assertEqual(path.read_bytes(), f"{mark}if é then b{end}{end}fact é{end}".encode(encoding))
            self.hornbook("format", "--check", path)

    def test_format_leaves_alone_what_does_not_parse_and_goes_on(self):
        bad, good = self.write("bad.rules", "if  a then"), self.write("good.rules", "fact  a")
        self.assertIn("bad.rules:1:", self.hornbook("format", bad, good, status=2).stderr)
        self.assertEqual((bad.read_text(), good.read_text()), ("if  a then", "fact a\n"))

    def test_neovim(self):
        main = self.write("main.rules", 'include   "terms.rules"\r\nif "🙂" and adult thne   votes\r\n')
        terms = self.write("terms.rules", 'term adult\nif age >= 18 then adult\ntable from "t.csv"\n')
        table = self.write("t.csv", "adult,then fare\nyes,2\n")
        done = subprocess.run(["nvim", "--headless", "-n", "-i", "NONE", "-u", ROOT / "frontends/lsp/editors/neovim.lua",
                               "-c", f"luafile {ROOT / 'tests/frontends/lsp/session.lua'}"],
                              cwd=self.folder, capture_output=True, text=True,
                              env={**os.environ, "PATH": f"{BUILD}:{os.environ['PATH']}", "HOME": str(self.folder)},
                              stdin=subprocess.DEVNULL, timeout=300)
        self.assertEqual(done.returncode, 0, done.stderr)
        self.assertEqual(main.read_bytes().decode(), 'include "terms.rules"\r\nif "🙂" and of_age then votes\r\n')
        self.assertEqual(terms.read_text(), 'term of_age\nif age >= 18 then of_age\ntable from "t.csv"\n')
        self.assertEqual(table.read_text(), "age,of_age,then fare\n-,yes,2\n")

    @needs_node
    def test_the_grammar_agrees_with_the_parser_on_the_examples(self):
        scopes_for = {0: r"keyword|storage|constant\.language", 1: "", 2: "", 3: "", 4: "variable.parameter", 5: "",
                      6: "constant.numeric", 7: "string", 8: "comment"}
        text = "".join(path.read_text() for path in sorted(ROOT.glob("examples/*.rules")))
        scopes = json.loads(subprocess.check_output(["node", ROOT / "tests/frontends/lsp/scopes.js"], input=text, text=True))
        editor = Editor(self)
        editor.open(self.folder / "all.rules", text)
        data = editor.about(self.folder / "all.rules", "semanticTokens/full")["data"]
        self.assertGreater(len(data), 10_000)
        line = column = 0
        for down, along, length, kind, _ in zip(*[iter(data)] * 5):
            line, column = line + down, along + (0 if down else column)
            start, end, scope = next(token for token in scopes[line] if token[1] > column)
            where = f"{text.splitlines()[line][column:column + length]} in {text.splitlines()[line]}"
            self.assertTrue(re.match(scopes_for[kind], scope) or (kind == 7 and "placeholder" in scope), f"{where}: {scope}")
            self.assertTrue(kind == 7 or (scope != "source.hornbook" and start <= column and end >= column + length), where)

    @needs_node
    def test_the_extension_packs_with_its_client(self):
        subprocess.run([ROOT / "scripts/vsix", "a.vsix"], cwd=self.folder, check=True, stdout=subprocess.DEVNULL)
        names = zipfile.ZipFile(self.folder / "a.vsix").namelist()
        for name in ("extension.js", "hornbook.tmLanguage.json", "language-configuration.json",
                     "node_modules/vscode-languageclient/node.js"):
            self.assertIn("extension/" + name, names)
        self.assertFalse([name for name in names if "vsce" in name])


unittest.main()
