"""WRITE_BACK changes everything that it should, or nothing."""

import sqlite3

import pytest
from qgis.core import (
    QgsApplication,
    QgsProcessingAlgRunnerTask,
    QgsProcessingContext,
    QgsProcessingException,
    QgsProcessingFeedback,
    QgsProcessingModelAlgorithm,
    QgsProcessingModelChildAlgorithm,
    QgsProcessingModelChildParameterSource,
    QgsVectorFileWriter,
)
from qgis.PyQt.QtCore import QEventLoop, Qt, QThread
from qgis_layers import column, opened, small_network

from mainstay.algorithms.shared.compat import new_field


@pytest.fixture(params=["gpkg"])
def stored(request, project, tmp_path):
    layers = {}
    for name, layer in small_network().items():
        options = QgsVectorFileWriter.SaveVectorOptions()
        options.driverName, options.fileEncoding = QgsVectorFileWriter.driverForExtension(request.param), "UTF-8"
        QgsVectorFileWriter.writeAsVectorFormatV3(
            layer, str(tmp_path / f"{name}.{request.param}"), project.transformContext(), options
        )
        layers[name] = project.addMapLayer(opened(tmp_path / f"{name}.{request.param}"))
    return layers


def on_disk(layers):
    return {
        name: {field: column(layer, field) for field in layer.fields().names()}
        for name, layer in ((name, opened(layer.source())) for name, layer in layers.items())
    }


@pytest.mark.parametrize("stored", ["gpkg", "shp"], indirect=True)
def test_results_are_added_and_every_other_attribute_is_kept(run, stored):
    before = on_disk(stored)
    for hours in (1, 2):
        run("assess", **stored, WRITE_BACK=True, RUNS=4, REPAIR_H=hours)
    after = on_disk(stored)
    assert all(after[layer][field] == values for layer in before for field, values in before[layer].items())
    assert after["JUNCTIONS"]["nsr"] == column(stored["JUNCTIONS"], "nsr") == pytest.approx([0.9, 0.45])
    assert after["PIPES"]["risk_rank"] == [2, 1] and len(after["PIPES"]) == len(before["PIPES"]) + 11
    assert (
        "NSR" in stored["JUNCTIONS"].styleManager().styles() and stored["JUNCTIONS"].renderer().type() == "singleSymbol"
    )


@pytest.mark.parametrize("again", [False, True])
def test_a_failure_in_the_last_layer_takes_back_the_first(run, stored, again):
    if again:
        run("reachability", **stored, WRITE_BACK=True)
        stored["PIPES"].dataProvider().changeAttributeValues({1: {stored["PIPES"].fields().lookupField("p_up"): 0.1}})
    with sqlite3.connect(stored["RESERVOIRS"].source()) as database:
        database.execute("create trigger refuse before update on RESERVOIRS begin select raise(abort, 'no'); end")
    database.close()
    before = on_disk(stored)
    with pytest.raises(QgsProcessingException, match="could not be written"):
        run("reachability", **stored, WRITE_BACK=True)
    assert on_disk(stored) == before


def test_a_read_only_layer_or_a_field_in_the_way_changes_nothing(run, stored):
    stored["RESERVOIRS"].dataProvider().addAttributes([new_field("avail", "text")])
    stored["RESERVOIRS"].updateFields()
    before = on_disk(stored)
    with pytest.raises(QgsProcessingException, match="'avail' that cannot hold"):
        run("reachability", **stored, WRITE_BACK=True)
    stored["JUNCTIONS"].setReadOnly(True)
    with pytest.raises(QgsProcessingException, match="read-only"):
        run("reachability", **stored, WRITE_BACK=True)
    assert on_disk(stored) == before


def test_the_analysts_own_field_is_not_replaced_by_a_result_of_its_name(run, stored):
    stored["PIPES"].dataProvider().addAttributes([new_field("capacity", "real")])
    stored["PIPES"].updateFields()
    with pytest.raises(QgsProcessingException, match="'capacity' of its own"):
        run("sufficient_supply", **stored, WRITE_BACK=True)


def test_a_cancelled_run_changes_nothing(run, stored):
    before, feedback = on_disk(stored), QgsProcessingFeedback()
    feedback.progressChanged.connect(lambda percent: percent > 90 and feedback.cancel())
    with pytest.raises(QgsProcessingException, match="Cancelled"):
        run("reachability", feedback, **stored, WRITE_BACK=True)
    assert on_disk(stored) == before


def test_unsaved_edits_are_used_and_stay_unsaved(run, stored):
    pipes = stored["PIPES"]
    before = on_disk(stored)["PIPES"]
    pipes.startEditing()
    pipes.changeAttributeValue(1, pipes.fields().lookupField("p_up"), 0.25)
    run("reachability", **stored, WRITE_BACK=True)
    assert pipes.isModified() and column(pipes, "avail") == [0.25, 0.5] and on_disk(stored)["PIPES"] == before
    pipes.undoStack().undo()
    assert "avail" not in pipes.fields().names() and column(pipes, "p_up") == [0.25, 0.5]
    pipes.rollBack()


@pytest.mark.parametrize("in_a_model", [False, True])
def test_from_a_background_task_the_write_is_on_the_main_thread(stored, project, in_a_model):
    algorithm, parameters = (
        QgsApplication.processingRegistry().createAlgorithmById("mainstay:reachability"),
        {**{name: layer.id() for name, layer in stored.items()}, "WRITE_BACK": True},
    )
    if in_a_model:
        algorithm, child = (
            QgsProcessingModelAlgorithm("m", "g"),
            QgsProcessingModelChildAlgorithm("mainstay:reachability"),
        )
        for name, value in parameters.items():
            child.addParameterSources(name, [QgsProcessingModelChildParameterSource.fromStaticValue(value)])
        algorithm.addChildAlgorithm(child)
    threads, loop, context, feedback = [], QEventLoop(), QgsProcessingContext(), QgsProcessingFeedback()
    context.setProject(project)
    stored["PIPES"].updatedFields.connect(
        lambda: threads.append(QThread.currentThread() == QgsApplication.instance().thread()),
        Qt.ConnectionType.DirectConnection,
    )
    task = QgsProcessingAlgRunnerTask(algorithm, parameters, context, feedback)
    task.executed.connect(lambda *_: loop.quit())
    QgsApplication.taskManager().addTask(task)
    loop.exec()
    assert threads and all(threads) and on_disk(stored)["PIPES"]["avail"] == [0.9, 0.5]
