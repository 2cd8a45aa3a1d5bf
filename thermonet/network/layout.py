"""A network's definition laid out as a networkx graph: stacks sliced, conditions decided."""

from dataclasses import replace
from typing import Any, TypeVar

import networkx as nx

from thermonet.errors import ThermonetError, located, unknown
from thermonet.network.definition import Definition
from thermonet.network.domains import ANY, BY_NAME, Amount
from thermonet.network.elements import OUTFLOW, Connection, Element
from thermonet.network.formula import Formula
from thermonet.network.links import Conduction, Link, find_kind
from thermonet.network.scope import Scope
from thermonet.network.stacks import Stack

MOST_NODES = 10_000

Part = TypeVar("Part", bound=Element)
_FRONT_TILT, _BACK_TILT = Formula("surface_tilt"), Formula("180 - surface_tilt")


def places(network: Definition) -> list[str]:
    """Every name that a link may end at."""
    faces = [face for name, stack in network.stacks.items() for face in stack.faces(name)]
    return [*faces, *network.nodes, *network.boundaries]


def lay_out(network: Definition) -> nx.MultiDiGraph:
    """The graph of a network.

    A node has `capacity` or, if it is a boundary, `temperature`; in a stack it also has `stack`.
    An edge, keyed by name, has `link`, `order`, `directed` and, inside a stack, `layer`.
    The graph has `faces` (each name of a node), `sources` and `segments`, the number of times
    that it repeats along a flow. Unused boundaries are left out.
    """
    scope = Scope(network)
    graph = nx.MultiDiGraph(faces={}, sources={})
    faces: dict[str, str] = graph.graph["faces"]
    stacks = _active(network.stacks, scope)
    for name, stack in stacks.items():
        _add_stack(graph, name, stack)
    for name, node in _active(network.nodes, scope).items():
        graph.add_node(name, capacity=node.capacity, origin=node.origin)
    for name, boundary in _active(network.boundaries, scope).items():
        graph.add_node(name, temperature=boundary.temperature, origin=boundary.origin)
    faces.update({name: name for name in graph})
    segments = scope.name("segments") if scope.is_set("segments") else 1
    BY_NAME["segments"].check(segments, "segments")
    graph.graph["segments"] = int(segments)
    if (size := len(solved_nodes(graph)) * int(segments)) > MOST_NODES:
        raise ThermonetError(f"A network has at most {MOST_NODES:,} nodes, not {size:,}.")

    known = set(places(network))
    for order, (name, connection) in enumerate(_active(network.links, scope).items(), len(graph)):
        ends = (connection.a, connection.b)
        _require(ends, known, connection)
        # An end may be switched off by its own condition, and lumping may join two ends.
        if all(end in faces for end in ends) and faces[ends[0]] != faces[ends[1]]:
            link, flipped = _at_faces(connection, stacks, graph)
            attributes = {"link": link, "flipped": flipped, "origin": connection.origin}
            attributes["directed"] = find_kind(link.kind).directed
            graph.add_edge(*(faces[end] for end in ends), name, order=order, **attributes)
    for name, source in _active(network.sources, scope).items():
        _require((source.node,), known, source)
        if source.node in faces:
            graph.graph["sources"][name] = replace(source, node=faces[source.node])
    graph.remove_nodes_from([name for name in boundaries(graph) if not graph.degree(name)])
    return graph


def boundaries(graph: nx.MultiDiGraph) -> list[str]:
    """The names of the boundaries."""
    return [name for name, data in graph.nodes(data=True) if "temperature" in data]


def solved_nodes(graph: nx.MultiDiGraph) -> list[str]:
    """The names of the nodes whose temperature is solved for."""
    return [name for name, data in graph.nodes(data=True) if "capacity" in data]


def edges(graph: nx.MultiDiGraph) -> list[tuple[str, str, str, dict[str, Any]]]:
    """The links in the order of their definition: both ends, name and attributes."""
    return sorted(graph.edges(keys=True, data=True), key=lambda edge: edge[3]["order"])


def headwater(graph: nx.MultiDiGraph, name: str) -> str:
    """The boundary that the flow at a node comes from; OUTFLOW if it begins at a node."""
    passed = set()
    while "capacity" in graph.nodes[name]:
        passed.add(name)
        feeders = [a for a, _, directed in graph.in_edges(name, data="directed") if directed]
        if not feeders or feeders[0] in passed:
            return OUTFLOW
        name = feeders[0]
    return name


def _active(parts: dict[str, Part], scope: Scope) -> dict[str, Part]:
    def holds(condition: Amount | None) -> bool:
        with located(getattr(condition, "origin", None)):
            value = 1.0 if condition is None else scope.amount(condition)
            ANY.check(value, "when")
        return bool(value)

    return {name: part for name, part in parts.items() if holds(part.when)}


def _require(names: tuple[str, ...], known: set[str], part: Element) -> None:
    for name in names:
        if name not in known:
            with located(part.origin):
                raise unknown("node", name, known)


def _add_stack(graph: nx.MultiDiGraph, name: str, stack: Stack) -> None:
    graph.graph["faces"].update(stack.faces(name))
    for node, capacity in stack.capacities(name).items():
        graph.add_node(node, capacity=capacity, stack=name, origin=stack.origin)
    for order, piece in enumerate(stack.sliced(name), len(graph) - len(stack.capacities(name))):
        arguments = (("conductivity", piece.layer.conductivity), ("thickness", piece.thickness))
        link = Link(Conduction.law.name, arguments)
        attributes = {
            "link": link,
            "flipped": False,
            "directed": False,
            "origin": stack.origin,
            "order": order,
        }
        key = link_name(piece.front, piece.back, link)
        graph.add_edge(piece.front, piece.back, key, layer=piece.layer.name, **attributes)


def link_name(a: str, b: str, link: Link) -> str:
    """The name of a link that was given none."""
    return f"{a} to {b} ({link.kind})"


def _face_properties(end: str, stacks: dict[str, Stack]) -> dict[str, Amount]:
    name, _, side = end.rpartition(".")
    if name not in stacks or side not in ("front", "back"):
        return {}
    layer = stacks[name].layers[0 if side == "front" else -1]
    properties: dict[str, Amount] = {"tilt": _FRONT_TILT if side == "front" else _BACK_TILT}
    if layer.emissivity is not None:
        properties["emissivity"] = layer.emissivity
    return properties


def _at_faces(
    connection: Connection, stacks: dict[str, Stack], graph: nx.MultiDiGraph
) -> tuple[Link, bool]:
    """The link with the tilt and emissivity of its faces, and whether its surface comes second."""
    kind = find_kind(connection.link.kind)
    first, second = (_face_properties(end, stacks) for end in (connection.a, connection.b))
    starts_at_boundary = "temperature" in graph.nodes[graph.graph["faces"][connection.a]]
    flipped = kind.surface_first and not first and (bool(second) or starts_at_boundary)
    surface, other = (second, first) if flipped else (first, second)
    if "emissivity" in other:
        surface["emissivity_other"] = other["emissivity"]
    accepted = kind.accepted()
    arguments: dict[str, Amount | str] = {k: v for k, v in surface.items() if k in accepted}
    arguments.update(connection.link.arguments)
    return Link(connection.link.kind, tuple(sorted(arguments.items()))), flipped
