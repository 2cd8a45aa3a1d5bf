"""A network's heat balances as expressions, from which every engine and derivation works.

A symbol's label is the number of an unknown (a temperature in kelvin), or the name of a parameter
or an input, whose value `Rows` finds.

With `segments`, the graph is a cross-section that repeats along the flow. Each copy has its share
of the area, and a directed link from a boundary is fed by the outlet of the copy before.
"""

from collections import defaultdict
from dataclasses import dataclass, field
from typing import Any, NamedTuple

import networkx as nx

from thermonet.algebra.expression import Value, symbol, total
from thermonet.errors import Location, ThermonetError, located, one_of
from thermonet.network import layout
from thermonet.network.definition import Definition
from thermonet.network.domains import Amount
from thermonet.network.elements import SOURCE_KINDS, Input
from thermonet.network.formula import Formula
from thermonet.network.links import END_TEMPERATURES, EXCHANGE, find_kind
from thermonet.network.parameters import Parameter
from thermonet.network.scope import Call, Scope, Usage
from thermonet.physics.constants import ZERO_CELSIUS
from thermonet.physics.registry import REQUIRED, ROLES


@dataclass
class Unknown:
    """capacity · d(value)/dt = gain. For a `node` of the graph, the gain is in W/m².

    The others are outlets and means, which as unknowns keep the Jacobian sparse.
    """

    name: str
    node: str | None
    capacity: Value = 0.0
    gain: Value = 0.0


class Branch(NamedTuple):
    """One link in one segment: its name in the graph, its ends there, and W/m²K."""

    link: str
    a: str
    b: str
    segment: int
    conductance: Value


@dataclass
class Balances:
    """The equations, and what is reported from them. Reported temperatures are in °C."""

    unknowns: list[Unknown] = field(default_factory=list)
    temperatures: dict[str, Value] = field(default_factory=dict)
    boundary_temperatures: dict[str, Value] = field(default_factory=dict)
    branches: dict[str, Branch] = field(default_factory=dict)
    powers: dict[str, Value] = field(default_factory=dict)
    flows: dict[str, Value] = field(default_factory=dict)
    terms: dict[str, Value] = field(default_factory=dict)
    """The energy balance: what each kind of source gives and each boundary takes, W/m²."""
    outputs: dict[str, Value] = field(default_factory=dict)
    usages: list[Usage] = field(default_factory=list)
    askers: dict[str, tuple[str, Location | None]] = field(default_factory=dict)
    """For each parameter and input, the part that first needed it."""


def heat_balances(network: Definition, graph: nx.MultiDiGraph) -> Balances:
    """Run every law of a checked network on symbols."""
    return _Whole(network, graph).trace()


def in_segment(name: str, segment: int, segments: int) -> str:
    """What a node or a link is called in a segment. The first, at the inlet, is [1]."""
    return name if segments == 1 else f"{name}[{segment + 1}]"


class _Whole:
    """What the segments share."""

    def __init__(self, network: Definition, graph: nx.MultiDiGraph) -> None:
        self.network, self.graph = network, graph
        self.count: int = layout.segments(graph)
        self.balances = Balances()
        self.terms: dict[str, list[Value]] = {
            name: [] for name in (*SOURCE_KINDS, *layout.boundaries(graph))
        }
        self.means: dict[str, Value] = {}
        self.segments = [_Segment(self, number) for number in range(self.count)]

    def add_unknown(self, name: str, node: str | None = None) -> tuple[Unknown, Value]:
        self.balances.unknowns.append(Unknown(name, node))
        return self.balances.unknowns[-1], symbol(len(self.balances.unknowns) - 1)

    def stand_for(self, name: str, kelvin: Value) -> Value:
        """An unknown that equals an expression."""
        helper, value = self.add_unknown(name)
        helper.gain = kelvin - value
        return value

    def mean(self, name: str) -> Value:
        if name not in self.means:
            mean = total(segment.kelvin(name) for segment in self.segments) / self.count
            self.means[name] = mean if self.count == 1 else self.stand_for(f"mean of {name}", mean)
        return self.means[name]

    def trace(self) -> Balances:
        balances = self.balances
        for segment in self.segments:
            segment.trace()
        balances.terms = {name: total(parts) for name, parts in self.terms.items()}
        for name in layout.boundaries(self.graph):
            balances.boundary_temperatures[name] = self.segments[0].kelvin(name) - ZERO_CELSIUS
        for name, formula in self.network.outputs.items():
            values = (s.part(f"the output {name!r}", None, formula) for s in self.segments)
            balances.outputs[name] = total(values) / self.count
        return balances


