"""The shut-off sheet and its chart lose nothing: no tank, no valve and no message."""

import subprocess
from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
import shapely
from matplotlib.backends.backend_agg import FigureCanvasAgg
from networks import TOWER, model

from mainstay.engine import shut_off
from mainstay.engine.catalogue.messages.note import Note
from mainstay.engine.report.shut_off import sheet_pages, write_sheet
from mainstay.engine.report.shut_off_pictures import shut_off_map, timeline_chart


@pytest.fixture
def result(tmp_path):
    return shut_off(model(tmp_path, TOWER), pipe="MAIN")


def with_table(result, **tables):
    return replace(result, tables={**result.tables, **tables})


@pytest.mark.parametrize(("count", "title"), [(7, "each tank"), (20, "the 12 most affected of 20 tanks")])
def test_the_chart_names_its_tanks_beside_their_curves_and_says_if_it_leaves_any_out(result, count, title):
    levels = result.tables["tank_levels"].assign(min_lvl_m=0.0, max_lvl_m=20.0, intact_m=20.0)
    tanks = pd.concat([levels.assign(tank=f"T{number}", level_m=float(number)) for number in reversed(range(count))])
    axes = timeline_chart(with_table(result, tank_levels=tanks)).axes[0]
    from_the_top = [label.get_text() for label in axes.get_yticklabels()][::-1]
    assert from_the_top == [f"T{number}" for number in range(min(count, 12))]
    assert title in axes.get_title("left") and axes.get_legend() is None


def test_text_that_does_not_fit_goes_on_to_further_pages_in_order(result, tmp_path):
    texts = [f"Message{number}: {'a long sentence ' * 12}End{number}." for number in range(6)]
    texts.append(f"Huge: {'W' * 150} {'word ' * 1500}End.")
    notes = tuple(Note(text, True, share=1 - place / 10) for place, text in enumerate(texts))
    names = [f"Valve{number:03}" for number in range(200)]
    valves = result.tables["valves_around"].reindex(range(len(names))).assign(id=names, must_close=1)
    crowded = replace(with_table(result, valves_around=valves), notes=notes[::-1])

    write_sheet(crowded, tmp_path / "sheet.pdf")
    pages = subprocess.check_output(["pdftotext", "-raw", tmp_path / "sheet.pdf", "-"], text=True).split("\f")
    printed = "".join("".join(pages).split())
    marks = [f"{word}{number}" for number in range(6) for word in ("Message", "End")]
    assert sorted(marks, key=printed.index) == marks and "Message0" in pages[0] and "next page" in pages[0]
    assert all(name in printed for name in names) and printed.count("word") == 1500
    for page in sheet_pages(crowded):
        renderer = FigureCanvasAgg(page).get_renderer()
        corners = np.array([text.get_window_extent(renderer).extents for text in page.texts]) / page.dpi
        assert corners.min() > 0.3 and (corners[:, 2:] < page.get_size_inches() - 0.3).all()


def test_long_valve_ids_stay_on_the_map_and_apart(result):
    main = result.tables["pieces"].query("is_broken").geometry.item()
    places = [main.interpolate(along, normalized=True) for along in (0, 0, 1, 1)]
    names = [f"101131X.101131Y.{number}" for number in range(4)]
    valves = result.tables["valves_around"].reindex(range(4)).assign(id=names, must_close=1).set_geometry(places)
    figure = shut_off_map(with_table(result, valves_around=valves), close_up=True)
    canvas = FigureCanvasAgg(figure)
    canvas.draw()
    labels = [text for text in figure.axes[0].texts if text.get_text() in names]
    boxes = [shapely.box(*label.get_window_extent(canvas.get_renderer()).extents) for label in labels]
    assert len(boxes) == 4 and shapely.union_all(boxes).area == pytest.approx(sum(box.area for box in boxes))
    assert shapely.box(*figure.axes[0].bbox.extents).contains(shapely.union_all(boxes))
