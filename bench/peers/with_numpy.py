"""The policies as NumPy columns, for complete rows. Money is in cents, which floating point holds exactly."""

import time
from pathlib import Path
from typing import Any, Callable

import numpy as np
import pandas as pd
from numpy.typing import NDArray

Column = NDArray[Any]

# In cents, by year and then by household size. The first entry is what each member past the eighth adds.
NET_INCOME_LIMITS = 100.0 * np.array([[369, 1041, 1410, 1778, 2146, 2515, 2883, 3251, 3620],
                                      [374, 1064, 1437, 1810, 2184, 2557, 2930, 3304, 3677]])
MAXIMUM_ALLOTMENTS = 100.0 * np.array([[146, 194, 355, 509, 646, 768, 921, 1018, 1164],
                                       [153, 204, 374, 535, 680, 807, 969, 1071, 1224]])
# For Illinois, Virginia in 2020, and Virginia in 2021.
STANDARD_DEDUCTIONS = 100.0 * np.array([[0, 160, 160, 160, 171, 202, 233], [0, 167, 167, 167, 178, 209, 240],
                                        [0, 167, 167, 167, 181, 212, 243]])
ILLINOIS_UTILITIES = {"heating_cooling": 478, "limited": 328, "single": 74, "phone": 30, "no_utilities": 0}
AWARDS = ["nothing", "interest-free loan", "half", "three quarters", "full cost"]


class Cases:
    def __init__(self, frame: pd.DataFrame) -> None:
        self.frame = frame

    def __getitem__(self, name: str) -> Column:
        return self.frame[name].to_numpy()

    def cents(self, name: str) -> Column:
        return np.rint(100.0 * self[name])

    def by_choice(self, name: str, meaning: Callable[[str], object]) -> Column:
        choices = self.frame[name].cat
        return np.array([meaning(each) for each in choices.categories])[choices.codes.to_numpy()]

    def is_in(self, name: str, *values: str) -> Column:
        return self.by_choice(name, lambda each: each in values)


def whole_dollars(percent: int | Column, cents: Column) -> Column:
    """Halves round away from zero."""
    rounded: Column = 100 * np.trunc((percent * cents + np.copysign(5000, cents)) / 10_000)
    return rounded


def snap(cases: Cases) -> dict[str, Any]:
    illinois, elderly, size = cases.is_in("state", "IL"), cases["elderly_or_disabled"], cases["household_size"]
    year = cases["fiscal_year"] - 2020
    listed, further = np.minimum(size, 8), np.maximum(size - 8, 0)
    limit = NET_INCOME_LIMITS[year, listed] + further * NET_INCOME_LIMITS[year, 0]
    maximum = MAXIMUM_ALLOTMENTS[year, listed] + further * MAXIMUM_ALLOTMENTS[year, 0]
    standard = STANDARD_DEDUCTIONS[~illinois * (year + 1), np.minimum(size, 6)]
    utility = 100 * np.where(illinois, cases.by_choice("utilities", ILLINOIS_UTILITIES.get),
                             cases.is_in("utilities", "heating_cooling") * np.where(size <= 3, 303, 379))
    earned, medical = cases.cents("earned_income"), cases.cents("medical_costs")
    medical = (elderly & (medical > 3500)) * np.where(medical <= np.where(illinois, 20_000, 23_500), 20_000, medical - 3500)
    gross = earned + cases.cents("other_income") - cases.cents("child_support_paid")
    adjusted = gross - standard - whole_dollars(20, earned) - cases.cents("dependent_care") - medical
    shelter = cases.cents("rent_or_mortgage") + cases.cents("home_insurance_and_taxes") + utility
    excess = np.maximum(0, shelter - whole_dollars(50, adjusted))
    net = np.maximum(0, adjusted - np.where(elderly, excess, np.minimum(56_900 + 1700 * year, excess)))
    eligible = ((elderly | (gross < whole_dollars(np.where(illinois, 165, 130), limit))) & (net < limit)
                & (illinois | (cases["assets"] <= np.where(elderly, 3500, 2250))))
    benefit = eligible * np.maximum(1600 * (size <= 2), maximum - whole_dollars(30, net))
    with_emergency = np.where(eligible & cases["emergency_allotments"], maximum, benefit)
    return {"eligible": eligible, "benefit": (benefit / 100).astype(np.int64),
            "with_emergency": (with_emergency / 100).astype(np.int64)}


