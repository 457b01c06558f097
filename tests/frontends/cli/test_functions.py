"""Functions, ranges, time, text and lists through the commands: refusals, interviews, files and searches."""

import json
import resource
import unittest

from harness import ROOT, Faults

SICK_PAY = ROOT / "examples/sick-pay.rules"
SALARY = "ask salary(?day) number over time  let earned = sum of (salary(?d) where ?d from 2020-01-01 to 2024-12-01 by 1 month)"
JOBS = """ask person(?p) list numbered  ask age(?p) number  ask job(?p, ?j) list numbered  ask pay(?p, ?j) number
    goal income  let income = sum of (pay(?p, ?j) where person(?p) and age(?p) >= 16 and job(?p, ?j))"""


class Refusals(Faults):
    def test_a_bad_base_gets_its_place(self):
        for rules, place, words in (
            ("let f(?x) = ?x + 1\nlet y = f(1, 2)", "2:9", "1 argument"),
            ("let f(?x) = ?x + 1\nlet y = f(2024-01-01)", "2:11", "a number"),
            ("define f(?x date) let f = year of ?x end\nlet y = f(3)", "2:11", "a date"),
            ("let n = count of (?i from 1 to 9 by 0)", "1:37", "step"),
            ("let n = count of (?d from 2023-02-29 to 2024-01-01)", "1:27", "2023-02-29"),
            ("define f(?x) let low = 1 let f = ?x + low end\nlet y = low + f(1)", "1:18", "local"),
            ("if x has no value then x = 1", "1:4", "this very test"),
            ("if certainty of a > 0 then a with certainty 0.5", "1:4", "this very test"),
            ("ask job(?p, ?j) list  if job(?p, ?j) then g", "1:5", "each member of another"),
            ("let n = position of child(ann)", "1:9", "list"),
            ("ask s(?d) number over time  fact s(2024-01-01) = 1", "1:34", "only a case"),
        ):
            said = self.said(rules, "run", status=2)
            self.assertIn(f"b.rules:{place}: error", said)
            self.assertIn(words, said)

    def test_a_bad_case_gets_its_place(self):
        for facts, words in (('{"salary": {"2024-02-30": 1}}', "no day"),
                             ('{"salary": {"2024-02-03": 1, "3 Feb 2024": 2}}', "two values for 2024-02-03")):
            self.assertRegex(self.said(SALARY, "run", "--facts", self.write("f.json", facts), status=2), f"f.json:1:.*{words}")
        self.assertIn("b.rules:1:19: error: the step", self.said("let n = count of (?i from 1 to 9 by s)", "run", "--given",
                                                                 "s = 0", status=2))

    def test_what_never_ends_is_refused_by_name(self):
        limits = {resource.RLIMIT_AS: 1000 << 20}
        self.assertIn("`?i from 1 to n` has too many values",
                      self.said("let c = count of (?i from 1 to n)", "run", "--given", "n = 1000000000", status=2, limits=limits))
        said = self.said("let up(?x) = up(?x + 1)  let y = up(1)", "run", "--max-instances", "5000", status=2)
        self.assertRegex(said, "(?s)`up` is called too often.*--max-instances")


