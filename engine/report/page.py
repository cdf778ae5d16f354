"""The report: one self-contained HTML page for any result. Every piece of text is escaped, and it runs no script."""

from __future__ import annotations

import base64
import math
import os
from collections.abc import Iterator
from html import escape
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from ..errors import InputError
from ..fields import FIELDS, NUMBERS
from ..network.epanet.toolkit import library
from ..results import Result
from ..version import VERSION
from .assumptions import TITLES, premises, settings_used
from .figures import charts, field_map, png
from .lists import ranked

_LEADING = (
    "R_HS",
    "FDV",
    "FDD",
    "FDQ",
    "RISK",
    "ORI_NET",
    "ORI_GAP",
    "HRI_NET",
    "RISK_BEFORE",
    "RISK_AFTER",
    "COST",
    "BENEFIT",
    "MEAN_REACH",
    "CONNECTIVITY",
    "EXACT",
    "LOWER",
    "UPPER",
    "PROBABILITY",
    "CAUGHT_10",
)
_MAPS = {
    "junctions": ("fdv", "fdq", "nsr", "ori", "hri", "p_supply", "reach"),
    "pipes": (
        "plan_year",
        "risk_m3y",
        "imp_hyd",
        "imp_birn",
        "hri_net",
        "essential",
        "cut_order",
        "break_rate",
        "role",
        "shut_lps",
    ),
}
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
_TABLES = {
    "tradeoff": "What faster repairs would buy",
    "sets": "Minimal cuts and paths",
    "configurations": "Minimal feasible configurations",
    "duplicates": "Bridges where a second main would buy more than renewal",
    "unmatched": "Break records left out",
}
_HEADINGS = {
    "demand_lps": "Demand (l/s)",
    "diam_mm": "Diameter (mm)",
    "length_m": "Length (m)",
    "repair_h": "Longest repair (h)",
    "duplicate": "Benefit of a second main",
    "renewal": "Benefit of renewal",
    "chance": "Probability",
    "id": "Id",
}
_RATE_EDGES, _VOLUME_EDGES = (0.03, 0.1, 0.3, 1), (1, 10, 100, 1000)
_GRID_COLOURS = ("#eaf3f8", "#eaf3f8", "#eaf3f8", "#fdf3d0", "#fdf3d0", "#fdd9a0", "#fbb46a", "#ee8f7d", "#ee8f7d")
_CSS = """
body{font:15px/1.5 system-ui,'Segoe UI',sans-serif;color:#1c2430;max-width:1120px;margin:2rem auto;padding:0 1.2rem}
h1{font-size:1.9rem;margin:0}
h2{font-size:1.25rem;margin:2.2rem 0 .6rem;border-bottom:2px solid #0b4f79;padding-bottom:.2rem}
.soft{color:#566070}
.tiles,.figures{display:grid;gap:.8rem}
.tiles{grid-template-columns:repeat(auto-fit,minmax(160px,1fr))}
.tiles div{background:#eef4f8;border-radius:6px;padding:.7rem .9rem;font-size:.85rem}
.tiles b{display:block;font-size:1.55rem;color:#0b4f79}
.figures{grid-template-columns:repeat(auto-fill,minmax(min(440px,100%),1fr));gap:1.4rem}
figure{margin:0;break-inside:avoid}
img{width:100%}
figcaption{font-size:.88rem}
.warnings{background:#fff6e3;border-left:5px solid #e69f00;padding:.6rem 1rem .6rem 2rem}
.wide{overflow-x:auto}
table{border-collapse:collapse;font-size:.86rem;margin:.6rem 0}
th{vertical-align:bottom;background:#eef4f8}
th,td{padding:.3rem .65rem;border-bottom:1px solid #dde3ea;text-align:left;overflow-wrap:break-word}
.n{text-align:right;font-variant-numeric:tabular-nums}
.grid td{text-align:center;min-width:6.5rem;height:2.6rem;border:2px solid #fff}
"""


def figure_text(value: Any) -> str:
    """Enough digits to tell values near 1 apart.

    >>> [figure_text(v) for v in (0.99998763, 0.25, 1234567.8, 3, None)]
    ['0.999988', '0.25', '1,234,568', '3', '–']
    """
    if value is None or pd.isna(value):
        return "–"
    if not isinstance(value, (float, np.floating)):
        return str(value)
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


