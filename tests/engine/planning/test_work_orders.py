"""Break records that are no breaks of a main, services that are fitted apart, and ids of another system."""

import numpy as np
import pandas as pd
import pytest
from networks import layer, line, point, said

from mainstay.engine import failure_rates

MAINS = pd.DataFrame({"id": [f"p{i}" for i in range(10)], "length_m": 1000, "diam_mm": 150, "function": "Main"})
SERVICES = MAINS.assign(id="s" + MAINS["id"], length_m=20, diam_mm=32, function="Service")


def orders(days=("02-10", "11-20"), prefix="", **fields):
    """Records of ten years. Each day of a year gives 0.1 breaks per km and year on the mains."""
    dates = [f"{year}-{day}" for year in range(2010, 2020) for day in days]
    return pd.DataFrame({"pipe_id": [f"{prefix}p{3 * i % 10}" for i in range(len(dates))], "date": dates, **fields})


def fitted(pipes, *records, **settings):
    return failure_rates(pipes, pd.concat(records, ignore_index=True), test_years=0, **settings)


@pytest.mark.parametrize(
    ("more", "reason"),
    [
        (orders(["05-05"], status="Cancelled"), "was cancelled"),
        (orders(["05-05"], STATUT="Annulé"), "was cancelled"),
        (orders(["05-05"], cancelled="Y"), "was cancelled"),
        (orders(["05-05"], status="DUPLICATE"), "is marked as a duplicate"),
        (orders(["05-05"], status="Closed", asset_type="Service"), "is a break on a service, and not on the main"),
        (orders(["05-05"], asset_type="Hydrant"), "is a repair of a hydrant, a valve or a meter"),
        (orders()[:1], "repeats an earlier record of the same pipe and date"),
        (orders(), "repeats an earlier record of the same pipe and date"),
    ],
)
def test_a_record_that_is_no_main_break_is_listed_and_changes_nothing(more, reason):
    result = fitted(MAINS, orders(status="Closed", asset_type="Main"), more)
    assert result.pipes["break_rate"].mean() == fitted(MAINS, orders()).pipes["break_rate"].mean()
    assert result.pipes["break_rate"].mean() == pytest.approx(0.2, rel=0.03)
    assert result.tables["unmatched"]["reason"].tolist() == [reason] * len(more)


def test_an_unknown_status_counts_until_the_user_explains_it():
    records = orders(), orders(["05-05"], status="ZZ")
    assert fitted(MAINS, *records).numbers["MATCHED"] == 30 and "Not known: 'ZZ' (10)" in said(fitted(MAINS, *records))
    assert fitted(MAINS, *records, meanings="breaks,status,ZZ,cancelled").numbers["MATCHED"] == 20


def test_services_are_fitted_to_their_own_breaks_and_change_no_rate_of_a_main():
    alone = fitted(MAINS, orders()).pipes["break_rate"]
    register = pd.concat([MAINS, SERVICES], ignore_index=True)
    rates = fitted(register, orders(), orders(["05-05"], prefix="s")).pipes["break_rate"]
    assert rates[:10].tolist() == pytest.approx(alone.tolist())
    assert rates[10:].mean() == pytest.approx(10 / (0.2 * 10), rel=0.03)

    without_records = fitted(register, orders())
    assert without_records.pipes["break_rate"][10:].isna().all() and "So they get no rate" in said(without_records)
    assert fitted(SERVICES, orders(prefix="s")).pipes["break_rate"].mean() == pytest.approx(10, rel=0.03)


def drawn_mains():
    return layer(*((line((0, 500 * i), (1000, 500 * i)), {"id": i + 1}) for i in range(10))).assign(diam_mm=150)


def placed(ids, **fields):
    """Twenty records on the first two mains."""
    places = [point(40 * i + 20, 500 * (i % 2) + 1) for i in range(20)]
    return layer(*places).assign(pipe_id=ids, date=orders()["date"], **fields)


@pytest.mark.parametrize("ids", [[f"W{i}" for i in range(20)], np.arange(20) % 8 + 3])
def test_positions_are_used_if_the_ids_are_those_of_another_system(ids):
    result = fitted(drawn_mains(), placed(ids))
    assert result.pipes["n_breaks"].tolist() == [10, 10, *[0] * 8] and "are not those of the layer" in said(result)


def test_an_unknown_id_among_good_ones_is_not_moved_to_the_nearest_pipe():
    assert fitted(drawn_mains(), placed([1, 2] * 8 + [77] * 4)).numbers["UNMATCHED"] == 4


def test_a_record_of_a_main_break_goes_to_the_main_although_a_service_is_nearer():
    service = layer((line((20, 0), (20, 20)), {"id": 11, "function": "Service"}))
    pipes = pd.concat([drawn_mains(), service], ignore_index=True)
    counts = [fitted(pipes, placed(None, break_type=kind)).pipes["n_breaks"][10] for kind in ("Main", None)]
    assert counts == [0, 1]


def test_kitchener_has_a_pile_on_the_day_of_its_migration(data):
    mains, breaks = (pd.read_csv(data / f"breaks/kitchener-{name}.csv") for name in ("mains", "breaks"))
    result = failure_rates(mains, breaks, test_years=0)
    (pile,) = [note for note in result.notes if note.name == "BREAKS_ON_ONE_DATE"]
    assert pile.warning and "59 on '2011/12/15'" in pile.text
    assert result.tables["unmatched"]["reason"].str.contains("on a service").sum() == 18
