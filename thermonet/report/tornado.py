"""The tornado chart of a sensitivity study, and the band of an uncertainty study."""

import numpy as np
from matplotlib.figure import Figure

from thermonet.errors import ThermonetError
from thermonet.studies.sensitivity import Sensitivity, Uncertainty
from thermonet.wording import brief

_PANELS = {"temp_mean": "Cell temperature, weighed by sunlight, K", "energy_percent": "Energy, %"}
_COLOURS = ("#2a6fb0", "#d9822b", "#5b9a68", "#8a6bb1")
_MOST_POINTS = 2000


def tornado_chart(found: Sensitivity, title: str = "Sensitivity") -> Figure:
    """A bar for each case, with the largest effect on temperature at the top."""
    if not isinstance(found, Sensitivity):
        raise ThermonetError(f"The chart needs the result of `sensitivity`, not {brief(found)}.")
    groups = list(found.table.groupby("name", sort=False))
    panels = {key: label for key, label in _PANELS.items() if key in found.table}
    figure = Figure(figsize=(9, 1.3 + 0.4 * len(groups)), dpi=130, layout="constrained")
    row = figure.subplots(1, len(panels), sharey=True, squeeze=False)[0]
    for axes, (key, label) in zip(row, panels.items(), strict=True):
        for place, (_, cases) in enumerate(groups):
            count = len(cases)
            places = place + 0.8 * (np.arange(count) - (count - 1) / 2) / count
            bars = axes.barh(places, cases[key], min(0.8 / count, 0.4), color=_COLOURS)
            axes.bar_label(bars, list(cases["change"]), padding=3, fontsize=8, parse_math=False)
        reach = 1.4 * (float(found.table[key].abs().max()) or 1.0)
        axes.axvline(0, color="0.2", linewidth=0.8)
        axes.set(xlim=(-reach, reach), xlabel=label, axisbelow=True)
        axes.grid(axis="x", color="0.9")
    row[0].set_yticks(range(len(groups)), [str(name) for name, _ in groups], parse_math=False)
    row[0].set_ylim(len(groups) - 0.4, -0.6)
    figure.suptitle(f"{title}: change from the base case", parse_math=False, fontsize=11)
    return figure


def band_chart(found: Uncertainty, title: str = "Uncertainty") -> Figure:
    """The band over all rows, from coolest to hottest; and the spread of the headline figure."""
    if not isinstance(found, Uncertainty):
        raise ThermonetError(f"The chart needs the result of `uncertainty`, not {brief(found)}.")
    band = found.band.dropna().sort_values("base")
    band = band.iloc[:: max(1, len(band) // _MOST_POINTS)]
    figure = Figure(figsize=(9, 3.8), dpi=130, layout="constrained")
    left, right = figure.subplots(1, 2, width_ratios=(3, 2))
    edges = band["p5"] - band["base"], band["p95"] - band["base"]
    left.vlines(band["base"], *edges, color=_COLOURS[0], alpha=0.25, label="5 to 95 % in one row")
    left.axhline(0, color="0.2", linewidth=0.8)
    left.set(xlabel="Cell temperature in the base case, °C", ylabel="Change, K")
    left.legend(loc="upper left", fontsize=9)
    key = "energy_kwh" if "energy_kwh" in found.samples else "t98"
    figures = found.table.loc[key].to_dict()
    right.axvspan(figures["p5"], figures["p95"], color="0.9", label="5 to 95 %")
    right.hist(found.samples[key], bins="sqrt", color=_COLOURS[0], rwidth=0.9)
    right.axvline(figures["base"], color=_COLOURS[1], label="Base case")
    right.set(xlabel="T98, °C" if key == "t98" else "Energy, kWh a module", ylabel="Samples")
    right.margins(y=0.3)
    right.legend(loc="upper left", fontsize=9)
    figure.suptitle(title, parse_math=False, fontsize=11)
    return figure
