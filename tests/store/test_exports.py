import csv
import shutil
from pathlib import Path

import openpyxl
import pytest

NAMES = ["=1+1", "<b>x</b>", "x'); DROP TABLE pullout; --", "'=quoted", "007", "-5", "NA", "Łódź 试件"]
JOINT = ["fc=4500psi", "b_f=2in", "t_f=0.0065in", "E_f=33000ksi", "L_b=8in", "P_u=3190lb"]
FORMATS = ["csv", "xlsx", "parquet"]


def stored(cli, kind, db):
    return cli("sql", f"select * exclude (id) from {kind} order by id", "--format", "json", "--db", db).json


def emptied(cli, db):
    names = {dataset["name"] for dataset in cli("datasets", "--format", "json").json} - {"my-tests"}
    assert cli("remove", *(word for name in names for word in ("--dataset", name)), "--db", db).code == 0
    return db


@pytest.fixture
def hostile_store(cli, tmp_path_factory):
    """Made for the first test that asks, and copied for the others."""
    made = tmp_path_factory.getbasetemp() / "hostile.duckdb"
    if not made.exists():
        for name in NAMES:
            assert cli("add", "pullout", f"specimen={name}", *JOINT).code == 0
        cli("edit", "=1+1", "excluded=@grip", "distinct=+own test")
        shutil.copy("frpdb.duckdb", made)
    shutil.copy(made, "frpdb.duckdb")


@pytest.mark.parametrize("format", FORMATS)
def test_hostile_names_stay_text_and_come_back(cli, format, hostile_store):
    cli("export", "pullout", f"out.{format}", "--dataset", "my-tests")
    outcome = cli("import", f"out.{format}", "--db", "copy.duckdb")
    assert outcome.code == 0, outcome.err
    copied = stored(cli, "pullout", "copy.duckdb")[-len(NAMES) :]
    assert [test["specimen"] for test in copied] == NAMES
    assert copied == stored(cli, "pullout", "frpdb.duckdb")[-len(NAMES) :]
    if format == "xlsx":
        assert {cell.data_type for row in openpyxl.load_workbook("out.xlsx").active for cell in row} == {"s", "n"}
    if format == "csv":
        for text in (Path("out.csv").read_text("utf-8-sig"), cli("list", "pullout", "--format", "csv").out):
            assert not [cell for row in csv.reader(text.splitlines()) for cell in row if cell.startswith(tuple("=+-@"))]


@pytest.mark.parametrize("format", FORMATS)
def test_the_bundled_studies_import_back_unchanged(cli, format):
    empty = emptied(cli, "empty.duckdb")
    for kind in ("pullout", "beam", "shear"):
        cli("export", kind, f"{kind}.{format}")
        outcome = cli("import", f"{kind}.{format}", "--db", empty)
        assert outcome.code == 0, outcome.err
        assert stored(cli, kind, empty) == stored(cli, kind, "frpdb.duckdb")


@pytest.mark.parametrize(("kind", "format"), list(zip(("pullout", "beam", "shear"), FORMATS, strict=True)))
def test_the_compilations_import_back_unchanged(cli, own_full_db, kind, format):
    cli("export", kind, f"out.{format}", "--db", own_full_db)
    outcome = cli("import", f"out.{format}", "--db", own_full_db)
    assert outcome.code == 0, outcome.err
    assert len(cli("history", "--format", "json", "--db", own_full_db).json) == 2, outcome.out


def test_a_filled_template_imports(cli):
    assert cli("template", "shear").code == 0
    workbook = openpyxl.load_workbook("shear.xlsx")
    sheet = workbook["shear"]
    column = {cell.value: cell.column for cell in sheet[1]}
    assert '"side,U,full"' in [rule.formula1 for rule in sheet.data_validations.dataValidation]
    assert workbook["Help"].max_row > len(column)
    beam = {"fc [MPa]": 30, "b_w [mm]": 150, "d [mm]": 260, "t_f [mm]": 0.165, "E_f [GPa]": 230, "V_f [kN]": 31.5}
    for header, value in {**beam, "specimen": "T1", "scheme": "U", "rho_v [ratio]": 0.002}.items():
        sheet.cell(2, column[header], value)
    workbook.save("mine.xlsx")
    assert "may hold your tests" in cli("template", "shear", "mine.xlsx").err
    assert cli("import", "mine.xlsx").code == 0
    [test] = cli("list", "shear", "--dataset", "mine", "--format", "json").json
    assert (test["E_f"], test["V_f"], test["scheme"], test["rho_v"]) == (230e3, 31500, "U", 0.002)
