"""An analyst does what differs between the versions of QGIS, in an imitation of each."""

import processing
from qgis import utils
from qgis.core import QgsApplication, QgsProject, QgsVectorLayer
from qgis.gui import QgsGui
from qgis.PyQt.QtWidgets import QApplication

from desktop.driving import MODEL, choose, layer, log, perform, wait, wrappers
from desktop.hands import click_the_map, dock, middle_of, settled
from desktop.imitations import ICONS, WINDOW, restart_in

NETWORK = ("PIPES", "JUNCTIONS", "RESERVOIRS", "TANKS", "PUMPS", "VALVES")
SHAPES = {"BoxFilled": "box", "Circle": "circle", "CrossX": "cross", "DiamondFilled": "diamond"}


def windows():
    return sum(widget.objectName() == WINDOW for widget in QApplication.allWidgets())


def messages():
    """Those of the plugin in the message bar, the first one first."""
    return [item.text() for item in reversed(utils.iface.messageBar().items()) if item.title() == "Mainstay"]


def has_provider():
    return QgsApplication.processingRegistry().providerById("mainstay") is not None


def offered_on(shown):
    return QgsGui.mapLayerActionRegistry().mapLayerActions(shown)


def the_example():
    """Every later version finds it in the project."""
    utils.iface.mapCanvas().setRenderFlag(False)  # the other scripts draw the map
    choose("Open the example")
    dock().chosen.change(settings={"REPAIR_H": 2, "RECOVERY_H": 1, "START_HOURS": "6"})
    wait(lambda: dock().pages)


def a_dialog():
    dialog = processing.createAlgorithmDialog("mainstay:criticality")
    inputs = wrappers(dialog)
    seen = {
        "windows": windows(),
        "pipes": bool(inputs["PIPES"].parameterValue()),
        "hours": inputs["REPAIR_H"].parameterValue(),
    }
    inputs["INP"].wrappedWidget().setFilePath(MODEL)
    return {**seen, "pipes_beside_a_file": bool(inputs["PIPES"].parameterValue())}


def a_click_with_a_stuck_valve():
    """Returns the icons on the map."""
    dock().tools["shut_off"].action().trigger()
    page = dock().pages.shut_off
    page.stuck = {"V224": tuple(middle_of(layer("isolation_valves"), "V224"))}
    click_the_map(middle_of(layer("pipes"), "P229"))
    drawn = [band.icon() for band in settled(page).marks.bands]
    return [shape for name, shape in SHAPES.items() if ICONS[name] in drawn]


def the_action_of_a_cut():
    """Returns the layer of the cuts too."""
    written = processing.run("mainstay:example", {"NETWORK": 3, "OUTPUT": "TEMPORARY_OUTPUT"})
    outputs = dict.fromkeys(("OUTPUT_PIPES", "OUTPUT_SETS"), "TEMPORARY_OUTPUT")
    network = {name: written[name] for name in NETWORK}
    found = processing.run("mainstay:cut_sets", {**network, **outputs, "TARGET_POINT": "890,905", "DIRECTION": 2})
    pipes, sets = QgsProject.instance().addMapLayers([found[name] for name in outputs])
    cut = next(sets.getFeatures())
    for action in offered_on(sets):
        action.triggerForFeature(sets, cut)
    selected = sorted(pipe["id"] for pipe in pipes.selectedFeatures())
    return sets, {
        "stored": len(sets.actions().actions()),
        "offered": [action.text() for shown in (sets, pipes, QgsVectorLayer()) for action in offered_on(shown)],
        "selected": selected,
        "members": sorted(cut["members"].split(", ")),
    }


def a_visit(version):
    restart_in(version)
    seen = {"dialog": a_dialog(), "icons": a_click_with_a_stuck_valve()}
    sets, seen["action"] = the_action_of_a_cut()
    running = choose("Assess")
    running.setParameters({"RUNS": 1000})
    running.runButton().click()
    was_running = running.isRunning()
    utils.unloadPlugin("mainstay")
    seen["log"] = log(running)
    wait(lambda: True)
    wait(lambda: True)  # a window is deleted after its dialog
    seen["unloading"] = {
        "was_running": was_running,
        "tasks": QgsApplication.taskManager().countActiveTasks(),
        "windows": windows(),
        "provider": has_provider(),
        "actions": len(offered_on(sets)),
    }
    return {**seen, "messages": messages()}


def in_4_2():
    return a_visit("4.2")


def in_4_4():
    return a_visit("4.4")


def without_some_names():
    restart_in("unknown")
    was_loaded = has_provider()
    dialog = processing.createAlgorithmDialog("mainstay:criticality")
    has_pipes = bool(wrappers(dialog)["PIPES"].parameterValue())
    utils.unloadPlugin("mainstay")
    return {"has_pipes": has_pipes, "has_provider": [was_loaded, has_provider()], "messages": messages()}


perform(the_example, in_4_2, in_4_4, without_some_names)
