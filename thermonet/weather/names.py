"""Matching a file's column headers to thermonet's names."""

import re
from collections.abc import Mapping, Sequence

from thermonet.errors import ThermonetError, brief, unknown
from thermonet.weather.quantities import QUANTITIES

TIME_NAMES = ("time", "date")

# Only spellings with one meaning: a bare "temperature" could be the air's or the module's.
_OTHER_SPELLINGS = {
    "time": ("timestamp", "datetime", "time_utc", "timestamp_utc", "datetime_utc"),
    "temp_air": ("air_temperature", "air_temp", "ambient_temperature", "t_amb"),
    "temp_dew": ("dew_point",),
    "relative_humidity": ("rh",),
    "poa_global": ("poa",),
    "longwave_down": ("ghi_infrared",),
    "pressure": ("atmospheric_pressure",),
}
_NAME_AND_UNIT = re.compile(r"([^(\[]+)[(\[]([^()\[\]]*)[)\]]")


def squeezed(header: str) -> str:
    """A header without its letter case, spaces or punctuation."""
    return re.sub(r"[\W_]", "", header).lower()


_BY_SPELLING = {
    squeezed(spelling): name
    for name in (*TIME_NAMES, *QUANTITIES)
    for spelling in (name, *_OTHER_SPELLINGS.get(name, ()))
}


def split_unit(header: str) -> tuple[str, str]:
    """'GHI (W/m²)' gives ('GHI', 'W/m²'). The unit is empty if the header states none."""
    match = _NAME_AND_UNIT.fullmatch(header)
    return (match[1].strip(), match[2].strip()) if match else (header, "")


def known_name(header: str) -> str | None:
    """thermonet's name for a header, if the header is a usual spelling of one."""
    return _BY_SPELLING.get(squeezed(split_unit(header)[0]))


def assign_names(
    headers: Sequence[str], usual: Mapping[int, str], requested: Mapping[str, str]
) -> dict[str, int]:
    """Each name's column: the format's `usual` names, less those that `requested` overrides.

    `requested` maps headers to names, as in `DataFrame.rename`.
    """
    chosen = {_position(headers, header, name): name for header, name in requested.items()}
    names = {c: name for c, name in usual.items() if name not in chosen.values()} | chosen
    columns: dict[str, int] = {}
    for column, name in sorted(names.items()):
        if name in columns:
            first, second = headers[columns[name]], headers[column]
            cure = "Rename one in the file" if first == second else "Choose one with `columns`"
            raise ThermonetError(
                f"The columns {brief(first)} and {brief(second)} both stand for {name}. {cure}."
            )
        columns[name] = column
    return columns


def _position(headers: Sequence[str], header: str, name: str) -> int:
    for candidates in (headers, [split_unit(candidate)[0] for candidate in headers]):
        if candidates.count(header) > 1:
            raise ThermonetError(f"More than one column is named {brief(header)}. Rename one.")
        if header in candidates:
            return candidates.index(header)
    if name in headers:
        raise ThermonetError(
            f"`columns` maps the file's names to thermonet's: write {{{name!r}: {header!r}}}."
        )
    raise unknown("column", header, headers)