def _table(table: pd.DataFrame, most: int = 15, raw: bool = False) -> str:
    columns = [name for name in table.columns if name != "geometry" and (raw or name not in _HIDDEN)]
    side = {name: ' class="n"' if pd.api.types.is_numeric_dtype(table[name]) else "" for name in columns}
    head = "".join(f"<th{side[name]}>{escape(str(name) if raw else _heading(name))}</th>" for name in columns)
    rows = [
        "".join(f"<td{side[name]}>{_cell(name, value)}</td>" for name, value in zip(columns, row))
        for row in table[columns].head(most).itertuples(index=False)
    ]
    more = f'<p class="soft">The first {most} of {len(table):,}.</p>' if len(table) > most else ""
    return (
        f'<div class="wide"><table><tr>{head}</tr>'
        + "".join(f"<tr>{row}</tr>" for row in rows)
        + f"</table></div>{more}"
    )


def _figure(caption: str, figure: Any) -> str:
    return (
        f'<figure><figcaption>{caption}</figcaption><img alt="" '
        f'src="data:image/png;base64,{base64.b64encode(png(figure)).decode()}"></figure>'
    )


def _items(texts: list[str], style: str = "") -> str:
    return f'<ul class="{style}">' + "".join(f"<li>{escape(text)}</li>" for text in texts) + "</ul>"


def _risk_grid(exposure: pd.DataFrame) -> str:
    """Likelihood by consequence, both in real units; each cell gives its pipes and their length."""
    known = exposure.dropna()
    row, column = np.digitize(known["break_rate"], _RATE_EDGES), np.digitize(known["m3_a_break"], _VOLUME_EDGES)

    def spans(edges: tuple[float, ...]) -> list[str]:
        return [
            f"under {edges[0]:g}",
            *(f"{low:g} to {high:,g}" for low, high in zip(edges, edges[1:])),
            f"{edges[-1]:,g} or more",
        ]

    def cell(i: int, j: int) -> str:
        own = known["length_m"][(row == i) & (column == j)]
        return (
            f'<td style="background:{_GRID_COLOURS[i + j]}">'
            + (f"<b>{len(own):,}</b><br>{own.sum() / 1000:,.1f} km" if len(own) else "")
            + "</td>"
        )

    body = "".join(
        f"<tr><th>{label}</th>{''.join(cell(i, j) for j in range(5))}</tr>"
        for i, label in reversed(list(enumerate(spans(_RATE_EDGES))))
    )
    head = "".join(f"<th>{label}</th>" for label in spans(_VOLUME_EDGES))
    return (
        '<table class="grid"><tr><th rowspan="2">Breaks per km<br>and year</th><th colspan="5">m³ undelivered by '
        f"one break</th></tr><tr>{head}</tr>{body}</table>"
    )


def _conditions(table: pd.DataFrame) -> str:
    """Gargano and Pianese's Table 3, turned: the conditions that cost most, by the weakest junctions."""
    table = table.assign(number=(table["condition"] != table["condition"].shift()).cumsum())
    intact, network = (
        table[table["number"] == 1].set_index("junction")["hri"],
        table.drop_duplicates("number", keep="last").set_index("number"),
    )
    costly = (
        (network["chance"] * (intact.iloc[-1] - network["hri"]))
        .drop(1)
        .sort_values(ascending=False, kind="stable")
        .index[:14]
    )
    shown = table[table["number"].isin([1, *costly])]
    names = [
        intact.index[-1],
        *shown[shown["junction"] != intact.index[-1]]
        .assign(loss=lambda t: 1 - t["hri"])
        .groupby("junction", sort=False)["loss"]
        .sum()
        .nlargest(9)
        .index,
    ]
    rows = []
    for number in (1, *costly):
        own = shown[shown["number"] == number].set_index("junction")["hri"]
        rows.append(
            [*network.loc[number, ["condition", "chance", "days"]], *(own.get(name, intact[name]) for name in names)]
        )
    return _table(pd.DataFrame(rows, columns=["Out of service", "Probability ", "Days ", *names]), raw=True)


