"""Back, Change, reload, Save and Open in a real browser, and what the page refuses to guess."""

import json
import random
import signal
import unittest
import urllib.error
import urllib.request

from browser import AXE, PUBLISHED, PageTest, needs_server
from selenium.webdriver.common.by import By
from selenium.webdriver.common.keys import Keys

FOUR = 'ask a number "A?" ask b number "B?" ask c number "C?" ask d number "D?" let total = a + b + c + d'
FAMILY = '''ask n number "N?" ask kid(?k) list "Who?" ask age(?k) number "Age of ?k?"
let total = n + sum of (age(?k) where kid(?k))'''


class Visit(PageTest):
    def saved(self, **facts):
        return self.write("saved.json", json.dumps({"format": "hornbook/1", "kind": "session", "facts": facts}))

    def test_one_persons_answers_never_reach_the_next(self):
        page = self.open(self.write("b.rules", FOUR))
        page.types("A?", "11", "B?", "22", "C?", "33", "D?", "44")
        page.shows("Total: 110")
        page.open_file(self.saved(a=1))
        page.shows("B?")
        self.assertEqual(page.field(), "")
        for _ in range(3):
            self.assertNotIn("22", page.text() + page.field())
            page.driver.back()
            page.settles()
        page.open_file(self.saved(rent=700))
        page.shows("does not hold saved answers", "unreadable")

    def test_a_doubtful_number_is_confirmed_and_a_bad_one_is_named(self):
        page = self.open(self.write("b.rules", 'ask pay number unit "€" "Pay?" ask born date "Born?" goal pay goal born'))
        for typed, message in (("£40,000", "in €"), ("40k", "in digits"), ("40.000", "as 40. Press Continue again")):
            page.types("Pay?", typed)
            page.shows(message, "refusal")
        page.keys(Keys.ENTER)
        for typed, message in (("4\t1\t60", "four digits"), ("31\t2\t1960", "no such day")):
            page.types("Born?", typed)
            page.shows(message, "refusal")
        page.types("Born?", "4 Jan 1960")
        page.shows("4 January 1960", "answers")
        page = self.open(self.write("de.rules", 'language de ask n number "N?" goal n'))
        page.types("N?", "1.200")
        page.shows("1.200", "answers")

    def test_lists_take_names_and_keep_answers(self):
        page = self.open(self.write("b.rules", FAMILY))
        page.types("N?", "1")
        page.shows("Who?")
        page.keys(Keys.ENTER)
        page.shows("Give an answer", "refusal")
        page.types("Who?", "Nan, Tomas", "Age of Nan?", "3", "Age of Tomas?", "4")
        page.press("Change: Who?")
        page.shows("Entry 2")
        page.driver.find_elements(By.CSS_SELECTOR, "[type=text]")[1].send_keys(Keys.HOME, Keys.RIGHT, "h", Keys.ENTER)
        page.shows("Total: 8")
        page.shows("Age of Thomas?", "answers")
        page.press("Change: Who?")
        page.answer("Who?", "There are none")
        page.shows("Total: 1")

    def test_back_loses_nothing(self):
        page = self.open(self.write("b.rules", FOUR))
        page.open_file(self.saved(a=1, b=2, c=3, d=4))
        page.shows("Total: 10")
        page.press("Back")
        page.shows("D?")
        self.assertEqual(page.field(), "4")
        page.driver.execute_script("const back = document.getElementById('back'); back.click(); back.click()")
        page.shows("Question 2")
        self.assertEqual(page.save(), {"a": 1, "b": 2, "c": 3, "d": 4})
        page.press("Change: A?")
        page.types("Change an answer", "7")
        page.shows("Question 2")
        page.press("Back")
        page.shows("A?")
        self.assertEqual(page.field(), "7")
        page.press("Start again")
        page.driver.switch_to.alert.dismiss()
        self.assertEqual(page.save()["a"], 7)

    def test_back_goes_past_any_number_of_answers(self):
        names = [f"n{number}" for number in range(60)]
        page = self.open(self.write("b.rules", "let total = " + " + ".join(names)))
        page.open_file(self.saved(**dict.fromkeys(names, 1)))
        page.shows("Total: 60")
        for _ in names:
            page.press("Back")
            page.settles()
        page.shows("Question 1 of")

    @needs_server
    def test_a_retry_sends_what_is_there_now_and_a_slow_server_shows(self):
        page = self.open(self.write("b.rules", FOUR))
        page.shows("A?")
        page.driver.execute_script("window.online = window.fetch; window.fetch = () => Promise.reject(new Error())")
        page.types("A?", "50")
        page.shows("Your answers are kept", "failure")
        page.driver.execute_script("window.fetch = window.online; document.querySelector('input').value = '75'")
        page.press("Try again")
        page.shows("75", "answers")
        self.server.send_signal(signal.SIGSTOP)
        try:
            page.types("B?", "1")
            page.shows("Waiting for the server", "waiting")
        finally:
            self.server.send_signal(signal.SIGCONT)
        page.shows("C?")

    @needs_server
    def test_the_page_catches_up_with_an_edited_base(self):
        page = self.open(self.write("b.rules", FOUR), "--watch")

        def edit(rules, words, part="stage"):
            self.write("b.rules", rules)
            page.until(lambda: page.driver.refresh() or page.settles() and words in page.driver.find_element(By.ID, part).text)

        page.types("A?", "9")
        page.shows("B?")
        self.write("b.rules", 'ask a number "A?" ask b "Yes or no?" if a > 1 and b then g')
        page.until(lambda: b"Yes or no" in urllib.request.urlopen(page.driver.current_url + "api/base").read())
        page.types("B?", "5")
        page.shows("Yes or no?")
        edit('ask a number "A?" if a > 1 then g never a > 5', "cannot all be true")
        edit("if a >", "b.rules:1", "notices")

    def test_a_random_walk_ends_on_what_the_person_meant(self):
        dice = random.Random(3)
        page = self.open(self.write("b.rules", FOUR))
        meant, place = {}, 0
        for _ in range(45):
            page.shows("Total" if place == 4 else f"Question {place + 1} of")
            move = dice.choice(["answer", "answer", "answer", "back", "change", "reload", "file"])
            if move == "answer" and place < 4:
                name = "abcd"[place]
                self.assertEqual(page.field(), str(meant.get(name, "")))
                meant[name] = dice.randrange(1, 99)
                page.types(f"{name.upper()}?", str(meant[name]))
                place += 1
            elif move == "back" and place > 0:
                page.press("Back")
                place -= 1
            elif move == "change" and place > 0:
                name = dice.choice("abcd"[:place])
                meant[name] = dice.randrange(1, 99)
                page.press(f"Change: {name.upper()}?")
                page.types("Change an answer", str(meant[name]))
                page.settles()
                page.press("Back")
                page.shows("Change an answer")
                self.assertEqual(page.field(), str(meant[name]))
                page.press("Back")
            elif move == "reload":
                page.driver.refresh()
            elif move == "file" and meant:
                self.assertEqual(page.save(), meant)
                page.open_file(self.saved(**meant))
                place = len(meant)
            page.settles()
        self.assertEqual(page.save(), meant)

    def test_a_section_on_one_screen_and_a_letter_with_markdown(self):
        self.write("dot.svg", '<svg xmlns="http://www.w3.org/2000/svg" width="9" height="9"/>')
        self.write("secret.png", "x")
        page = self.open(self.write("b.rules", '''section "You" ask ill "Ill?" section "Home" together hint """Be *exact*."""
            ask street text "Street?" ask rent number "Rent?"
            goal g advice """Go to {street}, or [ask](https://example.org). ![A dot](dot.svg)"""
            if rent > 1 and street != "x" and ill then g'''), "--no-author")
        page.resize(320)
        page.shows("Still to come: Home")
        self.assertEqual(page.small_controls(), [])
        page.answer("Section 1 of 2: You", "Yes")
        page.types("Rent?", "[a](javascript:1) <b>\tlots")
        page.shows("cannot use “lots”", "refusal1")
        self.assertEqual(page.faults() if AXE.exists() else [], [])
        page.keys(Keys.END, *[Keys.BACKSPACE] * 4, "5", Keys.ENTER)
        page.shows("Go to [a](javascript:1) <b>, or ask.")
        links = page.driver.find_elements(By.TAG_NAME, "a")
        self.assertEqual([link.get_attribute("href") for link in links], ["https://example.org/"])
        page.until(lambda: page.driver.execute_script("return document.images[0].naturalWidth") == 9)
        self.assertEqual(page.small_controls() + (page.faults() if AXE.exists() else []), [])
        self.assertNotIn("author", page.text())
        secrets = ("secret.png", "b.rules", "pictures/" + b"secret.png".hex(), "pictures/" + b"b.rules".hex())
        for path in () if PUBLISHED else secrets:
            self.assertRaises(urllib.error.HTTPError, urllib.request.urlopen, page.driver.current_url + path)
        page.press("Back")
        page.shows("Street?")
        page.shows("Rent?")


unittest.main()
