"""A compiled rule base."""

from __future__ import annotations

import os
from collections.abc import Iterable, Mapping
from datetime import date
from decimal import Decimal
from typing import Any, Literal, TypeVar, overload

from . import _core, _frames
from ._results import Facts, Result, Value, count, exact_json, names, refusal, result_of, search_limits
from ._session import Session

Frame = TypeVar("Frame")
Number = int | float | Decimal
Names = str | Iterable[str]
Path = str | os.PathLike[str]


def _restored(files: list[tuple[bytes, str]]) -> Base:
    return Base(_core.from_texts(files))


def _program_of(base: Base) -> _core.Program:
    if not isinstance(base, Base):
        raise refusal(f"a {type(base).__name__} is no base", "make one with Base.from_file")
    return base._core


def _path(path: Path | bytes) -> bytes:
    if not isinstance(path, (str, bytes, os.PathLike)):
        raise refusal(f"a {type(path).__name__} is no path", "give a str or a Path")
    return os.fsencode(path)


def _codes(allow: str | Iterable[str]) -> list[str]:
    return names([code.strip() for code in allow.split(",")] if isinstance(allow, str) else allow)


def _choice(name: str, value: str | None, *words: str) -> int:
    if value not in (None, *words):
        raise refusal(f"`{name}` cannot be {value!r}", f"give {' or '.join(words)}")
    return (None, *words).index(value)


