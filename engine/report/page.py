"""The report: one self-contained HTML page for any result. Every piece of text is escaped, and it runs no script."""

from __future__ import annotations

import datetime
import os
from html import escape

from ..catalogue.analyses import ANALYSES
from ..files.drafts import replacing
from ..network.epanet.toolkit import library
from ..results import Result
from ..version import VERSION
from .sections import opening, sections

_CSS = """
body{font:15px/1.5 system-ui,'Segoe UI',sans-serif;color:#1c2430;max-width:1120px;margin:2rem auto;padding:0 1.2rem}
h1{font-size:1.9rem;margin:0}
h2{font-size:1.25rem;margin:2.2rem 0 .6rem;border-bottom:2px solid #0b4f79;padding-bottom:.2rem}
.opening{display:grid;grid-template-columns:repeat(auto-fit,minmax(min(420px,100%),1fr));gap:1.6rem}
.lead{font-size:1.45rem;line-height:1.3;font-weight:600;color:#0b4f79}
.soft{color:#566070}
.tiles,.figures{display:grid;gap:.8rem}
.tiles{grid-template-columns:repeat(auto-fit,minmax(160px,1fr))}
.tiles div{background:#eef4f8;border-radius:6px;padding:.7rem .9rem;font-size:.85rem}
.tiles b{display:block;font-size:1.3rem;color:#0b4f79}
.caveat{display:block;color:#9a4a00}
.figures{grid-template-columns:repeat(auto-fill,minmax(min(440px,100%),1fr));gap:1.4rem}
figure{margin:0;break-inside:avoid}
img{width:100%}
figcaption{font-size:.88rem}
.warnings{background:#fff6e3;border-left:5px solid #e69f00;padding:.6rem 1rem .6rem 2rem}
.wide{overflow-x:auto}
table{border-collapse:collapse;font-size:.86rem;margin:.6rem 0}
th{vertical-align:bottom;background:#eef4f8}
th,td{padding:.3rem .65rem;border-bottom:1px solid #dde3ea;text-align:left;overflow-wrap:break-word}
.n{text-align:right;font-variant-numeric:tabular-nums}
.grid td{text-align:center;min-width:6.5rem;height:2.6rem;border:2px solid #fff}
"""


def write_report(result: Result, path: str | os.PathLike[str]) -> None:
    """Write a result as one HTML page: a summary, warnings, figures, maps, ranked lists, and last the method.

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
    body = opening(result) + "".join(f"<h2>{name}</h2>{content}" for name, content in sections(result) if content)
    counts = ", ".join(
        f"{len(frame):,} {layer.replace('_', ' ').removesuffix('s' * (len(frame) == 1))}"
        for layer, frame in result.frames.items()
        if len(frame) and layer != "customers"
    )
    page = (
        '<!DOCTYPE html><html lang="en"><head><meta charset="utf-8"><meta name="viewport" content="width=device-width">'
        """<meta http-equiv="Content-Security-Policy" content="default-src 'none'; img-src data:; style-src
        'unsafe-inline'">
        """
        f"<title>{title}: {escape(result.name)}</title><style>{_CSS}</style></head><body><h1>{title}</h1>"
        f'<p class="soft"><b>{escape(result.name)}</b>: {counts}. {datetime.date.today().isoformat()}, '
        f"Mainstay {VERSION}, EPANET {library().version}.</p>{body}</body></html>"
    )
    with replacing(path) as draft:
        draft.write_text(page, encoding="utf-8")
