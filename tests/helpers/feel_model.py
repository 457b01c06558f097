"""Random FEEL, each expression with a naive evaluator of its own. None is null."""

import math
from datetime import date, timedelta
from fractions import Fraction
from xml.sax.saxutils import escape

WORDS = ("a", "A", "b c", "yes", "12", "n", "")
INPUTS = {"n": "number", "Net Pay": "number", "s": "string", "last": "string", "ok": "boolean", "day": "date",
          "Lines": "tLines", "who": "tLine"}
TYPES = """<itemDefinition name="tLine"><itemComponent name="price"><typeRef>number</typeRef></itemComponent>
<itemComponent name="kind"><typeRef>string</typeRef></itemComponent></itemDefinition>
<itemDefinition name="tLines" isCollection="true"><typeRef>tLine</typeRef></itemDefinition>"""


def literal(text, tag="literalExpression"):
    return f"<{tag}><text>{escape(text)}</text></{tag}>"


def model(decisions, inputs=INPUTS, more=TYPES):
    """`decisions` has the XML of each one's logic."""
    return ('<definitions xmlns="https://www.omg.org/spec/DMN/20230324/MODEL/" name="m">' + more +
            "".join(f'\n<inputData name="{name}"><variable name="{name}" typeRef="{kind}"/></inputData>'
                    for name, kind in inputs.items()) +
            "".join(f'\n<decision name="{name}"><variable name="{name}"/>{logic}</decision>'
                    for name, logic in decisions.items()) + "</definitions>")


def strict(work, *parts):
    def value(case):
        values = [part(case) for part in parts]
        return None if any(each is None for each in values) else work(*values)
    return value


def both(one, other):
    return False if one is False or other is False else None if None in (one, other) else True


def negated(one):
    return None if one is None else not one