class _Segment(Scope):
    """A scope in which temperatures, parameters and inputs are symbols."""

    def __init__(self, whole: _Whole, number: int) -> None:
        super().__init__(whole.network)
        self.whole, self.graph, self.number = whole, whole.graph, number
        self.usages = whole.balances.usages
        self.share = 1 / whole.count
        self.unknowns: dict[str, Unknown] = {}
        self.temperatures: dict[str, Value] = {}
        self.outlets: dict[str, Value] = {}
        for name in layout.solved_nodes(self.graph):
            self.unknowns[name], self.temperatures[name] = whole.add_unknown(self.own(name), name)
        self.asker: tuple[str, Location | None] = ("", None)

    def own(self, name: str) -> str:
        return in_segment(name, self.number, self.whole.count)

    def amount(self, amount: Amount | str) -> Value:
        outer = self.asker
        if isinstance(amount, Formula) and amount.origin:
            self.asker = (outer[0], amount.origin)
        try:
            return super().amount(amount)
        finally:
            self.asker = outer

    def column(self, name: str) -> Value:
        self.whole.balances.askers.setdefault(name, self.asker)
        return symbol(name)

    def parameter(self, name: str, parameter: Parameter) -> Value:
        return self.column(name)

    def input(self, name: str, definition: Input) -> Value:
        return self.column(name)

    def node(self, function: str, node: str) -> Value:
        faces = layout.faces(self.graph)
        one_of("node", node, faces)
        if function == "K":
            return self.kelvin(faces[node])
        if function == "outlet":
            outlets = self.whole.segments[-1].outlets
            if faces[node] not in outlets:
                raise ThermonetError(
                    f"outlet({node}) serves outputs, and needs a flow into {node}."
                )
            return outlets[faces[node]] - ZERO_CELSIUS
        return (self.whole.mean if function == "mean" else self.kelvin)(faces[node]) - ZERO_CELSIUS

    def kelvin(self, name: str) -> Value:
        if name not in self.temperatures:
            boundary = self.network.boundaries[name]
            with self._defining(f"T({name})"):
                celsius = self.part(f"the boundary {name!r}", boundary.origin, boundary.temperature)
            self.temperatures[name] = celsius + ZERO_CELSIUS
        return self.temperatures[name]

    def part(self, what: str, origin: Location | None, amount: Amount) -> Value:
        outer, self.asker = self.asker, (what, origin)
        with located(origin):
            value = self.amount(amount)
            if isinstance(value, str | tuple):
                raise ThermonetError(f"The formula of {what} must give a number.")
        self.asker = outer
        return value

    def trace(self) -> None:
        balances, terms = self.whole.balances, self.whole.terms
        gains: dict[str, list[Value]] = {name: [] for name in self.unknowns}
        takers = {**terms, **gains}
        for name, source in layout.sources(self.graph).items():
            power = self.share * self.part(f"the source {name!r}", source.origin, source.power)
            balances.powers[self.own(name)] = power
            terms[source.kind].append(power)
            gains[source.node].append(power if source.kind == "absorbed" else -power)
        exchanges: dict[str, list[Value]] = defaultdict(list)
        for a, b, name, edge in sorted(layout.edges(self.graph), key=lambda e: e[3]["directed"]):
            if edge["directed"]:
                conductance, flow = self.carry(a, b, name, edge, total(exchanges[b]))
                # What the flow carries off is booked to the boundary that it came from.
                terms.setdefault(layout.headwater(self.graph, a), []).append(-flow)
            else:
                conductance = self.share * self.run_law(a, b, name, edge, {})[0]
                flow = conductance * (self.kelvin(a) - self.kelvin(b))
                takers[a].append(-flow)
                exchanges[a].append(conductance)
                exchanges[b].append(conductance)
            takers[b].append(flow)
            balances.branches[self.own(name)] = Branch(name, a, b, self.number, conductance)
            balances.flows[self.own(name)] = flow
        for name, entry in self.unknowns.items():
            node = self.graph.nodes[name]
            capacity = self.part(f"the node {name!r}", node["origin"], node["capacity"])
            entry.capacity, entry.gain = self.share * capacity, total(gains[name])
            balances.temperatures[entry.name] = self.kelvin(name) - ZERO_CELSIUS

    def carry(
        self, a: str, b: str, name: str, edge: dict[str, Any], exchange: Value
    ) -> tuple[Value, Value]:
        """The conductance of a directed link and the heat that it brings. Notes the outlet."""
        inlet = self.outlets.get(a, self.kelvin(a))
        if self.number and a not in self.unknowns:
            before = self.whole.segments[self.number - 1]
            inlet = before.outlets[b]
            if inlet is not before.kelvin(b):
                inlet = self.whole.stand_for(f"outlet of {before.own(b)}", inlet)
        if (stated := dict(edge["link"].arguments).get(EXCHANGE)) is not None:
            exchange = self.share * self.part(f"the link {name!r}", edge["origin"], stated)
        conductance, arguments = self.run_law(a, b, name, edge, {"t_a": inlet, EXCHANGE: exchange})
        reach = find_kind(edge["link"].kind).outlet
        self.outlets[b] = self.kelvin(b)
        if reach is not None:
            self.outlets[b] = inlet + reach(**arguments) * (self.kelvin(b) - inlet)
        return conductance, conductance * (inlet - self.kelvin(b))

    def run_law(
        self, a: str, b: str, name: str, edge: dict[str, Any], known: dict[str, Value]
    ) -> tuple[Value, dict[str, Value]]:
        """The value of a link's law, and the arguments that it was given."""
        law = find_kind(edge["link"].kind).law
        ends = [self.kelvin(end) for end in ((b, a) if edge["flipped"] else (a, b))]
        given = (
            dict(edge["link"].arguments) | dict(zip(END_TEMPERATURES, ends, strict=True)) | known
        )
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
            return call.run("link", law, arguments), arguments
