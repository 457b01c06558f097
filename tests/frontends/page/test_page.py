"""The page in headless Chromium."""

import unittest

from browser import AXE, FIREFOX, PUBLISHED, PageTest
from harness import CAR, ROOT, english_words, validated
from selenium.webdriver import ActionChains
from selenium.webdriver.common.by import By
from selenium.webdriver.common.keys import Keys
from typed_values import AMBIGUOUS, NUMBERS, REFUSED


class Page(PageTest):
    @unittest.skipUnless(AXE.exists() and not FIREFOX, "it takes axe-core, and Chromium's hold on the network")
    def test_snap_by_keyboard_on_a_narrow_screen(self):
        page = self.open(ROOT / "examples/snap.rules")
        page.resize(320)

        def at(words, part="stage"):
            page.shows(words, part)
            self.assertEqual(page.faults(), [], words)

        def choose(question, first, *moves):
            at(question)
            page.tab_to(first)
            page.keys(Keys.SPACE, *moves, Keys.ENTER)

        def offline(is_offline):
            if PUBLISHED:  # Its engine breaks down instead.
                return page.driver.execute_script("""window.post ??= Worker.prototype.postMessage;
                    Worker.prototype.postMessage = arguments[0] ? function () { this.onerror({}); } : window.post""", is_offline)
            page.driver.execute_cdp_cmd("Network.enable", {})
            page.driver.execute_cdp_cmd("Network.setBlockedURLs", {"urls": ["*/page/*"] * is_offline})

        choose("60 or over", "Yes")
        page.shows("Question 2")
        page.enter("Back")
        at("Question 1 of at most 14")
        self.assertTrue(page.driver.find_element(By.CSS_SELECTOR, "[value=yes]").is_selected())
        page.tab_to("Yes")
        page.keys(Keys.DOWN, Keys.ENTER)
        at("earn from work")
        page.keys("lots", Keys.ENTER)
        at("We cannot use “lots” here", "refusal")
        self.assertEqual(page.driver.switch_to.active_element.get_attribute("value"), "lots")
        offline(True)
        page.keys(Keys.END, *[Keys.BACKSPACE] * 4, "$1,400", Keys.ENTER)
        at("Your answers are kept", "failure")
        offline(False)
        page.enter("Try again")
        at("other income")
        for click in ("double", "slow"):
            if click == "slow":
                page.driver.set_network_conditions(latency=700, throughput=10**6)
                page.keys("0", Keys.ENTER, Keys.ENTER)
                page.driver.delete_network_conditions()
            else:
                dont_know = page.driver.find_element(By.XPATH, '//button[.="I don\'t know"]')
                ActionChains(page.driver).click(dont_know).pause(0.3).click().perform()
            at("Question 4")
            self.assertEqual(len(page.driver.find_elements(By.CSS_SELECTOR, "#answers dt")), 3)
            if click == "double":
                page.enter("Back")
                page.shows("other income")
        typed = {"child support do": "0", "people": "3", "care of a": "0", "rent or mortgage": "700", "insurance": "0",
                 "savings": "800"}
        chosen = {"state do": ["Illinois", Keys.DOWN], "fiscal year is": ["2020", Keys.DOWN], "utility": ["Heating"],
                  "emergency": ["Yes"]}
        for number in range(4, 14):
            page.shows(f"Question {number} of")
            question = page.driver.find_element(By.ID, "question").text
            words = next(words for words in [*typed, *chosen] if words in question)
            if words in chosen:
                choose(words, *chosen[words])
            else:
                at(words)
                page.keys(typed[words], Keys.ENTER)
        at("Your household is eligible")
        page.enter("Change: What does your household earn")
        at("Change an answer")
        page.tab_to("What does your household earn")
        self.assertEqual(page.driver.switch_to.active_element.get_attribute("value"), "1400")
        page.keys(Keys.END, *[Keys.BACKSPACE] * 3, "500", Keys.ENTER)
        at("Your monthly benefit: $371.")
        page.enter("Save your answers")
        saved = self.folder / "answers.json"
        page.until(saved.exists)
        self.assertEqual(validated(saved.read_text())["facts"]["earned_income"], 1500)
        page.enter("For the author")
        page.enter("How?: benefit")
        at("maximum_allotment", "details")

        page.start_again()
        for _ in range(3):
            at("Question 1 of")
            self.assertNotIn("700", page.driver.execute_script(
                "return JSON.stringify([history.state, sessionStorage, localStorage, document.querySelector('main').innerHTML])"))
            page.driver.back()
        page.driver.find_element(By.ID, "file").send_keys(str(self.write("other.json", "[]")))
        at("does not hold saved answers", "unreadable")
        page.driver.find_element(By.ID, "file").send_keys(str(saved))
        at("Your monthly benefit: $371.")

    def test_a_german_base_with_a_date_and_lists(self):
        page = self.open(ROOT / "examples/lastenrad.rules")
        page.resize(320)

        def at(words):
            page.shows(words)
            self.assertEqual(english_words(page.text()), set())
            self.assertEqual(page.faults() if AXE.exists() else [], [])

        at("Wohnen Sie")
        self.assertEqual(page.driver.find_element(By.TAG_NAME, "html").get_attribute("lang"), "de")
        page.answer("Wohnen Sie", "Ja")
        at("Wann")
        page.keys("31", Keys.TAB, "12", Keys.TAB, "24", Keys.ENTER)
        at("können wir hier nicht verwenden")
        page.keys(Keys.TAB, Keys.TAB, "2024", Keys.ENTER)
        at("gekostet")
        page.keys("1.200,50", Keys.ENTER)
        at("schon einmal")
        page.press("Ich weiß es nicht")
        page.answer("angetrieben", "Mit Elektromotor")
        at("Was trifft")
        page.answer("Was trifft", "Ich habe einen Sozialpass")
        at("Welche Kinder")
        page.keys("Mia, die Große")
        for name in ("Tom", "Ben"):
            page.enter("Weiteren Eintrag")
            page.keys(name)
        page.press("Entfernen: Eintrag 2")
        at("Eintrag 2")
        page.press("Weiter")
        at("900,13 €")
        page.shows("Mia, die Große; Ben", "answers")
        page.shows("31. Dezember 2024", "answers")

    def test_the_automobile_interview_and_the_authors_views(self):
        page = self.open(CAR)
        page.press("Why do you ask?")
        page.shows("It helps to decide whether")
        page.answer("turn over", "No")
        page.shows("lights")
        page.press("I don't know")
        page.answer("warmer", "Yes")
        page.shows("These answers could settle it")
        page.press("Answer: Do the lights work?")
        page.answer("Change an answer", "Yes")
        page.shows("Have the starter motor")
        page.driver.refresh()
        page.shows("Have the starter motor")
        page.press("For the author of the rules")
        page.press("How?: PSTM")
        page.shows("by rule 5", "details")
        self.assertEqual(len(page.driver.find_elements(By.CSS_SELECTOR, ".graph rect")), 4)
        page.press("Download the proof as JSON")
        page.until((self.folder / "explanation.json").exists)
        self.assertIn("Accepted", self.hornbook("verify", CAR, "explanation.json").stdout)
        page.press("Why not?: PIGN")
        page.shows("you said no", "details")
        page.press("What would it take?: PIGN")
        page.press("Use these answers")
        page.shows("Check the spark plugs")

    def test_a_contradiction_is_resolved_in_place(self):
        page = self.open(self.write("base.rules", 'ask n number "How many?" ask b "Is it b?"\n'
                                    'if n > 1 and b then g\nnever n > 5 and n < 50 and b because "{n} is too many."'))
        page.shows("How many?")
        page.keys("9", Keys.ENTER)
        page.answer("Is it b?", "Yes")
        page.shows("9 is too many.")
        self.assertEqual(page.faults() if AXE.exists() else [], [])
        page.press("Change: How many?")
        page.shows("Change an answer")
        page.keys(Keys.TAB, "2.5", Keys.ENTER)
        page.shows("“g” holds")

    def test_a_number_is_sent_as_typed_and_its_reading_is_shown(self):
        page = self.open(self.write("base.rules", "ask n number goal n"))
        for typed, value in NUMBERS.items():
            page.shows("What is n?")
            page.keys(typed, Keys.ENTER)
            if value is REFUSED:
                page.shows(f"cannot use “{typed}”", "refusal")
                page.driver.refresh()
                continue
            if typed in AMBIGUOUS:
                page.shows(f"as {value}. Press Continue again", "refusal")
                page.keys(Keys.ENTER)
            page.shows("Not known" if value is None else f"{value:,}", "answers")
            page.start_again()

    def test_a_numbered_list_and_a_name_over_time(self):
        page = self.open(self.write("base.rules", """ask job(?j) list numbered "Have you a job?"
            ask pay(?j, ?day) number over time "What did job ?j pay on ?day?"
            let total = sum of (pay(?j, ?d) where job(?j) and ?d from 2024-01-01 to 2024-03-01 by 1 month)"""))
        page.answer("Have you a job?", "Yes")
        page.shows("What did job 1 pay on 1 January 2024?")
        page.keys("5", Keys.ENTER)
        page.answer("did it change", "Yes")
        page.shows("on which day")
        page.keys("1", Keys.TAB, "3", Keys.TAB, "2024", Keys.ENTER)
        page.shows("pay on 1 March 2024")
        page.keys("7", Keys.ENTER)
        page.answer("another job", "No")
        page.shows("Total: 17.")
        page.press("Change: Have you a job?")
        page.answer("Change an answer", "No")
        page.shows("Total: 0.")

    def test_a_division_by_zero_is_named(self):
        page = self.open(self.write("base.rules", "if 5 / n > 1 then g"))
        page.shows("What is n?")
        page.keys("0", Keys.ENTER)
        page.shows("division by zero")

    def test_markup_in_a_base_or_an_answer_stays_text(self):
        markup = "<script>document.title='taken'</script><img src=x>"
        page = self.open(self.write("base.rules", f'title "{markup}" ask a text "{markup}" hint "{markup}"\n'
                                    f'goal g means "So {{a}}" advice "{markup}" if a != "x" then g because "{markup}"'))
        page.shows(markup)
        page.keys(markup, Keys.ENTER)
        page.shows(f"So {markup}")
        page.press("For the author of the rules")
        page.press("How?: g")
        for part in ("title", "stage", "details", "answers"):
            page.shows(markup, part)
        self.assertEqual(page.driver.find_elements(By.CSS_SELECTOR, "header script, main script, main img"), [])


unittest.main()
