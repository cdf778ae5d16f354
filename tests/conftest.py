import gc
import os
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[1]


def pytest_collection_finish():
    """The garbage collector need not go through the imported modules, nor through anything else very often."""
    gc.collect()
    gc.freeze()
    gc.set_threshold(20_000)


@pytest.fixture(scope="session", autouse=True)
def one_thread_by_default():
    """Test processes fill the cores already, and a worker process would not see what a test has patched.

    A test that sets WORKERS gets them, and so do the desktop and qgis_process.
    """
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr("mainstay.engine.batches.runner.worker_count", lambda settings: settings.workers or 1)
        yield


@pytest.fixture(scope="session")
def data():
    folder = ROOT.parent / "shared" / "data"
    if not folder.is_dir():
        (pytest.fail if os.environ.get("CI") else pytest.skip)(f"the shared data is not at {folder}")
    return folder


@pytest.fixture(scope="session")
def town():
    from mainstay.engine import example

    return example()


@pytest.fixture(scope="session")
def shared_cache(tmp_path_factory):
    """A folder for the `cache` setting, in which the processes of this test run find each other's solves.

    Do not use it to compare two ways of solving, to count solves, or while a part of the engine is patched.
    """
    folder = tmp_path_factory.getbasetemp()
    return str((folder.parent if os.environ.get("PYTEST_XDIST_WORKER") else folder) / "shared cache")


@pytest.fixture(scope="session")
def qgis(tmp_path_factory):
    """Each test process has a profile of its own, or they would share its databases and its checkpoints."""
    import qgis_app

    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("QGIS_CUSTOM_CONFIG_PATH", str(tmp_path_factory.mktemp("profile")))
        return qgis_app.start()


@pytest.fixture
def project(qgis):
    from qgis.core import QgsProject

    yield QgsProject.instance()
    QgsProject.instance().clear()


@pytest.fixture
def chosen(project):
    """The panel's choice of network."""
    from mainstay.plugin.chosen import Chosen

    made = Chosen(project, None)
    yield made
    made.close()


@pytest.fixture
def untouched(qgis):
    """QGIS would switch a GeoPackage's journal mode on opening it, which as root writes even to a read-only file."""
    from osgeo import gdal

    gdal.SetConfigOption("OGR_SQLITE_JOURNAL", "DELETE")
    yield
    gdal.SetConfigOption("OGR_SQLITE_JOURNAL", None)


@pytest.fixture
def run(project):
    """Runs one of our algorithms through Processing; `run.log` collects what it says."""
    import processing
    from qgis.core import QgsProcessingContext, QgsProcessingFeedback

    class Log(QgsProcessingFeedback):
        def pushInfo(self, text):
            run.log.append(text)

        pushWarning = pushInfo

    def run(name, feedback=None, **parameters):
        parameters = {key: str(value) if isinstance(value, Path) else value for key, value in parameters.items()}
        context = QgsProcessingContext()
        context.setProject(project)
        return processing.run(
            f"mainstay:{name}" if isinstance(name, str) else name,
            parameters,
            feedback=feedback or Log(),
            context=context,
        )

    run.log = []
    return run


@pytest.fixture(scope="session")
def cluster():
    import postgis

    with postgis.cluster() as database:
        yield database


@pytest.fixture
def database(cluster, project):
    """An empty schema in a real PostGIS."""
    return cluster.with_new_schema()


@pytest.fixture(scope="session")
def town_file(qgis, tmp_path_factory):
    import processing

    return processing.run("mainstay:example", {"OUTPUT": str(tmp_path_factory.mktemp("town") / "town.gpkg")})["OUTPUT"]


@pytest.fixture
def town_layers(project, town_file, tmp_path):
    """A copy of the example town's layers as parameters, without the isolation valves, customers and breaks."""
    from qgis_layers import copied

    path = copied(town_file, tmp_path / "town.gpkg")
    names = ("pipes", "junctions", "reservoirs", "tanks", "pumps", "valves")
    return {name.upper(): f"{path}|layername={name}" for name in names}


@pytest.fixture
def store(request, project, tmp_path):
    """Puts a layer into PostGIS, SpatiaLite or a file with this suffix, and opens it in the project."""
    from qgis_layers import saved

    def store(layer, name, kind):
        if kind == "postgis":
            return project.addMapLayer(request.getfixturevalue("database").load(layer, name))
        if kind == "spatialite":
            return project.addMapLayer(saved(layer, tmp_path / "register.sqlite", name, "SpatiaLite"))
        return project.addMapLayer(saved(layer, tmp_path / f"{name}.{kind}"))

    return store


@pytest.fixture(params=["gpkg"])
def stored(request, store):
    from qgis_layers import small_network

    return {name: store(layer, name.lower(), request.param) for name, layer in small_network().items()}


@pytest.fixture
def no_work(qgis, monkeypatch):
    """Once it is called, a run has to be refused before it starts its work."""
    from mainstay.algorithms.shared.work import Work

    def started(*_):
        raise RuntimeError("the work has started")

    return lambda: monkeypatch.setattr(Work, "run", started)
