"""The interview, from a pipe and in a terminal."""

import os
import pty
import random
import select
import subprocess
import termios
import time
import unittest

from harness import CAR, PROGRAM, Test, validated


class Consult(Test):
    def test_a_single_rule_can_be_consulted(self):
        said = self.hornbook("consult", self.write("one.rules", "if EGG and ETO then PIGN"), typed="yes\ny\n").stdout
        self.assertRegex(said, r"(?s)Is EGG true\?.*Is ETO true\?.*Conclusion: PIGN")

    def test_commands_at_the_prompt(self):
        steps = [("perhaps", "give yes or no"), ("why", "It helps to decide"), ("hlep", "did you mean `help`?"),
                 ("what-if not ETO, LW", "(PSTM): unknown → yes"), ("facts", "No answers yet"), ("no", "Do the lights work?"),
                 ("need PTMP", "not LW"), ("why not PSTM", "(LW) is unknown"), ("yes", "Conclusion: Problem with the starter"),
                 ("undo", "Do the lights work?"), ("unknown", "?"), ("set not TL, MW", "it depends on LW"),
                 ("set ETON, ETO", "Nothing is changed"), ("set TLN", "No goal holds"), ("set TL", "1. take back TLN"),
                 ("1", "(PIGN); it depends on LW,"), ("retract ETO", "turn over"), ("goals", "PIGN  unknown"),
                 ("export p.json", "Wrote")]
        said = self.hornbook("consult", CAR, typed="".join(f"{line}\n" for line, _ in steps)).stdout.split("\n> ")
        for (line, expected), reply in zip(steps, said[1:]):
            self.assertIn(expected, reply, line)
        self.hornbook("verify", CAR, "p.json")

    def test_a_session_resumes(self):
        self.hornbook("consult", CAR, "--session", "s.json", typed="yes\nyes\n")
        self.assertEqual(validated((self.folder / "s.json").read_text())["facts"], {"ETO": True, "FT": True})
        self.assertIn("Conclusion", self.hornbook("consult", CAR, "--session", "s.json", typed="yes\n").stdout)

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

    def terminal(self, base):
        child, terminal = pty.fork()
        if child == 0:
            os.execve(PROGRAM, [PROGRAM, "consult", base], {**os.environ, "TERM": "xterm"})
        self.addCleanup(os.close, terminal)

        def expect(keys, words):
            os.write(terminal, keys)
            seen = b""
            while words not in seen or not seen.endswith(b"> ") or termios.tcgetattr(terminal)[3] & termios.ICANON:
                if select.select([terminal], [], [], 0.05)[0]:
                    seen += os.read(terminal, 4096)
                self.assertLess(time.monotonic(), deadline, seen)

        deadline = time.monotonic() + 120
        return child, terminal, expect

    def test_tab_keeps_a_prefix_in_any_script(self):
        child, terminal, expect = self.terminal(self.write("base.rules", "ask x one of Öl, öko, äpfel, ähre, änis goal x"))
        expect(b"", b"What is x")
        expect("ö\tl\r".encode(), "x = Öl".encode())
        expect("set x = ä\th\t\r".encode(), "x = ähre".encode())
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
