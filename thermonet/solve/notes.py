"""The sentences in which a result says what was skipped, assumed or stretched."""

from collections.abc import Iterable, Iterator, Mapping

import numpy as np
from numpy.typing import NDArray

from thermonet.errors import counted
from thermonet.network.rows import Rows
from thermonet.network.scope import Usage
from thermonet.physics.registry import Law
from thermonet.solve.schedule import Schedule


def assumptions(rows: Rows, usages: Iterable[Usage]) -> Iterator[str]:
    """Defaults of parameters and of correlations that the run used."""
    parameters = rows.network.parameters
    assumed = [
        f"{name} = {value if isinstance(value, str) else parameter.domain.show(value)}"
        for name, parameter in parameters.items()
        if parameter.assumed and name in rows.values and not np.ndim(value := rows.values[name])
    ]
    if assumed:
        yield f"Not given, so assumed: {', '.join(assumed)}."
    if chosen := {f"{usage.role} = {usage.law.name}" for usage in usages if usage.by_default}:
        yield f"No correlation was chosen, so used: {', '.join(sorted(chosen))}."


def gaps(usable: NDArray[np.bool_], lacking: list[str], plan: Schedule) -> Iterator[str]:
    """Rows without a result, and what happened to the state around gaps."""
    if skipped := len(usable) - int(usable.sum()):
        yield (
            f"{counted(skipped, 'row')} of {len(usable):,} had a missing input and gave NaN "
            f"({', '.join(lacking)})."
        )
    if plan.carried:
        yield f"The state was carried across {counted(plan.carried, 'short gap')}."
    if plan.restarts:
        yield f"The run restarted from steady state after {counted(plan.restarts, 'long gap')}."


def ranges(
    rows: Rows, usable: NDArray[np.bool_], in_kernel: Iterable[tuple[Law, int]]
) -> Iterator[str]:
    """One counted note for each law that was used outside its range."""
    laws: dict[int, Law] = {}
    outside: dict[int, NDArray[np.bool_]] = {}
    for usage in rows.usages:
        for breach in usage.breaches():
            if np.any(breach):
                laws[id(usage.law)] = usage.law
                outside[id(usage.law)] = outside.get(id(usage.law), False) | (usable & breach)
    counts = {key: int(found.sum()) for key, found in outside.items()}
    for law, count in in_kernel:
        laws[id(law)] = law
        counts[id(law)] = max(count, counts.get(id(law), 0))
    for key, law in laws.items():
        if counts[key]:
            yield (
                f"{law.name} was used outside its range ({law.valid_in_words}) "
                f"in {counted(counts[key], 'row')}."
            )


def sources(usages: Iterable[Usage]) -> Mapping[str, str]:
    """The source of each law that has one."""
    return {usage.law.name: usage.law.source for usage in usages if usage.law.source}
