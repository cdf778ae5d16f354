"""The catalogue of messages, and the ranks of those that a run gives."""

import ast
import pickle
import re
import string

import pytest
from conftest import ROOT
from networks import layer, line, point

from mainstay.engine import Progress, assess, criticality, from_frames, read_inp
from mainstay.engine.catalogue.messages import TEXTS
from mainstay.engine.catalogue.messages.declaring import Text, check
from mainstay.engine.catalogue.messages.note import Note, Rank, by_rank


def sources():
    paths = [path for folder in ("engine", "algorithms", "plugin") for path in (ROOT / folder).rglob("*.py")]
    return [ast.parse(path.read_text(encoding="utf-8")) for path in paths]


def test_a_text_has_the_form_that_its_count_asks_for():
    text = Text("{count} [pipe is|pipes are] narrow ({ids!r:2}), which is {share:%}.")
    assert text(1, ids=["a"], share=0.5) == "1 pipe is narrow ('a'), which is 50%."
    assert (
        text(1200, ids=list("abc"), share=6.48e-7)
        == "1,200 pipes are narrow ('a', 'b' and 1 more), which is 0.000065%."
    )
    assert text(0, ids=["[x|y] {count}"], share=0).startswith("0 pipes are narrow ('[x|y] {count}')")


def test_every_text_can_be_filled_in_and_has_no_equation_number_or_internal_name():
    for name, text in TEXTS.items():
        fields = {field for _, field, _, _ in string.Formatter().parse(text.source) if field is not None}
        assert all(field.isidentifier() for field in fields) and "|" not in text.source, name
        assert not re.search(r"\beqs?\.|_FED\b|\b(probe|toll|consumer|course)s?\b|\(s\)", text.template), name


def test_no_count_stands_before_a_noun_that_is_always_plural():
    never_one = {"SEVERAL_PIPES", "SEVERAL_VALVES", "BREAK_IN_LONGEST", "DEVICE_AT_A_BRANCH", "BACK_TEST"}
    above_a_limit = {name for name in TEXTS if name.startswith("TOO_MANY") or name.endswith(("_TOO_LONG", "_CUT"))}
    fixed_parts = {name: re.sub(r"\[.*?\]", "_", text.template) for name, text in TEXTS.items()}
    always_plural = {name for name, words in fixed_parts.items() if re.search(r"\{count\} \w+s\b", words)}
    assert always_plural - never_one - above_a_limit == set()


def test_every_text_is_used_and_no_message_is_written_outside_the_catalogue():
    nodes = [node for tree in sources() for node in ast.walk(tree)]
    used = {node.id for node in nodes if isinstance(node, ast.Name) and isinstance(node.ctx, ast.Load)}
    used |= {node.attr for node in nodes if isinstance(node, ast.Attribute)}
    assert set(TEXTS) - used == set()
    own_words = [
        ast.unparse(call)
        for call in nodes
        if isinstance(call, ast.Call)
        and re.fullmatch(r"InputError|MainstayError|.*progress\.(say|note|warn)", ast.unparse(call.func))
        and isinstance(call.args[0], (ast.Constant, ast.JoinedStr))
        and re.search(r"\w \w", re.sub(r"\{.*?\}", "", ast.unparse(call.args[0])))
    ]
    assert own_words == []


def test_the_first_rank_is_sorted_by_share_and_leaves_out_what_is_minor_or_was_said():
    doubt = check("{name}", if_minor=Rank.DETAILS)
    of_a_gap = check("{name}", cause="gap")
    notes = [
        doubt(name="some", share=0.1),
        doubt(name="minor", share=0.001),
        of_a_gap(name="island", share=0.4),
        of_a_gap(name="its customers", share=0.5),
        doubt(name="most", share=0.9),
    ]
    ranks = {rank: [note.text for note in own] for rank, own in by_rank(notes).items()}
    assert ranks == {Rank.CHECK: ["most", "island", "some"], Rank.ASSUMED: [], Rank.DETAILS: ["minor", "its customers"]}


def test_a_note_is_still_the_pair_that_scripts_unpack_and_pickle():
    note = check("A doubt.")(share=0.5, features={"pipes": [2, -1, 2]})
    text, warning = note
    assert (text, warning) == Note("A doubt.", True) == ("A doubt.", True)
    copy = pickle.loads(pickle.dumps(note))
    assert (copy.rank, copy.share, copy.features) == (Rank.CHECK, 0.5, {"pipes": (2,)})


@pytest.mark.parametrize(("length", "rank"), [(100, Rank.CHECK), (1, Rank.DETAILS)])
def test_an_island_is_ranked_by_its_length_and_names_its_pipes(length, rank):
    main, island = line((0, 0), (300, 0)), line((0, 50), (length, 50))
    pipes = layer((main, {"diam_mm": 150}), (island, {"diam_mm": 150}), crs=32631)
    network = from_frames(pipes, reservoirs=layer((point(0, 0), {"head_m": 50}), crs=32631))
    (note,) = [note for note in criticality(network).notes if note.name == "ISLANDS"]
    assert (note.rank, note.features["pipes"]) == (rank, (1,))
    assert note.share == pytest.approx(length / (300 + length), rel=1e-4)  # the map's scale varies a little


def test_tcvs_that_may_be_isolation_valves_are_among_the_first_things_to_check(data):
    def to_check(**settings):
        notes = read_inp(data / "networks/KitchenerZone.inp", **settings).notes
        return [note.name for note in by_rank(notes)[Rank.CHECK]]

    assert to_check()[0] == "MANY_TCVS" and "MANY_TCVS" not in to_check(model_valves=1)


def test_a_first_run_never_says_that_it_reuses_the_cache(tmp_path, data):
    network = read_inp(data / "networks/Net1.inp")
    reuses = []
    for _ in range(2):
        notes = []
        assess(network, runs=20, cache=str(tmp_path / "cache"), progress=Progress(on_note=notes.append))
        reuses.append(any(note.name == "CACHE_REUSED" for note in notes))
    assert reuses == [False, True]


@pytest.mark.parametrize("has_customers", [True, False])
def test_an_assumed_demand_distorts_the_ranking_only_where_there_are_no_customers(has_customers):
    pipes = layer(line((0, 0), (100, 0))).assign(diam_mm=150)
    customers = {"customers": layer(point(50, 5))} if has_customers else {}
    result = criticality(from_frames(pipes, reservoirs=layer(point(0, 0)), **customers))
    (note,) = [note for note in result.notes if note.name == "NO_DEMANDS"]
    assert ("can rank too high" in note.text) != has_customers
