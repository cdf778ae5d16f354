"""The messages of a run as they are stored in its layers, each with the features that it is about."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field

from ....engine.catalogue.messages.note import Rank

Spans = list[list[int]]  # whole numbers, as pairs of a first and a last one


def as_spans(numbers: Iterable[int]) -> Spans:
    """Return whole numbers as ranges. This saves space, as a message may be about most of a large layer.

    >>> as_spans([7, 1, 2, 3])
    [[1, 3], [7, 7]]
    """
    spans: Spans = []
    for number in sorted(numbers):
        if spans and number == spans[-1][1] + 1:
            spans[-1][1] = number
        else:
            spans.append([number, number])
    return spans


def numbers_in(spans: Spans) -> Iterator[int]:
    for first, last in spans:
        yield from range(first, last + 1)


@dataclass(frozen=True)
class StoredMessage:
    """A message in the words that the panel shows. Its parts are plain values, so that JSON can hold it."""

    rank_name: str
    text: str
    feature_ids: dict[str, Spans] = field(default_factory=dict)  # by the id of an input layer
    rows: dict[str, Spans] = field(default_factory=dict)  # by the role of a result layer, counted from 0

    @property
    def rank(self) -> Rank:
        return Rank[self.rank_name]
