"""The shut-off sheet and its chart lose nothing: no tank, no valve and no message."""

import subprocess
from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
import shapely
from matplotlib.backends.backend_agg import FigureCanvasAgg
from networks import TOWER, layer, line, model, point

from mainstay.engine import from_frames, shut_off
from mainstay.engine.catalogue.messages.note import Note
from mainstay.engine.report.label_places import label_places
from mainstay.engine.report.lists import shut_off_lists
from mainstay.engine.report.shut_off.crew_steps import crew_steps
from mainstay.engine.report.shut_off.pictures import shut_off_map, timeline_chart
from mainstay.engine.report.shut_off.sheet import sheet_pages, write_sheet
from mainstay.engine.report.summary import summary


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


def street_between_two_sources(crs="EPSG:32632", **more_layers):
    """A source, pipe A with the valve V, pipe B with the closed valve X, and another source."""
    frames = {
        "pipes": layer((line((0, 0), (200, 0)), {"id": "A"}), (line((200, 0), (400, 0)), {"id": "B"})),
        "isolation_valves": layer((point(100, 0), {"id": "V", "closed": 0}), (point(300, 0), {"id": "X", "closed": 1})),
        "reservoirs": layer((point(0, 0), {"id": "West"}), (point(400, 0), {"id": "East"})),
        **more_layers,
    }
    frames["pipes"]["diam_mm"] = 152.4
    for name, frame in frames.items():
        moved = frame.set_geometry(frame.translate(500_000, 0)).set_crs("EPSG:32632", allow_override=True)
        frames[name] = moved.to_crs(crs) if crs else moved.set_crs(None, allow_override=True)
    return from_frames(**frames)


@pytest.mark.parametrize(
    ("crs", "units", "first"),
    [
        ("EPSG:32632", 0, "☐ Close valve V on pipe A (152 mm). It is at E 500100, N 0."),
        ("EPSG:4326", 1, "☐ Close valve V on pipe A (6 in). It is at latitude 0.000000, longitude 9.000899."),
        (None, 0, "☐ Close valve V on pipe A (152 mm)."),
    ],
)
def test_each_step_has_its_size_and_its_place(crs, units, first):
    network = street_between_two_sources(crs)
    broken = network.frames["pipes"].geometry[0].interpolate(0.75, normalized=True)
    _, close, check = crew_steps(shut_off(network, point=(broken.x, broken.y), units=units))
    assert close.text.strip() == first and check.text.startswith("☐ Check that valve X is closed.")


@pytest.mark.parametrize(
    ("break_at", "lead", "step"),
    [
        (150, "To shut off pipe A, close 1 valve and shut tank T.", "Shut tank T. It is at E 500200, N 0."),
        (350, "To shut off pipe B, shut source East.", "Shut source East. It is at E 500400, N 0."),
    ],
)
def test_a_source_or_tank_that_must_be_shut_is_in_the_first_sentence_and_in_the_lists(break_at, lead, step):
    network = street_between_two_sources(tanks=layer((point(200, 0), {"id": "T"})))
    result = shut_off(network, point=(500_000 + break_at, 0))
    assert summary(result)[0].startswith(lead)
    assert f"☐ {step}" in [passage.text for passage in crew_steps(result)]
    assert shut_off_lists(result)["kind"].str.endswith("to shut").sum() == 1


def test_the_warnings_of_a_shut_off_do_not_speak_of_a_ranking():
    result = shut_off(street_between_two_sources(customers=layer(point(150, 5))), pipe="A")
    (note,) = [note for note in result.notes if note.name == "NO_DEMANDS"]
    assert "not real" in note.text and "rank" not in note.text


@pytest.mark.parametrize("seed", range(5))
def test_the_labels_of_a_cluster_cover_nothing_and_their_leader_lines_reach_them(seed):
    points = np.random.default_rng(seed).normal((30, 150), 8, (8, 2))
    sizes = np.tile((45.0, 10.0), (8, 1))
    middles, ends = label_places(points, sizes, (0, 0, 300, 300))
    boxes = shapely.box(*(middles - sizes / 2).T, *(middles + sizes / 2).T)
    together = shapely.union_all(boxes)
    assert together.area == pytest.approx(8 * 450) and shapely.box(0, 0, 300, 300).contains(together)
    assert not together.intersects(shapely.multipoints(points))
    assert shapely.distance(shapely.points(ends), shapely.boundary(boxes)).max() < 1e-9
