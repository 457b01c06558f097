"""The page in headless Chromium."""

import shutil
import unittest

from browser import Browser
from harness import CAR, Test, skip_all
from selenium.webdriver import ActionChains
from selenium.webdriver.common.by import By
from selenium.webdriver.common.keys import Keys
from typed_values import NUMBERS, REFUSED

if not shutil.which("chromium") or not shutil.which("chromedriver"):
    skip_all("the page's tests need chromium and chromedriver")


class Page(Test):
    def open(self, base):
        browser = Browser(self.folder)
        self.addCleanup(browser.driver.quit)
        browser.driver.get(f"http://127.0.0.1:{self.serve(base)[1]}/")
        return browser

    def test_the_automobile_interview(self):
        page = self.open(CAR)
        page.press("Why do you ask?")
        page.shows("It helps to decide")
        for question in ("turn over", "in the tank", "carburetor"):
            page.answer(question, "Yes")
        page.shows("Check the spark plugs")
        page.press("Change: Does the engine turn over?")
        page.answer("turn over", "No")
        page.answer("lights", "Yes")
        page.shows("starter motor")
        page.driver.refresh()
        page.shows("starter motor")
        page.driver.back()
        page.answer("lights", "Yes")
        page.press("Show why")
        page.shows("if ETON and LW then PSTM", "details")
        self.assertEqual(len(page.driver.find_elements(By.CSS_SELECTOR, ".graph rect")), 4)
        page.press("Download as JSON")
        page.until((self.folder / "explanation.json").exists)
        self.assertIn("Accepted", self.hornbook("verify", CAR, "explanation.json").stdout)
        page.press("Why not?: Problem with the ignition")
        page.shows("you said no", "details")
        page.press("What would it take?: Problem with the ignition")
        page.press("Use these answers")
        page.shows("Check the spark plugs")

    def test_a_contradiction_is_resolved_in_place_and_the_keyboard_works(self):
        page = self.open(self.write("base.rules", 'ask n number "How many?" ask b "Is it b?"\n'
                                    'if n > 1 and b then g\nnever n > 5 and b because "Too many."'))
        page.shows("How many?")
        ActionChains(page.driver).send_keys("9", Keys.ENTER).perform()
        page.shows("Is it b?")
        ActionChains(page.driver).send_keys(Keys.TAB, Keys.ENTER).perform()
        page.shows("Too many.")
        page.press("Change: How many?")
        page.shows("CHANGE AN ANSWER")
        ActionChains(page.driver).send_keys("2.5", Keys.ENTER).perform()
        page.shows("Here is what follows")

    def test_a_number_is_sent_as_typed_and_its_reading_is_shown(self):
        page = self.open(self.write("base.rules", "ask n number goal n"))
        for typed, value in NUMBERS.items():
            page.shows("What is n?")
            ActionChains(page.driver).send_keys(typed, Keys.ENTER).perform()
            if value is REFUSED:
                page.shows(f"cannot be `{typed}`", "problem")
                page.driver.refresh()
                continue
            page.shows("VERDICT")
            if value is not None:
                page.shows(f"n: {value}")
            if typed == "40,000":
                page.shows("is read as 40000", "reading")
            page.press("Start again")

    def test_a_division_by_zero_is_named(self):
        page = self.open(self.write("base.rules", "if 5 / n > 1 then g"))
        page.shows("What is n?")
        ActionChains(page.driver).send_keys("0", Keys.ENTER).perform()
        page.shows("division by zero")

    def test_markup_in_a_base_stays_text(self):
        markup = "<script>document.title='taken'</script><img src=x>"
        page = self.open(self.write("base.rules", f'title "{markup}" ask a "{markup}" means "{markup}"\n'
                                    f'goal g means "{markup}" advice "{markup}" if a then g because "{markup}"'))
        page.answer(markup, "Yes")
        page.press("Show why")
        for part in ("title", "stage", "details", "goals", "answers"):
            page.shows(markup, part)
        self.assertEqual(page.driver.find_elements(By.CSS_SELECTOR, "body script, main img"), [])


unittest.main()
