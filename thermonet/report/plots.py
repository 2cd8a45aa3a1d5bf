"""Plots of results, as matplotlib Figures that pyplot does not know of."""

from typing import Any

import numpy as np
import pandas as pd
from matplotlib import dates
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from thermonet.errors import ThermonetError, one_of
from thermonet.report import plot_data
from thermonet.report.plot_data import label, require
from thermonet.solve.result import Result
from thermonet.studies.comparing import Comparison
from thermonet.studies.measured import aligned, scores

__all__ = ["comparison", "day_by_hour", "heat", "measured_vs_modelled", "sweep", "temperatures"]

QUANTITIES = {
    "temp_cell_p98": "Cell, 98th percentile, °C",
    "temp_cell_max": "Cell, peak, °C",
    "energy_kwh": "Energy, kWh a module",
}
_RED, _BLUE, _GREY, _INK = "#c8461f", "#1f6fb2", "#7a8591", "#22272e"
_COLOURS = (_RED, _BLUE, "#1a9470", "#d99a00", "#8e5bb5", "#45aed6", "#8c5a3c", "#d46a9f")
_DASHES = ("-", "--", ":", "-.")
_OWN_COLOURS = {"Air": _GREY, "Measured": _INK}
_LONG = pd.Timedelta(days=45)  # beyond it, single days blur into a block
_MOST_LINES, _MOST_BARS, _MOST_DOTS = 12, 20, 20_000


def temperatures(
    result: Result | pd.DataFrame,
    measured: pd.Series | None = None,
    *,
    temp_air: pd.Series | None = None,
) -> Figure:
    """A result's temperatures, or a frame's columns, over time.

    Over 45 days, each day shows as its highest value and its range.
    """
    table = result if isinstance(result, pd.DataFrame) else plot_data.main_temperatures(result)
    if table.empty or any(kind.kind not in "fiu" for kind in table.dtypes):
        raise ThermonetError("There is nothing to plot. Give a result, or a frame of numbers.")
    extras = {"Air": temp_air, "Measured": measured}
    table = table.assign(**{k: aligned(v, table.index) for k, v in extras.items() if v is not None})
    figure = _figure(3.8)
    axes = _axes(figure)
    typical, table = plot_data.is_typical_year(table.index), plot_data.on_clock(table)
    timed = isinstance(table.index, pd.DatetimeIndex)
    daily = timed and table.index[-1] - table.index[0] > _LONG
    for number, (name, series) in enumerate(table.items()):
        style = _style(number)
        if name in _OWN_COLOURS:
            style = {"color": _OWN_COLOURS[name]}
        if daily:
            days = series.resample("D")
            line = days.max()
            if number == 0 or name == "Air":
                axes.fill_between(
                    line.index, days.min(), line, color=style["color"], alpha=0.15, linewidth=0
                )
        else:
            line = plot_data.thinned(series)
        # A value between two gaps makes no line.
        alone = (line.notna() & line.shift().isna() & line.shift(-1).isna()).tolist()
        dots = {"marker": "o", "markersize": 3, "markevery": alone} if any(alone) else {}
        style |= {"linewidth": 1.1, "zorder": 2 + 1 / (number + 1), **dots}
        axes.plot(line.index, line.to_numpy(), label=label(name), **style)
    if timed:
        if table.index[0] == table.index[-1]:
            hour = pd.Timedelta(hours=1)
            axes.set_xlim(table.index[0] - hour, table.index[0] + hour)
        _date_axis(axes, typical)
    else:
        axes.set_xlabel("Row")
        axes.xaxis.set_major_locator(MaxNLocator(integer=True, min_n_ticks=1))
    axes.margins(x=0.01)
    axes.set_ylabel("Daily peak and range, °C" if daily else "Temperature, °C")
    _legend(figure, axes)
    return figure


def day_by_hour(result: Result | pd.Series) -> Figure:
    """A map of the cell temperature (else the back, or the hottest node), or of a Series in °C."""
    if not isinstance(result, pd.Series):
        result = plot_data.main_temperatures(result).iloc[:, 0]
    if result.dtype.kind not in "fiu" or not result.notna().any():
        raise ThermonetError("There is nothing to map. Give a result, or a Series of numbers.")
    grid = plot_data.by_day_and_hour(result)
    figure = _figure(3.3)
    axes = _axes(figure, grid=False)
    calendar: Any = dates
    first = calendar.date2num(grid.columns[0])
    image = axes.imshow(
        grid.to_numpy(float),
        extent=(first, first + grid.shape[1], 0, 24),
        origin="lower",
        aspect="auto",
        cmap="inferno",
        interpolation="nearest",
    )
    name = "Temperature" if result.name is None else label(result.name)
    figure.colorbar(image, label=f"{name}, °C", pad=0.015)
    axes.set(ylabel="Hour of the day", yticks=range(0, 25, 6))
    _date_axis(axes, plot_data.is_typical_year(result.index))
    if grid.shape[1] <= 7:  # or ticks would mark hours along the axis of days
        axes.set_xticks(first + 0.5 + np.arange(grid.shape[1]), grid.columns.strftime("%d %b %Y"))
    return figure


