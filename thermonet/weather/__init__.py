"""Weather: the table that a simulation runs on, and the readers of weather files."""

from thermonet.weather.reader import read_weather
from thermonet.weather.weather import Weather

__all__ = ["Weather", "read_weather"]
