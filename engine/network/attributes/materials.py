"""Pipe materials: their usual spellings, and looking a material up in a table."""

from __future__ import annotations

from collections.abc import Iterable, Mapping

import numpy as np

from ...arrays import Floats, Texts
from ...catalogue.default_tables import OTHER
from ...catalogue.messages.attributes import UNLISTED_MATERIALS
from ...progress import Progress
from .values import plain

_SPELLINGS = {
    "CI": "cast iron, grey iron, gray iron, cip, gg, f, fonte, fonte grise, grauguss",
    "DI": "ductile iron, ductile, dip, ggg, fd, fonte ductile",
    "AC": "asbestos cement, asbestos, acp, az, fibre cement, fibrociment",
    "PVC": "upvc, pvcu, pvc-u, pvco, pvc-o, mpvc",
    "PE": "hdpe, mdpe, pehd, pead, pe80, pe100, pe 80, pe 100, polyethylene",
    "ST": "steel, stl, acier, stahl, acero",
    "GI": "galvanised iron, galvanized iron, galvanised steel, galvanized steel, galv",
    "CON": "concrete, cpp, pccp, rc, beton",
}
_NAMES = {code: words.partition(",")[0] for code, words in _SPELLINGS.items() if code not in ("PVC", "PE")}
_FAMILIES = {
    word.strip(): family for family, words in _SPELLINGS.items() for word in (family.lower(), *words.split(","))
}


def family(material: object) -> str:
    """Return the standard name of a material, whichever way it is spelled.

    >>> family("Cast Iron"), family("uPVC"), family("wood")
    ('CI', 'PVC', 'WOOD')
    """
    word = plain(material)
    return _FAMILIES.get(word, word.upper())


def in_words(material: str) -> str:
    """Return a material as the user spells it, with its usual name if that spelling is only a code.

    >>> in_words("GG"), in_words("PVC"), in_words("Fonte ductile"), in_words("wood")
    ('cast iron (GG)', 'PVC', 'Fonte ductile', 'wood')
    """
    name = _NAMES.get(family(material))
    return f"{name} ({material})" if name and len(material) <= 3 else material


def is_known_material(material: object) -> bool:
    return plain(material) in _FAMILIES


def looked_up(materials: Iterable[str], table: Mapping[str, float]) -> dict[str, float | None]:
    """Return each material's value from a table, by its own spelling or else by its family. It is None without one."""
    exact, families = ({key(name): value for name, value in table.items()} for key in (plain, family))
    return {name: exact.get(plain(name), families.get(family(name))) for name in dict.fromkeys(materials)}


def by_material(materials: Texts, table: Mapping[str, float], what: str, progress: Progress) -> Floats:
    """Return each pipe's value from a table of materials.

    A material that is not in the table takes the row "other". Without that row, its value is NaN.
    """
    found = looked_up(materials, table)
    strangers = [name for name, value in found.items() if value is None]
    if strangers:
        count = sum(found[name] is None for name in materials)
        part = count / len(materials)
        progress.tell(UNLISTED_MATERIALS(count, share=part, table=what, materials=strangers, other=OTHER))
    of_others = looked_up([OTHER], table)[OTHER]
    return np.array([of_others if found[name] is None else found[name] for name in materials], float)
