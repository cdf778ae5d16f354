"""The papers' published results, as recomputed. docs/validation.md sets them beside the printed ones."""

import numpy as np
import pandas as pd
import pytest
from networks import by_id

from mainstay.engine import cut_sets, example, from_frames, reachability, read_inp, simulate, sufficient_supply
from mainstay.engine.measures.gargano.conditions import condition_weights, overall_index
from mainstay.engine.network.rates import rate_by_diameter

CASES = (0.95, 0.97, 0.99, 0.999, None)


def cases(*columns):
    return list(zip(CASES, *columns))


def wagner(name, p, one_pump=False):
    frames = example(name)
    frames["pumps"] = frames["pumps"][: 1 if one_pump else None]
    return from_frames(
        **{
            layer: frame.assign(p_up=p) if p and layer in ("pipes", "pumps") else frame
            for layer, frame in frames.items()
        }
    )


def six(value):
    return pytest.approx(value, abs=5.1e-7)


@pytest.mark.parametrize(
    ("p", "connectivity", "reach"),
    cases(
        (0.890243, 0.936432, 0.979600, 0.997996, 0.953972),
        (
            (0.95, 0.9025, 0.8979, 0.8977, 0.8979, 0.8952, 0.8952, 0.8930, 0.8952),
            (0.97, 0.9409, 0.9392, 0.9391, 0.9392, 0.9382, 0.9382, 0.9374, 0.9382),
            (0.99, 0.9801, 0.9799, 0.9799, 0.9799, 0.9798, 0.9798, 0.9797, 0.9798),
            (0.999, *[0.9980] * 8),
            (0.9543, *[0.9540] * 8),
        ),
    ),
)
def test_wagner_table_2(p, connectivity, reach):
    result = reachability(wagner("wagner_a", p), direction=1)
    assert result.numbers["CONNECTIVITY"] == six(connectivity)
    assert result.junctions["reach"].tolist() == pytest.approx(reach, abs=5.1e-5)


def test_wagner_reachabilities_to_six_digits():
    reach = reachability(wagner("wagner_a", 0.95), direction=1).junctions["reach"]
    assert reach.tolist() == six([0.95, 0.9025, 0.897888, 0.897665, 0.897888, 0.895218, 0.895219, 0.892986, 0.895234])


@pytest.mark.parametrize(
    ("p", "factor", "expected"),
    [
        *zip(CASES, [1] * 5, (0.658611, 0.781670, 0.922470, 0.992025, 0.942587)),
        (None, 1.1, 0.947580),
        (None, 1.2, 0.948332),
        (None, 0.9, 0.942587),
    ],
)
def test_wagner_table_6(p, factor, expected):
    numbers = sufficient_supply(wagner("wagner_a", p), direction=1, capacity_factor=factor).numbers
    assert (numbers["PROBABILITY"], numbers["ERROR_BOUND"]) == (six(expected), 0)


def test_wagner_a_has_three_minimal_feasible_configurations():
    table = sufficient_supply(wagner("wagner_a", None), direction=1).tables["configurations"]
    assert set(table["may_be_out"]) == {"4, 8, 10", "4, 7, 10", "4, 6, 10"}


@pytest.mark.parametrize(
    ("p", "mutual", "as_tabled"),
    cases((0.895572, 0.938328, 0.979805, 0.997998, 0.953447), (0.996844, 0.998961, 0.999895, 0.999999, 0.999823)),
)
def test_wagner_table_4_under_both_readings(p, mutual, as_tabled):
    assert reachability(wagner("wagner_b", p, one_pump=True), all_nodes=True).numbers["ALL_TERMINAL"] == six(mutual)
    assert reachability(wagner("wagner_b", p), direction=1).numbers["CONNECTIVITY"] == six(as_tabled)


@pytest.mark.parametrize(("p", "expected"), cases((0.849191, 0.909788, 0.969991, 0.997000, 0.960561)))
def test_wagner_b_sufficient_supply_as_tabled(p, expected):
    numbers = sufficient_supply(wagner("wagner_b", p), direction=1).numbers
    assert (numbers["PROBABILITY"], numbers["CONFIGURATIONS"]) == (six(expected), 160)


def test_wagner_capacities_are_hazen_williams_at_a_gradient_of_a_hundredth():
    frames = example("wagner_b")
    tabled = frames["pipes"]["cap_lps"][:13].copy()
    frames["pipes"].loc[:12, "cap_lps"] = np.nan
    assert sufficient_supply(frames).pipes["capacity"][:13].tolist() == pytest.approx(tabled.tolist(), rel=0.003)


@pytest.mark.parametrize(
    ("direction", "numbers", "polynomial"),
    [
        (
            2,
            {
                "EXACT": 0.984995,
                "PATHS": 5,
                "UPPER": 0.999605,
                "CUTS": 16,
                "LOWER": 0.984319,
                "BORDERLINE": 0.782452,
                "BORDERLINE_UPPER": 0.666279,
            },
            "5p^4 - 5p^6 - 2p^7 + 2p^8 + 2p^9 - p^10",
        ),
        (
            1,
            {"EXACT": 0.985478, "PATHS": 7, "UPPER": 0.999965, "CUTS": 16, "LOWER": 0.984977, "BORDERLINE": 0.772566},
            "5p^4 - 3p^6 - 6p^7 + 2p^8 + 6p^9 - 3p^10",
        ),
    ],
)
def test_guzynin(direction, numbers, polynomial):
    result = cut_sets(example("guzynin"), target="8", direction=direction)
    assert {name: result.numbers[name] for name in numbers} == six(numbers)
    assert result.numbers["POLYNOMIAL"] == polynomial


