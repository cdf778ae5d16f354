"""Mains and breaks from a spreadsheet give the clean file's result, as a path and as a loaded layer."""

import csv
import io
import json

import pytest
from osgeo import ogr
from qgis.core import QgsProcessingException, QgsProcessingFeatureSourceDefinition, QgsVectorLayer
from qgis_layers import TEMPORARY, column, opened, small_network

MAINS = [
    ["id", "length_m", "diam_mm", "material", "year"],
    *([f"é{i}", 100 + 37 * i, 100 + 50 * (i % 3), ("CI", "PVC")[i % 2], 1950 + i] for i in range(30)),
]
BREAKS = [["pipe_id", "date"], *([f"é{i * i % 30}", f"{2015 + i % 6}-{i % 12 + 1:02}-15"] for i in range(90))]
LABELS = {
    "id": ["Pipe ID", "Length (m)", "Diameter [mm]", "Material", "Year laid"],
    "pipe_id": ["Pipe", "Date of the break"],
}
UNITS = {"id": ["", "m", "mm", "-", "yyyy"], "pipe_id": ["", "yyyy-mm-dd"]}
SHAPES = {
    "clean": lambda rows: rows,
    "title": lambda rows: [["Water mains, export of 2024"], [], *rows],
    "padded title": lambda rows: [["Register"] + [""] * (len(rows[0]) - 1), ["Date", "2024-01-05"], *rows],
    "comments": lambda rows: [["# exported"], ["# id", " date"], *rows[:9], ["# page 2"], rows[0], *rows[9:], []],
    "footer": lambda rows: [*rows, ["Total", len(rows)], ["-----"], ["Source: the asset register"]],
    "groups above": lambda rows: [["Asset", "Details"] + [""] * (len(rows[0]) - 2), *rows],
    "second header": lambda rows: [rows[0], LABELS[rows[0][0]], *rows[1:]],
    "units": lambda rows: [rows[0], UNITS[rows[0][0]], *rows[1:]],
    "types": lambda rows: [rows[0], ["varchar(20)", *["float8"] * (len(rows[0]) - 1)], *rows[1:], ["CI Total"]],
    "all": lambda rows: [["Title"], rows[0], LABELS[rows[0][0]], UNITS[rows[0][0]], *rows[1:]],
}


def as_csv(path, rows, encoding="utf-8", delimiter=",", first_line=""):
    text = io.StringIO()
    csv.writer(text, delimiter=delimiter).writerows(rows)
    path.write_bytes((first_line + text.getvalue()).encode(encoding))
    return path


def as_workbook(path, rows):
    """GDAL writes no header for fields that are named Field1 and so on."""
    workbook = ogr.GetDriverByName("XLSX").CreateDataSource(str(path))
    sheet = workbook.CreateLayer("Sheet 1")
    for place in range(max(map(len, rows))):
        sheet.CreateField(ogr.FieldDefn(f"Field{place + 1}"))
    for row in rows:
        feature = ogr.Feature(sheet.GetLayerDefn())
        for place, cell in enumerate(row):
            feature.SetField(place, str(cell))
        sheet.CreateFeature(feature)
    del sheet, workbook
    return path


@pytest.fixture
def fitted(run, project, tmp_path):
    def fit(pipes, breaks, **more):
        found = run("failure_rates", PIPES=pipes, BREAKS=breaks, OUTPUT_PIPES=TEMPORARY, **more)
        table = found["OUTPUT_PIPES"]
        return found["MATCHED"], found["UNMATCHED"], column(table, "id"), column(table, "break_rate")

    fit.clean = fit(as_csv(tmp_path / "clean_mains.csv", MAINS), as_csv(tmp_path / "clean_breaks.csv", BREAKS))
    assert fit.clean[:2] == (90, 0)
    return fit


def ways_to_give(project, path):
    yield path
    for source, provider in ((str(path), "ogr"), (f"{path.as_uri()}?type=csv&geomType=none", "delimitedtext")):
        layer = QgsVectorLayer(source, path.stem, provider)
        if layer.isValid() and (provider == "ogr" or path.suffix == ".csv"):
            yield project.addMapLayer(layer)


