"""The classes of every map."""

import numpy as np
import pytest
from matplotlib.colors import to_rgb

from mainstay.engine.catalogue.fields import DIFFERENCES, FIELDS, HIGHER_IS_BETTER
from mainstay.engine.catalogue.scales import classes, legend_heading

GRADED = [name for name, field in FIELDS.items() if field.scale in ("nines", "share", "hours", "importance", "amount")]
CHANGES = {change: name for name, change in DIFFERENCES.items()}
PANEL_WIDTH = 30  # characters


def lightness(colour):
    return np.array(to_rgb(colour)) ** 2.2 @ (0.2126, 0.7152, 0.0722)


def values_for(name, seed=0):
    spread = 10 ** np.random.default_rng(seed).uniform(-6, 0, 200)
    scale = FIELDS[name].scale
    if name in CHANGES:
        return [*spread, *-spread, 0]
    return [*(1 - spread if scale in ("nines", "share") else spread * (2e4 if scale == "amount" else 1)), 0]


def class_of(kinds, value):
    (kind,) = [kind for kind in kinds if kind.holds(value)]
    return kind


@pytest.mark.parametrize("units", [0, 1])
@pytest.mark.parametrize("name", GRADED)
def test_every_value_has_one_class_and_the_worse_is_never_the_lighter(name, units):
    values = sorted(values_for(name), reverse=FIELDS[name].scale not in ("nines", "share"))
    kinds = classes(name, values, units)
    light = [lightness(class_of(kinds, value).colour) for value in values]
    assert light == sorted(light) and len(set(light)) >= 4


@pytest.mark.parametrize("name", CHANGES)
def test_in_a_comparison_all_that_is_worse_is_darker_than_all_that_is_not(name):
    kinds = classes(name, values_for(name))
    loss = -1 if CHANGES[name] in HIGHER_IS_BETTER else 1
    assert class_of(kinds, loss).label.startswith("worse") and class_of(kinds, -loss).label.startswith("better")
    light = [lightness(kind.colour) for kind in kinds]
    assert light[:3] == sorted(light[:3]) and max(light[:3]) < min(light[3:])


@pytest.mark.parametrize("units", [0, 1])
def test_every_legend_fits_the_layers_panel(units):
    names = [name for name, field in FIELDS.items() if field.scale]
    lines = [
        *(legend_heading(name, units) for name in names),
        *(FIELDS[name].null for name in names),
        *(kind.label for name in (*GRADED, *CHANGES) for kind in classes(name, values_for(name), units)),
    ]
    assert [text for text in lines if len(text) > PANEL_WIDTH] == []


def test_never_supplied_is_the_darkest_and_a_share_of_the_year_leads_with_its_time():
    never, worst, *others = classes("reach", [0, 0.999, 0.9999, 0.99999, 1])
    assert (never.label, never.colour) == ("never supplied", "#000000") and never.holds(0) and not worst.holds(0)
    assert worst.label == "over 8.8 h (< 99.9%)" and others[-1].holds(1)


def test_the_edges_of_us_classes_are_round_in_gallons_and_apply_to_cubic_metres():
    kinds = classes("risk_m3y", values_for("risk_m3y"), 1)
    assert legend_heading("risk_m3y", 1) == "Risk, gal a year"
    assert kinds[0].label == "2 million or more" and kinds[0].low == pytest.approx(2e6 * 0.003785411784)
