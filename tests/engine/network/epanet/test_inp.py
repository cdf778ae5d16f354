"""EPANET files as users save them, and the export."""

import numpy as np
import plain_epanet
import pytest
from marks import needs_epanet_2_3
from networks import by_id, inp, layer, line, model, point, said

from mainstay.engine import (
    InputError,
    Progress,
    assess,
    from_frames,
    from_wntr,
    read_inp,
    supply_reliability,
    write_inp,
)
from mainstay.engine.network import units
from mainstay.engine.network.epanet import text as inp_text
from mainstay.engine.network.epanet.reading import inp_frames

USER_FILES = (
    "Fossolo",
    "Pescara",
    "Richmond",
    "WolfCordera",
    "epanet23_pcv_valves",
    "es_cp1252_Red1_SI",
    "giswater_export",
    "nocoords_NorthPenn",
    "zh_leakageSimulation",
)
needs_2_3 = needs_epanet_2_3("the file has parts that only EPANET 2.3 reads")


def user_files(slow=()):
    return [
        pytest.param(f"user-files/{name}", marks=[needs_2_3] * ("23" in name) + [pytest.mark.slow] * (name in slow))
        for name in USER_FILES
    ]


def assert_same_heads(original, network, tmp_path):
    write_inp(network, tmp_path / "out.inp")
    ours, theirs = plain_epanet.heads((tmp_path / "out.inp").read_text(encoding="utf-8")), plain_epanet.heads(original)
    assert ours.keys() == theirs.keys()
    assert max(np.abs(ours[node] - theirs[node]).max() for node in ours) < 0.005


@pytest.mark.parametrize("name", user_files(slow=("Richmond", "WolfCordera")))
def test_every_user_file_is_assessed(data, name):
    numbers = assess(data / f"{name}.inp", runs=4, start_hours="6", repair_h=2, recovery_h=0, warm_up_days=1).numbers
    assert numbers["RISK"] >= 0 and 0 <= numbers["MINUTES_LOST_LONG"] <= numbers["MINUTES_LOST"]
    assert all(0 < numbers[figure] <= 1 for figure in ("MEAN_REACH", "R_HS", "FDV", "FDQ"))


@pytest.mark.parametrize("name", [*user_files(), *(f"networks/{name}" for name in ("Net1", "Net3", "CTown", "LTown"))])
def test_an_export_solves_to_the_same_heads(data, tmp_path, name):
    path = data / f"{name}.inp"
    assert_same_heads(
        inp_text.load(path, "", Progress()).text() if "user" in name else plain_epanet.text_of(path),
        read_inp(path),
        tmp_path,
    )


EVERYTHING = """[JUNCTIONS]|A 10 {q}|B 12 {q} day|C 5 {q}|D 5 0|E 5 {q}
[RESERVOIRS]|R 20 tide
[TANKS]|T 60 3 0 9 30 0 shape
[PIPES]|1 A B 900 {d} {r} 2|2 B T 400 {d} {r}|3 C D 500 {d} {r} 0 CV|4 A E 800 {d} {r}
[PUMPS]|P R A HEAD lift SPEED 0.95
[VALVES]|V B C {d} PRV 15|F D E {d} FCV {q}
[DEMANDS]|A {q} day ;homes|A {q} ;works
[EMITTERS]|C {e}
[PATTERNS]|day 1 1.5 0.5|tide 1 1.1|1 0.8 1.2
[CURVES]|lift {big} 60|shape 0 0|shape 10 9000
[CONTROLS]|LINK V 12 AT TIME 2|LINK 4 CLOSED IF NODE B ABOVE 900
[RULES]
RULE r|IF SYSTEM CLOCKTIME >= 4 AM
AND TANK T LEVEL > 1|OR LINK 1 FLOW < -{big}
THEN VALVE V SETTING IS 18|ELSE PUMP P STATUS IS OPEN|PRIORITY 2
[TIMES]|DURATION 24|PATTERN START 1|[OPTIONS]|UNITS {unit}|HEADLOSS {formula}|DEMAND MULTIPLIER 1.1"""


