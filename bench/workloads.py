"""Seeded workloads, written in our language and in each peer's."""

import random
from dataclasses import dataclass
from pathlib import Path
from typing import Callable

Rule = tuple[list[int], int]  # conditions and conclusion; names count from 1, and -n is "not n"


@dataclass
class Base:
    names: int
    inputs: int
    given: list[int]
    rules: list[Rule]

    def rules_text(self) -> str:
        def condition(name: int) -> str:
            return f"p{name}" if name > 0 else f"not p{-name}"

        return "".join(f"if {' and '.join(map(condition, body))} then p{head}\n" for body, head in self.rules)

    def write_rules(self, path: Path) -> Path:
        path.write_text("".join(f"fact p{name}\n" for name in self.given) + self.rules_text())
        return path

    def write_dimacs(self, path: Path) -> Path:
        lines = [f"p cnf {self.names} {len(self.given) + len(self.rules)}\n"]
        lines += [f"{name} 0\n" for name in self.given]
        lines += [f"{' '.join(str(-name) for name in body)} {head} 0\n" for body, head in self.rules]
        path.write_text("".join(lines))
        return path

    def write_asp(self, path: Path) -> Path:
        lines = [f"p{name}.\n" for name in self.given]
        lines += [f"p{head} :- {', '.join(f'p{name}' for name in body)}.\n" for body, head in self.rules]
        path.write_text("".join(lines))
        return path


def chain(rules: int) -> Base:
    links = [([name], name + 1) for name in range(1, rules + 1)]
    random.Random(1).shuffle(links)
    return Base(rules + 1, 1, [1], links)


def mesh(rules: int, inputs: int = 0, tangled: bool = False) -> Base:
    """With `tangled`, a tenth of the conditions are negated and a twentieth may be any name, which makes cycles."""
    draw = random.Random(2)
    inputs = inputs or round(rules / 2 / 99)
    names = inputs + rules // 2
    links = []
    for head in range(inputs + 1, names + 1):
        for _ in range(2):
            body = draw.sample(range(1, head), draw.randint(2, 4))
            if tangled:
                body = [draw.randint(1, names) if draw.random() < 0.05 else name for name in body]
                body = [-name if draw.random() < 0.1 else name for name in body]
            links.append((body, head))
    draw.shuffle(links)
    return Base(names, inputs, sorted(draw.sample(range(1, inputs + 1), round(inputs * 0.85))), links)


def write_cases(path: Path, inputs: int, rows: int, share_true: float) -> Path:
    draw = random.Random(3)
    with path.open("w") as out:
        out.write("id," + ",".join(f"p{name}" for name in range(1, inputs + 1)) + "\n")
        for row in range(rows):
            out.write(f"{row},{','.join(draw.choices(('yes', 'no'), cum_weights=(share_true, 1), k=inputs))}\n")
    return path


def write_clips(path: Path, base: Base, goals: list[int], cases: list[list[str]]) -> Path:
    lines = [f"(defrule r{i} {' '.join(f'(p{name})' for name in body)} => (assert (p{head})))"
             for i, (body, head) in enumerate(base.rules)]
    lines += [f'(defrule g{goal} (p{goal}) => (printout t "p{goal} "))' for goal in goals]
    for cells in cases:
        facts = " ".join(f"(p{name})" for name, cell in enumerate(cells, 1) if cell == "yes")
        lines.append(f'(reset)\n(assert {facts})\n(run)\n(printout t "end" crlf)')
    path.write_text("\n".join(lines) + "\n(exit)\n")
    return path


def wide_formula(pairs: int) -> str:
    """Its clausal form has 2^pairs clauses."""
    formula = " or ".join(f"(not a{i} and not b{i})" for i in range(pairs))
    return f"always {formula} or g\n" + "".join(f"fact {'ab'[i % 2]}{i}\n" for i in range(pairs))


@dataclass
class Datalog:
    facts: list[str]
    rules: list[tuple[str, list[str]]]  # a variable is one capital letter
    shown: list[str]

    def write_rules(self, path: Path) -> Path:
        def ours(atom: str) -> str:
            return "".join(f"?{letter.lower()}" if letter.isupper() else letter for letter in atom)

        lines = [f"goal {ours(atom)}\n" for atom in self.shown] + [f"fact {fact}\n" for fact in self.facts]
        lines += [f"if {' and '.join(map(ours, body))} then {ours(head)}\n" for head, body in self.rules]
        path.write_text("".join(lines))
        return path

    def write_asp(self, path: Path) -> Path:
        lines = [f"{fact}.\n" for fact in self.facts]
        path.write_text("".join(lines + [f"{head} :- {', '.join(body)}.\n" for head, body in self.rules]))
        return path


