"""The arguments and options that several commands share."""

from collections.abc import Iterable
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from thermonet.cli import terminal
from thermonet.errors import ThermonetError

if TYPE_CHECKING:
    import pandas as pd

    from thermonet.network.graph import Network
    from thermonet.pv.scenario import Scenario

ScenarioArgument = Annotated[Path, typer.Argument(metavar="FILE", help="A scenario (YAML).")]
NetworkArgument = Annotated[
    Path, typer.Argument(metavar="FILE", help="A scenario, or a mounting by path or name.")
]
WeatherOption = Annotated[
    str | None, typer.Option("--weather", metavar="FILE", help="Use this weather file instead.")
]
OutOption = Annotated[
    Path | None, typer.Option("--out", metavar="FILE", help="Write the table as .csv or .json.")
]
MeasuredOption = Annotated[
    str | None,
    typer.Option(metavar="COLUMN", help="The weather's column of measured back temperature."),
]


def _html(path: Path | None) -> Path | None:
    if path is None:
        return None
    from thermonet.report.pages import report_path

    return report_path(path)


ReportOption = Annotated[
    Path | None,
    typer.Option(
        "--report", metavar="FILE", help="Write an offline report as .html.", callback=_html
    ),
]
JsonOption = Annotated[bool, typer.Option("--json", help="Print the summary as JSON.")]


def open_scenario(
    file: Path, weather: str | None, out: Path | None = None, others: Iterable[Path | None] = ()
) -> "Scenario":
    """Load a scenario, and before any work refuse outputs that cannot or must not be written."""
    from thermonet.pv.scenario import load_scenario
    from thermonet.report.tables import table_path

    scenario = load_scenario(file, weather=weather)
    guard(scenario.input_files(), (out and table_path(out), *others))
    return scenario


def guard(inputs: Iterable[Path], outputs: Iterable[Path | None]) -> None:
    """Refuse an output that cannot be written, or that would replace an input."""
    from thermonet.files import writable

    read = {path.resolve() for path in inputs}
    for path in filter(None, outputs):
        if writable(path) in read:
            raise ThermonetError(f"{path} is an input of this command. Write to another file.")


def print_json(data: Any) -> None:
    """Print strict JSON."""
    from thermonet.report.tables import to_json

    print(to_json(data))


def open_network(
    file: Path, weather: str | None = None, outputs: Iterable[Path | None] = ()
) -> tuple["Network", "Scenario | None"]:
    """The network of a scenario, a mounting file or a library mounting; and the scenario."""
    from thermonet.network.documents import read_document
    from thermonet.network.library import is_path
    from thermonet.pv.checking import file_kind
    from thermonet.pv.mounting import mount
    from thermonet.pv.scenario import Scenario, ScenarioFile

    guard([file], outputs)
    if not is_path(str(file)):
        return mount("glass_backsheet", str(file)), None
    document = read_document(file)
    if file_kind(document) is not ScenarioFile:
        return mount("glass_backsheet", file), None
    scenario = Scenario(document, weather)
    guard(scenario.input_files(), outputs)
    return scenario.network, scenario


def assignments(texts: Iterable[str] | None, option: str) -> dict[str, str]:
    """The names and values in options such as `--at wind_speed=3`."""
    pairs = [text.partition("=") for text in texts or ()]
    for name, sign, _ in pairs:
        if not sign:
            raise ThermonetError(f"{option} takes NAME=VALUE, not {name!r}.")
    return {name.strip(): value.strip() for name, _, value in pairs}


def show_table(
    table: "pd.DataFrame", about: dict[str, Any], out: Path | None, as_json: bool, title: str
) -> bool:
    """Write a study's table if asked to, and print it. Returns whether more text may follow."""
    from thermonet.report.tables import write_table

    if out:
        write_table(table, out, {"summary": about})
    flat = table.reset_index() if any(table.index.names) else table
    if as_json:
        print_json({**about, "table": flat.to_dict("records")})
    else:
        terminal.say(title)
        rows = flat.itertuples(index=False)
        terminal.table(
            ([terminal.cell(value) for value in row] for row in rows), list(map(str, flat.columns))
        )
    return not as_json
