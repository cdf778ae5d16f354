"""The summary of the fire flow test."""

from __future__ import annotations

import numpy as np
import pandas as pd

from ...catalogue.display import PRESSURE, amount, counted, diameter, estimated, given_flow
from ...catalogue.rounding import in_full
from ...results import Result
from ..lists import ranked
from ..messages import caveat_of


def noun_of(result: Result) -> str:
    """Return the word for what was tested."""
    return "junction" if "fire_ok" in result.values["junctions"] else "hydrant"


def _lead(result: Result, tested: pd.DataFrame) -> str:
    settings = result.settings
    needs = tested["fire_need"].unique()
    flow = given_flow(needs[0], settings.units) if len(needs) == 1 else "the needed flow"
    pressure = amount(settings.fire_pressure, PRESSURE, settings.units, 3)
    failing = result.numbers["FAILING"]
    everyone = counted(result.numbers["TESTED"], noun_of(result))
    if not failing and len(tested) == result.numbers["TESTED"]:
        return f"{'All ' if len(tested) > 1 else 'The '}{everyone} can give {flow} with {pressure} of pressure left."
    return (
        f"{failing:,} of {everyone} cannot give {flow} with {pressure} of pressure left.{caveat_of(result, 'FAILING')}"
    )


def _range(result: Result, tested: pd.DataFrame) -> str:
    units = result.settings.units
    weakest = tested.loc[tested["fire_lps"].idxmin()]
    least, median = (amount(flow, "l/s", units) for flow in (weakest["fire_lps"], tested["fire_lps"].median()))
    return (
        f"The weakest is {weakest['id']}, with {least}. Half of all the {noun_of(result)}s give {median} or more. "
        f"The test is at hour {in_full(result.numbers['LOAD_HOUR'])} of the model."
    )


def _limited_elsewhere(result: Result) -> str:
    limits = result.tables["limits"]
    if limits.empty:
        return ""
    worst = limits.iloc[0]
    count = result.numbers["FAILING_ELSEWHERE"]
    usual = amount(worst["static_m"], PRESSURE, result.settings.units, 3)
    return (
        f"For {count:,} of those that fail, a customer elsewhere sets the limit. Junction {worst['id']} does so for "
        f"{worst['hydrants']:,}. It has {usual} without a fire."
    )


def _bottleneck(result: Result) -> str:
    table = result.tables["bottlenecks"]
    if table.empty or table["hydrants"].iloc[0] < 2:
        return ""
    worst = table.iloc[0]
    size = "" if pd.isna(worst["diam_mm"]) else f" ({diameter(worst['diam_mm'], result.settings.units)})"
    return f"For {worst['hydrants']:,} of those that fail, the bottleneck is {worst['kind']} {worst['id']}{size}."


def _low_already(result: Result) -> str:
    count = result.numbers["LOW_ALREADY"]
    if not count:
        return ""
    return (
        f"The customers at {counted(count, 'junction')} lack that pressure even without a fire. They are listed apart."
    )


def _outages(result: Result, tested: pd.DataFrame) -> list[str]:
    if not result.settings.with_outages:
        return []
    noun = noun_of(result)
    mean = result.numbers["FIRE_HOURS"]
    if mean is None:
        return [f"No {noun} has a result for pipe breaks, because only those that pass are tested."]
    if not mean:
        return [f"No pipe break takes the fire flow away from a {noun} that passes."]
    worst = tested.loc[tested["fire_hours"].idxmax()]
    failing = result.values["pipes"]["fire_off"]
    sentences = [
        f"Pipe breaks take the fire flow away from the average {noun} that passes for {estimated(mean, 'hour')} a "
        f"year.{caveat_of(result, 'FIRE_HOURS')}",
        f"The worst is {worst['id']}, with {estimated(worst['fire_hours'], 'hour')}.",
    ]
    if (failing > 0).any():
        main = int(np.nanargmax(failing))
        sentences.append(
            f"A break on pipe {result.ids['pipes'][main]} affects the most: {counted(failing[main], noun)}."
        )
    return sentences


def fire_summary(result: Result) -> list[str]:
    tested = ranked(result, "hydrants")
    if tested.empty:
        return ["EPANET could not solve the fire flow at any hydrant."]
    of_the_test = [_lead(result, tested), _range(result, tested), _bottleneck(result), _limited_elsewhere(result)]
    return [*of_the_test, _low_already(result), " ".join(_outages(result, tested))]
