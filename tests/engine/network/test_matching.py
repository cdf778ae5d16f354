"""Matching a model to a register, against registers whose true matches are known."""

import json

import geopandas as gpd
import numpy as np
import pandas as pd
import pytest
from made_registers import correct_share, in_metres, register_of, simplified, with_twins
from networks import inp, layer, line, said

from mainstay.engine import InputError, match_model, read_inp


@pytest.fixture(scope="module", params=["C-Town", "ky4"])
def pipes(request, data):
    if request.param == "C-Town":
        return in_metres(read_inp(data / "networks/CTown.inp").frames["pipes"])
    ky4 = gpd.GeoDataFrame.from_features(json.loads((data / "gis/wntr-ky4/ky4_pipes.geojson").read_text()))
    return in_metres(ky4.assign(id=ky4.index.astype(str), diam_mm=1000 * ky4["diameter"], length_m=ky4["length"]))


def matched(model, register, **settings):
    table = match_model(model, register, **settings).tables["matches"]
    return {(pipe, asset): round(metres) for pipe, asset, metres in table[["model_id", "asset_id", "length_m"]].values}


def test_a_register_that_is_split_merged_shifted_and_renamed_with_mains_on_both_sides_of_streets(pipes):
    model = with_twins(pipes, seed=1)
    register, truth = register_of(model, seed=1, offset=(6, -6))
    assert correct_share(match_model(model, register).tables["matches"], truth) >= 0.98


def test_a_main_that_the_model_lacks_is_not_put_on_its_neighbour(pipes):
    register, truth = register_of(with_twins(pipes, seed=2), seed=2)
    review = match_model(pipes, register).tables["to_review"].query("problem == 'not in the model'")
    lacking = sum(metres for (pipe, _), metres in truth.items() if pipe.startswith("twin"))
    of_twins = review["id"].isin([asset for pipe, asset in truth if pipe.startswith("twin")])
    assert review["length_m"][of_twins].sum() > 0.97 * lacking > 30 * review["length_m"][~of_twins].sum()


def test_a_simplified_model_is_matched_along_the_registers_connections(pipes):
    register, truth = register_of(pipes, seed=1)
    model, truth = simplified(pipes, truth, seed=1)
    assert correct_share(match_model(model, register).tables["matches"], truth) >= 0.98


def street(*rows, crs=None):
    """Each row is an id, a diameter and the points of a pipe."""
    return layer(*((line(*points), {"id": name, "diam_mm": size}) for name, size, *points in rows), crs=crs)


TWO_SIDES = ("north", 150, (0, 8), (200, 8)), ("south", 150, (0, 0), (200, 0))


def test_an_offset_beyond_the_middle_of_the_street_does_not_swap_its_mains():
    register = street(("N", 150, (0, 14), (200, 14)), ("S", 150, (0, 6), (200, 6)))
    assert matched(street(*TWO_SIDES), register) == {("north", "N"): 200, ("south", "S"): 200}


def test_of_two_mains_in_one_trench_each_finds_its_size_and_equal_ones_are_doubtful():
    model = street(("small", 100, (0, 0), (200, 0)), ("large", 400, (0, 0), (200, 0)))
    register = street(("L", 400, (0, 0), (200, 0)), ("S", 110, (0, 0), (200, 0)))
    assert matched(model, register) == {("small", "S"): 200, ("large", "L"): 200}
    result = match_model(model.assign(diam_mm=100), register.assign(diam_mm=100))
    assert result.numbers["DOUBTFUL_SHARE"] == 1 and set(result.tables["to_review"]["problem"]) == {"doubtful match"}


def test_a_service_or_a_side_street_is_not_taken_for_the_main():
    register = street(
        ("main", 150, (0, 0), (200, 0)), ("side", 150, (100, 0), (100, 40)), ("house", 32, (50, 0), (51, 1), (70, 1))
    )
    result = match_model(street(TWO_SIDES[1]), register.assign(function=["Main", "Main", "Service"]))
    assert result.tables["matches"]["asset_id"].tolist() == ["main"]
    assert result.tables["to_review"][["problem", "id"]].values.tolist() == [["not in the model", "side"]]
    assert (result.numbers["MATCHED_SHARE"], result.numbers["REGISTER_SHARE"]) == (1, pytest.approx(200 / 240))


