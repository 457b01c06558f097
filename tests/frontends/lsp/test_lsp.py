"""The language server, through its protocol."""

import random
import unittest

from editor import TAKES_FIXES, Editor, edited, framed, marked, place
from harness import ROOT, SANITIZED, Test

MAIN = """title "🙂 Fares"\r
ask age number means "🙂 Age" ask zone one of inner, "far out"\r
goal fare means "At {age} you pay {fare}"\r
include "more rules/child.rules"\r
table first from "fares.csv"\r
test "a child" given age = 3, zone = inner expect fare = 0\r
test "an adult" given age = 30, zone = inner expect fare = 1\r
"""
CHILD = "if age < 5 then child\nif age > 90 then not child\n"
FARES = 'child,zone,"then fare"\nyes,-,0\n-,"inner, ""far out""",age / 10\n'


class Server(Test):
    def start(self, capabilities=None):
        (self.folder / "more rules").mkdir()
        self.texts = {self.write("main.rules", MAIN): MAIN, self.write("more rules/child.rules", CHILD): CHILD,
                      self.write("fares.csv", FARES): FARES}
        self.main, self.child, self.fares = self.texts
        self.editor = Editor(self, capabilities)
        self.editor.open(self.main, MAIN)
        return self.editor

    def at(self, method, part, shift=0, **params):
        return self.editor.about(self.main, method, position=place(MAIN, part, shift), **params)

    def test_unsaved_text_gets_each_error_and_its_fix(self):
        editor = self.start(TAKES_FIXES)
        text = MAIN.replace("zone = inner expect fare = 0", "zone = inner expect fare = 0 iff a then b\r\nlet x = age +\r\n")
        editor.change(self.main, 1, text=text)
        self.assertGreaterEqual(len(editor.diagnostics(self.main, lambda found: found and "code" not in found[0])), 2)
        for wrong, right in (('"🙂 Age" ask', '"🙂 Age" aks'), ("given age = 3,", "given agee = 3,"),
                             ("3, zone = inner", "3, zone = iner"), ("child.rules", "chld.rules")):
            text = MAIN.replace(wrong, right)
            editor.change(self.main, 2, text=text)
            line = place(text, right)
            fix, = editor.about(self.main, "codeAction", range={"start": line, "end": line}, context={"diagnostics": []})
            self.assertEqual(edited(text, fix["edit"]["changes"][self.main.as_uri()]), MAIN)

    def test_errors_show_in_included_files_and_tables(self):
        editor = self.start()
        editor.open(self.child, "if age then child")
        found, = editor.diagnostics(self.child, bool)
        self.assertEqual(marked("if age then child", found["range"]), "age")
        self.assertEqual(found["relatedInformation"][0]["location"]["uri"], self.main.as_uri())
        editor.tell("textDocument/didClose", textDocument={"uri": self.child.as_uri()})
        self.assertEqual(editor.diagnostics(self.child), [])
        for text, cells in ((FARES.replace("yes", "0-17"), ["0-17"]), (FARES, [])):
            self.write("fares.csv", text)
            editor.tell("workspace/didChangeWatchedFiles", changes=[{"uri": self.fares.as_uri(), "type": 2}])
            found = editor.diagnostics(self.fares, lambda found: len(found) == len(cells))
            self.assertEqual([marked(text, each["range"]) for each in found], cells)

    def test_a_save_brings_tests_and_findings_and_an_edit_takes_them_away(self):
        editor = self.start()
        text = MAIN + "if age > 2 then fare = 9"
        editor.change(self.main, 1, text=text)
        editor.tell("textDocument/didSave", textDocument={"uri": self.main.as_uri()})
        editor.diagnostics(self.main, lambda found: any("conflict" in each["message"] for each in found))
        found = editor.diagnostics(self.fares, bool)
        self.assertEqual((found[0]["code"], "example: age = " in found[0]["message"]), ("conflict", True))
        editor.change(self.main, 2, text=text + " ")
        editor.diagnostics(self.main, lambda found: not found)

    def test_a_long_check_can_be_cancelled(self):
        editor = self.start({"window": {"workDoneProgress": True}})
        editor.open(self.folder / "hard.rules", "".join(
            f"ask {x}{i} whole number " for x in "abc" for i in range(9)) + "".join(
            f"if a{i} > 0 and b{i} > 0 and a{i} ^ 3 + b{i} ^ 3 = c{i} ^ 3 then g{i}\n" for i in range(9)))
        while "hard" not in str((message := editor.until(bool))["params"].get("value")):
            if message["method"] == "window/workDoneProgress/create":
                editor.send(framed({"id": message["id"], "result": None}))
        token = message["params"]["token"]
        self.assertTrue(self.at("hover", "age"))
        editor.tell("window/workDoneProgress/cancel", token=token)
        editor.until(lambda each: each["params"] == {"token": token, "value": {"kind": "end"}})
        self.assertNotIn("undecided", str(editor.seen))

    def test_definitions_references_and_rename_cross_files(self):
        editor = self.start()
        by_uri = {path.as_uri(): text for path, text in self.texts.items()}
        self.assertEqual(self.at("definition", "{age}", 2), [{"uri": self.main.as_uri(), "range": {
            "start": place(MAIN, "age number"), "end": place(MAIN, " number")}}])
        self.assertEqual(self.at("definition", "more rules")[0]["uri"], self.child.as_uri())
        found = self.at("references", "age number", context={"includeDeclaration": False})
        self.assertEqual([marked(by_uri[each["uri"]], each["range"]) for each in found], ["age"] * 6)
        for old, start in (("age", "age number"), ("fare", "fare means"), ("zone", "zone one"), ("inner", "inner,")):
            changes = self.at("rename", start, newName="neu")["changes"]
            self.assertEqual({uri: edited(text, changes.get(uri, [])) for uri, text in by_uri.items()},
                             {uri: text.replace(old, "neu").replace("neus.csv", "fares.csv") for uri, text in by_uri.items()})
        self.assertIn("is taken", self.at("rename", "age number", newName="Child")["message"])
        editor.open(self.child, CHILD)
        self.assertEqual(editor.about(self.child, "definition", position=place(CHILD, "age"))[0]["uri"], self.main.as_uri())
        editor.change(self.child, 1, text=CHILD + "if age")
        self.assertIn("has errors", self.at("rename", "age number", newName="years")["message"])

    def test_hover_outline_and_colours(self):
        self.start({"textDocument": {"documentSymbol": {"hierarchicalDocumentSymbolSupport": True}}})
        shown = self.at("hover", "fare = 0")["contents"]["value"]
        for part in ("a number", "you pay", "main.rules:5"):
            self.assertIn(part, shown)
        self.assertEqual([each["name"] for each in self.editor.about(self.main, "documentSymbol")],
                         ["age", "zone", "fare", "a child", "an adult"])
        self.editor.change(self.main, 1, text='if test and "🙂" then end # x\r\nif (')
        self.assertEqual(self.editor.about(self.main, "semanticTokens/full")["data"], [
            0, 0, 2, 0, 0, 0, 3, 4, 1, 0, 0, 5, 3, 0, 0, 0, 4, 1, 7, 0, 0, 1, 2, 1, 0, 0, 2, 1, 7, 0, 0, 2, 4, 0, 0,
            0, 5, 3, 1, 0, 0, 4, 3, 8, 0, 1, 0, 2, 0, 0])

    def test_completion_in_text_that_does_not_parse(self):
        editor = self.start()
        for typed, offered in (("if zone = ", ["inner", '"far out"']), ("if zone not in (inner, f", ['"far out"']),
                               ("if chi", ["child"]), ("othe", ["otherwise"]), ('term x means "{ag', ["age"]), ("# ag", []),
                               ('intro "ag', []), ("table\r\n| age | zone | then x |\r\n| 1 | in", ["inner"])):
            editor.change(self.main, 1, text=MAIN + typed)
            items = editor.about(self.main, "completion", position=place(MAIN + typed + "§", "§"))["items"]
            self.assertEqual([each["label"] for each in items], offered, typed)

    def test_lenses_show_results_and_explain(self):
        editor = self.start()
        child, adult, goal = (each["command"] for each in editor.about(self.main, "codeLens"))
        self.assertEqual([child["title"], adult["title"]], ["✓ passes", "✗ expected fare = 1, but fare is 3"])
        self.assertIn(self.hornbook("how", self.main, "fare", "--given", "age = 3, zone = inner").stdout,
                      editor.ask("workspace/executeCommand", command=goal["command"], arguments=goal["arguments"]))
        self.assertIn("fare is 3", editor.ask("workspace/executeCommand", command=adult["command"], arguments=adult["arguments"]))

    def test_formatting_keeps_line_ends(self):
        editor = self.start()
        tidy = self.hornbook("format", "-", typed=MAIN.replace("\r", "")).stdout.replace("\n", "\r\n")
        for text in (MAIN, MAIN + "\r\n\r\n", " " + MAIN[:-2], tidy):
            editor.change(self.main, 1, text=text)
            self.assertEqual(edited(text, editor.about(self.main, "formatting", options={})), tidy)
        editor.change(self.main, 2, text="if  a")
        self.assertIsNone(editor.about(self.main, "formatting", options={}))

    def test_a_burst_is_worked_once(self):
        editor = self.start()
        editor.diagnostics(self.main, lambda found: any(each["code"] == "test" for each in found))
        end = place(MAIN + "§", "§")
        editor.send(b"".join(framed({"method": "textDocument/didChange", "params": {
            "textDocument": {"uri": self.main.as_uri(), "version": version},
            "contentChanges": [{"range": {"start": end, "end": end}, "text": "("}]}}) for version in range(1, 11)))
        self.assertEqual(editor.until(lambda each: each["params"].get("version"))["params"]["version"], 10)

    def test_the_life_cycle(self):
        editor = Editor(self, start=False)
        self.assertEqual(editor.ask("shutdown")["code"], -32002)
        self.assertEqual(editor.ask("initialize")["capabilities"]["positionEncoding"], "utf-16")
        self.assertEqual([editor.ask(method)["code"] for method in ("initialize", "$/x", "textDocument/hover")],
                         [-32600, -32601, -32602])
        editor.send(framed({"id": "a", "method": "textDocument/hover"})
                    + framed({"method": "$/cancelRequest", "params": {"id": "a"}}))
        self.assertEqual(editor.until(bool)["error"]["code"], -32800)
        self.assertIsNone(editor.ask("shutdown"))
        self.assertEqual(editor.ask("textDocument/hover")["code"], -32600)
        editor.tell("exit")
        self.assertEqual(editor.server.wait(), 0)
        self.hornbook("lsp", typed=framed({"method": "exit"}).decode(), status=1)

    def test_random_edits_and_malformed_messages_are_survived(self):
        editor = self.start(TAKES_FIXES)
        draw = random.Random(1)
        bases = [path.read_text() for path in sorted(ROOT.glob("examples/*.rules")) if path.stat().st_size < 6000] + [MAIN]
        scraps = [*'"|{}()#?,=\r\n\0🙂', "", "", " end ", "\r\n", ' include "main.rules" ', " table\n| "]
        junk = [b"Content-Length: x\r\n\r\n", b"Content-Length: 2\r\n\r\n\xff{", b"\0\r\n", b"Content-Length: 2\r\n\r\n[]",
                b"Content-Length: 99999999999999\r\n\r\n", b"Content-Length: 4000\r\n\r\n" + b"[" * 4000, framed({"id": {}}),
                framed({"method": "textDocument/didChange", "params": {"textDocument": {"uri": "file:"}, "contentChanges": 1}}),
                framed({"method": "textDocument/didOpen", "params": {"textDocument": {"uri": "a:%", "text": "PK\x03\x04"}}})]
        methods = "definition references hover documentSymbol semanticTokens/full completion codeAction prepareRename rename " \
                  "formatting codeLens".split()
        for step in range(150 if SANITIZED else 3000):
            start = {"line": draw.randrange(40), "character": draw.randrange(50)}
            where = {"start": start, "end": {**start, "character": start["character"] + draw.randrange(-1, 4)}}
            change = {"range": where, "text": draw.choice(scraps)} if step % 5 else {"text": draw.choice(bases)}
            editor.change(self.main, step, **change)
            if step % 7 == 0:
                editor.send(draw.choice(junk))
            reply = editor.about(self.main, draw.choice(methods), position=start, range=where,
                                 newName=draw.choice(scraps + ["z"] * 9))
            self.assertNotEqual(isinstance(reply, dict) and reply.get("code"), -32603, reply)
        self.assertIsNone(editor.ask("shutdown"))


unittest.main()
