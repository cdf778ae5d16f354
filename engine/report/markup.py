"""Numbers, tables, lists and figures as HTML. Every piece of text is escaped here."""

from __future__ import annotations

import base64
import io
import math
import warnings
from html import escape
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure

from ..fields import FIELDS

_HIDDEN = (
    "reach_err",
    "fdd_se",
    "fdq_se",
    "nsr_m1",
    "ori_hi",
    "imp_conn",
    "avail",
    "risk_rank",
    "rate_after",
    "hri_days",
    "lost_lps",
)
_HEADINGS = {
    "demand_lps": "Demand (l/s)",
    "diam_mm": "Diameter (mm)",
    "length_m": "Length (m)",
    "repair_h": "Longest repair (h)",
    "duplicate": "Benefit of a second main",
    "renewal": "Benefit of renewal",
    "chance": "Probability",
    "lowest_m": "Lowest pressure (m)",
    "p_req_m": "Required pressure (m)",
    "delivered": "Share of demand delivered",
    "id": "Id",
}


def figure_text(value: Any) -> str:
    """Enough digits to tell values near 1 apart.

    >>> [figure_text(v) for v in (0.99998763, 0.25, 1234567.8, 3, None)]
    ['0.999988', '0.25', '1,234,568', '3', '–']
    """
    if value is None or pd.isna(value):
        return "–"
    if not isinstance(value, (float, np.floating)):
        return str(value)
    value = float(value)
    if 0.9 < value < 1:
        return f"{value:.{min(max(3, 1 - math.floor(math.log10(1 - value))), 12)}f}"
    return f"{value:,.0f}" if abs(value) >= 100 else f"{value:.3g}"


def _heading(name: str) -> str:
    field = FIELDS.get(name.removesuffix("_se") if name not in FIELDS else name)
    if field is None:
        return _HEADINGS.get(name, name.replace("_", " ").capitalize())
    short = field.alias[field.alias.find("(") + 1 : -1] if field.alias.endswith(")") else field.alias
    return short + (
        f" ({field.unit})" if field.unit not in ("0 to 1", "probability", "id", "year", "money", "") else ""
    )


def _cell(name: str, value: Any) -> str:
    return escape(figure_text(value).replace(",", "") if name == "year" else figure_text(value))


def _png(figure: Figure) -> bytes:
    FigureCanvasAgg(figure)
    data = io.BytesIO()
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")  # an id in a script that the font lacks
        figure.savefig(data, format="png", dpi=130, metadata={"Software": None})
    return data.getvalue()


def html_table(table: pd.DataFrame, most: int = 15, raw: bool = False) -> str:
    """The first `most` rows. A `raw` table keeps all of its columns, under their own names."""
    columns = [name for name in table.columns if name != "geometry" and (raw or name not in _HIDDEN)]
    side = {name: ' class="n"' if pd.api.types.is_numeric_dtype(table[name]) else "" for name in columns}
    rows = ["".join(f"<th{side[name]}>{escape(str(name) if raw else _heading(name))}</th>" for name in columns)]
    for row in table[columns].head(most).itertuples(index=False):
        rows.append("".join(f"<td{side[name]}>{_cell(name, value)}</td>" for name, value in zip(columns, row)))
    body = "".join(f"<tr>{row}</tr>" for row in rows)
    more = f'<p class="soft">The first {most} of {len(table):,}.</p>' if len(table) > most else ""
    return f'<div class="wide"><table>{body}</table></div>{more}'


def html_figure(figure: Figure, caption: str, title: str = "") -> str:
    """The `title` leads the caption, in bold."""
    lead = f"<b>{escape(title)}</b>" if title else ""
    source = "data:image/png;base64," + base64.b64encode(_png(figure)).decode()
    return f'<figure><figcaption>{lead}{escape(caption)}</figcaption><img alt="" src="{source}"></figure>'


def html_list(texts: list[str], style: str = "") -> str:
    items = "".join(f"<li>{escape(text)}</li>" for text in texts)
    return f'<ul class="{style}">{items}</ul>'


def html_grid(parts: list[str], style: str) -> str:
    """`parts` are HTML already. Nothing, if there are none."""
    return f'<div class="{style}">{"".join(parts)}</div>' if parts else ""
