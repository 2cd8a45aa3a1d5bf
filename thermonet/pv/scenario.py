"""Scenario files: a module, a mounting, weather and how to run them."""

from dataclasses import dataclass
from functools import cached_property
from inspect import signature
from pathlib import Path
from typing import Any

import pandas as pd

from thermonet.errors import ThermonetError, located, near_miss, one_of, origin_of, unknown
from thermonet.files import PathLike, as_path
from thermonet.network import library
from thermonet.network.documents import Document, read_document
from thermonet.network.domains import TEMPERATURE, Domain
from thermonet.network.graph import Network
from thermonet.network.schema import File, validate
from thermonet.pv.module import Module, load_module
from thermonet.pv.mounting import mount, with_nodes
from thermonet.pv.simulation import MODES, simulate
from thermonet.solve.result import Result
from thermonet.solve.run import ENGINES
from thermonet.weather import Weather, read_weather
from thermonet.weather.weather import checked_label
from thermonet.wording import brief

WEATHER_OPTIONS = tuple(signature(read_weather).parameters)[1:]
_SITE_UNITS = {"latitude": "deg", "longitude": "deg", "altitude": "m", "wind_height": "m"}


class ScenarioFile(File):
    """`module`, `mounting` and `weather` are each a name or a path, or a mapping with options."""

    module: Any = None
    mounting: Any
    weather: Any = None
    mode: str = MODES[0]
    engine: str = ENGINES[0]
    initial: Any = None
    nodes: Any = None
    physics: str | None = None
    measured: str | None = None
    compare: dict[str, Any] = {}  # noqa: RUF012
    fit: Any = None
    sweep: Any = None
    sensitivity: Any = None
    uncertainty: Any = None
    limit: Any = None
    # These may also stand under `weather`.
    label: str | None = None
    timezone: Any = None
    columns: dict[str, str] = {}  # noqa: RUF012 (pydantic copies defaults)
    units: dict[str, str] = {}  # noqa: RUF012


