"""Clean layers from a utility's own."""

import numpy as np
import pytest
from networks import by_id, by_place, layer, point

from mainstay.engine import (
    prepare,
    supply_reliability,
)

SOURCE = layer((point(0, 0), {"head_m": 50}))


RAW = layer(
    ("LINESTRING Z (0 0 10, 100 0 20)", {"NR": 7, "NW": 6, "STOFF": "cast iron", "ZUSTAND": "ok"}),
    ("LINESTRING Z (50 0 15, 50 100 30)", {"NR": 8, "NW": 4, "STOFF": "HDPE", "ZUSTAND": "OK"}),
    ("LINESTRING Z (0 0 10, 0 50 10)", {"NR": 9, "NW": 4, "STOFF": "HDPE", "ZUSTAND": "weg"}),
)
MAPPING = {
    "fields": {"pipes": {"id": "NR", "diam_mm": "NW", "material": "STOFF"}},
    "status_field": "zustand",
    "in_service_values": "ok",
    "diameter_unit": 2,
}


def test_prepare_maps_fields_and_fills_elevations_demands_and_roughness():
    clean = prepare({"pipes": RAW, "reservoirs": SOURCE}, total_demand=8, **MAPPING)
    assert clean["pipes"][["asset_id", "diam_mm", "roughness", "length_m"]].round(6).values.tolist() == [
        ["7", 152.4, 100, 50],
        ["7", 152.4, 100, 50],
        ["8", 101.6, 145, 100],
    ]
    assert by_place(clean["junctions"], "elev_m") == {(50, 0): 15, (100, 0): 20, (50, 100): 30}
    assert by_place(clean["junctions"], "demand_lps") == pytest.approx({(50, 0): 5, (100, 0): 1, (50, 100): 2})
    assert supply_reliability(clean, required_pressure=10).pipes["lost_lps"].tolist() == pytest.approx([8, 1, 2])


def test_prepare_takes_customers_and_a_dem():
    customers = layer(
        (point(95, 9), {"demand_lps": 1}), (point(99, -4), {"demand_lps": 2}), (point(44, 80), {"demand_lps": 4})
    )
    clean = prepare({"pipes": RAW, "reservoirs": SOURCE}, customers=customers, dem=lambda x, y: x + y, **MAPPING)
    assert by_place(clean["junctions"], "demand_lps") == pytest.approx({(50, 0): 0, (100, 0): 3, (50, 100): 4})
    assert by_place(clean["junctions"], "elev_m") == {(50, 0): 50, (100, 0): 100, (50, 100): 150}


def test_prepared_layers_give_the_same_numbers_as_the_raw_ones(town):
    frames = {name: frame for name, frame in town.items() if name != "breaks"}
    frames["isolation_valves"] = frames["isolation_valves"].assign(
        status=np.where(np.arange(len(frames["isolation_valves"])) == 40, "closed", "open")
    )
    raw, clean = supply_reliability(frames), supply_reliability(prepare(frames))
    assert by_id(clean.pipes, "imp_hyd") == pytest.approx(by_id(raw.pipes, "imp_hyd"), abs=1e-6)
    assert clean.numbers["R_HS"] == pytest.approx(raw.numbers["R_HS"], abs=1e-8)
