"""Users' formulas: a small parser and evaluator with a fixed list of functions.

Nothing here executes text. A formula becomes a tree of tuples, and evaluating that tree can only
do arithmetic and ask a scope for names.
"""

from dataclasses import dataclass, field

import numpy as np

from thermonet.algebra.expression import Value
from thermonet.errors import Location, located
from thermonet.network.formula.parser import parse
from thermonet.network.formula.trees import Names, subtrees, value_of


@dataclass(frozen=True)
class Formula:
    """A formula's text and where it was written. Making one checks its syntax."""

    text: str
    origin: Location | None = field(default=None, compare=False, repr=False)

    def __post_init__(self) -> None:
        with located(self.origin):
            parse(self.text)

    def evaluate(self, names: Names) -> Value:
        """A number, an array, an expression or a choice, as `names` gives them."""
        with located(self.origin), np.errstate(all="ignore"):
            return value_of(parse(self.text), names)

    def mentions(self, kind: str) -> list[str]:
        """The "name", "role" or "node" names that the text holds."""
        return [tree[1] for tree in subtrees(parse(self.text)) if tree[0] == kind]

    @property
    def bare_role(self) -> str | None:
        """The role, if the formula is nothing but a call such as `sky()`."""
        tree = parse(self.text)
        return str(tree[1]) if tree[0] == "role" and not tree[2] else None
