"""Write what is generated from the code: the reference pages of the manual, the template for translators,
and the list of public names for type checkers.
"""

from __future__ import annotations

import ast
import os
from collections import Counter
from collections.abc import Iterable, Sequence
from functools import cache
from html import escape
from itertools import chain
from pathlib import Path

import qgis_app
from qgis.core import (
    QgsApplication,
    QgsProcessingAlgorithm,
    QgsProcessingModelAlgorithm,
    QgsProcessingParameterDefinition,
)

from mainstay import algorithms, engine
from mainstay.algorithms.shared.base import GROUPS
from mainstay.algorithms.shared.dialogs.topics import TOPICS, advanced_by_topic, is_advanced
from mainstay.engine.catalogue.analyses import ANALYSES
from mainstay.engine.catalogue.display import short_name
from mainstay.engine.catalogue.fields import DIFFERENCES, FIELDS
from mainstay.engine.catalogue.kinds import CHOICES
from mainstay.engine.catalogue.messages import TEXTS
from mainstay.engine.catalogue.presets import ASSUMPTIONS
from mainstay.engine.catalogue.returned_numbers import NUMBERS
from mainstay.engine.catalogue.scales import (
    AREA_WORDS,
    CLOSE_WORDS,
    CLOSED_WORDS,
    FIRE_WORDS,
    OPEN_WORDS,
    OUT_WORDS,
    PLANT,
    SHUT_STATES,
    SOURCE_WORDS,
    UNSUPPLIED_WORDS,
)
from mainstay.engine.network.attributes.schemas import (
    INPUTS,
    OF_PROPOSALS,
    OF_SURROUNDINGS,
    PRESSURE_ZONE,
    PROPOSAL_TEXTS,
    SERVICE_FIELDS,
    Input,
)
from mainstay.engine.report.headline import words_of_tiles
from mainstay.engine.settings import SPECS
from mainstay.plugin import events
from mainstay.plugin.models import GROUP, MODELS, title_of
from mainstay.plugin.panel import fire_page, plan_page
from mainstay.plugin.panel.network_page import LAYER_BOXES, MAIN_SETTINGS, MORE_SETTINGS
from mainstay.plugin.panel.results_page import BUTTON_NAMES
from mainstay.plugin.panel.setting_boxes import label_and_unit

ROOT = Path(__file__).resolve().parents[1]
NOTICE = "*This page is generated from the code by `make docs`.*\n"
COMMON_FROM = 3  # an advanced parameter of this many algorithms is explained once, in the index
Row = tuple[str, str, str, str]  # a parameter's label, id, default and meaning
# For each written page of the manual and its title: the algorithms and models that it explains
GUIDES = {
    ("tutorial.md", "Tutorial"): "example",
    ("questions/minutes-without-water.md", "How long are customers without water?"): "assess causes",
    ("questions/risk.md", "Which pipes carry the most risk?"): "criticality",
    ("questions/shut-off.md", "What happens when a pipe is shut off?"): "shut_off segments",
    ("questions/delivery.md", "How much water arrives, and is it good?"): "simulate repair_tradeoff",
    ("questions/supply-reliability.md", "How reliable is supply at peak demand?"): "supply_reliability",
    ("questions/connection.md", "Is each junction connected to a source?"): "reachability cut_sets decompose",
    ("questions/capacity.md", "Can the pipes carry the demand?"): "sufficient_supply",
    ("questions/random-demand.md", "Does the network cope with random demand?"): "overall_reliability",
    ("questions/break-rates.md", "How often does each pipe break?"): "failure_rates",
    ("questions/renewal.md", "Which pipes should we renew, and when?"): "renewal_plan layers_to_renewal_plan",
    ("how-to/job-sheets.md", "Hand the jobs to a contractor"): "job_sheets",
    ("questions/budget.md", "How much should we spend on renewal?"): "budget_outlook",
    ("questions/valves.md", "Where do new valves help most?"): "valve_plan",
    ("how-to/calibrate.md", "Compare the minutes with your own records"): "calibrate",
    ("how-to/own-layers.md", "Assess your own layers"): "check prepare",
    ("how-to/epanet-model.md", "Work with an EPANET model"): "import_inp export_inp",
    ("how-to/model-and-register.md", "Use a model and a register together"): "match_model",
    ("how-to/compare.md", "Compare before and after a change"): "compare before_and_after",
    ("how-to/print-maps.md", "Print maps"): "map_sheets surface",
}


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