def heat(result: Result) -> Figure:
    """Where the absorbed energy went: in kWh/m², or as mean W/m² for a result without times."""
    require(result, Result, "simulate")
    if not result.balance.notna().any(axis=None):
        raise ThermonetError("No row of the result was solved. See its notes for what is missing.")
    timed = result.seconds is not None and result.seconds.sum() > 0
    totals = result.balance.apply(result.total) if timed else result.balance.mean()
    absorbed, unit = totals["absorbed"], "kWh/m²" if timed else "W/m², mean"
    parts = totals.drop(["absorbed", "residual"], errors="ignore").sort_values(ascending=False)
    if len(parts) > _MOST_BARS:
        small = parts.abs().nsmallest(len(parts) - _MOST_BARS + 1).index
        parts = pd.concat([parts.drop(small), pd.Series({"all others": parts[small].sum()})])
    figure = _figure(1.0 + 0.36 * len(parts))
    axes = _axes(figure, grid=False)
    digits = 1 if totals.abs().max() >= 10 else 3
    texts = [
        f"{x:z,.{digits}f}" + (f"  ({x / absorbed:z.1%})" if absorbed > 0 else "") for x in parts
    ]
    colours = [{"electrical": _BLUE, "stored": _GREY}.get(name, _RED) for name in parts.index]
    _bars(axes, parts, texts, colours)
    axes.set_xlabel(f"{unit}, of {absorbed:z,.{digits}f} absorbed")
    return figure


def measured_vs_modelled(modelled: Result | pd.Series, measured: pd.Series) -> Figure:
    """Modelled on measured back temperature, and the spread of the errors."""
    if not isinstance(modelled, pd.Series):
        require(modelled, Result, "simulate")
        modelled = modelled.temp_module
    x, y = aligned(measured, modelled.index), modelled.to_numpy(float)
    both = np.isfinite(x) & np.isfinite(y)
    if not both.any():
        raise ThermonetError("No solved row has a measurement. Give both for the same times.")
    x, y, score = x[both], y[both], scores(y, x)
    figure = _figure(3.9)
    left, right = _axes(figure, 2, 1), _axes(figure, 2, 2)
    # At random, since a fixed stride could meet the same hour of every day.
    shown = np.random.default_rng(0).permutation(len(x))[:_MOST_DOTS]
    alpha = float(np.clip(400 / len(shown), 0.12, 0.8))
    left.scatter(x[shown], y[shown], s=10, color=_BLUE, alpha=alpha, linewidths=0, rasterized=True)
    ends = (min(x.min(), y.min()) - 2, max(x.max(), y.max()) + 2)
    left.plot(ends, ends, color=_INK, linewidth=0.8)
    left.set(xlim=ends, ylim=ends, xlabel="Measured, °C", ylabel="Modelled, °C")
    text = f"Bias {score['mbe']:+z.2f} K\nRMSE {score['rmse']:.2f} K"
    left.text(0.04, 0.96, text, transform=left.transAxes, va="top")
    reach = max(float(np.abs(y - x).max()), 0.1)
    right.hist(y - x, bins=51, range=(-reach, reach), color=_BLUE)
    right.axvline(0, color=_INK, linewidth=0.8)
    right.set(xlabel="Modelled less measured, K", ylabel="Rows")
    right.yaxis.set_major_locator(MaxNLocator(integer=True))
    return figure


def comparison(found: Comparison) -> Figure:
    """Each candidate's errors or, without measurements, its difference from the first."""
    require(found, Comparison, "compare")
    if "rmse" in found.table:
        panels = {"rmse": "RMSE, K", "mbe": "Bias, K", "energy_error_percent": "Energy error, %"}
    else:
        panels = {
            "temp_diff_day": "Warmer by day, K",
            "temp_diff_night": "Warmer by night, K",
            "yield_diff_percent": "More yield, %",
        }
    panels = {k: v for k, v in panels.items() if found.table[k].notna().any()}
    panels = panels or {"temp_diff": "Warmer, K"}
    figure = _figure(1.1 + 0.36 * min(len(found.table), 60))
    figure.set_layout_engine("constrained", wspace=0.06)
    for number, (name, title) in enumerate(panels.items()):
        axes, values = _axes(figure, len(panels), number + 1, grid=False), found.table[name]
        texts = ["" if np.isnan(x) else f"{x:z.2f}" for x in values]
        _bars(axes, values.fillna(0), texts, [_COLOURS[number]] * len(values))
        axes.set_xlabel(title)
        axes.tick_params(labelleft=number == 0)
    return figure


