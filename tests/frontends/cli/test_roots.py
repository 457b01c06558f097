"""Square roots, beside Python's decimals, in every command."""

import decimal
import json
import random
import unittest

from harness import Test, validated

RULES = "ask area number from -10 to 1000000  goal side  goal large\nlet side = sqrt(area)\nif side > 10 then large\n"


class Roots(Test):
    def answer(self, command, *arguments, rules=RULES, **options):
        text = self.hornbook(command, self.write("b.rules", rules), *arguments, "--format", "json", **options).stdout
        validated(text)
        return json.loads(text, parse_float=decimal.Decimal)

    def test_they_are_correctly_rounded_and_verify(self):
        dice = random.Random(1)
        squares = [decimal.Decimal(f"{dice.randrange(1, 10 ** dice.randrange(1, 28))}e{dice.randrange(-90, 90)}")
                   for _ in range(150)]
        squares += [decimal.Decimal(text) for text in ("0", "2", "2.25", "0.1", "99.99999999999999999999999999999999",
                                                       "1e-901", "7e900")]
        rules = "".join(f"let r{place} = sqrt({square:f})\n" for place, square in enumerate(squares))
        values = self.answer("run", rules=rules)["values"]
        for place, square in enumerate(squares):
            self.assertEqual(values[f"r{place}"], square.sqrt(decimal.Context(prec=30)), square)
        proof = self.hornbook("how", "b.rules", "--format", "json").stdout
        self.hornbook("verify", "b.rules", self.write("proof.json", proof))
        forged = proof.replace("1.41421356237309504880168872421", "1.41421356237309504880168872422")
        self.hornbook("verify", "b.rules", self.write("proof.json", forged), status=1)

    def test_a_fraction_stays_exact(self):
        self.assertEqual(self.answer("run", rules="if sqrt(1 / 9) * 3 = 1 then g")["values"], {"g": True})

    def test_a_negative_number_has_none(self):
        answer = self.answer("run", "--given", "area = -4")
        self.assertEqual(answer["values"], {"side": None, "large": None})
        self.assertIn("square root of a negative number", answer["notes"][0])

    def test_every_command_has_them(self):
        base = self.write("b.rules", RULES + 'test "a square" given area = 144 expect side = 12\n')
        self.hornbook("test", base)
        self.assertIn("he square root of 144 (area) is 12", self.hornbook("report", base, "--given", "area = 144").stdout)
        self.assertIn("sqrt(81)", self.hornbook("how", base, "large", "--given", "area = 81").stdout)
        self.assertIn("side > 10", self.hornbook("why-not", base, "large", "--given", "area = 81").stdout)
        self.assertEqual(self.hornbook("batch", base, "-", typed="area\n6.25\n200\n-1\n").stdout.splitlines()[1:],
                         ["2.5,no,", "14.1421356237309504880168872421,yes,", "unknown,unknown,"])
        self.assertEqual(self.answer("next")["question"]["name"], "area")
        self.assertEqual([point["values"]["side"] for point in self.answer("sweep", "area", "--from", "0", "--to", "4",
                                                                           "--step", "4")["points"]],
                         [0, 2])
        self.assertEqual([finding["code"] for finding in self.answer("check", status=1)["findings"]], ["division-by-zero"])
        need = self.answer("need", "large")
        self.assertTrue(all(option["facts"]["area"] > 100 for option in need["options"]))
        self.assertTrue(need["options"] or not need["complete"])
        other = self.write("other.rules", RULES.replace("sqrt(area)", "sqrt(area + 0)"))
        self.assertNotIn("differs", [goal["result"] for goal in self.answer("diff", other)["goals"]])

    def test_a_base_that_has_the_name_keeps_it(self):
        for rules, given in (("if sqrt(4) = 3 then g\nfact sqrt(4) = 3", ""), ("ask sqrt(?x) number  if sqrt(4) > 2 then g",
                                                                               "sqrt(4) = 3"),
                             ("if person(?p) and sqrt(?p) > 5 then g", "person(ann), sqrt(ann) = 6"), ("if sqrt(a) then g",
                                                                                                       "sqrt(a)"),
                             ('if sqrt(4) > 2 then g  test "t" given sqrt(4) = 3 expect g', "sqrt(4) = 3"),
                             ("fact n(49)  if n(?x) and sqrt(?x) = 7 then g", "")):
            with self.subTest(rules):
                self.assertEqual(self.answer("run", *(["--given", given] if given else []),
                                             rules="goal g " + rules)["values"], {"g": True})


unittest.main()
