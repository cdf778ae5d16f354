"""A message as a run gives it, and the three ranks that messages are shown in."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from enum import Enum
from types import MappingProxyType
from typing import NamedTuple


class Rank(Enum):
    """How much a message matters. The value is the heading that the panel, the log and the report show."""

    CHECK = "Check this"  # it may change the answer
    ASSUMED = "Assumed"  # we filled a value in
    DETAILS = "Details"


class _Pair(NamedTuple):
    text: str
    warning: bool = False


class Note(_Pair):
    """A message about a result. As a tuple, it is the pair of its text and whether it is a warning.

    Attributes
    ----------
    text : str
    warning : bool
        Whether its rank is "Check this".
    rank : Rank or None
        None for news of a run's progress, which the result does not keep.
    name : str
        Its name in the catalogue, which is the same in every language.
    share : float
        How much of the result it affects, from 0 to 1.
    features : mapping
        The rows that it is about, counted from 0, by the name of their layer.
    cause : str
        The same word for all the messages that one fault in the data gives rise to, or "".
    """

    rank: Rank | None
    name: str
    share: float
    features: Mapping[str, tuple[int, ...]]
    cause: str

    def __new__(
        cls,
        text: str,
        warning: bool = False,
        rank: Rank | None = Rank.DETAILS,
        name: str = "",
        share: float = 0.0,
        features: Mapping[str, tuple[int, ...]] = MappingProxyType({}),
        cause: str = "",
    ) -> Note:
        rank = Rank.CHECK if warning else rank
        note = super().__new__(cls, text, rank is Rank.CHECK)
        note.rank = rank
        note.name = name
        note.share = share
        note.features = dict(features)
        note.cause = cause
        return note

    def __str__(self) -> str:
        return self.text

    def reworded(self, text: str) -> Note:
        """Return the same message with another text."""
        return Note(text, False, self.rank, self.name, self.share, self.features, self.cause)

    def ranked(self, rank: Rank) -> Note:
        """Return the same message in another rank."""
        return Note(self.text, False, rank, self.name, self.share, self.features, self.cause)

    def about(self, features: Mapping[str, tuple[int, ...]]) -> Note:
        """Return the same message about other features."""
        return Note(self.text, False, self.rank, self.name, self.share, features, self.cause)

    def plus(self, *sentences: Note | str | None) -> Note:
        """Return the same message with more sentences. One that is None or empty is left out."""
        return self.reworded(" ".join(str(part) for part in (self, *sentences) if part))


def with_each_cause_once(notes: Iterable[Note]) -> tuple[Note, ...]:
    """Move a warning to the details if an earlier one has the same cause, and affects at least half as much."""
    told: dict[str, float] = {}
    kept = []
    for note in notes:
        is_repeat = note.warning and note.cause in told and note.share <= 2 * told[note.cause]
        kept.append(note.ranked(Rank.DETAILS) if is_repeat else note)
        if note.warning and note.cause and not is_repeat:
            told[note.cause] = note.share
    return tuple(kept)


def by_rank(notes: Iterable[Note]) -> dict[Rank, list[Note]]:
    """Sort notes into the three ranks. In the first rank, the note that affects most of the result comes first."""
    all_notes = with_each_cause_once(notes)
    ranks = {rank: [note for note in all_notes if note.rank is rank] for rank in Rank}
    ranks[Rank.CHECK].sort(key=lambda note: -note.share)
    return ranks