def _default(parameter: QgsProcessingParameterDefinition) -> str:
    value = parameter.defaultValue()
    if parameter.type() == "enum" and isinstance(value, int):
        return f"{value} ({parameter.options()[value]})"
    if parameter.type() == "enum" and isinstance(value, list):
        return ", ".join(map(str, value))
    if isinstance(value, list):
        return ", ".join(f"{key}: {cell}" for key, cell in zip(value[::2], value[1::2]))
    if isinstance(value, bool):
        return str(value).lower()
    if isinstance(value, float):
        return f"{value:.10g}"
    return str(value) if isinstance(value, (int, str)) else ""


def _row(parameter: QgsProcessingParameterDefinition) -> Row:
    text = parameter.help()
    if parameter.type() == "enum":
        text += " The choices are " + ", ".join(f"{i} ({option})" for i, option in enumerate(parameter.options())) + "."
    return parameter.description(), f"`{parameter.name()}`", _default(parameter), text


def _parameter_table(parameters: Iterable[QgsProcessingParameterDefinition]) -> str:
    return _table(("Label", "Id", "Default", "Meaning"), map(_row, parameters))


def _output_table(parameters: Iterable[QgsProcessingParameterDefinition]) -> str:
    rows = [(parameter.description(), f"`{parameter.name()}`", parameter.help()) for parameter in parameters]
    return _table(("Label", "Id", "Meaning"), rows)


def _inputs(algorithm: QgsProcessingAlgorithm) -> list[QgsProcessingParameterDefinition]:
    return [parameter for parameter in algorithm.parameterDefinitions() if not parameter.isDestination()]


@cache
def _common_parameters() -> dict[Row, QgsProcessingParameterDefinition]:
    """Return the advanced parameters that are the same in several algorithms, by their rows."""
    advanced = [parameter for algorithm in _algorithms() for parameter in _inputs(algorithm) if is_advanced(parameter)]
    uses = Counter(map(_row, advanced))
    return {_row(parameter): parameter for parameter in advanced if uses[_row(parameter)] >= COMMON_FROM}


def _advanced_section(algorithm: QgsProcessingAlgorithm) -> list[str]:
    own = [parameter for parameter in _inputs(algorithm) if _row(parameter) not in _common_parameters()]
    common = [parameter for parameter in _inputs(algorithm) if _row(parameter) in _common_parameters()]
    explained = list(chain.from_iterable(advanced_by_topic(own).values()))
    parts = [_parameter_table(explained)] if explained else []
    lines = []
    for topic, members in advanced_by_topic(common).items():
        anchor = topic.lower().replace(" ", "-")
        labels = "; ".join(parameter.description() for parameter in members)
        lines.append(f"- [{topic}](../algorithms.md#{anchor}): {labels}.\n")
    if lines:
        parts += ["These parameters are common to several algorithms. The links explain them.\n", "".join(lines)]
    return ["## Advanced parameters\n", *parts] if parts else []


def _parameter_sections(algorithm: QgsProcessingAlgorithm) -> list[str]:
    inputs = _parameter_table(parameter for parameter in _inputs(algorithm) if not is_advanced(parameter))
    outputs = _output_table(algorithm.destinationParameterDefinitions())
    return ["## Inputs\n", inputs, *_advanced_section(algorithm), "## Outputs\n", outputs]


def _guide_link(name: str) -> list[str]:
    guides = [page for page, names in GUIDES.items() if name in names.split()]
    return [f"Read more: [{title}](../{page})\n" for page, title in guides]


