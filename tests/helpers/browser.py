"""Headless Chromium, kept off the network. With HORNBOOK_BROWSER=firefox it is Firefox, through geckodriver.

With HORNBOOK_PUBLISHED=1, each page is a published file, and not a server's.
"""

import json
import os
import shutil
import tempfile
import unittest

from harness import DIST, ROOT, Test, needs_web, skip_all
from selenium import webdriver
from selenium.common.exceptions import StaleElementReferenceException, TimeoutException
from selenium.webdriver import ActionChains
from selenium.webdriver.chrome.service import Service
from selenium.webdriver.common.by import By
from selenium.webdriver.common.keys import Keys
from selenium.webdriver.support.ui import WebDriverWait

AXE = ROOT / ".cache/npm/node_modules/axe-core/axe.min.js"
FIREFOX = os.environ.get("HORNBOOK_BROWSER") == "firefox"
PUBLISHED = bool(os.environ.get("HORNBOOK_PUBLISHED"))
needs_server = unittest.skipIf(PUBLISHED, "it is about the server")

if not shutil.which("geckodriver" if FIREFOX else "chromedriver"):
    skip_all("the page's tests need chromium and chromedriver")


if PUBLISHED:
    needs_web()


class PageTest(Test):
    def open(self, base, *options):
        if PUBLISHED:
            return self.open_alone(self.publish(base, *["--author"] * ("--no-author" not in options)).as_uri())
        self.server, port = self.serve(base, *options)[:2]
        return self.visit(f"http://127.0.0.1:{port}/")

    def publish(self, base, *options):
        site = self.folder / f"{len(list(self.folder.iterdir()))}.html"
        self.hornbook("publish", base, "-o", site, *options, env={"HORNBOOK_BLANK_SITE": DIST / "blank-site.html"})
        return site

    def visit(self, address, *flags):
        browser = Browser(self.folder, flags)
        self.addCleanup(browser.driver.quit)
        browser.driver.get(address)
        return browser

    def open_alone(self, address, *flags):
        """The test fails if the page asks for anything but itself, or tries to."""
        browser = self.visit(address, *flags)
        self.addCleanup(lambda: self.assertEqual(browser.requests() - {address}, set()))
        return browser


