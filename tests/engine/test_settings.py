"""Settings from Python are checked, whatever their kind, and each run starts without the last one's notes."""

import math

import pandas as pd
import pytest
from networks import TOWER, model

from mainstay.engine import InputError, Progress, Settings, criticality, failure_rates, from_frames, renewal_plan
from mainstay.engine.settings import SPECS

PIPES = pd.DataFrame({"id": ["P"], "from_node": "R", "to_node": "A", "length_m": 100, "diam_mm": 100, "material": "CI"})


def one_pipe(**fields):
    return from_frames(
        PIPES.assign(**fields), pd.DataFrame({"id": ["A"], "demand_lps": 1}), pd.DataFrame({"id": ["R"]})
    )


@pytest.mark.parametrize("name", [name for name, spec in SPECS.items() if spec.kind == "flag"])
def test_a_flag_means_what_its_word_says(name):
    flags = [getattr(Settings(**{name: word}), name) for word in ("false", " No", "0", 0, "True", "yes", 1.0)]
    assert flags == [False] * 4 + [True] * 3


@pytest.mark.parametrize("name", SPECS)
@pytest.mark.parametrize("value", [{"a": 1}, [["a"]], math.nan, b"1"])
def test_a_value_of_the_wrong_kind_is_refused_by_name(name, value):
    with pytest.raises(InputError, match=f"^{name.upper()} is "):
        Settings(**{name: value})


def test_several_ids_or_hours_may_be_a_list():
    settings = Settings(must_do=["P1", "a, b", 7], start_hours=(0, 6.5), pipe=12)
    assert (settings.must_do, settings.start_hours, settings.pipe) == ('P1,"a, b",7', "0,6.5", "12")
    assert renewal_plan(one_pipe(), must_do=["P"]).pipes["plan_year"].tolist() == [1]
    with pytest.raises(InputError, match="PIPE is"):
        Settings(pipe=["P1", "P2"])


@pytest.mark.parametrize("table", [{100: math.nan}, {100: math.inf}, {math.nan: 1}, {"100": 1}, {100: "a"}, [1, 2]])
def test_a_table_of_costs_needs_numbers(table):
    with pytest.raises(InputError, match="UNIT_COSTS"):
        renewal_plan(one_pipe(), unit_costs=table)


def test_so_does_a_table_of_rates():
    with pytest.raises(InputError, match="MATERIAL_RATES has the row 'CI'"):
        failure_rates(PIPES, material_rates={"CI": math.nan}, rate_source=1)


def test_a_repair_of_over_a_year_is_refused_and_so_are_too_many_start_hours():
    assert Settings(repair_h=8760, start_hours=[half / 2 for half in range(200)]).repair_h == 8760
    for changes in ({"repair_h": 8761}, {"repair_h": 1e9}, {"start_hours": [half / 2 for half in range(201)]}):
        with pytest.raises(InputError, match="8760|at most 200") as refusal:
            Settings(**changes)
        assert len(str(refusal.value)) < 100
    with pytest.raises(InputError, match="repair_h"):
        criticality(one_pipe(repair_h=9000))


def test_a_reused_progress_carries_nothing_into_the_next_run(tmp_path):
    progress = Progress()
    first = criticality(model(tmp_path, TOWER), progress=progress)
    second = criticality(one_pipe(), progress=progress)
    assert second.notes == criticality(one_pipe()).notes != first.notes
    assert progress.notes and set(progress.notes) <= set(second.notes)