@pytest.mark.parametrize("shape", SHAPES)
@pytest.mark.parametrize("write", [as_csv, as_workbook])
def test_rows_that_are_no_data(fitted, project, tmp_path, shape, write):
    suffix = "csv" if write is as_csv else "xlsx"
    mains = write(tmp_path / f"mains.{suffix}", SHAPES[shape](MAINS))
    breaks = write(tmp_path / f"breaks.{suffix}", SHAPES[shape](BREAKS))
    before = mains.read_bytes()
    for given in zip(ways_to_give(project, mains), ways_to_give(project, breaks)):
        assert fitted(*given) == fitted.clean
    assert mains.read_bytes() == before


@pytest.mark.parametrize(
    ("encoding", "delimiter", "first_line"),
    [
        ("utf-16", "\t", ""),
        ("utf-16-le", ",", ""),
        ("utf-16-be", ";", "Title\r\n"),
        ("utf-8", ",", "sep=,\n"),
        ("utf-8-sig", ";", "sep=;\r\n"),
        ("cp1252", "|", '"sep=|"\r\n'),
    ],
)
def test_encodings_and_separators(fitted, project, tmp_path, encoding, delimiter, first_line):
    mains = as_csv(tmp_path / "mains.csv", MAINS, encoding, delimiter, first_line)
    breaks = as_csv(tmp_path / "breaks.csv", BREAKS, encoding, delimiter, first_line)
    for given in zip(ways_to_give(project, mains), ways_to_give(project, breaks)):
        assert fitted(*given) == fitted.clean


@pytest.mark.parametrize("order", [1, -1])
def test_a_row_of_units_tells_the_units(fitted, run, tmp_path, order):
    rows = [[name, length / 1000, size / 10, material, year] for name, length, size, material, year in MAINS[1:]]
    head = [["id", "length", "diameter", "material", "year"], ["", "[km]", "cm"]]
    mains = as_csv(tmp_path / "km.csv", [*head[::order], *rows])
    assert fitted(mains, tmp_path / "clean_breaks.csv")[3] == pytest.approx(fitted.clean[3])
    assert "field 'length' is read in km" in " ".join(run.log)


def test_fields_that_the_user_names_find_the_header(fitted, tmp_path):
    breaks = as_csv(tmp_path / "b.csv", [["Date", "Pipe"], ["Leitung", "Datum"], *BREAKS[1:]])
    found = fitted(tmp_path / "clean_mains.csv", breaks, BREAK_PIPE_FIELD="Leitung", BREAK_DATE_FIELD="Datum")
    assert found == fitted.clean


def test_a_first_record_that_is_merely_bad_is_kept(fitted, tmp_path):
    breaks = as_csv(tmp_path / "b.csv", [BREAKS[0], ["é1", "last winter"], *BREAKS[1:]])
    assert fitted(tmp_path / "clean_mains.csv", breaks)[:2] == (90, 1)


def test_a_stray_quote_is_pointed_out(run, tmp_path):
    path = as_csv(tmp_path / "m.csv", MAINS)
    path.write_text(path.read_text(encoding="utf-8").replace("PVC,1975", '"PVC,1975'), encoding="utf-8")
    run("failure_rates", PIPES=path)
    assert "the 4 rows after it are read as one cell" in " ".join(run.log)


def test_an_inch_mark_loses_no_row(run, tmp_path):
    path = tmp_path / "m.csv"
    path.write_text('id,diameter,material\na,6",CI\nb,8",CI\nc,4",CI\nd,100 mm,PE\n')
    assert column(run("failure_rates", PIPES=path, OUTPUT_PIPES=TEMPORARY)["OUTPUT_PIPES"], "id") == list("abcd")


def geojson(path, *features):
    rows = [{"type": "Feature", "properties": fields, "geometry": geometry} for geometry, fields in features]
    path.write_text(json.dumps({"type": "FeatureCollection", "features": rows}))
    return path


def test_geojson_keeps_a_field_of_numbers_and_placeholders_and_takes_a_second_write_back(run, tmp_path):
    lines = [{"type": "LineString", "coordinates": [[x / 1000, 0], [(x + 1) / 1000, 0]]} for x in range(3)]
    pipes = geojson(tmp_path / "p.geojson", *zip(lines, ({"break_rate": rate} for rate in (1, "UNK", 0.5))))
    source = geojson(tmp_path / "r.geojson", ({"type": "Point", "coordinates": [0, 0]}, {"id": "R"}))
    for _ in range(2):
        found = run(
            "criticality", PIPES=pipes, RESERVOIRS=source, BREAK_RATE=0, WRITE_BACK=True, OUTPUT_PIPES=TEMPORARY
        )
        assert [risk > 0 for risk in column(found["OUTPUT_PIPES"], "risk_m3y")] == [True, False, True]
        assert column(found["OUTPUT_PIPES"], "break_rate") == ["1", "UNK", "0.5"]
    stored = [feature["properties"] for feature in json.loads(pipes.read_text())["features"]]
    assert [str(fields["break_rate"]) for fields in stored] == ["1", "UNK", "0.5"] and stored[0]["risk_m3y"] > 0


