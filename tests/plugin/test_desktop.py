"""The real desktop on a virtual screen. It does what a script in tests/support/desktop says."""

import datetime
import json
import os
import subprocess
from pathlib import Path
from xml.etree import ElementTree

import pytest
from conftest import ROOT
from marks import needs_epanet_2_3
from qgis_layers import tables

from mainstay.engine import shut_off, what_if
from mainstay.plugin.dependencies import folder_in

compares_with_the_desktop = needs_epanet_2_3("the desktop runs EPANET 2.3, and its numbers are compared with ours")


def in_the_desktop(script, tmp_path):
    """What the script saw."""
    for version in (3, 4):
        settings = tmp_path / f"profiles/default/QGIS/QGIS{version}.ini"
        settings.parent.mkdir(parents=True, exist_ok=True)
        settings.write_text(
            "[PythonPlugins]\nmainstay=true\nprocessing=true\n[qgis]\ncheckVersion=false\n"
            "[core]\nNewsFeed\\httpsfeedqgisorg\\disabled=true\n"
            "[app]\nnews-feed\\items\\httpsfeedqgisorg\\disabled=true\n"
            "[plugin-manager]\nautomatically-check-for-updates=false\n"
        )
    packages = folder_in(tmp_path / "profiles/default")
    packages.parent.mkdir(exist_ok=True)
    if not packages.exists():
        packages.symlink_to(folder_in(Path(os.environ["QGIS_PLUGINPATH"]).with_name("profile") / "profiles/default"))
    environment = {
        **os.environ,
        "PYTHONPATH": str(ROOT / "tests/support"),
        "MAINSTAY_EPANET": "",  # 2.2 is among the test tools, which the desktop does not see
        "QGIS_CUSTOM_CONFIG_PATH": str(tmp_path),
        "QT_QPA_PLATFORM": "xcb",
        "TMPDIR": str(tmp_path),
        "DESKTOP_FOLDER": str(tmp_path),
        "DESKTOP_MODEL": str(ROOT / "tests/stored/format_1.inp"),
    }
    screen = ["xvfb-run", "-a", "-s", "-screen 0 1600x1100x24"]
    command = [*screen, "timeout", "330", "qgis", "--nologo", "--noversioncheck", "--code"]
    assert subprocess.run([*command, ROOT / "tests/support/desktop" / script], env=environment).returncode == 0
    return json.loads((tmp_path / "seen.json").read_text())


def test_the_menu_the_dialogs_and_the_batch_mode(tmp_path):
    seen = in_the_desktop("toolbox.py", tmp_path)
    assert seen["assess_again_during_a_run"] == [False, True]
    assert seen["before_and_after_with_a_copy"] == [0]
    failed = seen["a_failed_write_back"]
    assert "could not be written" in failed["log"] and "Execution failed" in failed["log"]
    assert "Execution completed" not in failed["log"] and "avail" not in failed["fields"]
    batch = seen["a_batch"]
    assert batch["log"].count("correctly executed") == 2 and "not correctly generated" not in batch["log"]
    assert batch["layers"] == ["/batch.gpkg", "/batch.gpkg|layername=assess_pipes"]
    assert set(tables(tmp_path / "batch.gpkg")) == {"batch", "assess_pipes"}
    assert [path.name for path in tmp_path.glob("*.html")] == ["report.html"]
    fit = seen["breaks_from_a_spreadsheet"]
    assert f"MATCHED: {fit['records']}" in fit["log"].replace("'", "")
    assert seen["the_plugin_is_disabled_under_a_dialog"] == 0
    assert seen["the_help_buttons"] == ["Assess network reliability", "Before and after", "Mainstay manual"]
    assert seen["the_assumptions_of_a_dialog"] == [[2, 0, None], [2, 0.5, 3], [2, 0.7, None]]
    looks = seen["the_looks_of_a_dialog"]
    assert looks["shown"] == {"REPAIR_H": "2", "REQUIRED_PRESSURE": "28.135712", "BREAK_RATE": "Not set"}
    assert looks["typed"] == ["100.05", 100.05] and looks["pressure"] == 28.135712
    assert looks["is_advanced"] == {"OUTPUT_PIPES": False, "RANKED_PIPES": True, "SEED": True}
    assert (looks["headings"][0], looks["headings"][-1]) == ("Assumptions", "Computing")


