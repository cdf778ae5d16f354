"""The sections of the report. Each is HTML, and empty where the result has nothing for it."""

from __future__ import annotations

from collections.abc import Iterator
from html import escape

import numpy as np
import pandas as pd

from ..catalogue.display import counted, rounded, shown
from ..catalogue.fields import FIELDS
from ..results import Result
from .assumptions import premises, settings_used, told
from .charts import charts
from .columns import figure_text
from .decisions import decision_picture, decision_sections
from .headline import headline, in_units
from .maps import field_map
from .markup import html_figure, html_grid, html_list, html_table
from .rankings import equipment_ranking, low_pressure, ranking, ten_pipes
from .shut_off import shut_off_map, timeline_chart
from .summary import summary

# The maps of each section. Of the fields in a group, the first that the result has is drawn.
_RISK_MAPS = ("risk_m3y", "grace_h cust_off")
_SUPPLY_MAPS = ("fdv", "fdq", "nsr", "ori", "hri", "p_supply", "reach")
_IMPORTANCE_MAPS = ("imp_hyd", "imp_birn")
_OTHER_MAPS = ("hri_net", "essential", "cut_order", "break_rate", "role", "shut_lps")
_TABLES = {
    "tradeoff": "What faster repairs would buy",
    "sets": "Minimal cuts and paths",
    "configurations": "Minimal feasible configurations",
    "duplicates": "Single feeds where a second main would buy more than renewal",
    "unmatched": "Break records left out",
}
_RATE_EDGES = (0.03, 0.1, 0.3, 1)
_VOLUME_EDGES = ((1, 10, 100, 1000), (200, 2000, 20_000, 200_000))  # by UNITS
_GRID_COLOURS = ("#eaf3f8", "#eaf3f8", "#eaf3f8", "#fdf3d0", "#fdf3d0", "#fdd9a0", "#fbb46a", "#ee8f7d", "#ee8f7d")


def _headline(result: Result) -> str:
    tiles = [
        f'<div><b>{escape(tile.figure)}</b><i class="caveat">{escape(tile.caveat)}</i>{escape(tile.meaning)}</div>'
        for tile in headline(result.numbers, result.caveats, result.settings.units, result.settings.currency)
    ]
    return html_grid(tiles, "tiles")


def _map(result: Result, group: str) -> str:
    for name in group.split():
        for layer in (layer for layer in ("pipes", "junctions") if name in result.values.get(layer, {})):
            if figure := field_map(result, layer, name):
                return html_figure(figure, f". {FIELDS[name].meaning}", FIELDS[name].alias)
    return ""


def _maps(result: Result, groups: tuple[str, ...]) -> str:
    return html_grid([drawn for group in groups if (drawn := _map(result, group))], "figures")


def _shut_off_map(result: Result, close_up: bool) -> str:
    figure = shut_off_map(result, close_up)
    return html_figure(figure, "", "The valves to close" if close_up else "All who are affected") if figure else ""


def opening(result: Result) -> str:
    """The first screen: the summary beside its map."""
    sentences = summary(result)
    if not sentences:
        return ""
    text = f'<p class="lead">{escape(sentences[0])}</p>' + "".join(f"<p>{escape(text)}</p>" for text in sentences[1:])
    if count := len(told(result, warnings=True)):
        warnings = "warning" if count == 1 else counted(count, "warning")
        text += f'<p class="caveat"><b>Read the {warnings} below before you use these figures.</b></p>'
    if result.analysis == "shut_off":
        picture = _shut_off_map(result, True)
    else:
        picture = decision_picture(result) or _map(result, "off_min cause_part plan_year")
    return html_grid([f"<div>{text}</div>", picture], "opening")


def _of_shut_off(result: Result) -> Iterator[tuple[str, str]]:
    units = result.settings.units
    chart = timeline_chart(result)
    figures = [_shut_off_map(result, False), html_figure(chart, "", "Through the repair") if chart else ""]
    yield "What follows", html_grid(list(filter(None, figures)), "figures")
    for title, name in (("Valves", "valves_around"), ("Pipes that are off", "pieces"), ("Customers", "affected")):
        yield title, html_table(result.tables[name], units, 40) if len(result.tables[name]) else ""