def test_results_are_written_back_beside_a_row_of_units(fitted, run, project, tmp_path):
    layer = project.addMapLayer(opened(as_csv(tmp_path / "m.csv", SHAPES["units"](MAINS))))
    run("failure_rates", PIPES=layer, BREAKS=tmp_path / "clean_breaks.csv", WRITE_BACK=True)
    units_row, *rates = column(opened(tmp_path / "m.csv"), "break_rate")
    assert not units_row and list(map(float, rates)) == pytest.approx(fitted.clean[3])


@pytest.mark.parametrize("is_selected", [True, False])
def test_rows_without_a_result_stay_empty_in_a_csv_file(run, project, tmp_path, is_selected):
    rows = [["id", "diam_mm", "status"], ["a", 100, "active"], ["b", 100, "abandoned"], ["c", 100, "active"]]
    layer = project.addMapLayer(opened(as_csv(tmp_path / "m.csv", rows)))
    (layer.selectByExpression if is_selected else layer.setSubsetString)("id != 'c'")
    for _ in range(2):
        run("failure_rates", PIPES=QgsProcessingFeatureSourceDefinition(layer.id(), is_selected), WRITE_BACK=True)
        written = list(csv.DictReader((tmp_path / "m.csv").read_text().splitlines()))
        assert [(bool(row["break_rate"]), row["rate_lo"]) for row in written] == [(True, ""), (False, ""), (False, "")]


def test_what_cannot_work_on_a_table_that_is_read_from_its_file_is_refused(run, project, tmp_path, no_work):
    path = as_csv(tmp_path / "m.csv", SHAPES["padded title"](MAINS))
    layer = project.addMapLayer(opened(path))
    layer.selectByIds([3])
    no_work()
    for message, parameters in (
        ("A selection", {"PIPES": QgsProcessingFeatureSourceDefinition(layer.id(), True)}),
        ("cannot write into this table", {"PIPES": layer, "WRITE_BACK": True}),
        ("OUTPUT_PIPES.*PIPES", {"PIPES": path, "OUTPUT_PIPES": path}),
        ("'empty.csv' cannot be used. It is empty", {"PIPES": as_csv(tmp_path / "empty.csv", [])}),
    ):
        with pytest.raises(QgsProcessingException, match=message):
            run("failure_rates", **parameters)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16"])
@pytest.mark.parametrize("shape", ["clean", "title"])
def test_a_nul_in_a_cell_loses_nothing_and_is_named(run, project, tmp_path, fitted, encoding, shape):
    path = as_csv(tmp_path / "mains.csv", SHAPES[shape](MAINS), encoding)
    path.write_bytes(path.read_bytes().decode(encoding).replace("é3,211", "é3,211\0").encode(encoding))
    for mains in ways_to_give(project, path):
        run.log.clear()
        assert fitted(mains, tmp_path / "clean_breaks.csv") == fitted.clean
        assert any(f"NUL characters in line {5 if shape == 'clean' else 7}." in t for t in run.log)


def test_so_it_is_in_a_file_of_points(run, project, tmp_path):
    path = tmp_path / "nodes.csv"
    path.write_text("id,x,y,demand_lps\nA\0,100,0,1\nB,200,0,3\n")
    source = f"{path.as_uri()}?type=csv&xField=x&yField=y&crs=EPSG:32631"
    junctions = project.addMapLayer(QgsVectorLayer(source, "nodes", "delimitedtext"))
    found = run("reachability", **{**small_network(), "JUNCTIONS": junctions})
    assert found["MEAN_REACH"] == pytest.approx((0.9 + 3 * 0.45) / 4)


@pytest.mark.parametrize("text", ["pipe_id,date\n", "Title\npipe_id;date", "date,x,y\r\n\r\n"])
def test_a_file_of_breaks_with_only_a_header_is_blamed_itself(tmp_path, fitted, text):
    (tmp_path / "empty.csv").write_text(text)
    with pytest.raises(QgsProcessingException, match="Layer 'empty' has no break records"):
        fitted(tmp_path / "clean_mains.csv", tmp_path / "empty.csv")
