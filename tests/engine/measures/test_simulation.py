"""FDV, FDD and FDQ against closed forms."""

import numpy as np
import pytest
from networks import by_id, model, said

from mainstay.engine import InputError, assess, read_inp, repair_tradeoff, simulate

ONE_PIPE = "[JUNCTIONS]|A 0 10|[RESERVOIRS]|R 60|[PIPES]|1 R A 1000 300 100"
CALM = {"demand_noise": 0, "warm_up_days": 0}


def hours_out(longest):
    return np.mean([min(length, 24 - start) for start in range(24) for length in range(1, longest + 1)])


def only(kind):
    return {"p_failure": 1, **{f"share_{name}": float(name == kind) for name in ("pump", "pipe", "source")}}


@pytest.mark.parametrize(("p", "longest"), [(1, 8), (0.01, 24)])
def test_fdv_and_fdd_of_one_pipe_have_their_closed_form(tmp_path, p, longest):
    numbers = simulate(model(tmp_path, ONE_PIPE), p_failure=p, max_repair_h=longest, runs=200).numbers
    expected = 1 - p * hours_out(longest) / 24
    assert 0 < numbers["FDV_SE"] < 1e-3 * p  # only the demand noise within the outage is left to chance
    assert numbers["FDV"] == pytest.approx(expected, abs=4 * numbers["FDV_SE"])
    assert numbers["FDD"] == pytest.approx(expected, abs=1e-12)


def test_by_own_rates_fdv_is_the_availability(tmp_path):
    numbers = simulate(model(tmp_path, ONE_PIPE), failures=1, break_rate=20, repair_h=30.5, runs=40, **CALM).numbers
    assert numbers["FDV"] == pytest.approx(8760 / (8760 + 20 * 30.5), abs=1e-12)


@pytest.mark.slow
def test_standard_errors_match_the_spread_over_seeds(data):
    network = read_inp(data / "networks/Net1.inp")
    runs = [
        simulate(network, runs=50, seed=seed, max_repair_h=24, quality=1, source_quality=300, workers=1).numbers
        for seed in range(25)
    ]
    for name in ("FDV", "FDQ"):
        assert 0.6 < np.std([run[name] for run in runs], ddof=1) / np.mean([run[f"{name}_SE"] for run in runs]) < 1.4


@pytest.mark.slow
def test_under_a_tenth_of_the_junctions_lie_beyond_their_stated_errors(data):
    network = read_inp(data / "networks/Net3.inp")
    close = simulate(network, runs=2400, seed=99, warm_up_days=0).junctions.dropna(subset="fdv")
    runs = [simulate(network, runs=300, seed=seed, warm_up_days=0).junctions.dropna(subset="fdv") for seed in range(4)]
    for name in ("fdv", "fdd"):
        error = np.array([run[name] - close[name] for run in runs])
        stated = np.array([run[f"{name}_se"] for run in runs])
        assert (np.abs(error) > 1.96 * stated).mean() < 0.1 and stated.min() > 0
        assert np.sqrt((error**2).mean() / (stated**2).mean()) > 0.25  # and they are not simply huge


def test_by_own_rates_fdq_counts_the_whole_time_on_the_worse_source(tmp_path):
    text = (
        "[JUNCTIONS]|A 0 50|[RESERVOIRS]|FRESH 0|SALT 35|[PIPES]|s SALT A 1 300 100 0 CV|[PUMPS]|P FRESH A HEAD c|"
        "[CURVES]|c 50 45|[QUALITY]|A 100|FRESH 100|SALT 900"
    )
    numbers = simulate(model(tmp_path, text), failures=1, quality=1, runs=40, break_rate=0).numbers
    assert numbers["FDQ"] == pytest.approx(0.9543, abs=1e-3) and numbers["FDV"] == pytest.approx(1)


