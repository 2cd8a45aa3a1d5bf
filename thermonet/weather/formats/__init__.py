"""The file formats that `read_weather` knows. A new one is a module and a row in `FORMATS`."""

from collections.abc import Callable
from dataclasses import dataclass

from thermonet.weather.formats import (
    epw,
    era5,
    plain,
    pvgis,
    pvsyst,
    sam,
    solaranywhere,
    solargis,
    solcast,
    surfrad,
    tmy2,
    tmy3,
    toa5,
)
from thermonet.weather.source import Options, Reading, Source


@dataclass(frozen=True)
class Format:
    """A format's name, its test of a file's content, and its reader."""

    name: str
    recognises: Callable[[Source, Options], bool]
    read: Callable[[Source, Options], Reading]


# The first format that recognises a file reads it, so the most general comes last.
FORMATS = (
    Format("EPW", epw.recognises, epw.read),
    Format("TMY3", tmy3.recognises, tmy3.read),
    Format("PVGIS", pvgis.recognises, pvgis.read),
    Format("Campbell TOA5", toa5.recognises, toa5.read),
    Format("TMY2", tmy2.recognises, tmy2.read),
    Format("SURFRAD", surfrad.recognises, surfrad.read),
    Format("NSRDB or SAM CSV", sam.recognises, sam.read),
    Format("SolarAnywhere", solaranywhere.recognises, solaranywhere.read),
    Format("Solargis", solargis.recognises, solargis.read),
    Format("Solcast", solcast.recognises, solcast.read),
    Format("PVsyst", pvsyst.recognises, pvsyst.read),
    Format("ERA5 CSV", era5.recognises, era5.read),
    Format("a CSV table with a header row and a time column", plain.recognises, plain.read),
)