def test_ids_that_agree_decide_although_the_pipes_are_drawn_too_far_off():
    register = street(("NORTH", 150, (0, 38), (200, 38)), ("South", 150, (0, 30), (200, 30)))
    assert matched(street(*TWO_SIDES), register) == {("north", "NORTH"): 200, ("south", "South"): 200}


def test_an_id_that_was_kept_through_a_merge_does_not_take_the_whole_asset():
    model = street(("a", 150, (0, 0), (120, 0)), ("b", 150, (120, 0), (200, 0)), ("c", 150, (200, 0), (200, 80)))
    register = street(("a", 150, (0, 0), (200, 0)), ("c", 150, (200, 0), (200, 80)))
    assert matched(model, register) == {("a", "a"): 120, ("b", "a"): 80, ("c", "c"): 80}


def test_ids_that_agree_by_chance_are_ignored():
    model = street(*((str(i), 150, (100 * i, 0), (100 * i + 100, 0)) for i in range(8)))
    register = model.assign(id=np.roll(model["id"], 1))
    assert matched(model, register) == dict.fromkeys(zip(model["id"], register["id"]), 100)


def test_a_model_without_coordinates_is_matched_by_its_ids_alone(tmp_path):
    path = inp(tmp_path, "[JUNCTIONS]|J 0 1|[RESERVOIRS]|R 50|[PIPES]|south R J 200 150 120")
    assert matched(path, street(*TWO_SIDES)) == {("south", "south"): 200}
    with pytest.raises(InputError, match="no real coordinates"):
        match_model(path, street(TWO_SIDES[0], crs=32632))


def test_the_register_may_have_another_crs_but_not_another_place():
    model = street(*TWO_SIDES, crs=32632)
    model = model.set_geometry(model.translate(500_000, 5_000_000))
    register = model.assign(id=["N", "S"])
    assert matched(model, register.to_crs(4326)) == {("north", "N"): 200, ("south", "S"): 200}
    with pytest.raises(InputError, match="not in the same place.*Check the CRS"):
        match_model(model, model.set_crs(32633, allow_override=True))
    with pytest.raises(InputError, match="do not seem to be of the same network"):
        match_model(model, register.set_geometry(register.translate(0, 90)))


def test_a_corrected_table_is_used_as_it_is():
    model = street(("a", 150, (0, 0), (150, 0)), ("b", 150, (150, 0), (200, 0)), ("c", 150, (200, 0), (200, 80)))
    register = street(("007", 150, (0, 0), (200, 0)), ("X", 150, (200, 0), (200, 80)), ("X", 150, (0, 0), (0, 60)))
    rows = [("A", 7, None), ("b", 7.0, None), ("c", "X~2", "99,5"), ("gone", "X", 1), (None, None, None)]
    table = pd.DataFrame(rows, columns=["Model ID", "asset_id", "length_m"])
    assert matched(model, register, matches=table) == {("a", "007"): 150, ("b", "007"): 50, ("c", "X~2"): 60}
    assert "1 row of MATCHES names a pipe that is not in service ('gone')" in said(
        match_model(model, register, matches=table)
    )
    with pytest.raises(InputError, match="'long' in its field 'length_m'"):
        match_model(model, register, matches=table.assign(length_m="long"))


def test_the_models_pipes_get_the_registers_attributes():
    register = street(("A", 150, (0, 0), (150, 0)), ("B", 150, (150, 0), (200, 0)))
    register = register.assign(Werkstoff=["GG", "PE"], Baujahr=[1930, 2001], break_rate=[0.4, 0.8])
    pipes = match_model(street(*TWO_SIDES[::-1]).assign(year=1999), register).tables["model_pipes"]
    assert pipes.loc[0, ["asset_id", "material", "year", "break_rate"]].tolist() == [
        "A",
        "GG",
        1930,
        pytest.approx(0.5),
    ]
    assert pipes.loc[1, "year"] == 1999 and pd.isna(pipes.loc[1, "asset_id"])