def pairs(draw: random.Random, relation: str, count: int, left: int, right: int) -> list[str]:
    return [f"{relation}({pair // right},{pair % right})" for pair in draw.sample(range(left * right), count)]


def closure() -> Datalog:
    rules = [("path(X,Y)", ["edge(X,Y)"]), ("path(X,Z)", ["edge(X,Y)", "path(Y,Z)"])]
    return Datalog(pairs(random.Random(4), "edge", 3000, 1000, 1000), rules, ["path(X,Y)"])


def joins() -> Datalog:
    """130,000 facts about a university, and joins of three, four and five relations."""
    draw = random.Random(5)
    facts = (pairs(draw, "takes", 80_000, 20_000, 3000) + pairs(draw, "teaches", 5000, 1500, 3000)
             + pairs(draw, "advises", 20_000, 1500, 20_000) + pairs(draw, "studies_at", 20_000, 20_000, 40)
             + pairs(draw, "works_at", 2000, 1500, 40) + pairs(draw, "requires", 3000, 3000, 3000))
    rules = [
        ("own_student(S,P)", ["advises(P,S)", "takes(S,C)", "teaches(P,C)"]),
        ("at_home(S,C)", ["takes(S,C)", "teaches(P,C)", "works_at(P,D)", "studies_at(S,D)"]),
        ("should_meet(S,D)", ["takes(S,C)", "requires(C,B)", "teaches(P,B)", "works_at(P,D)", "studies_at(S,E)"]),
    ]
    return Datalog(facts, rules, [head for head, _ in rules])


def with_each(start: str, line: str) -> Callable[[int], str]:
    """A base of any size: `line` has {0} for each number, from the highest down, and {1} for the one below."""
    return lambda size: start + "\n" + "".join(line.format(i, i - 1) + "\n" for i in range(size, 0, -1))


# The base, the command, and the start of the names that must hold once for each number.
SHAPES = {
    "a value as a key": (with_each("if works(?e) = ?d and dept(?d) then placed(?e)", "fact works(e{0}) = d{0}, dept(d{0})"),
                         "run", "placed("),
    "any match": (with_each("if p(?x) and q(?_) then r(?x)", "fact p(a{0}), q(b{0})"), "run", "r("),
    "many rules on one relation": (with_each("fact at(a, 0)", "if at(?x, {1}) then at(?x, {0}) and moved(?x, {0})"),
                                   "run", "moved("),
    "equal variables": (with_each("if p(?x) and q(?y) and ?x = ?y then r(?x)", "fact p(a{0}), q(a{0})"), "run", "r("),
    "the proof that there is none": (with_each("fact not broken if item(?x) and broken then bad(?x) "
                                               "if item(?x) and not bad(?_) then ok(?x)", "fact item(a{0})"), "how", "ok("),
}


Sum = tuple[str, dict[str, object], int]  # the rules, the facts, and the value of x


def bands(first: bool, size: int) -> Sum:
    rows = "".join(f"| {f'< {10 * i + 10}' if first else f'{10 * i} to {10 * i + 9}'} | n + {i} |\n" for i in range(size))
    return f"table {'first' if first else ''}\n| n | then x |\n{rows}end", {"n": 10 * size - 1}, 11 * size - 2


def items(size: int) -> Sum:
    rules = """ask item(?i) list  goal x
        for each item(?i)
            if quantity(?i) >= 5 then rebate(?i) = 1 otherwise rebate(?i) = 0
            add quantity(?i) - rebate(?i) to goods
        end
        let x = goods + count of (item(?i)) + greatest of (quantity(?i) where item(?i))"""
    return rules, {"item": [{"quantity": i % 10} for i in range(size)]}, 5 * size + 9


SUMS: dict[str, Callable[[int], Sum]] = {
    "table": lambda size: bands(False, size),
    "table first": lambda size: bands(True, size),
    "list": items,
}