class Browser:
    def __init__(self, folder, flags=()):
        self.folder = folder
        self.driver = self.firefox(folder) if FIREFOX else self.chromium(folder, flags)

    @staticmethod
    def firefox(folder):
        options = webdriver.FirefoxOptions()
        options.add_argument("-headless")
        options.set_preference("browser.download.folderList", 2)
        options.set_preference("browser.download.dir", str(folder))
        options.set_preference("browser.download.alwaysOpenPanel", False)
        return webdriver.Firefox(service=webdriver.firefox.service.Service(shutil.which("geckodriver"), log_path=os.devnull),
                                 options=options)

    @staticmethod
    def chromium(folder, flags):
        options = webdriver.ChromeOptions()
        options.binary_location = shutil.which("chromium")
        for flag in ("headless", "disable-gpu", "disable-quic", "no-first-run", "disable-background-networking",
                     "disable-component-update", "disable-sync", "disable-dev-shm-usage",
                     f"user-data-dir={tempfile.mkdtemp(dir=folder)}", *flags):
            options.add_argument(f"--{flag}")
        if os.geteuid() == 0:
            options.add_argument("--no-sandbox")
        options.add_experimental_option("prefs", {"download.default_directory": str(folder)})
        options.set_capability("goog:loggingPrefs", {"performance": "ALL", "browser": "SEVERE"})
        return webdriver.Chrome(service=Service(shutil.which("chromedriver")), options=options)

    def requests(self):
        """The addresses asked for, and whatever the page's own policy refused, in its worker too."""
        if FIREFOX:
            return set()
        events = [json.loads(entry["message"])["message"] for entry in self.driver.get_log("performance")]
        asked = {each["params"]["request"]["url"] for each in events if each["method"] == "Network.requestWillBeSent"}
        refused = {entry["message"] for entry in self.driver.get_log("browser") if "Content Security Policy" in entry["message"]}
        return {address for address in asked if not address.startswith(("blob:", "data:", "chrome"))} | refused

    def until(self, condition):
        return WebDriverWait(self.driver, 40, 0.05, [StaleElementReferenceException]).until(lambda _: condition())

    def shows(self, words, part="stage"):
        try:
            self.until(lambda: words in self.driver.find_element(By.ID, part).text)
        except TimeoutException:
            raise AssertionError(f"{words} is not in {part}:\n{self.text()}") from None

    def text(self):
        return self.driver.find_element(By.TAG_NAME, "body").text

    def press(self, label):
        path = f'//*[self::button or self::summary][@aria-label="{label}" or normalize-space()="{label}"]'
        self.until(lambda: self.driver.find_element(By.XPATH, path).click() is None)

    def answer(self, question, label):
        self.shows(question)
        self.driver.find_element(By.XPATH, f'//label[normalize-space()="{label}"]').click()
        self.driver.find_element(By.CSS_SELECTOR, "button.primary").click()

    def settles(self):
        return self.until(lambda: self.driver.execute_script(
            "return !document.querySelector('[aria-busy]') && document.querySelector('#stage h2') !== null"))

    def types(self, *questions_and_answers):
        for question, typed in zip(questions_and_answers[::2], questions_and_answers[1::2]):
            self.shows(question)
            self.settles()
            fields = self.driver.find_elements(By.CSS_SELECTOR, "[type=text]")
            for field in fields:
                field.clear()
            for field, text in zip(fields, typed.split("\t")):
                field.send_keys(text)
            fields[0].send_keys(Keys.ENTER)

    def field(self):
        return "".join(each.get_attribute("value") for each in self.driver.find_elements(By.CSS_SELECTOR, "[type=text]"))

    def open_file(self, path):
        self.settles()
        depth = self.driver.execute_script("return JSON.stringify(history.state)")
        self.driver.find_element(By.ID, "file").send_keys(str(path))
        self.until(lambda: self.driver.execute_script("return JSON.stringify(history.state)") != depth or
                   self.driver.find_element(By.ID, "unreadable").is_displayed())

    def save(self):
        path = self.folder / "answers.json"
        path.unlink(missing_ok=True)
        self.press("Save your answers")
        self.until(lambda: path.exists() and path.read_text().strip().endswith("}"))
        return json.loads(path.read_text())["facts"]

    def start_again(self):
        self.enter("Start again")
        self.driver.switch_to.alert.accept()

    def small_controls(self):
        return self.driver.execute_script("""
            return [...document.querySelectorAll("button, summary, label, input:not(label input)")]
              .filter((each) => each.offsetHeight > 0 && each.offsetHeight < 44).map((each) => each.outerHTML)""")

    def keys(self, *keys):
        ActionChains(self.driver).send_keys(*keys).perform()

    def tab_to(self, label):
        """Like a keyboard, it goes round the whole page until that control has the focus."""
        for _ in range(80):
            if self.driver.switch_to.active_element.accessible_name.startswith(label):
                if self.driver.switch_to.active_element.tag_name in ("button", "input", "summary"):
                    return
            self.keys(Keys.TAB)
        raise AssertionError(f"no key reaches {label}")

    def enter(self, label):
        self.tab_to(label)
        self.keys(Keys.ENTER)

    def resize(self, width):
        if FIREFOX:
            return self.driver.set_window_size(width, 900)
        self.driver.execute_cdp_cmd("Emulation.setDeviceMetricsOverride",
                                    {"width": width, "height": 640, "deviceScaleFactor": 1, "mobile": False})

    def faults(self, strictly=False):
        """What axe-core finds against WCAG 2.2 AA or, strictly, its own advice too, and any need to scroll sideways."""
        if not self.driver.execute_script("return window.axe !== undefined"):
            self.driver.execute_script(AXE.read_text())
        return self.driver.execute_async_script("""
            const wide = document.documentElement.scrollWidth > innerWidth ? ["too wide"] : [];
            axe.run({runOnly: ["wcag2a", "wcag2aa", "wcag21a", "wcag21aa", "wcag22aa", ...arguments[0]]}).then(({violations}) =>
              arguments[1]([...wide, ...violations.map(({id, nodes}) => `${id}: ${nodes[0].html}`)]));""",
                                                ["best-practice"] * strictly)
