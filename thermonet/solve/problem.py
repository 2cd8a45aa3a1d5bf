"""A network joined to its weather: checked, with a number or a column for every name it needs."""

import numpy as np
from numpy.typing import NDArray

from thermonet.algebra.expression import Value
from thermonet.errors import ThermonetError
from thermonet.network import checks, layout, library
from thermonet.network.balances import heat_balances
from thermonet.network.rows import MissingInputError, Rows
from thermonet.solve.equations import equations


class Problem:
    """`values` holds what the equations need; `usable` marks the rows in which none is NaN."""

    def __init__(self, rows: Rows, size: int, detail: bool) -> None:
        self.rows = rows
        self.graph = layout.lay_out(rows.network)
        checks.check_structure(rows.network, self.graph)
        self.equations = equations(rows.network, self.graph, detail)
        self.values = {name: self._value(name) for name in self.equations.names}
        checks.check_values(self.graph, rows)

        self.usable: NDArray[np.bool_] = np.ones(size, bool)
        self.lacking: list[str] = []
        for name, value in self.values.items():
            if not (finite := np.isfinite(value)).all():
                self.usable &= finite
                self.lacking.append(name)
        if self.lacking:
            # Users know the weather's columns better than what was worked out from them.
            columns = [name for name, value in rows.read.items() if np.isnan(value).any()]
            self.lacking = columns or self.lacking
        if not self.usable.any():
            raise ThermonetError(
                f"No row can be solved: each lacks a value of {' or '.join(self.lacking)}."
            )

    def _value(self, name: str) -> Value:
        try:
            value = self.rows.name(name)
        except MissingInputError as error:
            # The cached equations may stem from another file, so this one is traced for the place.
            asker, origin = heat_balances(self.rows.network, self.graph).askers[name]
            place = next(filter(library.is_users, (error.location, origin)), None)
            raise ThermonetError(f"{error.message} It is needed for {asker}.", place) from None
        if isinstance(value, str | tuple):
            raise ThermonetError(f"{name} must be a number, not {value!r}.")
        return value
