"""Assess the example town in QGIS, plan its renewal and its remedies, and write everything into the folder given."""

from __future__ import annotations

import os
import shutil
import sys
from pathlib import Path

import qgis_app
from qgis.core import (
    QgsLayoutExporter,
    QgsProcessingContext,
    QgsProcessingFeedback,
    QgsProject,
    QgsReferencedRectangle,
    QgsVectorLayer,
)
from qgis.gui import QgsMapCanvas

NETWORK = ("PIPES", "JUNCTIONS", "RESERVOIRS", "TANKS", "PUMPS", "VALVES", "ISOLATION_VALVES", "CUSTOMERS")
MAPS = ("minutes", "fdv", "fdq", "nsr", "importance", "risk", "plan")


class Console(QgsProcessingFeedback):
    def pushInfo(self, text: str) -> None:
        if not text.startswith("Results:"):
            print(" ", text, flush=True)

    pushWarning = pushInfo


def main(folder: Path) -> None:
    qgis_app.start()
    import processing

    from mainstay.plugin.chosen import Chosen
    from mainstay.plugin.grouping import Grouping

    shutil.rmtree(folder, ignore_errors=True)
    folder.mkdir(parents=True)
    project = QgsProject.instance()
    context = QgsProcessingContext()
    console = Console()
    context.setProject(project)

    def run(name: str, **parameters: object) -> dict[str, str]:
        print(name, flush=True)
        return processing.run(f"mainstay:{name}", parameters, feedback=console, context=context)

    def table(name: str) -> str:
        return f"ogr:dbname='{folder / 'results.gpkg'}' table=\"{name}\" (geom)"

    town = run("example", OUTPUT=str(folder / "town.gpkg"))
    network = {name: town[name] for name in NETWORK}
    typical = {"PRESET": 1, "BREAKS": town["BREAKS"]}  # as in the panel
    plan = run(
        "renewal_plan",
        **network,
        **typical,
        BUDGET=150_000,
        START_YEAR=2027,
        SITE_COST=15_000,
        OUTPUT_PIPES=table("plan"),
        OUTPUT_JOBS=table("jobs"),
        REPORT=str(folder / "plan.html"),
    )
    sheets = {"OUTPUT": str(folder / "jobs.pdf"), "SCHEDULE": str(folder / "jobs.xlsx")}
    run("job_sheets", **network, HYDRANTS=town["HYDRANTS"], JOBS=plan["OUTPUT_JOBS"], **sheets)
    run("what_if", **network, PRESET=1, POWER_CUT=True, REPORT=str(folder / "power-cut.html"))
    run(
        "fire_flow",
        **network,
        **typical,
        HYDRANTS=town["HYDRANTS"],
        WITH_OUTAGES=True,
        REPORT=str(folder / "fire-flow.html"),
    )
    remedies = run(
        "reinforce",
        **network,
        **typical,
        BUDGET=400_000,
        OUTPUT_REMEDIES=table("remedies"),
        OUTPUT=str(folder / "reinforced.gpkg"),
        OUTPUT_INP=str(folder / "reinforced.inp"),
        REPORT=str(folder / "remedies.html"),
    )
    found = run(
        "assess",
        **network,
        **typical,
        REPORT=str(folder / "report.html"),
        **{f"OUTPUT_{name.upper()}": table(name) for name in ("junctions", "pipes", "equipment")},
    )

    own = {name: QgsVectorLayer(town[name], name.lower(), "ogr") for name in (*NETWORK, "BREAKS", "HYDRANTS")}
    sources = {
        "Renewal plan": plan["OUTPUT_PIPES"],
        "Remedies": remedies["OUTPUT_REMEDIES"],
        "Junction results": found["OUTPUT_JUNCTIONS"],
        "Pipe results": found["OUTPUT_PIPES"],
        "Equipment results": found["OUTPUT_EQUIPMENT"],
    }
    layers = {name: QgsVectorLayer(source, name, "ogr") for name, source in sources.items()}
    project.addMapLayers([*own.values(), *layers.values()])
    chosen = Chosen(project, project)
    chosen.take_layers(own)
    Grouping(chosen, QgsMapCanvas(), chosen).arrange()
    pipes = layers["Pipe results"]
    project.setCrs(pipes.crs())
    project.viewSettings().setDefaultViewExtent(QgsReferencedRectangle(pipes.extent().scaled(1.1), pipes.crs()))

    run(
        "map_sheets",
        JUNCTIONS=layers["Junction results"],
        PIPES=pipes,
        PLAN=layers["Renewal plan"],
        OUTPUT=str(folder / "sheets.pdf"),
    )
    exporter = QgsLayoutExporter(project.layoutManager().printLayouts()[0])
    for page, name in enumerate(MAPS):
        exporter.renderPageToImage(page, dpi=110).save(str(folder / f"{name}.png"))
    if not project.write(str(folder / "mainstay.qgz")):
        sys.exit(project.error())
    project.clear()
    context.temporaryLayerStore().removeAllMapLayers()
    print(f"Open {folder / 'mainstay.qgz'} in QGIS, and {folder / 'report.html'} in a browser.", flush=True)


if __name__ == "__main__":
    main(Path(sys.argv[1]))
    os._exit(0)  # QGIS can crash while Python takes its objects down
