"""The summary of a what-if event, and of a table of events."""

from __future__ import annotations

import pandas as pd

from ...catalogue.display import PRESSURE, amount, counted, estimated, given_flow
from ...catalogue.messages.declaring import listed
from ...catalogue.rounding import in_full, percent
from ...measures.events.measure import fire_hours
from ...results import Result
from ..messages import caveat_of
from .parts import charted_tanks
from .summary import customers_who, losing_at_once, losing_later, opening_valves, valves_to_close

_MOST_NAMED = 4
_EMPTY = 0.01  # of a tank's depth


def _assets(table: pd.DataFrame) -> str:
    """Name a few assets, or count many by their kind."""
    by_kind = table.groupby("kind", sort=False)["id"]
    if len(table) > _MOST_NAMED:
        return listed(counted(len(ids), kind) for kind, ids in by_kind)
    return ", and ".join(f"{kind}{'s' if len(ids) > 1 else ''} {listed(ids)}" for kind, ids in by_kind)


def event_title(result: Result) -> str:
    out, fires = result.tables["out"], result.tables["fires"]
    broken = out[~out["is_unpowered"]]
    parts = [
        "a power cut" if result.settings.power_cut else "",
        f"{_assets(broken)} out" if len(broken) else "",
        f"a fire at {listed(fires['id'], _MOST_NAMED)}" if len(fires) else "",
    ]
    return f"What if: {', '.join(filter(None, parts))}"


def _is_all_in_the_lead(result: Result) -> bool:
    """Whether all who are affected run dry later, so that the first sentence can say everything about them."""
    numbers = result.numbers
    are_all_drained = numbers["CUSTOMERS_OFF"] == numbers["CUSTOMERS_DRAINED"] and not numbers["CUSTOMERS_LOW"]
    return bool(are_all_drained and numbers["GRACE_H"])


def _lead(result: Result) -> str:
    numbers = result.numbers
    is_graph_only = numbers["CUSTOMERS_DRAINED"] is None
    off = numbers["CUSTOMERS_OFF"]
    customers = customers_who(off, "lose") if off else "No customer loses"
    when = " at once" if is_graph_only else ""
    caveat = ""
    if _is_all_in_the_lead(result):
        when = f", the first after {estimated(numbers['GRACE_H'], 'hour')}"
        caveat = caveat_of(result, "CUSTOMERS_OFF")
    volume = numbers["LOST_M3"]
    lost = f" In all, {amount(volume, 'm³', result.settings.units)} is not delivered." if volume else ""
    return f"{customers} water{when}.{caveat}{lost}{caveat_of(result, 'LOST_M3')}"


def _what_happens(result: Result) -> str:
    settings = result.settings
    out = result.tables["out"]
    broken, unpowered = out[~out["is_unpowered"]], out[out["is_unpowered"]]
    is_hydraulic = result.tables["break"]["is_hydraulic"].item()
    start = f", from hour {in_full(settings.start_hour)} of the model" if is_hydraulic else ""
    sentences = [f"The event lasts {in_full(settings.duration_h)} h{start}."]
    if settings.power_cut:
        sentences.append(f"The power cut stops {_assets(unpowered) if len(unpowered) else 'no pump'}.")
    if len(broken):
        sentences.append(f"It takes {_assets(broken)} out of service.")
    return " ".join(sentences)


def _fires(result: Result) -> str:
    settings = result.settings
    fires = result.tables["fires"]
    if fires.empty:
        return ""
    subject = f"The fire at {_assets(fires)} asks" if len(fires) == 1 else f"The fires at {_assets(fires)} each ask"
    need = f"{subject} for {given_flow(settings.fire_flow, settings.units)} for {in_full(fire_hours(settings))} h."
    if fires["drawn_lps"].isna().all():
        return need
    weakest = fires.loc[fires["drawn_lps"].idxmin()]
    if weakest["drawn_lps"] >= 0.995 * settings.fire_flow:
        return f"{need} There is enough pressure for that."
    if weakest["drawn_lps"] == 0:
        return f"{need} At {weakest['id']} there is no water, for some or all of that time."
    required = amount(weakest["required_m"], PRESSURE, settings.units, 3)
    least = amount(weakest["drawn_lps"], "l/s", settings.units, 3)
    return f"{need} At {weakest['id']} the pressure falls under the {required} that customers need, so it gets {least}."