class Feel:
    """Each method gives a text, and a function from a case to its value."""

    def __init__(self, dice):
        self.dice = dice
        self.names = {"number": ["n", "Net Pay"], "text": ["s", "last"], "truth": ["ok"]}

    def case(self, gaps):
        dice = self.dice

        def line():
            return {"price": Fraction(dice.randint(-2, 6)), "kind": dice.choice(WORDS[:3])}

        facts = {"n": Fraction(dice.randint(-3, 5)), "Net Pay": Fraction(dice.randint(-9, 30), 4), "s": dice.choice(WORDS[:-1]),
                 "last": dice.choice(WORDS[:-1]), "ok": dice.random() < 0.5,
                 "day": date(2024, 2, 27) + timedelta(dice.randint(0, 4))}
        return {**{name: None if dice.random() < gaps else value for name, value in facts.items()},
                "Lines": [line() for _ in range(dice.randint(0, 4))], "who": line()}

    def pick(self, depth, leaves, others):
        return self.dice.choice(leaves if depth == 0 or self.dice.random() < 0.15 else others)()

    def name(self, kind):
        name = self.dice.choice(self.names[kind])
        return name, lambda case: case[name]

    def constant(self, value):
        return (f'"{value}"' if isinstance(value, str) else str(value).lower(),
                lambda _: Fraction(value) if type(value) is int else value)

    def apply(self, form, work, *parts):
        return form.format(*(text for text, _ in parts)), strict(work, *(value for _, value in parts))

    def conditional(self, depth, make):
        (test, holds), (one, first) = self.truth(depth - 1), make(depth - 1)
        other, second = ("null", lambda _: None) if self.dice.random() < 0.2 else make(depth - 1)
        return f"(if {test} then {one} else {other})", lambda case: first(case) if holds(case) is True else second(case)

    def number(self, depth):
        def one():
            return self.number(depth - 1)

        return self.pick(depth, [
            lambda: self.name("number"), lambda: self.constant(self.dice.randint(-2, 4)),
            lambda: ("who.price", lambda case: case["who"]["price"])], [
            lambda: self.apply("({} + {})", lambda a, b: a + b, one(), one()),
            lambda: self.apply("({} - {} * {})", lambda a, b, c: a - b * c, one(), one(), one()),
            lambda: self.apply("({} / {})", lambda a, b: a / b if b else None, one(), one()),
            lambda: self.apply("(-{} ** 2)", lambda a: a * a, one()),
            lambda: self.apply("max({}, {})", max, one(), one()),
            lambda: self.apply("floor({})", lambda a: Fraction(math.floor(a)), one()),
            lambda: self.apply("decimal({}, 1)", lambda a: round(a, 1), one()),
            lambda: self.apply("modulo({}, 3)", lambda a: a % 3, one()),
            lambda: self.apply("string length({})", lambda a: Fraction(len(a)), self.text(depth - 1)),
            lambda: ('(day + duration("P2D")).day', strict(lambda a: Fraction((a + timedelta(2)).day), lambda case: case["day"])),
            lambda: self.apply("count({})", lambda a: Fraction(len(a)), self.prices(depth - 1)),
            lambda: self.apply("sum({})", lambda a: sum(a) if a else None, self.prices(depth - 1)),
            lambda: self.apply("min({})", lambda a: min(a, default=None), self.prices(depth - 1)),
            lambda: self.apply("{}[2]", lambda a: a[1] if len(a) > 1 else None, self.prices(depth - 1)),
            lambda: self.apply("{}[-1]", lambda a: a[-1] if a else None, self.prices(depth - 1)),
            lambda: self.conditional(depth, self.number)])

    def text(self, depth):
        def one():
            return self.text(depth - 1)

        return self.pick(depth, [lambda: self.name("text"), lambda: self.constant(self.dice.choice(WORDS))], [
            lambda: self.apply("({} + {})", lambda a, b: a + b, one(), one()),
            lambda: self.apply('substring before({}, " ")', lambda a: a.partition(" ")[0] * (" " in a), one()),
            lambda: self.apply('substring after({}, " ")', lambda a: a.partition(" ")[2], one()),
            lambda: self.apply('substring({} + "xy", 2, 1)', lambda a: (a + "xy")[1], one()),
            lambda: self.conditional(depth, self.text)])

    def truth(self, depth):
        def loose(form, work, *parts):
            return form.format(*(text for text, _ in parts)), lambda case: work(*(value(case) for _, value in parts))

        def one():
            return self.truth(depth - 1)

        def number():
            return self.number(depth - 1)

        def text():
            return self.text(depth - 1)

        above = ("(n > 1)", strict(lambda a: a > 1, lambda case: case["n"]))
        return self.pick(depth, [lambda: self.name("truth"), lambda: above], [
            lambda: loose("({} and {})", both, one(), one()),
            lambda: loose("({} or {})", lambda a, b: negated(both(negated(a), negated(b))), one(), one()),
            lambda: loose("not({})", negated, one()),
            lambda: self.apply("({} <= {})", lambda a, b: a <= b, number(), number()),
            lambda: self.apply("({} in ]0..3])", lambda a: 0 < a <= 3, number()),
            lambda: loose("({} = {})", lambda a, b: a == b, number(), number()),
            lambda: loose("({} != {})", lambda a, b: a != b, text(), text()),
            lambda: loose("({} = null)", lambda a: a is None, self.dice.choice([number, text])()),
            lambda: self.apply("starts with({}, {})", str.startswith, text(), text()),
            lambda: self.apply("(some x in {} satisfies x > 2)", lambda a: any(x > 2 for x in a), self.prices(depth - 1)),
            lambda: self.apply("(every x in {} satisfies x > 0)", lambda a: all(x > 0 for x in a), self.prices(depth - 1))])

    def prices(self, depth):
        def filtered():
            (items, all_of), (limit, most) = self.prices(depth - 1), self.number(depth - 1)
            return f"{items}[item < {limit}]", lambda case: [x for x in all_of(case) if most(case) is not None and x < most(case)]

        return self.pick(depth, [
            lambda: ("Lines.price", lambda case: [line["price"] for line in case["Lines"]]),
            lambda: ('Lines[kind = "a"].price', lambda case: [line["price"] for line in case["Lines"] if line["kind"] == "a"]),
            lambda: ("[3, 1, 3]", lambda _: [Fraction(3), Fraction(1), Fraction(3)])], [
            filtered,
            lambda: self.apply("(for y in {} return if y > 1 then y * 2 else 0)", lambda a: [y * 2 * (y > 1) for y in a],
                               self.prices(depth - 1)),
            lambda: self.apply("sort({}, function(p, q) p > q)", lambda a: sorted(a, reverse=True), self.prices(depth - 1)),
            lambda: self.apply("reverse({})", lambda a: a[::-1], self.prices(depth - 1))])

    def table(self):
        """Its XML, and its function. That gives Ellipsis where rows clash."""
        dice = self.dice
        policy, total = dice.choice([("UNIQUE", ""), ("ANY", ""), ("FIRST", ""), ("PRIORITY", ""), ("RULE ORDER", ""),
                                     ("OUTPUT ORDER", ""), *(("COLLECT", each) for each in ("", "SUM", "MIN", "MAX", "COUNT"))])
        tests = {"n": {"-": lambda x, _: True, "< 1": lambda x, _: x < 1, "[1..3)": lambda x, _: 1 <= x < 3,
                       "not(2, 4)": lambda x, _: x not in (2, 4), "0, > 3": lambda x, _: x == 0 or x > 3,
                       "not([0..2])": lambda x, _: not 0 <= x <= 2, "? * ? > 5": lambda x, _: x * x > 5,
                       ">= Net Pay / 2": lambda x, case: x >= case["Net Pay"] / 2},
                 "s": {"": lambda x, _: True, '"a", "b c"': lambda x, _: x in ("a", "b c"), 'not("A")': lambda x, _: x != "A",
                       '"12"': lambda x, _: x == "12", "last": lambda x, case: x == case["last"]},
                 "ok or n > 2": {"-": lambda x, _: True, "true": lambda x, _: x, "false": lambda x, _: not x}}
        order = [30, 10, 20]
        rows = [([dice.choice(list(cells)[:1] * 2 + list(cells)) for cells in tests.values()], dice.choice(order))
                for _ in range(dice.randint(1, 2 if policy in ("UNIQUE", "ANY") else 5))]
        default = dice.choice([None, 7])

        def value(case):
            inputs = (case["n"], case["s"], case["ok"] or case["n"] > 2)
            hits = [result for cells, result in rows
                    if all(column[cell](x, case) for column, cell, x in zip(tests.values(), cells, inputs))]
            if policy in ("PRIORITY", "OUTPUT ORDER"):
                hits.sort(key=order.index)
            if total:
                return {"SUM": sum, "MIN": min, "MAX": max, "COUNT": lambda a: len(set(a))}[total](hits) if hits else (
                    default or (0 if total == "COUNT" else None))
            if "ORDER" in policy or policy == "COLLECT":
                return hits or [default] * bool(default)
            return ... if policy in ("UNIQUE", "ANY") and len(set(hits)) > 1 else hits[0] if hits else default

        return (f'<decisionTable hitPolicy="{policy}" aggregation="{total}">' +
                "".join(f'<input>{literal(each, "inputExpression")}</input>' for each in tests) +
                f'<output>{literal("30, 10, 20", "outputValues")}{literal("7", "defaultOutputEntry") * bool(default)}</output>' +
                "".join(f'<rule>{"".join(literal(cell, "inputEntry") for cell in cells)}'
                        f'{literal(str(result), "outputEntry")}</rule>'
                        for cells, result in rows) + "</decisionTable>"), value
