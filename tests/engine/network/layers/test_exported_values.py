"""Values and names as registers export them, and the runs that a bad value does and does not stop."""

import numpy as np
import pandas as pd
import pytest
from networks import by_id, inp, layer, line, point, said

from mainstay import engine
from mainstay.engine import InputError, assess, check, from_frames, reachability, read_inp
from mainstay.engine.network.attributes.dates import read_dates

SOURCE = layer((point(0, 0), {"id": "R", "head_m": 50}))


def chain(**fields):
    """A pipe for each of the values."""
    count = len(next(iter(fields.values())))
    rows = ({name: values[i] for name, values in fields.items()} for i in range(count))
    return layer(*((line((100 * i, 0), (100 * i + 100, 0)), row) for i, row in enumerate(rows)))


def millimetres(**fields):
    settings = {"diameter_unit": fields.pop("diameter_unit", 0)}
    return (from_frames(chain(**fields), **settings).links.diameter * 1000).tolist()


@pytest.mark.parametrize("placeholder", [-1, "-1", "UNK", "unk.", 9999, "9999", -9999, "#N/A", "#VALUE!", "n/a", "TBD"])
@pytest.mark.parametrize(
    ("field", "column", "good"),
    [
        ("diam_mm", "diameter", 150),
        ("year", "year", 1980),
        ("roughness", "roughness", 100),
        ("break_rate", "break_rate", 0.1),
        ("p_up", "p_up", 0.9),
        ("material", "material", "CI"),
    ],
)
def test_a_placeholder_is_a_missing_value_and_is_counted(field, column, good, placeholder):
    network = from_frames(chain(**{field: [good, placeholder, placeholder, None]}))
    assert [value == "" or pd.isna(value) for value in getattr(network.links, column)] == [False, True, True, True]
    assert f"field '{field}': 2 values are placeholders" in said(network) and not network.problems


def test_a_number_that_is_possible_is_no_placeholder(tmp_path):
    junctions = layer(
        (point(100, 0), {"elev_m": -1, "demand_lps": -1, "weight": 9999}), (point(50, 0), {"elev_m": -9999})
    )
    network = from_frames(chain(cap_lps=[9999]), junctions)
    assert network.nodes.elevation[:2].tolist() == pytest.approx([-1, np.nan], nan_ok=True)
    assert (network.demands.base[0], network.nodes.weight[0], network.links.capacity[0]) == (-0.001, 9999, 9.999)
    links = read_inp(inp(tmp_path, "[JUNCTIONS]|A 0 1|[RESERVOIRS]|R 50|[PIPES]|1 R A 9999 9999 99")).links
    assert (links.length[0], links.diameter[0]) == (9999, 9.999)


@pytest.mark.parametrize("placeholder", ["-1", "UNK", "0", 9999])
def test_ends_that_name_a_placeholder_are_not_one_node(placeholder):
    pipes = chain(from_node=["R", placeholder, placeholder], to_node=[placeholder] * 3, p_up=[0.5] * 3)
    assert reachability(from_frames(pipes, reservoirs=SOURCE)).junctions["reach"].tolist() == [0.5, 0.25, 0.125]


@pytest.mark.parametrize(
    ("column", "years"),
    [
        ([315532800000, -631152000000, 86400000, 0], [1980, 1950, 1970, np.nan]),
        (["315532800000", "3.155328E+11", "/Date(315532800000)/", 315532800000.0], [1980] * 4),
        ([315529200000, 315550800000], [1980, 1980]),  # midnight in Paris, and in New York
        ([315532800, 1262304000], [1980, 2010]),
        ([29221, "29221,5", 43830.75, 7306], [1980, 1980, 2019, 1920]),
        ([29221, "1990-01-01", 1975, 19870315, 198703], [1980, 1990, 1975, 1987, 1987]),
        (["1899-12-30", "12/31/9999", "2999-12-31", "1999-12-31", 9999.0], [np.nan, np.nan, np.nan, 1999, np.nan]),
    ],
)
def test_dates_as_they_are_counted(column, years):
    dates = read_dates(column)
    assert dates.year.tolist() == pytest.approx(years, nan_ok=True) and not dates.unreadable.any()


@pytest.mark.parametrize(
    "column",
    [
        ["2023-04", "04/2023", "Apr 2023", "202304"],
        ["15 avril 2023", "mardi 15 avril 2023", "15. April 2023", "15Apr2023:00:00:00"],
        ["15/04/2023"] * 5 + ["04/15/2023"],
    ],
)
def test_the_time_of_year_in_other_spellings(column):
    assert read_dates(column).day.tolist() == [read_dates(["2023-04-15"]).day[0]] * len(column)


