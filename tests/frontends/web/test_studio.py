"""The studio, from file://, in a real browser."""

import base64
import json
import unittest
import zlib

from browser import AXE, FIREFOX, PageTest
from harness import DIST, ROOT, needs_web
from selenium.webdriver.common.by import By
from selenium.webdriver.common.keys import Keys
from selenium.webdriver.support.ui import Select

needs_web()
STUDIO = (DIST / "studio/index.html").as_uri()


def link_to(files):
    return f"{STUDIO}#base={base64.urlsafe_b64encode(zlib.compress(json.dumps(files).encode())).decode().rstrip('=')}"


class Studio(PageTest):
    def start(self, *flags):
        self.page = self.open_alone(STUDIO, *flags)
        self.page.resize(1280)
        self.page.shows("turn over")
        return self.page

    def type(self, *keys):
        self.page.driver.find_element(By.CLASS_NAME, "cm-content").send_keys(*keys)

    def replace(self, text):
        self.type(Keys.CONTROL, "a")
        self.page.driver.execute_script("""const clipboardData = new DataTransfer();
            clipboardData.setData("text/plain", arguments[0]);
            document.querySelector(".cm-content").dispatchEvent(new ClipboardEvent("paste", {clipboardData}))""", text)

    def texts(self, selector):
        return [each.text for each in self.page.driver.find_elements(By.CSS_SELECTOR, selector)]

    def choose(self, example):
        Select(self.page.driver.find_element(By.ID, "projects")).select_by_value(example)

    def downloaded(self, button, name):
        self.page.press(button)
        self.page.until(lambda: (self.folder / name).exists() and (self.folder / name).stat().st_size > 0)
        return self.folder / name

    def test_writing_a_base(self):
        page = self.start()
        self.replace('ask   höhe_m number "😀 Height?"\ngoal tall\nif höhe_m >')
        page.shows("line 3: expected", "problems")
        page.shows("as they last loaded", "outdated")
        page.until(lambda: self.texts(".is-text") == ['"😀 Height?"'] and "goal" in self.texts(".is-keyword"))
        self.type(" 2 and hö")
        page.until(lambda: "höhe_m" in self.texts(".cm-completionLabel"))
        page.until(lambda: page.keys(Keys.DOWN) or self.texts(".cm-tooltip-autocomplete [aria-selected]"))
        page.keys(Keys.ENTER, ' < 9 then tall\ntest "short" given höhe_m = 1 expect tall ')
        page.shows("Height?")
        self.assertEqual(page.driver.switch_to.active_element.get_attribute("aria-label"), "automobile.rules")
        page.press("Format")
        page.shows("ask höhe_m", "editor")
        page.types("Height?", "3")
        page.press("Letter")
        page.shows("which is more than 2", "letter")
        page.press("Derivation")
        page.shows("by rule 1", "derivation")
        page.press("Tests")
        page.shows("Fails: short", "tests")
        page.press("Use these answers: short")
        page.shows("no more than 2", "letter")
        self.assertIn("höhe_m < 9", self.downloaded("Save", "automobile.rules").read_text())

        page.driver.refresh()
        page.shows("höhe_m < 9", "editor")
        self.choose("automobile.rules")
        page.shows("turn over")
        self.assertEqual(len(self.texts("optgroup[label='Your drafts'] option")), 1)

    def test_every_example_and_the_tutorial_load(self):
        page = self.start()
        for example in sorted(ROOT.glob("examples/*.rules")):
            self.choose(example.name)
            page.shows(example.name, "files")
            page.settles()
            page.shows("No errors", "state")
        page.press("Tutorial")
        page.press("Try heating.rules")
        page.shows("When were you born?")

    def test_files_are_opened_shared_and_published(self):
        page = self.start()
        files = [self.write("fees.csv", "size,then fee\n1,10\n2,25\n".encode("utf-16")),
                 self.write("dot.svg", '<svg xmlns="http://www.w3.org/2000/svg" width="9" height="9"/>'),
                 self.write("part.rules", 'table from "fees.csv"'),
                 self.write("main.rules", 'intro """![A dot](dot.svg)"""\n'
                            'include "in/part.rules"\nask size whole number "Size?" goal fee')]
        page.driver.find_element(By.ID, "base-files").send_keys("\n".join(map(str, files)))
        page.shows("Size?")
        self.assertEqual(sorted(self.texts("#files button")), ["dot.svg", "in/fees.csv", "in/part.rules", "main.rules"])
        page.press("Share")
        link = page.until(lambda: page.driver.find_element(By.CSS_SELECTOR, "#message input")).get_attribute("value")
        site = self.downloaded("Publish", "main.html")
        page.shows("can read the rules", "message")
        for other in (self.visit(link), self.open_alone(site.as_uri())):
            other.until(lambda: other.driver.execute_script("return document.images[0]?.naturalWidth") == 9)
            other.types("Size?", "2")
            other.shows("Fee: 25")

    def test_a_workbook_is_opened_and_published(self):
        page = self.start()
        base = self.write("w.rules", 'ask zone text default home ask weight number "Weight?" goal price\n'
                          'table from "parcel.xlsx"')
        page.driver.find_element(By.ID, "base-files").send_keys(f"{base}\n{ROOT}/examples/parcel.xlsx")
        page.shows("w.rules", "files")
        page.shows("No errors", "state")
        self.choose("parcel.rules")
        page.shows("Where is the parcel going?")
        for site in (self.downloaded("Publish", "parcel.html"), self.publish(ROOT / "examples/parcel.rules")):
            self.assertLess(site.stat().st_size, (DIST / "blank-site.html").stat().st_size + 9999)
            self.open_alone(site.as_uri()).shows("Where is the parcel going?")

    def test_a_shared_base_is_only_text_and_spares_the_draft(self):
        page = self.start()
        self.replace('ask mine "Mine?" goal mine')
        page.shows("Mine?")
        markup = "<img src=x onerror=document.title=1></script><script>document.title=1</script>"
        rules = (f'title "{markup}" intro """{markup} [a](javascript:1) ![b](https://example.org/b.png)""" ask a "{markup}"\n'
                 f'goal g means "{markup}" if a then g test "{markup}" given a expect not g')
        page.driver.execute_script("location = arguments[0]", link_to([{"path": "<img src=x>.rules", "text": rules}]))
        page.answer(markup, "Yes")
        for tab in ("Letter", "Derivation", "Tests"):
            page.press(tab)
            page.shows("onerror", tab.lower())
        made = page.driver.find_elements(By.CSS_SELECTOR, "header img, main img[src], main script, main a:not([href^=https])")
        self.assertEqual([each.get_attribute("outerHTML") for each in made] + [page.driver.title], ["Hornbook Studio"])
        self.assertEqual(len(self.texts("optgroup[label='Your drafts'] option")), 2)
        vast = link_to([{"path": "a", "text": " " * 40_000_000}])
        for link in (link_to([{"path": "a", "text": "a"}])[:-9], link_to({"length": 1}), vast):
            page.driver.execute_script("document.getElementById('message').replaceChildren(); location = arguments[0]", link)
            page.shows("holds no base", "message")

    def test_long_work_never_holds_up_the_editor(self):
        page = self.start()
        self.replace("goal total\nlet total = count of (?i from 1 to 900 and ?j from 1 to 900 "
                     "and ?k from 1 to 900 and ?i * ?j + ?k < 0)")
        page.shows("Stop", "stop")
        page.press("Stop")
        page.shows("you stopped the engine", "problems")
        self.type(" ")
        page.shows("Compiling", "state")
        self.replace('ask quick "Quick?" goal quick')
        page.shows("Quick?")

    @unittest.skipIf(FIREFOX, "it takes Chromium's limits")
    def test_too_little_memory_or_stack_loses_no_draft(self):
        for flag, rules, error in (
                ("--wasm-max-mem-pages=400", "let total = sum of (?i * ?i where ?i from 1 to 300000)", "out of memory"),
                ("--stack-size=984", f"let total = {'(' * 5000}1{')' * 5000}", "nested")):
            page = self.start(f"js-flags={flag}")
            self.replace(rules)
            for _ in range(2):
                page.until(lambda: error in page.text())
                page.driver.refresh()
                page.shows(rules[:30], "editor")
            self.replace('ask well "Well?" goal well')
            page.shows("Well?")

    @unittest.skipUnless(AXE.exists() and not FIREFOX, "it takes axe-core")
    def test_axe_finds_nothing(self):
        page = self.start()
        self.choose("income-tax.rules")
        page.shows("income-tax.csv", "files")
        self.type(Keys.CONTROL, Keys.END)
        page.press("Share")
        for width, scheme in ((1280, "light"), (800, "dark")):
            page.resize(width)
            page.driver.execute_cdp_cmd("Emulation.setEmulatedMedia",
                                        {"features": [{"name": "prefers-color-scheme", "value": scheme}]})
            for tab, words in (("Interview", "?"), ("Letter", "so far"), ("Derivation", "Why not"),
                               ("Tests", "passed"), ("Tutorial", "plant")):
                page.press(tab)
                page.shows(words, tab.lower())
                self.assertEqual(page.faults(strictly=True), [], tab)
            self.type("\nif ")
            page.shows("expected", "problems")


unittest.main()
