"""Tables as files. Text stays text: a spreadsheet finds no formula in them."""

import json
import math
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import pandas as pd

from thermonet.files import PathLike, output_path, replacing

_FORMULA_MARKS = ("=", "+", "-", "@")


def table_path(path: PathLike) -> Path:
    """`path`, if a table can be written in the format that it names."""
    return output_path(path, "a table", (".csv", ".json"))


def write_table(
    frame: pd.DataFrame, path: PathLike, about: Mapping[str, Any] | None = None
) -> None:
    """Replace a CSV or JSON file. JSON holds `about`, and under "data" one list a column."""
    file = table_path(path)
    table = frame if isinstance(frame.index, pd.RangeIndex) else frame.reset_index()
    for name, column in table.items():
        if column.dtype.kind == "M":
            table = table.assign(**{str(name): column.astype(str).str.replace(" ", "T")})
    with replacing(file) as draft:
        if file.suffix.lower() == ".json":
            data = {str(name): column.tolist() for name, column in table.items()}
            draft.write_text(
                to_json({**(about or {}), "data": data}, indent=None), encoding="utf-8"
            )
        else:
            texts = {name: c.map(_inert) for name, c in table.items() if c.dtype.kind not in "fiub"}
            safe = pd.DataFrame({**dict(table.items()), **texts}).rename(columns=_inert)
            safe.to_csv(draft, index=False, float_format="%.10g", lineterminator="\n")


def to_json(data: Any, indent: int | None = 2) -> str:
    """Strict JSON, in which a missing number is null."""
    return json.dumps(_finite(data), indent=indent, allow_nan=False, default=str)


def _finite(data: Any) -> Any:
    if isinstance(data, Mapping):
        return {str(key): _finite(value) for key, value in data.items()}
    if isinstance(data, list | tuple):
        return [_finite(value) for value in data]
    return None if isinstance(data, float) and not math.isfinite(data) else data


def _inert(cell: Any) -> Any:
    risky = isinstance(cell, str) and (
        cell.lstrip().startswith(_FORMULA_MARKS) or cell[:1] in ("\t", "\r")
    )
    return f"'{cell}" if risky else cell
