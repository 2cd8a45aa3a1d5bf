"""The sunlight on a network's module, and its power, without solving the network."""

from functools import cached_property

import numpy as np

from thermonet.algebra.expression import Value
from thermonet.aliases import Floats
from thermonet.network.graph import Network
from thermonet.physics.constants import ZERO_CELSIUS
from thermonet.pv.conditions import Conditions
from thermonet.pv.simulation import time_axis
from thermonet.weather import Weather

DAY_ABOVE, NIGHT_UP_TO = 50.0, 5.0  # W/m²; twilight lies between


class Plane(Conditions):
    """A network's sunlight, and the power of its module at temperatures given from outside."""

    def __init__(self, network: Network, weather: Weather) -> None:
        super().__init__(network, weather, time_axis(weather))
        self._temp_cell: Value = np.nan

    def each_row(self, name: str) -> Floats:
        """An input, with one value a row."""
        return np.full(len(self.weather.data), self.name(name), dtype=float)

    @cached_property
    def irradiance(self) -> Floats:
        """`poa_global`, with negative readings at night as zero."""
        return np.maximum(self.each_row("poa_global"), 0)

    def node(self, function: str, node: str) -> Value:
        """Every node is at the cell's temperature."""
        return self._temp_cell + (ZERO_CELSIUS if function == "K" else 0.0)

    def power(self, temp_cell: Floats) -> Floats:
        """W a module; NaN if the network has no such output."""
        self._temp_cell = temp_cell
        # Only variables can depend on a temperature.
        self.values = {k: v for k, v in self.values.items() if k not in self.network.variables}
        with np.errstate(all="ignore"):
            power = self.amount(self.network.outputs.get("power", np.nan))
        return np.where(np.isnan(temp_cell), np.nan, power)
