"""Headless Chromium, kept off the network."""

import os
import shutil

from selenium import webdriver
from selenium.common.exceptions import StaleElementReferenceException
from selenium.webdriver.chrome.service import Service
from selenium.webdriver.common.by import By
from selenium.webdriver.support.ui import WebDriverWait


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
        return WebDriverWait(self.driver, 60, 0.05, [StaleElementReferenceException]).until(lambda _: condition())

    def shows(self, words, part="stage"):
        self.until(lambda: words in self.driver.find_element(By.ID, part).text)

    def press(self, label):
        path = f'//*[self::button or self::summary][@aria-label="{label}" or normalize-space()="{label}"]'
        self.until(lambda: self.driver.find_element(By.XPATH, path).click() is None)

    def answer(self, question, label):
        self.shows(question)
        self.press(label)
