"""The sections of the report. Each is HTML, and empty where the result has nothing for it."""

from __future__ import annotations

from collections.abc import Iterator
from html import escape

import numpy as np
import pandas as pd

from ..fields import FIELDS, NUMBERS
from ..results import Result
from .assumptions import premises, settings_used
from .charts import charts
from .lists import ranked
from .maps import field_map
from .markup import figure_text, html_figure, html_grid, html_list, html_table
from .rankings import equipment_ranking, low_pressure, ranking

_LEADING = (
    "MINUTES_LOST",
    "INTERRUPTIONS",
    "RISK",
    "MINUTES_LOST_EQUIPMENT",
    "FDV",
    "FDQ",
    "R_HS",
    "FDD",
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
    "junctions": ("off_min", "fdv", "fdq", "nsr", "ori", "hri", "p_supply", "reach"),
    "pipes": (
        "plan_year",
        "risk_m3y",
        "grace_h",
        "imp_hyd",
        "cust_off",
        "imp_birn",
        "hri_net",
        "essential",
        "cut_order",
        "break_rate",
        "role",
        "shut_lps",
    ),
}
_TABLES = {
    "tradeoff": "What faster repairs would buy",
    "sets": "Minimal cuts and paths",
    "configurations": "Minimal feasible configurations",
    "duplicates": "Bridges where a second main would buy more than renewal",
    "unmatched": "Break records left out",
}
_RATE_EDGES = (0.03, 0.1, 0.3, 1)
_VOLUME_EDGES = (1, 10, 100, 1000)
_GRID_COLOURS = ("#eaf3f8", "#eaf3f8", "#eaf3f8", "#fdf3d0", "#fdf3d0", "#fdd9a0", "#fbb46a", "#ee8f7d", "#ee8f7d")


def _with_caveat(result: Result, name: str) -> str:
    caveat = result.caveats.get(name)
    return figure_text(result.numbers[name]) + (f" ({caveat})" if caveat else "")


def _headline(result: Result) -> str:
    numbers = result.numbers
    tiles = []
    for name in [name for name in _LEADING if numbers.get(name) is not None][:6]:
        error = numbers.get("ORI_SE" if name == "ORI_NET" else f"{name}_SE")
        doubt = f' <span class="soft">(standard error {error:.1g})</span>' if error and error > 1e-9 else ""
        caveat = f'<i class="caveat">{escape(result.caveats[name])}</i>' if name in result.caveats else ""
        tiles.append(f"<div><b>{figure_text(numbers[name])}</b>{caveat}{escape(NUMBERS[name])}{doubt}</div>")
    return html_grid(tiles, "tiles") + _basis(result)


def _basis(result: Result) -> str:
    """What the minutes and the risk rest on."""
    if result.numbers.get("MINUTES_LOST") is None:
        return ""
    shut = "its whole segment" if "isolation_valves" in result.frames else "only its own pipe"
    return (
        f"<p>These rest on the break rates, on a break shutting {shut}, and above all on the repair time: "
        f"{result.settings.repair_h:g} h where a pipe has none of its own. <b>Set the repair time first.</b> The "
        "minutes grow in step with it, and faster once a tank runs out. Pumps without a p_up fail at a rate from 1988, "
        "and a model may draw a whole station as one pump, so equipment is counted apart.</p>"
    )


def _maps(result: Result) -> str:
    drawn = []
    for layer, names in _MAPS.items():
        for name in [name for name in names if name in result.values.get(layer, {})][:3]:
            figure = field_map(result, layer, name)
            field = FIELDS[name]
            unit = f", {field.unit}" if field.unit else ""
            if figure:
                drawn.append(html_figure(figure, f"{unit}. {field.meaning}", field.alias))
    return html_grid(drawn, "figures")


def _plan_by_year(result: Result) -> str:
    totals = {
        "jobs": ("plan_job", "nunique"),
        "pipes": ("id", "size"),
        "plan_cost": ("plan_cost", "sum"),
        "benefit": ("benefit", "sum"),
    }
    return html_table(ranked(result, "pipes").groupby("plan_year").agg(**totals).reset_index(), 100)


def _risk_grid(exposure: pd.DataFrame) -> str:
    """Likelihood by consequence, both in real units; each cell gives its pipes and their length."""
    known = exposure.dropna()
    row = np.digitize(known["break_rate"], _RATE_EDGES)
    column = np.digitize(known["m3_a_break"], _VOLUME_EDGES)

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
    # A condition's rows lie together, and end with that of the network. The first condition is the intact network.
    table = table.assign(number=(table["condition"] != table["condition"].shift()).cumsum())
    intact = table[table["number"] == 1].set_index("junction")["hri"]
    whole = intact.index[-1]
    of_network = table.drop_duplicates("number", keep="last").set_index("number")
    cost = of_network["chance"] * (intact.iloc[-1] - of_network["hri"])
    numbers = [1, *cost.drop(1).sort_values(ascending=False, kind="stable").index[:14]]
    shown = table[table["number"].isin(numbers)]
    of_junctions = shown[shown["junction"] != whole]
    loss = (1 - of_junctions["hri"]).groupby(of_junctions["junction"], sort=False).sum()
    names = [whole, *loss.nlargest(9).index]
    rows = []
    for number in numbers:
        hri = shown[shown["number"] == number].set_index("junction")["hri"]
        about = of_network.loc[number, ["condition", "chance", "days"]]
        rows.append([*about, *(hri.get(name, intact[name]) for name in names)])
    return html_table(pd.DataFrame(rows, columns=["Out of service", "Probability ", "Days ", *names]), raw=True)


def _all_figures(result: Result) -> str:
    rows = [(NUMBERS[name], _with_caveat(result, name), name) for name in result.numbers]
    return html_table(pd.DataFrame(rows, columns=["Figure", "Value", "Name"]), 100, raw=True) if rows else ""


def sections(result: Result) -> Iterator[tuple[str, str]]:
    """Each heading with its content."""
    tables = result.tables
    is_plan = result.analysis == "renewal_plan"
    warnings = [note.text for note in result.notes if note.warning]
    remarks = [note.text for note in result.notes if not note.warning]
    settings = pd.DataFrame(settings_used(result), columns=["Setting", "Value", "Parameter"])
    yield "Read this first", html_list(warnings, "warnings") if warnings else ""
    yield "Headline figures", _headline(result)
    yield "Maps", _maps(result)
    yield "Charts", html_grid([html_figure(figure, caption) for caption, figure in charts(result)], "figures")
    yield "The plan by year", _plan_by_year(result) if is_plan else ""
    yield "The weakest junctions", ranking(result, "junctions")
    yield "Junctions that are short when intact", low_pressure(result)
    yield "The pipes to renew" if is_plan else "The most important pipes", ranking(result, "pipes")
    yield "The most important equipment", equipment_ranking(result)
    yield "Likelihood and consequence", _risk_grid(tables["exposure"]) if "exposure" in tables else ""
    yield "HRI with a component out", _conditions(tables["conditions"]) if "conditions" in tables else ""
    for name, title in _TABLES.items():
        yield title, html_table(tables[name], 30) if len(tables.get(name, ())) else ""
    yield "All figures", _all_figures(result)
    yield "Assumptions", html_list([*premises(result), *remarks])
    yield "Settings to repeat this run", html_table(settings, 100, raw=True)
