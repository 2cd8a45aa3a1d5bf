"""Running an engine over all rows of a problem, and gathering the Result."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, TypeAlias

import numpy as np
import pandas as pd

from thermonet.algebra.expression import evaluate
from thermonet.errors import ThermonetError, counted, unknown
from thermonet.network import layout
from thermonet.network.domains import TEMPERATURE
from thermonet.network.elements import SOURCE_KINDS
from thermonet.physics.constants import ZERO_CELSIUS
from thermonet.solve import notes
from thermonet.solve.kernel import Floats, Workspace
from thermonet.solve.problem import Problem
from thermonet.solve.result import Result
from thermonet.solve.schedule import FIRST_GUESS, Batch, Timing, schedule

if TYPE_CHECKING:
    from thermonet.solve.reference import ReferenceEngine

ENGINES = ("compiled", "scipy")
_VALUES_IN_A_BATCH = 250_000  # small enough for the processor's cache
_ROWS_IN_A_SCIPY_BATCH = 50

Initial: TypeAlias = float | Mapping[str, float] | pd.Series


@dataclass(frozen=True)
class Settings:
    """How to solve. See `simulate`."""

    engine: str = "compiled"
    initial: Initial | None = None
    tolerance: float | None = None
    progress: Callable[[int, int], None] | None = None


def solve(problem: Problem, index: pd.Index, timing: Timing | None, settings: Settings) -> Result:
    """Solve every row: in time, or without `timing` each for its steady state."""
    if settings.initial is None:
        _require_boundary(problem)
    return _Run(problem, index, timing, settings).result()


def steady_unknowns(problem: Problem) -> list[float]:
    """Every unknown, K, in the steady state of the first row."""
    problem.usable[1:] = False
    _require_boundary(problem)
    # One small row is not worth loading the driver for.
    engine = "scipy" if len(problem.equations.balances.unknowns) < 100 else "compiled"
    run = _Run(problem, pd.RangeIndex(len(problem.usable)), None, Settings(engine))
    run.result()
    return [
        kelvin
        for _, kelvin in sorted(
            zip(run.space.kernel.elimination.order, run.space.state.tolist(), strict=True)
        )
    ]


def _require_boundary(problem: Problem) -> None:
    if not layout.boundaries(problem.graph):
        raise ThermonetError(
            "The nodes are floating: the network has no boundary, and so no steady state. "
            "Add a boundary, or run it in transient mode from `initial` temperatures."
        )


class _Run:
    def __init__(
        self, problem: Problem, index: pd.Index, timing: Timing | None, settings: Settings
    ) -> None:
        self.problem, self.index, self.settings = problem, index, settings
        self.equations = problem.equations
        self.space = Workspace(self.equations.kernel(problem.values), problem.values)
        self.space.state[:] = FIRST_GUESS
        self.last_inputs = np.zeros(len(self.space.inputs))
        self.plan = schedule(timing, problem.usable)
        self.initial_row = -1
        if settings.initial is not None:
            self.initial_row = int(problem.usable.argmax())
            self.plan.lead[self.initial_row] = 0.0
            self._set_initial(settings.initial)
        self.reference: ReferenceEngine | None = None
        self.fallbacks = 0
        self.breaches = np.zeros(len(self.equations.ranged_laws), int)
        spare = {"balance": 2}  # stored and residual
        self.tables = {
            name: np.empty((len(table) + spare.get(name, 0), len(index)))
            for name, table in self.equations.tables.items()
        }

    def _set_initial(self, initial: Initial) -> None:
        order, faces = self.space.kernel.elimination.order, self.problem.graph.graph["faces"]
        unknowns = [self.equations.balances.unknowns[number] for number in order]
        names = {name for entry in unknowns if entry.node for name in (entry.name, entry.node)}
        if not isinstance(initial, Mapping | pd.Series):
            initial = dict.fromkeys(names, initial)
        given = {faces.get(name, name): value for name, value in initial.items()}
        for name in given.keys() - names:
            raise unknown("node in `initial`:", name, names)
        for number, entry in enumerate(unknowns):
            if (value := given.get(entry.name, given.get(entry.node))) is not None:
                self.space.state[number] = TEMPERATURE.number(value, "initial") + ZERO_CELSIUS
            elif self.space.capacities[number] > 0:
                raise ThermonetError(f"`initial` lacks the node {entry.name!r}, which has mass.")

    def result(self) -> Result:
        self._solve_all()
        problem, usages = self.problem, [*self.equations.balances.usages, *self.problem.rows.usages]
        frames = {name: self._frame(name) for name in self.tables}
        found = [
            *problem.rows.notes,
            *notes.assumptions(problem.rows, usages),
            *notes.gaps(problem.usable, problem.lacking, self.plan),
            *notes.ranges(
                problem.rows,
                problem.usable,
                zip(self.equations.ranged_laws, self.breaches, strict=True),
            ),
        ]
        if self.fallbacks:
            found.append(f"The compiled engine left {counted(self.fallbacks, 'row')} to SciPy.")
        for name, values in zip(frames["outputs"], self.tables["outputs"], strict=True):
            if count := int(np.count_nonzero(problem.usable & ~np.isfinite(values))):
                found.append(
                    f"The formula of {name} has no finite value in {counted(count, 'row')}."
                )
        outputs = frames.pop("outputs")
        return Result(
            outputs, list(dict.fromkeys(found)), dict(notes.sources(usages)), None, frames
        )

    def _frame(self, name: str) -> pd.DataFrame:
        columns = list(self.equations.tables[name])
        if name == "balance":
            columns = [*SOURCE_KINDS, "stored", *columns[len(SOURCE_KINDS) :], "residual"]
        return pd.DataFrame(self.tables[name].T, self.index, columns, copy=False)

    def _solve_all(self) -> None:
        total, lines = len(self.index), len(self.space.records) + 1
        compiled = None
        length = _ROWS_IN_A_SCIPY_BATCH
        if self.settings.engine == "compiled":
            from thermonet.solve.compiled import CompiledEngine

            compiled = CompiledEngine(self.space, self.last_inputs, self.settings.tolerance)
            length = max(101, _VALUES_IN_A_BATCH // lines) | 1  # odd strides spread over the cache
        for begin in range(0, total, length):
            rows = slice(begin, min(begin + length, total))
            batch = self._batch(rows, lines)
            row = 0
            while row < len(batch.usable):
                # SciPy takes the first row from `initial`, since it can hold masses still.
                by_driver = compiled is not None and begin + row > self.initial_row
                if compiled is not None and by_driver:
                    row = compiled.solve_rows(batch, row)
                if row < len(batch.usable) and batch.usable[row]:
                    self._solve_by_scipy(batch, row, begin)
                    self.fallbacks += by_driver
                row += 1
            self._keep(batch.results, rows)
            if self.settings.progress:
                self.settings.progress(rows.stop, total)

    def _batch(self, rows: slice, lines: int) -> Batch:
        usable, names = self.problem.usable[rows], self.space.kernel.inputs
        inputs = np.empty((len(names), len(usable)))
        for line, name in zip(inputs, names, strict=True):
            line[:] = self.problem.values[name][rows]
        results = np.empty((lines, len(usable)))
        results[:, ~usable] = np.nan
        return Batch(usable, self.plan.lead[rows], self.plan.hold[rows].copy(), inputs, results)

    def _keep(self, results: Floats, rows: slice) -> None:
        line = 0
        for name, table in self.tables.items():
            block = results[line : (line := line + len(self.equations.tables[name]))]
            if name == "balance":
                sources, stored = len(SOURCE_KINDS), results[-1]
                table[:sources, rows], table[sources, rows] = block[:sources], stored
                table[sources + 1 : -1, rows] = block[sources:]
                table[-1, rows] = block[0] - block[1:].sum(axis=0) - stored
            else:
                table[:, rows] = block
        self.breaches += np.count_nonzero(results[line:-1] > 1e-6, axis=1)

    def _solve_by_scipy(self, batch: Batch, row: int, offset: int) -> None:
        from thermonet.solve.reference import NoSolutionError, ReferenceEngine

        self.reference = self.reference or ReferenceEngine(self.space, self.last_inputs)
        try:
            self.reference.solve_row(batch, row)
        except (NoSolutionError, np.linalg.LinAlgError):
            raise self._failure(offset + row) from None

    def _failure(self, row: int) -> ThermonetError:
        """Why a row has no solution, as far as the values at the last state show it."""
        balances, order = self.equations.balances, self.space.kernel.elimination.order
        known = {name: v[row] if np.ndim(v) else v for name, v in self.problem.values.items()}
        state = np.where(self.space.state > 0, self.space.state, FIRST_GUESS)
        leaves: dict[Any, Any] = dict([*known.items(), *zip(order, state, strict=True)])
        parts = {f"the sources of kind {kind!r}": balances.terms[kind] for kind in SOURCE_KINDS}
        parts |= {f"the link {name!r}": b.conductance for name, b in balances.branches.items()}
        values = dict(zip(parts, evaluate(parts.values(), leaves.__getitem__), strict=True))
        links = list(parts)[len(SOURCE_KINDS) :]
        if broken := [name for name, value in values.items() if not np.isfinite(value)]:
            cause = (
                f"The formula of {broken[0]} gives no finite number there: "
                "check its roots, logarithms and divisions."
            )
        elif closed := [name for name in links if values[name] <= 0]:
            cause = (
                f"The conductance of {closed[0]} is {values[closed[0]]:g} there, which may leave "
                "nodes floating. Give them a path to a boundary, or mass and an `initial` value."
            )
        else:
            cause = (
                "No temperatures above absolute zero balance the heat. Check the size and sign of "
                "the sources, and that no law jumps as the temperature changes."
            )
        return ThermonetError(f"The row at {self.index[row]} cannot be solved. {cause}")
