"""Numbers with units, such as "80 mm". Inside, all is SI but for °C and degrees of angle."""

import math
import re

from thermonet.errors import ThermonetError, unknown
from thermonet.physics.constants import ZERO_CELSIUS

NUMBER = r"(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?"

# For each unit used inside, its accepted spellings and what one of each is worth.
_FACTORS: dict[str, dict[str, float]] = {
    "": {"%": 0.01},
    "m": {"m": 1, "cm": 1e-2, "mm": 1e-3, "µm": 1e-6, "um": 1e-6, "in": 0.0254, "ft": 0.3048},
    "m²": {"m²": 1, "cm²": 1e-4, "ft²": 0.3048**2},
    "deg": {"deg": 1, "°": 1, "degrees": 1, "rad": 180 / math.pi},
    "°C": {"°C": 1, "degC": 1, "C": 1, "K": 1, "°F": 5 / 9, "degF": 5 / 9},
    "K": {"K": 1},
    "1/K": {"1/K": 1, "/K": 1, "1/°C": 1, "%/K": 0.01, "%/°C": 0.01, "%/C": 0.01},
    "s": {"s": 1, "min": 60, "h": 3600},
    "m/s": {"m/s": 1, "km/h": 1 / 3.6, "mph": 0.44704, "kn": 1852 / 3600},
    "Pa": {"Pa": 1, "hPa": 100, "mbar": 100, "kPa": 1e3, "bar": 1e5},
    "kg/s": {"kg/s": 1, "g/s": 1e-3, "kg/min": 1 / 60, "kg/h": 1 / 3600},
    "kg/m²": {"kg/m²": 1},
    "kg/m³": {"kg/m³": 1, "g/cm³": 1e3},
    "W": {"W": 1, "kW": 1e3},
    "W/m²": {"W/m²": 1, "kW/m²": 1e3},
    "W/mK": {"W/mK": 1},
    "W/m²K": {"W/m²K": 1},
    "m²K/W": {"m²K/W": 1},
    "J/kgK": {"J/kgK": 1, "kJ/kgK": 1e3},
    "J/m²K": {"J/m²K": 1, "kJ/m²K": 1e3, "Wh/m²K": 3600},
}
_CELSIUS_AT_ZERO = {"K": -ZERO_CELSIUS, "°F": -160 / 9, "degF": -160 / 9}
_QUANTITY = re.compile(rf"\s*([-+]?(?>{NUMBER}))\s*(\S.*?)?\s*", re.DOTALL)
_LOOKS_LIKE_UNIT = re.compile(r"[^\W\d_][\w/°]*|[°%][\w/°]*")

INLINE_UNITS = {**_FACTORS["m"], **_FACTORS["deg"], **_FACTORS[""]}
"""The units that may follow a number inside a formula."""


def _plain(unit: str) -> str:
    """One spelling for W/m²K, W/(m^2 K) and W/m2/K."""
    unit = unit.translate(str.maketrans("²³μº", "23µ°", "^()·* \xa0"))
    above, slash, below = unit.partition("/")
    return above + slash + below.replace("/", "")


_PLAIN_FACTORS = {
    inside: {_plain(unit): factor for unit, factor in spellings.items()}
    for inside, spellings in _FACTORS.items()
}


def inside_unit(unit: str) -> str | None:
    """The unit that `unit` is converted to; None if it is not known."""
    matches = [inside for inside, factors in _PLAIN_FACTORS.items() if _plain(unit) in factors]
    return matches[0] if matches else None


def split(text: str) -> tuple[float, str] | None:
    """The number and the unit of a quantity; None if `text` is anything else."""
    match = _QUANTITY.fullmatch(text)
    if match is None:
        return None
    unit = match[2] or ""
    if unit and inside_unit(unit) is None and not _LOOKS_LIKE_UNIT.fullmatch(unit):
        return None
    return float(match[1]), unit


def conversion(unit: str, inside: str) -> tuple[float, float]:
    """The factor and then the offset that bring a known `unit` to `inside`."""
    offset = _CELSIUS_AT_ZERO.get(_plain(unit), 0.0) if inside == "°C" else 0.0
    return _PLAIN_FACTORS[inside][_plain(unit)], offset


def convert(number: float, unit: str, inside: str, what: str) -> float:
    """`number` in `unit`, as a value of `what`, whose own unit is `inside`."""
    if not unit or _plain(unit) == _plain(inside):
        return number
    if _plain(unit) in _PLAIN_FACTORS.get(inside, {}):
        factor, offset = conversion(unit, inside)
        # Rounding makes "18 mm" the very float that 0.018 is.
        return float(f"{number * factor + offset:.15g}")
    if not inside:
        raise ThermonetError(f"{what} is a plain number or a percentage; it has no unit {unit!r}.")
    raise unknown(f"unit for {what}:", unit, _FACTORS.get(inside, [inside]))


def known_units() -> list[str]:
    """Every spelling that can be converted."""
    return [unit for spellings in _FACTORS.values() for unit in spellings]
