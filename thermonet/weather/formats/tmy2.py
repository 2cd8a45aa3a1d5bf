"""NREL's TMY2: a site line, then hourly means in fixed columns, stamped at their hour's end."""

import re

import pandas as pd

from thermonet.errors import ThermonetError
from thermonet.weather.formats.dates import date_parts, whole_numbers
from thermonet.weather.formats.sheet import Sheet
from thermonet.weather.formats.site import set_site
from thermonet.weather.source import Options, Reading, Source
from thermonet.weather.table import Table
from thermonet.weather.typical_year import rising_index

_SITE = re.compile(
    r"\s([-+]?\d\d?)\s+([NS])\s*(\d\d?)\s+(\d\d?)\s+([EW])\s*(\d{1,3})\s+(\d\d?)\s+(-?\d+)(?!\S)",
    re.ASCII | re.IGNORECASE,
)
_WIDTH = 142
# The first and last character of each field, from 1 as in the manual.
_CLOCK = {"year": (2, 3), "month": (4, 5), "day": (6, 7), "hour": (8, 9)}
_FIELDS = {
    "ghi": (18, 21),
    "dni": (24, 27),
    "dhi": (30, 33),
    "total_sky_cover": (60, 61),
    "opaque_sky_cover": (64, 65),
    "temp_air": (68, 71),
    "temp_dew": (74, 77),
    "relative_humidity": (80, 82),
    "pressure": (85, 88),
    "wind_direction": (91, 93),
    "wind_speed": (96, 98),
    "precipitable_water": (124, 126),
}
_IN_TENTHS = ("temp_air", "temp_dew", "wind_speed")


def find(source: Source, options: Options) -> tuple[int, re.Match[str]] | None:
    """The row of the site, and its parts."""
    return source.first_match(_SITE.search)


def read(source: Source, options: Options, site: tuple[int, re.Match[str]]) -> Reading:
    table = _table(source, site[0] + 1)
    usual = dict(enumerate(_FIELDS, len(_CLOCK)))
    sheet = Sheet.of(table, [*_CLOCK, *_FIELDS], usual, options)
    for column, name in usual.items():
        values = sheet.values(column)
        table.cells[column] = values / 10 if name in _IN_TENTHS else values
    sheet.notes.append("Temperatures and wind speed were converted from tenths.")
    year, month, day = date_parts(table, 0, 1, 2)
    ends = pd.to_timedelta(whole_numbers(table, 3, "an hour", 1, 24), unit="h")
    index = rising_index(table, (year + 1900 + 100 * (year < 50), month, day), ends, sheet.notes)
    reading = sheet.reading(index, "end", {"pressure": "mbar", "precipitable_water": "mm"})
    reading.wind_height = 10.0
    zone, north, lat, lat_minutes, east, lon, lon_minutes, altitude = site[1].groups()
    latitude = (int(lat) + int(lat_minutes) / 60) * (1 if north in "Nn" else -1)
    longitude = (int(lon) + int(lon_minutes) / 60) * (1 if east in "Ee" else -1)
    set_site(
        reading,
        {"utc_offset": zone, "latitude": latitude, "longitude": longitude, "altitude": altitude},
    )
    return reading


def _table(source: Source, first_row: int) -> Table:
    rows = [row for row in range(first_row, len(source.lines)) if source.lines[row].strip()]
    if not rows:
        raise ThermonetError(f"{source.name} has a header but no rows of data.")
    lines = [" " + source.lines[row].strip() for row in rows]  # editors drop the leading space
    for row, line in zip(rows, lines, strict=True):
        if len(line) != _WIDTH:
            raise source.error(
                row, f"A TMY2 row has {_WIDTH} characters, not {len(line)}. Mend or remove it."
            )
    text = pd.Series(lines)
    cells = {}
    for column, (first, last) in enumerate((_CLOCK | _FIELDS).values()):
        cell = text.str[first - 1 : last]
        cells[column] = cell if column < len(_CLOCK) else cell.mask(cell.str.fullmatch("9+"))
    return Table(source, pd.DataFrame(cells), rows)
