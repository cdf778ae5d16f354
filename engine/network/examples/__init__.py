"""The example town, and the small networks of the papers."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial

import pandas as pd

from ...catalogue.messages.network import NO_SUCH_EXAMPLE
from ...errors import InputError
from .papers import deuerlein, guzynin, wagner_a, wagner_b
from .town import town

EXAMPLES: dict[str, Callable[[], dict[str, pd.DataFrame]]] = {
    "town": town,
    "wagner_a": wagner_a,
    "wagner_b": wagner_b,
    "guzynin": guzynin,
    "deuerlein_rhombus": partial(deuerlein, 4),
    "deuerlein_bridge": partial(deuerlein, 5),
}


def example(name: str = "town") -> dict[str, pd.DataFrame]:
    """Return the layers of an example network.

    The town is synthetic, and the same on every machine. The others are the networks of the papers, with
    coordinates of our own.

    Parameters
    ----------
    name : str
        "town", "wagner_a", "wagner_b", "guzynin", "deuerlein_rhombus" or "deuerlein_bridge".

    Returns
    -------
    dict
        A frame for each layer, by name. Every analysis takes it as its network. The town also has "breaks", which
        are for `failure_rates`, and which `from_frames` does not take.

    Raises
    ------
    InputError
        If there is no such example.

    References
    ----------
    Wagner et al. (1988), networks A and B; Guzynin and Guzynin, Table 1; Deuerlein et al. (2009), Fig. 1.

    Examples
    --------
    >>> from mainstay.engine import example
    >>> ring = example("guzynin")
    >>> len(ring["pipes"]), len(ring["junctions"]), len(ring["reservoirs"])
    (10, 7, 1)
    """
    if name not in EXAMPLES:
        raise InputError(NO_SUCH_EXAMPLE(name=name, names=EXAMPLES))
    return EXAMPLES[name]()