def _algorithm_page(algorithm: QgsProcessingAlgorithm) -> str:
    name = algorithm.name()
    parts = [f"# {algorithm.displayName()}\n", *(f"{text}\n" for text in algorithm.paragraphs()), *_guide_link(name)]
    parts += _parameter_sections(algorithm)
    fields = [(FIELDS[key].alias, f"`{key}`", FIELDS[key].unit, FIELDS[key].meaning) for key in algorithm.fields]
    if fields:
        parts += ["## Result fields\n", _table(("Result", "Field", "Unit", "Meaning"), fields)]
    destinations = {parameter.name() for parameter in algorithm.destinationParameterDefinitions()}
    returned = [output for output in algorithm.outputDefinitions() if output.name() not in destinations]
    if returned:
        rows = [(f"`{output.name()}`", output.description()) for output in returned]
        parts += ["## Also returned\n", "Models and scripts can use these.\n", _table(("Id", "Meaning"), rows)]
    in_python = f" In [Python](../python.md), the function is `mainstay.engine.{name}`." if name in ANALYSES else ""
    parts += ["## In a script\n", f"The algorithm's id is `{algorithm.id()}`.{in_python}\n", NOTICE]
    return "\n".join(parts)


def _models() -> dict[str, QgsProcessingModelAlgorithm]:
    """Return the shipped models by the names of their files."""
    return {path.stem: QgsApplication.processingRegistry().algorithmById(f"mainstay:{path.stem}") for path in MODELS}


def _model_paragraphs(model: QgsProcessingModelAlgorithm) -> list[str]:
    return model.helpContent()["ALG_DESC"].splitlines()


def _model_page(name: str, model: QgsProcessingModelAlgorithm) -> str:
    steps = {step.algorithm().name(): step.algorithm().displayName() for step in model.childAlgorithms().values()}
    links = " and ".join(f"[{title}]({step}.md)" for step, title in sorted(steps.items()))
    parts = [f"# {model.displayName()}\n", *(f"{text}\n" for text in _model_paragraphs(model))]
    parts.append(
        f"This model is in the toolbox, and in the menu **Plugins > Mainstay > Models**. It runs {links}. Its id is "
        f"`mainstay:{name}`.\n"
    )
    return "\n".join([*parts, *_guide_link(name), *_parameter_sections(model), NOTICE])


def _index_page() -> str:
    parts = [
        "# Algorithms\n\nThese algorithms are under **Mainstay** in the Processing Toolbox. The **Help** button of "
        "each dialog opens its page. A script names an algorithm by its id, as in `mainstay:assess`.\n"
    ]
    for group in GROUPS.values():
        rows = [
            (f"[{member.displayName()}](algorithms/{member.name()}.md)", f"`{member.name()}`", member.paragraphs()[0])
            for member in _algorithms()
            if member.group() == group
        ]
        parts += [f"## {group}\n", _table(("Algorithm", "Id", "What it does"), rows)]
    models = [
        (f"[{model.displayName()}](algorithms/{name}.md)", _model_paragraphs(model)[0])
        for name, model in _models().items()
    ]
    parts += ["## Models\n", _table(("Model", "What it does"), models)]
    parts.append("## Common parameters\n\nSeveral dialogs have these among their advanced parameters.\n")
    for topic, members in advanced_by_topic(_common_parameters().values()).items():
        parts += [f"### {topic}\n", _parameter_table(members)]
    return "\n".join([*parts, NOTICE])


