"""The notes of a map sheet: what to check and what was assumed, as the layer's metadata has them."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from qgis.core import QgsVectorLayer

from ....engine.catalogue.messages.note import Rank
from ....engine.report.text_flow import Column, Passage, under_heading
from ..compat import tr
from .runs import part_of


class Notes(NamedTuple):
    network: str
    passages: tuple[Passage, ...]  # the most important first


def notes_of(layer: QgsVectorLayer, is_stale: bool) -> Notes:
    """Read a result layer's notes. Its abstract has the network's name, and then a line for each note."""
    network, *lines = layer.metadata().abstract().splitlines() or [layer.name()]
    part = part_of(layer)
    checks = [] if part is None else part.run.warnings
    lines_of_checks = {line for text in checks for line in text.splitlines()}
    assumed = [] if part is None else [message.text for message in part.run.messages if message.rank is Rank.ASSUMED]
    others = [*(line for line in lines if line not in lines_of_checks), *assumed]  # the repair time comes first
    if is_stale:
        checks = [tr("OUT OF DATE: the network was edited after this run. Run it again."), *checks]
    if not lines:
        others = [tr("This layer does not say what was assumed. See the report of the run that made it.")]
    # Without a record of its run, a layer does not tell its warnings from its assumptions.
    heading = tr("Assumptions and warnings") if part is None else tr(Rank.ASSUMED.value)
    return Notes(network, (*under_heading(tr(Rank.CHECK.value), checks), *under_heading(heading, others)))


def in_margin(passages: Sequence[Passage], column: Column, height: float, page_of_rest: int) -> list[Passage]:
    """Return the passages for a margin that is `height` lines high. The last one says where any others are."""
    if column.height(*passages) <= height:
        return list(passages)

    def pointer(left_out: Sequence[Passage]) -> Passage:
        count = sum(not passage.is_heading for passage in left_out)
        words = (
            tr("1 more message is on page {page}.") if count == 1 else tr("{count} more messages are on page {page}.")
        )
        return Passage(words.format(count=count, page=page_of_rest), is_heading=True)

    kept = column.fitting(passages, height - column.height(pointer(passages)))
    return [*kept, pointer(passages[len(kept) :])]
