"""Where the sun stands, by pvlib's SPA."""

from functools import lru_cache
from typing import NamedTuple

import numpy as np
import pandas as pd
from pvlib import atmosphere, solarposition, spa

from thermonet.aliases import Floats

_DAY = 86_400.0
_GRID = _DAY / 2
_MOST_REMEMBERED = 40_000  # rows
# pvlib's defaults for refraction: °C, and degrees at the horizon.
_AIR_TEMPERATURE, _HORIZON_REFRACTION = 12.0, 0.5667


class Sun(NamedTuple):
    """Degrees; the zenith angle includes refraction."""

    zenith: Floats
    azimuth: Floats


def sun_position(
    times: pd.DatetimeIndex, latitude: float, longitude: float, altitude: float
) -> Sun:
    """The sun at times with a zone, within 0.01° of SPA.

    Apart from the Earth's steady turn, the sun's place changes slowly. So SPA runs on a grid of
    half days, and declination and hour angle are interpolated, at a thirtieth of the cost.
    """
    seconds = times.as_unit("ns").asi8 / 1e9
    if len(seconds) > _MOST_REMEMBERED:
        return _position(seconds, latitude, longitude, altitude)
    return Sun(
        *(angles.copy() for angles in _remembered(seconds.tobytes(), latitude, longitude, altitude))
    )


@lru_cache(maxsize=8)
def _remembered(seconds: bytes, *site: float) -> Sun:
    """Fits and sweeps ask for the same sun again and again."""
    return _position(np.frombuffer(seconds), *site)


def _position(seconds: Floats, latitude: float, longitude: float, altitude: float) -> Sun:
    cells = np.unique(pd.unique(np.floor(seconds / _GRID)))
    grid = np.union1d(cells, cells + 1) * _GRID
    exact = solarposition.spa_python(
        pd.to_datetime(grid, unit="s", utc=True), latitude, longitude, altitude
    )
    sin_lat, cos_lat = np.sin(np.radians(latitude)), np.cos(np.radians(latitude))
    zenith, azimuth = (np.radians(exact[name].to_numpy()) for name in ("zenith", "azimuth"))
    up, north, east = (
        np.cos(zenith),
        np.sin(zenith) * np.cos(azimuth),
        np.sin(zenith) * np.sin(azimuth),
    )
    lag = np.arctan2(-east, up * cos_lat - north * sin_lat) - _turn(grid)

    sin_declination = np.interp(seconds, grid, up * sin_lat + north * cos_lat)
    cos_declination = np.sqrt(1 - sin_declination**2)
    hour_angle = np.interp(seconds, grid, np.unwrap(lag)) + _turn(seconds)
    meridian = cos_declination * np.cos(hour_angle)
    up = np.clip(sin_declination * sin_lat + meridian * cos_lat, -1, 1)
    north = sin_declination * cos_lat - meridian * sin_lat
    east = -cos_declination * np.sin(hour_angle)
    elevation = np.degrees(np.arcsin(up))
    with np.errstate(all="ignore"):
        elevation += spa.atmospheric_refraction_correction(
            atmosphere.alt2pres(altitude) / 100, _AIR_TEMPERATURE, elevation, _HORIZON_REFRACTION
        )
    return Sun(90 - elevation, np.degrees(np.arctan2(-east, -north)) + 180)


def _turn(seconds: Floats) -> Floats:
    days = seconds / _DAY
    return 2 * np.pi * (days - np.floor(days))