def _sections(result: Result) -> Iterator[tuple[str, str]]:
    numbers, tables = result.numbers, result.tables
    warnings = [note.text for note in result.notes if note.warning]
    yield "Read this first", _items(warnings, "warnings") if warnings else ""
    tiles = []
    for name in [name for name in _LEADING if numbers.get(name) is not None][:6]:
        error = numbers.get("ORI_SE" if name == "ORI_NET" else f"{name}_SE")
        tiles.append(
            f"<div><b>{figure_text(numbers[name])}</b>{escape(NUMBERS[name])}"
            + (f' <span class="soft">(standard error {error:.1g})</span>' if error else "")
            + "</div>"
        )
    yield "Headline figures", f'<div class="tiles">{"".join(tiles)}</div>' if tiles else ""
    maps = [
        (name, field_map(result, layer, name))
        for layer, names in _MAPS.items()
        for name in [name for name in names if name in result.values.get(layer, {})][:3]
    ]
    drawn = [
        _figure(
            f"<b>{escape(FIELDS[name].alias)}</b>, {escape(FIELDS[name].unit)}. {escape(FIELDS[name].meaning)}".replace(
                ", . ", ". "
            ),
            figure,
        )
        for name, figure in maps
        if figure
    ]
    yield "Maps", f'<div class="figures">{"".join(drawn)}</div>' if drawn else ""
    drawn = [_figure(escape(caption), figure) for caption, figure in charts(result)]
    yield "Charts", f'<div class="figures">{"".join(drawn)}</div>' if drawn else ""
    if result.analysis == "renewal_plan":
        plan = (
            ranked(result, "pipes")
            .groupby("plan_year")
            .agg(
                jobs=("plan_job", "nunique"),
                pipes=("id", "size"),
                plan_cost=("plan_cost", "sum"),
                benefit=("benefit", "sum"),
            )
        )
        yield "The plan by year", _table(plan.reset_index(), 100)
    for layer, title in (
        ("junctions", "The weakest junctions"),
        ("pipes", "The pipes to renew" if result.analysis == "renewal_plan" else "The most important pipes"),
    ):
        table = ranked(result, layer)
        yield title, _table(table) if len(table) else ""
    yield "Likelihood and consequence", _risk_grid(tables["exposure"]) if "exposure" in tables else ""
    yield "HRI with a component out", _conditions(tables["conditions"]) if "conditions" in tables else ""
    for name, title in _TABLES.items():
        yield title, _table(tables[name], 30) if len(tables.get(name, ())) else ""
    yield (
        "All figures",
        _table(
            pd.DataFrame(
                [(NUMBERS[name], figure_text(value), name) for name, value in numbers.items()],
                columns=["Figure", "Value", "Name"],
            ),
            100,
            True,
        )
        if numbers
        else "",
    )
    yield "Assumptions", _items([*premises(result), *(note.text for note in result.notes if not note.warning)])
    yield (
        "Settings to repeat this run",
        _table(pd.DataFrame(settings_used(result), columns=["Setting", "Value", "Parameter"]), 100, True),
    )


def write_report(result: Result, path: str | os.PathLike[str]) -> None:
    title, body = (
        TITLES[result.analysis],
        "".join(f"<h2>{heading}</h2>{content}" for heading, content in _sections(result) if content),
    )
    counts = ", ".join(
        f"{len(frame):,} {layer.replace('_', ' ').removesuffix('s' * (len(frame) == 1))}"
        for layer, frame in result.frames.items()
        if len(frame)
    )
    page = (
        '<!DOCTYPE html><html lang="en"><head><meta charset="utf-8"><meta name="viewport" content="width=device-width">'
        """<meta http-equiv="Content-Security-Policy" content="default-src 'none'; img-src data:; style-src
        'unsafe-inline'">
        """
        f"<title>{title}: {escape(result.name)}</title><style>{_CSS}</style></head><body><h1>{title}</h1>"
        f'<p class="soft"><b>{escape(result.name)}</b>: {counts}. Mainstay {VERSION}, EPANET '
        f"{library().version}.</p>{body}</body></html>"
    )
    try:
        Path(path).write_text(page, encoding="utf-8")
    except OSError as error:
        raise InputError(f"The report '{path}' cannot be written: {error.strerror}.") from None
