"""The SciPy engine: slow, tight, and independent of the compiled stepper."""

import threading
import warnings
from collections.abc import Callable
from contextlib import suppress

import numpy as np
from scipy.integrate import solve_ivp
from scipy.linalg.lapack import dgesv
from scipy.optimize import root

from thermonet.aliases import Flags, Floats
from thermonet.solve.kernel import Workspace
from thermonet.solve.schedule import FIRST_GUESS, Batch
from thermonet.solve.tape import Stage

_RELATIVE_TOLERANCE = 1e-8  # of kelvin: 3 µK
_ROOT_TOLERANCE = 1e-9  # K
# With the evaluations that each may spend on a row. LSODA is the quicker by far, but from an
# equilibrium it can fail to notice stiffness.
_METHODS = (("LSODA", 2500), ("BDF", 100_000))
_lsoda_lock = threading.Lock()  # before SciPy 1.17, LSODA keeps its state in globals


class NoSolutionError(Exception):
    """A row could not be solved. The workspace holds the state at which that became clear."""


class ReferenceEngine:
    """Solves one row at a time. Massless nodes are solved for inside every evaluation."""

    def __init__(self, space: Workspace, last_inputs: Floats) -> None:
        self.space = space
        self.last_inputs = last_inputs
        self.massive: Flags = space.capacities > 0
        self.massless: Flags = ~self.massive
        self.massless_block = np.ix_(self.massless, self.massless)
        self.entries = tuple(np.array(list(space.kernel.elimination.entries)).T)

    def solve_row(self, batch: Batch, row: int) -> None:
        """Do for one row what `Batch` describes."""
        space, inputs = self.space, batch.inputs[:, row]
        lead, hold = batch.lead[row], batch.hold[row]
        space.correction[:] = 0
        with np.errstate(all="ignore"):
            if lead > 0:
                self._integrate(lead, self.last_inputs, inputs, averaging=False)
            self._set_inputs(inputs)
            self._balance(np.ones_like(self.massive) if np.isnan(lead) else self.massless)
            if hold > 0 and not np.isnan(lead):
                before = space.capacities @ space.state
                batch.results[:-1, row] = self._integrate(hold, inputs, inputs, averaging=True)
                batch.results[-1, row] = (space.capacities @ space.state - before) / hold
            else:
                space.run(Stage.REPORT)
                batch.results[:-1, row] = space.records
                batch.results[-1, row] = 0 if np.isnan(lead) else space.gains[self.massive].sum()
        self.last_inputs[:] = inputs

    def _set_inputs(self, inputs: Floats) -> None:
        self.space.inputs[:] = inputs
        self.space.run(Stage.INPUTS)

    def _jacobian(self) -> Floats:
        jacobian = np.zeros((len(self.massive),) * 2)
        jacobian[self.entries] = -self.space.matrix
        return jacobian

    def _balance(self, free: Flags) -> None:
        """Bring the gains of the `free` nodes to zero, and leave the STATE stage evaluated."""
        space = self.space
        if not free.any():
            space.run(Stage.STATE)
            return
        block = self.massless_block if free is self.massless else np.ix_(free, free)

        def gains(values: Floats) -> tuple[Floats, Floats]:
            space.state[free] = values
            space.run(Stage.STATE)
            return space.gains[free], self._jacobian()[block]

        start = space.state[free]
        attempts: tuple[Callable[[], Floats], ...] = (
            lambda: start if not free.all() else root(gains, start, jac=True).x,
            lambda: root(gains, np.full_like(start, FIRST_GUESS), jac=True).x,
            lambda: _relax(gains, np.full_like(start, FIRST_GUESS)),
        )
        if not any(_polish(gains, attempt()) for attempt in attempts):
            gains(start)
            raise NoSolutionError

    def _integrate(self, span: float, first: Floats, last: Floats, averaging: bool) -> Floats:
        """Advance the state. The records' means are integrated as further unknowns."""
        space, massive, massless = self.space, self.massive, self.massless
        if not massive.any():
            space.run(Stage.REPORT)
            return space.records
        size, extra = int(massive.sum()), len(space.records) if averaging else 0
        scale: Floats = np.concatenate([1 / space.capacities[massive], np.full(extra, 1 / span)])
        budget = iter(range(1))
        undefined = np.zeros(extra, bool)  # an output may be NaN where the state is sound

        def rates(time: float, values: Floats) -> Floats:
            if not averaging:
                share = min(time / span, 1.0)
                self._set_inputs((1 - share) * first + share * last)
            space.state[massive] = values[:size]
            self._balance(massless)
            gains: Floats = space.gains[massive]
            if (
                next(budget, None) is None
                or not np.isfinite(gains.sum())
                or values[:size].min() < 0
            ):
                raise NoSolutionError
            if not averaging:
                return gains * scale
            space.run(Stage.REPORT)
            np.logical_or(undefined, ~np.isfinite(space.records), out=undefined)
            return np.append(gains, np.where(undefined, 0.0, space.records)) * scale

        def jacobian(time: float, values: Floats) -> Floats:
            rates(time, values)
            full = self._jacobian()
            slopes = np.vstack([full[massive], *([self._record_slopes()] if averaging else [])])
            following = np.linalg.solve(full[self.massless_block], -full[np.ix_(massless, massive)])
            reduced = np.zeros((size + extra,) * 2)
            reduced[:, :size] = slopes[:, massive] + slopes[:, massless] @ following
            return scale[:, None] * np.nan_to_num(reduced, posinf=0, neginf=0)

        start = np.concatenate([space.state[massive], np.zeros(extra)])
        # LSODA begins with an explicit method, whose first step must respect the fastest node.
        first_step = span / (1 + span * np.abs(jacobian(0, start)[:size]).max())
        # The means are as smooth as the state, so its tolerance alone sets the steps.
        absolute = np.concatenate([np.full(size, 1e-9), np.full(extra, 1e30)])
        options = {"first_step": first_step, "rtol": _RELATIVE_TOLERANCE, "atol": absolute}
        for method, evaluations in _METHODS:
            budget = iter(range(evaluations))
            with suppress(NoSolutionError), _lsoda_lock, warnings.catch_warnings(action="ignore"):
                solution = solve_ivp(rates, (0, span), start, method, jac=jacobian, **options)
                if solution.success:
                    break
        else:
            raise NoSolutionError
        rates(span, solution.y[:, -1])
        return np.where(undefined, np.nan, solution.y[size:, -1])

    def _record_slopes(self) -> Floats:
        """The records' Jacobian: the report is linear in the correction."""
        space = self.space
        records, slopes = space.records.copy(), []
        for unknown in range(len(space.state)):
            space.correction[unknown] = 1
            space.run(Stage.REPORT)
            slopes.append(space.records - records)
            space.correction[unknown] = 0
        return np.transpose(slopes)


_Gains = Callable[[Floats], tuple[Floats, Floats]]


def _polish(gains: _Gains, values: Floats) -> bool:
    """Newton's method from close by. Whether it ended on a root above absolute zero."""
    for _ in range(12):
        residual, jacobian = gains(values)
        *_, error, singular = dgesv(jacobian, residual)
        if singular:
            return False
        if abs(error).max() < _ROOT_TOLERANCE:
            return bool(values.min() > 0)
        values = values - error
    return False


def _relax(gains: _Gains, values: Floats) -> Floats:
    """Approach a root as the network would with equal masses, in ever longer implicit steps."""
    for inertia in np.geomspace(1e4, 1e-3, 400):
        residual, jacobian = gains(values)
        try:
            step = np.linalg.solve(inertia * np.eye(len(values)) - jacobian, residual)
        except np.linalg.LinAlgError:
            break
        values = values + np.clip(step, -0.1 * values, 0.1 * values)
    return values
