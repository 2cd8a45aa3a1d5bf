"""A sweep's grid and weather, checked before any case runs."""

import glob
import os
from collections.abc import Iterable, Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass
from itertools import product
from math import prod
from pathlib import Path
from typing import Any, TypeAlias

import numpy as np
import pandas as pd

from thermonet.errors import ThermonetError, located, origin_of, unknown
from thermonet.files import PathLike, as_path
from thermonet.network.domains import Domain
from thermonet.network.formula import Formula
from thermonet.network.graph import Network
from thermonet.physics import registry
from thermonet.pv.scenario import WEATHER_OPTIONS
from thermonet.weather import Weather
from thermonet.wording import brief

MOST_CASES = 1_000_000

Source: TypeAlias = PathLike | Weather | pd.DataFrame
Cell = float | str | None


@dataclass(frozen=True)
class Grid:
    """Each parameter's values as `given`, and as the table's `cells`: numbers in `units`."""

    given: dict[str, list[Any]]
    cells: dict[str, list[Cell]]
    units: dict[str, str]

    def __len__(self) -> int:
        return prod(map(len, self.given.values()))

    def points(self) -> Iterator[tuple[dict[str, Any], dict[str, Cell]]]:
        """Every combination in both forms. The last parameter changes fastest."""
        forms = product(*self.given.values()), product(*self.cells.values())
        for given, cells in zip(*forms, strict=True):
            yield (
                dict(zip(self.given, given, strict=True)),
                dict(zip(self.given, cells, strict=True)),
            )


def checked_grid(network: Network, grid: object, weathers: int) -> Grid:
    """Refuse a wrong name or shape. A wrong value is left to fail its own cases."""
    if not isinstance(grid, Mapping) or not all(isinstance(name, str) for name in grid):
        raise ThermonetError(
            f"The grid must be a mapping such as {{'tilt': [10, 30]}}, not {brief(grid)}."
        )
    given = {name: _listed(name, values) for name, values in grid.items()}
    if (cases := weathers * prod(map(len, given.values()))) > MOST_CASES:
        raise ThermonetError(
            f"The sweep has {cases:,} cases; the limit is {MOST_CASES:,}. Split it, or thin it."
        )
    # A correlation's own arguments can be set only where that correlation is chosen.
    hosts = [network]
    for role in [name for name in given if name in registry.ROLES]:
        for value in given[role]:
            with suppress(ThermonetError):
                hosts.append(network.with_parameters(**{role: value}))
    cells: dict[str, list[Cell]] = {}
    units: dict[str, str] = {}
    for name, values in given.items():
        host = _host(hosts, name)
        read = [_cell(host, name, value) for value in values]
        cells[str(name)] = [cell for cell, _ in read]
        units[str(name)] = next((unit for _, unit in read if unit), "")
        seen: set[Cell] = set()
        for value, cell in zip(values, cells[name], strict=True):
            if cell in seen:
                raise ThermonetError(
                    f"{name} has the value {brief(value)} twice. Keep one of them.",
                    origin_of(name),
                )
            seen.add(cell)
    return Grid({str(name): values for name, values in given.items()}, cells, units)


def _listed(name: str, values: object) -> list[Any]:
    found: list[Any] = []
    is_ordered = not isinstance(values, str | bytes | Mapping | set | frozenset)
    if is_ordered and isinstance(values, Iterable) and getattr(values, "ndim", 1) == 1:
        found = [value.item() if isinstance(value, np.generic) else value for value in values]
    if not found:
        raise ThermonetError(
            f"{name} needs a list of one or more values, such as [1, 2], not {brief(values)}.",
            origin_of(name),
        )
    return found


def _host(networks: list[Network], name: str) -> Network:
    """The first network in which `name` can be set."""
    for network in networks[:-1]:
        with suppress(ThermonetError):
            network.with_parameters(**{name: None})
            return network
    with located(name):
        networks[-1].with_parameters(**{name: None})
    return networks[-1]


def _cell(network: Network, name: str, value: object) -> tuple[Cell, str]:
    try:
        parameter = network.with_parameters(**{name: value}).parameters[name]
    except ThermonetError:
        # A number beyond the limits stays a number, so that its column does too.
        unit = network.with_parameters(**{name: None}).parameters[name].domain.unit
        try:
            return Domain(unit).number(value, name), unit
        except ThermonetError:
            return str(value), ""
    held = parameter.value
    return held.text if isinstance(held, Formula) else held, parameter.domain.unit


def named_weather(weather: object, options: Mapping[str, Any]) -> dict[str, Source]:
    """Each weather by its name in the table. No file is read yet."""
    for key in options:
        if key not in WEATHER_OPTIONS:
            raise unknown("keyword of sweep:", key, [*WEATHER_OPTIONS, "workers", "journal"])
    named: dict[str, Source] = {}
    if isinstance(weather, Mapping):
        named = {str(name): _source(source) for name, source in weather.items()}
    else:
        is_many = isinstance(weather, Iterable) and not isinstance(weather, str | pd.DataFrame)
        sources: Any = weather if is_many else [weather]
        if isinstance(sources, set | frozenset):
            sources = sorted(sources, key=str)
        for number, source in enumerate(map(_source, sources), 1):
            if isinstance(source, str | os.PathLike):
                named |= matching_files(source)
            else:
                named[f"weather {number}"] = source
    if not named:
        raise ThermonetError("A sweep needs weather: give one or more files or Weather objects.")
    if options and not any(isinstance(source, str | os.PathLike) for source in named.values()):
        raise ThermonetError(
            f"{', '.join(options)} can only apply to weather files. Set it on the Weather instead."
        )
    return named


def _source(source: object) -> Source:
    if not isinstance(source, str | os.PathLike | Weather | pd.DataFrame):
        raise ThermonetError(f"Expected a weather file or a Weather, not {brief(source)}.")
    return source


def matching_files(pattern: PathLike, folder: Path = Path()) -> dict[str, PathLike]:
    """A sample, a file, or a pattern's files in order, each by its name as seen from `folder`."""
    if isinstance(pattern, str) and pattern.startswith("sample:"):
        return {str(pattern): str(pattern)}
    path = as_path(pattern)
    if not set("*?[") & set(str(path)) or os.path.lexists(folder / path):
        return {str(path): folder / path}
    names = sorted(glob.glob(str(path), root_dir=folder, recursive=True))  # noqa: PTH207 (absolute)
    found: dict[str, PathLike] = {n: folder / n for n in names if not (folder / n).is_dir()}
    if not found:
        raise ThermonetError(f"No file matches {folder / path}. Check the folder and the pattern.")
    return found
