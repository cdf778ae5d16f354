"""Pass coordinate reference systems from QGIS to the engine."""

from __future__ import annotations

from qgis.core import QgsCoordinateReferenceSystem


def known(crs: QgsCoordinateReferenceSystem) -> QgsCoordinateReferenceSystem:
    """Return the CRS, or an invalid one if it is unknown. A GeoPackage stores "no CRS" as one called Undefined."""
    undefined = crs.toWkt().partition('"')[2].lower().startswith("undefined")
    return crs if crs.isValid() and not undefined else QgsCoordinateReferenceSystem()


def crs_text(crs: QgsCoordinateReferenceSystem) -> str | None:
    return crs.toWkt(QgsCoordinateReferenceSystem.WktVariant.WKT_PREFERRED) if known(crs).isValid() else None
