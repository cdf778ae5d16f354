"""Read an EPANET file into tables in our own schema. EPANET parses it, and the toolkit gives us the model."""

from __future__ import annotations

from collections.abc import Mapping
from pathlib import Path

import geopandas as gpd
import numpy as np
import pandas as pd
import pyproj

from ...catalogue.messages.epanet import NO_UNITS_LINE
from ...progress import Progress
from ..model import LINK_LAYERS
from ..operations import COLUMNS, number_text
from .drawing import geometries
from .mending import Mending
from .opened import open_model, option_word
from .tables import Reader
from .text import PROP, load

# Empty fields, ready for what an EPANET file cannot hold.
_TO_FILL = {
    "junctions": ("p_req_m", "p_min_m", "weight", "population"),
    "reservoirs": ("p_up",),
    "tanks": ("p_up",),
    "pipes": ("year", "break_rate", "repair_h", "p_up", "cap_lps"),
    "pumps": ("repair_h", "p_up", "cap_lps"),
    "valves": ("repair_h", "p_up", "cap_lps"),
}


_TEXT_FIELDS = {"id", "from_node", "to_node", "pattern", "curve", "type", "mixing", "status", "tag"}


def _finished(layer: str, table: pd.DataFrame, tags: Mapping[tuple[str, str], str]) -> pd.DataFrame:
    """Return the table with its tags and its empty fields added, and the rounding noise of unit conversion removed."""
    table = table.reset_index(drop=True)
    for column in table.select_dtypes(float):
        table[column] = np.array([float(number_text(value)) for value in table[column]], float)
    table = table.assign(**dict.fromkeys(_TO_FILL[layer], np.nan))
    if tags:
        element = "LINK" if layer in LINK_LAYERS else "NODE"
        table["tag"] = [tags.get((element, name)) for name in table["id"]]
    for column in _TEXT_FIELDS & set(table):
        table[column] = table[column].astype(object)  # an empty table's columns would count as numbers
    return table


def inp_frames(
    path: Path, crs: pyproj.CRS | str | int | None, encoding: str, progress: Progress, tolerant: bool = False
) -> dict[str, pd.DataFrame]:
    """Return the layers of an EPANET file and its operations table, ready for `from_frames`.

    The pipes' `attrs` have the "problems" and the "faults" of the rows that were left out, and "is_the_file".
    """
    inp = load(path, encoding, progress)
    mending = Mending(inp, path.name, progress, tolerant)
    with open_model(mending) as model:
        reader = Reader(model)
        tables = {**reader.nodes(), **reader.links()}
        props = {row[0] for section in ("RESERVOIRS", "PIPES") for row in inp.rows(section) if row[0].startswith(PROP)}
        tables = {layer: table[~table["id"].isin(props)] for layer, table in tables.items()}
        geometry, schematic = geometries(model, tables, progress)
        title = inp.original(" ".join(next(iter(inp.rows("TITLE")), [])))
        about = {"name": path.stem, "title": title, **({"layout": "schematic"} if schematic else {})}
        operations = reader.operations(about)
    if not option_word(inp, "UNIT"):
        progress.tell(NO_UNITS_LINE())
    tags = {(row[0].upper(), inp.original(row[1])): inp.original(row[2]) for row in inp.rows("TAGS") if len(row) > 2}
    frames = {"operations": pd.DataFrame(operations.rows(), columns=COLUMNS)}
    for layer, table in tables.items():
        series = gpd.GeoSeries(geometry[layer], crs=None if schematic else crs)
        frames[layer] = gpd.GeoDataFrame(_finished(layer, table, tags), geometry=series)
    frames["pipes"].attrs.update(problems=tuple(mending.problems), faults=mending.faults, is_the_file=True)
    return frames
