"""What comes back from a call: values, questions, results and errors."""

from __future__ import annotations

import json
import sys
import warnings
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal
from functools import cached_property
from html import escape
from typing import Any, Literal

from . import _core

Value = bool | int | Decimal | date | str | None
Facts = Mapping[Any, Any] | str


class RuleWarning(UserWarning):
    """Text in rules, facts or a frame that is hardly meant as it is read. `code` names its kind."""

    code = ""


def search_limits(effort: int, time_limit: float | None, members: int = 3) -> tuple[int, float | None, int]:
    if time_limit is not None and (not isinstance(time_limit, (int, float)) or not 0 < time_limit <= 1e8):
        raise refusal(f"`time_limit` cannot be {time_limit!r}", "give the seconds, above 0")
    return count("effort", effort), None if time_limit is None else float(time_limit), count("members", members, 1000)


def warn(text: str, code: str) -> None:
    warning = RuleWarning(text.rstrip("\n"))
    warning.code = code
    level = 1
    while sys._getframe(level - 1).f_back and sys._getframe(level - 1).f_globals.get("__package__") == __package__:
        level += 1
    warnings.warn(warning, stacklevel=level)


@dataclass(frozen=True)
class Question:
    """The next thing to ask. `choices` has a label for each value, and `why` a sentence for each rule up to a goal."""

    name: str
    type: Literal["yes/no", "one of", "number", "date", "text", "list"]
    text: str
    hint: str = field(repr=False)
    choices: dict[Value, str] = field(repr=False, hash=False)
    why: list[str] = field(repr=False, hash=False)


class Result:
    """An explanation, a report or the outcome of a search.

    `text` and `json` are what the command prints, and `ok` is whether it would exit with 0.
    """

    def __init__(self, ok: bool, text: str, json: str, html: Callable[[], str] | str) -> None:
        self.ok = ok
        self.text = text
        self.json = json
        self._html = html

    @cached_property
    def data(self) -> dict[str, Any]:
        """The JSON document, with a Decimal for each number that has a point."""
        return exact_json(self.json)

    @property
    def html(self) -> str:
        """A whole page."""
        if callable(self._html):
            self._html = self._html()
        return self._html or f'<!DOCTYPE html>\n<meta charset="utf-8">\n<style></style><pre>{escape(self.text)}</pre>\n'

    def _repr_html_(self) -> str:
        # The page's style must not reach the notebook around it.
        style, _, body = self.html.partition("<style>")[2].partition("</style>")
        return f"<div><style>@scope {{{style.replace('body {', ':scope {')}}}</style>{body.replace('</html>', '')}</div>"

    def __bool__(self) -> bool:
        return self.ok

    def __repr__(self) -> str:
        return self.text.rstrip("\n")

    def __reduce__(self) -> tuple[Any, ...]:
        return Result, (self.ok, self.text, self.json, self.html)


class Error(Exception):
    """Bad input. Its text and `errors` have every fault. The other attributes are about the first, and may be None."""

    errors: Sequence[dict[str, str]] = ()
    message: str = ""
    hint: str | None = None
    file: str | None = None
    line: int | None = None
    column: int | None = None


class Conflict(Error):
    """The facts contradict each other or the rules."""

    explanation: Result


def exact_json(text: str) -> dict[str, Any]:
    document: dict[str, Any] = json.loads(text, parse_float=Decimal, parse_int=lambda digits: int(Decimal(digits)))
    return document


def result_of(document: _core.Document) -> Result:
    return Result(document.ok, document.text, document.json, document.html)


def error_of(text: str, message: str, hint: str, file: str, line: int, column: int, faults: list[tuple[str, ...]]) -> Error:
    error = Error(text.rstrip("\n"))
    error.errors = [dict(zip(("code", "path", "message", "hint"), each)) for each in faults]
    error.message, error.hint = message, hint or None
    error.file, error.line, error.column = file or None, line or None, column or None
    return error


def refusal(message: str, hint: str) -> Error:
    return error_of(f"{message}; {hint}", message, hint, "", 0, 0, [("bad-input", "", message, hint)])


def conflict_of(document: _core.Document) -> Conflict:
    conflict = Conflict(document.text.rstrip("\n"))
    conflict.explanation = result_of(document)
    conflict.message = conflict.explanation.data["conflict"]["message"]
    return conflict


def count(name: str, number: int, most: int = 1_000_000) -> int:
    if not isinstance(number, int) or not 1 <= number <= most:
        raise refusal(f"`{name}` cannot be {number!r}", f"give a whole number from 1 to {most:,}")
    return int(number)


def names(some: str | Iterable[str]) -> list[str]:
    return [some] if isinstance(some, str) else list(some)
