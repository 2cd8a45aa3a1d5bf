"""Users' formulas: a small parser and evaluator with a fixed list of functions.

Nothing here executes text. A formula becomes a tree of tuples, and evaluating that tree can only
do arithmetic and ask a scope for names.
"""

import math
import operator
import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from functools import lru_cache, reduce
from typing import Any, Protocol

import numpy as np

from thermonet.algebra.expression import Value, apply
from thermonet.algebra.functions import cosd, sind, smooth_step
from thermonet.errors import Location, ThermonetError, located, unknown
from thermonet.network.units import INLINE_UNITS, NUMBER
from thermonet.physics.constants import STEFAN_BOLTZMANN
from thermonet.physics.registry import ROLES
from thermonet.wording import brief

LONGEST_FORMULA = 2000
DEEPEST_FORMULA = 40
LARGEST_EXPONENT = 100

Tree = tuple[Any, ...]

CONSTANTS = {"pi": math.pi, "sigma": STEFAN_BOLTZMANN}
NODE_FUNCTIONS = ("T", "K", "mean", "outlet", "given")

# Each function with its number of arguments (None: two or more). Angles are in degrees.
FUNCTIONS: dict[str, tuple[Callable[..., Value], int | None]] = {
    **{f: (getattr(np, f), 1) for f in ("sqrt", "cbrt", "exp", "log", "log10", "tanh", "abs")},
    "sin": (sind, 1),
    "cos": (cosd, 1),
    "tan": (lambda angle: np.tan(np.radians(angle)), 1),
    "radians": (np.radians, 1),
    "min": (lambda *values: reduce(np.minimum, values), None),
    "max": (lambda *values: reduce(np.maximum, values), None),
    "clip": (lambda x, low, high: np.minimum(np.maximum(x, low), high), 3),
    "smooth_step": (smooth_step, 3),
    "where": (lambda *values: apply("where", *values), 3),
}


def _primitive(op: str) -> Callable[[Value, Value], Value]:
    return lambda a, b: apply(op, a, b)


# Each operator with how tightly it binds.
_OPERATORS: dict[str, tuple[int, Callable[[Value, Value], Value]]] = {
    "or": (1, lambda a, b: 1 - apply("equal", a, 0.0) * apply("equal", b, 0.0)),
    "and": (2, lambda a, b: (1 - apply("equal", a, 0.0)) * (1 - apply("equal", b, 0.0))),
    "==": (3, _primitive("equal")),
    "!=": (3, lambda a, b: 1 - apply("equal", a, b)),
    "<": (3, _primitive("less")),
    ">": (3, lambda a, b: apply("less", b, a)),
    "<=": (3, lambda a, b: 1 - apply("less", b, a)),
    ">=": (3, lambda a, b: 1 - apply("less", a, b)),
    "+": (4, _primitive("add")),
    "-": (4, _primitive("sub")),
    "*": (5, _primitive("mul")),
    "/": (5, _primitive("div")),
    "**": (7, _primitive("pow")),
    "^": (7, _primitive("pow")),
}
_COMPARISON, _SIGN, _POWER = 3, 6, 7
_TEXT_OPERATORS = {"==": operator.eq, "!=": operator.ne}

_TOKEN = re.compile(
    rf"""\s*(?:(?P<number>{NUMBER})
    |(?P<node>(?:{"|".join(NODE_FUNCTIONS)})\(\s*(?:"[^"]*"|'[^']*'|[^()"']*)\s*\))
    |(?P<name>[^\W\d]\w*)
    |(?P<column>`[^`]+`)
    |(?P<text>"[^"]*"|'[^']*')
    |(?P<mark>\*\*|[<>=!]=|\S))""",
    re.VERBOSE,
)


class Names(Protocol):
    """What a formula is evaluated in."""

    def name(self, name: str) -> Value:
        """The value of a parameter, variable or column."""

    def is_set(self, name: str) -> bool:
        """Whether a parameter has a value."""

    def call(self, role: str, arguments: dict[str, Value]) -> Value:
        """The value of a role of the correlation registry."""

    def node(self, function: str, node: str) -> Value:
        """The value of one of NODE_FUNCTIONS."""


@dataclass(frozen=True)
class Formula:
    """A formula's text and where it was written. Making one checks its syntax."""

    text: str
    origin: Location | None = field(default=None, compare=False, repr=False)

    def __post_init__(self) -> None:
        with located(self.origin):
            _parse(self.text)

    def evaluate(self, names: Names) -> Value:
        """A number, an array, an expression or a choice, as `names` gives them."""
        with located(self.origin), np.errstate(all="ignore"):
            return _evaluate(_parse(self.text), names)

    def mentions(self, kind: str) -> list[str]:
        """The "name", "role" or "node" names that the text holds."""
        return [tree[1] for tree in _subtrees(_parse(self.text)) if tree[0] == kind]

    @property
    def bare_role(self) -> str | None:
        """The role, if the formula is nothing but a call such as `sky()`."""
        tree = _parse(self.text)
        return str(tree[1]) if tree[0] == "role" and not tree[2] else None


def _subtrees(tree: Tree) -> Iterator[Tree]:
    yield tree
    if tree[0] in ("chain", "function", "role"):
        for child in tree[2]:
            yield from _subtrees(child)


