"""Checking a file of any kind without solving it."""

from collections.abc import Collection

from thermonet.errors import near_miss
from thermonet.files import PathLike
from thermonet.network import layout
from thermonet.network.balances import heat_balances
from thermonet.network.definition import value_names
from thermonet.network.documents import Document, read_document
from thermonet.network.graph import Network
from thermonet.network.schema import File
from thermonet.pv.module import ModuleFile, load_module
from thermonet.pv.mounting import mount
from thermonet.pv.scenario import Scenario
from thermonet.pv.scenario_source import ScenarioFile, ScenarioSource
from thermonet.pv.simulation import check_inputs
from thermonet.pv.starters import KINDS
from thermonet.weather import read_weather
from thermonet.weather.quantities import QUANTITIES
from thermonet.wording import counted


def check_file(path: PathLike, weather: PathLike | None = None) -> tuple[str, list[str]]:
    """What a sound file holds, and notes on it."""
    document = read_document(path)
    kind = file_kind(document)
    file = document.path.absolute() if not document.path.suffix else document.path
    if kind is ModuleFile:
        module = load_module(file)
        mount(module)
        return f"a module of {counted(len(module.layers), 'layer')}", []
    if kind is ScenarioFile:
        scenario = Scenario(ScenarioSource(document, weather))
        if weather is None and scenario.source.data.get("weather") is None:
            return f"a scenario of {_size(scenario.network)}", [
                "It has no weather: give --weather."
            ]
        rows = counted(len(scenario.weather.data), "row")
        return f"a scenario of {_size(scenario.network)} and {rows}", check_inputs(
            scenario.network, scenario.weather
        )
    network = mount("glass_backsheet", file)
    if weather is not None:
        return f"a mounting of {_size(network)}", check_inputs(network, read_weather(weather))
    return f"a mounting of {_size(network)}", _unknown_columns(network)


def file_kind(document: Document) -> type[File]:
    """The kind of file whose keys are most like the document's."""
    keys = document.data if isinstance(document.data, dict) else {}
    return max(KINDS.values(), key=lambda kind: _likeness(keys, kind.model_fields))


def _likeness(keys: Collection[str], fields: Collection[str]) -> int:
    return sum(2 if key in fields else bool(near_miss(key, fields)) for key in keys)


def _size(network: Network) -> str:
    graph = network.graph
    return (
        f"{counted(len(layout.solved_nodes(graph)), 'node')}, {counted(len(graph.edges), 'link')}"
    )


def _unknown_columns(network: Network) -> list[str]:
    """With no weather at hand, a name may be a column of it; or a slip, if it is near another."""
    known = [*value_names(network), *QUANTITIES]
    askers = heat_balances(network, network.graph).askers
    return [
        f"The weather must have a column {name!r}, for {asker}."
        + (f" Did you mean {match!r}?" if (match := near_miss(name, known)) else "")
        for name, (asker, _) in askers.items()
        if name not in known
    ]