def _input_table(fields: dict[str, Input]) -> str:
    rows = [(f"`{name}`", f"{spec.meaning}.", _names(spec.others.split())) for name, spec in fields.items()]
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
        (f"`{name}`", field.unit, f"**{field.alias}.** {field.meaning}", split[field.combine])
        for name, field in FIELDS.items()
        if name not in DIFFERENCES.values()
    ]
    parts = [
        "# Fields\n\nThis page lists the fields that Mainstay writes, the numbers that it returns, and the fields that "
        "it reads.\n\n## Result fields\n\nMainstay splits a pipe where a valve or another pipe meets it. The last "
        "column says how the values of its parts are combined into one.\n",
        _table(("Field", "Unit", "Meaning", "If split"), results),
        "[Compare two results](algorithms/compare.md) writes the value after a change, minus the value before it, into "
        f"these fields: {_names(DIFFERENCES.values())}.\n",
        "## Numbers returned\n\nModels and scripts can use these numbers. A number that does not apply is NULL.\n",
        _table(("Name", "Meaning"), [(f"`{name}`", text) for name, text in NUMBERS.items()]),
        "## Input fields\n\nIn a field's name, upper and lower case, spaces and punctuation do not matter. "
        "Mainstay also recognises the names that other tools use. It reads those fields in "
        "[that tool's units](input-data.md), unless the name ends in a unit, as `diameter_in` does.\n",
        "### Every layer\n\nThese fields tell Mainstay [what is in service](input-data.md#what-is-in-service).\n",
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
        own |= PRESSURE_ZONE if layer == "pipes" else {}
        parts += [f"### {layer.replace('_', ' ').capitalize()}\n", _input_table(own)]
    parts += ["### Surroundings\n", _input_table(OF_SURROUNDINGS)]
    parts += ["### Proposals\n", _input_table({**PROPOSAL_TEXTS, **OF_PROPOSALS})]
    return "\n".join([*parts, NOTICE])


def _to_translate(text: str, has_plural: bool) -> str:
    source = f"<source>{escape(text, False)}</source>"
    if has_plural:
        forms = '<translation type="unfinished"><numerusform/></translation>'
        return f'<message numerus="yes">{source}{forms}</message>\n'
    return f'<message>{source}<translation type="unfinished"/></message>\n'


def _words_from_tables() -> set[str]:
    """Return the words of the panel and the maps that reach `tr` from a table. Reading its calls cannot find them."""
    of_pages = (*plan_page.SETTINGS, *fire_page.SETTINGS, *events.SETTINGS, "target_minutes")
    return {
        *(CLOSE_WORDS, CLOSED_WORDS, SOURCE_WORDS, UNSUPPLIED_WORDS, OPEN_WORDS, AREA_WORDS, FIRE_WORDS, OUT_WORDS),
        *(words for words, _ in SHUT_STATES.values()),
        *(mark.label for mark in PLANT.values()),
        *map(short_name, FIELDS),
        *BUTTON_NAMES.values(),
        *words_of_tiles(),
        *chain.from_iterable(CHOICES.values()),
        *(text for label, hint, _ in LAYER_BOXES.values() for text in (label, hint)),
        *(label_and_unit(name)[0] for name in (*MAIN_SETTINGS, *MORE_SETTINGS, *ASSUMPTIONS, *of_pages)),
    }


def _translation_template() -> str:
    texts = {text for field in FIELDS.values() for text in (field.alias, field.meaning, field.null)} | {
        option for spec in SPECS.values() for option in spec.options
    }
    texts.update(TOPICS, _words_from_tables())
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
    texts.update(map(title_of, MODELS), [GROUP])
    for path in (path for folder in ("algorithms", "plugin") for path in (ROOT / folder).rglob("*.py")):
        calls = (
            node
            for node in ast.walk(ast.parse(path.read_text(encoding="utf-8")))
            if isinstance(node, ast.Call) and getattr(node.func, "id", "") == "tr"
        )
        texts.update(call.args[0].value for call in calls if isinstance(call.args[0], ast.Constant))
    texts.update(text.source for text in TEXTS.values())
    plurals = {text.source for text in TEXTS.values() if text.has_plural}
    messages = "".join(_to_translate(text, text in plurals) for text in sorted(texts))
    return (
        '<?xml version="1.0" encoding="utf-8"?>\n<TS '
        f'version="2.1"><context><name>Mainstay</name>\n{messages}</context></TS>\n'
    )


def _typed_names() -> str:
    homes = sorted((getattr(engine, name).__module__.removeprefix(engine.__name__), name) for name in engine.__all__)
    imports = "".join(f"from {module} import {name} as {name}\n" for module, name in homes)
    return f'"""The public names, for editors and type checkers alone. `make docs` writes this file."""\n\n{imports}'


def pages() -> dict[Path, str]:
    """Return the text of each generated file."""
    qgis_app.start()
    return {
        ROOT / "docs/algorithms.md": _index_page(),
        **{ROOT / f"docs/algorithms/{found.name()}.md": _algorithm_page(found) for found in _algorithms()},
        **{ROOT / f"docs/algorithms/{name}.md": _model_page(name, model) for name, model in _models().items()},
        ROOT / "docs/fields.md": _field_page(),
        ROOT / "resources/i18n/mainstay.ts": _translation_template(),
        ROOT / "engine/typed_names.py": _typed_names(),
    }


if __name__ == "__main__":
    for path, text in pages().items():
        path.parent.mkdir(exist_ok=True)
        path.write_text(text, encoding="utf-8")
    os._exit(0)  # QGIS can crash while Python takes its objects down
