"""A file is written whole or the earlier one stays, and drafts do not outlive their runs."""

import os
import subprocess
import sys
import threading

import pandas as pd
import pytest
from full_disk import files_of, no_file_over
from networks import TOWER, inp, model

from mainstay.engine import InputError, MainstayError, criticality, shut_off, write_csv, write_inp, write_report
from mainstay.engine.files.drafts import draft_folder, remove_dead_drafts, replacing, turn_at
from mainstay.engine.report.shut_off.sheet import write_sheet


@pytest.mark.parametrize("name", ["report.html", "sheet.pdf", "list.csv", "export.inp"])
def test_on_a_full_disk_the_earlier_file_stays(tmp_path, name):
    network = model(tmp_path, TOWER)
    result = shut_off(network, pipe="MAIN", hydraulics=False)
    write, content = {
        "report.html": (write_report, result),
        "sheet.pdf": (write_sheet, result),
        "list.csv": (write_csv, pd.DataFrame({"id": range(999)})),
        "export.inp": (write_inp, network),
    }[name]
    write(content, tmp_path / name)
    before = files_of(tmp_path)
    with no_file_over(200), pytest.raises(InputError, match=f"{name}' cannot be written.*Free some space"):
        write(content, tmp_path / name)
    assert files_of(tmp_path) == before


def test_a_full_temporary_folder_is_named(tmp_path):
    path = inp(tmp_path, TOWER)
    with no_file_over(50), pytest.raises(MainstayError, match="The temporary folder '.+' is full"):
        criticality(path)


def test_the_parts_of_a_file_are_replaced_together_or_not_at_all(tmp_path, monkeypatch):
    def write(text):
        with replacing(tmp_path / "a.shp", stale=["a.qix"]) as draft:
            for suffix in (".dbf", ".prj", ".shp"):
                draft.with_suffix(suffix).write_text(text)

    def failing_last(source, target, replace=os.replace):
        if source.read_text() == "new" and target.suffix == ".shp":
            raise OSError(5, "Input/output error")
        replace(source, target)

    for suffix in (".dbf", ".qix", ".shp"):
        (tmp_path / f"a{suffix}").write_text("old")
    before = files_of(tmp_path)
    with monkeypatch.context() as patch, pytest.raises(InputError, match="Input/output error"):
        patch.setattr(os, "replace", failing_last)
        write("new")
    assert files_of(tmp_path) == before
    write("new")
    assert files_of(tmp_path) == dict.fromkeys(("a.dbf", "a.prj", "a.shp"), b"new")


def test_a_file_that_windows_holds_open_is_written_into(tmp_path, monkeypatch):
    def refuse(source, target):
        raise PermissionError(13, "Access is denied")

    (tmp_path / "a.csv").write_text("old")
    monkeypatch.setattr(os, "replace", refuse)
    with replacing(tmp_path / "a.csv") as draft:
        draft.write_text("new")
    assert files_of(tmp_path) == {"a.csv": b"new"}


def test_a_link_and_the_rights_of_a_file_are_kept(tmp_path):
    (tmp_path / "real.csv").write_text("old")
    (tmp_path / "real.csv").chmod(0o660)
    (tmp_path / "link.csv").symlink_to("real.csv")
    with replacing(tmp_path / "link.csv") as draft:
        draft.write_text("new")
    assert (tmp_path / "link.csv").is_symlink() and (tmp_path / "real.csv").read_text() == "new"
    assert (tmp_path / "real.csv").stat().st_mode & 0o777 == 0o660


def test_the_drafts_of_a_killed_run_are_removed_and_those_of_a_live_one_are_not(tmp_path):
    script = (
        "import sys\nfrom mainstay.engine.files.drafts import replacing\n"
        "with replacing(sys.argv[1]) as draft:\n draft.write_text('half'); print(flush=True); input()"
    )
    for name in ("mainstay-draft-0123abcd.gpkg", "mainstay-draft-0123abcd.gpkg-wal", "mainstay-draft-notes.txt"):
        (tmp_path / name).touch()
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE}
    with subprocess.Popen([sys.executable, "-c", script, tmp_path / "a.csv"], **pipes) as other:
        other.stdout.readline()
        with draft_folder(tmp_path) as own:
            remove_dead_drafts(tmp_path)
            assert own.is_dir() and len(list(tmp_path.glob("*/a.csv"))) == 1
        other.kill()
    write_csv(pd.DataFrame({"id": [1]}), tmp_path / "b.csv")
    assert sorted(os.listdir(tmp_path)) == ["b.csv", "mainstay-draft-notes.txt"]


def test_runs_take_turns_at_a_file(tmp_path):
    order, waiting = [], threading.Event()

    def second():
        with turn_at(tmp_path / "sub/../A.gpkg", check=waiting.set):
            order.append("second")

    with turn_at(tmp_path / "a.gpkg"):
        thread = threading.Thread(target=second)
        thread.start()
        assert waiting.wait(10)
        order.append("first")
    thread.join()
    assert order == ["first", "second"] and not os.listdir(tmp_path)
