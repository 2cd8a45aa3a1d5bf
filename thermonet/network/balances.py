"""A network's heat balances as expressions, from which every engine and derivation works.

A symbol's label is the number of an unknown (a temperature in kelvin), or the name of a parameter
or an input, whose value `Rows` finds.
"""

from dataclasses import dataclass, field
from typing import Any

import networkx as nx

from thermonet.algebra.expression import Value, symbol, total
from thermonet.errors import Location, ThermonetError, located, unknown
from thermonet.network import layout
from thermonet.network.definition import Definition
from thermonet.network.domains import Amount
from thermonet.network.elements import SOURCE_KINDS, Input
from thermonet.network.formula import Formula
from thermonet.network.links import END_TEMPERATURES, find_kind
from thermonet.network.parameters import Parameter
from thermonet.network.scope import Call, Scope, Usage
from thermonet.physics.constants import ZERO_CELSIUS
from thermonet.physics.registry import REQUIRED, ROLES


@dataclass
class Unknown:
    """capacity · d(value)/dt = gain. The gain of a node is in W/m²."""

    name: str
    capacity: Value
    gain: Value = 0.0


@dataclass
class Balances:
    """The equations, and what is reported from them. Reported temperatures are in °C."""

    unknowns: list[Unknown] = field(default_factory=list)
    temperatures: dict[str, Value] = field(default_factory=dict)
    boundary_temperatures: dict[str, Value] = field(default_factory=dict)
    conductances: dict[str, Value] = field(default_factory=dict)
    flows: dict[str, Value] = field(default_factory=dict)
    terms: dict[str, Value] = field(default_factory=dict)
    """The energy balance: what each kind of source gives and each boundary takes, W/m²."""
    outputs: dict[str, Value] = field(default_factory=dict)
    usages: list[Usage] = field(default_factory=list)
    askers: dict[str, tuple[str, Location | None]] = field(default_factory=dict)
    """For each parameter and input, the part that first needed it."""


def heat_balances(network: Definition, graph: nx.MultiDiGraph) -> Balances:
    """Run every law of a checked network on symbols."""
    return _Tracer(network, graph).trace()


class _Tracer(Scope):
    """A scope in which temperatures, parameters and inputs are symbols."""

    def __init__(self, network: Definition, graph: nx.MultiDiGraph) -> None:
        super().__init__(network)
        self.graph = graph
        self.balances = Balances(usages=self.usages)
        self.numbers = {name: number for number, name in enumerate(layout.solved_nodes(graph))}
        self.kelvin: dict[str, Value] = {name: symbol(n) for name, n in self.numbers.items()}
        self.asker: tuple[str, Location | None] = ("", None)

    def amount(self, amount: Amount | str) -> Value:
        outer = self.asker
        if isinstance(amount, Formula) and amount.origin:
            self.asker = (outer[0], amount.origin)
        try:
            return super().amount(amount)
        finally:
            self.asker = outer

    def column(self, name: str) -> Value:
        self.balances.askers.setdefault(name, self.asker)
        return symbol(name)

    def parameter(self, name: str, parameter: Parameter) -> Value:
        return self.column(name)

    def input(self, name: str, definition: Input) -> Value:
        return self.column(name)

    def node(self, function: str, node: str) -> Value:
        faces = self.graph.graph["faces"]
        if node not in faces:
            raise unknown("node", node, faces)
        return self.temperature(faces[node]) - ZERO_CELSIUS

    def temperature(self, name: str) -> Value:
        if name not in self.kelvin:
            boundary = self.network.boundaries[name]
            with self._defining(f"T({name})"):
                celsius = self.part(f"the boundary {name!r}", boundary.origin, boundary.temperature)
            self.kelvin[name] = celsius + ZERO_CELSIUS
        return self.kelvin[name]

    def part(self, what: str, origin: Location | None, amount: Amount) -> Value:
        outer, self.asker = self.asker, (what, origin)
        with located(origin):
            value = self.amount(amount)
            if isinstance(value, str | tuple):
                raise ThermonetError(f"The formula of {what} must give a number.")
        self.asker = outer
        return value

    def trace(self) -> Balances:
        balances, graph = self.balances, self.graph
        boundaries = layout.boundaries(graph)
        gains: dict[str, list[Value]] = {name: [] for name in graph}
        supplies: dict[str, list[Value]] = {kind: [] for kind in SOURCE_KINDS}
        for name, source in graph.graph["sources"].items():
            power = self.part(f"the source {name!r}", source.origin, source.power)
            supplies[source.kind].append(power)
            gains[source.node].append(power if source.kind == "absorbed" else -power)
        for a, b, name, edge in layout.edges(graph):
            balances.conductances[name] = self.conductance(a, b, name, edge)
            flow = balances.conductances[name] * (self.temperature(a) - self.temperature(b))
            balances.flows[name] = flow
            gains[a].append(-flow)
            gains[b].append(flow)

        for name in self.numbers:
            node = graph.nodes[name]
            capacity = self.part(f"the node {name!r}", node["origin"], node["capacity"])
            balances.unknowns.append(Unknown(name, capacity, total(gains[name])))
            balances.temperatures[name] = self.kelvin[name] - ZERO_CELSIUS
        balances.boundary_temperatures = {b: self.kelvin[b] - ZERO_CELSIUS for b in boundaries}
        balances.terms = {kind: total(powers) for kind, powers in supplies.items()}
        balances.terms.update({name: total(gains[name]) for name in boundaries})
        for name, formula in self.network.outputs.items():
            balances.outputs[name] = self.part(f"the output {name!r}", None, formula)
        return balances

    def conductance(self, a: str, b: str, name: str, edge: dict[str, Any]) -> Value:
        law = find_kind(edge["link"].kind).law
        ends = [self.temperature(end) for end in ((b, a) if edge["flipped"] else (a, b))]
        given = {**dict(edge["link"].arguments), **dict(zip(END_TEMPERATURES, ends, strict=True))}
        call = Call(self, given)
        self.asker = (f"the link {name!r}", edge["origin"])
        with located(edge["origin"]):
            # A link's own default wins over a parameter that happens to share its name.
            arguments = {
                key: call.argument(key)
                if key in given or key in ROLES or default is REQUIRED
                else default
                for key, default in law.arguments.items()
            }
            return call.run("link", law, arguments)
