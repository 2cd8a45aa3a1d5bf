"""Why a row has no solution."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from thermonet.algebra.expression import evaluate
from thermonet.network.elements import SOURCE_KINDS
from thermonet.solve.problem import Problem
from thermonet.solve.schedule import FIRST_GUESS


def cause_of_failure(problem: Problem, row: int, state: Mapping[int, float]) -> str:
    """Cause and cure, as far as the values show them at the last `state` that was tried."""
    balances = problem.equations.balances
    leaves: dict[Any, Any] = {k: v[row] if np.ndim(v) else v for k, v in problem.values.items()}
    leaves |= {number: kelvin if kelvin > 0 else FIRST_GUESS for number, kelvin in state.items()}
    sources = {f"the sources of kind {kind!r}": balances.terms[kind] for kind in SOURCE_KINDS}
    links = {f"the link {name!r}": each.conductance for name, each in balances.branches.items()}
    parts = sources | links
    values = dict(zip(parts, evaluate(parts.values(), leaves.__getitem__), strict=True))
    if broken := [name for name in parts if not np.isfinite(values[name])]:
        return (
            f"The formula of {broken[0]} gives no finite number there: "
            "check its roots, logarithms and divisions."
        )
    if closed := [name for name in links if values[name] <= 0]:
        return (
            f"The conductance of {closed[0]} is {values[closed[0]]:g} there, which may leave "
            "nodes floating. Give them a path to a boundary, or mass and an `initial` value."
        )
    return (
        "No temperatures above absolute zero balance the heat. Check the size and sign of "
        "the sources, and that no law jumps as the temperature changes."
    )
