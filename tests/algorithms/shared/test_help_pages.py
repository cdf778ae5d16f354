"""The manual as the Help buttons and the menu show it."""

import os
import re
from html import unescape
from pathlib import Path
from urllib.parse import urljoin, urlsplit
from urllib.request import url2pathname

import pytest
from conftest import ROOT
from qgis.core import QgsApplication

from mainstay.algorithms.shared import manual


def path_of(url):
    assert url.startswith("file:///")
    return Path(url2pathname(urlsplit(url).path))


def text_of(url):
    return path_of(url).read_text(encoding="utf-8")


def broken_links(url):
    """Return the page's links and pictures that lead to no file, or to no anchor in it."""
    links = (urljoin(url, unescape(link)) for link in re.findall(r'<(?:a href|img src)="([^"]*)"', text_of(url)))
    return [
        link
        for link in links
        if link.startswith("file:")
        and (not path_of(link).is_file() or ("#" in link and f'id="{urlsplit(link).fragment}"' not in text_of(link)))
    ]


@pytest.fixture
def docs(qgis, tmp_path):
    folder = tmp_path / "docs"
    for name, text in {
        **dict.fromkeys(("tutorial.md", "algorithms.md", "fields.md"), "# Other"),
        "index.md": "# First\n\n## 2. Risk, `in` m³\n\n## Twice\n\n## Twice\n",
        "how-to/deep.md": "# A & B\n\n[one](../index.md#2-risk-in-m³) [two](../index.md#twice-1) [own](#a--b)\n\n"
        "[web](https://example.org/a.md) ![map](../images/map.png)\n\n"
        "| Name | Cost |\n| --- | --- |\n| `a<b` | $5 |\n\n```\nfirst\n  second\n```\n",
        "images/map.png": "",
    }.items():
        (folder / name).parent.mkdir(exist_ok=True, parents=True)
        (folder / name).write_text(text, encoding="utf-8")
    return folder


def test_links_anchors_pictures_tables_and_code_work_from_a_subfolder(docs, tmp_path):
    manual.publish(docs, tmp_path / "my manual é")
    url = (tmp_path / "my manual é/how-to/deep.html").as_uri()
    page = text_of(url)
    assert broken_links(url) == [] and page.count('href="../index.html#') == 2 and 'src="../images/map.png"' in page
    assert 'href="https://example.org/a.md"' in page and "<title>A &amp; B" in page
    assert page.count("<td") == 4 and "a&lt;b" in page and "$5" in page
    assert [re.sub("<.*?>", "", code) for code in re.findall("<pre.*?</pre>", page, re.S)] == ["first\n  second"]


def test_the_pages_are_written_once_and_again_after_an_upgrade(docs, tmp_path):
    folder = tmp_path / "manual"
    manual.publish(docs, folder)
    (folder / "index.html").write_text("as it was")
    manual.publish(docs, folder)
    assert (folder / "index.html").read_text() == "as it was"
    (docs / "index.md").write_text("# Upgraded")
    os.utime(docs / "index.md", (0, 0))
    (docs / "fields.md").unlink()
    manual.publish(docs, folder)
    assert "Upgraded" in (folder / "index.html").read_text(encoding="utf-8") and not (folder / "fields.html").exists()


def test_where_the_profile_cannot_be_written_help_opens_the_text_file(qgis, tmp_path, monkeypatch):
    (tmp_path / "mainstay").write_text("a file where the folder should be")
    monkeypatch.setattr(manual.QgsApplication, "qgisSettingsDirPath", lambda: str(tmp_path))
    monkeypatch.setattr(manual, "_published", manual._published.__wrapped__)
    assert text_of(manual.page_url("algorithms/assess.md")).startswith("# Assess network reliability")


def test_the_help_of_each_algorithm_and_model_is_its_own_web_page(qgis):
    provided = QgsApplication.processingRegistry().providerById("mainstay").algorithms()
    for algorithm in provided:
        assert f"<title>{algorithm.displayName()} – " in text_of(algorithm.helpUrl())


def test_the_whole_manual_keeps_its_words_and_its_links(qgis, tmp_path):
    """Qt drops the text after what it takes for an HTML tag, such as <name> outside backticks."""
    manual.publish(ROOT / "docs", tmp_path)
    broken = []
    for source in (ROOT / "docs").rglob("*.md"):
        url = (tmp_path / source.relative_to(ROOT / "docs")).with_suffix(".html").as_uri()
        prose = re.sub(r"!\[.*?\]\(.*?\)|\]\(.*?\)|```\w+", " ", source.read_text(encoding="utf-8"))
        shown = unescape(re.sub("<.*?>", " ", text_of(url)))
        assert set(re.findall("[a-z]{4,}", prose)) <= set(re.findall("[a-z]{4,}", shown)), source
        broken += broken_links(url)
    assert broken == []
