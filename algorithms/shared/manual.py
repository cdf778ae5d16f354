"""The manual as web pages, which any computer can show without a connection.

The manual is written in Markdown. Qt converts it, so help needs none of the packages that the user may still have to
install. The pages are written into the QGIS profile when they are first asked for, and again after an upgrade.
"""

from __future__ import annotations

import re
import shutil
from collections import Counter
from contextlib import suppress
from functools import cache
from html import escape, unescape
from pathlib import Path
from string import Template

from qgis.core import Qgis, QgsApplication, QgsMessageLog
from qgis.PyQt.QtGui import QFont, QTextCursor, QTextDocument, QTextFormat

from .compat import RESOURCES

_DOCS = RESOURCES.parent / "docs"
_TEMPLATE = RESOURCES / "manual.html"
_BODY = re.compile(r"<body[^>]*>(.*)</body>", re.DOTALL)
_BETWEEN_CODE_LINES = re.compile(r"(?:<br />)?</pre>\s*<pre[^>]*>")
_HEADING = re.compile(r"<h(\d)[^>]*>(.*?)</h\1>", re.DOTALL)
_LINK_TO_PAGE = re.compile(r'(?<=<a href=")([^":#]*)\.md(?=[#"])')


def _converted(markdown: str) -> str:
    """Return the body of Qt's HTML for the text."""
    document = QTextDocument()
    document.setDefaultFont(QFont("prose"))  # with a font that no system has, Qt names a font for code alone
    document.setMarkdown(markdown)
    block = document.begin()
    while block.isValid():
        form = block.blockFormat()
        if form.hasProperty(QTextFormat.Property.BlockCodeLanguage):  # Qt 5 would write it as ordinary paragraphs
            form.setNonBreakableLines(True)
            QTextCursor(block).setBlockFormat(form)
        block = block.next()
    body = _BODY.findall(document.toHtml())[0]
    return _BETWEEN_CODE_LINES.sub("\n", body).replace("\n<br /></pre>", "</pre>")


def _text_of(heading: re.Match[str]) -> str:
    return unescape(re.sub(r"<[^>]*>", "", heading[2]))


def _with_anchors(html: str) -> str:
    """Give each heading the anchor that GitHub would give it, which is what the manual's links use."""
    seen: Counter[str] = Counter()

    def anchored(heading: re.Match[str]) -> str:
        name = re.sub(r"[^\w -]", "", _text_of(heading).lower()).replace(" ", "-")
        anchor = f"{name}-{seen[name]}" if seen[name] else name
        seen[name] += 1
        return f'<h{heading[1]} id="{anchor}">{heading[2]}</h{heading[1]}>'

    return _HEADING.sub(anchored, html)


def web_page(markdown: str, depth: int) -> str:
    """Return one page of the manual as HTML. It lies `depth` folders below the manual's first page."""
    body = _LINK_TO_PAGE.sub(r"\1.html", _with_anchors(_converted(markdown)))
    heading = _HEADING.search(body)
    title = escape(_text_of(heading)) if heading else ""
    return Template(_TEMPLATE.read_text(encoding="utf-8")).substitute(title=title, top="../" * depth, body=body)


def publish(docs: Path, folder: Path) -> None:
    """Write the pages and the pictures of `docs` into `folder`, unless it already has them as they are now."""
    sources = sorted(path for path in docs.rglob("*") if path.is_file())
    version = "".join(f"{path} {path.stat().st_mtime_ns}\n" for path in (Path(__file__), _TEMPLATE, *sources))
    stamp = folder / "sources.txt"
    with suppress(FileNotFoundError):
        if stamp.read_text(encoding="utf-8", errors="replace") == version:
            return
    shutil.rmtree(folder, ignore_errors=True)
    for source in sources:
        name = source.relative_to(docs)
        target = folder / name
        target.parent.mkdir(parents=True, exist_ok=True)
        if source.suffix == ".md":
            page = web_page(source.read_text(encoding="utf-8"), len(name.parts) - 1)
            target.with_suffix(".html").write_text(page, encoding="utf-8")
        else:
            shutil.copyfile(source, target)
    stamp.write_text(version, encoding="utf-8", errors="replace")  # last, so that a failure is tried again


@cache
def _published() -> Path | None:
    """Return the folder of the web pages, or None if they cannot be written."""
    folder = Path(QgsApplication.qgisSettingsDirPath(), "mainstay", "manual").absolute()
    try:
        publish(_DOCS, folder)
    except OSError as error:
        text = f"The manual could not be written as web pages, so Help opens its text files instead. {error}"
        QgsMessageLog.logMessage(text, "Mainstay", Qgis.MessageLevel.Warning)
        return None
    return folder


def page_url(page: str) -> str:
    """Return the address at which a browser shows a page of docs/, such as "algorithms/assess.md"."""
    folder = _published()
    path = (_DOCS / page).absolute() if folder is None else (folder / page).with_suffix(".html")
    return path.as_uri()
