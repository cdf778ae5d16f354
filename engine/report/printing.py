"""Turn figures into PNG and PDF files, with fonts for the writing systems that the ids use."""

from __future__ import annotations

import io
import warnings
from collections.abc import Callable, Iterable
from functools import cache, partial

from matplotlib import font_manager, rcParams
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.backends.backend_pdf import FigureCanvasPdf, PdfPages
from matplotlib.figure import Figure
from matplotlib.ft2font import FT2Font
from matplotlib.text import Text
from matplotlib.textpath import text_to_path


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
    """Return the installed font that has most of these characters, or None if no font has any.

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


@cache
def _letter_width(letter: str) -> float:
    """Return the width of a letter, as a share of the font's size. One that the usual font lacks is taken as square."""
    if ord(letter) not in _usual_characters():
        return 1.0
    font = font_manager.FontProperties(size=1)
    between, alone = (
        text_to_path.get_text_width_height_descent(text, font, False)[0] for text in (f"|{letter}|", "||")
    )
    return float(between - alone)


def text_width(text: str, size: float) -> float:
    """Return the width of a text in points, in the usual font of this size."""
    return size * sum(map(_letter_width, text))


def _save(figure: Figure, save: Callable[[], object]) -> None:
    _add_fonts(figure)
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")  # a character that no installed font has is drawn as a box
        save()


def png_of(figure: Figure, dpi: int = 130) -> bytes:
    data = io.BytesIO()
    FigureCanvasAgg(figure)
    _save(figure, partial(figure.savefig, data, format="png", dpi=dpi, metadata={"Software": None}))
    return data.getvalue()


def pdf_of(pages: Iterable[Figure]) -> bytes:
    data = io.BytesIO()
    with PdfPages(data) as pdf:
        for page in pages:
            FigureCanvasPdf(page)
            _save(page, partial(pdf.savefig, page))
    return data.getvalue()
