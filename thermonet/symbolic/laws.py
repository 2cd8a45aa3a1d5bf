"""A link's law as sympy equations, read from the very expression that the engines compile."""

import operator
from collections.abc import Callable
from typing import Any

import sympy

from thermonet.algebra.expression import Expr, Value, walk
from thermonet.physics.constants import STEFAN_BOLTZMANN

SIGMA = sympy.Symbol("sigma")


def _indicator(relation: Any) -> Any:
    return sympy.Piecewise((1, relation), (0, True))


def _where(test: Any, yes: Any, no: Any) -> Any:
    is_indicator = isinstance(test, sympy.Piecewise) and [pair[0] for pair in test.args] == [1, 0]
    return sympy.Piecewise(
        (yes, test.args[0][1] if is_indicator else sympy.Ne(test, 0)), (no, True)
    )


_OPERATIONS: dict[str, Callable[..., Any]] = {
    **{op: getattr(operator, op) for op in ("add", "sub", "mul", "neg")},
    "pow": lambda base, exponent: sympy.Pow(base, exponent, evaluate=base.is_Atom),
    **{op: getattr(sympy, op) for op in ("sqrt", "exp", "log", "sin", "cos", "tanh", "cbrt")},
    "div": operator.truediv,
    "abs": lambda x: sympy.Abs(x, evaluate=False),
    "expm1": lambda x: sympy.exp(x) - 1,
    "arcsin": sympy.asin,
    "arctan": sympy.atan,
    # sympy's attempts to decide these are slow, and cannot succeed on plain symbols.
    "max": lambda a, b: sympy.Max(a, b, evaluate=False),
    "min": lambda a, b: sympy.Min(a, b, evaluate=False),
    "less": lambda a, b: _indicator(sympy.Lt(a, b, evaluate=False)),
    "equal": lambda a, b: _indicator(sympy.Eq(a, b, evaluate=False)),
    "where": _where,
}
_LONGEST_TERM = 40  # operations; a longer part gets a name and an equation of its own


def _number(value: float) -> Any:
    if value == STEFAN_BOLTZMANN:
        return SIGMA
    fraction = sympy.Rational(value).limit_denominator(12)
    return (
        fraction
        if float(fraction) == value and (fraction.q == 1 or abs(value) < 3)
        else sympy.Float(value, 12)
    )


def law_equations(
    result: sympy.Symbol,
    law: Value,
    leaf: Callable[[Expr], sympy.Symbol | None],
    name: Callable[[str, Value], sympy.Symbol],
) -> list[sympy.Eq]:
    """`result` = its law, and then each quantity in that, from the outside in.

    `leaf` gives the symbol of an expression that needs no equation; `name` makes a new symbol.
    """
    forms: dict[int, Any] = {}
    sizes: dict[int, int] = {}
    definitions: dict[Any, Any] = {}
    for node in walk([law]):
        args = [forms[id(arg)] if type(arg) is Expr else _number(arg) for arg in node.args]
        size = 1 + sum(sizes.get(id(arg), 0) for arg in node.args)
        form = leaf(node)
        if form is None:
            form = args[0] if node.op == "named" else _OPERATIONS[node.op](*args)
            if (
                node is not law
                and not form.is_Atom
                and (node.op == "named" or size > _LONGEST_TERM)
            ):
                if form not in definitions:
                    definitions[form] = name(node.label or "x", node)
                form = definitions[form]
        forms[id(node)], sizes[id(node)] = form, 1 if form.is_Atom else size
    equations = [
        sympy.Eq(result, forms[id(law)] if type(law) is Expr else _number(law), evaluate=False)
    ]
    needed = set(equations[0].rhs.free_symbols)
    for form, defined in reversed(definitions.items()):
        if defined in needed:
            equations.append(sympy.Eq(defined, form, evaluate=False))
            needed |= form.free_symbols
    return equations
