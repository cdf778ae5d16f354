"""The layer action of the minimal cuts."""

from qgis_layers import TEMPORARY

# Users' styles and projects hold this code.
STORED_ACTION = (
    "from mainstay.algorithms.shared.selecting import select_pipes\nselect_pipes('[% @layer_id %]', [% $id %])"
)

NETWORK = ("PIPES", "JUNCTIONS", "RESERVOIRS", "TANKS", "PUMPS", "VALVES")


def test_a_clicked_target_lists_cuts_that_select_their_pipes(run, project):
    from mainstay.algorithms.shared.selecting import select_pipes

    written = run("example", NETWORK=3, OUTPUT=TEMPORARY)
    found = run(
        "cut_sets",
        **{name: written[name] for name in NETWORK},
        TARGET_POINT="890,905",
        DIRECTION=2,
        OUTPUT_PIPES=TEMPORARY,
        OUTPUT_SETS=TEMPORARY,
    )
    assert (found["CUTS"], round(found["EXACT"], 4)) == (16, 0.985)
    pipes, sets = project.addMapLayers([found["OUTPUT_PIPES"], found["OUTPUT_SETS"]])
    assert [action.name() for action in sets.actions().actions()] == ["Select these pipes"]
    assert sets.actions().actions()[0].command() == STORED_ACTION
    for feature in sets.getFeatures():
        select_pipes(sets.id(), feature.id())
        assert sorted(f["id"] for f in pipes.selectedFeatures()) == sorted(feature["members"].split(", "))
