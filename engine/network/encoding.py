"""Decode a file's bytes into text, in whatever encoding it was saved."""

from __future__ import annotations

import codecs
import re

from ..catalogue.messages.attributes import WRONG_ENCODING
from ..errors import InputError


def decode(data: bytes, encoding: str = "") -> tuple[str, str]:
    """Return the decoded text, and the name of the code page if it had to be guessed, or else ""."""
    marks = (
        (codecs.BOM_UTF32_LE, "utf-32"),
        (codecs.BOM_UTF32_BE, "utf-32"),
        (codecs.BOM_UTF16_LE, "utf-16"),
        (codecs.BOM_UTF16_BE, "utf-16"),
        (codecs.BOM_UTF8, "utf-8-sig"),
    )
    for mark, name in marks:
        if data.startswith(mark):
            return data.decode(name, errors="replace"), ""
    if encoding:
        try:
            return data.decode(encoding), ""
        except (LookupError, UnicodeError):
            raise InputError(WRONG_ENCODING(encoding=encoding)) from None
    even = data[:200:2].count(0)
    odd = data[1:200:2].count(0)
    if max(even, odd) > 20 > min(even, odd) * 4:
        return data.decode("utf-16-be" if even > odd else "utf-16-le", errors="replace"), ""
    # Chinese text is runs of high bytes; accents in Latin text mostly stand alone.
    runs = [len(run) for run in re.findall(rb"[\x80-\xff]+", data)]
    for name in ("utf-8", *(["gbk"] if sum(runs) > 2.5 * len(runs) else []), "cp1252"):
        try:
            return data.decode(name), "" if name == "utf-8" else name
        except UnicodeError:
            continue
    return data.decode("latin-1"), "latin-1"