@dataclass
class Scenario:
    """A checked scenario file. Its network and weather load on first use."""

    document: Document
    weather_file: PathLike | None = None

    def __post_init__(self) -> None:
        self.data = validate(self.document, ScenarioFile, self.document.data)
        self.name = str(self.data.get("name") or self.document.path.stem)
        self.description = str(self.data.get("description", ""))
        self.mode = self._choice("mode", MODES)
        self.engine = self._choice("engine", ENGINES)

    @cached_property
    def module(self) -> Module:
        """The module."""
        if self.data.get("module") is None:
            message = (
                f"The key 'module' is missing. Choose from: {', '.join(library.names('modules'))}."
            )
            raise ThermonetError(message, self.document.place())
        with located(self.document.place("module")):
            name, overrides = self.entry(self.data["module"], "module", ("name", "file", "path"))
            return load_module(self.locate(name, "modules"), **overrides)

    @cached_property
    def network(self) -> Network:
        """The module in its mounting."""
        with located(self.document.place("mounting")):
            return self.mounted(self.data["mounting"])

    def mounted(self, entry: Any) -> Network:
        """The scenario's module in the mounting that a name, a path or a mapping describes."""
        name, options = self.entry(entry, "mounting", ("name", "file", "path"))
        options = {k: v for k, v in self.data.items() if k in ("nodes", "physics")} | options
        for key in options.keys() & {"module", "mounting"}:
            raise ThermonetError(f"{key!r} is no parameter of a mounting.", origin_of(key))
        nodes = {key: options.pop(key) for key in list(options) if key == "nodes"}
        if options.get("physics") is not None:
            options["physics"] = self.locate(options["physics"], "physics")
        template = self.locate(name, "mountings")
        data = library.find("mountings", template).data
        is_whole = isinstance(data, dict) and data.get("complete") and "module" not in self.data
        network = mount(None if is_whole else self.module, template, **options)
        for key, slices in nodes.items():
            with located(key):
                network = with_nodes(network, slices)
        return network

    @cached_property
    def weather(self) -> Weather:
        """The weather."""
        file, options = self.weather_source()
        with located(None if self.weather_file else self.document.place("weather")):
            return read_weather(file, **options)

    def weather_source(self) -> tuple[PathLike, dict[str, Any]]:
        """The weather file, and the keywords to read it with."""
        entry = self.data.get("weather")
        if self.weather_file is not None:
            options = dict(entry) if isinstance(entry, dict) else {}
            entry = {k: v for k, v in options.items() if k not in ("file", "path")} | {"file": ""}
        if entry is None:
            raise ThermonetError(
                "The scenario has no weather. Add `weather: sample:greensboro` or a file's path.",
                self.document.place(),
            )
        with located(self.document.place("weather")):
            name, options = self.entry(entry, "weather", ("file", "path"))
        options = {key: self.data[key] for key in WEATHER_OPTIONS if key in self.data} | options
        for key, value in options.items():
            with located(key):
                one_of("key of weather:", key, WEATHER_OPTIONS)
                if key == "label" and value is not None:
                    with located(value):
                        checked_label(value)
                if key in _SITE_UNITS and value is not None:
                    options[key] = Domain(_SITE_UNITS[key]).number(value, key)
        return self.weather_file or self.locate(name), options

    def measured(self, column: str | None = None) -> pd.Series | None:
        """The measured back temperature: this column, else the file's, else `temp_module`."""
        column = column or self.data.get("measured")
        data = self.weather.data
        if column is not None and column not in data:
            raise unknown("column of measurements", column, data.columns)
        return data.get(column or "temp_module")

    def run(self, **options: Any) -> Result:
        """Simulate. Keywords are those of `simulate`, and override the file."""
        initial = self.data.get("initial")
        if initial is not None and not isinstance(initial, dict):
            with located(self.document.place("initial")):
                initial = TEMPERATURE.number(initial, "initial")
        settings = {"mode": self.mode, "engine": self.engine, "initial": initial, **options}
        return simulate(self.network, self.weather, **settings)

    def locate(self, name: Any, shelf: str | None = None) -> PathLike:
        """A library name or a sample as it is; a path from the scenario's folder."""
        if not isinstance(name, str):
            raise ThermonetError(f"Expected a name or a path, not {brief(name)}.")
        if name.startswith("sample:") or (shelf and not library.is_path(name)):
            return name
        return self.document.path.parent / as_path(name)

    @staticmethod
    def entry(given: Any, what: str, name_keys: tuple[str, ...]) -> tuple[Any, dict[str, Any]]:
        """The name and the options in `name` or `{name: ..., option: ...}`."""
        if not isinstance(given, dict):
            return given, {}
        options = dict(given)
        for key in name_keys:
            if key in options:
                return options.pop(key), options
        match = near_miss(name_keys[0], options)
        hint = f" Did you mean that in place of {match!r}?" if match else ""
        raise ThermonetError(f"The {what} needs the key {name_keys[0]!r}.{hint}")

    def _choice(self, key: str, choices: tuple[str, ...]) -> str:
        choice = self.data.get(key, choices[0])
        if choice not in choices:
            with located(self.document.place(key)):
                raise unknown(key, choice, choices)
        return str(choice)

    def input_files(self) -> list[Path]:
        """The user's files that the scenario names, which no output may replace."""
        named = [self.weather_file] if self.weather_file else []
        for key in ("module", "mounting", "weather"):
            entry = self.data.get(key)
            values = entry.values() if isinstance(entry, dict) else [entry]
            named += [self.locate(value) for value in values if isinstance(value, str)]
        return [self.document.path, *map(as_path, named)]


def load_scenario(path: PathLike, *, weather: PathLike | None = None) -> Scenario:
    """Read a scenario file. `weather` replaces the weather file that it names."""
    return Scenario(read_document(path), weather)