def test_one_and_two_workers_give_the_same_result(data):
    network = read_inp(data / "networks/Net3.inp")
    one, two = (assess(network, runs=60, start_hours="6", warm_up_days=1, workers=workers) for workers in (1, 2))
    assert one.junctions.equals(two.junctions) and one.pipes.equals(two.pipes) and one.numbers == two.numbers
    first, second = (simulate(network, runs=20, seed=seed, warm_up_days=0).numbers["FDV"] for seed in (1, 2))
    assert first != second


PUMPED = (
    "[JUNCTIONS]|A 0 10|[RESERVOIRS]|R 0|[TANKS]|T 40 {level} 0 5 {width}|[PIPES]|t T A 10 300 100 0 "
    "{status}|[PUMPS]|P R A HEAD c|[CURVES]|c 10 45|"
)


def outages(result):
    return result.tables["outages"][["start_h", "hours", "day_fdv"]].values


@pytest.mark.parametrize(
    "logic",
    [
        "[CONTROLS]|LINK P OPEN IF NODE T BELOW 4",
        "[RULES]|RULE 1|IF TANK T LEVEL BELOW 4|THEN PUMP P STATUS IS OPEN",
        "[PATTERNS]|on 1",
    ],
)
def test_controls_do_not_reopen_a_failed_pump(tmp_path, logic):
    text = (PUMPED.format(level=1, width=9, status="closed") + logic).replace(
        "HEAD c", "HEAD c PATTERN on" if "on 1" in logic else "HEAD c"
    )
    _, hours, fdv = outages(simulate(model(tmp_path, text), runs=30, **only("pump"), **CALM)).T
    assert fdv == pytest.approx(1 - hours / 24)


def test_after_the_repair_a_link_stands_as_its_controls_left_it(tmp_path):
    text = (
        PUMPED.format(level=1, width=9, status="closed") + "[CONTROLS]|LINK P CLOSED AT TIME 6|LINK P OPEN AT TIME 12"
    )
    for start, hours, fdv in outages(simulate(model(tmp_path, text), runs=60, **only("pump"), **CALM)):
        assert fdv == pytest.approx(1 - len({*range(6, 12), *range(int(start), int(start + hours))}) / 24)


@pytest.mark.parametrize("control", ["", "|[CONTROLS]|LINK P OPEN AT TIME 1"], ids=["plain", "controlled"])
@pytest.mark.parametrize(
    "rule",
    [
        "IF PUMP P STATUS IS OPEN|THEN PUMP S STATUS IS CLOSED|ELSE PUMP S STATUS IS OPEN",
        "IF PUMP P STATUS IS CLOSED|THEN PUMP S STATUS IS OPEN|ELSE PUMP S STATUS IS CLOSED",
    ],
)
def test_a_rule_that_watches_a_pump_starts_the_standby(tmp_path, rule, control):
    standby = f"[PUMPS]|S R A HEAD c|[STATUS]|S closed|[RULES]|RULE 1|{rule}{control}"
    table = simulate(
        model(tmp_path, PUMPED.format(level=1, width=9, status="closed") + standby), runs=20, **only("pump"), **CALM
    ).tables["outages"]
    assert by_id(table, "day_fdv") == pytest.approx({"P": 1 - 0.1 / 24, "S": 1})  # one rule step passes first


@pytest.mark.parametrize("width", np.linspace(9, 10, 7))
def test_a_tank_gives_no_more_than_it_holds_and_steps_count_by_their_length(tmp_path, width):
    text = f"[JUNCTIONS]|A 0 10|[TANKS]|T 40 2 0 5 {width}|[PIPES]|t T A 10 300 100"
    numbers = simulate(model(tmp_path, text), runs=2, p_failure=0, **CALM).numbers
    assert [numbers["FDV"], numbers["FDD"]] == pytest.approx([np.pi * width**2 / 4 * 2 / 864] * 2, abs=5e-5)


def test_a_kind_that_the_network_lacks_gives_its_share_to_the_others(tmp_path):
    weights = simulate(model(tmp_path, ONE_PIPE), runs=40).tables["outages"].groupby("kind")["weight"].sum()
    assert weights.to_dict() == pytest.approx({"pipe": 0.0075, "source": 0.0025})


