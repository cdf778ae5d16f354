"""A utility's register: kinds of pipe and valve, coded values, and the pipe that serves a customer."""

import numpy as np
import pytest
from networks import by_id, layer, line, point, said

from mainstay.engine import (
    InputError,
    Settings,
    budget_outlook,
    check,
    criticality,
    from_frames,
    prepare,
    renewal_plan,
    segments,
    shut_off,
    valve_plan,
)
from mainstay.engine.catalogue.kinds import CHOICES
from mainstay.engine.network.attributes.words import in_full, meaning
from mainstay.engine.report.assumptions import premises
from mainstay.engine.report.summary import summary

MAIN = (line((0, 0), (300, 0)), {"id": "main"})
GATE = (point(10, 0), {"id": "gate", "type": "Gate"})
OF_A_ALONE = 86.4  # m³ in a day. Pipe a is a third of the loop, which draws 3 l/s


def street(*more_pipes, valves=(GATE,), homes=None):
    """A main from a source, with ten homes along it."""
    homes = homes or [point(30 + 28 * number, 8) for number in range(10)]
    return {
        "pipes": layer(MAIN, *more_pipes).assign(diam_mm=150),
        "reservoirs": layer(point(0, 0)),
        "isolation_valves": layer(*valves),
        "customers": layer(*homes),
    }


def off(layers, x, y=0, **settings):
    numbers = shut_off(layers, point=(x, y), **settings).numbers
    return numbers["CUSTOMERS_INSIDE"] + numbers["CUSTOMERS_DOWNSTREAM"]


@pytest.mark.parametrize(
    ("vocabulary", "kind", "values"),
    [
        ("pipe_kind", "service", "Branchement privé|HAUSANSCHLUSSLEITUNG|Acometida|Ramal predial|SVC|Fire Service"),
        ("pipe_kind", "trunk main", "Conduite de transport|TransmissionMain|Rising Main|Zubringerleitung|Adutora"),
        ("pipe_kind", "distribution main", "DIST. MAIN|2 - Distribution|Tertiary|Versorgungsleitung|Service main"),
        ("pipe_kind", "hydrant lead", "Conduite d'hydrant|HYD LAT|hydrant_leg|Hydrantenleitung"),
        ("pipe_kind", "drain", "Conduite de vidange|Blow-off|Trop plein|Washout|Desagüe|Entleerungsleitung"),
        ("pipe_kind", "?", "In Service|Out of service|Service reservoir outlet|PVC|DI|ST|autre|Pipe|Fire main loop"),
        ("valve_kind", "line valve", "Gate|Sluice Valve|vanne réseau|Butterfly|Streckenschieber|Válvula de corte"),
        ("valve_kind", "air valve", "Air release|ARV|Ventouse|Combination air valve|Entlüftungsventil|Ventosa"),
        ("valve_kind", "hydrant valve", "Hydrant|vanne d'hydrant|Hydrant gate valve|FH"),
        ("valve_kind", "service valve", "vanne branchement|Curb stop|Hausanschlussschieber|Stopcock"),
        ("valve_kind", "drain valve", "Blow Off|vidange|Scour valve|WO"),
        ("valve_kind", "?", "Repair|Chair|Elgef|In service|PRV"),
    ],
)
def test_the_usual_words_give_their_kind_and_no_other_word_does(vocabulary, kind, values):
    assert {value: meaning(value, vocabulary) for value in values.split("|")} == dict.fromkeys(values.split("|"), kind)


def test_every_word_that_the_panel_offers_is_read_as_itself():
    for vocabulary, words in CHOICES.items():
        assert [in_full(meaning(word, vocabulary)) for word in words] == list(words)


@pytest.mark.parametrize("kind", ["Hydrant", "Air release", "Blow Off", "Service"])
@pytest.mark.parametrize("is_open", [1, 0])
@pytest.mark.parametrize("shape", [point(130, 0.5), point(290, 0), line((129, 0), (131, 0))])
def test_only_a_line_valve_shuts_a_main(kind, is_open, shape):
    layers = street(valves=[GATE, (shape, {"type": "Gate", "function": kind, "NORMALLYOPEN": is_open})])
    assert off(layers, 295) == off(layers, 60) == 10
    prepared = {**prepare(layers | {"customers": None}, total_demand=1), "customers": layers["customers"]}
    assert off(prepared, 295) == 10


def test_a_closed_air_valve_in_a_gap_of_the_main_joins_it():
    layers = street(valves=[GATE, (point(150, 0), {"type": "Air", "closed": 1})])
    layers["pipes"] = layer(line((0, 0), (149.7, 0)), line((150.3, 0), (300, 0))).assign(diam_mm=150)
    assert off(layers, 295) == 10


