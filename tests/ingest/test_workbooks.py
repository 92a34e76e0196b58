"""What a workbook holds beside its values, in each format: stray cells, hidden rows, percent formats, other sheets."""

import json
import shlex
import zipfile

import pytest
import xlsxwriter
import xlwt

from frpdb.errors import FrpdbError
from frpdb.ingest.importing import read_file

SHEAR = [
    ["Specimen", "fc (MPa)", "bw (mm)", "d (mm)", "tf (mm)", "Ef (GPa)", "ρf (%)", "Vf (kN)"],
    ["S1", 30, 150, 260, 0.167, 230, 0.0022, 31],
    ["S2", 30, 150, 260, 0.334, 230, 0.0045, 44],
]
PERCENT = 6  # the column


def xlsx(rows, strays=(), hidden=(), sheets=()):
    with xlsxwriter.Workbook("t.xlsx") as book:
        sheet, percent = book.add_worksheet("Tests"), book.add_format({"num_format": "0.000%"})
        for number, row in enumerate(rows):
            sheet.write_row(number, 0, row)
            sheet.write(number, PERCENT, row[PERCENT], percent if rows is SHEAR else None)
            sheet.set_row(number, options={"hidden": number in hidden})
        for row, column in strays:
            sheet.write(row, column, "x")
        for name, others in sheets:
            sheet = book.add_worksheet(name)
            for number, row in enumerate(others):
                sheet.write_row(number, 0, row)
    return "t.xlsx"


def xls(rows, strays=(), hidden=()):
    book = xlwt.Workbook()
    sheet = book.add_sheet("Tests")
    for number, row in enumerate(rows):
        for column, cell in enumerate(row):
            sheet.write(number, column, cell, xlwt.easyxf(num_format_str="0.00%" if column == PERCENT else "General"))
        sheet.row(number).hidden = number in hidden
    for row, column in strays:
        sheet.write(min(row, 65535), min(column, 255), "x")
    book.save("t.xls")
    return "t.xls"


def ods(rows, strays=(), hidden=()):
    def cell(value, type="float"):
        attributes = '"string"' if isinstance(value, str) else f'"{type}" office:value="{value}"'
        return f"<table:table-cell office:value-type={attributes}><text:p>{value}</text:p></table:table-cell>"

    lines = [
        f'<table:table-row table:visibility="{"collapse" if number in hidden else "visible"}">'
        + "".join(cell(value, "percentage" if at == PERCENT else "float") for at, value in enumerate(row))
        + "</table:table-row>"
        for number, row in enumerate(rows)
    ]
    for row, column in strays:
        lines.append(
            f'<table:table-row table:number-rows-repeated="{row - len(rows)}"><table:table-cell/></table:table-row>'
            f'<table:table-row><table:table-cell table:number-columns-repeated="{column}"/>'
            f"{cell('x')}</table:table-row>"
        )
    spaces = " ".join(f'xmlns:{n}="urn:oasis:names:tc:opendocument:xmlns:{n}:1.0"' for n in ("office", "table", "text"))
    table = f'<table:table table:name="Tests">{"".join(lines)}</table:table>'
    with zipfile.ZipFile("t.ods", "w") as archive:
        archive.writestr("content.xml", f"<office:document-content {spaces}>{table}</office:document-content>")
    return "t.ods"


@pytest.mark.parametrize("write_book", [xlsx, xls, ods])
@pytest.mark.parametrize(("stray", "name"), [((5000, 16383), "XFD5001"), ((900_000, 99), "CV900001")])
def test_a_stray_cell_is_read_past(write_book, stray, name):
    reading = read_file(write_book(SHEAR, strays=[stray]))
    assert reading.batches[0].rows["V_f"].tolist() == [31e3, 44e3] and reading.grids[0].cells.shape == (3, 8)
    name = {"XFD5001": "IV5001", "CV900001": "CV65536"}[name] if write_book is xls else name
    assert f"far from the table: cell {name}" in reading.notes[0]


def test_a_stray_cell_in_a_sheet_saved_as_text(write, tidy):
    lines = [line + "," * 2000 for line in tidy.splitlines()] + ["," * 2007] * 50 + ["," * 2007 + "x"]
    reading = read_file(write("\n".join(lines)))
    assert len(reading.batches[0].rows) == 3 and "far from the table" in reading.notes[0]


def test_many_cells_far_apart_are_refused_before_the_sheet_is_laid_out():
    with pytest.raises(FrpdbError, match=r"scattered as far as CV900200"):
        read_file(xlsx(SHEAR, strays=[(900_000 + row, 99) for row in range(200)]))
    with pytest.raises(FrpdbError, match=r"cells between its corners, past the limit"):
        read_file(xlsx(SHEAR, strays=[(900_000 + row, 999) for row in range(200)]))


@pytest.mark.parametrize("write_book", [xlsx, xls, ods])
def test_percent_cells_are_scaled_once_and_hidden_rows_excluded(write_book):
    (batch,) = read_file(write_book(SHEAR, hidden=[2])).batches
    assert batch.rows["rho_f"].tolist() == [0.0022, 0.0045]
    assert batch.rows["excluded"].notna().tolist() == [False, True]


