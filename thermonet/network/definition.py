"""What a network consists of, apart from how it is edited or solved."""

from collections.abc import Hashable
from dataclasses import dataclass, field, fields

from thermonet.network.domains import Amount
from thermonet.network.elements import (
    STANDARD_INPUTS,
    STANDARD_VARIABLES,
    Boundary,
    Connection,
    Input,
    Node,
    Source,
)
from thermonet.network.parameters import Parameter
from thermonet.network.stacks import Stack


@dataclass(repr=False)
class Definition:
    """Tables of immutable records, each by name. Treat them as read-only."""

    name: str = "network"
    description: str = ""
    parameters: dict[str, Parameter] = field(default_factory=dict, init=False)
    inputs: dict[str, Input] = field(default_factory=dict, init=False)
    variables: dict[str, Amount] = field(default_factory=dict, init=False)
    stacks: dict[str, Stack] = field(default_factory=dict, init=False)
    nodes: dict[str, Node] = field(default_factory=dict, init=False)
    boundaries: dict[str, Boundary] = field(default_factory=dict, init=False)
    sources: dict[str, Source] = field(default_factory=dict, init=False)
    links: dict[str, Connection] = field(default_factory=dict, init=False)
    outputs: dict[str, Amount] = field(default_factory=dict, init=False)


def meaning_of(network: Definition, name: str) -> Parameter | Input | Amount | None:
    """What a name in a formula stands for; None for a plain weather column."""
    for table in (network.parameters, network.inputs, network.variables):
        if name in table:
            return table[name]
    return STANDARD_INPUTS.get(name) or STANDARD_VARIABLES.get(name)


def structure(network: Definition) -> Hashable:
    """All that shapes the equations: everything but the numbers that parameters hold."""
    choices = tuple(
        (name, p.value if isinstance(p.value, str) else p.value is None)
        for name, p in network.parameters.items()
    )
    tables = (
        getattr(network, f.name) for f in fields(network) if not f.init and f.name != "parameters"
    )
    return (choices, *(tuple(table.items()) for table in tables))


def value_names(network: Definition) -> list[str]:
    """Every name that `meaning_of` knows."""
    tables = (
        network.parameters,
        network.inputs,
        network.variables,
        STANDARD_INPUTS,
        STANDARD_VARIABLES,
    )
    return [name for table in tables for name in table]
