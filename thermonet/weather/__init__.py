"""Weather: the table that a simulation runs on, and the readers of weather files."""

from thermonet.weather.weather import Weather

__all__ = ["Weather"]