def sweep(table: pd.DataFrame, column: str | None = None) -> Figure:
    """A result of a sweep, by default `temp_cell_p98`, with a panel for each parameter.

    A line is one weather's mean over the other parameters, and its band their range.
    """
    parameters, results = plot_data.sweep_parameters(table), plot_data.sweep_results(table)
    if not results:
        raise ThermonetError("No case of the sweep has a result. See its column `error`.")
    if column is None:
        column = next((name for name in QUANTITIES if name in results), results[0])
    one_of("result of the sweep:", column, results)
    varied = [name for name in parameters if table[name].astype(str).nunique() > 1]
    weathers = table["weather"].astype(str)
    if not varied or weathers.nunique() > _MOST_LINES:
        weathers = pd.Series("All weathers", table.index)
    panels = varied or ["weather"]
    across = min(len(panels), 3)
    down = -(-len(panels) // across)
    figure = _figure(0.5 + 3.2 * down)
    for number, name in enumerate(panels):
        shared = figure.axes[0] if number else None
        axes = _dressed(figure.add_subplot(down, across, number + 1, sharey=shared), grid=True)
        _sweep_panel(axes, table[name], table[column], weathers)
        unit = table.attrs.get("units", {}).get(name)
        axes.set_xlabel(label(f"{name}, {unit}" if unit else name))
        if number % across == 0:
            axes.set_ylabel(QUANTITIES.get(column) or label(column))
    if varied:
        _legend(figure, figure.axes[0])
    return figure


def _sweep_panel(axes: Axes, x: pd.Series, y: pd.Series, weathers: pd.Series) -> None:
    numeric = x.dtype.kind in "fiu"
    if not numeric:
        codes, names = pd.factorize(x.map(str))
        x, every = pd.Series(codes, x.index), -(-len(names) // _MOST_BARS)
        slant: dict[str, Any] = {"rotation": 30, "ha": "right"} if len(names) > 3 else {}
        axes.set_xticks(range(len(names))[::every], [label(n) for n in names[::every]], **slant)
        axes.set_xlim(-0.5, len(names) - 0.5)
    for number, weather in enumerate(weathers.unique()):
        rows = (weathers == weather).to_numpy()
        spread = y[rows].astype(float).groupby(x.to_numpy()[rows]).agg(["min", "mean", "max"])
        style, at = _style(number), spread.index.to_numpy(float)
        low, high, colour = spread["min"], spread["max"], style["color"]
        if numeric:
            axes.fill_between(at, low, high, color=colour, alpha=0.13, linewidth=0)
        else:  # choices have no order, so no line joins them
            at = at + 0.5 * ((number + 0.5) / weathers.nunique() - 0.5)
            axes.vlines(at, low, high, color=colour, alpha=0.3, linewidth=4)
            style |= {"linestyle": "none"}
        size = 4 if len(at) < 40 else 1.5
        axes.plot(at, spread["mean"], marker="o", markersize=size, label=label(weather), **style)


def _figure(height: float) -> Figure:
    return Figure(figsize=(9.5, height), dpi=110, layout="constrained")


def _axes(figure: Figure, across: int = 1, number: int = 1, *, grid: bool = True) -> Axes:
    return _dressed(figure.add_subplot(1, across, number), grid)


def _dressed(axes: Axes, grid: bool) -> Axes:
    axes.spines[["top", "right"]].set_visible(False)
    axes.spines[["left", "bottom"]].set_color(_GREY)
    axes.tick_params(color=_GREY, labelsize=9)
    axes.set_axisbelow(True)
    if grid:
        axes.grid(color="#e6e9ed")
    return axes


def _style(number: int) -> dict[str, Any]:
    lap, place = divmod(number, len(_COLOURS))
    return {"color": _COLOURS[place], "linestyle": _DASHES[lap % len(_DASHES)]}


def _legend(figure: Figure, axes: Axes) -> None:
    lines, names = axes.get_legend_handles_labels()
    across = max(1, min(6, 110 // (8 + max(map(len, names)))))
    figure.legend(lines, names, loc="outside upper left", ncols=across, frameon=False, fontsize=9)


def _date_axis(axes: Axes, typical: bool) -> None:
    calendar: Any = dates
    locator = calendar.AutoDateLocator(tz="UTC")
    formatter = calendar.ConciseDateFormatter(locator, tz="UTC")
    if typical:  # its year is made up
        formatter.show_offset, formatter.zero_formats[1] = False, "%b"
    elif np.ptp(axes.get_xlim()) > _LONG.days:  # the offset would name the last tick's year
        formatter.show_offset = False
    axes.xaxis.set(major_locator=locator, major_formatter=formatter)


def _bars(axes: Axes, values: pd.Series, texts: list[str], colours: list[str]) -> None:
    places = np.arange(len(values))
    axes.barh(places, values.to_numpy(), height=0.62, color=colours)
    for place, value, text in zip(places, values, texts, strict=True):
        at = (max(value, 0), place)
        axes.annotate(text, at, (5, 0), textcoords="offset points", va="center", fontsize=9)
    low, high = min(values.min(), 0), max(values.max(), 0)
    span = (high - low) or 1.0
    axes.axvline(0, color=_GREY, linewidth=0.8)
    axes.set(xlim=(low - 0.02 * span, high + 0.25 * span), ylim=(len(values) - 0.4, -0.6))
    axes.set_yticks(places, [label(name) for name in values.index])
    axes.tick_params(axis="y", length=0)
    axes.spines["left"].set_visible(False)
