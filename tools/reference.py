"""Write what is generated from the code: the reference pages of the manual, the template for translators,
and the list of public names for type checkers.
"""

from __future__ import annotations

import ast
import os
from collections.abc import Iterable, Sequence
from html import escape
from pathlib import Path

import qgis_app
from qgis.core import QgsApplication, QgsProcessingAlgorithm, QgsProcessingParameterDefinition

from mainstay import algorithms, engine
from mainstay.engine.catalogue.analyses import ANALYSES
from mainstay.engine.catalogue.fields import DIFFERENCES, FIELDS, NUMBERS
from mainstay.engine.network.attributes.schemas import INPUTS, SERVICE_FIELDS, Input
from mainstay.engine.settings import SPECS

ROOT = Path(__file__).resolve().parents[1]
NOTICE = "`make docs` writes this page from the code."


def _table(headers: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    return (
        "\n".join(
            "| " + " | ".join(cell.replace("|", "\\|") for cell in row) + " |"
            for row in (headers, ["---"] * len(headers), *rows)
        )
        + "\n"
    )


def _names(names: Iterable[str]) -> str:
    return ", ".join(f"`{name}`" for name in names)


def _algorithms() -> list[QgsProcessingAlgorithm]:
    return [QgsApplication.processingRegistry().algorithmById(f"mainstay:{name}") for name in algorithms.IDS]


def _row(parameter: QgsProcessingParameterDefinition) -> tuple[str, str, str]:
    default = parameter.defaultValue()
    text = f"{parameter.description()}. {parameter.help()}"
    if parameter.type() == "enum":
        text += " " + "; ".join(f"{i}: {option}" for i, option in enumerate(parameter.options())) + "."
    if isinstance(default, list):
        default = ", ".join(f"{key}: {value}" for key, value in zip(default[::2], default[1::2]))
    shown = (
        f"{default:.10g}"
        if isinstance(default, float)
        else str(default).lower()
        if isinstance(default, bool)
        else str(default)
        if isinstance(default, (int, str))
        else ""
    )
    return f"`{parameter.name()}`", shown, text


def _algorithm_page() -> str:
    from mainstay.algorithms.shared.dialogs.catalogue import NETWORK_LAYERS

    network = ["INP", "CRS", *map(str.upper, NETWORK_LAYERS)]
    rows = {algorithm.name(): [_row(p) for p in algorithm.parameterDefinitions()] for algorithm in _algorithms()}
    common = [
        row
        for row in dict.fromkeys(row for own in rows.values() for row in own)
        if sum(row in own for own in rows.values()) > 1
    ]
    parts = [
        f"# Algorithms\n\n{NOTICE} An id is used as `mainstay:assess`. [Fields](fields.md) explains the result "
        "fields and the numbers returned.\n"
    ]
    for algorithm in _algorithms():
        own = [row for row in rows[algorithm.name()] if row not in common]
        shared = [row[0].strip("`") for row in rows[algorithm.name()] if row in common]
        takes = (
            ["the network", _names(name for name in shared if name not in network)]
            if set(network) <= set(shared)
            else [_names(shared)]
        )
        outputs = [
            output.name()
            for output in algorithm.outputDefinitions()
            if not algorithm.parameterDefinition(output.name()) or output.name() in network
        ]
        parts += [
            f"## {algorithm.displayName()} (`{algorithm.name()}`)\n",
            *(f"{text}\n" for text in algorithm.paragraphs()),
        ]
        parts += [_table(("Parameter", "Default", "Meaning"), own)] if own else []
        lists = (
            ("Common parameters", ", ".join(filter(None, takes))),
            ("Fields", _names(algorithm.fields)),
            ("Returns", _names(outputs)),
            ("In [Python](python.md)", f"`mainstay.engine.{algorithm.name()}`" if algorithm.name() in ANALYSES else ""),
        )
        parts.append("".join(f"- {label}: {names}.\n" for label, names in lists if names))
    parts += [
        f"## Common parameters\n\nThe network is {_names(network)}.\n",
        _table(("Parameter", "Default", "Meaning"), common),
    ]
    return "\n".join(parts)


def _input_table(fields: dict[str, Input]) -> str:
    rows = [(f"`{name}`", spec.meaning, _names(spec.others.split())) for name, spec in fields.items()]
    return _table(("Field", "Meaning", "Other names"), rows)


def _field_page() -> str:
    split = {
        "max": "largest",
        "known": "largest",
        "min": "smallest",
        "sum": "sum",
        "product": "product",
        "longest": "longest part's",
        "mean": "mean by length",
    }
    results = [
        (f"`{name}`", field.unit, f"{field.alias}. {field.meaning}", split[field.combine])
        for name, field in FIELDS.items()
        if name not in DIFFERENCES.values()
    ]
    parts = [
        f"# Fields\n\n{NOTICE}\n\n## Result fields\n\nThe last column is the value that a pipe takes if it was split "
        "into parts.\n",
        _table(("Field", "Unit", "Meaning", "If split"), results),
        f"`compare` writes after minus before as {_names(DIFFERENCES.values())}.\n\n## Numbers returned\n\nA number "
        "that does not apply is NULL.\n",
        _table(("Name", "Meaning"), [(f"`{name}`", text) for name, text in NUMBERS.items()]),
        "## Input fields\n\nCase, spaces and marks do not matter. The other names are read in the units of their "
        "[schema](input-data.md), unless they end in a unit, as `diameter_in` does.\n",
        "### Every layer\n\nThese tell [what is in service](input-data.md#what-is-in-service).\n",
        _input_table({name: INPUTS["junctions"][name] for name in SERVICE_FIELDS}),
    ]
    for layer, fields in INPUTS.items():
        own = {name: spec for name, spec in fields.items() if name not in SERVICE_FIELDS}
        status = fields["status"]
        if status != INPUTS["junctions"]["status"]:
            others = [
                name for name in status.others.split() if name not in INPUTS["junctions"]["status"].others.split()
            ]
            own["status"] = status._replace(others=" ".join(others))
        parts += [f"### {layer.replace('_', ' ').capitalize()}\n", _input_table(own)]
    return "\n".join(parts)


def _translation_template() -> str:
    texts = {text for field in FIELDS.values() for text in (field.alias, field.meaning, field.null)} | {
        option for spec in SPECS.values() for option in spec.options
    }
    for algorithm in _algorithms():
        texts.update(
            [algorithm.displayName(), algorithm.group(), *algorithm.paragraphs()],
            (output.description() for output in algorithm.outputDefinitions()),
        )
        for parameter in algorithm.parameterDefinitions():
            texts.update(
                (parameter.description(), parameter.help()),
                parameter.options()
                if parameter.type() == "enum"
                else parameter.headers()
                if parameter.type() == "matrix"
                else (),
            )
    texts.update(path.stem.replace("_", " ").capitalize() for path in (ROOT / "resources" / "models").iterdir())
    for path in (path for folder in ("algorithms", "plugin") for path in (ROOT / folder).rglob("*.py")):
        calls = (
            node
            for node in ast.walk(ast.parse(path.read_text(encoding="utf-8")))
            if isinstance(node, ast.Call) and getattr(node.func, "id", "") == "tr"
        )
        texts.update(call.args[0].value for call in calls if isinstance(call.args[0], ast.Constant))
    messages = "".join(
        f'<message><source>{escape(text, False)}</source><translation type="unfinished"/></message>\n'
        for text in sorted(texts)
    )
    return (
        '<?xml version="1.0" encoding="utf-8"?>\n<TS '
        f'version="2.1"><context><name>Mainstay</name>\n{messages}</context></TS>\n'
    )


def _typed_names() -> str:
    homes = sorted((getattr(engine, name).__module__.removeprefix(engine.__name__), name) for name in engine.__all__)
    imports = "".join(f"from {module} import {name} as {name}\n" for module, name in homes)
    return f'"""The public names, for editors and type checkers alone. `make docs` writes this file."""\n\n{imports}'


def pages() -> dict[Path, str]:
    qgis_app.start()
    return {
        ROOT / "docs/algorithms.md": _algorithm_page(),
        ROOT / "docs/fields.md": _field_page(),
        ROOT / "resources/i18n/mainstay.ts": _translation_template(),
        ROOT / "engine/typed_names.py": _typed_names(),
    }


if __name__ == "__main__":
    for path, text in pages().items():
        path.write_text(text, encoding="utf-8")
    os._exit(0)  # QGIS can crash while Python takes its objects down