def test_what_may_be_far_off_has_a_warning():
    assert "'1.250' is read as a decimal point" in said(from_frames(chain(length_m=["850", "1.250"])))
    assert "decimal point" not in said(from_frames(chain(length_m=["85.314", "120.250"])))
    assert "feature no. 1 has 3,810 mm" in said(from_frames(chain(diameter_in=[150])))


def test_a_slip_among_years_is_no_serial():
    assert read_dates([1980, 1981, 1982, 1983, 19877]).unreadable.tolist() == [False] * 4 + [True]


def test_esris_date_in_milliseconds():
    network = from_frames(chain(FACILITYID=["a"], DIAMETER=[6], INSTALLDATE=[315532800000]), reservoirs=SOURCE)
    assert network.links.year.tolist() == [1980] and "milliseconds since 1970" in said(network)


def test_sizes_with_a_wall_or_a_sign():
    sizes = ["110x6.6", "Ø 110 × 6,6 mm", "32X3", "DN110 PN10", "160 SDR17", "150Ø", "3/4", "6-inch", "DN-90 PVC"]
    assert millimetres(diam_mm=sizes) == pytest.approx([96.8, 96.8, 26, 110, 160, 150, 19.05, 152.4, 90])
    assert millimetres(diameter=["Ø4", "ø 6", "⌀8", "D6"], diameter_unit=2) == pytest.approx(
        [101.6, 152.4, 203.2, 152.4]
    )
    assert millimetres(diameter=["Ø110", "Ø63"]) == pytest.approx([110, 63])
    with pytest.raises(InputError, match="DIAMETER_UNIT"):
        millimetres(diameter=["Ø4", "Ø6"])
    with pytest.raises(InputError, match="'250x50' is neither"):
        millimetres(diam_mm=["250x50"])


@pytest.mark.parametrize(
    ("sizes", "expected"),
    [
        ([32, 40, 63], [32, 40, 63]),
        ([20, 25, 32, 32], [20, 25, 32, 32]),
        ([48, 54, 72], [1219.2, 1371.6, 1828.8]),
        ([6, 6, 8, 16, 32, 63], [152.4, 152.4, 203.2, 406.4, 32, 63]),
        ([150, 200, 6], [150, 200, 152.4]),
    ],
)
def test_esris_sizes_are_inches_or_millimetres_by_the_trade(sizes, expected):
    assert millimetres(FACILITYID=range(len(sizes)), DIAMETER=sizes) == pytest.approx(expected)


@pytest.mark.parametrize(
    ("name", "value", "column", "expected"),
    [
        ("diameter_mm", 25, "diameter", 0.025),
        ("Diameter (in)", 6, "diameter", 0.1524),
        ("PipeDiameterMM", 25, "diameter", 0.025),
        ("diameter_m", 0.15, "diameter", 0.15),
        ("diameter_m", 150, "diameter", 0.15),
        ("length_ft", 1000, "length", 304.8),
        ("Length [km]", 0.2, "length", 200),
        ("installation_year", 1980, "year", 1980),
        ("YearInstalled", 1980, "year", 1980),
        ("Install Date", "1980-05-01", "year", 1980),
        ("Pipe Material", "CI", "material", "CI"),
    ],
)
def test_field_names_in_other_spellings_and_with_their_unit(name, value, column, expected):
    assert getattr(from_frames(chain(**{name: [value]})).links, column)[0] == pytest.approx(expected)


def test_a_junctions_fields_with_their_unit():
    network = from_frames(chain(id=["a"]), layer((point(100, 0), {"elevation_ft": 100, "Demand (m³/h)": 3.6})))
    assert (network.nodes.elevation[0], network.demands.base[0]) == pytest.approx((30.48, 0.001))


@pytest.mark.parametrize("field", ["node_id", "GISREF", "OBJECTID"])
def test_the_node_id_is_the_field_that_the_pipes_ends_match(field):
    """Both fields hold the numbers 1 to 3, so only the places tell them apart."""
    pipes = chain(from_node=["R", 1, 2], to_node=[1, 2, 3], p_up=[0.5] * 3)
    junctions = layer(*((point(100 * n, 0), {"id": other, field: n}) for n, other in ((1, 3), (2, 1), (3, 2))))
    result = reachability(from_frames(pipes, junctions, SOURCE))
    assert result.junctions["reach"].tolist() == [0.5, 0.25, 0.125] and "away from the node" not in said(result)
    swapped = junctions.rename(columns={"id": field, field: "id"})
    assert reachability(from_frames(pipes, swapped, SOURCE)).junctions["reach"].tolist() == [0.5, 0.25, 0.125]


