"""Networks, correlations and single-equation models, side by side on one weather."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from inspect import signature
from typing import Any

import numpy as np
import pandas as pd

from thermonet.aliases import Floats, Progress
from thermonet.errors import ThermonetError, all_of, one_of
from thermonet.models.catalogue import MODELS
from thermonet.network.graph import Network
from thermonet.pv.mounting import mount, with_nodes
from thermonet.pv.simulation import MODES, as_weather, require_network, simulate, time_axis
from thermonet.solve.result import Result
from thermonet.studies.measured import aligned, scores
from thermonet.studies.plane import DAY_ABOVE, NIGHT_UP_TO, Plane
from thermonet.weather import Weather
from thermonet.wording import brief, counted

Model = Callable[[pd.Series, pd.Series, pd.Series], Any]
Candidate = Network | str | Mapping[str, Any] | Model

_LEAST_SHARE_OF_MEAN_YIELD = 0.1  # on a darker day a percentage says nothing
_MODEL_INPUTS = ("poa_global", "temp_air", "wind_speed")


@dataclass
class Comparison:
    """`table` has a row for each candidate, and the other frames a column.

    `temperatures` and `measured` are of the module's back, °C. `daily_yield` is in kWh a module,
    over the rows that all candidates share.
    """

    table: pd.DataFrame
    temperatures: pd.DataFrame
    daily_yield: pd.DataFrame
    measured: pd.Series | None
    notes: list[str]


@dataclass
class _Run:
    """A candidate's back temperature and power. A model has the base's `plane` and `rise`."""

    back: Floats
    power: Floats
    plane: Plane
    rise: Floats
    """Of the cell over the back, K."""
    balance: pd.DataFrame | None = None


def compare(
    candidates: Mapping[str, Candidate] | Sequence[Candidate],
    weather: Weather | pd.DataFrame,
    measured: pd.Series | None = None,
    *,
    network: Network | None = None,
    mode: str = "transient",
    progress: Progress | None = None,
) -> Comparison:
    """Score candidates against the `measured` back temperature, or else against the first.

    Parameters
    ----------
    candidates
        A list, or a mapping by label. Each is a Network; a model's name; a model with options,
        `{"model": "ross", "noct": 45}`; changes to `network`, `{"forced": "mcadams"}`; or a
        function of the Series `poa_global`, `temp_air` and `wind_speed`.
    network
        The base, which gives models their sunlight and their module. Else the first Network among
        the candidates, or a default rack.
    progress
        Called with the candidates done and the candidates in all.
    """
    one_of("mode", mode, MODES)
    weather, given = as_weather(weather), _labelled(candidates)
    index, notes = weather.data.index, list(weather.notes)
    readings = None if measured is None else aligned(measured, index)
    base = _base(network, given, notes)
    resolved = {label: _resolve(label, candidate, base) for label, candidate in given.items()}
    runs = _run_all(resolved, base, weather, mode, readings is None, notes, progress)

    shared = np.all([np.isfinite(run.back) for run in runs.values()], axis=0)
    if not shared.any():
        raise ThermonetError("No row has a temperature from every candidate. Fill the gaps.")
    if left_out := int((~shared).sum()):
        notes.append(f"Left out for all: {counted(left_out, 'row')} that a candidate lacks.")
    light = next(iter(runs.values())).plane.irradiance
    periods = {
        "": shared,
        "_day": shared & (light > DAY_ABOVE),
        "_night": shared & (light <= NIGHT_UP_TO),
    }
    axis = time_axis(weather)
    hours = np.ones(len(index)) if axis is None else axis.seconds / 3600
    daily = _daily_yield(runs, weather, np.where(shared, hours, 0.0), notes)
    if readings is None:
        rows = _differences(runs, periods, daily, hours, notes)
    else:
        periods = {name: within & np.isfinite(readings) for name, within in periods.items()}
        if not periods[""].any():
            raise ThermonetError(
                "The measurements do not overlap the weather: wherever there is one, the weather "
                "lacks an input. Give both for the same times."
            )
        rows = [_errors(run, readings, periods, hours) for run in runs.values()]
    notes += [f"There is no row by {k[1:]}." for k, within in periods.items() if not within.any()]
    return Comparison(
        pd.DataFrame(rows, pd.Index(list(runs), name="model")),
        pd.DataFrame({label: run.back for label, run in runs.items()}, index),
        daily,
        None if readings is None else pd.Series(readings, index, name="measured"),
        list(dict.fromkeys(notes)),
    )


def _labelled(candidates: object) -> dict[str, Any]:
    if isinstance(candidates, Mapping):
        pairs = [(str(label), candidate) for label, candidate in candidates.items()]
    elif isinstance(candidates, Sequence) and not isinstance(candidates, str):
        pairs = [(_label(candidate), candidate) for candidate in candidates]
    else:
        pairs = []
    if not pairs:
        raise ThermonetError(
            f"Give the candidates as a list or a mapping, like [network, 'sapm'], "
            f"not {brief(candidates)}."
        )
    labelled: dict[str, Any] = {}
    for name, candidate in pairs:
        label, number = name, 1
        while label in labelled:
            number += 1
            label = f"{name} {number}"
        labelled[label] = candidate
    return labelled


def _label(candidate: object) -> str:
    if isinstance(candidate, Network):
        return candidate.name
    if isinstance(candidate, Mapping):
        parts = (str(v) if k == "model" else f"{k}={v}" for k, v in candidate.items())
        return " ".join(parts) or "base"
    return str(candidate if isinstance(candidate, str) else getattr(candidate, "__name__", "model"))


def _base(network: Network | None, given: dict[str, Any], notes: list[str]) -> Network:
    if network is not None:
        require_network(network)
        return network
    for label, candidate in given.items():
        if isinstance(candidate, Network):
            if not all(isinstance(other, Network) for other in given.values()):
                notes.append(f"No base network was given: used {label}.")
            return candidate
    notes.append("No base network was given: used the module glass_backsheet on a default rack.")
    return mount("glass_backsheet", "rack")


def _resolve(label: str, candidate: object, base: Network) -> Network | Model:
    if isinstance(candidate, str):
        candidate = {"model": candidate}
    if isinstance(candidate, Mapping):
        options = {k if isinstance(k, str) else str(k): v for k, v in candidate.items()}
        if "model" in options:
            return _model(options.pop("model"), options)
        for key in options.keys() & {"mounting", "physics", "module"}:
            raise ThermonetError(f"{label}: another {key} is another network. Build it by `mount`.")
        nodes = options.pop("nodes", None)
        candidate = (base if nodes is None else with_nodes(base, nodes)).with_parameters(**options)
    if isinstance(candidate, Network):
        if "temp_module" not in candidate.outputs:
            raise ThermonetError(
                f"{label} has no back temperature. Declare it: add_output('temp_module', formula)."
            )
        return candidate
    if not callable(candidate):
        raise ThermonetError(
            f"The candidate {label!r} must be a Network, a model's name, a mapping or a function, "
            f"not {brief(candidate)}."
        )
    return candidate


def _model(name: object, options: dict[str, Any]) -> Model:
    function = MODELS[one_of("model", name, MODELS)]
    accepted = list(signature(function).parameters.values())[len(_MODEL_INPUTS) :]
    if not any(option.kind is option.VAR_KEYWORD for option in accepted):
        all_of(f"option of {name}:", options, [option.name for option in accepted])
    return lambda *inputs: function(*inputs, **options)


def _run_all(
    candidates: dict[str, Network | Model],
    base: Network,
    weather: Weather,
    mode: str,
    detail: bool,
    notes: list[str],
    progress: Progress | None,
) -> dict[str, _Run]:
    solved: dict[int, _Run] = {}
    said: dict[str, list[str]] = {}

    def solve(label: str, network: Network) -> _Run:
        if id(network) not in solved:
            result = simulate(network, weather, mode, detail=detail)
            solved[id(network)] = _from_result(result, Plane(network, weather))
            if "power" not in network.outputs:
                result.notes.append("There is no output `power`, and so no yield or energy error.")
            for note in dict.fromkeys(result.notes):
                said.setdefault(note, []).append(label)
        return solved[id(network)]

    base_label = next((k for k, v in candidates.items() if v is base), "The base network")
    runs: dict[str, _Run] = {}
    for label, candidate in candidates.items():
        if isinstance(candidate, Network):
            runs[label] = solve(label, candidate)
        else:
            lender = solve(base_label, base)
            back = _evaluate(label, candidate, lender.plane)
            runs[label] = _Run(
                back, lender.plane.power(back + lender.rise), lender.plane, lender.rise
            )
            notes.append(
                "Models get the wind as measured and their own default coefficients, unless given "
                "others. Their temperature is taken as that of the back."
            )
        if progress:
            progress(len(runs), len(candidates))
    for note, labels in said.items():
        notes.append(note if len(labels) == len(solved) else f"{', '.join(labels)}: {note}")
    return runs


def _from_result(result: Result, plane: Plane) -> _Run:
    back = result.temp_module.to_numpy()
    cell = result.outputs.get("temp_cell", result.temp_module).to_numpy()
    power = result.power.to_numpy() if "power" in result.outputs else np.full(len(back), np.nan)
    return _Run(back, power, plane, cell - back, result.details.get("balance"))


def _evaluate(label: str, model: Model, plane: Plane) -> Floats:
    """A model sees only whole rows, since one with a state would carry a NaN to the end."""
    columns = [plane.irradiance, *map(plane.each_row, _MODEL_INPUTS[1:])]
    whole = np.isfinite(columns).all(axis=0)
    index = plane.weather.data.index[whole]
    inputs = [
        pd.Series(c[whole], index, name=n) for c, n in zip(columns, _MODEL_INPUTS, strict=True)
    ]
    back = np.full(len(plane.irradiance), np.nan)
    try:
        values = np.asarray(model(*inputs), dtype=float)
    except (TypeError, ValueError, ArithmeticError, AttributeError, LookupError) as error:
        raise ThermonetError(
            f"{label} failed: {error}. A model takes the Series {', '.join(_MODEL_INPUTS)}; check "
            "its options, and that the weather has times if it needs them."
        ) from error
    if values.shape != index.shape or not np.isfinite(values).any():
        raise ThermonetError(
            f"{label} must return a temperature for each of {counted(len(index), 'row')}, "
            f"not {brief(values)}."
        )
    back[whole] = np.where(np.isfinite(values), values, np.nan)
    return back


def _daily_yield(
    runs: dict[str, _Run], weather: Weather, hours: Floats, notes: list[str]
) -> pd.DataFrame:
    axis = time_axis(weather)
    if axis is None:
        notes.append("The weather has no times: there is no yield, and rows count equally.")
        return pd.DataFrame(columns=list(runs), dtype=float)
    times = axis.middles()
    # By the wall clock, on which every day has a midnight.
    clock = times.tz_localize(None) if isinstance(times, pd.DatetimeIndex) else times
    energy = pd.DataFrame({label: run.power * hours / 1000 for label, run in runs.items()})
    return energy.groupby(clock.floor("D").rename("day")).sum(min_count=1)


def _errors(
    run: _Run, readings: Floats, periods: dict[str, Any], hours: Floats
) -> dict[str, float]:
    row = {
        name + period: value
        for period, within in periods.items()
        for name, value in scores(run.back[within], readings[within]).items()
    }
    # One formula for both, so that the temperature alone makes the difference.
    power = np.array([run.plane.power(back + run.rise) for back in (run.back, readings)])
    within = periods[""] & np.isfinite(power).all(axis=0)
    modelled, reference = power[:, within] @ hours[within]
    return {**row, "energy_error_percent": _percent(modelled - reference, reference)}


def _differences(
    runs: dict[str, _Run],
    periods: dict[str, Any],
    daily: pd.DataFrame,
    hours: Floats,
    notes: list[str],
) -> list[dict[str, float]]:
    first, days = next(iter(runs.values())), daily.iloc[:, 0]
    bright, totals = days > _LEAST_SHARE_OF_MEAN_YIELD * days.mean(), daily.sum(min_count=1)
    if len(daily) and not 365 <= len(daily) <= 367:
        notes.append(f"The yield is that of {counted(len(daily), 'day')}, not of one year.")
    rows = []
    for label, run in runs.items():
        gap = run.back - first.back
        row = {
            f"temp_diff{period}": np.average(gap[within], weights=hours[within])
            if within.any()
            else np.nan
            for period, within in periods.items()
        }
        row["temp_diff_max"] = _largest(gap[periods[""]])
        row["yield_kwh"] = totals[label]
        row["yield_diff_percent"] = _percent(totals[label] - totals.iloc[0], totals.iloc[0])
        row["daily_diff_max_percent"] = _largest(100 * (daily[label] / days - 1)[bright].to_numpy())
        row["sky_share_percent"] = np.nan
        if run.balance is None or "sky" not in run.balance:
            notes.append("Only a network with the boundary `sky` has a share radiated to the sky.")
        else:
            heat = run.balance.mul(hours, axis=0)[periods["_day"]].sum()
            shed = heat["absorbed"] - heat["electrical"] - heat["stored"]
            row["sky_share_percent"] = _percent(heat["sky"], shed)
        rows.append(row)
    return rows


def _largest(values: Floats) -> float:
    """The value furthest from zero, with its sign."""
    return float(values[np.argmax(np.abs(values))]) if len(values) else np.nan


def _percent(part: float, whole: float) -> float:
    return float(100 * part / whole) if whole > 0 else np.nan
