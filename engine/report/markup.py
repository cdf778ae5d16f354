"""Numbers, tables, lists and figures as HTML. Every piece of text is escaped here."""

from __future__ import annotations

import base64
from html import escape

import pandas as pd
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure

from .columns import cell_text, figure_text, heading
from .printing import printed

_HIDDEN = (
    "reach_err",
    "fdd_se",
    "fdq_se",
    "is_broken",
    "nsr_m1",
    "ori_hi",
    "imp_conn",
    "avail",
    "risk_rank",
    "rate_after",
    "hri_days",
    "lost_lps",
)


def png_of(figure: Figure, dpi: int = 130) -> bytes:
    FigureCanvasAgg(figure)
    return printed(figure, format="png", dpi=dpi, metadata={"Software": None})


def html_table(table: pd.DataFrame, units: int = 0, most: int = 15, raw: bool = False, currency: str = "") -> str:
    """The first `most` rows. A `raw` table keeps all of its columns, under their own names and unconverted."""
    columns = [name for name in table.columns if name != "geometry" and (raw or name not in _HIDDEN)]
    side = {name: ' class="n"' if pd.api.types.is_numeric_dtype(table[name]) else "" for name in columns}
    headings = {name: str(name) if raw else heading(name, units, currency=currency) for name in columns}
    rows = ["".join(f"<th{side[name]}>{escape(headings[name])}</th>" for name in columns)]
    for row in table[columns].head(most).itertuples(index=False):
        texts = (figure_text(value) if raw else cell_text(name, value, units) for name, value in zip(columns, row))
        rows.append("".join(f"<td{side[name]}>{escape(text)}</td>" for name, text in zip(columns, texts)))
    body = "".join(f"<tr>{row}</tr>" for row in rows)
    more = f'<p class="soft">The first {most} of {len(table):,}.</p>' if len(table) > most else ""
    return f'<div class="wide"><table>{body}</table></div>{more}'


def html_figure(figure: Figure, caption: str, title: str = "") -> str:
    """The `title` leads the caption, in bold."""
    lead = f"<b>{escape(title)}</b>" if title else ""
    source = "data:image/png;base64," + base64.b64encode(png_of(figure)).decode()
    return f'<figure><figcaption>{lead}{escape(caption)}</figcaption><img alt="" src="{source}"></figure>'


def html_list(texts: list[str], style: str = "") -> str:
    items = "".join(f"<li>{escape(text)}</li>" for text in texts)
    return f'<ul class="{style}">{items}</ul>'


def html_grid(parts: list[str], style: str) -> str:
    """`parts` are HTML already. Nothing, if there are none."""
    return f'<div class="{style}">{"".join(parts)}</div>' if parts else ""
