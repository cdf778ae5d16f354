"""How a message is declared, and how a run fills it in.

A text says what was found, what that does to the result, and what to do, in that order. It is written like this:

| In the text | Becomes |
| --- | --- |
| `[pipe is|pipes are]` | The first form if the count is 1, and else the second. A text has only one count |
| `{count}`, `{length}` | A whole number with its thousands marked, or another number rounded to three digits |
| `{share:%}` | A percentage |
| `{names}`, `{names:3}` | The first five, or three, of a list. `{names!r}` puts each in quotes |
| `BREAK_RATE` | The label that the dialog shows for this parameter. The log also keeps the id |

The user's own text stands in 'straight quotes', which keep it from being taken for a parameter.
"""

from __future__ import annotations

import math
import re
import string
from collections.abc import Callable, Iterable, Mapping
from contextlib import suppress
from dataclasses import dataclass
from numbers import Integral, Real
from typing import Any

from ..rounding import percent, rounded
from .note import Note, Rank

# How much of the result a message affects, where the run cannot measure that
ALL = 1.0
MUCH = 0.3
SOME = 0.1
LITTLE = 0.03
MINOR = 0.02  # below this share, a message with a rank `if_minor` leaves "Check this"

_FORMS = re.compile(r"\[([^\[\]|]*)\|([^\[\]|]*)\]")
_MOST_NAMES = 5

Translator = Callable[[str, int], str]
_translators: list[Translator] = []


def translate_with(translator: Translator | None) -> None:
    """Set the function that translates every message. It takes a `source` and a count.

    The count is -1 for a text without a plural. If there is no translation, the function returns the source.
    """
    _translators[:] = [translator] if translator else []


def listed(names: Iterable[object], most: int = _MOST_NAMES) -> str:
    """Join the first few names for a message.

    >>> listed("a"), listed("abc"), listed("abcd", 2)
    ('a', 'a, b and c', 'a, b and 2 more')
    """
    texts = [str(name) for name in names]
    if len(texts) > most:
        return AND_MORE(len(texts) - most, names=", ".join(texts[:most]))
    return AND_LAST(names=", ".join(texts[:-1]), last=texts[-1]) if len(texts) > 1 else "".join(texts)


class _Formatter(string.Formatter):
    def convert_field(self, value: Any, conversion: str | None) -> Any:
        return [f"'{name}'" for name in value] if conversion == "r" else value

    def format_field(self, value: Any, spec: str) -> str:
        if isinstance(value, (str, Note, Exception)):
            return str(value)
        if isinstance(value, Iterable):
            return listed(value, int(spec or _MOST_NAMES))
        if spec == "%":
            return percent(value)
        if spec or not isinstance(value, Real):
            return format(value, spec)
        return f"{value:,}" if isinstance(value, Integral) else rounded(float(value), 3)


@dataclass(eq=False)
class Text:
    """An error, or a part of a message. Call it with its count and its values to get the words."""

    template: str
    name: str = ""  # the package sets it

    def _english(self, count: int) -> str:
        return _FORMS.sub(r"\1" if count == 1 else r"\2", self.template)

    @property
    def source(self) -> str:
        """The template that a translator sees, which is the plural."""
        return self._english(2)

    @property
    def has_plural(self) -> bool:
        return "{count}" in self.template or bool(_FORMS.search(self.template))

    def __call__(self, count: Any = 1, **values: object) -> str:
        """Fill the text in. A translation whose placeholders are wrong gives way to the English."""
        whole_count = round(float(count))
        all_values = {**values, "count": whole_count}
        for translator in _translators:
            translated = translator(self.source, whole_count if self.has_plural else -1)
            if translated != self.source:
                with suppress(LookupError, ValueError, TypeError, AttributeError):
                    return _Formatter().vformat(translated, (), all_values)
        return _Formatter().vformat(self._english(whole_count), (), all_values)


@dataclass(frozen=True)
class Message:
    """A text with a rank. Call it with its count and its values to get a `Note`."""

    text: Text
    rank: Rank | None
    share: float = 0.0  # how much of the result it affects, unless the run gives that
    if_minor: Rank | None = None
    cause: str = ""  # see `Note`

    @property
    def name(self) -> str:
        return self.text.name

    def __call__(
        self,
        count: Any = 1,
        *,
        share: Any = None,
        features: Mapping[str, Iterable[Any]] | None = None,
        **values: object,
    ) -> Note:
        """Give the message. `share` is how much of the result it affects, and `features` are rows by layer."""
        is_measured = share is not None and math.isfinite(share)
        affected = min(float(share), 1.0) if is_measured else self.share
        rank = self.if_minor if self.if_minor and affected < MINOR else self.rank
        rows = {layer: tuple(sorted({int(row) for row in own if row >= 0})) for layer, own in (features or {}).items()}
        with_rows = {layer: own for layer, own in rows.items() if own}
        text = self.text(count, share=affected, **values)
        return Note(text, rank=rank, name=self.name, share=affected, features=with_rows, cause=self.cause)


def check(template: str, share: float = SOME, if_minor: Rank | None = None, cause: str = "") -> Message:
    """Declare a message about something that may change the answer."""
    return Message(Text(template), Rank.CHECK, share, if_minor, cause)


def assumed(template: str) -> Message:
    """Declare a message about a value that we filled in."""
    return Message(Text(template), Rank.ASSUMED)


def detail(template: str) -> Message:
    """Declare a message that tells how the data were read, or how the work was done."""
    return Message(Text(template), Rank.DETAILS)


def news(template: str) -> Message:
    """Declare news of a run's progress. It is shown at once, and the result does not keep it."""
    return Message(Text(template), None)


AND_MORE = Text("{names} and {count} more")
AND_LAST = Text("{names} and {last}")
