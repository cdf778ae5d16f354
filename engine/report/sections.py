"""The sections of the report. A section is left out where the result has nothing for it."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np
import pandas as pd

from ..catalogue.analyses import ANALYSES
from ..catalogue.display import shown
from ..catalogue.fields import FIELDS
from ..catalogue.messages.note import Rank
from ..catalogue.rounding import rounded
from ..results import Result
from ..settings import SPECS
from .assumptions import assumptions_used, premises, settings_used
from .calibration import calibration_sections
from .charts import charts
from .columns import figure_text
from .content import (
    Block,
    GridCell,
    GridRow,
    Opening,
    Paragraph,
    RiskGrid,
    Section,
    Table,
    Tiles,
    bullets,
    class_labels,
    field_table,
    gallery,
    picture,
    plain_table,
)
from .explanation import explanation_sections
from .fire.sections import fire_sections
from .headline import headline, in_units
from .lists import sorted_by
from .maps import map_picture
from .messages import told
from .plans.sections import decision_picture, decision_sections
from .rankings import equipment_ranking, low_pressure, ranking, ten_pipes
from .shut_off.sections import events_sections, opening_map, shut_off_sections
from .summary import summary

# The maps of each section. Of the fields in a group, the first that the result has is drawn.
_OPENING_MAP = "off_min cause_part plan_year fire_ok"
_RISK_MAPS = ("risk_m3y", "grace_h cust_off")
_SUPPLY_MAPS = ("fdv", "fdq", "nsr", "ori", "hri", "p_supply", "reach")
_IMPORTANCE_MAPS = ("imp_hyd", "imp_birn")
_OTHER_MAPS = ("hri_net", "essential", "cut_order", "break_rate", "role", "shut_lps")
# The other tables of a result: (heading, introduction)
_TABLES = {
    "tradeoff": (
        "What faster repairs would buy",
        "Each row is the average over the demand junctions, on a day with a failure.",
    ),
    "sets": (
        "Minimal cuts and paths",
        "A cut is a smallest set of pipes and equipment whose failure together cuts off the supply. A path is a "
        "smallest set that keeps the supply connected.",
    ),
    "configurations": (
        "Smallest sets of pipes that meet all demands",
        "All demands are met as long as everything in at least one of these sets is in service.",
    ),
    "duplicates": (
        "Where a second main is better than renewal",
        "Each of these mains is the only feed of some customers or of a tank. A second main pays only where its "
        "benefit is above its cost.",
    ),
    "changes": ("The jobs that changed", "A job has the number that it has in the later plan, unless it was dropped."),
    "problems": ("The problems", "The most serious kinds come first. The layer of problems has them all."),
    "to_review": ("Pipes to review", "The longest of each kind come first. The layer has them all."),
    "values": (
        "How values were read",
        "A value that is not known changes nothing. To correct a row, use “Meanings of values”.",
    ),
    "unmatched": ("Break records left out", "These records were not used to fit the break rates."),
}
_OWN_SECTIONS = {
    **dict.fromkeys(("shut_off", "what_if"), shut_off_sections),
    "compare_events": events_sections,
    "fire_flow": fire_sections,
    "calibrate": calibration_sections,
}
_GRID_COLOURS = (*["#eaf3f8"] * 3, *["#fdf3d0"] * 2, "#fdd9a0", "#fbb46a", *["#ee8f7d"] * 2)  # from the lowest risk
_RATE_EDGES = (0.03, 0.1, 0.3, 1)
_VOLUME_EDGES = ((1, 10, 100, 1000), (200, 2000, 20_000, 200_000))  # by UNITS


def _headline(result: Result) -> list[Block]:
    tiles = headline(result.numbers, result.caveats, result.settings.units, result.settings.currency)
    return [Tiles(tiles)] if tiles else []


def _maps(result: Result, groups: tuple[str, ...]) -> list[Block]:
    return gallery(map_picture(result, group) for group in groups)


def _other_maps(result: Result) -> tuple[str, ...]:
    """Return the groups of the section "Maps". If no section names any field of the analysis, its first is drawn."""
    named = " ".join((_OPENING_MAP, *_RISK_MAPS, *_SUPPLY_MAPS, *_IMPORTANCE_MAPS, *_OTHER_MAPS)).split()
    own = [name for name in ANALYSES[result.analysis].fields if FIELDS[name].scale]
    return _OTHER_MAPS if set(own) & set(named) else (" ".join(own),)


def _pointer_to_checks(result: Result) -> str:
    count = len(told(result)[Rank.CHECK])
    if not count:
        return ""
    messages = "message" if count == 1 else f"{count:,} messages"
    return f"Before you use these figures, read the {messages} under “{Rank.CHECK.value}”."


def opening(result: Result) -> Opening | None:
    """Prepare the first screen, which has the summary beside its map. A result without a summary has none."""
    sentences = summary(result)
    if not sentences:
        return None
    if "break" in result.tables:
        beside = opening_map(result)
    else:
        beside = decision_picture(result) or map_picture(result, _OPENING_MAP)
    return Opening(sentences[0], sentences[1:], _pointer_to_checks(result), beside)


def _risk_grid(exposure: pd.DataFrame, units: int) -> RiskGrid:
    """Sort the pipes into classes of likelihood and consequence, both in real units."""
    known = exposure.dropna()
    rate = shown("per km and year", units)
    volume = shown("m³", units)
    length = shown("km", units)
    rate_class = np.digitize(known["break_rate"] * rate.factor, _RATE_EDGES)
    volume_class = np.digitize(known["m3_a_break"] * volume.factor, _VOLUME_EDGES[units])
    volume_labels = class_labels(_VOLUME_EDGES[units])

    def cell(row: int, column: int) -> GridCell:
        lengths = known["length_m"][(rate_class == row) & (volume_class == column)]
        total = f"{rounded(lengths.sum() / 1000 * length.factor)} {length.unit}"
        return GridCell(_GRID_COLOURS[row + column], pipes=len(lengths), length=total)

    rows = [
        GridRow(label, [cell(row, column) for column in range(len(volume_labels))])
        for row, label in enumerate(class_labels(_RATE_EDGES))
    ]
    title = f"Water not delivered because of one break ({volume.unit})"
    return RiskGrid(f"Breaks {rate.unit}", title, volume_labels, rows[::-1])


def _conditions(table: pd.DataFrame) -> Table:
    """Tabulate the HRI of the weakest junctions under the worst failures, as Gargano and Pianese (2000) do."""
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
    return plain_table(pd.DataFrame(rows, columns=["Out of service", "Probability ", "Days simulated ", *names]))


def _all_figures(result: Result) -> list[Block]:
    rows = []
    for name, metric in result.numbers.items():
        meaning, value = in_units(name, metric, result.settings.units, ANALYSES[result.analysis].label(name, ""))
        rows.append(
            (meaning, figure_text(value) + (f" ({result.caveats[name]})" if name in result.caveats else ""), name)
        )
    return (
        [plain_table(pd.DataFrame(rows, columns=["Figure", "Value", "Name in scripts and models"]), most=100)]
        if rows
        else []
    )


def _of_network(result: Result) -> Iterator[Section]:
    tables = result.tables
    units = result.settings.units
    yield Section("Headline figures", _headline(result))
    yield from decision_sections(result)
    yield from explanation_sections(result)
    if "served" in tables:
        yield Section("The pipes that cause the most minutes", ten_pipes(result))
    yield Section("Maps", _maps(result, _other_maps(result)))
    yield Section("Supply at each junction", _maps(result, _SUPPLY_MAPS))
    yield Section("How much each pipe matters", _maps(result, _IMPORTANCE_MAPS))
    yield Section("Risk", _maps(result, _RISK_MAPS))
    yield Section("Charts", gallery(picture(figure, caption=caption) for caption, figure in charts(result)))
    if "jobs" not in tables:
        is_by_risk = sorted_by(result, "pipes")[:1] == ["risk_m3y"]
        title = "The pipes with the highest risk" if is_by_risk else "The most important pipes"
        yield Section(title, ranking(result, "pipes"))
    if "exposure" in tables and "matrix" not in tables:
        lead = Paragraph(
            "Each cell gives the length of its pipes and their number. The pipes at the top right break most often, "
            "and their breaks do the most harm."
        )
        yield Section("Likelihood and consequence", [lead, _risk_grid(tables["exposure"], units)])
    yield Section("The most important equipment", equipment_ranking(result))
    yield Section("The weakest junctions", ranking(result, "junctions"))
    yield Section("Junctions with low pressure in normal operation", low_pressure(result))
    if "conditions" in tables:
        lead = Paragraph(
            "Each row gives the share of days with enough water (HRI), for the network and for its weakest junctions."
        )
        yield Section("Days with enough water during a failure", [lead, _conditions(tables["conditions"])])
    for name, (title, introduction) in _TABLES.items():
        if len(tables.get(name, ())):
            table = field_table(tables[name], units, 500 if name == "changes" else 30, result.settings.currency)
            yield Section(title, [Paragraph(introduction), table])


def _assumptions(result: Result) -> list[Block]:
    rows = assumptions_used(result)
    if not rows:
        return []
    preset = SPECS["preset"].options[result.settings.preset]
    lead = Paragraph(f"The preset is “{preset}”. A value in a field of your layers overrides any of these.")
    return [lead, plain_table(pd.DataFrame(rows, columns=["Assumption", "Value", "Source", "Set by"]), most=100)]


def _all_sections(result: Result) -> Iterator[Section]:
    texts = {rank: [note.text for note in notes] for rank, notes in told(result).items()}
    settings = pd.DataFrame(settings_used(result), columns=["Setting", "Value", "Name in scripts and models"])
    yield Section(Rank.CHECK.value, bullets(texts[Rank.CHECK], are_warnings=True), anchor="check")
    yield from _OWN_SECTIONS.get(result.analysis, _of_network)(result)
    yield Section("Assumptions and their sources", _assumptions(result))
    yield Section(Rank.ASSUMED.value, bullets([*texts[Rank.ASSUMED], *premises(result)]))
    yield Section(Rank.DETAILS.value, bullets(texts[Rank.DETAILS]))
    yield Section("All figures", _all_figures(result))
    yield Section("Settings to repeat this run", [plain_table(settings, most=100)])


def sections(result: Result) -> list[Section]:
    """Prepare the sections that follow the opening, without those that are empty."""
    return [section for section in _all_sections(result) if section.blocks]