@pytest.mark.parametrize(
    ("fields", "length", "is_its_lead"),
    [({"function": "Hydrant lead"}, 80, True), ({}, 6, True), ({}, 80, False), ({"function": "Main"}, 6, False)],
)
@pytest.mark.parametrize("y", [0, -0.5])
def test_a_hydrant_valve_shuts_its_own_lead(fields, length, is_its_lead, y):
    lead = [(line((100, start), (100, end)), fields) for start, end in ((0, -2), (-2, -length))]
    layers = street(*lead, valves=[GATE, (point(100, y), {"id": "hydrant", "type": "Hydrant"})])
    to_close = shut_off(layers, point=(100, -4)).tables["valves_around"].query("must_close == 1")["id"].tolist()
    assert (to_close, off(layers, 100, -4)) == ((["hydrant"], 0) if is_its_lead else (["gate"], 10))


def test_a_closed_drain_valve_does_not_cut_off_a_source_on_a_short_pipe_or_a_service_beside_it():
    service = (line((200, 0), (200, 20)), {"function": "Service"})
    valves = [(point(x, y), {"type": "Drain", "closed": 1}) for x, y in ((0, -5), (200.2, 0.3))]
    layers = street(line((0, 0), (0, -10)), line((0, 0), (-50, 0)), service, valves=[GATE, *valves])
    assert off({**layers, "reservoirs": layer(point(0, -10))}, 60) == 10


@pytest.mark.parametrize("valves", [[], [(point(100, 0), {"type": "Air"})], [(point(100, 0), {"status": "removed"})]])
def test_a_layer_without_line_valves_does_not_make_one_segment(valves):
    layers = street(line((300, 0), (400, 0)))
    layers["isolation_valves"] = layer(*valves) if valves else layers["isolation_valves"][:0]
    result = criticality(layers)
    assert result.numbers == criticality({**layers, "isolation_valves": None}).numbers
    assert any(note.warning and "has no line valve" in note.text for note in result.notes)
    assert any("only its own pipe" in premise for premise in premises(result))


def houses(with_valves=True):
    """Three services of 20 m, each with a home at its end. The last has a valve of its own."""
    services = [(line((x, 0), (x, 20)), {"id": f"s{x}", "function": "Service"}) for x in (100, 150, 200)]
    valves = [GATE, (point(200, 1), {"id": "curb", "type": "Curb stop"})]
    layers = street(*services, valves=valves, homes=[point(x, 21) for x in (100, 150, 200)])
    layers["pipes"] = layers["pipes"].assign(break_rate=[0.3, 3, 3, 3], diam_mm=[150, 32, 32, 32])
    return layers if with_valves else {**layers, "isolation_valves": None}


@pytest.mark.parametrize("with_valves", [True, False])
def test_a_break_on_a_service_affects_only_its_own_customers(with_valves):
    result = criticality(houses(with_valves), repair_h=10, valve_failure=0.3 * with_valves)
    assert result.pipes["cust_off"][1:].tolist() == pytest.approx([1, 1, 1])
    assert result.numbers["MINUTES_LOST_SERVICES"] == pytest.approx(3 * 0.02 * 600, rel=1e-3)
    lead, split, *_ = summary(result)
    assert lead.startswith("Breaks on mains and services") and "the services cause 36 minutes" in split


def test_a_shut_off_names_a_services_stop_only_if_that_must_be_closed():
    def listed(x, y):
        return by_id(shut_off(houses(), point=(x, y)).tables["valves_around"], "must_close")

    assert [listed(60, 0), listed(100, 10), listed(200, 10)] == [{"gate": 1}, {"stop of s100": 1}, {"curb": 1}]
    assert shut_off(houses(), point=(60, 0)).numbers["CUSTOMERS_INSIDE"] == 3
    assert by_id(segments(houses()).pipes, "n_valves")["main"] == 1


def test_a_plan_renews_services_only_if_it_is_asked_to():
    def planned(**settings):
        pipes = renewal_plan(houses(), budget=30_000, years=1, **settings).pipes
        return set(pipes["id"][pipes["plan_year"].notna()])

    assert (planned(), planned(must_do="s100")) == (set(), {"s100"})
    assert planned(plan_services=True) == {"s100", "s150", "s200"}
    assert "3 pipes are services" in said(renewal_plan(houses(), budget=30_000))


def test_an_outlook_counts_the_breaks_of_what_it_may_renew():
    today = [budget_outlook(houses(), budgets=[1e5], plan_services=flag).numbers["BREAKS_TODAY"] for flag in (0, 1)]
    assert today == pytest.approx([0.3 * 0.3, 0.3 * 0.3 + 3 * 0.06])


