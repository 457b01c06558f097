"""Seeded cases for the SNAP, eligibility and order examples."""

import json
import random
from pathlib import Path
from typing import Callable

Cells = dict[str, list[str]]


class Draw:
    """Each method gives one column."""

    def __init__(self, rows: int) -> None:
        self.rows = range(rows)
        self.dice = random.Random(6)

    def one_of(self, *values: str) -> list[str]:
        return self.dice.choices(values, k=len(self.rows))

    def yes(self, share: float) -> list[str]:
        return self.dice.choices(("yes", "no"), cum_weights=(share, 1), k=len(self.rows))

    def whole(self, least: int, most: int) -> list[str]:
        return self.one_of(*map(str, range(least, most + 1)))

    def money(self, most: int, share: float = 1) -> list[str]:
        """With cents, in that share of the rows. The others have 0."""
        chance = self.dice.random
        return [f"{most * chance():.2f}" if chance() < share else "0" for _ in self.rows]


def snap(draw: Draw) -> Cells:
    return {
        "state": draw.one_of("IL", "VA"), "fiscal_year": draw.one_of("2020", "2021"),
        "household_size": draw.one_of(*"1111222333445678", "9", "12"), "elderly_or_disabled": draw.yes(0.3),
        "earned_income": draw.money(4000, 0.7), "other_income": draw.money(1500, 0.5), "assets": draw.money(4000, 0.8),
        "dependent_care": draw.money(500, 0.2), "child_support_paid": draw.money(400, 0.1), "medical_costs": draw.money(400, 0.4),
        "rent_or_mortgage": draw.money(1800, 0.9), "home_insurance_and_taxes": draw.money(300, 0.3),
        "utilities": draw.one_of("heating_cooling", "limited", "single", "phone", "no_utilities"),
        "emergency_allotments": draw.yes(0.5),
    }


def eligibility(draw: Draw) -> Cells:
    return {
        "age": draw.whole(15, 95), "years_resident": draw.whole(0, 15), "moved_for_safety": draw.yes(0.1),
        "care_leaver": draw.yes(0.1), "tenure": draw.one_of("owner", "owner", "private tenant", "social tenant"),
        "main_home": draw.yes(0.95), "landlord_agrees": draw.yes(0.7), "lease_months": draw.whole(0, 48),
        "for_sale": draw.yes(0.05), "built": draw.whole(1850, 2024), "rating": draw.one_of(*"ABCDDEEFG"),
        "heating": draw.one_of("gas", "gas", "oil", "electric", "heat pump", "none"), "heating_broken": draw.yes(0.1),
        "damp": draw.yes(0.3), "single_glazed": draw.yes(0.3), "loft_cm": draw.whole(0, 40), "protected_building": draw.yes(0.1),
        "heritage_consent": draw.yes(0.5), "on_benefit": draw.yes(0.2), "income": draw.money(70_000), "adults": draw.whole(1, 4),
        "children": draw.whole(0, 4), "savings": draw.money(35_000, 0.7), "energy_bill": draw.money(4000),
        "infant": draw.yes(0.2), "illness": draw.yes(0.2), "disability": draw.yes(0.1), "had_grant": draw.yes(0.15),
        "years_since_grant": draw.whole(0, 12), "fraud": draw.yes(0.02),
    }


POLICIES: dict[str, Callable[[Draw], Cells]] = {"snap": snap, "eligibility": eligibility}


def with_gaps(columns: Cells, share: float) -> Cells:
    chance = random.Random(7).random
    return {name: ["" if chance() < share else cell for cell in cells] for name, cells in columns.items()}


def write_table(path: Path, columns: Cells) -> Path:
    with path.open("w") as out:
        out.write(f"id,{','.join(columns)}\n")
        out.writelines(f"{row},{','.join(cells)}\n" for row, cells in enumerate(zip(*columns.values())))
    return path


def write_orders(ours: Path, for_clips: Path, rows: int) -> None:
    """One to nine items in each."""
    draw = random.Random(8)
    with ours.open("w") as json_lines, for_clips.open("w") as words:
        for row in range(rows):
            member = draw.random() < 0.3
            items = [(draw.randint(49, 2999), draw.choice((1, 1, 1, 1, 2, 2, 3, 5, 12, 120)),
                      draw.choice(("food", "books", "other"))) for _ in range(draw.randint(1, 9))]
            listed = [{"price": cents / 100, "quantity": quantity, "kind": kind} for cents, quantity, kind in items]
            print(json.dumps({"id": row, "customer": {"member": member}, "item": listed}), file=json_lines)
            print(row, str(member).upper(), len(items), *(word for item in items for word in item), file=words)
