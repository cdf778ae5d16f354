"""The job sheets and their workbook, against a network that is small enough to read by eye."""

import subprocess
import zipfile

import networks
import pytest
from networks import TOWER, line, point, said
from osgeo import ogr
from qgis.core import QgsProcessingException
from qgis_layers import TEMPORARY, column

from mainstay import engine
from mainstay.engine.report.plans.schedule import schedule_sheets


def layer(*rows):
    return networks.layer(*rows, crs="EPSG:32631").pipe(lambda own: own.set_geometry(own.translate(500_000, 0)))


def ladder():
    """A loop with a tail. Valves part the top side from the rest, and the tail hangs on the top side."""

    def pipe(name, start, end, size, rate):
        return line(start, end), {"id": name, "diam_mm": size, "material": "=CI", "year": 1971, "break_rate": rate}

    pipes = layer(
        pipe("left", (0, 0), (0, 100), 150, 0.01),
        pipe("top1", (0, 100), (120, 100), 150, 5),
        pipe("top2", (120, 100), (200, 100), 100, 5),
        pipe("right", (200, 100), (200, 0), 150, 0.01),
        pipe("bottom", (200, 0), (0, 0), 150, 0.01),
        pipe("tail", (120, 100), (120, 300), 100, 0.01),
    )
    valves = layer(
        *((point(*at), {"id": name}) for name, at in (("V1", (0, 99)), ("V2", (200, 99)), ("V3", (120, 101))))
    )
    homes = (("on top", (50, 103), 1), ("=clinic", (123, 250), 5), ("below", (100, -3), 1))
    customers = layer(
        *((point(*at), {"id": name, "weight": weight, "Address": "1 High St"}) for name, at, weight in homes)
    )
    return {"pipes": pipes, "reservoirs": layer(point(0, 0)), "isolation_valves": valves, "customers": customers}


PLAN = {"budget": 80_000, "years": 1, "start_year": 2030, "total_demand": 1}


@pytest.fixture(scope="module")
def plan():
    return engine.renewal_plan(ladder(), **PLAN)


@pytest.mark.parametrize("given", ["jobs", "pipes", "only lines", "only ids", "ids cut short"])
def test_a_job_has_its_quantities_its_valves_and_its_customers(plan, given):
    jobs = plan.tables["jobs"]
    forms = {
        "pipes": plan.pipes,
        "only lines": jobs[["geometry"]],
        "only ids": jobs.drop(columns="geometry"),
        "ids cut short": jobs.assign(pipes="top1, to"),
    }
    result = engine.job_sheets(ladder(), forms.get(given, jobs))
    tables = result.tables
    assert tables["quantities"][["diam_mm", "length_m"]].round().values.tolist() == [[150, 120], [100, 80]]
    assert tables["valves"]["id"].tolist() == ["V1", "V2"] and not any(note.warning for note in result.notes)
    assert tables["customers"][["id", "is_critical"]].values.tolist() == [["=clinic", True], ["on top", False]]
    assert (jobs["customers"][0], jobs["critical"][0]) == (2, "=clinic")


def test_a_job_names_the_hydrants_that_it_puts_out_of_use(plan, tmp_path):
    places = (("on the job", (60, 98)), ("beyond", (122, 200)), ("at the end", (120, 300)), ("elsewhere", (2, 50)))
    hydrants = layer(*((point(*at), {"id": name}) for name, at in places))
    result = engine.job_sheets({**ladder(), "hydrants": hydrants}, plan.tables["jobs"])
    assert schedule_sheets(result)["Hydrants"]["Id"].tolist() == ["on the job", "beyond", "at the end"]
    engine.write_job_sheets(result, tmp_path / "jobs.pdf")
    text = subprocess.run(["pdftotext", tmp_path / "jobs.pdf", "-"], capture_output=True, text=True).stdout
    assert "Tell the fire service about on the job, beyond and at the end." in text


def test_those_who_depend_on_a_tank_that_loses_its_feed_are_listed_apart(tmp_path):
    tower = engine.read_inp(networks.inp(tmp_path, TOWER))
    jobs = engine.renewal_plan(tower, must_do="MAIN", budget=1e7, years=1, excluded="IN, OUT", consequence=1).tables[
        "jobs"
    ]
    tables = engine.job_sheets(tower, jobs).tables
    assert tables["customers"][["id", "loses_water"]].values.tolist() == [["TOWN", "when the tanks run dry"]]
    assert tables["schedule"][["customers", "tanks"]].values.tolist() == [[0, "T"]]
    assert "on tanks that have no feed" in jobs["reason"][0]


