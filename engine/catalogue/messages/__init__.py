"""The text of every message and error, by topic. `declaring.py` explains how a text is written."""

from . import (
    assumptions,
    attributes,
    days,
    declaring,
    epanet,
    events,
    hydraulics,
    layers,
    matching,
    measures,
    network,
    outputs,
    problems,
    running,
    shut_off,
)
from .declaring import Message, Text
from .planning import calibration, plans, rates, remedies, renewal

_TOPICS = (
    assumptions,
    attributes,
    calibration,
    days,
    declaring,
    epanet,
    events,
    hydraulics,
    layers,
    matching,
    measures,
    network,
    outputs,
    plans,
    problems,
    rates,
    remedies,
    renewal,
    running,
    shut_off,
)

# Each text takes the name that it is declared under.
TEXTS: dict[str, Text] = {}
for _topic in _TOPICS:
    for _name, _entry in vars(_topic).items():
        if isinstance(_entry, (Message, Text)):
            TEXTS[_name] = _entry.text if isinstance(_entry, Message) else _entry
            TEXTS[_name].name = _name