def everything(tmp_path, unit, formula="H-W", edit=lambda text: text):
    q = 0.003 / units.FLOWS[unit]
    text = EVERYTHING.format(
        unit=unit,
        formula=formula,
        q=q,
        e=q / 9,
        big=9 * q,
        d=8 if unit in units.US_FLOWS else 200,
        r={"H-W": 110, "D-W": 0.5, "C-M": 0.012}[formula],
    )
    return inp(tmp_path, edit(text))


@pytest.mark.parametrize(
    ("unit", "formula"),
    [
        pytest.param(unit, ("H-W", "D-W", "C-M")[i % 3], marks=[needs_2_3] * (unit == "CMS"))
        for i, unit in enumerate(units.FLOWS)
    ],
)
def test_any_flow_unit_and_head_loss_formula(tmp_path, unit, formula):
    path = everything(tmp_path, unit, formula)
    assert_same_heads(path.read_text(), read_inp(path), tmp_path)


@pytest.mark.parametrize("formula", ["H-W", "D-W"])
def test_a_constant_power_pump_keeps_its_power(tmp_path, formula):
    path = everything(tmp_path, "GPM", formula, lambda text: text.replace("HEAD lift SPEED 0.95", "POWER 4"))
    assert_same_heads(path.read_text(), read_inp(path), tmp_path)
    # 1 kW lifts 10 l/s by 10.2 m, whatever the library makes of kilowatts.
    network = model(tmp_path, "[JUNCTIONS]|A 0 0|B 0 10|[RESERVOIRS]|R 0|[PUMPS]|P R A POWER 1|[PIPES]|1 A B 1 500 100")
    assert [supply_reliability(network, required_pressure=p).numbers["SHORT_NODES"] for p in (10.1, 10.3)] == [0, 1]


@needs_2_3
@pytest.mark.parametrize("unit", ["GPM", "LPS"])
def test_the_sections_of_epanet_2_3(tmp_path, unit):
    path = everything(
        tmp_path,
        unit,
        edit=lambda text: (
            text + "|BACKFLOW ALLOWED NO|PRESSURE KPA|[LEAKAGE]|1 20 0.5|[CONTROLS]|LINK 1 CLOSED AT TIME 1 DISABLED"
        ),
    )
    assert_same_heads(path.read_text(), read_inp(path), tmp_path)


def test_demand_categories_are_kept_and_follow_an_edit_of_the_total(tmp_path):
    network = read_inp(everything(tmp_path, "LPS"))
    assert list(zip(network.demands.category, network.demands.pattern))[:2] == [("homes", "day"), ("works", "1")]
    frames = inp_frames(everything(tmp_path, "LPS"), None, "", Progress())
    assert frames["junctions"]["demand_lps"][0] == 6
    frames["junctions"].loc[0, "demand_lps"] = 12
    assert from_frames(**frames).demands.base[:2].tolist() == pytest.approx([0.006, 0.006])


ACCENTED = (
    "[TITLE]\nRéseau\n[JUNCTIONS]\nCôté 0 1\nB 0 3 ;été\n[RESERVOIRS]\nR "
    "50\n[PIPES]\nTuyau_très_long_de_plus_de_31_caractères R Côté 9 99 99\n2 Côté B 9 99 99\n[OPTIONS]\nUnits LPS\n"
)


