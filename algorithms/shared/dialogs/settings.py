"""The engine's settings as Processing parameters, and back."""

from __future__ import annotations

from collections.abc import Mapping
from pathlib import Path
from typing import Any

from qgis.core import (
    QgsApplication,
    QgsProcessingAlgorithm,
    QgsProcessingContext,
    QgsProcessingParameterBoolean,
    QgsProcessingParameterDefinition,
    QgsProcessingParameterEnum,
    QgsProcessingParameterFile,
    QgsProcessingParameterMatrix,
    QgsProcessingParameterNumber,
    QgsProcessingParameterString,
)

from ....engine.assumptions.resolving import with_assumptions
from ....engine.catalogue.presets import ASSUMPTIONS, COSTS
from ....engine.catalogue.settings.days import OF_THE_PAPER, Failures
from ....engine.catalogue.settings.values import Spec
from ....engine.report.labels import SETTING_LABELS
from ....engine.settings import DEFAULTS, SPECS, Settings
from ..compat import plain, tr
from .tables import as_cells, as_setting

CSV_FILES = "CSV files (*.csv *.CSV);;All files (*)"


def parameter_for(spec: Spec, default: Any) -> tuple[type[QgsProcessingParameterDefinition], dict[str, Any]]:
    """The class of a setting's parameter, and the options of its constructor."""
    if spec.kind == "flag":
        return QgsProcessingParameterBoolean, {"defaultValue": default}
    if spec.kind == "choice":
        return QgsProcessingParameterEnum, {
            "options": [tr(option) for option in spec.options],
            "defaultValue": int(default or 0),
        }
    if spec.kind == "several":
        options = [tr(option) for option in spec.options]
        chosen = {"allowMultiple": True, "defaultValue": list(range(len(options))), "optional": True}
        return QgsProcessingParameterEnum, {"options": options, **chosen}
    if spec.kind == "table":
        return QgsProcessingParameterMatrix, {"headers": [tr(header) for header in spec.options], "optional": True}
    if spec.headers:
        headers = [tr(header) for header in spec.headers]
        return QgsProcessingParameterMatrix, {"headers": headers, "defaultValue": as_cells(default), "optional": True}
    if spec.kind == "text":
        return QgsProcessingParameterString, {"defaultValue": default or None, "optional": True}
    if spec.kind == "folder":
        return QgsProcessingParameterFile, {"behavior": QgsProcessingParameterFile.Behavior.Folder, "optional": True}
    if spec.kind == "file":
        return QgsProcessingParameterFile, {"fileFilter": CSV_FILES, "optional": True}
    kinds = QgsProcessingParameterNumber.Type
    return QgsProcessingParameterNumber, {
        "type": kinds.Integer if spec.kind == "integer" else kinds.Double,
        "defaultValue": default,
        "optional": default is None,
        "minValue": spec.low,
        "maxValue": min(spec.high, 1e15),
    }


def labels_of(algorithm: QgsProcessingAlgorithm) -> dict[str, str]:
    """Return the label of each parameter by its id, as the algorithm's dialog shows it."""
    return {**SETTING_LABELS, **{each.name(): each.description() for each in algorithm.parameterDefinitions()}}


def _is_empty(value: object) -> bool:
    return plain(value) in (None, "")


def read_settings(
    algorithm: QgsProcessingAlgorithm, parameters: Mapping[str, Any], context: QgsProcessingContext
) -> Settings:
    """Return the settings that the parameters give. The file or the preset gives the assumptions that they leave out.

    Numbers are read as text, because QGIS would silently turn one that it cannot parse into the default.
    """
    values: dict[str, Any] = {}
    for name, spec in SPECS.items():
        if algorithm.parameterDefinition(name.upper()) is None:
            continue
        text = algorithm.parameterAsString(parameters, name.upper(), context).strip()
        given = parameters.get(name.upper())
        if name in ASSUMPTIONS and (name.upper() not in parameters or _is_empty(given)):
            is_cleared = plain(given) == "" if name in COSTS else name.upper() in parameters
            if is_cleared and DEFAULTS[name] in (None, ""):
                values[name] = DEFAULTS[name]  # an input that was cleared overrides the preset too
        elif spec.headers:
            if prices := as_setting(name.upper(), given if isinstance(given, (list, tuple)) else text):
                values[name] = prices
        elif (spec.is_list or spec.kind == "table") and isinstance(given, (list, tuple)):
            values[name] = [member if isinstance(member, (list, tuple)) else plain(member) for member in given]
        elif spec.kind == "several":
            values[name] = DEFAULTS[name] if plain(given) is None else text
        elif spec.kind in ("flag", "text", "folder", "file", "table"):
            values[name] = text or DEFAULTS[name]
        elif text:
            try:
                values[name] = float(text)
            except ValueError:
                values[name] = text
    # A script that sets one of the paper's parameters and leaves FAILURES out means the paper's model.
    named = {name.lower() for name, value in parameters.items() if value is not None}
    if "failures" in values and "failures" not in named and named & set(OF_THE_PAPER):
        values["failures"] = Failures.PAPER
    for name, folder in (("checkpoint", "checkpoints"), ("cache", "cache")):
        if values.get(name) == "":
            values[name] = str(Path(QgsApplication.qgisSettingsDirPath(), "mainstay", folder))
    return with_assumptions(Settings(**values))