def test_guzynin_directed_cuts():
    table = cut_sets(example("guzynin"), target="8", direction=2).tables["sets"]
    expected = "1,3 1,4 8,9 9,10 2,3,5 2,4,5 2,3,6 2,4,6 2,3,9 2,4,9 1,7,8 5,7,8 6,7,8 1,7,10 5,7,10 6,7,10"
    assert {members.replace(" ", "") for members in table[table["kind"] == "cut"]["members"]} == set(expected.split())


def test_guzynin_probabilities_are_those_of_a_one_year_mission():
    frames = example("guzynin")
    tabled = frames["pipes"].pop("p_up")
    assert reachability(frames, mission_years=1).pipes["avail"].tolist() == pytest.approx(tabled.tolist(), abs=3e-4)


def test_deuerlein_figure_1_and_equation_6():
    rhombus, bridge = (reachability(example(f"deuerlein_{name}")) for name in ("rhombus", "bridge"))
    assert (rhombus.numbers["MEAN_REACH"], bridge.numbers["MEAN_REACH"]) == pytest.approx((0.8076, 0.85418))
    assert 0.85 * bridge.pipes["imp_birn"][4] == pytest.approx(0.85418 - 0.8076)


DIAMETERS = np.array([450, 400, 200, 200, 300, 300, 400, 200, 450, 200, 300, 300])
LENGTHS = np.array([400, 800, 175, 932, 1206, 420, 620, 580, 375, 435, 375, 540])


def gargano_unavailability():
    pipes = pd.DataFrame({"from_node": "R", "to_node": "J", "diam_mm": DIAMETERS, "length_m": LENGTHS})
    return 1 - reachability(from_frames(pipes, reservoirs=pd.DataFrame({"id": ["R"]}))).pipes["avail"].to_numpy()


def test_gargano_table_2():
    total, alone = condition_weights(gargano_unavailability())
    assert rate_by_diameter([450, 400, 300, 200]) == pytest.approx([6.492e-2, 7.145e-2, 9.244e-2, 1.400e-1], rel=2e-4)
    assert gargano_unavailability() * 1e5 == pytest.approx(
        [7.114, 15.66, 6.712, 35.73, 30.53, 10.64, 12.13, 22.24, 6.670, 16.68, 9.496, 13.67], rel=5e-4
    )
    assert alone * 1e5 == pytest.approx(
        [7.101, 15.63, 6.700, 35.68, 30.48, 10.62, 12.11, 22.20, 6.657, 16.65, 9.479, 13.65], rel=5e-4
    )
    assert total == six(0.998129)


def test_gargano_table_4_from_table_3():
    thousandths = [
        [218, 0, 974, 462, 226, 6, 0, 0, 206, 0, 194, 610, 342],
        [782, 0, 0, 898, 794, 410, 0, 406, 790, 0, 778, 950, 842],
        [962, 0, 0, 0, 870, 798, 126, 918, 922, 0, 950, 930, 934],
        [974, 0, 0, 906, 962, 634, 2, 894, 954, 0, 970, 730, 554],
        [626, 0, 0, 390, 774, 962, 0, 538, 662, 0, 614, 82, 110],
        [954, 0, 0, 886, 906, 958, 990, 982, 938, 0, 834, 758, 858],
        [966, 0, 274, 938, 958, 962, 958, 0, 958, 0, 978, 954, 942],
        [970, 0, 0, 962, 970, 778, 82, 798, 934, 0, 974, 558, 990],
        [598, 0, 0, 46, 530, 102, 0, 0, 300, 0, 462, 178, 162],
    ]
    hri, (total, alone) = np.transpose(thousandths) / 1000, condition_weights(gargano_unavailability())
    expected = [0.21804, 0.78156, 0.96146, 0.97340, 0.62576, 0.95365, 0.96563, 0.96950, 0.59729]
    assert overall_index(total, hri[0], alone, hri[1:]) == pytest.approx(expected, abs=5.1e-6)


@pytest.mark.parametrize(
    ("p_failure", "longest", "expected"),
    [(0.01, 8, (1.0, 1.0, 0.84)), (1, 8, (0.988, 0.991, 0.83)), (1, 24, (0.917, 0.907, 0.85))],
)
def test_ostfeld_example_1_is_near_the_recomputed_figures(data, p_failure, longest, expected):
    result = simulate(
        read_inp(data / "networks/Net1.inp"),
        p_failure=p_failure,
        max_repair_h=longest,
        demand_noise=0,
        quality=1,
        source_quality=300,
    )
    # The reference is itself a sample of 1,000 runs, printed to two or three digits.
    for name, value, rounding in zip(("FDV", "FDD", "FDQ"), expected, (5e-4, 5e-4, 5e-3)):
        assert result.numbers[name] == pytest.approx(value, abs=rounding + 3 * 2**0.5 * result.numbers[f"{name}_SE"])
    fdq = by_id(result.junctions.dropna(subset="fdq"), "fdq")
    assert sorted(fdq, key=fdq.get)[:3] == ["11", "12", "21"]
    assert sorted(fdq.values())[3] > 0.95
