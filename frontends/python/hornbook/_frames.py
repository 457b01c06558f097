"""Frames to Arrow streams and back. A library is only imported once the caller has shown a frame of its kind."""

import sys
from collections.abc import Callable, Mapping
from contextlib import suppress
from importlib import import_module
from typing import Any, NamedTuple

from . import _core
from ._results import refusal


class Population(NamedTuple):
    """What `Base.batch` gives for cases with members: a frame for the cases, and one for each list."""

    cases: Any
    members: dict[str, Any]


def is_a(frame: object, library: str, kind: str) -> bool:
    return isinstance(frame, getattr(sys.modules.get(library), kind, ()))


def pyarrow() -> Any:
    try:
        return import_module("pyarrow")
    except ImportError as error:
        raise refusal("a pandas frame needs pyarrow", "run: pip install pyarrow") from error


def converted(header: str, column: Any) -> tuple[Any, Any]:
    """The field and the array for a column of pandas."""
    arrow = pyarrow()
    # Left to guess the type of mixed objects, Arrow would read a number among dates as a date.
    if column.dtype != object or sys.modules["pandas"].api.types.infer_dtype(column) in ("string", "boolean", "integer"):
        with suppress(arrow.ArrowException, OverflowError, UnicodeError):
            # A NumPy float's NaN means unknown as it is, so there is no need to look for those first.
            array = arrow.array(column, from_pandas=column.dtype.kind != "f" or not hasattr(column.dtype, "isnative"))
            return arrow.field(header, array.type), array
    array = arrow.array(_core.cells_as_json(column.tolist()), arrow.large_string())
    return arrow.field(header, array.type, metadata={"hornbook": "json"}), array


def table_of(frame: Any, inputs_among: Callable[[list[str]], list[str]]) -> Any:
    """Only the inputs are converted, as another column may hold anything. A level of the index counts as a column."""
    arrow = pyarrow()
    columns = [(str(header), column) for header, column in frame.items()]
    columns += [(name, frame.index.get_level_values(name)) for name in frame.index.names
                if isinstance(name, str) and name not in frame.columns]
    inputs = set(inputs_among([header for header, _ in columns]))
    fields, arrays = zip(*(converted(header, column) if header in inputs
                           else (arrow.field(header, arrow.null()), arrow.nulls(len(frame))) for header, column in columns))
    return arrow.table(list(arrays), schema=arrow.schema(fields))


def stream_of(frame: Any, inputs_among: Callable[[list[str]], list[str]]) -> object:
    if is_a(frame, "pandas", "DataFrame"):
        frame = table_of(frame, inputs_among)
    if is_a(frame, "dask.dataframe", "DataFrame"):
        raise refusal("a Dask frame is read part by part", "write frame.map_partitions(base.batch)")
    if is_a(frame, "polars", "LazyFrame"):
        raise refusal("a LazyFrame has no rows yet", "call its collect() first")
    if not hasattr(frame, "__arrow_c_stream__"):
        raise refusal(f"a {type(frame).__name__} is no frame that can be read",
                      "give a pandas or Polars DataFrame, or anything else with __arrow_c_stream__")
    return frame.__arrow_c_stream__()


def like(frame: Any, answers: object) -> object:
    if is_a(frame, "pandas", "DataFrame"):
        result = pyarrow().table(answers).to_pandas(types_mapper=sys.modules["pandas"].ArrowDtype)
        result.index = frame.index
        return result
    if is_a(frame, "polars", "DataFrame"):
        return sys.modules["polars"].DataFrame(answers)
    if is_a(frame, "pyarrow", "RecordBatchReader"):
        return pyarrow().RecordBatchReader.from_stream(answers)
    if is_a(frame, "pyarrow", "RecordBatch"):
        table = pyarrow().table(answers)
        return pyarrow().record_batch([column.combine_chunks() for column in table.columns], schema=table.schema)
    return pyarrow().table(answers) if is_a(frame, "pyarrow", "Table") else answers


def streams_of(base: _core.Program, frame: Any, members: Mapping[str, Any], on: str | Mapping[str, str] | None,
               also: list[str]) -> tuple[object, list[tuple[str, str, object]]]:
    """The stream of the cases, which has the columns `also` too, and each list with its key and its stream."""
    if not isinstance(members, Mapping):
        raise refusal(f"`members` cannot be a {type(members).__name__}", 'give a dict such as {"person": people}')
    keys = {name: on.get(name) if isinstance(on, Mapping) else on for name in members}
    for name, key in keys.items():
        if not isinstance(key, str):
            raise refusal(f"nothing says whose each `{name}` is", "name the one column that both frames have, with `on`")
    if on is not None and not members:
        raise refusal("`on` joins members to their case", "give `members` too")

    def read_in(name: str) -> Callable[[list[str]], list[str]]:
        return lambda headers: [*(headers[place] for place in _core.inputs_among(base, headers, name)),
                                *map(str, keys.values()), *also]

    lists = [(name, str(keys[name]), stream_of(own, read_in(name))) for name, own in members.items()]
    return stream_of(frame, read_in("")), lists


def columns_of(frame: Any) -> list[str]:
    if is_a(frame, "pandas", "DataFrame") or is_a(frame, "polars", "DataFrame"):
        return list(frame.columns)
    if is_a(frame, "pyarrow", "Table") or is_a(frame, "pyarrow", "RecordBatch"):
        return list(frame.column_names)
    raise refusal(f"a {type(frame).__name__} is read only once, so `keep` cannot copy from it", "make a table of it first")


def with_kept(frame: Any, answers: Any, keep: list[str]) -> Any:
    """The answers, after those of the columns `keep` that the frame has."""
    for name in reversed([name for name in keep if name in columns_of(frame)]):
        if name in columns_of(answers):
            raise refusal(f"the answers have a column `{name}` already", "rename it in the frame, or do not keep it")
        if is_a(frame, "pandas", "DataFrame"):
            answers.insert(0, name, frame[name].array)
        elif is_a(frame, "polars", "DataFrame"):
            answers = answers.insert_column(0, frame[name])
        else:
            answers = answers.add_column(0, name, frame[name])
    return answers
