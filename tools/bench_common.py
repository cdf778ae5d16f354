"""Helpers that the benchmark rows share."""

from __future__ import annotations

import json
import multiprocessing
import os
import sys
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any

import geopandas as gpd
import numpy as np
from osgeo import ogr

import mainstay.engine.analyses  # noqa: F401  (loaded before any clock starts)
from mainstay import engine

ROOT = Path(__file__).resolve().parents[1]
DATA = ROOT.parent / "shared" / "data"
SCRATCH = "MAINSTAY_BENCH_SCRATCH"  # the environment variable that names a folder which lasts for one run of all rows
sys.path.insert(0, str(ROOT / "tests" / "support"))


def timed(task: Callable[[], Any]) -> tuple[Any, float]:
    started = time.perf_counter()
    return task(), time.perf_counter() - started


def peak() -> str:
    """Return the most memory that this process and each of its workers have held, added up."""
    pids = [os.getpid(), *(child.pid for child in multiprocessing.active_children())]
    statuses = (Path(f"/proc/{pid}/status").read_text() for pid in pids)
    kilobytes = sum(int(status.partition("VmHWM:")[2].split()[0]) for status in statuses)
    return f"{kilobytes / 1024:,.0f} MB"


def path_of(name: str) -> Path:
    if name == "ky4":  # the shared data have only its layers
        import wntr

        return Path(wntr.__file__).parent / "library/networks/ky4.inp"
    (path,) = DATA.glob(f"*/{name}.inp")
    return path


def wntr_sample(name: str, count: int, quality: str = "NONE") -> tuple[Any, list[Any]]:
    """Return a WNTR model that is pressure-driven like ours, and a seeded sample of the pipes that it can close."""
    import wntr

    model = wntr.network.WaterNetworkModel(str(path_of(name)))
    model.options.quality.parameter = quality
    model.options.hydraulic.demand_model = "PDD"
    model.options.hydraulic.required_pressure = 28.12
    pipes = [pipe for _, pipe in model.pipes() if not pipe.check_valve]
    return model, [pipes[index] for index in np.random.default_rng(1).choice(len(pipes), count)]


def qwat_layer(name: str) -> gpd.GeoDataFrame:
    file = ogr.Open(str(DATA / "gis/qwat.gpkg"))
    table = file.GetLayer(name)
    features = [feature.ExportToJson(as_object=True) for feature in table]
    return gpd.GeoDataFrame.from_features(features, table.GetSpatialRef().ExportToWkt())


def qwat() -> dict[str, gpd.GeoDataFrame]:
    sources = qwat_layer("installations").query("kind in ('source', 'tank')")
    names = {"pipes": "pipes", "isolation_valves": "valves", "customers": "subscribers"}
    return {"reservoirs": sources, **{ours: qwat_layer(theirs) for ours, theirs in names.items()}}


def read(name: str) -> engine.Network:
    return engine.read_inp(path_of(name))


def kitchener_with(layer: str) -> engine.Network:
    """Return the Kitchener zone with its valves, and with its "customers" or its "hydrants"."""
    features = json.loads((DATA / f"gis/kitchener-zone-{layer}.geojson").read_text(encoding="utf-8"))
    points = gpd.GeoDataFrame.from_features(features, 26917)
    return engine.read_inp(path_of("KitchenerZone"), crs=26917, model_valves=1, **{layer: points})
