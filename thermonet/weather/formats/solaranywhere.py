"""SolarAnywhere's own CSV: a site line, a header line, then means in local standard time."""

import re

from thermonet.weather.formats.dates import one_calendar, ordered_stamps
from thermonet.weather.formats.sheet import Sheet, find_row, header_cells, words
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


def recognises(source: Source, options: Options) -> bool:
    return _header_row(source) is not None


def read(source: Source, options: Options) -> Reading:
    header_row = _header_row(source)
    assert header_row is not None
    keys = [squeezed(header) for header in header_cells(source, header_row)]
    clock = next((keys.index(key) for key in _CLOCKS if key in keys), 0)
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
    if keys[clock].endswith("gmt"):
        reading.utc_offset = 0.0
    return reading


def _header_row(source: Source) -> int | None:
    return find_row(source, lambda cells: {*_CLOCKS} & {*cells})
