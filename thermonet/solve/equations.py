"""A network's equations, traced once for each structure and compiled once for each use."""

import threading
from collections import OrderedDict
from collections.abc import Hashable, Mapping
from functools import reduce

import networkx as nx
import numpy as np

from thermonet.algebra.expression import Value
from thermonet.network.balances import Balances, heat_balances
from thermonet.network.definition import Definition
from thermonet.physics import registry
from thermonet.physics.registry import Law
from thermonet.solve.kernel import Kernel, needed_names

_MOST_KEPT = 64
_kept: OrderedDict[Hashable, "Equations"] = OrderedDict()
_lock = threading.RLock()


class Equations:
    """The balances, and the records that a kernel reports from them: the `tables`, line by line,
    and then for each of `ranged_laws` whether it is outside its range."""

    def __init__(self, balances: Balances, detail: bool) -> None:
        self.balances = balances
        self.tables = {"outputs": balances.outputs}
        if detail:
            self.tables |= {
                "temperatures": balances.temperatures,
                "boundary_temperatures": balances.boundary_temperatures,
                "heat_flows": balances.flows,
                "balance": balances.terms,
            }
        breaches: dict[int, list[Value]] = {}
        laws: dict[int, Law] = {}
        for usage in balances.usages:
            for breach in usage.breaches():
                laws[id(usage.law)] = usage.law
                breaches.setdefault(id(usage.law), []).append(breach)
        self.ranged_laws = list(laws.values())
        self.records = [value for table in self.tables.values() for value in table.values()]
        self.records += [reduce(np.maximum, found) for found in breaches.values()]
        parts = [part for u in balances.unknowns for part in (u.capacity, u.gain)]
        self.names = needed_names([*parts, *self.records])
        self._kernels: dict[tuple[str, ...], Kernel] = {}

    def kernel(self, values: Mapping[str, Value]) -> Kernel:
        """The kernel for these values, of which the arrays become its inputs."""
        inputs = tuple(name for name in self.names if np.ndim(values[name]))
        with _lock:
            if inputs not in self._kernels:
                constants = [name for name in self.names if name not in inputs]
                self._kernels[inputs] = Kernel(
                    self.balances.unknowns, self.records, constants, inputs
                )
            return self._kernels[inputs]


def equations(network: Definition, graph: nx.MultiDiGraph, detail: bool) -> Equations:
    """The equations of a network, shared by all that differ only in their parameters' numbers."""
    key = (
        network.structure(),
        tuple(graph),
        tuple(graph.edges(keys=True)),
        tuple(graph.graph["sources"]),
        graph.graph["segments"],
    )
    with _lock:
        full_key = (key, detail, registry.revision())
        if full_key not in _kept:
            _kept[full_key] = Equations(heat_balances(network, graph), detail)
            if len(_kept) > _MOST_KEPT:
                _kept.popitem(last=False)
        _kept.move_to_end(full_key)
        return _kept[full_key]