@pytest.mark.parametrize("with_valves", [True, False])
def test_a_valve_plan_puts_no_valve_on_a_service_and_agrees_with_criticality(with_valves):
    layers = houses(with_valves)
    branch = (line((250, 0), (250, -200)), {"id": "branch", "diam_mm": 100, "break_rate": 1})
    layers["pipes"] = layer(
        *((row.geometry.wkt, row.drop("geometry").to_dict()) for _, row in layers["pipes"].iterrows()), branch
    )
    result = valve_plan(layers, new_valves=5)
    assert set(result.tables["new_valves"]["pipe_id"]) == {"main"}
    if with_valves:
        assert result.numbers["RISK_BEFORE"] == pytest.approx(criticality(layers).numbers["RISK"])


def loop(*fields, **more):
    """Pipe a feeds b, unless the third pipe closes the loop."""
    lines = line((0, 0), (200, 0)), line((200, 0), (200, 100)), line((200, 100), (0, 100), (0, 0))
    pipes = layer(*((wkt, {"id": name, **own}) for wkt, name, own in zip(lines, "abc", fields)))
    return {"pipes": pipes.assign(**{"break_rate": 0.1, **more}), "reservoirs": layer(point(0, 0))}


def lost_by_a(layers, **settings):
    return criticality(layers, total_demand=3, **settings).pipes["lost_m3"][0]


@pytest.mark.parametrize(
    ("field", "is_open", "is_closed"), [("closed", "no", "yes"), ("NORMALLYOPEN", 1, 0), ("NormalPosition", "O", "C")]
)
def test_a_pipe_or_a_control_valve_may_be_closed_by_a_flag(field, is_open, is_closed):
    layers = loop({field: is_open}, {field: is_open}, {field: is_closed})
    assert lost_by_a(layers) == pytest.approx(259.2)
    valve = layers["pipes"][2:].assign(type="TCV", setting=0)
    assert lost_by_a({**layers, "pipes": layers["pipes"][:2], "valves": valve}) == pytest.approx(259.2)


def test_a_drain_that_closes_a_loop_is_reported():
    assert "1 drain joins two places" in said(criticality(loop({}, {}, {"function": "Drain"})))
    assert "two places" not in said(criticality(loop({}, {"function": "Drain"}, {"status": "abandoned"})))


def test_a_pipes_field_named_closed_that_holds_something_else_stops_nothing():
    result = criticality(loop({}, {}, {"closed": "2019-05-01"}), total_demand=3)
    assert result.pipes["lost_m3"][0] == pytest.approx(OF_A_ALONE) and "does not know ('2019-05-01')" in said(result)


def test_codes_are_read_by_their_labels():
    codes = {"status": [8, 8, 32], "diameter": [4, 3, -1], "material": [1, "DI", 1], "subtype": [2, 1, 1]}
    layers = loop({}, {}, {}, **codes)
    layers["pipes"].attrs["labels"] = {
        "status": {8: "In Service", 32: "Abandoned"},
        "diameter": {3: '6"', 4: "200 mm", -1: "Other"},
        "material": {1: "Cast Iron", "DI": "Ductile iron, lined"},
        "subtype": {1: "Service", 2: "Transmission Main"},
    }
    links = from_frames(**layers).links
    assert links.diameter.tolist() == pytest.approx([0.2, 0.1524]) and links.material.tolist() == ["Cast Iron", "DI"]
    assert links.pipe_kind.tolist() == ["trunk main", "service"]


def test_a_status_code_whose_label_is_not_known_is_not_read_as_a_number():
    layers = loop({}, {}, {}, status=[1, 1, 0])
    layers["pipes"].attrs["labels"] = {"status": {1: "czynny", 0: "w remoncie"}}
    assert lost_by_a(layers) == pytest.approx(OF_A_ALONE) and "'w remoncie'" in said(criticality(layers))
    assert lost_by_a(layers, meanings=[("pipes", "status", "W remoncie", "closed")]) == pytest.approx(259.2)


def test_the_user_sees_each_value_and_can_give_it_another_meaning():
    layers = loop({}, {}, {}, function=["Distribution", "Stub", "Stub"], rodzaj=["a", "b", "c"], stan=[1, 1, 7])
    result = check(layers)
    assert result.tables["values"].values.tolist() == [
        ["pipes", "function", "Stub", 2, "not known"],
        ["pipes", "function", "Distribution", 1, "distribution main"],
    ]
    assert "Not known: 'Stub' (2). Distribution main: 'Distribution' (1)." in said(result)
    assert any(note.warning and "does not know ('Stub')" in note.text for note in result.notes)
    assert lost_by_a(layers) == lost_by_a(loop({}, {}, {}))

    rows = [
        ("PIPES", "Function", "stub", "drain"),
        ("pipes", "rodzaj", "a", "trunk"),
        ("pipes", "stan", 7, "abandoned"),
    ]
    network = from_frames(**layers, meanings=rows)
    assert network.links.pipe_kind.tolist() == ["trunk main", "drain"] and "no effect" not in said(network)


