"""Rules that flag doubtful rows of measured data, after section 4.5 of Neises (2011)."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd

from thermonet.aliases import Flags, Floats
from thermonet.errors import ThermonetError
from thermonet.network.graph import Network
from thermonet.network.rows import MissingInputError
from thermonet.pv.mounting import mount
from thermonet.pv.simulation import as_weather, require_network
from thermonet.pv.sunlight import PARTS
from thermonet.studies.measured import aligned
from thermonet.studies.plane import DAY_ABOVE, Plane
from thermonet.weather import Weather
from thermonet.weather.screening import as_floats

_HORIZONTAL = ("ghi", "dni", "dhi")
_LIGHT = ("poa_global", *_HORIZONTAL)
# Codes that a sensor could also read, and how far from its neighbours a code must stand.
_LIGHT_CODES = (999, 999.9, 999.99), 300.0
_TEMPERATURE_CODES = (-9.9, -9.99, 99, 99.9, 99.99), 10.0
# Equal readings: the fewest rows and hours. Air and wind are often logged coarsely.
_STUCK_AFTER = {"temp_air": (8, 6.0), "wind_speed": (8, 6.0), "temp_module": (4, 1.5)}
_LIGHT_STUCK_AFTER, _CALM_STUCK_AFTER, _CALM_WIND = (4, 0.5), (24, 48.0), 0.5
_BRIGHT, _STRONG = 200.0, 400.0  # W/m²
_THAW = 3.0  # °C; melting snow holds a module near 0
_SNOW_ALBEDO = 0.6
_LOW_SUN = 75.0  # degrees of zenith; beyond it pyranometers' cosine errors grow
_SUN_BIN_DEGREES, _SHADED_DAYS = 5.0, 3
_LOW_POWER, _LOW_LIGHT, _LOW_RISE = 0.8, 0.7, 0.4  # shares of what is usual


@dataclass
class Screening:
    """`flags` has a column for each rule, all False if it could not run; `notes` then say why."""

    flags: pd.DataFrame
    notes: list[str]

    @property
    def counts(self) -> pd.Series:
        """The rows that each rule flags."""
        return self.flags.sum().rename("rows").rename_axis("rule")

    @property
    def sound(self) -> pd.Series:
        """True for the rows that no rule flags."""
        return ~self.flags.any(axis=1).rename("sound")


def screen(
    weather: Weather | pd.DataFrame,
    measured: pd.Series | None = None,
    *,
    power: pd.Series | None = None,
    network: Network | None = None,
) -> Screening:
    """Flag and count doubtful rows. Nothing is changed or deleted.

    Parameters
    ----------
    measured
        The back temperature, °C. Else the weather's `temp_module`.
    power
        DC power of the module or its array, in any unit. Else the weather's `power`.
    network
        Gives the plane's orientation and the module's electrical model.
    """
    if network is not None:
        require_network(network)
    weather = as_weather(weather)
    data = _Data(weather, measured, power, network)
    rules: dict[str, Callable[[_Data], Flags]] = {
        "missing": _missing,
        "stuck": _stuck,
        "snow": _snow,
        "too_cold": _too_cold,
        "shaded": _shaded,
        "irradiance": _irradiance,
        "off_mpp": _off_mpp,
    }
    for name, rule in rules.items():
        data.flags[name] = data.attempt(f"The rule {name}", rule)
    notes = [*weather.notes, *data.notes, *data.plane.notes]
    return Screening(pd.DataFrame(data.flags, weather.data.index), list(dict.fromkeys(notes)))


class _Data:
    """What the rules read. Whatever is lacking raises a MissingInputError that says what."""

    def __init__(
        self,
        weather: Weather,
        measured: pd.Series | None,
        power: pd.Series | None,
        network: Network | None,
    ) -> None:
        frame = weather.data
        self.rows, self.has_network = len(frame), network is not None
        self.plane = Plane(network or mount("glass_backsheet", "rack"), weather)
        self.notes: list[str] = []
        self.flags: dict[str, Flags] = {}
        self.columns = {
            name: as_floats(name, frame[name], self.notes)
            for name in (*_LIGHT, *_STUCK_AFTER, "albedo", "power")
            if name in frame
        }
        if measured is not None:
            self.columns["temp_module"] = aligned(measured, frame.index)
        if power is not None:
            self.columns["power"] = _aligned_power(power, frame.index, self.notes)
        if not self.columns:
            names = ", ".join((*_LIGHT, *_STUCK_AFTER))
            raise ThermonetError(f"There is nothing to screen. Name the columns {names}.")

    def __getitem__(self, name: str) -> Floats:
        if name not in self.columns:
            raise MissingInputError(f"It needs measurements of `{name}`.")
        return self.columns[name]

    def attempt(self, what: str, test: Callable[["_Data"], Flags]) -> Flags:
        """A test's flags; or none, and a note."""
        try:
            with np.errstate(all="ignore"):
                return test(self)
        except MissingInputError as error:
            self.notes.append(f"{what} could not run. {error.message}")
            return np.zeros(self.rows, bool)

    def any_of(self, rule: str, tests: Mapping[str, Callable[["_Data"], Flags]]) -> Flags:
        """The flags of a rule that has several kinds of evidence."""
        found = [self.attempt(f"The rule {rule}, by {by},", test) for by, test in tests.items()]
        return np.asarray(np.any(found, axis=0))

    @cached_property
    def light(self) -> Floats:
        """Irradiance on the plane, W/m²."""
        if "poa_global" not in self.columns and not self.has_network:
            raise MissingInputError("It needs `poa_global`, or a network for the orientation.")
        return self.plane.irradiance

    @cached_property
    def transposed(self) -> Floats:
        """What the horizontal readings imply for the plane, W/m²."""
        if not self.has_network:
            raise MissingInputError("It needs a network for the orientation.")
        if not self.columns.keys() & set(_HORIZONTAL):
            raise MissingInputError("It needs measurements of `ghi`, or of `dni` and `dhi`.")
        return np.asarray(sum(self.plane.light.transposed[part] for part in PARTS))

    @cached_property
    def rise(self) -> Floats:
        """The module's rise over the air, as a share of Faiman's for an open rack."""
        wind = self.columns.get("wind_speed")
        if wind is None:
            self.notes.append("wind_speed is not in the weather: the rules took 1 m/s.")
        loss = 25 + 6.84 * (1.0 if wind is None else wind)
        return (self["temp_module"] - self["temp_air"]) * loss / self.light

    @cached_property
    def output(self) -> Floats:
        """Power in bright light, as a share of what is usual at that light and temperature."""
        power, light = self["power"], self.light
        if not self.has_network:
            self.notes.append("No network was given: power is judged as that of glass_backsheet.")
        if "temp_module" in self.columns:
            temperature = self["temp_module"]
        else:
            temperature = self["temp_air"] + light / 32
            self.notes.append("With no temp_module, power is judged at 25 K over air at 800 W/m².")
        if "power" not in self.plane.network.outputs:
            raise MissingInputError("It needs a network with the output `power`.")
        ratio = np.where(light > _BRIGHT, power / self.plane.power(temperature), np.nan)
        return _of_usual(ratio, "power")


