"""The kinds of setting. Each function declares one field of a group."""

from __future__ import annotations

import dataclasses
import math
from collections.abc import Collection, Mapping, Sequence
from typing import TYPE_CHECKING, Any, TypeVar

from .values import Spec, joined, pairs_text

if TYPE_CHECKING:
    from _typeshed import DataclassInstance

_Group = TypeVar("_Group", bound="DataclassInstance")


class Unset(int):
    """A default that nobody chose, so that an analysis may have another."""


def _setting(default: Any, spec: Spec) -> Any:
    return dataclasses.field(default=default, metadata={"spec": spec})


def number(default: float | None, label: str, help: str, low: float = 0, high: float = math.inf) -> Any:
    return _setting(default, Spec("number", label, help, low, high))


def integer(default: int | None, label: str, help: str, low: int = 0, high: int = 2**31 - 1) -> Any:
    return _setting(default, Spec("integer", label, help, low, high))


def flag(default: bool, label: str, help: str) -> Any:
    return _setting(default, Spec("flag", label, help))


def choice(label: str, help: str, *options: str, default: int = 0) -> Any:
    return _setting(default, Spec("choice", label, help, 0, len(options) - 1, options))


def several(words: Sequence[str], label: str, help: str, *options: str) -> Any:
    """Declare a choice of any of the options. It is held as a text of their `words`, and all are chosen by default."""
    return _setting(joined(words), Spec("several", label, help, options=options, is_list=True, words=tuple(words)))


def text(default: str, label: str, help: str, kind: str = "text") -> Any:
    return _setting(default, Spec(kind, label, help))


def text_list(default: str, label: str, help: str) -> Any:
    return _setting(default, Spec("text", label, help, is_list=True))


def pairs(label: str, help: str, key: str, high: float = math.inf) -> Any:
    """Declare a small table that is typed as one text, such as "0: 8, 300: 16". `key` is "number" or "word"."""
    return _setting("", Spec("text", label, help, 0, high, key=key))


def price_list(default: Mapping[float, float], label: str, help: str, *headers: str) -> Any:
    """Declare prices by size. They are held as a text of pairs, and a dialog shows them as a table."""
    return _setting(pairs_text(default), Spec("text", label, help, 0, key="number", headers=headers))


def table(label: str, help: str, *headers: str) -> Any:
    return _setting((), Spec("table", label, help, options=headers))


def names_in(group: type[DataclassInstance]) -> tuple[str, ...]:
    return tuple(field.name for field in dataclasses.fields(group))


def only(settings: _Group, names: Collection[str]) -> _Group:
    """Return a copy with all other settings at their defaults. A job that holds fewer settings is reused more."""
    return type(settings)(**{name: getattr(settings, name) for name in names})