def test_the_printed_command_brings_a_hidden_row_in(cli):
    command = cli("import", xlsx(SHEAR, hidden=[2])).err.split("`")[1]
    assert cli(*shlex.split(command)[1:]).code == 0
    assert [test["excluded"] for test in cli("list", "shear", "--dataset", "t", "--format", "json").json] == [None] * 2


def test_materials_and_concretes_on_other_sheets_are_joined_by_name():
    tests = [
        ["Probe", "Mischung", "Lamelle", "bf (mm)", "Lb (mm)", "Fu (kN)", "Alter"],
        ["A", "M2", "typ s", 50, 200, 24, 28],
        ["B", "M1", "Typ H", 50, 200, 29, 28],
    ]
    plates = [["Lamelle", "Dicke (mm)", "E-Modul (GPa)"], ["Typ H", 1.4, 300], ["Typ M", 1.4, 210], ["Typ S", 1.2, 165]]
    mixes = [["Mischung", "fcm (MPa)"], ["M1", 31], ["M2", 47]]
    file = xlsx(tests, sheets=[("CFK", plates), ("Beton", mixes)])
    reading = read_file(file)
    expected = {"fc": [47, 31], "t_f": [1.2, 1.4], "E_f": [165e3, 300e3]}
    assert reading.batches[0].rows[list(expected)].to_dict("list") == expected
    assert read_file(file, map=reading.tables[0].map).batches[0].rows[list(expected)].to_dict("list") == expected


BEAMS = [
    ["Beam", "fc (MPa)", "Plate width (mm)", "Plate thickness (mm)", "Mu (kNm)", "Cast", "Tested"],
    ["A1 (control)", 38, "-", "-", 56.2, "May", "June"],
    ["A2", 37, 50, 1.2, 73.4, "May", "June"],
]
SHARED = [
    ("Tension steel", "As", "2Ø16", ""),
    ("Beam width", "b", 200, "mm"),
    ("Overall depth", "h", 0.3, "m"),
    ("Effective depth", "d", 260, "mm"),
    ("Steel yield strength", "fy", 545, "MPa"),
    ("CFRP modulus", "Ef", 165, "GPa"),
    ("Number of plies", "n", 2, "-"),
]


@pytest.mark.parametrize(
    "listed",
    [
        [["Parameter", "Value", "Unit"], *([name, value, unit] for name, _, value, unit in SHARED)],
        [["Parameter", "Unit", "Value"], *([name, unit, value] for name, _, value, unit in SHARED)],
        [["Property", "Symbol", "Value", "Units"], *SHARED],
        [[f"{name} ({unit})" if len(unit.strip("-")) else name, value] for name, _, value, unit in SHARED],
    ],
)
def test_a_list_of_values_on_another_sheet_holds_for_every_test(listed):
    (batch,) = read_file(xlsx(BEAMS, sheets=[("Details", listed)])).batches
    expected = {"b": 200, "h": 300, "d": 260, "A_s": 402.1, "f_y": 545, "E_f": 165e3, "plies": 2, "M_u": 73.4e6}
    assert batch.rows[list(expected)].iloc[1].to_dict() == pytest.approx(expected, rel=1e-3)
    assert list(batch.rows.specimen) == ["A1 (control)", "A2"]
    assert batch.rows.technique[0] == "none" and batch.rows.loc[0, ["plies", "E_f"]].isna().all()


def test_a_list_about_something_else_is_passed_over():
    listed = [["Width (mm)", 25], ["Thickness (mm)", 1.1], ["Temperature", 20], ["Humidity", 60]]
    (batch,) = read_file(xlsx(SHEAR, sheets=[("Info", listed)])).batches
    assert list(batch.rows.t_f) == [0.167, 0.334]


@pytest.mark.parametrize(
    ("tab", "form"),
    [
        *((tab, None) for tab in ("Sheet", "Sheet 1", "Data sheet", "Hoja 2", "シート1", "시트1")),
        ("CFRP sheet", "sheet"),
    ],
)
def test_the_word_for_a_worksheet_names_no_form_of_frp(tab, form):
    joints = [["Specimen", "fc (MPa)", "bf (mm)", "tf (mm)", "Ef (GPa)", "Lb (mm)", "Pu (kN)"]]
    joints += [["A", 30, 50, 1.2, 165, 200, 24]]
    (batch,) = read_file(xlsx([], sheets=[(tab, joints)])).batches
    assert batch.rows.get("form", [None])[0] == form


def test_a_sheet_of_predictions_gives_no_results():
    tests = [[*row[:6], cell] for row, cell in zip(SHEAR, ["Vu (kN)", 110, 125], strict=True)]
    reading = read_file(xlsx(tests, sheets=[("Predictions", [["Specimen", "Vf (kN)"], ["S1", 35], ["S2", 52]])]))
    (batch,) = reading.batches
    assert "V_f" not in batch.rows and json.loads(batch.rows["extras"][0]) == {"Vf (kN)": 35}