class Base:
    """A rule base, made by `from_file` or `from_text`. It never changes, threads may share it, and it pickles."""

    def __init__(self, program: _core.Program) -> None:
        if not isinstance(program, _core.Program):
            raise refusal("a Base is not made this way", "call Base.from_file or Base.from_text")
        self._core = program

    @staticmethod
    def from_file(path: Path, *, encoding: str = "", allow: str | Iterable[str] = ()) -> Base:
        """`encoding` is only needed for one that is not UTF-8, UTF-16 or Windows-1252.

        Each likely slip is a `RuleWarning`, unless `allow` has its code.
        """
        base = Base(_core.from_file(_path(path), encoding))
        base._core.warn(_codes(allow))
        return base

    @staticmethod
    def from_text(rules: str, name: Path = "<text>", *, allow: str | Iterable[str] = ()) -> Base:
        """Errors and warnings cite `name`, and included files are looked for beside it."""
        base = _restored([(_path(name), rules)])
        base._core.warn(_codes(allow))
        return base

    @property
    def goals(self) -> list[str]:
        """The names that `run` and `batch` answer."""
        return list(self._core.describe()["goals"])

    @property
    def inputs(self) -> list[str]:
        """The names that a case gives, without those about the members of a list."""
        return list(self._core.describe()["inputs"])

    @property
    def digest(self) -> str:
        """Tells this version from any other. It covers the includes and the tables."""
        return self._core.digest()

    @property
    def warnings(self) -> list[str]:
        """What looks like a slip in the rules."""
        return self._core.warnings()

    def run(self, facts: Facts | None = None, *, closed_world: bool = False, all: bool = False) -> dict[str, Value]:
        """The goals' values for one case, or with `all` those of every name. In a closed world, unknown counts as no."""
        return self._core.run(facts, bool(closed_world), bool(all))

    def decide(self, facts: Mapping[Any, Any], *, closed_world: bool = False, ignore_unknown: bool = False,
               inputs_only: bool = False) -> dict[str, Any]:
        """The JSON document of `run`, with `values`, `records` and `digest`.

        `ignore_unknown` passes over the keys that the base lacks, and lists them under `ignored`. `inputs_only` refuses
        facts about names that rules conclude.
        """
        return exact_json(self._core.decide(facts, bool(closed_world), bool(ignore_unknown), bool(inputs_only)))

    def schema(self) -> dict[str, Any]:
        """Its inputs and goals, as OpenAPI."""
        return exact_json(self._core.schema())

    def session(self, facts: Facts | None = None, *, closed_world: bool = False) -> Session:
        """A case to interview, change and explain."""
        return Session(self, facts, closed_world)

    @overload
    def batch(self, frame: Frame, *, members: None = None, **options: Any) -> Frame: ...

    @overload
    def batch(self, frame: Any, *, members: Mapping[str, Any], on: str | Mapping[str, str],
              **options: Any) -> _frames.Population: ...

    def batch(self, frame: Any, *, members: Mapping[str, Any] | None = None,  # type: ignore[misc]
              on: str | Mapping[str, str] | None = None, goals: Names = (), all: bool = False, keep: Names = (),
              given: Facts | None = None, closed_world: bool = False, threads: int | None = None,
              decimal: Literal["point", "comma"] | None = None, dates: Literal["dmy", "mdy"] | None = None,
              numbers: Literal["decimal", "float", "text"] = "decimal", places: int | None = None) -> Any:
        """A frame of the same kind, with a row for each of `frame`'s and a column for each goal and for `problem`.

        It takes pandas, Polars, and all else that offers an Arrow stream. `given` holds in each row that does not differ.
        `members` has a frame for each list, joined by the column `on`; the result is then a `Population`.
        `goals` or `all` choose other names to answer, and `keep` copies columns such as an id.
        `decimal` and `dates` say how to read text such as 40,000 and 01/04/2024. Numbers come back as exact decimals,
        or rounded to `places`, or as floats or texts.
        """
        if places is not None and (type(places) is not int or not 0 <= places <= 30):
            raise refusal(f"`places` cannot be {places!r}", "give a whole number from 0 to 30")
        if places is not None and numbers != "decimal":
            raise refusal("only decimals have `places`", "leave out `places` or `numbers`")
        program = _core.with_goals(self._core, names(goals), bool(all))
        stream, lists = _frames.streams_of(program, frame, {} if members is None else members, on, [])
        kept = names(keep)
        for name in kept:
            if not any(name in _frames.columns_of(each) for each in (frame, *(members or {}).values())):
                raise refusal(f"there is no column `{name}` to keep", "name columns of the frames that you give")
        answers = _core.batch(program, stream, lists, given, bool(closed_world),
                              0 if threads is None else count("threads", threads, 256),
                              _choice("decimal", decimal, "point", "comma"), _choice("dates", dates, "dmy", "mdy"),
                              _choice("numbers", numbers or "decimal", "decimal", "float", "text") - 1, places)
        answers.warn()
        cases = _frames.with_kept(frame, _frames.like(frame, answers), kept)
        if members is None:
            return cases
        return _frames.Population(cases, {name: _frames.with_kept(own, _frames.like(own, answers.of_members(place)), kept)
                                          for place, (name, own) in enumerate(members.items())})

    def inputs_among(self, columns: Iterable[str], *, of: str = "") -> list[str]:
        """Those of a frame's columns that `batch` would read. `of` names the list, if it is a frame of members."""
        headers = names(columns)
        return [headers[place] for place in _core.inputs_among(self._core, headers, of)]

    def check(self, *, allow: Names = (), effort: int = 1, time_limit: float | None = None, members: int = 3) -> Result:
        """Contradictions, gaps and dead rules. `allow` has the codes of findings to leave out."""
        return result_of(self._core.check(names(allow), search_limits(effort, time_limit, members)))

    def diff(self, new: Base, cases: Any = None, *, members: int | Mapping[str, Any] = 3,
             on: str | Mapping[str, str] | None = None, weights: str = "", by: str = "", given: Facts | None = None,
             effort: int = 1, time_limit: float | None = None) -> Result:
        """How the answers of `new` differ: over all cases, or over those in a frame or a file. `ok` if they do not.

        With a frame, `members` and `on` are as for `batch`, and `weights` and `by` name columns of the cases.
        """
        both = [self._core, _program_of(new)]
        if cases is not None and not isinstance(cases, (str, bytes, os.PathLike)):
            stream, lists = _frames.streams_of(self._core, cases, {} if isinstance(members, int) else members, on, [weights, by])
            return result_of(_core.diff_frames(both, given, stream, lists, weights or "", by or ""))
        if weights or by or not isinstance(members, int):
            raise refusal("`weights`, `by` and frames of members need a frame of cases", "give one as `cases`")
        if cases is None:
            return result_of(_core.diff(both, given, search_limits(effort, time_limit, members)))
        return result_of(_core.diff_table(both, given, _path(cases)))

    def sweep(self, name: str, start: Number | date | str, stop: Number | date | str, step: Number | None = None, *,
              given: Facts | None = None, against: Base | None = None, goals: Names = (), effort: int = 1,
              time_limit: float | None = None) -> Result:
        """Each goal as one number or date varies, and exactly where it jumps. The HTML is a chart."""
        bases = [self._core] if against is None else [self._core, _program_of(against)]
        return result_of(_core.sweep(bases, given, name, start, stop, step, names(goals), search_limits(effort, time_limit)))

    def verify(self, proof: Result | str) -> Result:
        """Checks each step of a proof from `Session.how`, or of its JSON. `ok` if it holds."""
        return result_of(self._core.verify(proof.json if isinstance(proof, Result) else proof))

    def __reduce__(self) -> tuple[Any, ...]:
        return _restored, (self._core.texts(),)

    def __repr__(self) -> str:
        parts = self._core.describe()
        goals = ", ".join(parts["goals"][:5] + ["…"] * (len(parts["goals"]) > 5))
        return f"<hornbook.Base {parts['name']!r}, inputs: {len(parts['inputs'])}, goals: {goals or 'none'}>"
