"""Frames to Arrow streams and back. A library is only imported once the caller has shown a frame of its kind."""

import sys
from collections.abc import Callable
from importlib import import_module
from typing import Any

from ._results import refusal


def is_a(frame: object, library: str, kind: str) -> bool:
    return isinstance(frame, getattr(sys.modules.get(library), kind, ()))


def pyarrow() -> Any:
    try:
        return import_module("pyarrow")
    except ImportError as error:
        raise refusal("a pandas frame needs pyarrow", "run: pip install pyarrow") from error


def array_of(column: Any) -> Any:
    arrow = pyarrow()
    try:
        # As it is, a float's NaN means unknown, so there is no need to look for those first.
        return arrow.array(column, from_pandas=column.dtype.kind != "f" or not hasattr(column.dtype, "isnative"))
    except (arrow.ArrowException, OverflowError) as error:
        cells = column.astype(object).where(column.notna(), None)
        if any(isinstance(cell, (list, tuple, dict)) for cell in cells):
            raise refusal(f"column `{column.name}` cannot be read: {error}", "give all its cells one shape") from error
        # Cells of mixed kinds are read as they would be in a CSV file.
        return arrow.array([None if cell is None else str(cell) for cell in cells], arrow.large_string())


def stream_of(frame: Any, inputs_among: Callable[[list[str]], list[str]]) -> object:
    if is_a(frame, "pandas", "DataFrame"):
        # Only the inputs are converted, as another column may hold anything.
        headers = [str(header) for header in frame.columns]
        inputs = set(inputs_among(headers))
        arrays = [array_of(frame.iloc[:, place]) if header in inputs else pyarrow().nulls(len(frame))
                  for place, header in enumerate(headers)]
        frame = pyarrow().table(arrays, names=headers)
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