@pytest.mark.parametrize(
    "encode",
    [
        *(
            lambda text, name=name: text.encode(name)
            for name in ("utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "cp1252")
        ),
        lambda text: text.replace("\n", "\r").encode(),
        lambda text: text.replace("\n", "\r\n").replace(" ", "\t").encode() + b"\0\0\x1a",
        lambda text: text.replace("JUNCTIONS", "junctions").replace("Units LPS", "units lps").encode(),
    ],
)
def test_other_encodings_and_spellings_give_the_same_result(tmp_path, encode):
    path = tmp_path / "dépôt 水" / "réseau.inp"
    path.parent.mkdir()
    path.write_bytes(encode(ACCENTED))
    result = supply_reliability(path)
    assert by_id(result.pipes, "lost_lps") == pytest.approx({"Tuyau_très_long_de_plus_de_31_caractères": 4, "2": 3})
    assert result.junctions["id"].tolist() == ["Côté", "B"]


def test_a_code_page_can_be_named(tmp_path):
    (tmp_path / "a.inp").write_bytes(
        "[JUNCTIONS]\nУзел 0 1\n[RESERVOIRS]\nR 50\n[PIPES]\n1 R Узел 9 99 99".encode("cp1251")
    )
    assert read_inp(tmp_path / "a.inp", encoding="cp1251").nodes.id[0] == "Узел"
    assert "ENCODING" in said(read_inp(tmp_path / "a.inp"))


def test_a_long_pattern_line_is_read_whole(tmp_path):
    network = model(
        tmp_path,
        "[JUNCTIONS]|A 0 1 p|[RESERVOIRS]|R 50|[PIPES]|1 R A 9 99 99|[PATTERNS]|p " + " ".join(map(str, range(96))),
    )
    assert network.operations.patterns["p"] == tuple(range(96))


def test_a_file_without_coordinates_gets_a_schematic_layout(data):
    network = read_inp(data / "user-files/nocoords_NorthPenn.inp", crs=4326)
    assert len({(x, y) for x, y in zip(network.nodes.x, network.nodes.y)}) == len(network.nodes)
    assert network.crs is None and "schematic" in said(network) and "UNITS" in said(network)


def test_what_is_not_epanet_is_refused_by_name(data, tmp_path):
    with pytest.raises(InputError, match="SWMM"):
        read_inp(data / "user-files/not_epanet_swmm.inp")
    with pytest.raises(InputError, match="not an EPANET input file"):
        read_inp(data / "gis/gusnet.gpkg")
    with pytest.raises(InputError, match="cannot be read"):
        read_inp(tmp_path / "missing.inp")


def test_an_error_in_a_file_quotes_its_line(tmp_path):
    with pytest.raises(InputError, match=r"PIPES.*bad R A 9 -99 99"):
        model(tmp_path, "[JUNCTIONS]|A 0 1|[RESERVOIRS]|R 50|[PIPES]|bad R A 9 -99 99")


def test_a_file_cannot_make_epanet_write_elsewhere(tmp_path):
    model(
        tmp_path,
        f"[JUNCTIONS]|A 0 1|[RESERVOIRS]|R 50|[PIPES]|1 R A 9 99 99|[REPORT]|FILE {tmp_path}/r|[OPTIONS]|UNITS "
        f"LPS|HYDRAULICS SAVE {tmp_path}/h",
    )
    assert [path.name for path in tmp_path.iterdir()] == ["model.inp"]


def test_an_export_keeps_awkward_ids_as_text(tmp_path):
    ids = ["a b", "a_b", "x;y", "[END]", "é" * 30, "é" * 31, "one\n[JUNCTIONS]"]
    pipes = layer(
        *((line((i, 0), (i + 1, 0)), {"id": name, "diam_mm": 200, "roughness": 99}) for i, name in enumerate(ids)),
        line((50, 0), (60, 0)),
    )
    junctions = layer(*((point(i + 1, 0), {"id": name, "elev_m": 0, "demand_lps": 1}) for i, name in enumerate(ids)))
    write_inp(from_frames(pipes, junctions, layer((point(0, 0), {"head_m": 50}))), tmp_path / "out.inp")
    assert len(plain_epanet.heads((tmp_path / "out.inp").read_text(encoding="utf-8"))) == 8
    assert supply_reliability(tmp_path / "out.inp").pipes["lost_lps"].tolist() == pytest.approx([7, 6, 5, 4, 3, 2, 1])


def test_a_wntr_model_gives_the_numbers_of_its_file(data):
    wntr = pytest.importorskip("wntr")
    path = data / "networks/Net3.inp"
    ours = supply_reliability(from_wntr(wntr.network.WaterNetworkModel(str(path))))
    assert by_id(ours.pipes, "imp_hyd") == pytest.approx(
        by_id(supply_reliability(path).pipes, "imp_hyd"), abs=1e-6, nan_ok=True
    )
