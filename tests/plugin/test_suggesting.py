"""Finding the network among a project's layers, in real utilities' files and other tools' samples."""

import pytest
from osgeo import ogr
from qgis.core import QgsVectorLayer
from qgis_layers import TEMPORARY, column, memory, small_network

pytestmark = pytest.mark.usefixtures("untouched")
NODES_AND_LINKS = ("pipes", "junctions", "reservoirs", "tanks", "pumps")


def open_all(project, data, pattern):
    for path in sorted(data.glob(pattern)):
        for name in [table.GetName() for table in ogr.Open(str(path))]:
            project.addMapLayer(QgsVectorLayer(f"{path}|layername={name}", name, "ogr"))


def suggested(chosen):
    chosen.suggest()
    return {name.lower(): layer.name() for name, layer in chosen.layers().items()}


@pytest.mark.parametrize(
    ("pattern", "expected"),
    [
        (
            "qwat.gpkg",
            {"pipes": "pipes", "isolation_valves": "valves", "reservoirs": "installations: sources"}
            | {"customers": "subscribers", "breaks": "leaks", "hydrants": "hydrants"},
        ),
        (
            "narok.gpkg",
            {
                "pipes": "pipeline",
                "isolation_valves": "valve",
                "tanks": "tank",
                "reservoirs": "plant",
                "hydrants": "firehydrant",
            },
        ),
        ("gusnet.gpkg", {name: name for name in NODES_AND_LINKS[:3]}),  # its other layers are empty
        ("qwater/*.shp", {"pipes": "Trechos", "junctions": "Nos", "reservoirs": "Reservatorios"}),
        ("wntr-ky4/*.geojson", {name: f"ky4_{name}" for name in NODES_AND_LINKS}),
    ],
)
def test_layers_are_known_by_their_geometry_and_fields(project, chosen, data, pattern, expected):
    open_all(project, data / "gis", pattern)
    assert suggested(chosen) == expected


def test_the_sources_of_qwat_are_a_view_that_leaves_the_users_layer_alone(project, chosen, data):
    open_all(project, data / "gis", "qwat.gpkg")
    first = suggested(chosen)
    assert set(column(chosen.layers()["RESERVOIRS"], "kind")) == {"source", "tank"}
    assert not project.mapLayersByName("installations")[0].subsetString()
    count = project.count()
    assert suggested(chosen) == first and project.count() == count


def test_names_that_say_nothing_do_not_matter_and_results_and_far_layers_are_passed_over(project, chosen, run):
    network = small_network()
    for number, layer in enumerate(network.values()):
        project.addMapLayer(layer).setName(f"layer {number}")
    found = run("reachability", **network, OUTPUT_PIPES=TEMPORARY, OUTPUT_JUNCTIONS=TEMPORARY)
    project.addMapLayers([found["OUTPUT_PIPES"], found["OUTPUT_JUNCTIONS"]])
    project.addMapLayer(memory("Point?crs=EPSG:32631", ("Point (90000 0)",), name="valves"))
    assert suggested(chosen) == {"pipes": "layer 0", "junctions": "layer 1", "reservoirs": "layer 2"}


def test_pipes_that_were_chosen_by_hand_get_their_own_network(project, chosen, data):
    project.addMapLayers(list(small_network().values()))
    open_all(project, data / "gis", "narok.gpkg")
    for pipes, sources in (("mains", "works"), ("pipeline", "plant")):
        chosen.take_layers({**chosen.layers(), "PIPES": project.mapLayersByName(pipes)[0]})
        found = suggested(chosen)
        assert (found["pipes"], found["reservoirs"], "junctions" in found) == (pipes, sources, pipes == "mains")


def test_roads_are_no_network(project, chosen):
    project.addMapLayer(memory("LineString?field=name:string", ("LineString (0 0, 1 1)", "High Street"), name="roads"))
    assert not chosen.suggest() and not chosen.layers()
