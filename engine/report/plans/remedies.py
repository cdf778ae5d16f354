"""The map, the curve and the tables of the remedies."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np
import pandas as pd
from matplotlib.figure import Figure
from matplotlib.ticker import FuncFormatter

from ...catalogue.display import with_units
from ...catalogue.rounding import rounded
from ...catalogue.scales import REMEDY_LOOKS
from ...results import Result
from ..charts import SERIES, new_axes, with_currency
from ..content import Block, Paragraph, Picture, Section, field_table, gallery, picture
from ..maps import BACKDROP, Sketch
from .remedies_summary import chosen_works, side_effects

_MOST_CHOSEN = 300
_MOST_OTHERS = 40
_OF_EACH_KIND = 8
_OF_THE_CHOSEN = ("step", "id", "cost", "cost_year", "min_in_set", "min_saved", "reason")
_OF_ALL = ("id", "is_chosen", "cost", "life_y", "cost_year", "min_saved", "saved_m3y", "cost_min")
_OF_SIDE_EFFECTS = ("id", "is_chosen", "fall_m", "rise_m", "fdq_change", "harm")


def remedies_map(result: Result) -> Picture | None:
    """Draw the chosen works, each with the number of its step."""
    figure = Figure((6.8, 5.6))
    sketch = Sketch(result, figure.add_axes((0, 0.1, 1, 0.9)))
    works = chosen_works(result)
    xy = sketch.points(works)
    if np.isnan(xy).all():
        return None
    sketch.draw_lines(sketch.places(result.frames["pipes"]), BACKDROP, 0.9, 1)
    sketch.draw_plant()
    for order, (kind, look) in enumerate(REMEDY_LOOKS.items()):
        is_own = (works["remedy"] == kind).to_numpy()
        sketch.draw_lines(sketch.places(works[is_own]), look.colour, 2.6, 72)
        sketch.draw_points(xy[is_own], look.colour, 7, 85 - order, look.noun, look.marker)
    sketch.draw_numbers(xy)
    sketch.axes.autoscale()
    sketch.add_legend()
    return picture(figure, "Where the works are", "Each has the number of its step.")


def _curve(result: Result) -> Picture:
    curve = result.tables["curve"]
    numbers = result.numbers
    axes = new_axes(with_currency("Money spent", result), "Minutes without water a customer and year")
    (ours, _), (renewal, dashes), (aim, _) = SERIES[:3]
    cost = curve["cost"].to_numpy()
    style = {"marker": "o", "markersize": 3, "drawstyle": "steps-post"}
    axes.plot(cost, curve["minutes"].to_numpy(), color=ours, label="works of all kinds, estimated", **style)
    axes.plot(cost, curve["renew_min"].to_numpy(), color=renewal, linestyle=dashes, label="renewal alone")
    if numbers["WORKS"]:
        confirmed = {"marker": "*", "markersize": 13, "linestyle": "", "label": "the chosen set, in the full analysis"}
        axes.plot([numbers["COST"]], [numbers["MINUTES_AFTER"]], color="black", **confirmed)
    if result.settings.target_minutes is not None:
        axes.axhline(result.settings.target_minutes, color=aim, linestyle=":", label="target")
    axes.set_ylim(bottom=0)
    axes.xaxis.set_major_formatter(FuncFormatter(lambda value, _: rounded(value, 4)))
    axes.locator_params(axis="x", nbins=5)
    axes.legend(frameon=False, loc="lower left", bbox_to_anchor=(0, 1), ncol=2, fontsize=9)
    caption = (
        "The chosen works come first, from the best value for money. The curve then goes on with the next best. For "
        "another budget, a different set may be better than this curve shows."
    )
    return picture(axes.figure, caption=caption)


def _table(result: Result, rows: pd.DataFrame, columns: tuple[str, ...], most: int) -> list[Block]:
    settings = result.settings
    texts = {name: [text and with_units(text, settings.units) for text in rows[name]] for name in ("reason", "harm")}
    shown = pd.DataFrame(rows).assign(is_chosen=np.where(rows["chosen"] == 1, "yes", "no"), **texts)[list(columns)]
    shown = shown.round({"fall_m": 1, "rise_m": 1, "fdq_change": 3, "cost": 0, "cost_year": 0})
    shown = shown.rename(columns={"min_saved": "min_alone"}).dropna(axis="columns", how="all")
    return [field_table(shown, settings.units, most, settings.currency)]


def remedies_sections(result: Result) -> Iterator[Section]:
    table = result.tables["remedies"]
    works = chosen_works(result)
    if len(works):
        lead = Paragraph(
            "Works overlap, because several can protect the same customers. So each is credited in the set only with "
            "what it adds to the steps before it. The credits are estimates, scaled so that they add up to the saving "
            "in the full analysis. So even the first can differ from its saving alone."
        )
        yield Section("The chosen works", [lead, *_table(result, works, _OF_THE_CHOSEN, _MOST_CHOSEN)])
    if len(result.tables["curve"]) > 1:
        yield Section("Minutes against money", gallery([_curve(result)]))
    if len(own := table[table["own"] == 1]):
        columns = (*_OF_ALL, "reason")
        yield Section("Your own proposals", _table(result, own, columns, _MOST_CHOSEN))
    if len(ranked := table.dropna(subset=["cost_min"]).sort_values("cost_min", kind="stable")):
        lead = Paragraph(
            "These are the best works of each kind, on one scale. Each saving is an estimate for that work alone, so "
            "do not add them up. The layer of remedies has more."
        )
        best = ranked.groupby("remedy", sort=False).head(_OF_EACH_KIND)
        yield Section("The cost of a minute saved", [lead, *_table(result, best, _OF_ALL, _MOST_CHOSEN)])
    checked = table[table["fall_m"].notna() & ((table["chosen"] + table["own"] > 0) | table["harm"].notna())]
    of_the_set = [Paragraph(side_effects(result))] if len(works) else []
    one_by_one = _table(result, checked, _OF_SIDE_EFFECTS, _MOST_OTHERS) if len(checked) else []
    yield Section("Side effects", [*of_the_set, *one_by_one])
