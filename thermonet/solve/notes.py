"""The sentences in which a result says what was skipped, assumed or stretched."""

from collections.abc import Iterable, Iterator, Mapping

import numpy as np
import pandas as pd

from thermonet.aliases import Flags
from thermonet.network.rows import Rows
from thermonet.network.scope import Usage
from thermonet.physics.registry import Law
from thermonet.solve.schedule import Schedule
from thermonet.wording import counted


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


def skipped(usable: Flags, lacking: list[str]) -> Iterator[str]:
    """Rows without a result."""
    if count := len(usable) - int(usable.sum()):
        yield (
            f"{counted(count, 'row')} of {len(usable):,} had a missing input and gave NaN "
            f"({', '.join(lacking)})."
        )


def gaps(plan: Schedule) -> Iterator[str]:
    """What happened to the state around gaps."""
    if plan.carried:
        yield f"The state was carried across {counted(plan.carried, 'short gap')}."
    if plan.restarts:
        yield f"The run restarted from steady state after {counted(plan.restarts, 'long gap')}."


def ranges(in_inputs: Mapping[Law, int], in_kernel: Mapping[Law, int]) -> Iterator[str]:
    """One note for each law that was used outside its range, given its counts of such rows."""
    for law in {**in_inputs, **in_kernel}:
        if count := max(in_inputs.get(law, 0), in_kernel.get(law, 0)):
            yield (
                f"{law.name} was used outside its range ({law.valid_in_words}) "
                f"in {counted(count, 'row')}."
            )


def fallbacks(count: int) -> Iterator[str]:
    """Rows on which the compiled engine failed."""
    if count:
        yield f"The compiled engine left {counted(count, 'row')} to SciPy."


def undefined(outputs: pd.DataFrame, usable: Flags) -> Iterator[str]:
    """Outputs that are NaN in a row that was solved."""
    for name, column in outputs.items():
        if count := int(np.count_nonzero(usable & ~np.isfinite(column.to_numpy()))):
            yield f"The formula of {name} has no finite value in {counted(count, 'row')}."
