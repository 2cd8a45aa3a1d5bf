"""`derive` and `nodes`."""

from pathlib import Path
from typing import Annotated

import typer

from thermonet.cli import terminal
from thermonet.cli.opening import open_network, open_scenario
from thermonet.cli.options import (
    JsonOption,
    MeasuredOption,
    NetworkArgument,
    OutOption,
    ScenarioArgument,
    WeatherOption,
    assignments,
)
from thermonet.cli.printing import show_table


def derive(
    file: NetworkArgument,
    node: Annotated[str | None, typer.Option(help="The node to derive for; else the cell.")] = None,
    at: Annotated[
        list[str] | None, typer.Option(metavar="NAME=VALUE", help="A condition, as wind_speed=3.")
    ] = None,
    expand: Annotated[
        list[str] | None, typer.Option(metavar="LINK", help="Show a link's correlation.")
    ] = None,
    latex: Annotated[bool, typer.Option("--latex", help="Print LaTeX.")] = False,
    spice: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Write a SPICE netlist.")
    ] = None,
) -> None:
    """Derive balances, U-values, Biot numbers and time constants."""
    import thermonet as tn
    from thermonet.files import write_text
    from thermonet.report import derived

    network, _ = open_network(file, outputs=[spice])
    derivation = tn.derive(network, assignments(at, "--at"))
    found = derived.sections(derivation, node, expand or ())
    if spice:
        write_text(spice, derivation.netlist())
    notes = list(dict.fromkeys(derivation.notes))
    if latex:
        terminal.say(
            "\n".join([derived.as_latex(found), *(f"% {' '.join(n.split())}" for n in notes)])
        )
    else:
        terminal.say(derived.as_text(found))
        terminal.notes(notes)


def nodes(
    file: ScenarioArgument,
    structure: Annotated[
        list[str] | None,
        typer.Option(help="lumped, 2 or 4,1,1,8; repeat it. Else lumped, 1, 2, 4 and 12."),
    ] = None,
    tolerance: Annotated[float, typer.Option(help="The largest error to accept, K.")] = 0.5,
    weather: WeatherOption = None,
    measured: MeasuredOption = None,
    out: OutOption = None,
    as_json: JsonOption = False,
) -> None:
    """Compare nodal structures, and recommend the smallest that is good enough."""
    from thermonet.studies.nodal import STRUCTURES, compare_nodes

    scenario = open_scenario(file, weather, out)
    with terminal.progress("Running structures") as progress:
        found = compare_nodes(
            scenario.network,
            scenario.weather,
            [_slices(text) for text in structure] if structure else STRUCTURES,
            measured=scenario.measured(measured),
            tolerance=tolerance,
            progress=progress,
        )
    about = {"recommended": found.recommended, "layer_biot": found.layer_biot, "notes": found.notes}
    if show_table(
        found.table, about, out, as_json, "Cell temperature against the finest structure, K"
    ):
        terminal.say("\nBiot numbers at 800 W/m², 20 °C and 1 m/s")
        terminal.table((name, f"{biot:.3g}") for name, biot in found.layer_biot.items())
        terminal.say(f"\nRecommended within {tolerance:g} K: nodes = {found.recommended}")
        terminal.notes(found.notes)


def _slices(text: str) -> str | int | tuple[int, ...]:
    parts = [part.strip() for part in text.strip("{}()[]").split(",")]
    if not all(part.isdecimal() and len(part) < 9 for part in parts):
        return text
    return tuple(map(int, parts)) if len(parts) > 1 else int(parts[0])