def slow_pipe(tmp_path, hours):
    return model(
        tmp_path,
        f"[JUNCTIONS]|A 0 {np.pi * 0.15**2 * 1000 / hours / 3.6}|[RESERVOIRS]|R 60|[PIPES]|1 R A 1000 300 "
        "100|[QUALITY]|R 1|[REACTIONS]|GLOBAL BULK -1",
    )


@pytest.mark.parametrize(("hours", "fdq"), [(70, 1), (90, 0)])
def test_water_age_is_that_of_the_warmed_up_network(tmp_path, hours, fdq):
    assert simulate(slow_pipe(tmp_path, hours), runs=4, p_failure=0, demand_noise=0).numbers["FDQ"] == pytest.approx(
        fdq
    )


@pytest.mark.parametrize(("hours", "fdq"), [(36, 1), (46, 0)])
def test_a_chlorine_residual_decays_along_the_pipe(tmp_path, hours, fdq):
    # exp(-hours / 24) is 0.22 and 0.15, against 0.2 less its tolerance.
    assert simulate(
        slow_pipe(tmp_path, hours), runs=4, p_failure=0, demand_noise=0, quality=2, source_low=0, source_high=0
    ).numbers["FDQ"] == pytest.approx(fdq)


def test_each_source_has_its_range_and_each_junction_its_limit(tmp_path):
    frames = dict(
        model(
            tmp_path,
            "[JUNCTIONS]|A 0 50|B 0 50|C 0 50|[RESERVOIRS]|R 60|S 60|[PIPES]|1 R A 1 300 100|2 S B 1 300 100|3 R C "
            "1 300 100",
        ).frames
    )
    frames["reservoirs"] = frames["reservoirs"].assign(quality=[200, 100], q_low=[None, 0.5], q_high=[None, 0.5])
    frames["junctions"] = frames["junctions"].assign(q_limit=[None, 75, 300])
    junctions = simulate(frames, runs=600, p_failure=0, quality=1, quality_factor=0).junctions
    # 180 to 240 against 200, and 50 to 150 against 75; in the first hour the pipes hold clean water.
    expected = (1 + 23 * np.array([1 / 3, 1 / 4, 1])) / 24
    assert (np.abs(junctions["fdq"] - expected) <= 3.5 * junctions["fdq_se"] + 1e-12).all()


def test_a_concentration_needs_a_source_that_has_one(tmp_path):
    with pytest.raises(InputError, match="SOURCE_QUALITY"):
        simulate(model(tmp_path, ONE_PIPE), quality=1)


def test_the_tradeoff_has_its_closed_form(tmp_path):
    table = repair_tradeoff(model(tmp_path, ONE_PIPE), repair_hours="8, 0; 24", runs=20, **CALM).tables["tradeoff"]
    assert table["repair_h"].tolist() == [0, 8, 24]
    assert table["fdv"].tolist() == pytest.approx([1, 1 - hours_out(8) / 24, 1 - hours_out(24) / 24])


def test_common_random_numbers_keep_the_tradeoff_monotone(data):
    table = repair_tradeoff(
        data / "networks/Net1.inp", repair_hours="12, 13, 14, 15, 16, 17", runs=40, warm_up_days=0
    ).tables["tradeoff"]
    assert table["fdv"].is_monotonic_decreasing
    assert table["fdv"].diff().abs().max() < table["fdv_se"].min()


def test_pipes_that_were_not_simulated_still_count_their_cut_offs(tmp_path):
    text = (
        "[JUNCTIONS]|"
        + "|".join(f"J{i} 0 1" for i in range(30))
        + "|[RESERVOIRS]|R 60|[PIPES]|"
        + "|".join(f"{i} R J{i} 9 99 99" for i in range(30))
    )
    result = simulate(model(tmp_path, text), runs=4, **only("pipe"), **CALM)
    assert result.junctions["fdv"].tolist() == pytest.approx([1 - hours_out(8) / 24 / 30] * 30)
    assert "4 of the 30 pipes" in said(result)
