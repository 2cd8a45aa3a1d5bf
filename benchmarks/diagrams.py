"""Rewrite the circuit diagrams in docs/images: python benchmarks/diagrams.py"""

from pathlib import Path

import thermonet as tn
from thermonet.network import library

IMAGES = Path(__file__).parent.parent / "docs" / "images"


def diagrams():
    """Each file's stem and its diagram."""
    for name in library.names("mountings"):
        network = tn.mount("glass_backsheet", name)
        if network.stacks["module"].slices:  # the manual gives one-node models as equations
            yield name, tn.draw(network)
    rack = tn.mount("glass_backsheet", "rack", tilt=30)
    result = tn.simulate(rack, tn.read_weather("sample:greensboro"))
    # The hottest of the hours around noon is a clear one.
    noon = result.temp_cell.between_time("12:00", "13:00").idxmax()
    yield "rack_at_noon", tn.draw(rack, result=result, at=noon)


if __name__ == "__main__":
    for stem, diagram in diagrams():
        diagram.save(IMAGES / f"{stem}.svg")