def _aligned_power(power: pd.Series, index: pd.Index, notes: list[str]) -> Floats:
    if not isinstance(power, pd.Series):
        raise ThermonetError(f"The power must be a pandas Series, not {type(power).__name__}.")
    if not power.index.equals(index):
        if not power.index.is_unique:
            raise ThermonetError("The power repeats a time. Keep one value for each.")
        power = power.reindex(index)
    values = as_floats("power", power, notes)
    if not np.isfinite(values).any():
        raise ThermonetError(
            "The power does not overlap the weather. Give both the same times and time zone."
        )
    return values


def _of_usual(ratio: Floats, name: str) -> Floats:
    """Over the upper quartile, which holds even if half of the rows are too low."""
    known = ratio[np.isfinite(ratio)]
    if not len(known) or (usual := float(np.quantile(known, 0.75))) <= 0:
        raise MissingInputError(f"It needs rows of bright sun with a sound `{name}`.")
    return ratio / usual


def _missing(data: _Data) -> Flags:
    # Beside a reading on the plane, a run needs no horizontal one.
    unused = {"albedo", *(_HORIZONTAL if "poa_global" in data.columns else ())}
    flags = np.zeros(data.rows, bool)
    for name in data.columns.keys() - unused:
        values = data[name]
        flags |= ~np.isfinite(values)
        if name == "power":
            flags |= np.isin(values, (-999, -999.9, -9999, -99999))
        elif name != "wind_speed":
            codes, jump = _LIGHT_CODES if name in _LIGHT else _TEMPERATURE_CODES
            coded = np.isin(values, codes)
            others = np.flatnonzero(np.isfinite(values) & ~coded)
            if len(others):
                between = np.interp(np.arange(data.rows), others, values[others])
                coded &= np.abs(values - between) > jump
            flags |= coded
    return flags


