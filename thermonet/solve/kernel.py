"""The machine code of one network, and the memory that one simulation runs it in."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from thermonet.algebra.expression import Value, symbol, total, walk
from thermonet.algebra.gradient import gradients
from thermonet.aliases import Floats
from thermonet.network.balances import Unknown
from thermonet.solve.elimination import plan_elimination
from thermonet.solve.machine_code import MachineCode
from thermonet.solve.tape import Stage, Tape


def needed_names(roots: Sequence[Value]) -> list[str]:
    """The parameters and inputs in some expressions."""
    labels = (node.label for node in walk(roots) if node.op == "symbol")
    return list(dict.fromkeys(label for label in labels if isinstance(label, str)))


class Kernel:
    """Four compiled stages that read and write the regions of a work array.

    SETUP   `constants` -> `capacities`
    INPUTS  `inputs` -> all that does not depend on temperature
    STATE   `state` -> `gains`, and `matrix`: minus their Jacobian
    REPORT  `correction` -> `records`, to first order at state + correction

    Newton's last correction satisfies the linearised balances exactly, so records taken to the
    same order conserve energy without one more evaluation of the laws.
    """

    def __init__(
        self,
        unknowns: Sequence[Unknown],
        records: Sequence[Value],
        constants: Sequence[str],
        inputs: Sequence[str],
    ) -> None:
        self.constants, self.inputs = constants, inputs
        size = len(unknowns)
        gains = [unknown.gain for unknown in unknowns]
        slopes = gradients([*gains, *records], {n: n for n in range(size)})
        self.elimination = plan_elimination(size, ((i, j) for i in range(size) for j in slopes[i]))
        order = self.elimination.order
        self.regions = _consecutive(
            constants=len(constants),
            inputs=len(inputs),
            **dict.fromkeys(("state", "correction", "capacities", "gains"), size),
            matrix=len(self.elimination.entries),
            records=len(records),
        )
        leaves: dict[Any, tuple[int, Stage]] = {}
        for region, labels, stage in (
            ("constants", constants, Stage.SETUP),
            ("inputs", inputs, Stage.INPUTS),
            ("state", order, Stage.STATE),
            ("correction", [("correction", n) for n in order], Stage.REPORT),
        ):
            slots = self.regions[region]
            leaves |= {label: (slot, stage) for label, slot in zip(labels, slots, strict=True)}

        matrix = [-slopes[order[i]].get(order[j], 0.0) for i, j in self.elimination.entries]
        corrected = [
            record + total(slope * symbol(("correction", n)) for n, slope in gradient.items())
            for record, gradient in zip(records, slopes[size:], strict=True)
        ]
        tape = Tape(leaves.__getitem__)
        tape.store(Stage.SETUP, self.regions["capacities"], [unknowns[n].capacity for n in order])
        tape.store(Stage.STATE, self.regions["gains"], [gains[n] for n in order])
        tape.store(Stage.STATE, self.regions["matrix"], matrix)
        tape.store(Stage.REPORT, self.regions["records"], corrected)
        self.code = MachineCode(tape, self.regions["records"].stop)


def _consecutive(**sizes: int) -> dict[str, range]:
    regions, start = {}, 0
    for name, size in sizes.items():
        regions[name] = range(start, start + size)
        start += size
    return regions


class Workspace:
    """A kernel with its constants set. Each thread needs its own."""

    def __init__(self, kernel: Kernel, values: Mapping[str, Value]) -> None:
        self.kernel = kernel
        self.work: Floats = np.zeros(kernel.code.size)
        self._address = self.work.ctypes.data
        view = {name: self.work[r.start : r.stop] for name, r in kernel.regions.items()}
        self.inputs, self.state, self.correction = view["inputs"], view["state"], view["correction"]
        self.capacities, self.gains = view["capacities"], view["gains"]
        self.matrix, self.records = view["matrix"], view["records"]
        view["constants"][:] = [values[name] for name in kernel.constants]
        self.run(Stage.SETUP)

    def run(self, stage: Stage) -> None:
        """Run one stage."""
        self.kernel.code.functions[stage](self._address)
