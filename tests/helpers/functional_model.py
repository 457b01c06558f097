"""Random bases with functions, ranges, time, text and lists, each beside a naive evaluation of it.

A term is a pair: its text, and a function from a case to its value. None is unknown.
"""

from datetime import date, timedelta
from fractions import Fraction

START = date(2024, 2, 20)
RATES = {0: 7, 1: 3, 2: 5, 4: 11}
DECLARATIONS = """\
ask a whole number  ask b whole number  ask p  ask start date  ask code text
ask pay(?day) number over time
ask item(?i) list  ask size(?i) number  ask part(?i, ?k) list  ask mass(?i, ?k) number
fact rate(0) = 7, rate(1) = 3, rate(2) = 5, rate(4) = 11
"""


def known(work, *terms):
    """Applies `work` to the values of the terms, unless one is unknown."""
    def evaluate(case):
        values = [term[1](case) for term in terms]
        return None if None in values else work(case, *values)
    return evaluate


def total(amounts):
    return None if None in amounts else sum(amounts, Fraction(0))


def on_day(case, day):
    changes = sorted((since, value) for since, value in (case.get("pay") or {}).items() if since <= day.isoformat())
    return changes[-1][1] if changes else None


def over_items(work):
    return lambda case: None if case.get("item") is None else work(case["item"])


def mass_of(item):
    return None if "part" not in item else total([part.get("mass") for part in item["part"]])


def parts_if_large(item):
    if item.get("size", 9) <= 3 or item.get("part") == []:
        return 0
    return len(item["part"]) if "size" in item and "part" in item else None


def mean(sizes):
    return Fraction(sum(sizes), len(sizes)) if sizes and None not in sizes else None


