"""One case whose facts change."""

from __future__ import annotations

from collections.abc import Iterable
from typing import TYPE_CHECKING, Any

from . import _core
from ._results import Facts, Question, Result, Value, count, exact_json, names, result_of, search_limits

if TYPE_CHECKING:
    from ._base import Base


class Session:
    """One case, made by `Base.session`. It keeps its base alive. A copy or a pickle is a case of its own."""

    __iter__ = None  # Else Python would try `session[0]`, `session[1]` and so on.

    def __init__(self, base: Base, facts: Facts | None = None, closed_world: bool = False) -> None:
        self._core = _core.Session(base._core, facts, bool(closed_world))
        self._base = base
        self._closed_world = closed_world

    def give(self, facts: Facts) -> None:
        """Replaces what was known of these names. None says "I don't know". A `Conflict` changes nothing."""
        self._core.give(facts)

    def retract(self, *names: str) -> None:
        """Takes back what was said of the names, and all that followed from it."""
        self._core.retract(list(names))

    def __getitem__(self, name: str) -> Value:
        """The name's value, or None while it is unknown. `x = v` and `not x` are True or False."""
        return self._core.value(name)

    def values(self, *, all: bool = False) -> dict[str, Value]:
        """The goals' values, or with `all` those of every name."""
        return self._core.values(bool(all))

    def certainty(self, name: str) -> float:
        """From -1 for false to 1 for true. With no evidence it is 0."""
        return self._core.certainty(name)

    @property
    def facts(self) -> dict[str, Any]:
        """What has been given, in a form that `Base.session` takes back."""
        return exact_json(self._core.facts())

    def next_question(self) -> Question | None:
        """None when no answer could settle another goal."""
        parts = self._core.next_question()
        return None if parts is None else Question(*parts)

    def how(self, name: str | None = None) -> Result:
        """The proof of the name's value, or of every decided goal."""
        return result_of(self._core.explain(False, name))

    def why_not(self, name: str) -> Result:
        """What stops each rule for the name."""
        return result_of(self._core.explain(True, name))

    def need(self, condition: str, *, keep: str | Iterable[str] = (), limit: int = 5, effort: int = 1,
             time_limit: float | None = None, members: int = 3) -> Result:
        """The fewest changes that make a name, or a condition such as `tax <= 5000`, hold. `keep` names may not change."""
        return result_of(self._core.need(condition, names(keep), count("limit", limit),
                                         search_limits(effort, time_limit, members)))

    def report(self, *, instead: bool = True) -> Result:
        """The letter for the person whom the case is about. Without `instead`, it does not search for what would help."""
        return result_of(self._core.report(bool(instead)))

    def __reduce__(self) -> tuple[Any, ...]:
        return Session, (self._base, self.facts, self._closed_world)

    def __repr__(self) -> str:
        facts = len(self.facts)
        return f"<hornbook.Session with {facts} fact{'' if facts == 1 else 's'}>"
