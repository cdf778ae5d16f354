"""An analyst makes a plan in the panel, prints its jobs, and runs three districts in batch mode."""

from qgis import utils
from qgis.core import (
    QgsApplication,
    QgsFeature,
    QgsFeatureRequest,
    QgsGeometry,
    QgsProcessingContext,
    QgsProject,
    QgsVectorLayer,
)
from qgis.PyQt.QtCore import QObject, Qt, QUrl, pyqtSlot
from qgis.PyQt.QtGui import QDesktopServices

from desktop.driving import FOLDER, choose, layer, perform, run, wait, wrappers

PROJECT = QgsProject.instance()
DEMANDS = (20, 40, 60)


def dock():
    return utils.plugins["mainstay"].dock


def jobs_in(found):
    return [[job["plan_year"], job["pipes"], round(job["benefit"])] for job in found.getFeatures()]


def latest(role):
    from mainstay.algorithms.shared.maps.runs import latest_results

    return latest_results(PROJECT)[role]


def the_plan():
    choose("Open the example")
    pages, chosen = dock().made_pages(), dock().chosen
    kept = ("PIPES", "RESERVOIRS", "ISOLATION_VALVES", "CUSTOMERS", "BREAKS")
    chosen.change(
        layers={name: chosen.choice.layers[name] for name in kept}, settings={"PRESET": 1, "TOTAL_DEMAND": 40}
    )
    railway = QgsVectorLayer(f"LineString?crs={PROJECT.crs().authid()}", "Railway", "memory")
    track, box = QgsFeature(), layer("pipes").extent()
    track.setGeometry(
        QgsGeometry.fromWkt(f"LineString({box.center().x()} {box.yMinimum()}, {box.center().x()} {box.yMaximum()})")
    )
    railway.dataProvider().addFeatures([track])
    PROJECT.addMapLayer(railway)
    page = pages.plan
    pages.open("plan")
    wait(lambda: page.surroundings.findItems("Railway", Qt.MatchFlag.MatchExactly))
    page.surroundings.findItems("Railway", Qt.MatchFlag.MatchExactly)[0].setCheckState(Qt.CheckState.Checked)
    page.settings["budget"].widget.setValue(120_000)
    page.settings["years"].widget.setValue(1)
    page.costs.click()
    costs = pages.network.assumptions
    costs.boxes["unit_costs"].widget.setText("100: 250, 300: 500")
    costs.boxes["unit_costs"].widget.editingFinished.emit()
    costs.grab().save(str(FOLDER / "costs.png"))
    costs.close()
    dock().grab().save(str(FOLDER / "plan.png"))
    page.plan.click()
    wait(lambda: not page.running.is_running and PROJECT.mapLayersByName("Jobs"))
    return {
        "jobs": jobs_in(latest("jobs")),
        "dearest": latest("plan").maximumValue(latest("plan").fields().indexOf("cost_break")),
    }


class Viewer(QObject):
    opened = []

    @pyqtSlot(QUrl)
    def open(self, url):
        self.opened.append(url.toLocalFile())


def the_sheets():
    viewer, page = Viewer(), dock().pages.plan
    QDesktopServices.setUrlHandler("file", viewer, "open")
    wait(page.sheets.isEnabled)
    page.sheets.click()
    wait(lambda: not page.running.is_running)
    QDesktopServices.unsetUrlHandler("file")
    return viewer.opened


def the_model():
    run(choose("Models", "Layers to renewal plan"))
    return jobs_in(latest("jobs"))


def three_districts():
    """Each row starts from the panel's network. The districts differ in their demand, and the first in its pipes."""
    from processing.gui.BatchAlgorithmDialog import BatchAlgorithmDialog

    north = layer("pipes").materialize(QgsFeatureRequest().setFilterExpression("diam_mm >= 150"))
    PROJECT.addMapLayer(north)
    algorithm = QgsApplication.processingRegistry().createAlgorithmById("mainstay:renewal_plan")
    dialog = BatchAlgorithmDialog(algorithm, utils.iface.mainWindow())
    dialog.show()
    panel, context = dialog.mainWidget(), QgsProcessingContext()
    context.setProject(PROJECT)
    for _ in DEMANDS[1:]:
        panel.btnAdd.click()
    panel.wrappers[0][panel.parameter_to_column["PIPES"]].setParameterValue(north.id(), context)
    for row, demand in enumerate(DEMANDS):
        panel.wrappers[row][panel.parameter_to_column["TOTAL_DEMAND"]].setParameterValue(demand, context)
        output = panel.tblParameters.cellWidget(row + 1, panel.parameter_to_column["OUTPUT_JOBS"])
        output.setValue(str(FOLDER / f"district {row}.gpkg"))
    run(dialog)
    return [jobs_in(QgsVectorLayer(str(FOLDER / f"district {row}.gpkg"))) for row in range(len(DEMANDS))]


def next_year():
    """What was typed in the dialog is there again once the project has been saved and opened."""
    import processing

    def opened():
        dialog = processing.createAlgorithmDialog("mainstay:renewal_plan")
        dialog.show()
        return dialog

    run(opened(), REPAIR_COST=7000, UNIT_COSTS=[100, 200, 300, 450])
    PROJECT.write(str(FOLDER / "town.qgs"))
    PROJECT.clear()
    PROJECT.read(str(FOLDER / "town.qgs"))
    dialog = opened()
    return {name: wrappers(dialog)[name].parameterValue() for name in ("BUDGET", "REPAIR_COST", "UNIT_COSTS")}


perform(the_plan, the_sheets, the_model, three_districts, next_year)