def test_the_panel_the_model_and_a_batch_give_the_same_plan_and_the_project_keeps_its_costs(tmp_path):
    seen = in_the_desktop("plan.py", tmp_path)
    jobs = seen["the_plan"]["jobs"]
    assert {year for year, *_ in jobs} == {datetime.date.today().year + 1} and seen["the_plan"]["dearest"] > 50_000
    (sheets,) = map(Path, seen["the_sheets"])
    assert sheets.read_bytes().count(b"/Type /Page ") == len(jobs) and sheets.with_suffix(".xlsx").is_file()
    first, as_in_the_panel, third = seen["three_districts"]
    assert seen["the_model"] == as_in_the_panel == jobs
    assert first and third and len({str(first), str(jobs), str(third)}) == 3
    assert seen["next_year"] == {"BUDGET": 120_000, "REPAIR_COST": 7000, "UNIT_COSTS": ["100", "200", "300", "450"]}


def test_works_are_drawn_on_the_map_kept_and_tried_beside_the_best_set(tmp_path):
    seen = in_the_desktop("remedies.py", tmp_path)
    best = seen["the_best_set"]
    for name, drawn in (("own_1", seen["a_link"]), ("own_2", seen["a_tank"])):
        assert drawn["min_saved"] > 0 and "would save" in drawn["lead"]
        assert best["own"][name] == pytest.approx({field: drawn[field] for field in ("cost", "min_saved")}, 1e-4)
    assert seen["a_valve_beside_the_town"]["notice"].startswith("No main that has water lies within 50 m.")
    assert best["listed"] == best["chosen"] and 0 < best["cost"] <= 60_000 and best["has_network"]
    assert f"for {best['cost']:,.0f}, cut the minutes" in best["lead"] and best["yearly_budget"] != 60_000


@compares_with_the_desktop
def test_events_are_clicked_together_replayed_compared_and_kept_and_the_hydrants_are_tested(tmp_path, town):
    seen = in_the_desktop("events.py", tmp_path)
    power_cut, clicks, flood = seen["a_power_cut"], seen["clicks"], seen["a_flood_and_a_fire"]
    events = (
        (power_cut, {"power_cut": True}),
        (clicks, {"out": "Tower, P229"}),
        (flood, {"out": "P10, P20, Pump1, Pump2", "fire_at": "Hospital", "fire_h": 2}),
    )
    for shown, event in events:
        assert shown["lost"] == pytest.approx(what_if(town, preset=1, **event).numbers["LOST_M3"], rel=1e-4)
    assert power_cut["stations"] == [["Pump1, Pump2", "312", "3,471", "312"]]
    assert ["without water: 3,471" in words for words in power_cut["moments"]] == [False, True]
    assert {"Tower cleaned", "626", "Power <b>cut", "312"} <= set(clicks["both"])
    assert flood["of_layers"] == flood["lost"] == seen["the_next_day"]["lost"]
    assert "pump out of service,Pump1" in (tmp_path / "event.csv").read_text(encoding="utf-8-sig")
    assert seen["the_next_day"]["names"] == ["Power <b>cut", "Tower cleaned", "Event 1"]
    assert seen["the_next_day"]["was_blank"]
    hydrants = seen["the_hydrants"]
    assert hydrants["lead"].startswith("2 of 106 hydrants") and hydrants["shown"] == "fire_ok"


@pytest.mark.skipif(bool(os.environ.get("MAINSTAY_IMITATE")), reason="it goes through the imitations itself")
@pytest.mark.slow
def test_under_the_names_of_qgis_4_2_and_4_4_and_without_some_names(tmp_path):
    seen = in_the_desktop("versions.py", tmp_path)
    for version in ("in_4_2", "in_4_4"):
        found = seen[version]
        assert found["dialog"] == {"windows": 1, "pipes": True, "hours": 2, "pipes_beside_a_file": False}
        assert found["icons"] == ["box", "circle", "cross", "diamond"]
        action = found["action"]
        assert (action["stored"], action["offered"]) == (0, ["Select these pipes"])
        assert action["selected"] == action["members"] != []
        assert found["unloading"] == {"was_running": True, "tasks": 0, "windows": 0, "provider": False, "actions": 0}
        assert "Cancelled" in found["log"] and "Execution completed" not in found["log"]
        assert found["messages"] == []

    unknown = seen["without_some_names"]
    assert unknown["has_pipes"] and unknown["has_provider"] == [True, False]
    losses = [
        "The panel or the menu could not",
        "This dialog cannot clear the layers",
        "This dialog cannot update the assumptions",
        "could not be grouped by topic",
        "dialogs could not be closed",
    ]
    assert len(unknown["messages"]) == len(losses)
    assert all(loss in message for loss, message in zip(losses, unknown["messages"]))


