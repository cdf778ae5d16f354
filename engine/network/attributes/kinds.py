"""The kinds of pipe, valve and break record, and the words that registers use for them.

A value is known only if every word in it is known. So "Hydrant lateral" is a hydrant lead, but "Service reservoir
outlet" is not taken for a service. Words may be written together, as in "HydrantLateral" or "Hausanschlussleitung".
"""

from __future__ import annotations

import re
from functools import cache
from typing import NamedTuple

from ...catalogue.kinds import (
    AIR_VALVE,
    BREAK,
    CANCELLED,
    DISTRIBUTION,
    DRAIN,
    DRAIN_VALVE,
    DUPLICATE,
    HYDRANT_LEAD,
    HYDRANT_VALVE,
    LINE_VALVE,
    MAIN_BREAK,
    OTHER_REPAIR,
    SERVICE,
    SERVICE_BREAK,
    SERVICE_VALVE,
    TRUNK,
)
from . import values


class _Vocabulary(NamedTuple):
    kinds: dict[str, str]  # the words of each kind; a value with the words of several is of the first
    fillers: str  # words that say nothing about the kind


_HYDRANT = "hydrant hydranten hidrante incendie poteauincendie boucheincendie borneincendie"
_DRAIN = (
    "drain drainage blowoff washout scour flush flushing overflow vidange purge tropplein entleerung spul spulung "
    "uberlauf desague descarga purga rebose dreno extravasor"
)
_SERVICE = (
    "service lateral connection communication domestic customer house private branchement raccordement abonne "
    "anschluss hausanschluss acometida conexion domiciliaria domiciliario ramal ligacao predial"
)
_TRUNK = (
    "trunk transmission transport transfer feeder rising pumping bulk raw primary aqueduct adduction refoulement "
    "zubringer fern haupt roh transporte aduccion conduccion impulsion arteria primaria adutora aducao recalque"
)
_MAIN = (
    "distribution main reticulation secondary tertiary network bypass reseau principale versorgung verteil netz "
    "distribucion red secundaria terciaria distribuicao rede principal"
)
_OF_WATER = "water potable eau wasser agua"
_OF_PIPES = f"{_OF_WATER} pipe pipeline line conduite canalisation leitung rohr tuberia linea tubulacao conduta"
_OF_LEADS = "lead leg branch fire commercial industrial irrigation common shared supply prive commun"
_OF_VALVES = "valve vanne robinet soupape schieber ventil armatur valvula llave registro"
_AIR = "air airgap vacuum ventouse entluftung beluftung ventosa"
# How a valve is built says nothing of what it is for, so another field may still give it another kind.
_LINE_VALVE = (
    "line mainline inline system isolation isolating section sectioning zone boundary sectionnement strecken absperr "
    "seccionamiento corte manobra gate sluice butterfly ball plug cone wedge papillon opercule 14tour quarttour "
    "klappe kugelhahn compuerta mariposa gaveta borboleta"
)
_VOCABULARIES = {
    "pipe_kind": _Vocabulary(
        {HYDRANT_LEAD: _HYDRANT, DRAIN: _DRAIN, SERVICE: _SERVICE, TRUNK: _TRUNK, DISTRIBUTION: _MAIN},
        f"{_OF_PIPES} {_OF_LEADS}",
    ),
    "valve_kind": _Vocabulary(
        {
            AIR_VALVE: _AIR,
            HYDRANT_VALVE: _HYDRANT,
            DRAIN_VALVE: _DRAIN,
            SERVICE_VALVE: f"{_SERVICE} curb corporation stopcock stoptap ferrule",
            LINE_VALVE: f"{_LINE_VALVE} {_MAIN} {_TRUNK} {_OF_VALVES}",
        },
        f"{_OF_WATER} {_OF_LEADS} release relief combination double stop auxiliary resilient",
    ),
    "record_kind": _Vocabulary(
        {
            CANCELLED: "cancelled canceled cancel void voided rejected falsealarm noleak noleakfound annule annulee "
            "storniert cancelado cancelada anulado anulada",
            DUPLICATE: "duplicate duplicated doublon duplikat doppelt duplicado duplicada",
            OTHER_REPAIR: f"{_HYDRANT} valve meter vanne compteur schieber zahler valvula contador hidrometro",
            SERVICE_BREAK: _SERVICE,
            MAIN_BREAK: f"{_MAIN} {_TRUNK}",
            BREAK: "break burst leak repair repaired closed complete completed done open casse fuite repare termine "
            "bruch schaden erledigt rotura fuga reparado cerrado vazamento concluido",
        },
        f"{_OF_PIPES} {_OF_LEADS} record order",
    ),
}
_ABBREVIATIONS = {
    short: word
    for word, shorts in {
        "distribution": "dist distr distrib dm vw vl",
        "transmission": "trans transm tm zw hw",
        "service": "svc serv srv srvc ws sl brt brcht ha hal aw",
        "lateral": "lat",
        "hydrant": "hyd hydr fh hl hv",
        "blowoff": "bo wo bov",
        "air": "av arv avv avar dav",
        "gate": "gv",
        "butterfly": "bfv",
        "valve": "vlv",
        "duplicate": "dup dupl",
        "cancelled": "canc",
    }.items()
    for short in shorts.split()
}
_LINKING_WORDS = ("de", "d", "du", "des", "a", "la", "l", "da", "do", "of", "and", "or")
_WHOLE_VALUES = {("pipe_kind", "servicemain"): DISTRIBUTION}  # a small main, and no customer's own pipe
_LONGEST = 60  # letters
VOCABULARIES = tuple(_VOCABULARIES)


@cache
def _patterns(vocabulary: str) -> dict[str, re.Pattern[str]]:
    """Return a pattern for each kind. It matches a run of known words of which one is of that kind."""
    kinds, fillers = _VOCABULARIES[vocabulary]

    def one_of(words: str) -> str:
        return f"(?:{'|'.join(sorted(set(words.split())))})s?"

    known = one_of(" ".join([fillers, *kinds.values()]))
    return {kind: re.compile(f"(?:{known})*{one_of(words)}(?:{known})*") for kind, words in kinds.items()}


def kind_of(value: object, vocabulary: str) -> str | None:
    """Return the kind that a value names, or None if it has a word that is not known.

    >>> [kind_of(value, "pipe_kind") for value in ("Conduite d'hydrant", "DIST. MAIN", "In service")]
    ['hydrant lead', 'distribution main', None]
    """
    words = re.findall(r"[^\W_]+", re.sub(r"^\d+\s*[-:=]\s*(?=\D)", "", values.plain(value)))  # "2 - Service"
    spelt = "".join(_ABBREVIATIONS.get(word, word) for word in words if word not in _LINKING_WORDS)
    if len(spelt) > _LONGEST:
        return None
    matching = (kind for kind, pattern in _patterns(vocabulary).items() if pattern.fullmatch(spelt))
    return _WHOLE_VALUES.get((vocabulary, spelt)) or next(matching, None)
