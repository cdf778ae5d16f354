"""WRITE_BACK changes everything that it should, or nothing."""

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
    QgsVectorLayer,
    edit,
)
from qgis.PyQt.QtCore import QEventLoop, QThread
from qgis_layers import column, memory, saved, small_network
from registers import DATABASES, anew, on_disk, refuse_updates

from mainstay.algorithms.shared import main_thread
from mainstay.algorithms.shared.compat import new_field


@pytest.mark.parametrize("stored", [*DATABASES, "shp"], indirect=True)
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


@pytest.mark.parametrize("stored", DATABASES, indirect=True)
@pytest.mark.parametrize("again", [False, True])
def test_a_failure_in_the_last_layer_takes_back_the_first(run, stored, again, request):
    if again:
        run("reachability", **stored, WRITE_BACK=True)
        stored["PIPES"].dataProvider().changeAttributeValues({1: {stored["PIPES"].fields().lookupField("p_up"): 0.1}})
    refuse_updates(request, stored["RESERVOIRS"])
    before = on_disk(stored)
    with pytest.raises(QgsProcessingException, match="could not be written"):
        run("reachability", **stored, WRITE_BACK=True)
    assert on_disk(stored) == before
    assert all(layer.fields().names() == list(before[name]) for name, layer in stored.items())


def test_a_read_only_layer_or_a_field_in_the_way_changes_nothing(run, stored, no_work):
    no_work()
    stored["RESERVOIRS"].dataProvider().addAttributes([new_field("avail", "text")])
    stored["RESERVOIRS"].updateFields()
    before = on_disk(stored)
    with pytest.raises(QgsProcessingException, match="'avail' that cannot hold"):
        run("reachability", **stored, WRITE_BACK=True)
    stored["JUNCTIONS"].setReadOnly(True)
    with pytest.raises(QgsProcessingException, match="read-only"):
        run("reachability", **stored, WRITE_BACK=True)
    assert on_disk(stored) == before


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


@pytest.mark.parametrize("stored", [*DATABASES, "shp"], indirect=True)
def test_results_in_edit_mode_can_be_saved_and_written_again(run, stored):
    for layer in stored.values():
        layer.startEditing()
    run("assess", **stored, WRITE_BACK=True, RUNS=4)
    for layer in stored.values():
        assert layer.commitChanges(), layer.commitErrors()
    saved_once = on_disk(stored)
    assert saved_once["PIPES"]["risk_rank"] == [2, 1] and saved_once["JUNCTIONS"]["main_cause"] == ["a", "b"]
    run("assess", **anew(stored), WRITE_BACK=True, RUNS=4)


@pytest.mark.parametrize("kind", DATABASES)
def test_two_layers_of_one_table_each_get_their_results(run, store, kind):
    fields = "field=kind:string&field=p_up:double"
    sites = memory(f"Point?crs=EPSG:32631&{fields}", ("Point (0 0)", "well", 0.7), ("Point (200 0)", "tank", 0.6))
    wells = store(sites, "sites", kind)
    whole, tanks = wells.clone(), wells.clone()
    wells.setSubsetString("kind = 'well'")
    tanks.setSubsetString("kind = 'tank'")
    run("reachability", PIPES=small_network()["PIPES"], RESERVOIRS=wells, TANKS=tanks, WRITE_BACK=True)
    found = on_disk({"sites": whole})["sites"]
    assert dict(zip(found["kind"], found["avail"])) == {"tank": 0.6, "well": 0.7}


def test_in_postgis_a_text_key_and_odd_names_are_safe(run, database):
    name = "Mains; 'old'"
    database.sql(
        f'create table "{name}" (code text primary key, p_up float8, geom geometry(LineString, 32631));'
        f"insert into \"{name}\" values ('z', 0.9, 'LINESTRING(0 0, 100 0)'), ('a''b', 0.5, 'LINESTRING(100 0, 200 0)')"
    )
    pipes = database.layer(name)
    for _ in range(2):
        run("reachability", **{**small_network(), "PIPES": pipes}, WRITE_BACK=True)
    rows = database.sql(f'select avail, pg_typeof(avail) from "{name}" order by code')
    assert rows == ["0.5|double precision", "0.9|double precision"]


