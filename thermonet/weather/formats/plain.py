"""A plain table: a header row, a time column (or a date and a time column), and any others."""

import re

import pandas as pd

from thermonet.errors import brief, counted
from thermonet.weather.names import TIME_NAMES, assign_names, known_name, split_unit
from thermonet.weather.quantities import QUANTITIES
from thermonet.weather.source import Options, Reading, Source
from thermonet.weather.stamps import read_stamps
from thermonet.weather.table import read_table
from thermonet.weather.units import is_unit
from thermonet.weather.zones import offset_hours

_LONGEST_HEADER = 100_000
_STARTS_WITH_DATE = re.compile(r"\d{1,4}[-/. ]\w{1,9}[-/. ]\d|[A-Za-z]{3,9} \d\d?,? \d{4}|\d{8}$")
_ZONE_IN_HEADER = re.compile(r"(?<![a-z])(?:UTC|GMT)(?:\s*[-+][\d:]+)?(?![a-z])", re.IGNORECASE)


def recognises(source: Source, options: Options) -> bool:
    return _header_row(source, options) is not None


def read(source: Source, options: Options) -> Reading:
    header_row = _header_row(source, options)
    assert header_row is not None
    delimiter = source.delimiter(header_row)
    headers = source.cells(header_row, delimiter)
    while not headers[-1]:
        headers.pop()
    usual = {c: known_name(header) or header for c, header in enumerate(headers) if header}
    columns = assign_names(headers, usual, options.columns)
    date, clock = _take_time_columns(columns)
    first_row, units = _units(source, header_row, delimiter, headers)
    table = read_table(source, first_row, delimiter, width=len(headers), text=(date, clock))

    frame = table.cells[list(columns.values())].set_axis(list(columns), axis="columns")
    frame.index = read_stamps(table, date, clock, options.day_first)
    reading = Reading(
        frame,
        headers={name: headers[column] for name, column in columns.items()},
        units={n: units[c] for n, c in columns.items() if n in QUANTITIES and units[c]},
    )
    if zone := _ZONE_IN_HEADER.search(f"{headers[clock]} {units[clock]}"):
        reading.utc_offset = offset_hours(zone[0])
    if titles := sum(any(source.cells(row, delimiter)) for row in range(header_row)):
        reading.notes.append(f"Skipped {counted(titles, 'line')} above the table's header.")
    if others := [brief(name) for name in columns if name not in QUANTITIES]:
        reading.notes.append(
            "Columns that only a template can use, unless `columns` renames them: "
            f"{', '.join(others[:12])}{', ...' if len(others) > 12 else '.'}"
        )
    if _is_newest_first(frame.index):
        reading.frame = frame.iloc[::-1]
        reading.notes.append("The rows ran from newest to oldest, and were reversed.")
    return reading


def _header_row(source: Source, options: Options) -> int | None:
    """Of the lines above the data, the one that names the most known columns; the last if tied."""
    scores: dict[int, int] = {}
    for row in source.head:
        if len(source.lines[row]) > _LONGEST_HEADER:
            return None
        cells = source.cells(row, source.delimiter(row))
        if len(cells) < 2 or not any(cells):
            continue
        if not any(_STARTS_WITH_DATE.match(cell) for cell in cells):
            scores[row] = sum(_is_named(cell, options) for cell in cells)
        elif scores:
            best = max(reversed(scores), key=scores.__getitem__)
            if scores[best] > 1 or _STARTS_WITH_DATE.match(cells[0]):
                return best
    # No dates were seen. A clear header still earns an exact message about its first row.
    best = max(scores, key=scores.__getitem__, default=0)
    return best if scores.get(best, 0) > 1 else None


def _is_named(header: str, options: Options) -> bool:
    requested = header in options.columns or split_unit(header)[0] in options.columns
    return requested or known_name(header) is not None


def _take_time_columns(columns: dict[str, int]) -> tuple[int, int]:
    """Remove and return the columns of the date and the time of day, which may be the same."""
    named = {name: columns.pop(name) for name in TIME_NAMES if name in columns}
    if named:
        return named.get("date", min(named.values())), named.get("time", min(named.values()))
    # The first column, whatever its name: pandas writes an index without one.
    for name in [name for name, column in columns.items() if column == 0]:
        del columns[name]
    return 0, 0


def _units(
    source: Source, header_row: int, delimiter: str, headers: list[str]
) -> tuple[int, list[str]]:
    """The first row of data, and each column's unit from its header or a row of units below."""
    units = [split_unit(header)[1] for header in headers]
    below = header_row + 1
    cells = source.cells(below, delimiter) if below < len(source.lines) else []
    cells = [cell.strip("()[]") for cell in cells]
    if any(is_unit(cell) for cell in cells) and not any(cell[:1].isdigit() for cell in cells):
        cells += [""] * len(units)
        return below + 1, [unit or cell for unit, cell in zip(units, cells, strict=False)]
    return below, units


def _is_newest_first(index: pd.DatetimeIndex) -> bool:
    # Not every step need fall: a clock change repeats an hour.
    falls, rises = (index[1:] < index[:-1]).sum(), (index[1:] > index[:-1]).sum()
    return bool(falls > rises)
