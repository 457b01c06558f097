"""The language server among files that change behind its back, and clients that can do little."""

import os
import unittest

from editor import TAKES_FIXES, Editor, edited, framed, place
from harness import ROOT, Test

MAIN = 'include "terms.rules"\nif adult then votes\ngoal votes\ntest "t" given adult expect votes\n'


class Workspace(Test):
    def start(self, capabilities=None):
        self.terms = self.write("terms.rules", "ask adult\n")
        self.main = self.write("main.rules", MAIN)
        self.editor = Editor(self, capabilities)
        self.editor.open(self.main, MAIN)
        self.assertTrue(self.editor.about(self.main, "hover", position=place(MAIN, "adult")))
        return self.editor

    def rename(self):
        return self.editor.about(self.main, "rename", position=place(MAIN, "adult"), newName="grown")["changes"]

    def test_no_edit_is_made_from_a_stale_text(self):
        editor = self.start()
        for text, keeps_time in (("ask income number\nask adult\n", False), ("ask adult\nask income number\n", True)):
            before = self.terms.stat()
            self.terms.write_text(text)
            if keeps_time:
                os.utime(self.terms, ns=(before.st_atime_ns, before.st_mtime_ns))
            else:
                self.assertEqual(editor.about(self.main, "definition",
                                              position=place(MAIN, "adult"))[0]["range"]["start"]["line"], 1)
            self.assertEqual(edited(text, self.rename()[self.terms.as_uri()]), text.replace("adult", "grown"))

    def test_an_unsaved_table_is_renamed_as_it_stands_and_never_formatted(self):
        editor = self.start()
        self.terms.write_text('ask adult\ntable first from "t.tsv"\n')
        path = self.write("t.tsv", "adult\tthen x\nyes\t1\n")
        text = "then x\tadult\n1\tyes\n"
        editor.open(path, text)
        self.assertEqual(edited(text, self.rename()[path.as_uri()]), text.replace("adult", "grown"))
        editor.change(path, 1, text="fact  a")
        self.assertIsNone(editor.about(path, "formatting", options={}))

    def test_a_name_that_a_workbook_uses_is_not_renamed(self):
        self.write("parcel.xlsx", (ROOT / "examples/parcel.xlsx").read_bytes())
        text = (ROOT / "examples/parcel.rules").read_text()
        editor = Editor(self, None)
        editor.open(path := self.write("parcel.rules", text), text)
        self.assertIn("message", editor.about(path, "rename", position=place(text, "weight number"), newName="mass"))
        self.assertIn("changes", editor.about(path, "rename", position=place(text, "postage unit"), newName="cost"))

    def test_rename_reaches_past_many_files_and_through_links(self):
        for name in ("a/junk", "z/deep/er", ".elsewhere/laws"):
            (self.folder / name).mkdir(parents=True)
        for number in range(20_100):
            (self.folder / f"a/junk/{number}").touch()
        deep = self.write("z/deep/er/b.rules", 'include "../../../terms.rules" if adult then b')
        self.write(".elsewhere/laws/c.rules", 'include "../../terms.rules" if adult then c')
        (self.folder / "laws").symlink_to(".elsewhere/laws")
        (self.folder / "z/loop").symlink_to("..")
        self.start()
        self.assertEqual({uri: len(edits) for uri, edits in self.rename().items()}, {
            self.main.as_uri(): 2, self.terms.as_uri(): 1, deep.as_uri(): 1, (self.folder / "laws/c.rules").as_uri(): 1})

    def test_lenses_are_refreshed_and_all_tables_are_watched(self):
        editor = self.start({"workspace": {"codeLens": {"refreshSupport": True},
                                           "didChangeWatchedFiles": {"dynamicRegistration": True}}})
        editor.tell("initialized")
        self.assertIn("tsv", str(editor.until(lambda each: each.get("method") == "client/registerCapability")))
        self.terms.write_text("ask adult never votes")
        editor.tell("workspace/didChangeWatchedFiles", changes=[
            {"uri": uri, "type": 2} for uri in [self.terms.as_uri(), *(f"{self.folder.as_uri()}/{n}.csv" for n in range(500))]])
        editor.until(lambda each: each.get("method") == "workspace/codeLens/refresh")
        self.assertIn("✗", editor.about(self.main, "codeLens")[0]["command"]["title"])

    def test_a_client_gets_only_what_it_takes(self):
        editor = self.start({"window": {"workDoneProgress": True}})
        created = next((each for each in editor.seen if "create" in each.get("method", "")), None) or editor.until(
            lambda each: "create" in each.get("method", ""))
        editor.send(framed({"id": created["id"], "error": {"code": -1, "message": "no"}}))
        text = "ask c one of red goal g let x = y + 20%\nif c = "
        editor.change(self.main, 1, text=text)
        end = place(text + "§", "§")
        self.assertEqual(editor.about(self.main, "codeAction", range={"start": place(text, "ask"), "end": end}), [])
        kinds = editor.about(self.main, "documentSymbol") + editor.about(self.main, "completion", position=end)["items"]
        self.assertLessEqual(max(each["kind"] for each in kinds), 18)
        self.assertNotIn("$/progress", str(editor.seen))

    def test_every_uri_is_whole(self):
        editor = self.start()
        for uri, start in (("untitled:Untitled-1", "file:///"), ("file:///c%3A/x/a.rules", "file:///c%3A/x/terms.rules")):
            editor.tell("textDocument/didOpen", textDocument={"uri": uri, "version": 0, "text": MAIN})
            found, = editor.ask("textDocument/definition", textDocument={"uri": uri}, position=place(MAIN, "terms"))
            self.assertTrue(found["uri"].startswith(start), found)

    def test_a_warning_has_its_code_and_its_fix(self):
        editor = self.start(TAKES_FIXES)
        for code, text, wrong, right in (
                ("percent-added", 'if "🙂" then gross = price + 20%', "price + 20%", "price * (1 + 20%)"),
                ("merged-members", "let n = count of (child(?_))", "?_", "?c"),
                ("split-number", "let a = min(x, 50,000)", "50,000", "50000"),
                ("range-as-subtraction", "table\n| a | then b |\n| 18 - 65 | 2 |\nend", "18 - 65", "18 to 65"),
                ("code-as-number", "table\n| a | then b |\n| 1 | 02134 |\nend", "02134", '"02134"')):
            editor.change(self.main, 1, text=text)
            fix, = editor.about(self.main, "codeAction", range={"start": place(text, wrong), "end": place(text, wrong)})
            self.assertEqual((fix["diagnostics"][0]["code"], edited(text, fix["edit"]["changes"][self.main.as_uri()])),
                             (code, text.replace(wrong, right)))


unittest.main()
