"""The steady analysis that closes every unit in turn, at one load case."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np

from ..arrays import Floats, Indices
from ..batches.jobs import Batch
from ..batches.runner import in_batches
from ..catalogue.messages.hydraulics import CLOSURES_CHECKED, CLOSURES_UNSOLVED, OMITS_UNSOLVED_CLOSURES
from ..hydraulics.closing.closures import PREDICTED, UNSOLVED, Closures, batch_size, cut_off_in
from ..hydraulics.load_case import LoadCase
from ..hydraulics.solving import Hydraulics
from ..progress import Progress
from ..structure.isolation import Isolation
from ..structure.supply_graph import SupplyGraph

if TYPE_CHECKING:
    from ..results import Number


@dataclass(frozen=True)
class Losses:
    lost: Floats  # over the units, in m³/s; NaN where there is no such unit, or nothing is known
    weighted: Floats  # over the units: the same, by the junctions' weights
    unsolved: int | None = None  # None where there was nothing to solve

    @property
    def caveat(self) -> str:
        return OMITS_UNSOLVED_CLOSURES(self.unsolved) if self.unsolved else ""

    @property
    def numbers(self) -> dict[str, Number]:
        return {} if self.unsolved is None else {"UNSOLVED": self.unsolved}


class Sweep:
    """A sweep that closes each unit in turn at one load case.

    `name` is for messages. With `beyond`, it also lists the changes of delivery beyond those cut-offs.
    """

    def __init__(
        self, graph: SupplyGraph, hydraulics: Hydraulics, case: LoadCase, name: str, beyond: Isolation | None = None
    ) -> None:
        components = graph.components
        self._runner = hydraulics.runner
        self.name = name
        self.job = Closures(
            case=case,
            components=components,
            cut_off=cut_off_in(case, components),
            weight=graph.network.weight,
            shortcuts=hydraulics.shortcuts,
            structural=beyond,
        )
        self.units = components.to_take_out

    def batches(self, units: Indices, progress: Progress) -> Iterator[tuple[Indices, Batch]]:
        batches = in_batches(units, batch_size(len(units)))
        for index, result in enumerate(self._runner.map(self.job, batches, progress)):
            yield batches[index], result

    def run(self, progress: Progress, on_batch: Callable[[Indices, Batch], None] | None = None) -> Losses:
        """Close every unit in turn, and return the losses.

        The changes at the junctions are too many to keep, so each batch of them is passed to `on_batch`.
        """
        components = self.job.components
        lost, weighted = np.full((2, components.count), np.nan)
        unsolved = []
        predicted = 0
        for units, result in self.batches(self.units, progress):
            lost[units] = result["lost"]
            weighted[units] = result["weighted"]
            unsolved += units[result["how"] == UNSOLVED].tolist()
            predicted += int((result["how"] == PREDICTED).sum())
            if on_batch:
                on_batch(units, result)
        progress.tell(CLOSURES_CHECKED(len(self.units), demand=self.name, predicted=predicted))
        if unsolved:
            names = [components.name(unit) for unit in unsolved]
            progress.tell(CLOSURES_UNSOLVED(len(unsolved), demand=self.name, names=names))
        return Losses(lost, weighted, len(unsolved))