def _risk_grid(exposure: pd.DataFrame, units: int) -> str:
    """Likelihood by consequence, both in real units; each cell gives its pipes and their length."""
    known = exposure.dropna()
    rate, volume, length = (shown(unit, units) for unit in ("per km and year", "m³", "km"))
    row = np.digitize(known["break_rate"] * rate.factor, _RATE_EDGES)
    column = np.digitize(known["m3_a_break"] * volume.factor, _VOLUME_EDGES[units])

    def spans(edges: tuple[float, ...]) -> list[str]:
        return [
            f"under {edges[0]:g}",
            *(f"{low:,g} to {high:,g}" for low, high in zip(edges, edges[1:])),
            f"{edges[-1]:,g} or more",
        ]

    def cell(i: int, j: int) -> str:
        own = known["length_m"][(row == i) & (column == j)]
        return (
            f'<td style="background:{_GRID_COLOURS[i + j]}">'
            + (f"<b>{len(own):,}</b><br>{rounded(own.sum() / 1000 * length.factor)} {length.unit}" if len(own) else "")
            + "</td>"
        )

    body = "".join(
        f"<tr><th>{label}</th>{''.join(cell(i, j) for j in range(5))}</tr>"
        for i, label in reversed(list(enumerate(spans(_RATE_EDGES))))
    )
    head = "".join(f"<th>{label}</th>" for label in spans(_VOLUME_EDGES[units]))
    return (
        f'<table class="grid"><tr><th rowspan="2">Breaks<br>{rate.unit}</th><th colspan="5">{volume.unit} undelivered '
        f"by one break</th></tr><tr>{head}</tr>{body}</table>"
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
    rows = []
    for name, metric in result.numbers.items():
        meaning, value = in_units(name, metric, result.settings.units)
        rows.append(
            (meaning, figure_text(value) + (f" ({result.caveats[name]})" if name in result.caveats else ""), name)
        )
    return html_table(pd.DataFrame(rows, columns=["Figure", "Value", "Name"]), most=100, raw=True) if rows else ""


def _of_network(result: Result) -> Iterator[tuple[str, str]]:
    tables = result.tables
    units = result.settings.units
    yield "Headline figures", _headline(result)
    yield from decision_sections(result)
    yield "The pipes that cause the most minutes", ten_pipes(result) if "served" in tables else ""
    yield "Maps", _maps(result, _OTHER_MAPS)
    yield "Volume, quality and supply", _maps(result, _SUPPLY_MAPS)
    yield "Importance", _maps(result, _IMPORTANCE_MAPS)
    yield "Risk", _maps(result, _RISK_MAPS)
    yield "Charts", html_grid([html_figure(figure, caption) for caption, figure in charts(result)], "figures")
    yield "The most important pipes", "" if "jobs" in tables else ranking(result, "pipes")
    yield "Likelihood and consequence", _risk_grid(tables["exposure"], units) if "exposure" in tables else ""
    yield "The most important equipment", equipment_ranking(result)
    yield "The weakest junctions", ranking(result, "junctions")
    yield "Junctions that are short when intact", low_pressure(result)
    yield "HRI with a component out", _conditions(tables["conditions"]) if "conditions" in tables else ""
    for name, title in _TABLES.items():
        if len(tables.get(name, ())):
            yield title, html_table(tables[name], units, 30, currency=result.settings.currency)


def sections(result: Result) -> Iterator[tuple[str, str]]:
    """What follows the opening: each heading with its content."""
    warnings = told(result, warnings=True)
    settings = pd.DataFrame(settings_used(result), columns=["Setting", "Value", "Parameter"])
    yield "Warnings", html_list(warnings, "warnings") if warnings else ""
    yield from _of_shut_off(result) if result.analysis == "shut_off" else _of_network(result)
    yield "Method and assumptions", html_list([*premises(result), *told(result, warnings=False)])
    yield "All figures, unrounded", _all_figures(result)
    yield "Settings to repeat this run", html_table(settings, most=100, raw=True)
