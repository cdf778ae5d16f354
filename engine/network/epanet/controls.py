"""Read controls and rules out of an open EPANET model, as statements in l/s and metres."""

from __future__ import annotations

from ..operations import Words, number_text
from .opened import OpenModel
from .toolkit import Count

_VARIABLES = (
    "DEMAND",
    "HEAD",
    "GRADE",
    "LEVEL",
    "PRESSURE",
    "FLOW",
    "STATUS",
    "SETTING",
    "POWER",
    "TIME",
    "CLOCKTIME",
    "FILLTIME",
    "DRAINTIME",
)
_RELATIONS = ("=", "<>", "<=", ">=", "<", ">", "IS", "NOT", "BELOW", "ABOVE")
_STATUSES = ("", "OPEN", "CLOSED", "ACTIVE")
_NODE = 6
_LINK = 7


def clock(seconds: float) -> str:
    """Return seconds as h:mm:ss."""
    minutes, second = divmod(round(seconds), 60)
    return "{}:{:02}:{:02}".format(*divmod(minutes, 60), second)


def read_controls(model: OpenModel) -> tuple[Words, ...]:
    controls = []
    for index, row in enumerate(model.inp.rows("CONTROLS"), 1):
        kind, link, setting, node, level = model.project.get("getcontrol", "iidid", index)
        # The toolkit of 2.2 cannot tell an open valve from a setting of 1, so the word comes from the text.
        word = next((word for word in ("OPEN", "CLOSED") if row[2].upper().startswith(word)), None)
        if word is None and model.link_types[link - 1] in ("PIPE", "PUMP") and float(row[2]) == 0:
            word = "CLOSED"
        elif word is None and model.link_types[link - 1] == "PIPE":
            word = "OPEN"
        words = ["LINK", model.link_ids[link - 1], word or number_text(setting * model.setting_factor(link))]
        if kind < 2:
            level *= model.pressure if node <= model.junctions else model.length
            words += ["IF", "NODE", model.node_ids[node - 1], ("BELOW", "ABOVE")[kind], number_text(level)]
        else:
            words += ["AT", ("TIME", "CLOCKTIME")[kind - 2], clock(level)]
        controls.append((*words, *(["DISABLED"] if row[-1].upper() == "DISABLED" else [])))
    return tuple(controls)


def _premise(model: OpenModel, rule: int, index: int) -> Words:
    joint, thing, which, variable, relation, status, value = model.project.get("getpremise", "iiiiiid", rule, index)
    name = _VARIABLES[variable]
    subject = {_NODE: ("NODE", model.node_ids), _LINK: ("LINK", model.link_ids)}.get(thing)
    factor = {
        "DEMAND": model.flow,
        "FLOW": model.flow,
        "PRESSURE": model.pressure,
        "SETTING": model.setting_factor(which) if thing == _LINK else 1.0,
        **dict.fromkeys(("HEAD", "GRADE", "LEVEL"), model.length),
        **dict.fromkeys(("FILLTIME", "DRAINTIME"), 1 / 3600),
    }.get(name, 1.0)
    if status > 0:
        text = _STATUSES[status]
    else:
        text = clock(value) if name in ("TIME", "CLOCKTIME") else number_text(value * factor)
    lead = "IF" if index == 1 else "OR" if joint == 3 else "AND"
    return (lead, *((subject[0], subject[1][which - 1]) if subject else ("SYSTEM",)), name, _RELATIONS[relation], text)


def read_rules(model: OpenModel) -> tuple[tuple[Words, ...], ...]:
    project = model.project
    rules = []
    for rule in range(1, project.count(Count.RULES) + 1):
        premises, then, otherwise, priority = project.get("getrule", "iiid", rule)
        clauses = [
            ("RULE", model.inp.original(project.get("getruleID", "s", rule))),
            *(_premise(model, rule, i + 1) for i in range(premises)),
        ]
        for lead, count in (("THEN", then), ("ELSE", otherwise)):
            for index in range(1, count + 1):
                link, status, setting = project.get(f"get{lead.lower()}action", "iid", rule, index)
                what = (
                    ("STATUS", "IS", _STATUSES[status])
                    if status > 0
                    else ("SETTING", "IS", number_text(setting * model.setting_factor(link)))
                )
                clauses.append((lead if index == 1 else "AND", "LINK", model.link_ids[link - 1], *what))
        if priority:
            clauses.append(("PRIORITY", number_text(priority)))
        if project.library.modern and not project.get("getruleenabled", "i", rule):
            clauses.append(("DISABLED",))
        rules.append(tuple(clauses))
    return tuple(rules)
