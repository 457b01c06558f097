"""examples/households.rules in OpenFisca, with whole arrays in and out."""

from typing import Any

import numpy as np
import pandas as pd
from openfisca_core.entities import build_entity
from openfisca_core.periods import DateUnit
from openfisca_core.simulations import SimulationBuilder
from openfisca_core.taxbenefitsystems import TaxBenefitSystem
from openfisca_core.taxscales import MarginalRateTaxScale
from openfisca_core.variables import Variable

YEAR = "2025"
PERSON = build_entity("person", "persons", "A person", is_person=True)
HOUSEHOLD = build_entity("household", "households", "A household", roles=[{"key": "member", "plural": "members"}])
SCALE = MarginalRateTaxScale()
for threshold, rate in ((0, 0), (12_000, 0.2), (50_000, 0.4), (125_000, 0.45)):
    SCALE.add_bracket(threshold, rate)


def income(person: Any, period: Any) -> Any:
    return person("salary", period) + person("pension", period)


def tax(person: Any, period: Any) -> Any:
    return np.round(SCALE.calc(person("income", period)), 2)


def net_income(household: Any, period: Any) -> Any:
    return household.sum(household.members("income", period) - household.members("tax", period))


def benefit(household: Any, period: Any) -> Any:
    children = household.sum(household.members("age", period) < 18)
    needs = 4400 * (household.nb_persons() - children) + 3200 * children + np.minimum(household("rent", period), 9000)
    return (household("savings", period) <= 16_000) * np.round(np.maximum(0, needs - 0.55 * household("net_income", period)), 2)


def disposable_income(household: Any, period: Any) -> Any:
    return household("net_income", period) + household("benefit", period)


def country() -> Any:
    system = TaxBenefitSystem([PERSON, HOUSEHOLD])
    for entity, names in ((PERSON, "age salary pension income tax"),
                          (HOUSEHOLD, "rent savings net_income benefit disposable_income")):
        for name in names.split():
            parts = {"value_type": int if name == "age" else float, "entity": entity, "definition_period": DateUnit.YEAR}
            system.add_variable(type(name, (Variable,), parts | ({"formula": globals()[name]} if name in globals() else {})))
    return system


def answers_of(system: Any, households: pd.DataFrame, people: pd.DataFrame) -> tuple[pd.DataFrame, pd.DataFrame]:
    builder = SimulationBuilder()
    builder.create_entities(system)
    builder.declare_person_entity("person", people.index.to_numpy())
    group = builder.declare_entity("household", households["household_id"].to_numpy())
    builder.join_with_persons(group, people["household_id"].to_numpy(), np.zeros(len(people), dtype=int))
    simulation = builder.build(system)
    for frame in (households, people):
        for name in frame.columns.drop("household_id"):
            simulation.set_input(name, YEAR, frame[name].to_numpy())
    return (pd.DataFrame({name: simulation.calculate(name, YEAR) for name in ("benefit", "disposable_income")}),
            pd.DataFrame({"tax": simulation.calculate("tax", YEAR)}))