class Interviews(Faults):
    def questions(self, rules, answers):
        said = self.said(rules, "consult", typed="\n".join(answers) + "\nquit\n")
        return said, [line for line in said.splitlines() if line.endswith("]")]

    def test_a_salary_with_two_changes_takes_eight_questions(self):
        said, asked = self.questions(SALARY, ["10", "yes", "2021-01-01", "20", "yes", "2024-01-01", "30", "no"])
        self.assertEqual(len(asked), 8)
        self.assertIn("Earned: 1,200.", said)

    def test_numbered_lists_ask_about_one_member_and_then_for_another(self):
        said, asked = self.questions(JOBS, ["yes", "30", "yes", "5", "yes", "6", "no", "yes", "9", "no"])
        self.assertEqual([question.split("?")[0] for question in asked], [
            "Is there any person", "What is age(1)", "Is there any job of 1", "What is pay(1, 1)", "Is there another job of 1",
            "What is pay(1, 2)", "Is there another job of 1", "Is there another person", "What is age(2)",
            "Is there another person"])
        self.assertIn("Income: 11.", said)

    def test_an_answer_that_ends_a_list_sooner_drops_the_later_members(self):
        said, _ = self.questions(JOBS, ["yes", "30", "yes", "5", "yes", "6", "no", "no", "change 5", "no"])
        self.assertIn("Income: 5.", said)

    def test_a_no_over_time_may_change_too(self):
        rules = "ask away(?d) over time  let n = count of (?d from 2024-01-01 to 2024-01-10 and away(?d))"
        said, _ = self.questions(rules, ["no", "yes", "1 Dec 2023", "2024-01-09", "yes", "no"])
        self.assertIn("Give a date after 1 January 2024.", said)
        self.assertIn("n: 2.", said)
        self.assertNotIn("next-changes", said)
        self.said(rules, "check")

    def test_changing_one_nested_list_leaves_another(self):
        rules = JOBS + """  ask car(?p, ?c) list numbered  ask worth(?p, ?c) number
            goal wealth  let wealth = sum of (worth(?p, ?c) where car(?p, ?c))"""
        given = "person(1), age(1) = 30, job(1, 1), pay(1, 1) = 5, car(1, 1), worth(1, 1) = 7"
        said = self.said(rules, "consult", "--given", given, typed="change 3\nno\n")
        self.assertRegex(said, "(?s)Income: 0.*Wealth: 7")

    def test_a_list_is_open_only_where_a_fact_says_so(self):
        given = "person(1), age(1) = 30, job(1, 1), pay(1, 1) = 5"
        for more, income in (("", 5), (", job-is-open-after(1, 1)", None),
                             (", job-is-open-after(1, 1), not job-continues-after(1, 1)", 5)):
            self.assertEqual(self.values(JOBS, "--given", given + more), {"income": income})


