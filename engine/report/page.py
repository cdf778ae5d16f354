"""The report: one self-contained HTML page for any result. Every piece of text is escaped, and it runs no script."""

from __future__ import annotations

import base64
import datetime
import os
from functools import cache
from pathlib import Path

from jinja2 import Environment, FileSystemLoader, StrictUndefined, Template

from ..catalogue.analyses import ANALYSES
from ..catalogue.display import counted
from ..files.drafts import replacing
from ..network.epanet.toolkit import library
from ..results import Result
from ..version import VERSION
from .sections import opening, sections


def _base64(data: bytes) -> str:
    return base64.b64encode(data).decode()


@cache
def _template() -> Template:
    """Load the page's template. It must keep to the features of Jinja2 2.10, which older QGIS versions ship."""
    environment = Environment(
        loader=FileSystemLoader(str(Path(__file__).with_name("templates"))),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.filters["base64"] = _base64
    return environment.get_template("page.html")


def _analysed(result: Result) -> dict[str, int]:
    """Count the features that were analysed, for each layer of the network."""
    return {
        layer: len(result.rows_in_service.get(layer, frame))
        for layer, frame in result.frames.items()
        if layer not in ("customers", "hydrants")
    }


def _feature_counts(result: Result) -> list[str]:
    """Write the number of features that were analysed in each layer, such as "12 pipes" and "1 tank"."""
    nouns = {"valves": "control valve", "isolation_valves": "isolation valve"}
    return [
        counted(count, nouns.get(layer, layer.removesuffix("s"))) for layer, count in _analysed(result).items() if count
    ]


def _left_out(result: Result) -> str:
    count = sum(len(result.frames[layer]) - analysed for layer, analysed in _analysed(result).items())
    if not count:
        return ""
    state = "is not in service or could not be used" if count == 1 else "are not in service or could not be used"
    return f"{counted(count, 'other feature')} {state}."


def write_report(result: Result, path: str | os.PathLike[str]) -> None:
    """Write a result as one HTML page: a summary, what to check, figures, maps, ranked lists and the assumptions.

    The page holds its own pictures, loads nothing and runs no script, so it can be mailed or archived alone. Its units
    are those of the result's setting `units`.

    Parameters
    ----------
    result : Result
        Of any analysis.
    path : str or path
        An existing file is replaced.

    Raises
    ------
    InputError
        If the file cannot be written.

    Examples
    --------
    >>> from pathlib import Path
    >>> from mainstay.engine import example, reachability, write_report
    >>> write_report(reachability(example("guzynin")), "report.html")
    >>> "The weakest junctions" in Path("report.html").read_text(encoding="utf-8")
    True
    """
    title = ANALYSES[result.analysis].heading
    page = _template().render(
        title=title,
        network_name=result.name,
        feature_counts=_feature_counts(result),
        left_out=_left_out(result),
        date=datetime.date.today().isoformat(),
        version=VERSION,
        epanet_version=library().version,
        opening=opening(result),
        sections=sections(result),
    )
    with replacing(path) as draft:
        draft.write_text(page, encoding="utf-8")
