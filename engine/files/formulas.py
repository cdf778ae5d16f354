"""Keep a spreadsheet from running a user's text as a formula."""

from __future__ import annotations


def as_text(value: object) -> object:
    """Put an apostrophe before a text that a spreadsheet would run as a formula, so that it stays text."""
    if isinstance(value, str) and (value.lstrip()[:1] in ("=", "+", "-", "@") or value[:1] in ("\t", "\r")):
        return "'" + value
    return value
