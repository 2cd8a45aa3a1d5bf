"""SolarAnywhere's own CSV: a site line, a header line, then means in local standard time."""

import re

from thermonet.weather.formats.dates import one_calendar, ordered_stamps
from thermonet.weather.formats.sheet import Sheet, column_of, find_row, words
from thermonet.weather.formats.site import read_site
from thermonet.weather.names import squeezed
from thermonet.weather.source import Options, Reading, Source
from thermonet.weather.weather import Label

_NAMES = {
    "globalhorizontalirradianceghiwm2": "ghi",
    "directnormalirradiancedniwm2": "dni",
    "diffusehorizontalirradiancedifwm2": "dhi",
    "diffusehorizontalirradiancedhiwm2": "dhi",
    "ambienttemperaturedegc": "temp_air",
    "windspeedms": "wind_speed",
    "winddirectiondegrees": "wind_direction",
    "relativehumidity": "relative_humidity",
    "albedo": "albedo",
}
_CLOCKS = ("observationtimelst", "observationtimegmt")
_AVERAGING = re.compile(r"averagingmethod(end|begin|start|middle|cent)")
_LABELS: dict[str, Label] = {"end": "end", "middle": "center", "cent": "center"}
_SITE_CELLS = 7


def find(source: Source, options: Options) -> int | None:
    """The row of the header."""
    return find_row(source, lambda cells: {*_CLOCKS} & {*cells})


def read(source: Source, options: Options, header_row: int) -> Reading:
    clock = column_of(source, header_row, *_CLOCKS) or 0
    sheet = Sheet.read(source, options, header_row, _NAMES, text=(clock,))
    index = ordered_stamps(sheet.table, (clock, clock), False, options, sheet.notes)
    method = _AVERAGING.search(squeezed("".join(source.lines[:header_row])))
    if not method:
        sheet.notes.append("The file names no averaging method, so stamps end their intervals.")
    label = _LABELS.get(method[1], "start") if method else "end"
    reading = sheet.reading(one_calendar(sheet.table, index, sheet.notes), label)
    reading.wind_height = 10.0
    if header_row:
        site_row = max(range(header_row), key=lambda row: sum(map(bool, words(source, row))))
        order = ("utc_offset", "latitude", "longitude", "altitude")
        read_site(source, site_row, source.delimiter(header_row), _SITE_CELLS, order, reading)
    if squeezed(sheet.headers[clock]).endswith("gmt"):
        reading.utc_offset = 0.0
    return reading
