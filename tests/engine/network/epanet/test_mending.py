"""No row of an EPANET file vanishes in silence, and none that we do not use stops a run."""

import pytest
from networks import by_id, inp, said

from mainstay.engine import InputError, assess, check, criticality, reachability, read_inp, simulate, supply_reliability

CHAIN = """[JUNCTIONS]|A 10 2|B 10 3|C 10 5|[RESERVOIRS]|R 80|[COORDINATES]|R 0 0|A 500 0|B 1000 0|C 1500 0
[PIPES]|P1 R A 500 200 120|P2 A B 500 150 120|P3 B C 500 150 120|"""


def lost(tmp_path, more=""):
    return by_id(supply_reliability(inp(tmp_path, CHAIN + more)).pipes, "lost_lps")


@pytest.fixture(scope="module")
def lost_in_the_chain(tmp_path_factory):
    return lost(tmp_path_factory.mktemp("chain"))


@pytest.mark.parametrize("typed", ['"P;4"', '"P 4;"', "[4]", 'P"4'])
def test_a_pipe_with_an_awkward_id_closes_its_loop(tmp_path, typed):
    name = typed.strip('"')
    assert lost(tmp_path, f'{typed} R C 1500 150 120 ;6" "main"') == {"P1": 0, "P2": 0, "P3": 0, name: 0}


@pytest.mark.parametrize(
    ("row", "why"),
    [
        ("P;4 R C 1500 150 120", "A semicolon starts a comment"),
        ("P4 R", "it needs an id, two nodes, a length"),
        ("P4 R C", "it needs"),
        ("P4 R C 1500 150", "it needs"),
        ("[VALVES]|V B C 150 PRV", "and a setting"),
        ("[PUMPS]|U B C", "HEAD or POWER"),
        ("P4 R Z 1500 150 120", "undefined node Z"),
        ("P3 R C 1500 150 120", "duplicate"),
        ("[JUNCTIONS]|D high 1", "illegal numeric value high"),
        ("[JUNCTIONS]|D;1 10 5", "A semicolon starts a comment"),
        ("[JUNCTIONS]|D 10 nan", "not a number"),
        ("[CONTROLS]|LINK P9 OPEN AT TIME 1", "undefined link P9"),
        ("[RULES]|RULE 1|IF SYSTEM TIME > 1|THEN PIPE P9 STATUS IS OPEN", "undefined link"),
        ("[PIPES]|P4 C T 9 99 99|[TANKS]|T 50 9 0 5 5 0", "levels for tank node T"),
        ("[OPTIONS]|UNITS LITRES", "invalid option value"),
        ("[OPTIONS]|UNTIS LPS", "illegal numeric value"),
        ("[TIMES]|DURATION long", "invalid option value"),
    ],
)
def test_a_refusal_names_its_row_and_check_lists_it(tmp_path, row, why):
    path = inp(tmp_path, CHAIN + row)
    typed = row.split("|")[-1]
    where = f"line {path.read_text().splitlines().index(typed) + 1}: '{typed}'"
    with pytest.raises(InputError) as refusal:
        read_inp(path)
    assert where in str(refusal.value) and why in str(refusal.value)
    problems = check(path).tables["problems"]
    (message,) = problems["message"][problems["problem"] == "bad row"]
    assert where in message and why in message and "island" not in set(problems["problem"][problems["id"] == "P3"])


def test_check_lists_more_rows_than_epanet_reports_and_places_them(tmp_path):
    problems = check(inp(tmp_path, CHAIN + "|".join(f"Q{i} A B 9 wide 99" for i in range(25)))).tables["problems"]
    bad = problems[problems["problem"] == "bad row"]
    assert bad["id"].tolist() == [f"Q{i}" for i in range(25)] and set(bad.geometry.x) == {750}


@pytest.mark.parametrize(
    "rows",
    [
        "[OPTIONS]|DEMAND MODEL PDA|MINIMUM PRESSURE 0|REQUIRED PRESSURE 0.07",
        "[OPTIONS]|MINIMUM PRESSURE 20|REQUIRED PRESSURE 10",
        "[OPTIONS]|PRESSURE EXPONENT -1",
        "[OPTIONS]|TRIALS 0",
        "[OPTIONS]|VENDOR_SOLVER 3",
        "[OPTIONS]|QUALITY TRACE Nowhere",
        "[TIMES]|STATISTIC Median",
        "[VERTICES]|P1 east north",
        "[DEMANDS]|R 5",
        "[QUALITY]|A",
        "[JUNCTIONS]|D 10;5",
        "[TANKS]|T 50",
        "[PATTERNS]|empty",
        "[CURVES]|c 1 2 3 4",
    ],
)
def test_a_row_that_we_do_not_use_is_named_and_changes_nothing(tmp_path, lost_in_the_chain, rows):
    assert lost(tmp_path, rows) == lost_in_the_chain
    assert f"'{rows.split('|')[-1]}'" in said(read_inp(inp(tmp_path, CHAIN + rows)))


def test_rows_outside_every_section_are_counted(tmp_path):
    assert "2 lines stand before" in said(read_inp(inp(tmp_path, f"P0 R C|{CHAIN}[END]|[PIPES]|P4 R C 9 9 9 ;UNITS")))


def test_a_bad_row_of_water_quality_stops_only_the_days(tmp_path):
    path = inp(tmp_path, CHAIN + "[SOURCES]|Z CONCEN 1")
    assert criticality(path).numbers["RISK"] > 0
    with pytest.raises(InputError, match="Z CONCEN 1"):
        simulate(path)


@pytest.mark.parametrize(
    ("rows", "total"),
    [
        ("[DEMANDS]|MULTIPLY 0.75", 7.5),
        ("[OPTIONS]|DEMAND MULTIPLIER 2|[DEMANDS]|multiply 0.75", 7.5),
        ("[DEMANDS]|MULTIPLY 0.75|[OPTIONS]|DEMAND MULTIPLIER 2", 20),
        ("P4 C Multi 9 99 99|[JUNCTIONS]|Multi 10|[DEMANDS]|Multi 0.75", 10.75),
    ],
)
def test_multiply_is_read_as_epanet_2_2_reads_it(tmp_path, rows, total):
    assert lost(tmp_path, rows)["P1"] == pytest.approx(total)


def test_a_junction_without_a_link_is_an_unconnected_point(tmp_path):
    path = inp(tmp_path, CHAIN + "[JUNCTIONS]|Z 10 0|Y 10 4")
    assert check(path).tables["problems"][["problem", "id"]].values.tolist() == [
        ["unconnected point", "Z"],
        ["unconnected point", "Y"],
    ]
    result = assess(path, runs=2)
    assert by_id(result.junctions, "reach")["Y"] == 0 and len(result.pipes) == 3
    assert result.numbers["RISK"] == pytest.approx(criticality(inp(tmp_path, CHAIN)).numbers["RISK"])


def test_check_opens_a_file_without_a_source(tmp_path):
    path = inp(tmp_path, "[JUNCTIONS]|A 0 1|B 0 1|[PIPES]|1 A B 9 99 99")
    assert check(path).tables["problems"]["problem"].tolist() == ["no source"]
    with pytest.raises(InputError, match="no source"):
        reachability(path)