@compares_with_the_desktop
def test_the_panel_from_choosing_a_network_to_finding_it_again(tmp_path, town):
    seen = in_the_desktop("panel.py", tmp_path)
    of_the_example = {name: name.lower() for name in seen["the_example"]}
    assert seen["the_example"] == {**of_the_example, "REGISTER": "", "MATCHES": ""}
    assert seen["a_dialog_from_the_toolbox"] == [
        {"INP": False, "PIPES": True, "TANKS": True, "CUSTOMERS": True, "h": 12},
        {"INP": True, "PIPES": False, "TANKS": False, "CUSTOMERS": False, "h": 12},
        {"INP": True, "PIPES": False, "TANKS": False, "CUSTOMERS": False, "h": 24},
    ]

    assessed = seen["an_assessment"]
    first = assessed["at_first"]
    assert first["is_open"] and first["has_report"] and "minutes a year" in first["lead"] and not first["notice"]
    assert (first["shown"], assessed["then"], assessed["rank"], assessed["is_zoomed"]) == (
        "off_min",
        "risk_m3y",
        1,
        True,
    )
    junction = seen["a_junction"]
    assert junction["clicked"] == pytest.approx(junction["mapped"]) and junction["is_marked"]

    clicked, stuck = seen["a_pipe_on_a_map_in_degrees"], seen["a_stuck_valve"]
    for answer, failed in ((clicked, ""), (stuck, "V224")):
        expected = shut_off(town, pipe="P229", preset=1, repair_h=12, failed_valves=failed)
        to_close = sorted(expected.tables["valves_around"].query("must_close == 1")["id"])
        assert answer["numbers"] == pytest.approx(dict(expected.numbers)) and answer["has_chart"]
        assert answer["labels"] == sorted([*to_close, *answer["stuck"]])
    assert stuck["stuck"] == ["V224"] and stuck["numbers"]["LENGTH_OFF"] > clicked["numbers"]["LENGTH_OFF"]
    assert seen["a_click_beside_the_town"] == "No pipe of the chosen network lies there."
    assert seen["exports"] == {"listed": to_close, "drawn": to_close}
    assert (tmp_path / "sheet.pdf").read_bytes().startswith(b"%PDF")

    stale, updated = seen["an_edit"]["stale"], seen["an_edit"]["updated"]
    assert stale["notice"].startswith("Out of date") and not stale["labels"] and not stale["can_export"]
    assert not updated["notice"] and "<i>P</i>" in updated["text"] and set(seen["an_edit"]["is_text"]) == {True}
    assert seen["saving"]["notice"].startswith("Out of date") and seen["saving"]["shown"] == "fdv"

    of_a_file = seen["a_file_without_a_crs"]
    assert of_a_file["worst_pipe"] in of_a_file["clicked"] and " gal" in of_a_file["clicked"]
    assert (of_a_file["stuck"], of_a_file["units"]) == ([], 1)

    template = {source.text for source in ElementTree.parse(ROOT / "resources/i18n/mainstay.ts").iter("source")}
    assert "valve to close" in seen["translated_texts"] and set(seen["translated_texts"]) - template == set()
    disabled = seen["the_plugin_is_disabled_amid_a_click"]
    assert disabled["marks"] and not disabled["left"]

    (tmp_path / "moved").mkdir()
    for name in ("town.qgz", "town_mainstay"):
        (tmp_path / name).rename(tmp_path / "moved" / name)
    again = in_the_desktop("restart.py", tmp_path)
    assert again["opening"] == {"results": seen["saving"], "boxes": seen["the_example"], "repair_h": 12}
    assert again["the_last_shut_off"] == stuck
