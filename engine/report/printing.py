"""A figure as the bytes of a file, with fonts for the scripts that the ids are in."""

from __future__ import annotations

import io
import warnings
from functools import cache
from typing import Any

from matplotlib import font_manager, rcParams
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from matplotlib.ft2font import FT2Font
from matplotlib.text import Text


def _characters_of(path: str) -> frozenset[int]:
    try:
        return frozenset(FT2Font(path).get_charmap())
    except (OSError, RuntimeError):
        return frozenset()


@cache
def _usual_characters() -> frozenset[int]:
    return _characters_of(font_manager.findfont(font_manager.FontProperties()))


@cache
def _family_with(characters: frozenset[int]) -> str | None:
    """The installed font that has most of these characters, or None if no font has any.

    matplotlib's own list of fonts lacks those that were installed after its first use, so the system is asked.
    """
    best, most = "", 0
    for path in sorted(font_manager.findSystemFonts(), key=lambda path: ("bold" in path.lower(), path)):
        count = len(characters & _characters_of(path))
        if count > most and FT2Font(path).scalable:
            best, most = path, count
        if most == len(characters):
            break
    if not best:
        return None
    font_manager.fontManager.addfont(best)
    return str(FT2Font(best).family_name)


def _add_fonts(figure: Figure) -> None:
    """Give another font to each text that has characters which the usual font lacks."""
    usual = _usual_characters()
    lacking = {
        text: {ord(letter) for letter in text.get_text() if letter.isprintable()} - usual
        for text in figure.findobj(Text)
    }
    wanted = frozenset().union(*lacking.values())
    if wanted and (family := _family_with(wanted)):
        for text in (text for text, characters in lacking.items() if characters):
            text.set_fontfamily([family, *rcParams["font.family"]])  # before version 3.6, only the first is used


def printed(figure: Figure, **options: Any) -> bytes:
    """The `options` are those of `Figure.savefig`."""
    _add_fonts(figure)
    data = io.BytesIO()
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")  # a character that no installed font has is drawn as a box
        figure.savefig(data, **options)
    return data.getvalue()


def png_of(figure: Figure, dpi: int = 130) -> bytes:
    FigureCanvasAgg(figure)
    return printed(figure, format="png", dpi=dpi, metadata={"Software": None})
