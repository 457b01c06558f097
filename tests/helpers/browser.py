"""Headless Chromium, kept off the network."""

import os
import shutil

from harness import ROOT
from selenium import webdriver
from selenium.common.exceptions import StaleElementReferenceException, TimeoutException
from selenium.webdriver import ActionChains
from selenium.webdriver.chrome.service import Service
from selenium.webdriver.common.by import By
from selenium.webdriver.common.keys import Keys
from selenium.webdriver.support.ui import WebDriverWait

AXE = ROOT / ".cache/npm/node_modules/axe-core/axe.min.js"


class Browser:
    def __init__(self, folder):
        options = webdriver.ChromeOptions()
        options.binary_location = shutil.which("chromium")
        for flag in ("headless", "disable-gpu", "disable-quic", "no-first-run", "disable-background-networking",
                     "disable-component-update", "disable-sync", "disable-dev-shm-usage", f"user-data-dir={folder}/profile"):
            options.add_argument(f"--{flag}")
        if os.geteuid() == 0:
            options.add_argument("--no-sandbox")
        options.add_experimental_option("prefs", {"download.default_directory": str(folder)})
        self.driver = webdriver.Chrome(service=Service(shutil.which("chromedriver")), options=options)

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
        self.driver.execute_cdp_cmd("Emulation.setDeviceMetricsOverride",
                                    {"width": width, "height": 640, "deviceScaleFactor": 1, "mobile": False})

    def faults(self):
        """What axe-core finds against WCAG 2.2 AA, and any need to scroll sideways."""
        if not self.driver.execute_script("return window.axe !== undefined"):
            self.driver.execute_script(AXE.read_text())
        return self.driver.execute_async_script("""
            const wide = document.documentElement.scrollWidth > innerWidth ? ["too wide"] : [];
            axe.run({runOnly: ["wcag2a", "wcag2aa", "wcag21a", "wcag21aa", "wcag22aa"]}).then(({violations}) =>
              arguments[0]([...wide, ...violations.map(({id, nodes}) => `${id}: ${nodes[0].html}`)]));""")
