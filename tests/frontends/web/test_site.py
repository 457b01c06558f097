"""`publish`, and what a published page does beside all that the page's own tests ask of it."""

import functools
import http.server
import shutil
import threading
import unittest
import unittest.mock

from browser import FIREFOX, PageTest
from harness import CAR, DIST, PROGRAM, needs_web
from selenium.webdriver.common.by import By

needs_web()
HUNGRY = 'ask n whole number "How many?" goal total let total = sum of (?i * ?i where ?i from 1 to n)'
LITTLE_MEMORY = "js-flags=--wasm-max-mem-pages=400"


class Quiet(http.server.SimpleHTTPRequestHandler):
    def log_message(self, *_):
        pass


class Site(PageTest):
    def host(self):
        server = http.server.ThreadingHTTPServer(("127.0.0.1", 0), functools.partial(Quiet, directory=self.folder))
        threading.Thread(target=server.serve_forever, daemon=True).start()
        self.addCleanup(server.server_close)
        self.addCleanup(server.shutdown)
        return f"http://127.0.0.1:{server.server_port}"

    def test_it_holds_every_file_and_not_the_folder(self):
        for folder in ("law", "law/parts", "common"):
            (self.folder / folder).mkdir()
        self.write("common/asks.rules", 'ask size whole number "Größe?"'.encode("cp1252"))
        self.write("law/parts/fees.csv", "size,then fee\n1,10\n2,25\n".encode("utf-16"))
        self.write("law/parts/fees.rules", 'table from "fees.csv"')
        base = self.write("law/b.rules", 'include "../common/asks.rules" include "parts/fees.rules"\n'
                          'goal fee means "</script><!--"')
        warning = self.hornbook("publish", base, "-o", "site.html", env={"HORNBOOK_BLANK_SITE": DIST / "blank-site.html"}).stderr
        self.assertRegex(warning, "can read the rules: all of b.rules, ../common/asks.rules, parts/fees.rules and parts/fees.csv")
        self.assertNotIn(str(self.folder), (self.folder / "site.html").read_text())
        shutil.rmtree(self.folder / "law")
        page = self.open_alone(self.host() + "/site.html")
        page.types("Größe?", "2")
        page.shows("</script><!--: 25")

    def test_without_the_engine_it_says_what_to_do(self):
        with unittest.mock.patch("harness.PROGRAM", shutil.copy(PROGRAM, self.folder)):
            self.assertIn("run scripts/web", self.hornbook("publish", CAR, "-o", "site.html", status=2).stderr)
        self.assertFalse((self.folder / "site.html").exists())

    def test_a_frame_follows_its_height(self):
        site = self.publish(CAR).name
        listener = """<script>addEventListener("message", ({source, data}) => {
            const frame = document.getElementById("guide");
            if (source === frame.contentWindow && data.hornbook === "height") frame.style.height = `${data.height}px`;
            });</script>"""
        own = self.host()
        for address, script in ((site, ""), (f"{self.host()}/{site}", listener)):
            self.write("host.html", f'<!DOCTYPE html><div style="height: 200vh"></div>{script}'
                                    f'<iframe id="guide" src="{address}" style="width: 100%"></iframe>')
            page = self.visit(f"{own}/host.html")
            page.driver.switch_to.frame("guide")
            page.shows("turn over")
            page.driver.switch_to.default_content()
            self.assertEqual(page.driver.execute_script("return scrollY"), 0)
            page.driver.execute_script("document.querySelector('div').remove()")
            page.driver.switch_to.frame("guide")

            def fitted_height():
                return page.until(lambda: page.driver.execute_script(
                    "return Math.abs(document.documentElement.offsetHeight - innerHeight) <= 1 && innerHeight"))

            first = fitted_height()
            page.answer("turn over", "No")
            page.shows("turn over", "answers")
            self.assertGreater(fitted_height(), first)

    @unittest.skipIf(FIREFOX, "it takes Chromium's limit on memory")
    def test_too_little_memory_loses_no_answer(self):
        page = self.open_alone(self.publish(self.write("b.rules", 'ask a number "A?" goal a ' + HUNGRY)).as_uri(), LITTLE_MEMORY)
        page.types("A?", "7", "How many?", "300000")
        page.shows("out of memory", "failure")
        page.types("How many?", "3")
        page.shows("Total: 14")
        self.assertIn("7", page.driver.find_element(By.ID, "answers").text)
        self.open_alone(self.publish(CAR).as_uri(), "js-flags=--wasm-max-mem-pages=10").shows("out of memory", "failure")


unittest.main()
