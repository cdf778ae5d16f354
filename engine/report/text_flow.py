"""Fit paragraphs into the columns of a printed page, so that no text is lost at its edge.

The map sheets and the shut-off sheet are drawn by different libraries, so each says how wide a text is in its font.
Heights are counted in lines of text.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import NamedTuple

_GAP = 0.5  # lines, after a passage


class Passage(NamedTuple):
    """A paragraph or a heading."""

    text: str
    is_heading: bool = False
    has_gap: bool = True  # after it; the lines of a list have none


def under_heading(heading: str, texts: Sequence[str]) -> list[Passage]:
    """Return the texts with their heading before them. Without any text, there is no heading either."""
    return [Passage(heading, is_heading=True), *map(Passage, texts)] if texts else []


def as_list(heading: str, lines: Sequence[str]) -> list[Passage]:
    """Return a heading over the lines of a list. Only the end of the list has a gap."""
    texts = [heading, *lines]
    return [Passage(text, is_heading=place == 0, has_gap=place == len(lines)) for place, text in enumerate(texts)]


class Column(NamedTuple):
    """A column of text. `width_of` measures a text, in the same unit as `width`."""

    width: float
    width_of: Callable[[str], float]

    def _pieces(self, word: str) -> list[str]:
        """Split a word that is wider than the column."""
        if self.width_of(word) <= self.width:
            return [word]
        pieces = [""]
        for letter in word:
            if self.width_of(pieces[-1] + letter) > self.width:
                pieces.append("")
            pieces[-1] += letter
        return pieces

    def lines(self, text: str) -> list[str]:
        """Break a text into lines.

        >>> Column(8, len).lines("Close valve V12345678 now.")
        ['Close', 'valve', 'V1234567', '8 now.']
        """
        lines: list[str] = []
        for word in (piece for whole in text.split() for piece in self._pieces(whole)):
            if lines and self.width_of(f"{lines[-1]} {word}") <= self.width:
                lines[-1] += f" {word}"
            else:
                lines.append(word)
        return lines

    def height(self, *passages: Passage) -> float:
        """Return the height that the passages take, with the gaps after them."""
        return sum(len(self.lines(passage.text)) + (_GAP if passage.has_gap else 0) for passage in passages)

    def fitting(self, passages: Sequence[Passage], height: float) -> list[Passage]:
        """Return as many of the first passages as fit whole. A heading is never the last of them."""
        kept = []
        for passage in passages:
            height -= self.height(passage)
            if height < 0:
                break
            kept.append(passage)
        return kept[:-1] if kept and kept[-1].is_heading else kept

    def filled(self, passages: Sequence[Passage], height: float) -> list[list[Passage]]:
        """Share all the passages out among as many columns of this height as they need."""
        most = int(height) - 3  # which leaves room for a heading
        waiting = []
        for passage in passages:
            lines = self.lines(passage.text)
            parts = [" ".join(lines[start : start + most]) for start in range(0, len(lines), most)]
            waiting += [passage._replace(text=part) for part in parts]
        columns = []
        while waiting:
            columns.append(self.fitting(waiting, height) or waiting[:1])
            del waiting[: len(columns[-1])]
        return columns
