"""The interview, from a pipe and in a terminal."""

import fcntl
import os
import pty
import random
import re
import select
import struct
import subprocess
import termios
import time
import unittest

from harness import CAR, PROGRAM, ROOT, Test, english_words, validated


class Consult(Test):
    def converse(self, base, steps, *flags):
        said = self.hornbook("consult", base, *flags, typed="".join(f"{line}\n" for line, _ in steps)).stdout
        for (line, expected), reply in zip(steps, said.split("\n> ")[1:len(steps) + 1], strict=True):
            self.assertIn(expected, reply, line)
        return said

    def test_a_date_is_read_in_the_order_that_is_named(self):
        base = self.write("b.rules", "ask born date  goal month  let month = month of born")
        for order, month in (("dmy", 4), ("mdy", 1)):
            self.converse(base, [("01/04/2000", f"Month: {month}")], "--dates", order)

    def test_back_change_save_and_restart(self):
        self.converse(CAR, [
            ("back", "no question before"), ("yes", "Question 2 of at most 3"), ("yes", "carburetor"),
            ("back", "Your answer was: Yes"), ("back", "turn over"), ("", "in the tank"), ("", "carburetor"),
            ("don't know", "These answers could settle it"), ("answers", "3. Is there fuel in the carburetor? Not known"),
            ("change 3", "Your answer was: Not known"), ("y", "The problem is the ignition"), ("save a.json", "Saved"),
            ("save a.html", "Saved"), ("restart", "Question 1 "), ("answers", "No answers yet")])
        self.assertIn("spark plugs", (self.folder / "a.html").read_text())
        self.assertIn("spark plugs", self.hornbook("consult", CAR, "--session", "a.json").stdout)

    def test_a_changed_answer_keeps_its_number(self):
        self.converse(self.write("base.rules", "let t = a + b + c"), [
            ("1", "b"), ("2", "c"), ("3", "6"), ("change 1", "What is a"), ("10", "15"), ("change 2", "What is b")])

    def test_a_report_of_a_contradiction_is_for_the_public(self):
        base = self.write("base.rules", 'language fr ask a "A ?" ask b "B ?" if a then g never a and b')
        self.assertEqual(self.hornbook("report", base, "--given", "a, b", status=1).stdout,
                         "Ces réponses ne peuvent pas être toutes vraies.\n  A ? Oui.\n  B ? Oui.\n")

    def test_a_text_may_start_like_a_command_and_a_member_takes_its_answers_along(self):
        base = self.write("base.rules", "ask t text goal t ask m(?p) list ask a(?p) goal g if m(?p) and a(?p) then g")
        self.converse(base, [("Save the Children", "members of m"), ("ann, bob", "a(ann)"), ("no", "a(bob)"),
                             ("no", "Save the Children"), ("change 2", "ann; bob"), ("bob", "Save the Children")],
                      "--session", "s.json")
        self.assertEqual(set(validated((self.folder / "s.json").read_text())["facts"]), {"t", "m(bob)", "a(bob)"})

    def test_a_german_base_says_nothing_in_english(self):
        said = self.converse(ROOT / "examples/lastenrad.rules", [
            ("hilfe", "zurück"), ("vielleicht", "mit ja oder nein"), ("warum", "entscheiden"), ("ja", "Wann"),
            ("31.2.2024", "ein Datum"), ("31.12.2024", "gekostet"), ("1.200", "schon einmal"), ("zurück", "1.200\xa0€"),
            ("viel", "eine Zahl"), ("1.200,50", "schon einmal"), ("weiß nicht", "Elektromotor"), ("mit", "Sozialpass"),
            ("1, 2", "Kinder"), ("keine", "950,13\xa0€"), ("antworten", "31. Dezember 2024"), ("quatsch", "kein Befehl"),
            ("speichern kein/ort.txt", "nicht schreiben")])
        self.assertEqual(english_words(said), set())

    def test_a_single_rule_can_be_consulted(self):
        said = self.hornbook("consult", self.write("one.rules", "if EGG and ETO then PIGN"), typed="yes\ny\n").stdout
        self.assertRegex(said, r"(?s)Is EGG true\?.*Is ETO true\?.*“PIGN” holds")

    def test_commands_at_the_prompt(self):
        self.converse(CAR, [
            ("perhaps", "Answer yes or no"), ("why", "It helps to decide"), ("hlep", "Did you mean “help”?"),
            ("what-if not ETO, LW", "(PSTM): unknown → yes"), ("facts", "No answers yet"), ("no", "Do the lights work?"),
            ("need PTMP", "not LW"), ("why not PSTM", "(LW) is unknown"), ("yes", "The problem is the starter"),
            ("undo", "Do the lights work?"), ("unknown", "?"), ("set not TL, MW", "settle it:\n    Do the lights work?"),
            ("set ETON, ETO", "Nothing is changed"), ("set TLN", "Still open"),
            ("set TL", "1. The temperature is not very low? Yes"),
            ("1", "Still open"), ("retract ETO", "turn over"), ("goals", "PIGN  unknown"), ("export p.json", "Wrote")])
        self.hornbook("verify", CAR, "p.json")

    def test_a_session_resumes(self):
        self.hornbook("consult", CAR, "--session", "s.json", typed="yes\nyes\n")
        self.assertEqual(validated((self.folder / "s.json").read_text())["facts"], {"ETO": True, "FT": True})
        self.assertIn("ignition", self.hornbook("consult", CAR, "--session", "s.json", typed="yes\n").stdout)

    def test_a_kill_loses_at_most_the_answer_being_typed(self):
        base = self.write("long.rules", f"if {' and '.join(f'a{i}' for i in range(200))} then g")
        draw = random.Random(1)
        for attempt in range(15):
            session = self.folder / f"{attempt}.json"
            with subprocess.Popen([PROGRAM, "consult", base, "--session", session], stdin=subprocess.PIPE,
                                  stdout=subprocess.PIPE, text=True) as process:
                process.stdin.write("yes\n" * 200)
                process.stdin.flush()
                first = process.stdout.readline()
                time.sleep(draw.random() / 50)
                process.kill()
                asked = (first + process.stdout.read()).count("true?")
            self.assertGreaterEqual(len(validated(session.read_text())["facts"]), asked - 1)

    def terminal(self, base, **environment):
        child, terminal = pty.fork()
        if child == 0:
            os.execve(PROGRAM, [PROGRAM, "consult", base], {**os.environ, "TERM": "xterm", "NO_COLOR": "", **environment})
        self.addCleanup(os.close, terminal)

        def expect(keys, words):
            os.write(terminal, keys)
            seen = b""
            while words not in seen or not seen.endswith(b"> ") or termios.tcgetattr(terminal)[3] & termios.ICANON:
                if select.select([terminal], [], [], 0.05)[0]:
                    seen += os.read(terminal, 4096)
                self.assertLess(time.monotonic(), deadline, seen)
            return seen

        deadline = time.monotonic() + 120
        return child, terminal, expect

    def test_a_terminal_wraps_and_has_colour_unless_refused(self):
        for refusal in ("", "1"):
            child, terminal, expect = self.terminal(CAR, NO_COLOR=refusal)
            expect(b"", b"turn over")
            fcntl.ioctl(terminal, termios.TIOCSWINSZ, struct.pack("4H", 24, 30, 0, 0))
            expect(b"no\r", b"lights")
            letter = expect(b"yes\r", b"quit").decode()
            self.assertEqual("\x1b[1;32m" in letter, not refusal)
            self.assertLess(max(map(len, re.sub(r"\x1b\[[\d;]*m", "", letter).splitlines())), 30)
            os.write(terminal, b"quit\r")
            os.waitpid(child, 0)

    def test_tab_keeps_a_prefix_in_any_script(self):
        child, terminal, expect = self.terminal(self.write("base.rules", "ask x one of Öl, öko, äpfel, ähre, änis goal x"))
        expect(b"", b"What is x")
        expect("ö\tl\r".encode(), "x: Öl".encode())
        expect("set x = ä\th\t\r".encode(), "x: ähre".encode())
        os.write(terminal, b"quit\r")
        self.assertEqual(os.waitpid(child, 0)[1], 0)

    def test_a_terminal_completes_recalls_and_leaves_cleanly(self):
        child, terminal, expect = self.terminal(CAR)
        expect(b"", b"turn over")
        expect(b"ye\t\r", b"fuel in the tank")
        expect(b"\x1b[A\r", b"carburetor")
        expect(b"why-n\tPIG\t\r", b"(FC) is unknown")
        os.write(terminal, b"half\x03")
        self.assertEqual(os.waitpid(child, 0)[1], 0)
        self.assertTrue(termios.tcgetattr(terminal)[3] & termios.ECHO)


unittest.main()