def _evaluate(tree: Tree, names: Names) -> Value:
    match tree:
        case ("constant", value):
            return value
        case ("name", name):
            return names.name(name)
        case ("given", name):
            return float(names.is_set(name))
        case ("node", node, function):
            return names.node(function, node)
        case ("role", role, children, keywords):
            values = [_evaluate(child, names) for child in children]
            return names.call(role, dict(zip(keywords, values, strict=True)))
        case ("function", name, children):
            first = _numeric(_evaluate(children[0], names))
            if name == "where" and isinstance(first, float) and not math.isnan(first):
                # The branch not taken may name a column that the weather lacks.
                return _evaluate(children[1 if first else 2], names)
            rest = [_numeric(_evaluate(child, names)) for child in children[1:]]
            return FUNCTIONS[name][0](first, *rest)
    _, marks, children = tree
    value = _evaluate(children[0], names)
    for mark, child in zip(marks, children[1:], strict=True):
        other = _evaluate(child, names)
        if isinstance(value, str) and isinstance(other, str) and mark in _TEXT_OPERATORS:
            value = float(_TEXT_OPERATORS[mark](value, other))
        else:
            value = _OPERATORS[mark][1](_numeric(value), _numeric(other))
    return value


def _numeric(value: Value) -> Value:
    if isinstance(value, str):
        raise ThermonetError(f"{brief(value)} is text, where a number is needed.")
    if isinstance(value, tuple):
        raise ThermonetError("A quantity of several parts stands where one number is needed.")
    return value


@lru_cache(maxsize=4096)
def _parse(text: str) -> Tree:
    if len(text) > LONGEST_FORMULA:
        raise ThermonetError(f"A formula has at most {LONGEST_FORMULA:,} characters.")
    parser = _Parser(text)
    tree = parser.expression()
    parser.expect("")
    return tree


class _Parser:
    """Precedence climbing over the tokens of one formula."""

    def __init__(self, text: str) -> None:
        self.text = text
        tokens = [(m.lastgroup or "", m[0].strip()) for m in _TOKEN.finditer(text.rstrip())]
        self.pending = [("end", ""), ("end", ""), *reversed(tokens)]
        self.depth = 0

    def error(self, problem: str) -> ThermonetError:
        return ThermonetError(f"Cannot read the formula {brief(self.text)}: {problem}.")

    def peek(self, ahead: int = 0) -> str:
        return self.pending[-1 - ahead][1]

    def accept(self, token: str) -> bool:
        found = self.peek() == token
        if found and token:
            self.pending.pop()
        return found

    def expect(self, token: str) -> None:
        if not self.accept(token):
            wanted = repr(token) if token else "an operator or the end"
            found = brief(self.peek()) if self.peek() else "the end"
            hint = " (decimals take a point)" if self.peek() == "," else ""
            raise self.error(f"expected {wanted}, found {found}{hint}")

    def expression(self, binding: int = 1) -> Tree:
        self.depth += 1
        if self.depth > DEEPEST_FORMULA:
            raise self.error(f"it is nested more than {DEEPEST_FORMULA} deep")
        marks: list[str] = []
        operands = [self.operand()]
        while self.peek() in _OPERATORS and (tightness := _OPERATORS[self.peek()][0]) >= binding:
            if marks and tightness == _OPERATORS[marks[-1]][0] == _COMPARISON:
                raise self.error("join two comparisons with 'and'")
            marks.append(self.pending.pop()[1])
            operands.append(self.expression(_SIGN if tightness == _POWER else tightness + 1))
            if tightness == _POWER:
                self.check_exponent(operands[-1])
        self.depth -= 1
        return ("chain", tuple(marks), tuple(operands)) if marks else operands[0]

    def check_exponent(self, exponent: Tree) -> None:
        if not any(tree[0] in ("name", "role", "node", "given") for tree in _subtrees(exponent)):
            no_names: Any = None
            if not abs(_numeric(_evaluate(exponent, no_names))) <= LARGEST_EXPONENT:
                raise self.error(f"an exponent is at most {LARGEST_EXPONENT} in size")

    def operand(self) -> Tree:
        kind, token = self.pending[-1]
        if kind == "end":
            raise self.error("it ends where a value should follow")
        self.pending.pop()
        if kind == "number":
            factor = INLINE_UNITS[self.pending.pop()[1]] if self.peek() in INLINE_UNITS else 1
            if math.isinf(value := float(token) * factor):
                raise self.error(f"{token} is too large")
            return ("constant", value)
        if kind in ("text", "column"):
            return ("constant" if kind == "text" else "name", token[1:-1])
        if kind == "node":
            function, _, node = token[:-1].partition("(")
            node = node.strip().strip("\"'")
            return ("given", node) if function == "given" else ("node", node, function)
        if kind == "name" and self.accept("("):
            return self.call(token)
        if kind == "name" and token not in _OPERATORS:
            return ("constant", CONSTANTS[token]) if token in CONSTANTS else ("name", token)
        if token in ("-", "+"):
            return ("chain", (token,), (("constant", 0.0), self.expression(_SIGN)))
        if token != "(":
            raise self.error(f"expected a value, found {token!r}")
        inner = self.expression()
        self.expect(")")
        return inner

    def call(self, name: str) -> Tree:
        if name not in FUNCTIONS and name not in ROLES:
            raise unknown("function", name, [*FUNCTIONS, *NODE_FUNCTIONS, *ROLES])
        keywords: list[str] = []
        arguments: list[Tree] = []
        while not self.accept(")"):
            if arguments:
                self.expect("," if self.peek() else ")")
            if name not in FUNCTIONS:
                if self.pending[-1][0] != "name" or self.peek(1) != "=":
                    raise self.error(f"{name} takes its arguments as name=value")
                keywords.append(self.pending.pop()[1])
                self.pending.pop()
            arguments.append(self.expression())
        if name not in FUNCTIONS:
            return ("role", name, tuple(arguments), tuple(keywords))
        count = FUNCTIONS[name][1]
        if len(arguments) != count and (count is not None or len(arguments) < 2):
            raise self.error(f"{name} takes {count or 'two or more'} argument(s)")
        return ("function", name, tuple(arguments))
