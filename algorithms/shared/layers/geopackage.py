"""Write several layers as one GeoPackage."""

from __future__ import annotations

import os
import tempfile
from collections.abc import Callable, Mapping
from pathlib import Path

from qgis.core import QgsProcessingContext, QgsVectorFileWriter

from ....engine.errors import InputError
from .new_layer import NewLayer


def write_geopackage(
    path: Path, layers: Mapping[str, NewLayer], context: QgsProcessingContext, check: Callable[[], None]
) -> None:
    """The file appears whole or not at all."""
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        with tempfile.TemporaryDirectory(dir=path.parent) as folder:
            draft = str(Path(folder, "draft.gpkg"))
            for index, (name, layer) in enumerate(layers.items()):
                options = QgsVectorFileWriter.SaveVectorOptions()
                options.driverName = "GPKG"
                options.layerName = name
                options.fileEncoding = "UTF-8"
                if index:
                    options.actionOnExistingFile = QgsVectorFileWriter.ActionOnExistingFile.CreateOrOverwriteLayer
                writer = QgsVectorFileWriter.create(
                    draft, layer.schema(), layer.wkb_type, layer.crs, context.transformContext(), options
                )
                try:
                    if writer.hasError() != QgsVectorFileWriter.WriterError.NoError:
                        raise InputError(f"'{path}' cannot be written: {writer.errorMessage()}")
                    layer.write_to(writer, check, str(path))
                finally:
                    del writer
            os.replace(draft, path)
        for leftover in ("-wal", "-shm"):
            Path(f"{path}{leftover}").unlink(missing_ok=True)
    except OSError as error:
        raise InputError(
            f"'{path}' cannot be written: {error.strerror}. If it is open in QGIS, remove its layers first."
        ) from None
