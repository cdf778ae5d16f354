"""The dialogs are short, and their texts can be read without the manual."""

import re

import pytest
from qgis.core import QgsApplication

from mainstay import algorithms
from mainstay.algorithms.shared.dialogs.choice import LAYERS
from mainstay.algorithms.shared.dialogs.topics import TOPICS, advanced_by_topic, is_advanced
from mainstay.engine.catalogue.fields import FIELDS
from mainstay.engine.catalogue.returned_numbers import NUMBERS
from mainstay.plugin.models import MODELS

NAMES = [*algorithms.IDS, *(path.stem for path in MODELS)]
IN_FULL = {
    "FDV": "fraction of delivered volume",
    "FDD": "fraction of delivered demand",
    "FDQ": "fraction of delivered quality",
    "NSR": "nodal supply reliability",
    "HPI": "hydraulic performance",
    "HRI": "hydraulic reliability",
    "ORI": "overall reliability",
}


def registered(name):
    return QgsApplication.processingRegistry().algorithmById(f"mainstay:{name}")


@pytest.fixture(params=NAMES)
def dialog(qgis, request):
    """An algorithm or a model."""
    return registered(request.param)


def inputs_of(algorithm):
    return [parameter for parameter in algorithm.parameterDefinitions() if not parameter.isDestination()]


def labels_in(algorithm):
    return [re.sub(r" \(.*\)$", "", parameter.description()) for parameter in algorithm.parameterDefinitions()]


def texts_of(algorithm):
    yield algorithm.shortHelpString()
    yield from (output.description() for output in algorithm.outputDefinitions())
    for parameter in algorithm.parameterDefinitions():
        yield from (parameter.description(), parameter.help())
        yield from parameter.options() if parameter.type() == "enum" else ()


def test_no_dialog_has_more_than_15_inputs_before_advanced(dialog):
    assert len([parameter for parameter in inputs_of(dialog) if not is_advanced(parameter)]) <= 15


def test_what_a_first_assessment_needs_is_not_under_advanced(qgis):
    main = {parameter.name() for parameter in inputs_of(registered("assess")) if not is_advanced(parameter)}
    assert main >= {"INP", "CRS", "PRESET", "ASSUMPTIONS", *set(LAYERS) - {"OPERATIONS", "MATCHES", "HYDRANTS"}}


def test_the_advanced_parameters_follow_the_main_ones_and_the_technical_ones_are_last(qgis):
    inputs = inputs_of(registered("assess"))
    flags = [is_advanced(parameter) for parameter in inputs]
    assert flags == sorted(flags)
    last = [parameter.name() for parameter in inputs[-6:]]
    assert last == ["SEED", "WORKERS", "CACHE", "CACHE_MB", "CHECKPOINT", "SCHEDULER"]


def test_each_advanced_parameter_has_one_topic_and_each_topic_names_real_parameters(qgis):
    every = [parameter for name in algorithms.IDS for parameter in inputs_of(registered(name))]
    listed = re.findall(r"[A-Z_]+", " ".join(TOPICS.values()))
    assert [parameter.name() for parameter in advanced_by_topic(every).get("", [])] == []
    assert len(listed) == len(set(listed)) and set(listed) <= {parameter.name() for parameter in every}


def test_no_two_labels_are_the_same_once_a_message_has_dropped_their_units(dialog):
    labels = labels_in(dialog)
    assert len(labels) == len(set(labels))


def test_no_text_has_a_bare_id_or_an_equation_number(dialog):
    ids = {*NUMBERS, *(parameter.name() for name in algorithms.IDS for parameter in inputs_of(registered(name)))}
    for text in texts_of(dialog):
        assert not set(re.findall(r"\b[A-Z][A-Z_\d]+\b", text)) & ids - {*IN_FULL, "CRS"}, text
        assert not re.search(r"\beqs?\. ?\d", text), text
    assert all(parameter.help() for parameter in dialog.parameterDefinitions())


@pytest.mark.parametrize("name", algorithms.IDS)
def test_a_quoted_label_is_in_the_same_dialog_or_is_an_algorithms_title(qgis, name):
    titles = {registered(other).displayName() for other in algorithms.IDS}
    quoted = {label for text in texts_of(registered(name)) for label in re.findall("“(.*?)”", text)}
    assert quoted <= {*labels_in(registered(name)), *titles, "Select these pipes"}


@pytest.mark.parametrize("name", sorted(set(algorithms.IDS) - {"map_sheets"}))
def test_the_help_pane_and_each_tooltip_spell_an_abbreviation_out_where_they_first_use_it(qgis, name):
    algorithm = registered(name)
    for text in (algorithm.shortHelpString(), *(parameter.help() for parameter in algorithm.parameterDefinitions())):
        for short, full in IN_FULL.items():
            before, found, _ = text.partition(short)
            assert not found or before.lower().endswith(f"{full} ("), text


def test_the_help_pane_names_a_result_before_its_field(qgis):
    assert "<b>Risk</b> (<code>risk_m3y</code>, m³ a year)" in registered("assess").shortHelpString()


def test_no_two_fields_have_the_same_alias():
    assert len({field.alias for field in FIELDS.values()}) == len(FIELDS)