@pytest.mark.parametrize("stored", ["postgis"], indirect=True)
def test_in_postgis_the_rights_are_checked_first(run, stored, database, no_work):
    def of(user):
        return {name: user.layer(name.lower()) for name in stored}

    editor = database.as_new_user("select, update")
    run("reachability", **stored, WRITE_BACK=True)
    database.sql("update pipes set p_up = 1")
    run("reachability", **of(editor), WRITE_BACK=True)
    assert database.sql("select distinct avail from pipes") == ["1"]
    no_work()
    for user, message in ((database.as_new_user("select"), "read-only"), (editor, "cannot take new fields")):
        with pytest.raises(QgsProcessingException, match=message):
            run("assess", **of(user), WRITE_BACK=True)


def test_a_workbook_is_not_rewritten_and_a_csv_file_takes_two_runs(run, store):
    pipes = memory("None?field=id:string&field=length_m:double&field=diam_mm:double", ("", "a", 100, 150))
    with pytest.raises(QgsProcessingException, match="formulas"):
        run("failure_rates", PIPES=store(pipes, "mains", "xlsx"), WRITE_BACK=True)
    layers = {"PIPES": store(pipes, "mains", "csv")}
    for _ in range(2):
        run("failure_rates", **anew(layers), WRITE_BACK=True)
    assert float(on_disk(layers)["PIPES"]["break_rate"][0]) > 0


def start(project, stored, in_a_model=False):
    """As a dialog starts a run. The function that it returns waits, and gives whether that went well, and the log."""
    algorithm = QgsApplication.processingRegistry().createAlgorithmById("mainstay:reachability")
    parameters = {**{name: layer.id() for name, layer in stored.items()}, "WRITE_BACK": True}
    if in_a_model:
        algorithm = QgsProcessingModelAlgorithm("m", "g")
        child = QgsProcessingModelChildAlgorithm("mainstay:reachability")
        for name, value in parameters.items():
            child.addParameterSources(name, [QgsProcessingModelChildParameterSource.fromStaticValue(value)])
        algorithm.addChildAlgorithm(child)
    outcome, loop, context, feedback = [], QEventLoop(), QgsProcessingContext(), QgsProcessingFeedback()
    context.setProject(project)
    task = QgsProcessingAlgRunnerTask(algorithm, parameters, context, feedback)
    task.executed.connect(lambda went_well, _: (outcome.append(went_well), loop.quit()))

    def finish(blocking=False, held=(algorithm, context)):
        QgsApplication.taskManager().addTask(task)
        if blocking:
            assert task.waitForFinished(60_000)
        if not outcome:
            loop.exec()
        return outcome[0], feedback.textLog()

    return finish


@pytest.mark.parametrize("in_a_model", [False, True])
def test_from_a_background_task_only_the_main_thread_touches_the_layers(stored, project, in_a_model, monkeypatch):
    threads = []

    def noting(name):
        def call(layer, *arguments):
            threads.append(QThread.currentThread() == layer.thread())
            return getattr(super(Watched, layer), name)(*arguments)

        return call

    asked = ("source", "name", "fields", "getFeatures", "dataProvider", "featureCount", "providerType", "crs")
    Watched = type("Watched", (QgsVectorLayer,), {name: noting(name) for name in asked})
    layers = {name: project.addMapLayer(Watched(layer.source(), name)) for name, layer in stored.items()}
    assert start(project, layers, in_a_model)()[0]
    assert threads and all(threads) and on_disk(stored)["PIPES"]["avail"] == [0.9, 0.5]


@pytest.mark.parametrize("stored", ["gpkg", "postgis"], indirect=True)
def test_a_failed_write_back_fails_a_background_task(stored, project, request):
    refuse_updates(request, stored["RESERVOIRS"])
    went_well, log = start(project, stored)()
    assert not went_well and "could not be written" in log


def test_a_layer_that_is_removed_during_the_run_is_a_clear_failure(stored, project):
    finish = start(project, stored)
    project.removeMapLayer(stored.pop("RESERVOIRS"))
    went_well, log = finish()
    assert not went_well and "removed from the project" in log and "avail" not in on_disk(stored)["PIPES"]


def test_a_script_that_blocks_the_main_thread_still_gets_its_write_back(stored, project, monkeypatch):
    monkeypatch.setattr(main_thread, "PATIENCE_S", 0.1)
    assert start(project, stored)(blocking=True)[0] and on_disk(stored)["PIPES"]["avail"] == [0.9, 0.5]


