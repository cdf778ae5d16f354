"""The result fields that are written together, and the layers that they go on.

These sets tell us before a run what it will write. They also identify our results where there is no record: in what
release 0.1 wrote, in a copy, and in a temporary layer.
"""

from __future__ import annotations

from collections.abc import Iterable
from functools import cache

from ....engine.catalogue.analyses import ANALYSES
from ....engine.catalogue.entry import COMPONENTS, JUNCTIONS, LINKS, PIPES
from ....engine.catalogue.outputs import OUTPUTS

# What releases 0.1 and 0.2 wrote. A line stays, even when no analysis writes it any more.
_RELEASED = (
    (COMPONENTS, "avail imp_birn imp_conn"),
    (COMPONENTS, "avail imp_birn imp_conn risk_m3y"),
    (PIPES, "avail imp_birn imp_conn risk_m3y risk_rank"),
    (COMPONENTS, "risk_m3y risk_rank lost_m3 cust_off cust_min grace_h"),
    (COMPONENTS, "imp_hyd lost_lps"),
    (COMPONENTS, "hri_net hri_days"),
    (COMPONENTS, "cut_order"),
    (LINKS, "role block_id path_id hang_lps"),
    (LINKS, "capacity essential"),
    (LINKS, "segment n_valves shut_lps"),
    (COMPONENTS, "cust_off"),
    (PIPES, "plan_year plan_job plan_cost benefit rate_after risk_m3y"),
    (PIPES, "break_rate rate_lo rate_hi n_breaks"),
    (PIPES, "break_rate rate_lo rate_hi n_breaks ageing ageing_se"),
    (JUNCTIONS, "reach reach_err"),
    (JUNCTIONS, "nsr nsr_m1 hours_out"),
    (JUNCTIONS, "fdv fdv_se fdd fdd_se"),
    (JUNCTIONS, "fdq fdq_se"),
    (JUNCTIONS, "off_min off_n off_eq_min short_m3y main_cause"),
    (JUNCTIONS, "off_min off_n off_eq_min short_m3y main_cause low_m3y"),
    (JUNCTIONS, "hpi hri ori ori_hi ori_se"),
    (JUNCTIONS, "p_supply p_sup_hi"),
    (JUNCTIONS, "role"),
    (JUNCTIONS, "segment"),
    (("isolation_valves", "valves"), "fail_lps"),
    (("isolation_valves", "valves"), "save_m3y stuck_m3y save_rank"),
    (("junctions", "customers"), "shut_state from_h low_from_h dry_min"),
    (PIPES, "shut_state"),
    (("isolation_valves",), "must_close"),
    (PIPES, "cause_min cause_n cause_part"),
)
# A utility's own data may have fields with these names, so they do not prove that Mainstay wrote them.
EVERYDAY = frozenset(
    {"avail", "reach", "risk_rank", "role", "segment", "capacity", "benefit", "block_id", "path_id", "n_valves"}
    | {"plan_year", "plan_job", "plan_cost", "break_rate", "n_breaks", "cust_off", "ageing"}
    | {"due_year", "risk_score", "lof", "cof"}
)
# The plan gained these after release 0.2. Many registers have such fields, and a script of that release must go on
# working with them. So a write-back leaves such a field of the user's alone, where it would refuse any other.
ADDED_LATER = frozenset({"due_year", "risk_score", "lof", "cof", "cost_break", "rate_used", "price_new"})
# For an everyday field that is written alone on its layer: the field on the pipes that shows the same run was ours.
_VOUCHED_BY = {"role": "hang_lps", "segment": "shut_lps", "cust_off": "shut_lps"}
WITNESSES = frozenset(_VOUCHED_BY.values())
# The columns that a table had in a release, if it has gained some since.
RELEASED_TABLES = {"jobs": "plan_job plan_year pipes length_m plan_cost benefit save_min returns reason"}
_TABLES = (*RELEASED_TABLES.values(), *(output.columns for output in OUTPUTS.values() if output.columns))
_LAYERS = (*COMPONENTS, *JUNCTIONS, "isolation_valves", "customers", "hydrants")
_KEYS_AND_GEOMETRY = {"fid", "ogc_fid", "id", "id_0", "geom", "geometry"}


@cache
def _sets_on(layer: str) -> list[set[str]]:
    """Return the sets of fields that are written together on this layer.

    They are the released sets, and the whole set of any analysis that has gained a field since.
    """
    released = [set(names.split()) for layers, names in _RELEASED if layer in layers]
    known = set().union(*released)
    declared = (analysis.fields_on(layer) for analysis in ANALYSES.values())
    return [*released, *(names for names in declared if names - known)]


def going_on(layer: str, fields: Iterable[str]) -> list[str]:
    """Return those of an algorithm's result fields that can be written on this layer of the network."""
    possible = set().union(*_sets_on(layer))
    return [name for name in fields if name in possible]


def recognised(layer: str, present: set[str], recorded: set[str], on_pipes: set[str]) -> set[str]:
    """Return the fields that are known to be ours because a whole set of them is present.

    A set needs an unrecorded field whose name is not an everyday one, or a witness among `on_pipes`, which are the
    pipes' unrecorded fields.
    """
    found = set()
    for names in _sets_on(layer):
        witnessed = len(names) == 1 and _VOUCHED_BY.get(min(names)) in on_pipes
        if names <= present and (witnessed or names - recorded - EVERYDAY):
            found |= names
    return found


def is_own_table(columns: Iterable[str]) -> bool:
    """Return whether these are exactly the columns of one of our tables, apart from keys and geometry."""
    present = set(columns) - _KEYS_AND_GEOMETRY
    return any(present == set(names.split()) - _KEYS_AND_GEOMETRY for names in _TABLES)


def has_results(columns: Iterable[str]) -> bool:
    present = set(columns)
    sets = [names for layer in _LAYERS for names in _sets_on(layer)]
    return is_own_table(present) or any(names <= present and names - EVERYDAY for names in sets)
