"""A network's parameters and inputs as numbers: one value, or one for each row of weather."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from thermonet.algebra.expression import Value
from thermonet.errors import ThermonetError, near_miss
from thermonet.network.definition import Definition, value_names
from thermonet.network.domains import BY_NAME, Amount
from thermonet.network.elements import Input
from thermonet.network.formula import Formula
from thermonet.network.parameters import Parameter, preferences
from thermonet.network.scope import Scope, VariesError
from thermonet.physics.registry import ROLES
from thermonet.wording import brief, counted


class MissingInputError(VariesError):
    """The weather lacks a column, or a parameter is unset."""


@dataclass
class _Candidate:
    label: str
    amount: Amount
    choice: dict[str, str] = field(default_factory=dict)


class Rows(Scope):
    """Evaluates formulas over columns of numbers, and keeps notes on what was assumed."""

    def __init__(self, network: Definition, columns: Mapping[Any, Any]) -> None:
        super().__init__(network)
        self.columns = columns
        self.notes: list[str] = []
        self.read: dict[str, Value] = {}
        """The columns that were used."""

    def given(self, name: str) -> Value | None:
        """A column as floats; None if it is absent or wholly empty."""
        if name in self.read or name not in self.columns:
            return self.read.get(name)
        column = self.columns[name]
        try:
            if hasattr(column, "to_numpy") and column.dtype != np.float64:
                column = column.astype("float64") if column.dtype.kind not in "mM" else "a time"
            values = np.asarray(column, dtype=float)
        except (TypeError, ValueError) as error:
            raise ThermonetError(f"The column {name!r} must hold numbers: {error}.") from None
        if not np.isfinite(values).all():
            values = np.where(np.isinf(values), np.nan, values)
            if np.isnan(values).all():
                return None
        self.read[name] = values if values.ndim else float(values)
        return self.read[name]

    def supplied(self, name: str) -> Value | None:
        """A column, given or, in a subclass, worked out from others."""
        return self.given(name)

    def column(self, name: str) -> Value:
        """A column that has no stand-in."""
        values = self.supplied(name)
        if values is None:
            raise self.missing(name)
        return values

    def missing(self, name: str, advice: str = "") -> MissingInputError:
        """The error for a column that is needed."""
        if name in self.columns:
            return MissingInputError(f"The weather's column {name!r} holds no valid value.{advice}")
        message = f"The weather has no column {brief(name)}, nor the network such a parameter."
        similar = [key for key in (*self.columns, *value_names(self.network)) if key != name]
        match = near_miss(name, similar)
        hint = f" Did you mean {match!r}?" if match and not advice else ""
        present = ", ".join(map(str, list(self.columns)[:30])) or "none"
        return MissingInputError(f"{message}{hint}{advice} The weather's columns: {present}.")

    def unset(self, name: str, parameter: Parameter) -> ThermonetError:
        """An unset parameter lets an input go on to its next default."""
        return MissingInputError(super().unset(name, parameter).message)

    def input(self, name: str, definition: Input) -> Value:
        """The column, or else its defaults in order; with `fill_gaps`, row by row."""
        values = self.supplied(name)
        is_column = values is not None
        if is_column and name in BY_NAME:
            BY_NAME[name].check(values, f"The weather's {name}")
        failure = None  # not the error itself, whose traceback would tie up this frame
        rows: Value
        for rank, candidate in enumerate(self._candidates(definition)):
            if values is not None and not (definition.fill_gaps and np.isnan(values).any()):
                break
            before = dict(self.values), len(self.notes), len(self.usages)
            try:
                stand_in = self._evaluate(candidate)
            except MissingInputError as error:
                failure, rows = (error.message, error.location), np.False_
            else:
                rows = np.True_ if values is None else np.isnan(values) & ~np.isnan(stand_in)
            if not rows.any():
                self.values = before[0]
                del self.notes[before[1] :], self.usages[before[2] :]
                continue
            if values is None:
                values, extent = stand_in, "is not in the weather"
            else:
                values = np.where(rows, stand_in, values)
                extent = f"is missing in {counted(int(np.sum(rows)), 'row')}"
            counting = rows & ~np.isnan(stand_in)
            self.usages[before[2] :] = [u.only(counting) for u in self.usages[before[2] :]]
            if is_column or rank or not definition.quiet:
                self.notes.append(f"{name} {extent}: used {candidate.label}.")
        if values is None:
            raise MissingInputError(*failure) if failure else self.missing(name)
        return values

    def _candidates(self, definition: Input) -> Iterator[_Candidate]:
        for amount in definition.defaults:
            if not isinstance(amount, Formula):
                yield _Candidate(f"{amount:g}", amount)
            elif (role := amount.bare_role) is None or ROLES[role].is_quantity:
                yield _Candidate(amount.text, amount)
            else:
                choice = self.name(role) if self.is_set(role) else ROLES[role].default
                for law in preferences(choice) if isinstance(choice, str) else ():
                    yield _Candidate(f"the {role} model {law!r}", amount, {role: law})
                if not isinstance(choice, str):
                    yield _Candidate(f"the parameter {role}", amount)

    def _evaluate(self, candidate: _Candidate) -> Value:
        for role in candidate.choice:
            with np.errstate(all="ignore"):
                return self.call(role, candidate.choice)
        value = self.amount(candidate.amount)
        if isinstance(value, str):
            raise ThermonetError(f"The default {candidate.label} is text, not a number.")
        return value