class Forms(Faults):
    def test_sick_pay_tells_a_run_of_like_days_once(self):
        given = 'first_day = 2025-03-31, last_day = 2025-04-11, earnings = 400, works = "1, 2, 3, 4, 5"'
        letter = self.hornbook("report", SICK_PAY, "--given", given).stdout
        self.assertIn("Your sick pay: £165.45.", letter)
        self.assertIn("5 × £23.75 (7 April 2025 to 11 April 2025)", letter)
        self.assertNotIn("9 April", letter)

    def test_a_range_by_months_counts_from_its_start(self):
        values = self.values("for each ?d from 2023-01-31 to 2023-04-01 by 1 month goal d(?d) let d(?d) = day of ?d end")
        self.assertEqual(list(values.values()), [31, 28, 31])

    def test_positions_are_facts_whose_order_does_not_matter(self):
        rules = "ask child(?c) list  goal rank(?c)  for each child(?c) let rank(?c) = position of child(?c) end"
        document = self.document(rules, "run", "--given", "child(zoe), child(abe)")
        self.assertEqual(document["values"], {"rank(zoe)": 1, "rank(abe)": 2})
        reordered = self.write("f.json", json.dumps(dict(reversed(document["facts"].items()))))
        self.assertEqual(self.values(rules, "--facts", reordered), document["values"])

    def test_a_certainty_is_read_at_rest_and_verified(self):
        rules = """if fever then flu with certainty 0.7  if certainty of flu > 0.5 then rest with certainty 0.5
            goal sure  let sure = certainty of rest"""
        for given, sure in (("fever", 0.5), ("fever with certainty 0.5", -1)):
            self.assertEqual(self.values(rules, "--given", given), {"sure": sure})
        proof = json.dumps(self.document(rules, "how", "--given", "fever"))
        self.said(rules, "verify", "-", typed=proof)
        self.said(rules, "verify", "-", typed=proof.replace("0.5", "0.6"), status=1)

    def test_a_proof_of_absence_fails_once_the_value_is_among_its_facts(self):
        rules = "ask x number  ask y  if y and x has no value then g"
        proof = self.document(rules, "how", "--given", "y")
        self.said(rules, "verify", "-", typed=json.dumps(proof))
        self.said(rules, "verify", "-", typed=json.dumps({**proof, "facts": {"y": True, "x": 1}}), status=1)

    def test_texts(self):
        rules = """ask t text  let a = characters 2 to 9 of t  let b = (t without "-") as number + 1
            let c = text "{t} has {length of t}"  if t < "13" and t ends with "4" then d"""
        self.assertEqual(self.values(rules, "--given", 't = "12-34"'),
                         {"a": "2-34", "b": 1235, "c": "12-34 has 5", "d": True})
        self.assertIn("no number", self.said(rules, "run", "--given", "t = é"))

    def test_a_text_keeps_its_case_through_a_call(self):
        rules = """ask a text  ask b text  goal x  goal y  if a = "BANANA" then fruit
            let cut(?t) = ?t without "a"  let more(?t) = cut(?t without "n")  let x = more(a)  let y = more(b)"""
        given = ["--given", 'a = "banana", b = "BANANA"']
        self.assertEqual(self.values(rules, *given), {"x": "b", "y": "BANANA"})
        self.said(rules, "verify", "-", typed=json.dumps(self.document(rules, "how", *given)))

    def test_ranges_that_read_alike_keep_their_types(self):
        rules = """fact days(2024-01-01, 2024-01-03), numbers(1, 5)
            let d = count of (days(?a, ?b) and ?x from ?a to ?b)  let n = count of (numbers(?a, ?b) and ?x from ?a to ?b)"""
        self.assertEqual(self.values(rules), {"d": 3, "n": 5})

    def test_the_ends_of_a_month(self):
        rules = "ask d date  let s = month_start of d  let e = month_end of d  let n = days from d to d + 1 month"
        self.assertEqual(self.values(rules, "--given", "d = 2024-02-10"), {"s": "2024-02-01", "e": "2024-02-29", "n": 29})
        self.said(rules, "verify", "-", typed=json.dumps(self.document(rules, "how", "--given", "d = 2024-02-10")))

    def test_a_file_of_facts_is_not_misread(self):
        rules = 'fact holiday(?day) from "h.csv"  goal off  if holiday(2025-12-25) then off'
        for rows in ("25 Dec 2025\n", "day\n25/12/2025\n", "December 25, 2025\n"):
            self.write("h.csv", rows)
            self.assertEqual(self.values(rules), {"off": True}, rows)
        for rows, words in (("day,name\n2025-12-25,Christmas\n", "2 cells"), ("01/04/2025\n", "may be")):
            self.write("h.csv", rows)
            self.assertIn(words, self.said(rules, "run", status=2))

    def test_what_loaded_before_keeps_its_reading(self):
        rules = "table\n| length of service | certainty of sale | then note |\n| 3 | high | contains nuts |\nend"
        given = '"length of service" = 3, "certainty of sale" = high'
        self.assertEqual(self.values(rules, "--given", given), {"note": "contains nuts"})

    def test_an_exception_to_several_rules(self):
        rules = "rule a: if p then x = 1  rule b: if q then x = 2  exception to a, b if r then x = 3"
        self.assertEqual(self.values(rules, "--given", "p, q, r"), {"x": 3})

    def test_data_from_files(self):
        self.write("prices.csv", "sku,price\nsaw,12.5\naxe,7\n")
        self.write("fees.csv", "Id,total,then fee\n1,> 10,1\n2,> 5,2\n")
        self.write("case.json", '{"sku": "saw"}')
        self.assertIn("2 tests passed", self.said("""ask sku text  fact price(?s) = ?p from "prices.csv"
            let total = price(value of sku) / 3 * 3  table add from "fees.csv" ignoring "Id"
            test "a" given from "case.json" expect fee = 3, total = 12.51 within 0.01
            test "b" given from "case.json", sku = axe expect fee = 2""", "test"))

    def test_a_cell_of_a_table_of_cases_may_be_a_timeline(self):
        said = self.said(SALARY, "batch", "-", typed="id,salary\n1,2\n2,2019-01-01: 1; 2024-01-01: 2\n3,\n")
        self.assertIn("1,120,\n2,72,\n3,unknown,\n", said)

    def test_format_keeps_each_form(self):
        rules = self.write("b.rules", JOBS + "\ndefine f(?x date),g(?x date) "
                           "let f=position of person(1) let g=certainty of z end")
        self.hornbook("format", rules)
        self.assertIn("define f(?x date), g(?x date)\n    let f = position of person(1)\n", rules.read_text())


class Searches(Faults):
    def test_they_try_cases_that_lack_a_tested_input(self):
        old = self.write("old.rules", "ask x number  goal y  let y = first known of (x, 0)")
        new = self.write("new.rules", "ask x number  goal y  let y = first known of (x, 1)")
        self.hornbook("diff", old, new, status=1)

    def test_they_say_undecided_and_nothing_false(self):
        rules = "ask n whole number  goal g  if sum of (?k where ?k from 1 to n) > 10 then g"
        other = self.write("other.rules", rules.replace("10", "20"))
        for command in (["check"], ["diff", other]):
            self.assertIn("no small declared bounds", self.said(rules, *command))
            self.said(rules, *command, "--strict", status=1)
        self.assertIn("n at least 5", self.said(rules, "need", "g", "--given", "n = 1"))
        self.assertEqual([each["at"] for each in self.document(rules, "sweep", "n", "--from", "0", "--to", "9")["changes"]], [5])


unittest.main()
