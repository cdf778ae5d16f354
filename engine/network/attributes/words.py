"""The words that people type for a state or a kind, and what each means."""

from __future__ import annotations

import re

from ..model import DOSINGS, MIXINGS, VALVE_TYPES
from . import kinds, values

UNKNOWN = "?"


def _spelt(word: object) -> str:
    typed = values.text(word)
    if re.fullmatch(r"-?\d+(\.0*)?", typed):
        return typed.partition(".")[0]
    return values.letters(re.sub(r"^\d+\s*[-:=]\s*(?=\D)|(?<=\D)\s+\d{4}$", "", typed))  # "3 - Planned 2027"


def _words(**meanings: str) -> dict[str, str]:
    return {_spelt(word): meaning for meaning, words in meanings.items() for word in words.split(",")}


_IN_SERVICE = (
    "active, act, in service, in use, operational, operating, existing, current, live, commissioned, as built, "
    "to be retired, to be abandoned, to be removed, en service, actif, in betrieb, aktiv, en servicio, em servico, "
    "activo, activa, ativo, ativa"
)
_OUT_OF_SERVICE = (
    "aban, aband, abnd, abn, abd, out of use, not in use, disused, disconnected, demolished, deleted, planned, "
    "proposed, future, under construction, obsolete, projet, projete, geplant, proyectado, projetado, planifie, "
    "planejado, not active, abnd in place"
)
# A value that starts with one of these is out of service: "Abandoned in place", "désaffectée", "Retired 2019".
_OUT_AT_THE_START = tuple(
    _words(
        out="abandon, removed, retired, inactiv, inactif, inativ, inaktiv, out of service, not in service, "
        "decommissioned, desaffecte, detruit, hors service, ausser betrieb, stillgelegt, fuera de servicio, "
        "fora de servico, desativad, retirad"
    )
)
_OPEN = (
    "open, opened, normally open, partly open, partially open, throttled, ouvert, ouverte, offen, auf, abierto, "
    "abierta, aberto, aberta"
)
_CLOSED = (
    "closed, close, cl, shut, normally closed, nc, ferme, fermee, geschlossen, zu, cerrado, cerrada, fechado, fechada"
)
_YES = "1, true, t, yes, y, oui, ja, si, sim"
_NO = "0, false, f, no, n, non, nein, nao"
_LIFECYCLE = _words(open=_OPEN, closed=_CLOSED, cv="cv, check, check valve", active=_IN_SERVICE, out=_OUT_OF_SERVICE)

VOCABULARIES: dict[str, dict[str, str]] = {
    "lifecycle": _LIFECYCLE,
    "status": {**_LIFECYCLE, **_words(open="on, 1, true", closed="off, 0, false")},
    "position": _words(open=f"{_OPEN}, o, no, 1, on", closed=f"{_CLOSED}, c, 0, off"),
    "service": _words(yes=f"{_YES}, {_IN_SERVICE}, enabled", no=f"{_NO}, 2, {_OUT_OF_SERVICE}, disabled"),
    "retirement": _words(yes=f"{_YES}, x", no=f"{_NO}, {_IN_SERVICE}"),
    "flag": _words(yes=f"{_YES}, -1", no=_NO),
    "is_open": _words(yes=f"{_YES}, -1, {_OPEN}", no=f"{_NO}, {_CLOSED}"),
    "is_closed": _words(yes=f"{_YES}, -1, {_CLOSED}", no=f"{_NO}, {_OPEN}"),
    "operable": _words(yes=f"{_YES}, -1, operable", no=f"{_NO}, inoperable, not operable, broken, stuck"),
    "renew": _words(must="must, must do, always", never="never, exclude, excluded"),
    "dosing": {word.lower(): word for word in DOSINGS},
    "mixing": {word.lower(): word for word in MIXINGS},
    "valve": {word.lower(): word for word in VALVE_TYPES},
}
YES_OR_NO = ("service", "flag", "is_open", "is_closed", "operable")
_OUT = {"lifecycle": "out", "status": "out", "service": "no", "retirement": "yes"}
_NOT_YET = re.compile("pending|proposed|planned|scheduled")


def in_full(meaning: str) -> str:
    """Return a meaning in the words that a user would type for it, or "" for UNKNOWN."""
    return {"active": "in service", "out": "not in service", "cv": "check valve", UNKNOWN: ""}.get(meaning, meaning)


def meaning(value: object, vocabulary: str) -> str:
    """Return what a value means in a vocabulary: "" for a blank or a placeholder, and UNKNOWN for an unknown word.

    >>> [meaning(word, "status") for word in ("In-Service", "Désaffectée", "Normally closed", "UNK", "lined")]
    ['active', 'out', 'closed', '', '?']
    """
    if vocabulary in kinds.VOCABULARIES:
        return "" if values.is_placeholder(value) else kinds.kind_of(value, vocabulary) or UNKNOWN
    word = _spelt(value)
    if word in VOCABULARIES[vocabulary]:
        return VOCABULARIES[vocabulary][word]
    if vocabulary in _OUT and word.startswith(_OUT_AT_THE_START) and not _NOT_YET.search(word):
        return _OUT[vocabulary]
    if word.startswith("closed") and "closed" in VOCABULARIES[vocabulary]:  # "Closed - zone boundary"
        return VOCABULARIES[vocabulary]["closed"]
    return "" if values.is_placeholder(value) else UNKNOWN
