"""Reducing a network of conductances by series, parallel and star-mesh steps.

The same steps serve symbols and numbers.
"""

import heapq
from collections.abc import Collection, Hashable, Iterable
from typing import Any

from thermonet.errors import ThermonetError

LARGEST_CLOSED_FORM = 1500  # symbols, as printed
_MOST_NUMERIC_STEPS = 5_000_000

Edge = tuple[Hashable, Hashable, Any]


class TooLargeError(ThermonetError):
    """A closed form would be too long to read."""


class Reduction:
    """Eliminates all but the `kept` nodes, those with the fewest neighbours first."""

    def __init__(self, edges: Iterable[Edge], kept: Collection[Hashable], symbolic: bool) -> None:
        self.symbolic = symbolic
        self.links: dict[Hashable, dict[Hashable, Any]] = {node: {} for node in kept}
        self.sizes: dict[frozenset[Hashable], int] = {}
        self.stars: list[tuple[Hashable, dict[Hashable, Any], int]] = []
        for a, b, conductance in edges:
            self._join(a, b, conductance, 1)
        ranks = {node: rank for rank, node in enumerate(self.links)}
        queue = sorted((len(self.links[n]), ranks[n], n) for n in self.links if n not in kept)
        steps = 0
        while queue:
            degree, _, node = heapq.heappop(queue)
            if node in self.links and degree == len(self.links[node]):
                if (steps := steps + degree**2) > _MOST_NUMERIC_STEPS:
                    raise ThermonetError("The network is too densely linked to reduce.")
                for other in self._eliminate(node):
                    if other not in kept:
                        heapq.heappush(queue, (len(self.links[other]), ranks[other], other))

    def between(self, a: Hashable, b: Hashable) -> Any:
        """The conductance that is left between two kept nodes; None if no path joins them."""
        return self.links[a].get(b)

    def shares(self, driven: Hashable, wanted: Collection[Hashable]) -> dict[Hashable, Any]:
        """Each wanted node's rise over that of `driven`, while the other kept nodes stay at 0."""
        needed = set(wanted)
        for node, star, _ in self.stars:
            if node in needed:
                needed |= star.keys()
        shares: dict[Hashable, Any] = {driven: 1}
        sizes: dict[Hashable, int] = {}
        for node, star, size in reversed(self.stars):
            if node in needed and (whole := sum(star.values())) != 0:
                shares[node] = sum(g * shares.get(other, 0) for other, g in star.items()) / whole
                sizes[node] = 2 * size + sum(sizes.get(other, 0) for other in star)
        self._limit(sum(sizes.get(node, 0) for node in wanted))
        return {node: shares.get(node, 0) for node in wanted}

    def _limit(self, size: int) -> None:
        if self.symbolic and size > LARGEST_CLOSED_FORM:
            raise TooLargeError(f"it would hold more than {LARGEST_CLOSED_FORM:,} symbols")

    def _join(self, a: Hashable, b: Hashable, conductance: Any, size: int) -> None:
        if a != b:
            pair = frozenset((a, b))
            self.sizes[pair] = self.sizes.get(pair, 0) + size
            self._limit(self.sizes[pair])
            parallel = self.links.setdefault(a, {}).get(b, 0) + conductance
            self.links[a][b] = self.links.setdefault(b, {})[a] = parallel

    def _eliminate(self, node: Hashable) -> list[Hashable]:
        star = self.links.pop(node)
        others = list(star)
        size = sum(self.sizes.pop(frozenset((node, other))) for other in others)
        self.stars.append((node, star, size))
        for other in others:
            del self.links[other][node]
        whole = sum(star.values())
        if self.symbolic and len(others) == 2:
            in_series: Any = 1 / sum(1 / g for g in star.values())
            # Slices of one layer add up to a single term.
            self._join(others[0], others[1], in_series, min(size, int(in_series.count_ops()) + 1))
        elif whole != 0:
            for number, a in enumerate(others):
                for b in others[:number]:
                    self._join(a, b, star[a] * star[b] / whole, 2 * size)
        return others
