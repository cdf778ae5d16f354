"""The findings that a measure returns, and how those of several measures are merged."""

from __future__ import annotations

import operator
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field
from typing import Any, TypeVar

import numpy as np
import pandas as pd

from ..arrays import Column
from ..catalogue.outputs import OUTPUTS
from ..network.model import Network
from ..results import Number

# The numbers that more than one measure gives, and how they combine.
_SHARED: dict[str, Callable[[Any, Any], Number]] = {"UNSOLVED": operator.add, "ERROR_BOUND": max}
_T = TypeVar("_T")


@dataclass(frozen=True)
class Findings:
    """The results of a measure, by name: fields on the network's own elements, numbers and tables."""

    junctions: Mapping[str, Column] = field(default_factory=dict)  # each over the nodes
    components: Mapping[str, Column] = field(default_factory=dict)  # each over the components
    features: Mapping[str, Mapping[str, Column]] = field(default_factory=dict)  # by layer, each over its features
    numbers: Mapping[str, Number] = field(default_factory=dict)
    tables: Mapping[str, pd.DataFrame | Callable[[], pd.DataFrame]] = field(default_factory=dict)  # or how to make one
    caveats: Mapping[str, str] = field(default_factory=dict)  # by number: what must be said beside it, if anything
    changed: Mapping[str, pd.DataFrame] = field(default_factory=dict)  # the layers of a changed network


def with_null_nodes(network: Network, by_link: Column) -> Column:
    """Extend a field over the links to all the components, with NULL for the nodes."""
    return np.append(by_link, np.full(len(network.nodes), None if by_link.dtype == object else np.nan))


def empty_table(name: str) -> pd.DataFrame:
    """Return an output table without rows, so that a model can rely on its columns."""
    return pd.DataFrame(columns=OUTPUTS[name].columns.split())


def _union(parts: Iterable[Mapping[str, _T]], rules: Mapping[str, Callable[[Any, Any], _T]]) -> dict[str, _T]:
    whole: dict[str, _T] = {}
    for part in parts:
        for name, value in part.items():
            if name in whole and name not in rules:
                raise ValueError(f"Two measures give '{name}', and no rule combines them.")
            whole[name] = rules[name](whole[name], value) if name in whole else value
    return whole


def merged(*parts: Findings) -> Findings:
    """Merge the findings of several measures, in their order. No measure can replace what another has found."""
    layers = dict.fromkeys(layer for part in parts for layer in part.features)
    return Findings(
        junctions=_union((part.junctions for part in parts), {}),
        components=_union((part.components for part in parts), {}),
        features={layer: _union((part.features.get(layer, {}) for part in parts), {}) for layer in layers},
        numbers=_union((part.numbers for part in parts), _SHARED),
        tables=_union((part.tables for part in parts), {}),
        caveats=_union((part.caveats for part in parts), {}),
        changed=_union((part.changed for part in parts), {}),
    )