@pytest.mark.parametrize("stored", ["shp"], indirect=True)
def test_results_do_not_land_on_features_that_were_renumbered_during_the_run(run, stored):
    pipes, feedback = stored["PIPES"], QgsProcessingFeedback()

    def swap():
        feedback.progressChanged.disconnect()
        first = next(pipes.getFeatures())
        with edit(pipes):
            pipes.deleteFeature(first.id())
            pipes.addFeature(first)

    feedback.progressChanged.connect(swap)
    with pytest.raises(QgsProcessingException, match="moved or deleted during the run"):
        run("reachability", feedback, **stored, WRITE_BACK=True)
    assert column(pipes, "id") == ["b", "a"] and "avail" not in pipes.fields().names()


@pytest.mark.parametrize("stored", ["postgis"], indirect=True)
def test_rows_that_postgis_skips_in_silence_fail_the_run(run, stored, database):
    run("reachability", **stored, WRITE_BACK=True)
    editor = database.as_new_user("select, update")
    database.sql(
        "update pipes set p_up = 1; alter table pipes enable row level security;"
        "create policy see on pipes for select using (true); create policy own on pipes for update using (id = 'a')"
    )
    before = on_disk(stored)
    with pytest.raises(QgsProcessingException, match="left 1 of its rows unchanged"):
        run("reachability", **{name: editor.layer(name.lower()) for name in stored}, WRITE_BACK=True)
    assert on_disk(stored) == before


def test_a_field_whose_alias_is_a_results_name_is_not_that_result(run, stored):
    pipes = stored["PIPES"]
    pipes.setFieldAlias(pipes.fields().indexOf("roughness"), "Avail")
    pipes.startEditing()
    run("reachability", **stored, WRITE_BACK=True, REPLACE_FIELDS=True)
    assert (column(pipes, "roughness"), column(pipes, "avail")) == ([100, 100], [0.9, 0.5])
    pipes.rollBack()


@pytest.mark.parametrize(("kind", "message"), [("view", "it is a view"), ("materialized view", "read-only")])
def test_a_view_is_refused_before_any_work(run, database, no_work, kind, message):
    layers = small_network()
    database.load(layers["PIPES"], "mains")
    database.sql(f"create {kind} pipes as select * from mains")
    layers["PIPES"] = QgsVectorLayer(f"key='id_0' {database.uri('pipes')}", "pipes", "postgres")
    no_work()
    with pytest.raises(QgsProcessingException, match=message):
        run("reachability", **layers, WRITE_BACK=True)


@pytest.mark.parametrize("stored", DATABASES, indirect=True)
def test_another_open_layer_of_the_table_shows_the_results(run, stored, project):
    other = project.addMapLayer(stored["PIPES"].clone())
    other.setSubsetString("p_up < 0.7")
    run("reachability", **stored, WRITE_BACK=True)
    assert column(other, "avail") == [0.5]


@pytest.mark.parametrize("kind", ["gpkg", "postgis"])
def test_in_a_transaction_group_it_is_all_or_nothing_too(run, project, request, store, tmp_path, kind):
    project.setAutoTransaction(True)
    layers = {
        name: store(layer, name.lower(), kind) if kind == "postgis" else saved(layer, tmp_path / "a.gpkg", name.lower())
        for name, layer in small_network().items()
    }
    project.addMapLayers(list(layers.values()))
    pipes = layers["PIPES"]
    pipes.startEditing()
    with pytest.raises(QgsProcessingException, match="transaction group"):
        run("reachability", **layers, WRITE_BACK=True)
    pipes.rollBack()
    run("reachability", **layers, WRITE_BACK=True)

    def write(p_up):
        pipes.startEditing()
        pipes.changeAttributeValue(1, pipes.fields().indexOf("p_up"), p_up)
        run("reachability", **layers, WRITE_BACK=True)

    write(0.8)
    assert pipes.commitChanges() and on_disk(layers)["JUNCTIONS"]["reach"] == pytest.approx([0.8, 0.4])
    refuse_updates(request, layers["RESERVOIRS"])
    with pytest.raises(QgsProcessingException, match="could not be written"):
        write(0.7)
    assert pipes.commitChanges()
    after = on_disk(layers)
    assert after["PIPES"]["p_up"] == [0.7, 0.5] and after["PIPES"]["avail"] == [0.8, 0.5]
    assert after["JUNCTIONS"]["reach"] == pytest.approx([0.8, 0.4])