def _stuck(data: _Data) -> Flags:
    axis = data.plane.light.axis
    if axis is None:
        raise MissingInputError("It needs a time for every row.")
    flags = np.zeros(data.rows, bool)
    for name in data.columns.keys() & {*_LIGHT, *_STUCK_AFTER}:
        values = data[name]
        run = np.cumsum(np.diff(values, prepend=np.nan) != 0)
        rows, hours = np.bincount(run)[run], np.bincount(run, axis.seconds / 3600)[run]
        limits = [(_LIGHT_STUCK_AFTER, values > DAY_ABOVE)]
        if name == "wind_speed":
            limits = [
                (_STUCK_AFTER[name], values > _CALM_WIND),
                (_CALM_STUCK_AFTER, values <= _CALM_WIND),
            ]
        elif name in _STUCK_AFTER:
            limits = [(_STUCK_AFTER[name], np.isfinite(values))]
        for (fewest_rows, fewest_hours), applies in limits:
            flags |= applies & (rows >= fewest_rows) & (hours >= fewest_hours - 1e-9)
    return flags


def _snow(data: _Data) -> Flags:
    def unwarmed(data: _Data) -> Flags:
        return (data["temp_module"] < _THAW) & (data.light > _BRIGHT) & (data.rise < 0.2)

    def dark(data: _Data) -> Flags:
        return (data.output < 0.2) & (data.columns.get("temp_module", data["temp_air"]) < _THAW)

    def white(data: _Data) -> Flags:
        return (data["albedo"] >= _SNOW_ALBEDO) & (data["temp_air"] < _THAW)

    return data.any_of("snow", {"temperature": unwarmed, "power": dark, "albedo": white})


def _too_cold(data: _Data) -> Flags:
    return (data["temp_module"] < data["temp_air"]) & (data.light > _STRONG) & ~data.flags["snow"]


def _shaded(data: _Data) -> Flags:
    def cool(data: _Data) -> Flags:
        rise = _of_usual(np.where(data.light > _STRONG, data.rise, np.nan), "temp_module")
        return _recurring(data, rise, _LOW_RISE)

    def weak(data: _Data) -> Flags:
        return _recurring(data, data.output, _LOW_POWER)

    def dim(data: _Data) -> Flags:
        ratio = np.where(data.transposed > _STRONG, data["poa_global"] / data.transposed, np.nan)
        return _recurring(data, _of_usual(ratio, "poa_global"), _LOW_LIGHT)

    return data.any_of("shaded", {"temperature": cool, "power": weak, "irradiance": dim})


def _recurring(data: _Data, ratio: Floats, limit: float) -> Flags:
    """A shadow returns: low rows where the sun stands as on other days, most of them low."""
    sunlight = data.plane.light
    clock = sunlight.times.tz_localize(None)
    day = clock.floor("D").to_numpy()
    if len(np.unique(day)) < _SHADED_DAYS:
        raise MissingInputError(f"It needs {_SHADED_DAYS} days or more.")
    try:
        place = sunlight.sun.azimuth // _SUN_BIN_DEGREES, sunlight.sun.zenith // _SUN_BIN_DEGREES
    except MissingInputError:
        place = clock.month.to_numpy(), sunlight.hour // 0.5
        data.notes.append("The sun cannot be placed: shade was sought by month and time of day.")
    judged = np.isfinite(ratio) & ~(data.flags["missing"] | data.flags["snow"])
    low = judged & (ratio < limit)
    rows = pd.DataFrame({"low": low, "day": np.where(low, day, np.datetime64("NaT"))})[judged]
    cells = rows.groupby([part[judged] for part in place])
    often = cells["low"].transform("mean") > 2 / 3
    low[judged] &= (often & (cells["day"].transform("nunique") >= _SHADED_DAYS)).to_numpy()
    return np.asarray(low)


def _irradiance(data: _Data) -> Flags:
    def closure(data: _Data) -> Flags:
        ghi, dni, dhi = (data[name] for name in _HORIZONTAL)
        zenith = data.plane.light.sun.zenith
        error = np.abs(dni * np.cos(np.radians(zenith)) + dhi - ghi)
        return np.asarray((zenith < _LOW_SUN) & (error > np.maximum(0.1 * ghi, 40)))

    def plane(data: _Data) -> Flags:
        # Looser than the closure, since the transposition is itself a model.
        error = np.abs(data["poa_global"] - data.transposed)
        wrong = error > np.maximum(0.25 * data.transposed, 100)
        return np.asarray(wrong & (data.plane.light.sun.zenith < _LOW_SUN) & ~data.flags["shaded"])

    def night(data: _Data) -> Flags:
        light = data["poa_global"] if "poa_global" in data.columns else data["ghi"]
        return (light > DAY_ABOVE) & (data.plane.light.sun.zenith > 100)

    tests = {"the sum of its parts": closure, "transposition": plane, "light at night": night}
    return data.any_of("irradiance", tests)


def _off_mpp(data: _Data) -> Flags:
    explained = data.flags["missing"] | data.flags["snow"] | data.flags["shaded"]
    return (data.output < _LOW_POWER) & ~explained