def test_jobs_that_do_not_fit_the_network_or_the_year_are_told(plan):
    jobs = plan.tables["jobs"]
    with pytest.raises(engine.InputError, match="the jobs are in 2030"):
        engine.job_sheets(ladder(), jobs, year=2031)
    with pytest.raises(engine.InputError, match="No job of layer"):
        engine.job_sheets(ladder(), jobs.assign(pipes="x", geometry=jobs.translate(900, 900)))
    assert "another length" in said(engine.job_sheets(ladder(), jobs.assign(length_m=500)))
    assert "list no valves" in said(engine.job_sheets({**ladder(), "isolation_valves": None}, jobs))


@pytest.fixture
def as_files(tmp_path):
    files = {name.upper(): tmp_path / f"{name}.geojson" for name in ladder()}
    for name, frame in ladder().items():
        crs = f'{{"crs": {{"type": "name", "properties": {{"name": "{frame.crs.to_string()}"}}}}, '
        files[name.upper()].write_text(crs + frame.to_json(drop_id=True)[1:])
    return files


def sheets_of(path):
    workbook = ogr.Open(str(path))
    return {sheet.GetName(): [row.items() for row in sheet] for sheet in workbook}


def test_the_pdf_has_a_page_for_each_job_and_the_workbook_has_real_numbers(run, as_files, tmp_path):
    jobs = run("renewal_plan", **as_files, **{name.upper(): own for name, own in PLAN.items()}, OUTPUT_JOBS=TEMPORARY)
    files = {"OUTPUT": tmp_path / "jobs.pdf", "SCHEDULE": tmp_path / "jobs.xlsx"}
    assert run("job_sheets", **as_files, JOBS=jobs["OUTPUT_JOBS"], YEAR=2030, **files)["SHEETS"] == 1
    run("job_sheets", **as_files, JOBS=jobs["OUTPUT_JOBS"], **files)  # a second run replaces our own files
    text = subprocess.run(["pdftotext", files["OUTPUT"], "-"], capture_output=True, text=True, check=True).stdout
    assert text.count("\f") == 1
    for words in ("Job 1, in 2030", "120 m of 150 mm", "Close valve V2", "Critical sites: =clinic", "on top"):
        assert words in text
    sheets = sheets_of(files["SCHEDULE"])
    (job,) = sheets["Schedule"]
    assert [job[name] for name in ("Year", "Year laid", "Diameter (mm)", "Material")] == [2030, 1971, 150, "=CI"]
    assert job["Cost of renewal"] == round(column(jobs["OUTPUT_JOBS"], "plan_cost")[0])
    assert [row["Address"] for row in sheets["Customers"]] == ["1 High St"] * 2 and len(sheets["Valves"]) == 2
    with zipfile.ZipFile(files["SCHEDULE"]) as archive:
        cells = "".join(archive.read(name).decode() for name in archive.namelist() if "worksheets/" in name)
    assert "<f>" not in cells and "<v>1971</v>" in cells


def test_surroundings_and_the_comparison_of_jobs_work_through_processing(run, as_files, tmp_path):
    given = {**as_files, "BUDGET": 80_000, "YEARS": 1, "OUTPUT_JOBS": TEMPORARY}
    before = run("renewal_plan", **given)["OUTPUT_JOBS"]
    after = run("renewal_plan", **given, SURROUNDINGS=[str(as_files["CUSTOMERS"]), str(as_files["RESERVOIRS"])])[
        "OUTPUT_JOBS"
    ]
    assert column(after, "cost_break")[0] > column(before, "cost_break")[0]
    with pytest.raises(QgsProcessingException, match="SURROUNDINGS"):
        run("renewal_plan", **given, SURROUNDINGS=[str(as_files["CUSTOMERS"]), str(tmp_path / "missing.gpkg")])
    nothing = run("renewal_plan", **{**given, "BUDGET": 0})["OUTPUT_JOBS"]
    found = run("compare", BEFORE=before, AFTER=nothing, OUTPUT=TEMPORARY, REPORT=tmp_path / "changes.html")
    assert column(found["OUTPUT"], "change") == ["dropped"] and found["JOBS_DROPPED"] == 1
    assert found["OUTPUT"].renderer().rootRule().children()[2].label() == "dropped"
    assert "1 job was dropped" in (tmp_path / "changes.html").read_text(encoding="utf-8")
