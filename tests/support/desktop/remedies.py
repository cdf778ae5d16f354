"""An analyst draws works on the map, keeps one, and finds the best set for a budget."""

from pathlib import Path

from qgis.core import QgsPointXY

from desktop.driving import FOLDER, choose, layer, perform, wait
from desktop.hands import click_the_map, dock, middle_of, press, rows, settled


def answer():
    page = settled(dock().pages.remedies)
    work = {} if page.result is None else page.result.tables["remedies"].iloc[0]
    numbers = {name: float(work[name]) for name in ("cost", "min_saved") if name in work}
    return {"lead": page.lead.text(), "notice": page.notice.words.text(), **numbers}


def a_link():
    choose("Open the example")
    pages, chosen = dock().made_pages(), dock().chosen
    kept = ("PIPES", "RESERVOIRS", "ISOLATION_VALVES", "CUSTOMERS")
    chosen.change(layers={name: chosen.choice.layers[name] for name in kept})
    press(pages.tabs["remedies"])
    for name in ("P17", "P29"):
        click_the_map(middle_of(layer("pipes"), name), 8000)
    seen = answer()
    dock().grab().save(str(FOLDER / "link.png"))
    press(pages.remedies.keep)
    return seen


def a_tank():
    page = dock().pages.remedies
    page.kind.setCurrentIndex(page.kind.findData("storage"))
    page.volume.setValue(300)
    click_the_map(middle_of(layer("pipes"), "P17"), 8000)
    seen = answer()
    press(page.keep)
    return seen


def a_valve_beside_the_town():
    page = dock().pages.remedies
    page.kind.setCurrentIndex(page.kind.findData("valve"))
    corner = layer("pipes").extent()
    click_the_map(QgsPointXY(corner.xMinimum() - 500, corner.yMinimum() - 500), 8000)
    return answer()


def the_best_set():
    pages = dock().pages
    pages.remedies.budget.widget.setValue(60_000)
    press(pages.remedies.find)
    wait(lambda: not pages.remedies.running.is_running and pages.results.current)
    works = list(layer("Remedies").getFeatures())
    report = Path(pages.results.current.run.report)
    dock().grab().save(str(FOLDER / "set.png"))
    return {
        "own": {work["id"]: {name: work[name] for name in ("cost", "min_saved")} for work in works if work["own"]},
        "chosen": [work["id"] for work in works if work["chosen"]],
        "cost": sum(work["cost"] for work in works if work["chosen"]),
        "listed": [cells[0] for cells in rows(pages.results.pipes.table)],
        "lead": pages.results.lead.text(),
        "has_network": report.with_name(f"{report.stem} network.gpkg").is_file(),
        "yearly_budget": dock().chosen.settings.get("BUDGET"),
    }


perform(a_link, a_tank, a_valve_beside_the_town, the_best_set)