def test_without_places_the_names_tell_the_node_id():
    pipes = pd.DataFrame({"from_node": ["R", "A"], "to_node": ["A", "B"], "p_up": 0.5, "length_m": 9})
    junctions = pd.DataFrame({"id": [1, 2], "node_id": ["B", "A"]})
    result = reachability(from_frames(pipes, junctions, pd.DataFrame({"id": ["R"]})))
    assert by_id(result.junctions, "reach") == {1: 0.25, 2: 0.5}


ANALYSES = ("decompose", "reachability", "sufficient_supply", "criticality", "simulate", "renewal_plan")
QUICK = {"runs": 2, "warm_up_days": 0}


def one_pipe():
    return {
        "pipes": chain(id=["P"], diam_mm=[150], roughness=[100], break_rate=[0.1]),
        "junctions": layer((point(100, 0), {"id": "P", "elev_m": 0, "demand_lps": 1})),
        "reservoirs": SOURCE,
    }


@pytest.fixture(scope="module")
def clean_numbers():
    return {analysis: getattr(engine, analysis)(one_pipe(), **QUICK).numbers for analysis in ANALYSES}


@pytest.mark.parametrize(
    ("name", "field", "stopped"),
    [
        ("pipes", "year", ""),
        ("pipes", "renew", "renewal_plan"),
        ("pipes", "cap_lps", "sufficient_supply"),
        ("pipes", "k_bulk", "simulate"),
        ("pipes", "roughness", "sufficient_supply criticality simulate renewal_plan"),
        ("pipes", "diam_mm", "sufficient_supply criticality simulate renewal_plan"),
        ("pipes", "break_rate", "reachability sufficient_supply criticality renewal_plan"),
        ("junctions", "elev_m", "sufficient_supply criticality simulate renewal_plan"),
        ("junctions", "population", "criticality"),
        ("junctions", "weight", "renewal_plan"),
        ("junctions", "demand_lps", " ".join(ANALYSES)),
    ],
)
def test_a_bad_value_stops_only_the_runs_that_need_it(clean_numbers, name, field, stopped):
    frames = one_pipe()
    messy = {**frames, name: frames[name].assign(**{field: "see note"})}
    where = f"Layer '{name}', feature 'P', field '{field}'"
    for analysis in ANALYSES:
        run = getattr(engine, analysis)
        if analysis in stopped.split():
            with pytest.raises(InputError, match=where):
                run(messy, **QUICK)
        else:
            result = run(messy, **QUICK)
            expected = dict(clean_numbers[analysis])
            if (analysis, field) == ("renewal_plan", "population"):
                expected |= {"MINUTES_BEFORE": None, "MINUTES_AFTER": None}
            assert dict(result.numbers) == expected and where in said(result)
    assert where in check(messy).tables["problems"]["message"][0]


def test_a_diameter_without_a_unit_stops_no_run_that_has_its_rates():
    frames = {"pipes": chain(Diameter=[6]), "reservoirs": SOURCE}
    assert "DIAMETER_UNIT" in said(assess(frames, break_rate=0.1))
    with pytest.raises(InputError, match="DIAMETER_UNIT"):
        assess(frames)


def test_check_opens_layers_that_cannot_be_drawn():
    pipes = layer(*(line((0, 0), end) for end in ((9, 0), (0, 9), (-9, 0))), (None, {"from_node": "R", "to_node": "Z"}))
    frames = {
        "pipes": pipes.assign(diam_mm=100),
        "reservoirs": layer((point(9, 0), {"id": "R"})),
        "tanks": layer((point(0, 9), {"level_m": 9, "max_lvl_m": 5})),
        "pumps": layer(point(0, 0)),
        "operations": pd.DataFrame({"kind": ["pattern"], "id": ["day"], "value": ["high low"]}),
    }
    with pytest.raises(InputError):
        reachability(frames)
    text = " ".join(check(frames).tables["problems"]["message"])
    assert all(
        part in text
        for part in ("no line to measure", "3 pipes meet", "'high low' cannot", "'level_m' that is not between")
    )