class Base:
    def __init__(self, draw):
        self.draw = draw
        self.lines = [DECLARATIONS]
        self.functions = []
        self.goals = {}
        self.variables = 0
        for _ in range(draw.randint(1, 3)):
            draw.choice([self.add_let, self.add_define, self.add_recursion])(f"f{len(self.functions)}")
        for number in range(draw.randint(2, 4)):
            self.add_goal(f"g{number}")
        self.text = "\n".join(self.lines) + "\n"

    def add_let(self, name):
        body = self.number(1, ["?x"])
        self.lines.append(f"let {name}(?x) = ?x + {body[0]}")
        add = known(lambda case, value: case["?x"] + value, body)
        self.functions.append((name, lambda case, x: add({**case, "?x": x})))

    def add_define(self, name):
        low, test, other = self.number(1, ["?x"]), self.condition(1, ["?x"]), self.number(1, ["?x"])
        self.lines.append(f"define {name}(?x number)\n let low = 1 + {low[0]}\n if {test[0]} then {name} = low * 2\n"
                          f" otherwise {name} = 0 + {other[0]}\nend")
        doubled = known(lambda _, value: (1 + value) * 2, low)
        choose = known(lambda case, holds: (doubled if holds else other[1])(case), test)
        self.functions.append((name, lambda case, x: choose({**case, "?x": x})))

    def add_recursion(self, name):
        first, step = self.number(0, []), self.number(1, ["?x"])
        self.lines.append(f"define {name}(?x)\n let rest = {name}(?x - 2)\n if ?x <= 0 or ?x > 9 then {name} = 0 + {first[0]}\n"
                          f" otherwise {name} = rest + {step[0]}\nend")

        def call(case, x):
            return first[1](case) if x <= 0 or x > 9 else total([call(case, x - 2), step[1]({**case, "?x": x})])
        self.functions.append((name, call))

    def add_goal(self, name):
        if self.draw.random() < 0.3:
            test = self.condition(2, [])
            self.lines.append(f"goal {name}  if {test[0]} then {name}")
            self.goals[name] = test[1]
        else:
            term = self.number(3, [])
            self.lines.append(f"goal {name}  let {name} = 0 + {term[0]}")
            self.goals[name] = term[1]

    def condition(self, depth, bound):
        one, other = self.number(depth - 1, bound), self.number(depth - 1, bound)
        name = self.draw.choice(["a", "b", "p", "code", "item"])
        return self.draw.choice([
            (f"{one[0]} + 0 < {other[0]} + 0", known(lambda _, x, y: x < y, one, other)),
            (f"{name} has a value", lambda case: case.get(name) is not None),
            (f"{name} has no value", lambda case: case.get(name) is None),
            ("p", lambda case: case.get("p")),
            ('code starts with "a"', known(lambda _, text: text.lower().startswith("a"), self.given("code"))),
            ('(code without " ") contains "b1"',
             known(lambda _, text: "b1" in text.replace(" ", "").lower(), self.given("code")))])

    @staticmethod
    def given(name):
        return name, lambda case: case.get(name)

    def number(self, depth, bound):
        if depth > 0:
            return self.draw.choice([self.arithmetic, self.call, self.call, self.lookup, self.range, self.days,
                                     self.first_known, self.of_lists])(depth - 1, bound)
        constant = self.draw.randrange(5)
        return self.draw.choice([(str(constant), lambda _: constant), self.given("a"), self.given("b"),
                                 ("(length of code)", known(lambda _, text: len(text), self.given("code"))),
                                 *map(self.given, bound * 2)])

    def small(self, depth, bound):
        term = self.number(depth, bound)
        return f"(({term[0]} rounded down) mod 6)", known(lambda _, x: x // 1 % 6, term)

    def arithmetic(self, depth, bound):
        one, other = self.number(depth, bound), self.number(depth, bound)
        return self.draw.choice([(f"({one[0]} - {other[0]})", known(lambda _, x, y: x - y, one, other)),
                                 (f"max({one[0]}, {other[0]} + 0)", known(lambda _, x, y: max(x, y), one, other))])

    def call(self, depth, bound):
        argument = self.number(depth, bound)
        if not self.functions:
            return argument
        name, work = self.draw.choice(self.functions)
        return f"{name}({argument[0]})", known(work, argument)

    def lookup(self, depth, bound):
        key = self.small(depth, bound)
        return self.draw.choice([
            (f"rate({key[0]})", known(lambda _, x: RATES.get(x), key)),
            (f"pay(start + {key[0]} days)",
             known(lambda case, day, x: on_day(case, date.fromisoformat(day) + timedelta(x)), self.given("start"), key))])

    def variable(self):
        self.variables += 1
        return f"?v{self.variables}"

    def range(self, depth, bound):
        variable, step = self.variable(), self.draw.randint(1, 2)
        low, high, amount = self.small(0, bound), self.small(depth, bound), self.number(depth, [*bound, variable])

        def work(case, first, last):
            return total([amount[1]({**case, variable: each}) for each in range(first, last + 1, step)])
        return f"sum of ({amount[0]} where {variable} from {low[0]} to {high[0]} by {step})", known(work, low, high)

    def days(self, depth, bound):
        variable, length = self.variable(), self.small(depth, bound)

        def work(case, first, count):
            days = [date.fromisoformat(first) + timedelta(each) for each in range(count + 1)]
            return total([on_day(case, day) for day in days if day.isoweekday() <= 5])
        return (f"sum of (pay({variable}) where {variable} from start to start + {length[0]} days"
                f" and weekday of {variable} <= 5)", known(work, self.given("start"), length))

    def first_known(self, depth, bound):
        terms = [self.number(depth, bound) for _ in range(2)]
        return (f"first known of ({terms[0][0]}, {terms[1][0]}, 9)",
                lambda case: next((value for term in terms if (value := term[1](case)) is not None), 9))

    def of_lists(self, _depth, _bound):
        return self.draw.choice([
            ("average of (size(?i) where item(?i))", over_items(lambda items: mean([each.get("size") for each in items]))),
            ("sum of (mass(?i, ?k) where item(?i) and part(?i, ?k))", over_items(lambda items: total([*map(mass_of, items)]))),
            ("sum of (sum of (mass(?i, ?k) where part(?i, ?k)) where item(?i) and position of item(?i) = 1)",
             over_items(lambda items: total([*map(mass_of, items[:1])]))),
            ("count of (item(?i) and size(?i) > 3 and part(?i, ?k))",
             over_items(lambda items: total([*map(parts_if_large, items)]))),
            ("count of (item(?i) and not part(?i, ?_))",
             over_items(lambda items: total([not each["part"] if "part" in each else None for each in items])))])


def random_case(draw):
    def some(values, chance=0.8):
        return {key: value for key, value in values.items() if draw.random() < chance}

    def item(name):
        parts = [{"name": f"k{place}", **some({"mass": draw.randrange(9)}, 0.9)} for place in range(draw.randrange(3))]
        return {"name": name, **some({"size": draw.randrange(9), "part": parts}, 0.9)}

    def day(within):
        return (START + timedelta(draw.randrange(within))).isoformat()

    return some({"a": draw.randrange(7), "b": draw.randrange(-2, 9), "p": draw.random() < 0.5, "start": day(12),
                 "code": draw.choice(["AB 12", "ab1", "x", "Zb 1"]),
                 "pay": {day(3): draw.randrange(50), day(15): draw.randrange(50)},
                 "item": [item(name) for name in draw.sample(["saw", "axe", "pin"], draw.randrange(4))]})