def at_least(count: int, first: Column, *others: Column) -> Column:
    return sum(others, first.astype(np.int8)) >= count


def eligibility(cases: Cases) -> dict[str, Any]:
    age, income, old = cases["age"], cases.cents("income"), cases["built"] < 1960
    limit = 100 * (18_000 + 6000 * (cases["adults"] - 1) + 4000 * cases["children"])
    applicant_ok = (((age >= 18) | (age >= 16) & cases["care_leaver"]) & ~cases["fraud"]
                    & ((cases["years_resident"] >= 2) | cases["moved_for_safety"]))
    no_heat = cases.is_in("heating", "none") | cases["heating_broken"]
    may_alter = (cases.is_in("tenure", "owner") & ~cases["for_sale"]
                 | cases.is_in("tenure", "private tenant") & cases["landlord_agrees"] & (cases["lease_months"] >= 12))
    cold = (cases.is_in("rating", "E", "F", "G")
            | cases.is_in("rating", "D") & at_least(2, cases["damp"], cases["single_glazed"], cases["loft_cm"] < 10, old))
    home_ok = cases["main_home"] & may_alter & (no_heat | cold & ~(cases["had_grant"] & (cases["years_since_grant"] < 5)))
    low, fuel_poor = cases["on_benefit"] | (income <= limit), 10 * cases.cents("energy_bill") > income
    infant = (cases["children"] > 0) & cases["infant"]
    vulnerable = (age >= 75) | infant | cases["illness"] | cases["disability"]
    eligible = (applicant_ok & home_ok & (cases["savings"] <= np.where(age < 67, 16_000, 30_000))
                & (low | (income <= 1.5 * limit) & (fuel_poor | vulnerable)))
    award = np.where(eligible, np.where(low, 3 + (vulnerable | fuel_poor), 2 + (vulnerable & fuel_poor)), applicant_ok & home_ok)
    pressing = at_least(3, cases["damp"], cases["illness"], infant, cases.is_in("rating", "G"), fuel_poor)
    protected = cases["protected_building"]
    return {"eligible": eligible, "award": pd.Categorical.from_codes(award, pd.Index(AWARDS)),
            "urgent": eligible & (no_heat & vulnerable | pressing),
            "insulate": eligible & ((cases["loft_cm"] < 20) | old & cases.is_in("rating", "F", "G") & ~protected),
            "new_heating": eligible & (no_heat | cases.is_in("heating", "oil", "electric") & fuel_poor),
            "new_windows": eligible & cases["single_glazed"] & (~protected | cases["heritage_consent"]),
            "ask_landlord": cases.is_in("tenure", "social tenant")}


def read(cases: Path) -> pd.DataFrame:
    choices = dict.fromkeys(("state", "utilities", "tenure", "rating", "heating"), "category")
    return pd.read_csv(cases, index_col="id", dtype=choices, true_values=["yes"], false_values=["no"], na_filter=False)


def answers_of(policy: str, frame: pd.DataFrame) -> pd.DataFrame:
    return pd.DataFrame({"snap": snap, "eligibility": eligibility}[policy](Cases(frame)), index=frame.index, copy=False)


def screen(policy: str, cases: Path, answers: Path) -> float:
    """The seconds that it takes, once Python has started."""
    start = time.perf_counter()
    answers_of(policy, read(cases)).to_csv(answers)
    return time.perf_counter() - start
