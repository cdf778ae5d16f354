"""An output in PostGIS replaces only a table that Mainstay wrote, and a bad one is refused before any work."""

from dataclasses import replace

import pytest
from qgis.core import QgsProcessingException, QgsProcessingOutputLayerDefinition
from qgis_layers import column, small_network


@pytest.mark.parametrize("stored", ["postgis"], indirect=True)
def test_in_postgis_a_sink_replaces_only_our_own_table(run, stored, database, project, no_work):
    run("reachability", **stored, OUTPUT_PIPES=database.sink("results"))
    shown = project.addMapLayer(database.layer("results"))
    database.sql("update pipes set p_up = 0.25")
    run("reachability", **stored, OUTPUT_PIPES=database.sink("results"), WRITE_BACK=True)
    assert database.sql("select avail from results") == ["0.25"] * 2 and column(shown, "avail") == [0.25] * 2
    database.sql("comment on table results is null")  # as release 0.1 left it
    run("decompose", **small_network(), OUTPUT_PIPES=database.sink("results"))
    assert column(shown, "role") == ["tree"] * 2
    database.sql("create table meters (n int)")
    no_work()
    for given, outputs, message in (
        (stored, {"OUTPUT_PIPES": database.sink("meters")}, "did not write"),
        (small_network(), {"OUTPUT_PIPES": database.sink("pipes")}, "did not write"),
        ({**stored, "PIPES": shown}, {"OUTPUT_PIPES": database.sink("results")}, "the input “.*” .PIPES"),
        (stored, dict.fromkeys(("OUTPUT_PIPES", "OUTPUT_JUNCTIONS"), database.sink("new")), "both be written"),
        (stored, {"OUTPUT_PIPES": database.as_new_user("select").sink("new")}, "no right"),
    ):
        with pytest.raises(QgsProcessingException, match=message) as raised:
            run("reachability", **given, **outputs)
        assert database.password not in str(raised.value)


def test_in_postgis_a_sink_has_geometry_if_its_features_have_however_it_is_named(run, database):
    sinks = {"OUTPUT_IMPACTS": database.sink("impacts"), "OUTPUT_PIPES": database.sink("mains").removesuffix(" (geom)")}
    for _ in range(2):
        run("criticality", **small_network(), **sinks)
    assert database.sql("select unit from impacts where kind = 'pipe' order by 1") == ["a", "a", "b"]
    assert database.sql("select sum(ST_Length(geom)) from mains") == ["200"]


def test_in_postgis_what_would_fail_at_the_end_is_refused_at_the_start(run, database, no_work):
    for table in ("viewed", "noted", "owned"):
        run("decompose", **small_network(), OUTPUT_PIPES=database.sink(table))
    database.sql("create view v as select * from viewed; alter table noted add column mine text")
    colleague = database.as_new_user("all")
    database.sql(f"grant create on schema {database.schema} to {colleague.user}")
    no_work()
    for sink, message in (
        (database.sink("viewed"), "a view"),
        (database.sink("noted"), r"a column that Mainstay did not write \(mine\)"),
        (colleague.sink("owned"), "another user"),
        (database.sink("n" * 64), "longer than"),
        (replace(database, schema="absent").sink("new"), "no such schema"),
        (replace(database, password="mistyped").sink("new"), "Check the connection"),
    ):
        with pytest.raises(QgsProcessingException, match=message) as raised:
            run("decompose", **small_network(), OUTPUT_PIPES=sink)
        assert not any(word in str(raised.value) for word in (database.password, "mistyped", "Traceback"))


def test_a_table_in_postgis_is_loaded_once_and_styled(database, project):
    import processing

    for _ in range(2):
        sink = QgsProcessingOutputLayerDefinition(database.sink("results"), project)
        processing.runAndLoadResults("mainstay:decompose", {**small_network(), "OUTPUT_PIPES": sink})
        assert [layer.renderer().type() for layer in project.mapLayers().values()] == ["RuleRenderer"]
