"""Texts and choices are compared and copied, in every command."""

import unittest

from harness import Test, validated

RULES = """ask a text  ask b text  goal differ  goal copy  goal home
if a != b then differ
if differ then copy = value of a otherwise copy = none
if copy = DE then home
"""


class Texts(Test):
    def answer(self, rules, command, *arguments, **options):
        return validated(self.hornbook(command, self.write("b.rules", rules), *arguments, "--format", "json", **options).stdout)

    def values(self, rules, given):
        return self.answer(rules, "run", "--given", given)["values"]

    def test_they_are_compared_without_regard_to_case(self):
        self.assertEqual(self.values(RULES, "a = DE, b = de"), {"differ": False, "copy": "none", "home": False})
        self.assertEqual(self.values(RULES, "a = de, b = FR"), {"differ": True, "copy": "de", "home": True})
        self.assertEqual(self.values(RULES, "a = DE"), {"differ": None, "copy": None, "home": None})
        self.assertTrue(self.values("case sensitive\n" + RULES, "a = DE, b = de")["differ"])

    def test_a_choice_that_is_listed_stays_a_word(self):
        self.assertEqual(self.values("ask a one of b, c  ask b one of b, c  if a = b then g", "a = c, b = c"), {"g": False})

    def test_any_type_is_copied(self):
        for kind, given, value in (("", "a", True), ("", "not a", False), ("number", "a = 1.5", 1.5), ("one of u, v",
                                                                                                       "a = v", "v"),
                                   ("date", "a = 2024-02-29", "2024-02-29")):
            for rule in ("if true then x = value of a", "table\n| then x |\n| value of a |\nend"):
                with self.subTest(kind=kind, rule=rule):
                    self.assertEqual(self.values(f"goal x goal same\n{rule}\nif x = value of a then same\nask a {kind}", given),
                                     {"x": value, "same": True})

    def test_relations_are_compared_too(self):
        rules = "ask town(?p) text  if p(?a) and p(?b) and ?a != ?b and town(?a) = town(?b) then near(?a)"
        self.assertEqual(self.values(rules, "p(1), p(2), p(3), town(1) = Ulm, town(2) = ULM, town(3) = Bonn"),
                         {"near(1)": True, "near(2)": True})

    def test_what_loaded_before_keeps_its_reading(self):
        self.assertEqual(self.values("table\n| value of goods | then x |\n| 1 | value of goods2 |\nend", '"value of goods" = 1'),
                         {"x": "value of goods2"})
        for rule in ("if true then copy = a", "table\n| then copy |\n| a |\nend"):
            done = self.hornbook("run", self.write("b.rules", "ask a text\n" + rule), "--given", "a = DE")
            self.assertRegex(done.stdout, r"copy +a\n")
            self.assertRegex(done.stderr, '`value of a`.*`"a"`')
        self.assertEqual(self.hornbook("run", self.write("b.rules", "if student then category = student")).stderr, "")

    def test_every_command_has_them(self):
        base = self.write("b.rules", RULES)
        self.hornbook("how", base, "--given", "a = DE, b = FR", "--format", "json", "-o", "proof.json")
        self.hornbook("verify", base, "proof.json")
        self.assertIn("not FR", self.hornbook("report", base, "--given", "a = DE, b = FR").stdout)
        self.assertEqual(self.answer(RULES, "need", "home", "--given", "a = FR, b = FR")["options"][0]["facts"], {"a": "DE"})
        self.assertEqual(len(self.answer(RULES, "need", "not differ", "--given", "a = Ulm", "--keep",
                                         "a")["options"][0]["facts"]), 1)
        self.assertEqual(self.answer(RULES, "check")["findings"], [])
        self.assertEqual(self.hornbook("batch", base, "-", typed="a,b\nUlm,Bonn\nUlm,ulm\n").stdout.splitlines()[1:],
                         ["yes,Ulm,no,", "no,none,no,"])
        self.hornbook("diff", base, self.write("new.rules", RULES.replace("value of a", "value of b")), status=1)

    def test_the_forms_are_printed(self):
        base = self.write("b.rules", "ask d date  if d + 1 week < 2025-01-01 then x = 1 otherwise x = count of (p(?y))")
        self.assertIn("rule 1: if plus weeks(d:date, 1:number) < ", self.hornbook("compile", base, "--to", "typed").stdout)
        self.assertIn("rule 2: not [rule 1 applies] -> x:number := [count of (p(?y))]:number",
                      self.hornbook("compile", base, "--to", "core").stdout)


unittest.main()
