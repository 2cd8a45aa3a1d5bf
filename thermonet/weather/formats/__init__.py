"""The file formats that `read_weather` knows. A new one is a module and a row in `FORMATS`."""

from collections.abc import Callable
from dataclasses import dataclass

from thermonet.weather.formats import epw, plain, tmy3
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
    Format("a CSV table with a header row and a time column", plain.recognises, plain.read),
)
