"""The arguments and options that several commands share."""

from collections.abc import Iterable
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from thermonet.errors import ThermonetError

if TYPE_CHECKING:
    from thermonet.pv.scenario import Scenario

ScenarioArgument = Annotated[Path, typer.Argument(metavar="FILE", help="A scenario (YAML).")]
WeatherOption = Annotated[
    str | None, typer.Option("--weather", metavar="FILE", help="Use this weather file instead.")
]
OutOption = Annotated[
    Path | None, typer.Option("--out", metavar="FILE", help="Write the table as .csv or .json.")
]
JsonOption = Annotated[bool, typer.Option("--json", help="Print the summary as JSON.")]


def open_scenario(
    file: Path, weather: str | None, out: Path | None = None, others: Iterable[Path | None] = ()
) -> "Scenario":
    """Load a scenario, and before any work refuse outputs that cannot or must not be written."""
    from thermonet.files import writable
    from thermonet.pv.scenario import load_scenario
    from thermonet.report.tables import table_path

    scenario = load_scenario(file, weather=weather)
    inputs = {path.resolve() for path in scenario.input_files()}
    for path in filter(None, (out and table_path(out), *others)):
        if writable(path) in inputs:
            raise ThermonetError(f"{path} is an input of this scenario. Write to another file.")
    return scenario


def print_json(data: Any) -> None:
    """Print strict JSON."""
    from thermonet.report.tables import to_json

    print(to_json(data))