def _tanks(result: Result) -> str:
    """Say which tanks run empty, or else how far the most affected one falls."""
    if "tank_levels" not in result.tables:
        return ""
    out = result.tables["out"]
    levels = result.tables["tank_levels"]
    tanks = charted_tanks(levels[~levels["tank"].isin(out["id"][out["kind"] == "tank"])])
    emptied = {
        tank["tank"].iloc[0]: hours.iloc[0]
        for tank in tanks
        if len(hours := tank["hour"][(tank["filled"] <= _EMPTY) & (tank["usual"] > _EMPTY)])
    }
    if emptied:
        first = sorted(emptied, key=emptied.__getitem__)[:_MOST_NAMED]
        times = listed(f"{name} after {estimated(emptied[name], 'hour')}" for name in first)
        if len(emptied) > len(first):
            return f"{len(emptied)} tanks run empty. The first are {times}."
        return f"{'This tank runs' if len(first) == 1 else 'These tanks run'} empty: {times}."
    falling = [tank for tank in tanks if tank["filled"].min() < tank["usual"].min() - _EMPTY]
    if not falling:
        return ""
    lowest = min(falling, key=lambda tank: tank["filled"].min())
    depth = percent(round(lowest["filled"].min(), 2))
    return f"No tank runs empty. Tank {lowest['tank'].iloc[0]} falls lowest, to {depth} of its depth."


def _generator(result: Result) -> str:
    stations = result.tables["stations"].dropna(subset=["gen_m3"])
    if stations.empty or not result.numbers["LOST_M3"]:
        return ""
    best = stations.iloc[0]
    if best["gen_m3"] <= 0:
        return "No generator at a single station would save any water."
    volume = amount(best["gen_m3"], "m³", result.settings.units)
    spared = f" {customers_who(best['gen_cust'], 'keep')} their water with it." if best["gen_cust"] >= 1.5 else ""
    pumps = listed(best["pumps"].split(", "))
    return f"A generator helps most at the station of {pumps}, where it saves {volume}.{spared}"


def event_summary(result: Result) -> list[str]:
    out = result.tables["out"]
    pipes = out[out["kind"] == "pipe"]
    valves = valves_to_close(result, _assets(pipes)) if len(pipes) else []
    numbers = result.numbers
    is_cut_off = numbers["CUSTOMERS_INSIDE"] + numbers["CUSTOMERS_DOWNSTREAM"] > 0 or numbers["LENGTH_OFF"] > 0
    later = "" if _is_all_in_the_lead(result) else losing_later(result, is_cut_off)
    customers = [losing_at_once(result) if is_cut_off else "", later, opening_valves(result)]
    return [
        _lead(result),
        _what_happens(result),
        _fires(result),
        *valves,
        *customers,
        _tanks(result),
        _generator(result),
    ]


def events_summary(result: Result) -> list[str]:
    table = result.tables["events"]
    run = table[table["problem"].isna()]
    others = len(table) - len(run)
    failed = f"{counted(others, 'event')} could not be run." if others else ""
    if run.empty:
        return [failed]
    worst = run.loc[run["missed_m3"].idxmax()]
    if not worst["missed_m3"]:
        return [f"No water is lost in the {counted(len(run), 'event')} that could be run.", failed]
    volume = amount(worst["missed_m3"], "m³", result.settings.units)
    lead = f"Of {counted(len(run), 'event')}, “{worst['event']}” loses the most water: {volume}."
    return [lead, f"In that event, {customers_who(worst['n_off'], 'lose')} water.", failed]