@pytest.mark.parametrize("row", ["pipes,nothing,a,drain", "pipes,function,b,drain", "pipes,remark,a,drian"])
def test_a_meaning_that_has_no_effect_is_reported(row):
    assert "1 row of MEANINGS has no effect" in said(check(loop({}, {}, {}, function="a", remark="a"), meanings=row))


def test_meanings_may_be_rows_or_cells_or_text():
    row = ("pipes", "function", "a, b", "drain")
    for given in ([row], [*row, "", "", "", ""], 'pipes, function, "a, b", drain'):
        assert Settings(meanings=given).meanings == (row,)
    with pytest.raises(InputError, match="MEANINGS is .*rows of 4 texts: Layer, Field, Value and Read as"):
        Settings(meanings=row[:3])


def beside_a_trunk(*homes):
    pipes = layer(
        (line((0, 0), (0, 8), (400, 8), (400, 900)), {"id": "trunk", "function": "Transmission"}),
        (line((0, 0), (400, 0)), {"id": "street", "function": "Distribution"}),
        (line((0, 0), (-900, 0)), {"id": "far", "function": None}),
    )
    return {"pipes": pipes.assign(diam_mm=150), "reservoirs": layer(point(0, 0)), "customers": layer(*homes)}


@pytest.mark.parametrize(
    ("home", "pipe_id", "pipe"),
    [
        (point(200, 12), None, "street"),
        (point(200, -5), "trunk", "trunk"),
        (point(410, 700), None, "trunk"),  # a farm, with no other pipe near
        (None, "far", "far"),
        (point(390, 12), "far", "street"),  # its id agrees by chance
        (point(200, 12), "removed", "street"),
    ],
)
def test_a_customer_is_served_from_its_own_pipe_or_else_from_a_distribution_main(home, pipe_id, pipe):
    network = from_frames(**beside_a_trunk((home, {"pipe_id": pipe_id}), point(-5, 0)))
    assert network.feature_id(network.customers.link[0]) == pipe
    assert ("names a pipe that is not in service near it" in said(network)) == (pipe_id not in (None, pipe))


def test_a_customer_finds_its_pipe_in_prepared_layers():
    layers = street(line((100, 0), (100, 50)), homes=[(point(290, 8), {"pipe_id": "main"})])
    network = from_frames(**prepare(layers | {"customers": None}), customers=layers["customers"])
    assert network.nodes.x[network.customers.node].tolist() == [300]


def test_prepare_keeps_each_customers_pattern():
    homes = [
        (point(x, 5), {"demand_lps": flow, "pattern": own})
        for x, flow, own in ((290, 1, "0.5 1.5"), (280, 3, "2 0"), (270, 2, None), (20, 5, "2 0"))
    ]
    layers = {**street(line((0, 0), (-10, 0))), "isolation_valves": None, "reservoirs": layer(point(-10, 0))}
    network = from_frames(**prepare(layers, customers=layer(*homes)))
    demands = network.demands
    factors = np.array([network.operations.patterns.get(name, (1, 1)) for name in demands.pattern])
    by_place = {
        x: demands.base[network.nodes.x[demands.node] == x] @ factors[network.nodes.x[demands.node] == x]
        for x in (0, 300)
    }
    assert by_place[0] * 1000 == pytest.approx([10, 0]) and by_place[300] * 1000 == pytest.approx([8.5, 3.5])


@pytest.mark.parametrize(("upper", "is_reported"), [(56, True), (51, False), (0, False)])
def test_pipes_that_are_joined_at_two_levels_are_reported(upper, is_reported):
    pipes = layer(
        "LINESTRING Z (0 0 50, 200 0 50)",
        f"LINESTRING Z (0 0 50, 100 100 {upper}, 100 0 {upper})",
        f"LINESTRING Z (100 0 {upper}, 100 -100 {upper})",
    )
    layers = {"pipes": pipes.assign(diam_mm=150), "reservoirs": layer(point(0, 0))}
    problems = check(layers).tables["problems"]
    assert [(at.x, at.y) for at in problems.geometry] == [(100, 0)] * is_reported
    assert any(note.warning and "passes far below" in note.text for note in criticality(layers).notes) == is_reported


def test_a_network_that_is_read_as_nearly_all_services_gets_a_warning():
    def warnings(length):
        layers = street((line((300, 0), (300, length)), {"id": "long", "use": "Domestic"}))
        return [note.text for note in check(layers).notes if note.name == "MOSTLY_SERVICES" and note.warning]

    assert warnings(300) == [] and "90.0% of the length is read as services" in warnings(2700)[0]
